"""The built-in measures, against CDC's lists of variables and codes and its own recodes."""

from itertools import pairwise, permutations
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd
import pytest
import sqlglot
from sqlglot import exp

from tractwise.project import PROJECT, read_seed
from tractwise.study.measures import define
from tractwise.study.settings import MeasureEntry, Settings

ROWS = {row["measure"]: row for row in read_seed("built_in_measures")}


@pytest.fixture(scope="module")
def measures():
    return {name: define(MeasureEntry(name=name), Settings(), Path("study.yml")) for name in ROWS}


@pytest.fixture(scope="module")
def versions(measures):
    return [
        (name, year, question)
        for name, measure in measures.items()
        for question in measure.questions
        for year in range(question.first_year, question.last_year + 1)
    ]


@pytest.fixture(scope="module")
def variables(real_data):
    listed = pd.read_csv(real_data / "brfss/cdc_format/variables_by_year.csv")
    return listed.groupby("year")["variable"].agg(set).to_dict()


def answers(question, records):
    """1 for a case, 0 for another usable answer, and else NaN."""
    sql = f"case when {question.asked} then (({question.case}) is true)::double end"
    numbered = duckdb.from_df(records[question.columns].assign(place=range(len(records))))
    return numbered.project(f"place, {sql} as answer").order("place").df()["answer"].to_numpy()


def test_every_measure_has_versions_in_order_of_year(measures):
    assert {row["measure"] for row in read_seed("built_in_questions")} == set(measures)
    for name, measure in measures.items():
        assert all(a.last_year < b.first_year for a, b in pairwise(measure.questions)), name


def test_odd_values_are_no_answer(measures):
    odd = [np.nan, np.inf, -np.inf, -1, 0, 77, 99, 1e300]
    for question in {q.asked: q for m in measures.values() for q in m.questions}.values():
        records = pd.DataFrame(dict.fromkeys(question.columns, odd))
        assert np.isnan(answers(question, records)).all(), question


def test_the_docs_list_the_seeds(measures):
    def line(measure):
        row = ROWS[measure.name]
        people = {"female": "Women", "male": "Men", "": "Adults"}[row["sex"]]
        universe = f"{people} {row['ages']} {row['among']}".strip()
        cells = (f"`{measure.name}`", row["places_id"], row["label"], universe, measure.years)
        return f"| {' | '.join(cells)} |"

    page = (PROJECT / "docs/reference/measures.md").read_text(encoding="utf-8")
    table = page[page.index("| Name | PLACES id |") :].split("\n\n")[0]
    assert table.splitlines()[2:] == [line(measure) for measure in measures.values()]


def test_every_places_measure_is_built_in_under_its_names(real_data):
    places = pd.read_csv(real_data / "published/places_measures.csv.gz")
    theirs = places[["MeasureID", "Category name", "Measure short name"]].to_numpy()
    ours = {(r["places_id"], r["category"], r["short_name"]) for r in ROWS.values()}
    assert {names for names in ours if names[0]} == set(map(tuple, theirs))


def test_every_year_behind_a_places_release_is_defined(real_data, versions):
    places = pd.read_csv(real_data / "published/places_measures.csv.gz", index_col=0, dtype=str)
    released = places.filter(like=" Release ").stack()
    theirs = {(name, int(year)) for (name, _), year in released.items() if year != "X"}
    assert len(theirs) > 200
    assert theirs <= {(ROWS[name]["places_id"], year) for name, year, _ in versions}


def test_every_column_exists_in_its_year(versions, variables):
    absent = [
        (name, year, column)
        for name, year, question in versions
        for column in question.columns
        if column not in variables[year]
    ]
    assert absent == []
    assert all(variables[year] & {*q.onset_columns} for _, year, q in versions if q.onset)


def test_no_version_can_serve_in_another_year_by_a_name_that_cdc_kept(
    measures, versions, variables
):
    for name, year, own in versions:
        for other in measures[name].questions:
            # `questions` takes the year's own if it is there, and never one with only its names.
            if not any(a <= b for a, b in permutations([set(own.columns), set(other.columns)])):
                assert not set(other.columns) <= variables[year], (name, year)
    for name, measure in measures.items():
        newest = measure.questions[-1]
        later = [year for year in variables if year > newest.last_year]
        assert not [year for year in later if set(newest.columns) <= variables[year]], name


def test_every_code_has_a_label_in_its_year(real_data, versions):
    path = real_data / "brfss/cdc_format/value_labels_by_year.csv"
    labels = pd.read_csv(path, dtype={"code": str}).query("complete and year >= 2005")
    codes = labels.groupby(["year", "variable"])["code"].agg(set).to_dict()
    used = {
        (year, test.find(exp.Column).name, code.name)
        for _, year, question in versions
        for test in sqlglot.parse_one(f"{question.case} or {question.asked}").find_all(
            exp.EQ, exp.In, exp.Between
        )
        for code in test.find_all(exp.Literal)
    }
    known = [(year, column, code) for year, column, code in used if (year, column) in codes]
    assert len(known) > 1000
    assert [key for key in known if key[2] not in codes[key[:2]]] == []


@pytest.mark.parametrize(
    ("name", "recode", "case"),
    [
        ("all_teeth_lost", "_ALTETH2", 2),
        ("arthritis", "_DRDXAR1", 1),
        ("cervical_screening", "_RFPAP33", 1),
        ("colorectal_screening_from_50", "_CRCREC", 1),
        ("dental_visit", "_DENVST2", 1),
        ("fair_or_poor_health", "_RFHLTH", 2),
        ("mammography", "_MAM5021", 1),
        ("mental_distress", "_MENT14D", 3),
        ("physical_distress", "_PHYS14D", 3),
        ("uninsured", "_HCVU651", 2),
    ],
)
def test_each_record_of_2016_is_classed_as_cdc_classes_it(measures, real_data, name, recode, case):
    measure = measures[name]
    (question,) = (q for q in measure.questions if q.first_year <= 2016 <= q.last_year)
    columns = [*question.columns, recode, "_AGE80", "_AGEG5YR", "SEX", "_STATE"]
    records = pd.read_parquet(real_data / "brfss/national_2016_partial.parquet", columns=columns)
    records = records[records["_AGE80"].between(*measure.ages) & (records["_AGEG5YR"] < 14)]
    if measure.sex:
        records = records[records["SEX"] == 2]
    if name == "cervical_screening":  # five states have no answers on hysterectomy
        records = records[records.groupby("_STATE")["HADHYST2"].transform("count") > 0]
    codes = records[recode].to_numpy(float, na_value=np.nan)
    assert (codes == case).sum() > 10_000
    np.testing.assert_array_equal(
        answers(question, records), np.where(codes < 9, codes == case, np.nan)
    )
