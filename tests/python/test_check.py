"""`tractwise check`."""

import duckdb
import pandas as pd
import pytest

from tractwise.cli import main
from tractwise.commands import check
from tractwise.generated import Recipe, write_study


@pytest.fixture
def study(tmp_path):
    write_study(Recipe(states=1, counties=4, tracts=8, districts=0, records=300), tmp_path)
    return tmp_path


def test_every_file_is_named_and_every_unreadable_one_is_told(study, capsys):
    for name in ("covariates/poverty.parquet", "geography/county_adjacency.txt"):
        (study / name).write_text("nothing useful")
    assert main(["check", str(study)]) == 1
    said = capsys.readouterr()
    assert "survey: survey/generated_survey.parquet is Parquet" in said.out
    assert said.err.count("Problem: ") == 2


def test_a_mismatch_is_told_and_then_its_mending(study, capsys):
    file = study / "survey/generated_survey.parquet"
    records = pd.read_parquet(file)
    records.assign(_STATE=19).to_parquet(file)
    assert main(["check", str(study)]) == 1
    assert "Problem: survey/generated_survey.parquet: The survey and the" in capsys.readouterr().err
    records.drop(columns="_LLCPWT").to_parquet(file)
    assert main(["check", str(study)]) == 0
    said = capsys.readouterr().out
    assert " of 300 records can be used" in said
    assert "has no weights" in said
    assert not (study / "results/estimates.duckdb").exists()


def test_a_notice_that_two_models_hold_names_its_measure_once():
    rows = "from (values ('b', 'So.'), ('a', 'So.'), ('a', 'So.')) as t (measure, message)"
    assert duckdb.sql(check._NOTES.format(rows)).fetchall() == [("Note on a, b: So.",)]
