"""Education, income and group quarters, in the ACS's layouts and as plain tables."""

import json

import pytest
from reader_checks import frame, refusal, rows, saved

TRACT = "01001020100"
LINES = {"B15003": 25, "B19001": 17, "B26001": 1, "B01003": 1}


def text(*records, separator=","):
    return "".join(separator.join(map(str, record)) + "\n" for record in records)


def layouts(table, values):
    def wide(first, pattern):
        names = [pattern.format(table, line) for line in range(1, len(values) + 1)]
        return [first, *names], [f"1400000US{TRACT}", *map(str, values)]

    long = [[TRACT, "A", f"{table}_{line:03}", value, 9] for line, value in enumerate(values, 1)]
    return {
        "data.census.gov": text(*wide("GEO_ID", "{}_{:03}E")),
        "summary file": text(*wide("GEO_ID", "{}_E{:03}"), separator="|"),
        "API": json.dumps(wide("GEO_ID", "{}_{:03}E")),
        "FactFinder": text(*wide("GEO.id", "HD01_VD{1:02}")),
        "tidycensus": text(["GEOID", "NAME", "variable", "estimate", "moe"], *long),
    }


@pytest.mark.parametrize("layout", layouts("", []))
@pytest.mark.parametrize("table", LINES)
def test_every_line_is_read_and_can_still_be_a_predictor(tmp_path, table, layout):
    values = [900, *range(2, LINES[table] + 1)]
    path = saved(tmp_path, layouts(table, values)[layout], f"ACS_14_5YR_{table}_with_ann.csv")
    expected = [("tract", TRACT, table, line, value) for line, value in enumerate(values, 1)]
    assert rows(path, "covariates", "acs") == expected
    second = "VD02" if layout == "FactFinder" else "002"
    name = f"{table}_{second}_share" if len(values) > 1 else f"{table}_001"
    assert name in set(frame(path, "covariates")["covariate"])


def test_a_few_lines_of_such_a_table_are_only_predictors(tmp_path):
    path = saved(tmp_path, f"GEO_ID,B15003_001E,B15003_022E\n1400000US{TRACT},200,50\n")
    assert rows(path, "covariates") == [("tract", TRACT, "B15003", "B15003_022_share", 0.25)]


@pytest.mark.parametrize(
    ("cell", "bound"), [('"250,000+"', 250_001), (250_001, 250_001), ('"2,500-"', 2499)]
)
def test_a_median_in_an_open_range_keeps_its_bound(tmp_path, cell, bound):
    content = f"GEO_ID,B19013_001E\n1400000US{TRACT},{cell}\n1400000US01001020200,52500\n"
    assert rows(saved(tmp_path, content), "covariates", "acs") == [
        ("tract", TRACT, "B19013", 1, bound)
    ]


def test_an_education_table_needs_no_sex(tmp_path):
    path = saved(tmp_path, f"tract,education,population\n{TRACT},Some college,7\n")
    assert rows(path, "covariates", "education") == [("tract", TRACT, None, "some_college", 7)]


@pytest.mark.parametrize(
    ("written", "first", "under"),
    [
        ("15000-24999", 15_000, 25_000),
        ("15000-25000", 15_000, 25_000),
        ("$15,000 to $24,999", 15_000, 25_000),
        ("Less than $10,000", 0, 10_000),
        ("<10000", 0, 10_000),
        ("200000+", 200_000, None),
        ("$200,000 or more", 200_000, None),
    ],
)
def test_ranges_of_income(tmp_path, written, first, under):
    path = saved(tmp_path, f'tract,income,households\n{TRACT},"{written}",7\n')
    assert rows(path, "covariates", "income") == [("tract", TRACT, first, under, 7)]


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("Total,7", "no rows give its parts"),
        ("15-24,7", "too low for dollars"),
        ("25000-15000,7", "does not rise"),
        ("0-9999,-7", "households"),
    ],
)
def test_an_income_table_that_cannot_be_meant_is_refused(tmp_path, row, words):
    path = saved(tmp_path, f"tract,income,households\n{TRACT},{row}\n")
    assert words in refusal(path, "covariates")


def test_numbers_named_income_and_households_are_still_covariates(tmp_path):
    path = saved(tmp_path, f"tract,income,households\n{TRACT},52000,700\n")
    assert frame(path, "covariates")["value"].tolist() == [52_000, 700]


@pytest.mark.parametrize(
    "content", ["group_quarters\n{},0.25", "people,in_group_quarters\n{},80,20"]
)
def test_group_quarters_as_a_share_or_as_two_counts(tmp_path, content):
    path = saved(tmp_path, "tract," + content.format(TRACT))
    assert rows(path, "covariates") == [("tract", TRACT, "plain", "group_quarters", 0.25)]


@pytest.mark.parametrize(
    "content",
    ["group_quarters\n{},25", "people,in_group_quarters\n{},20,80", "in_group_quarters\n{},20"],
)
def test_group_quarters_that_are_no_share_are_refused(tmp_path, content):
    assert "group_quarters" in refusal(
        saved(tmp_path, "tract," + content.format(TRACT)), "covariates"
    )
