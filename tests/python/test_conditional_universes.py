"""`among` and `among_asked`, in a study's own measures and the built-in ones."""

from pathlib import Path

import duckdb
import pandas as pd
import pytest

from tractwise.errors import InputError
from tractwise.project import read_seed
from tractwise.study.measures import define
from tractwise.study.settings import MeasureEntry, Settings

OWN = {"case": "B = 1", "asked": "B = 1 or B = 2", "among": "A in (1, 7)", "among_asked": "A < 7"}


def measure(name="m", **keys):
    return define(MeasureEntry(name=name, **keys), Settings(), Path("study.yml"))


def test_only_those_who_meet_the_condition_answer():
    (question,) = measure(**OWN).questions
    records = duckdb.sql("from (values (1, 1), (1, 2), (1, 9), (2, 2), (7, 2)) as t (A, B)")
    assert records.filter(question.asked).fetchall() == [(1, 1), (1, 2)]
    assert question.columns == ["A", "B"]


@pytest.mark.parametrize("sql", ["true", "not A", "A is not null", "coalesce(A = 1, false)"])
def test_any_condition_is_accepted(sql):
    assert measure(**OWN | {"among": sql}).among.startswith("for whom")


@pytest.mark.parametrize(
    ("keys", "told"),
    [
        ({"among": None}, "has no `among`"),
        ({"among_asked": None}, "has no `among_asked`"),
        ({"among": "A in (select 1)"}, "`among` of .* may not hold"),
        ({"among": "A"}, "`among` of .* not true or false"),
        ({"among_asked": "A + 1"}, "`among_asked` of .* not true or false"),
        ({"asked": "B"}, "`asked` of .* not true or false"),
        ({"like": "smoking", "case": None, "asked": None}, "has no `case`"),
        ({"model": "relative_risk"}, "model: multilevel"),
    ],
)
def test_a_bad_condition_is_refused(keys, told):
    with pytest.raises(InputError, match=told):
        measure(**OWN | keys)


def test_every_version_of_a_conditional_measure_has_its_condition():
    conditional = {row["measure"] for row in read_seed("built_in_measures") if row["among"]}
    for row in read_seed("built_in_questions"):
        assert bool(row["among"]) == bool(row["among_asked"]) == (row["measure"] in conditional)


@pytest.mark.parametrize(
    ("name", "year"),
    [
        ("blood_pressure_medication", 2013),
        ("blood_pressure_medication", 2021),
        ("high_cholesterol", 2013),
        ("high_cholesterol", 2021),
        ("cervical_screening", 2018),
    ],
)
def test_real_answers_come_from_those_who_meet_the_condition(real_data, name, year):
    (q,) = (q for q in measure(name).questions if q.first_year <= year <= q.last_year)
    records = duckdb.from_df(pd.read_parquet(real_data / f"brfss/iowa_{year}.parquet")[q.columns])
    answered, of_them, meeting, screened = (
        len(records.filter(sql))
        for sql in (q.asked, f"({q.asked}) and {q.among}", q.among, q.among_asked)
    )
    assert 0.95 * meeting < answered == of_them <= meeting < screened
