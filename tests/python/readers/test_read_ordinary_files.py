"""Files as publishers and people lay them out, and what in them means nothing."""

import zipfile
from itertools import product

import numpy as np
import openpyxl
import pandas as pd
import pytest
from reader_checks import frame, refusal, rows, saved

from tractwise.readers.files.account import Account
from tractwise.readers.survey.records import read_survey
from tractwise.readers.tables import read_tables


def told(path, role, *unchecked):
    account = Account(frozenset(unchecked))
    list(read_tables(path, role, None, account))
    return "\n".join(f"{topic}: {detail}" for topic, detail in account.facts)


def predictors(path):
    table = frame(path, "covariates").query("source_table == 'plain'")
    return {name: list(own["value"]) for name, own in table.groupby("covariate")}


AREAS = [
    *(
        (name, "01001", "county", "01001")
        for name in ("GEOID", "FIPS", "fips_code", "CountyFIPS", "STCNTY", "LocationID", "GEOID20")
    ),
    ("GEO_ID", "0500000US01001", "county", "01001"),
    ("GISJOIN", "G0100010020100", "tract", "01001020100"),
    ("STATEFP,COUNTYFP", "1,1", "county", "01001"),
    ("STATEFP10,COUNTYFP10,TRACTCE10", "01,001,020100", "tract", "01001020100"),
    ("state,county,tract", "AL,1,201.02", "tract", "01001020102"),
    ("ST,STATE,COUNTY,FIPS", "1,ALABAMA,Autauga,1001020100", "tract", "01001020100"),
    ("county,Census Tract", "01001,01001020100", "tract", "01001020100"),
    ("state,county", "New Mexico,Dona Ana", "county", "35013"),
    ("State,County Name", "MO,Saint Louis city", "county", "29510"),
    ("county", '"Otter Tail County, MN"', "county", "27111"),
    ("state", "Iowa", "state", "19"),
    ("BlockGroup", "10010201001", "block_group", "010010201001"),
    ("ZIP Code", "601", "zcta", "00601"),
    ("ZCTA5CE10", "1950001", "zcta", "50001"),
    ("GEOID,NAME", "0685364,ZCTA5 85364", "zcta", "85364"),
    ("GEOID", "860Z200US50001", "zcta", "50001"),
]


@pytest.mark.parametrize(("names", "values", "level", "geoid"), AREAS)
def test_an_area_under_any_usual_name_or_spelling(tmp_path, names, values, level, geoid):
    for role, kind, column, value in (
        ("covariates", "covariates", "poverty", 0.5),
        ("population", "population", "population", 7),
        ("geography", "areas", "district", 3),
    ):
        if role == "geography" and names.startswith("county,"):
            continue  # there, another code is a new level
        path = saved(tmp_path, f"{names},{column}\n{values},{value}\n")
        assert [row[:2] for row in rows(path, role, kind)] == [(level, geoid)]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (
            "st,county,poverty\nMD,Baltimore,.1\nMD,Howard,.1\n",
            "`Baltimore`, which is not a county",
        ),
        ("st,fips,poverty\n19,19001x,.1\n19,19003x,.1\n", "`19001x`"),
        ("GEOID,poverty\n" + "".join(f"{50000 + n},.1\n" for n in range(1, 30)), "what kind"),
    ],
    ids=["two of a name", "damaged", "ZIP codes"],
)
def test_an_area_is_never_guessed(tmp_path, content, message):
    assert message in refusal(saved(tmp_path, content), "covariates")


COUNTIES = [f"19{code:03}" for code in range(1, 13, 2)]
POVERTY = [0.19, 0.075, 0.11, 0.2, 0.14, 0.09]


def covariates(**columns):
    table = zip(COUNTIES, *columns.values(), strict=True)
    return "".join(",".join(map(str, row)) + "\n" for row in [["county", *columns], *table])


@pytest.mark.parametrize(
    ("name", "values"),
    [
        *((name, [5, 3, 9, 1, 2, 8]) for name in ("Unnamed: 0", "OBJECTID", "...1", "clinic_id")),
        *((name, range(first, first + 6)) for name, first in (("X", 1), ("index", 0), ("nr", 1))),
        *((name, POVERTY) for name in ("poverty_moe", "MOE", "SE", "poverty_upper", "INTPTLAT")),
        ("year", [2019] * 6),
        ("period", [2019] * 6),
        ("ALAND10", [5, 3, 9, 1, 2, 8]),
        ("metro", ["TRUE", "FALSE"] * 3),
    ],
)
def test_a_column_that_means_nothing_is_no_predictor_and_is_named(tmp_path, name, values):
    path = saved(tmp_path, covariates(**{name: values}, poverty=POVERTY, kept=POVERTY))
    assert list(predictors(path)) == ["kept", "poverty"]
    assert f": {name}\n" in told(path, "covariates") + "\n"
    assert "notice: has columns that are not used" in told(path, "covariates")


def test_of_the_whole_svi_only_its_overall_rank_predicts(tmp_path):
    names = ("E_TOTPOP", "M_TOTPOP", "EP_POV150", "MP_POV150", "RPL_THEME1", "RPL_THEMES")
    assert list(predictors(saved(tmp_path, covariates(**dict.fromkeys(names, POVERTY))))) == [
        "rpl_themes"
    ]


@pytest.mark.parametrize("role", ["population", "geography"])
def test_row_numbers_are_no_level_and_no_fault(tmp_path, role):
    column = {"population": "population", "geography": "district"}[role]
    clean = rows(
        saved(tmp_path, covariates(**{column: range(4, 10)})),
        role,
        None if role == "population" else "areas",
    )
    path = saved(tmp_path, covariates(**{"X": range(1, 7), "ALAND": POVERTY, column: range(4, 10)}))
    assert rows(path, role, None if role == "population" else "areas") == clean
    assert "passed over: as row numbers: X" in told(path, role)


@pytest.mark.parametrize("column", ["svi", "poverty"])
@pytest.mark.parametrize("code", [-999, -9999, -99, -9, -1, -888, 999, 9999, 99, -1111.1, -999.9])
def test_a_code_for_missing_is_as_a_blank(tmp_path, column, code):
    path = saved(tmp_path, covariates(**{column: [code, *POVERTY[1:]]}))
    assert predictors(path)[column] == pytest.approx([np.nan, *POVERTY[1:]], nan_ok=True)
    assert f"notice: has {code} for {column} in 1 of its rows" in told(path, "covariates")


@pytest.mark.parametrize(
    "values",
    [[99, 80, 41, 77, 12, 88], [-99, -20, 40, 300, 7, 0], [-1, 0, 1, 1, 0, 2], [999, 1200] * 3],
)
def test_a_value_among_its_like_is_a_value(tmp_path, values):
    assert predictors(saved(tmp_path, covariates(change=values))) == {"change": values}


def test_an_unchecked_column_keeps_its_values(tmp_path):
    path = saved(tmp_path, covariates(svi=[-999, *POVERTY[1:]]))
    assert "notice" not in told(path, "covariates", "svi")


PLAIN = covariates(poverty=POVERTY)
HEADER, _, BODY = PLAIN.partition("\n")
DRESSED = {
    "total below": PLAIN + "Total,0.13\n",
    "total above": f"{HEADER}\nUnited States,0.13\n{BODY}",
    "the state's row": f"{HEADER}\n19000,0.13\n{BODY}",
    "footnotes": PLAIN + "\nSource: Census Bureau, 2019\n* Rates of small counties are rough.",
    "units": f"{HEADER}\n(code),(share)\n{BODY}",
    "percent signs": covariates(poverty=[f"{100 * v:g}%" for v in POVERTY]),
    "percent in the header": covariates(**{"Poverty (%)": [f"{100 * v:g}" for v in POVERTY]}),
    "percent as a unit": covariates(poverty=[f"{100 * v:g}" for v in POVERTY]).replace(
        "\n", "\n,%\n", 1
    ),
}


@pytest.mark.parametrize(("form", "as_workbook"), list(product(DRESSED, [False, True])))
def test_totals_units_and_percent_signs(tmp_path, form, as_workbook):
    path = saved(tmp_path, DRESSED[form])
    if as_workbook:
        book = openpyxl.Workbook()
        for line in DRESSED[form].splitlines():
            book.active.append(line.split(","))
        book.save(path)
    assert predictors(path) == {"poverty": pytest.approx(POVERTY)}
    assert form == "percent signs" or "notice: " in told(path, "covariates")


def test_dollars_and_brackets(tmp_path):
    path = saved(tmp_path, 'county,median_income,change\n19001,"$52,100",(3.5)\n19003,$900,2%\n')
    assert predictors(path) == {"change": [-3.5, 2], "median_income": [52100, 900]}


@pytest.mark.parametrize("rest", ["poverty\n19001,19%\n19003,12", "jobless\n19001,19%\n19003,0.12"])
def test_a_column_with_and_without_percent_signs_is_ambiguous(tmp_path, rest):
    assert "other rows have a % sign" in refusal(saved(tmp_path, f"county,{rest}\n"), "covariates")


def test_a_surveys_total_and_units_are_no_records(tmp_path):
    path = saved(tmp_path, "_STATE,AGE\ncode,years\n19,40\n19,41\nTotal,81\n")
    survey = read_survey(path, ["AGE"])
    assert (survey.records["AGE"].to_pylist(), len(survey.remarks)) == ([40, 41], 2)


DETAIL = "county,age,sex,population\n" + "".join(
    f"19001,{age},{sex},100\n" for age in ("18-64", "65+") for sex in ("male", "female")
)


def test_subtotals_are_checked_and_not_counted_twice(tmp_path):
    totals = "19001,All ages,male,200\n19001,65+,Both sexes,200\n19001,Total,Total,400\n"
    assert rows(saved(tmp_path, DETAIL + totals)) == rows(saved(tmp_path, DETAIL))
    assert "Line 6: `age` is `All ages`, but its parts add up to more" in refusal(
        saved(tmp_path, DETAIL + totals.replace("male,200", "male,150"))
    )
    assert "no rows give its parts" in refusal(saved(tmp_path, DETAIL + "19003,Total,Total,9\n"))


def by_age_and_sex(cell):
    counts = np.r_[0, 0, np.arange(1, 24), 0, np.arange(24, 47)]
    counts[[1, 25]] = counts[2:25].sum(), counts[26:].sum()
    counts[0] = counts[1] + counts[25]
    names = ",".join(cell.format(n) for n in range(1, 50))
    return f"GEO.id,{names}\n1400000US19001960100,{','.join(map(str, counts))}\n"


@pytest.mark.parametrize(
    ("name", "cell", "year"),
    [
        ("ACSDT5Y2019.B01001-Data.csv", "B01001_{:03}E", "2015 to 2019"),
        ("ACS_12_5YR_B01001_with_ann.csv", "HD01_VD{:02}", "2008 to 2012"),
        ("DEC_10_SF1_P12_with_ann.csv", "D{:03}", "2010"),
    ],
)
def test_age_by_sex_from_any_publisher_is_p12(tmp_path, name, cell, year):
    path = saved(tmp_path, by_age_and_sex(cell), name)
    expected = frame(saved(tmp_path, by_age_and_sex("P012{:03}"))).drop(columns="source_table")
    assert frame(path).drop(columns="source_table").equals(expected)
    assert expected.query("sex == 'male' and age_from == 18")["population"].item() == 5 + 6 + 7 + 8
    assert f"year: {year}" in told(path, "population")


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.csv", by_age_and_sex("B01001A_{:03}E"), "only the whole of B01001"),
        ("DEC_10_PL_P1.csv", by_age_and_sex("D{:03}"), "published name"),
        ("a.csv", "STATE,COUNTY,YEAR,AGE,TOT_POP,TOT_MALE\n19,1,1,0,5,2\n", "not by race"),
    ],
    ids=["ACS", "FactFinder", "estimates"],
)
def test_a_layout_that_cannot_be_the_population_is_named(tmp_path, name, content, message):
    assert message in refusal(saved(tmp_path, content, name))


def seer(ages, race_and_origin, count="00000012"):
    return "".join(
        f"{year}IA1900122{group}{sex}{age:02}{count}\r\n"
        for year, group, sex, age in product((2010, 2016), race_and_origin, "12", ages)
    )


@pytest.mark.parametrize(
    ("ages", "last"),
    [(range(19), (80, 84)), (range(20), (85, 89)), (range(86), (84, 84)), (range(91), (89, 89))],
)
def test_seer_in_each_scheme_of_ages(tmp_path, ages, last):
    path = saved(tmp_path, seer(ages, ["10", "11", "30", "40", "41"]))
    table = frame(path, year=2016).fillna("")
    spans = sorted(set(zip(table.age_from, table.age_to, strict=True)))
    assert [spans[0], *spans[-2:]] == [(0, 0), last, (last[1] + 1, 120)]
    men = table.query("sex == 'male' and age_from == 0")
    assert dict(zip(men.race, men.population, strict=True)) == {
        **dict.fromkeys(("white", "aian", "asian"), 12),
        "": 24,
    }
    assert "2010, 2016" in refusal(path)


def test_seer_without_origin_gives_no_race(tmp_path):
    table = frame(saved(tmp_path, seer(range(19), ["19", "29", "39"], "00000012.5")), year=2010)
    assert (table.race.isna().all(), set(table.population)) == (True, {37.5})


def test_usdas_long_files(tmp_path):
    def long(code, **attributes):
        lines = (f"{c},IA,A,{a},{v}\n" for c in COUNTIES[:2] for a, v in attributes.items())
        return saved(tmp_path, f"{code},State,County_Name,Attribute,Value\n{''.join(lines)}")

    codes = long("FIPS", Population_2020=7496, RUCC_2023=8, Description="Nonmetro")
    assert rows(codes, "covariates")[1] == ("county", "19003", "RUCC", "rural_urban", 8)
    poverty = long("FIPS_Code", POVALL_2021=700, PCTPOVALL_2021=9.5, CI90LBALLP_2021=7)
    assert rows(poverty, "covariates")[0] == ("county", "19001", "SAIPE", "poverty", 0.095)


def test_a_summary_variable_is_the_total_of_a_table_without_one(tmp_path):
    head = "GEOID,NAME,variable,estimate,moe,summary_est\n"
    path = saved(tmp_path, head + "19001,A,B17001_002,60,9,1000\n19001,A,B03003_003,250,9,1000\n")
    assert [row[2:] for row in rows(path, "covariates", "acs")] == [
        ("B17001", 1, 1000),
        ("B17001", 2, 60),
    ]
    offered = {row[3]: row[4] for row in rows(path, "covariates")}
    assert (offered["B03003_003_share"], offered["B17001_002"]) == (0.25, 60)


def test_hud_gives_zip_codes_in_one_direction_only(tmp_path):
    pairs = "19001960100,50001,{}\n19001960100,50002,{}\n19001960200,50002,{}\n"
    path = saved(tmp_path, "TRACT,ZIP,RES_RATIO\n" + pairs.format(0.25, 0.75, 1))
    assert rows(path, "geography", "areas")[1] == ("tract", "19001960100", "zip", "50002", 0.75)
    backwards = saved(tmp_path, "TRACT,ZIP,RES_RATIO\n" + pairs.format(1, 0.4, 0.6))
    assert "from ZIP code to tract" in refusal(backwards, "geography")


@pytest.mark.parametrize("source", ["puma22", "cbsa20", "sduni20"])
def test_a_crosswalks_source_is_never_taken_for_the_state(tmp_path, source):
    path = saved(tmp_path, f"state,{source},place,pop20,afact\n19,00100,21000,5,1\n")
    assert f"is from `{source}`" in refusal(path, "geography")
    assert "place code" in told(path, "geography", source)


def test_connecticuts_regions_are_its_counties(tmp_path):
    path = saved(tmp_path, "ctregion,state,place,pop20,afact\n09110,09,10010,5,1\n")
    assert rows(path, "geography", "areas") == [("county", "09110", "place", "0910010", 1)]


@pytest.mark.parametrize("member", ["19_IA_CD119.txt", "CD119_19.txt"])
def test_a_states_own_file_replaces_its_rows_of_the_nations(tmp_path, member):
    with zipfile.ZipFile(tmp_path / "cd119.zip", "w") as archive:
        archive.writestr("NationalCD119.txt", "GEOID,CDFP\n190019601001000,1\n200019601001000,1\n")
        archive.writestr(member, "GEOID,CDFP\n190019601001000,3\n")
        archive.writestr("Thumbs.db", "GEOID,CDFP\n190019601001000,4\n")
    assert sorted(rows(tmp_path / "cd119.zip", "geography", "names")) == [
        ("district", "1903", "District 1903 (119th Congress)"),
        ("district", "2001", "District 2001 (119th Congress)"),
    ]


def test_a_last_row_with_a_marked_name_is_data(tmp_path):
    path = saved(tmp_path, "name,county,poverty\nAdair,19001,0.1\n*Adams,19003,0.2\n")
    assert predictors(path) == {"poverty": [0.1, 0.2]}


def test_estimates_without_a_census_count_give_their_base(real_data, tmp_path):
    file = real_data / "census_county/population/CC-EST2012-ALLDATA-19.csv.gz"
    table = pd.read_csv(file, dtype=str, nrows=200).query("COUNTY.str.lstrip('0') == '1'")
    table.loc[table["YEAR"] == "1", "TOT_POP":] = "X"
    path = saved(tmp_path, table.to_csv(index=False), "CC-EST2020-ALLDATA-19.csv")
    assert frame(path, year=2010)["population"].sum() == 7682
