"""A command repeats its last answer only while nothing that it rests on has changed."""

import os
import subprocess
import sys
from types import SimpleNamespace

import pytest

from tractwise import project
from tractwise.commands import answers, parsing
from tractwise.commands.answers import Answer, inputs_digest, is_repeatable


@pytest.fixture
def study(tmp_path):
    for name in ("survey.csv", "people_1.csv", "map.shp", "map.dbf"):
        (tmp_path / name).write_text("one")
    keys = "survey: survey.csv\npopulation: people_*.csv\ngeography: map.shp\nmeasures: [copd]\n"
    (tmp_path / "study.yml").write_text(keys)
    (tmp_path / "work").mkdir()
    for name in ("work/build.duckdb", "estimates.duckdb", "report.html"):
        (tmp_path / name).write_text("built")
    Answer.of_build(tmp_path).keep("Said.", inputs_digest(tmp_path), tmp_path)
    return tmp_path


def recalled(study):
    return Answer.of_build(study).recall(inputs_digest(study))


def test_dates_of_inputs_do_not_count(study):
    os.utime(study / "survey.csv", (1e9, 1e9))
    assert recalled(study) == "Said."


@pytest.mark.parametrize(
    "name", ["survey.csv", "people_1.csv", "map.dbf", "estimates.duckdb", "report.html"]
)
def test_other_content_counts_even_with_the_same_size_and_date(study, name):
    before = (study / name).stat()
    (study / name).write_text((study / name).read_text().upper())
    os.utime(study / name, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert recalled(study) is None


@pytest.mark.parametrize(
    "change",
    [
        lambda study: (study / "people_2.csv").write_text("two"),
        lambda study: (study / "survey.csv").unlink(),
        lambda study: (study / "work/build.duckdb").unlink(),
        lambda study: (study / "estimates.duckdb.wal").write_text("a client's change"),
        lambda study: (study / "study.yml").write_text(
            f"{(study / 'study.yml').read_text()}seed: 2"
        ),
    ],
)
def test_so_does_a_file_that_comes_or_goes_and_a_setting(study, change):
    change(study)
    assert recalled(study) is None


def test_so_does_any_file_of_the_dbt_project(study, monkeypatch):
    files = project.project_files()
    assert {"dbt_project.yml", "seeds/states.csv", "python_models/fitted.py"} <= files.keys()
    monkeypatch.setattr(answers, "project_files", lambda: files | {"models/mine.sql": b"select 1"})
    assert recalled(study) is None


def test_an_answer_is_not_kept_if_a_file_changed_during_the_work(study):
    (study / "survey.csv").write_text("two")
    before = inputs_digest(study)
    (study / "survey.csv").write_text("three")
    Answer.of_build(study).keep("Of three.", before, study)
    (study / "survey.csv").write_text("two")
    assert recalled(study) is None


@pytest.mark.parametrize(
    ("kind", "made"), [("model", "table"), ("model", "view"), ("test", "test")]
)
def test_a_users_own_node_is_always_run(kind, made):
    def node(kind, made):
        config = SimpleNamespace(materialized=made, meta={})
        return SimpleNamespace(resource_type=kind, config=config, original_file_path="models/x.sql")

    assert is_repeatable([node("model", "batched")])
    assert not is_repeatable([node("model", "batched"), node(kind, made)])


def test_a_parse_is_kept_for_its_own_files_and_never_if_they_read_variables(tmp_path, monkeypatch):
    files, place = project.project_files(), parsing._place(tmp_path)
    assert place is not None
    for text, is_kept in (
        (b"select 1", True),
        (b"{{ var('x') }}", False),
        (b"env_var ('X')", False),
    ):
        monkeypatch.setattr(parsing, "project_files", lambda t=text: files | {"models/mine.sql": t})
        assert parsing._place(tmp_path) != place
        assert (parsing._place(tmp_path) is not None) == is_kept


@pytest.mark.parametrize("module", ["commands.build", "commands.check", "warehouse.plugin"])
def test_the_models_are_not_imported_until_they_are_needed(module):
    code = f"import sys, tractwise.{module}; print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", code], text=True).split())
    assert loaded.isdisjoint({"numba", "scipy", "pymc", "nutpie", "matplotlib"})
    assert "dbt" not in loaded or module == "warehouse.plugin"
