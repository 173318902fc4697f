"""Whatever study.yml holds, it gives a study or an InputError.

Set TRACTWISE_FUZZ to multiply the number of cases.
"""

import json
import os

import duckdb
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from tractwise.errors import InputError
from tractwise.study import load_study
from tractwise.study.expressions import ExpressionError, checked, columns
from tractwise.study.settings import MeasureEntry, StudyFile

EFFORT = int(os.environ.get("TRACTWISE_FUZZ", 1))
SEEDED = settings(derandomize=True, database=None, deadline=None, max_examples=100 * EFFORT)


@pytest.fixture(scope="module")
def load(tmp_path_factory):
    folder = tmp_path_factory.mktemp("study")
    for role in ("survey", "population"):
        (folder / role).mkdir()
        (folder / role / "a.csv").touch()
    (folder / "survey/loop").symlink_to(folder / "survey")

    def run(text):
        (folder / "study.yml").write_text(text)
        try:
            assert len(load_study(folder).files["survey"]) <= 1
        except InputError as error:
            assert b"study.yml" in str(error).encode()

    return run


ODD = ["!!bool x", "!!timestamp x", "!!int ''", "!!float ''", "!!set [a]", "!!map a", "!!binary a"]
ODD += ['"\\ud800"', '"\\UFFFFFFFF"', '"a\\0"', "0x" + "f" * 5000, "9" * 400 + "GB", "a" * 5000]
ODD += ["&a [*a]", "*a", "{<<: 1}", "{[a]: 1}", "{1: 1}", "2011-13-01", "!!python/name:len", "="]
PLAIN = ["copd", "1", "-1", "true", "null", ".nan", ".inf", "a = 1", "65+", "incidence", "'['"]
VALUES = st.recursive(
    st.sampled_from(ODD) | st.sampled_from(PLAIN) | st.text("a1 :-&*!'\"[]{},#|>%é", max_size=5),
    lambda inner: st.one_of(inner.map("[{}]".format), inner.map("{{name: {}}}".format)),
    max_leaves=3,
)


def keys(model):
    pairs = st.dictionaries(st.sampled_from(list(model.model_fields)), VALUES, max_size=2)
    return pairs.map(lambda pairs: [f"{key}: {value}" for key, value in pairs.items()])


@SEEDED
@given(keys(StudyFile), keys(MeasureEntry))
@example([], [])
def test_any_keys_and_values(load, study, measure):
    load("\n".join([*study, f"measures: [{{{', '.join(['name: copd', *measure])}}}]"]))


@pytest.mark.parametrize("key", ["survey", "memory", "seed"])
def test_odd_values(load, key):
    for value in ODD:
        load(f"measures: [copd]\n{key}: {value}")


ATOMS = ["a", "b", "1", "-1", "1e999", "null", "true", "'x'", "'it''s {{ x }}'", "''", '""', "*"]
ATOMS += ["int", "?", "$1", "#1", "e'\\''", "$$'$$", "'\\'", "a -- '\n", "/* /* */ a", '"a""b"']
FORMS = ["{} = {}", "{} and {}", "{}-{}", "-{}", "not {}", "({})", "{} in ({})", "{} like {}"]
FORMS += ["{} is {}", "{}::{}", "cast({} as {})", "{}.{}", "{}[{}]", "{} {}", "{} between {} and 2"]
FORMS += ["case {} when {} then 1 end", "{} in {}", "{} // {}", "{} ^ {}", "trim({} from {})"]
FORMS += [
    name + arguments
    for name in ("if", "nullif", "least", "round", "floor", "trim", "substring", "left", "strftime")
    for arguments in ("()", "({})", "({}, {})")
]
SQL = st.recursive(
    st.sampled_from(ATOMS),
    lambda inner: st.builds(str.format, st.sampled_from(FORMS), inner, inner),
    max_leaves=6,
)


@pytest.fixture(scope="module")
def database():
    return duckdb.connect(config={"enable_external_access": False})


@settings(SEEDED, max_examples=200 * EFFORT)
@given(SQL)
def test_any_expression_is_refused_or_stays_within_its_brackets(load, database, sql):
    measure = {"name": "m", "case": sql, "asked": sql, "among": sql, "among_asked": "true"}
    load(json.dumps({"measures": [measure]}))
    try:
        written = checked(sql)
    except ExpressionError:
        return
    record = ", ".join('1 as "{}"'.format(c.replace('"', '""')) for c in {"A", *columns(written)})
    try:
        rows = database.execute(f"select ({written}), 'end' from (select {record})").fetchall()
    except duckdb.Error:  # which is told when the survey is read
        return
    assert [row[1:] for row in rows] == [("end",)]
