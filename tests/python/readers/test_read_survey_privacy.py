"""No refusal of a survey, nor the traceback that a log may keep, holds a respondent's value."""

import traceback
from random import Random

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import test_read_survey
from damage import damaged, read
from reader_checks import saved

from tractwise.errors import InputError
from tractwise.readers.survey import records as survey_reader
from tractwise.study import load_study, survey

TEXT, NUMBER = "Zebedee", "7654321"
HEADER = "_STATE,AGE,SEX,_RACE,Q\n"
GOOD = f"19,40,1,1,{NUMBER}\n"
WORDS = f"19,40,1,1,{TEXT}\n"


def assert_private(error):
    told = "".join(traceback.format_exception(error)).lower()
    assert TEXT.lower() not in told
    assert NUMBER not in told


def refusal(folder, content, measure="case: Q = 1, asked: true"):
    path = saved(folder, content)
    files = f"survey: {path.name}\npopulation: {path.name}\n"
    saved(folder, f"{files}measures: [{{name: m, {measure}}}]", "study.yml")
    with pytest.raises(InputError) as caught:
        list(survey.read(load_study(folder), path))
    assert_private(caught.value)
    return str(caught.value)


@pytest.mark.parametrize(
    ("content", "told"),
    [
        (GOOD + WORDS, "not a BRFSS"),
        (f"{TEXT},female\n" * 2, "not a BRFSS"),
        (HEADER + GOOD * 2 + WORDS, "text among numbers"),
        (HEADER + f"19,{TEXT},1,1,1\n", "holds text"),
        (HEADER + WORDS, "does not suit"),
        (HEADER + GOOD + f"19,{NUMBER}\n", "line 3 has 2"),
        (HEADER + GOOD[:-1] + f",{TEXT}\n", "line 2 has 6"),
        (HEADER + f'19,40,1,1,"{TEXT}\n' + GOOD, "never closed"),
        (HEADER + f'19,40,1,1,"{NUMBER},5"\n19,40,1,1,{NUMBER}.5\n', "decimal commas"),
        ((HEADER + f"19,40,1,1,{TEXT}ñón\n").encode("cp437"), "not UTF-8"),
        (f'[["_STATE", "Q"], ["{TEXT}"]]', "JSON is damaged"),
        (f'[["_STATE", "Q"], [1, "{TEXT}\\ud800"]]', "JSON is damaged"),
        (NUMBER * 60, "unknown layout"),
        (test_read_survey.fixed_width(2012) + NUMBER * 60 + "\n", "does not fit"),
    ],
    ids=lambda _: "",  # an id becomes part of the file's path
)
def test_a_broken_survey(tmp_path, content, told):
    assert told in refusal(tmp_path, content)


@pytest.mark.parametrize(
    "measure",
    [
        "case: Q::int = 1, asked: true",
        "case: true, asked: true, onset: Q::int",
        "case: true, asked: false, among: Q::int = 1, among_asked: true",
        "case: true, asked: true, among: false, among_asked: Q::int = 1",
    ],
)
def test_any_part_of_a_measure_that_fails_on_a_value(tmp_path, measure):
    assert "does not suit" in refusal(tmp_path, HEADER + WORDS, measure)


@pytest.mark.parametrize("value", [[TEXT], {"a": TEXT}, TEXT.encode() + b"\xff"])
def test_a_column_that_is_neither_numbers_nor_text(tmp_path, value):
    pq.write_table(pa.table({"_STATE": [19], "Q": [value]}), tmp_path / "a")
    assert "not a plain column" in refusal(tmp_path, (tmp_path / "a").read_bytes())


def test_a_failure_that_nobody_foresaw(tmp_path, monkeypatch):
    monkeypatch.setattr(survey_reader, "parse_numbers", lambda *_: float(TEXT))
    assert "ValueError in" in refusal(tmp_path, HEADER + GOOD)


@pytest.mark.parametrize("role", ["population", "covariates", "geography"])
@pytest.mark.parametrize("content", [f"{TEXT},female\n" * 2, GOOD + WORDS, HEADER + WORDS])
def test_a_survey_in_the_wrong_list(tmp_path, role, content):
    with pytest.raises(InputError) as caught:
        read(saved(tmp_path, content), role)
    assert_private(caught.value)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("form", test_read_survey.WRITERS)
def test_a_damaged_survey_of_any_form(tmp_path, monkeypatch, capfd, form):
    records = pd.DataFrame({"_STATE": [19.0] * 9, "_LLCPWT": float(NUMBER), "REGION": TEXT})
    monkeypatch.setattr(test_read_survey, "RECORDS", records)
    monkeypatch.setattr(test_read_survey, "FOR_R", records.astype({"REGION": object}))
    content = test_read_survey.written(tmp_path, form)
    for seed in range(3 if form == "excel" else 15):
        try:
            read(saved(tmp_path, damaged(content, Random(seed))), "survey")
        except InputError as error:
            assert_private(error)
    assert_private(Exception(capfd.readouterr()))
