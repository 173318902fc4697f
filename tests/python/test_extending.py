"""A user's own models, in another dbt project and in a checkout, as the manual shows them."""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import duckdb
import pytest
from manual import ROOT

from tractwise.cli import main
from tractwise.errors import InputError
from tractwise.study import load_study
from tractwise.warehouse import tagged

PAGE = (ROOT / "docs/guide/extending.md").read_text(encoding="utf-8")
[MINE] = re.findall(r"```jinja\n(.*?)```", PAGE, re.S)
PACKAGES, PROFILES = re.findall(r"```yaml\n(.*?)```", PAGE, re.S)
BUILD = re.search(r"^dbt (build .*)", PAGE, re.M)[1].split()
PROJECT = """
name: health
profile: health
flags: {send_anonymous_usage_stats: false}
models: {tractwise: {+schema: small_areas}}
seeds: {health: {+tags: publish}}
"""
DESCRIBED = """
models:
  - name: mine
    description: Each county's rates.
    columns: [{name: GEOID, description: The county., data_tests: [not_null]}]
"""


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")


@pytest.fixture(scope="module")
def dbt(offline):
    def run(folder, *words):
        command = [Path(sys.executable).with_name("dbt"), "--no-use-colors", *words]
        return subprocess.run(command, cwd=folder, env=offline, text=True, capture_output=True)

    return run


@pytest.fixture(scope="module")
def health(tmp_path_factory, dbt):
    """A project outside the checkout, built."""
    folder = tmp_path_factory.mktemp("health")
    shutil.copytree(ROOT / "tests/formats/1", folder / "my_study")
    files = {"dbt_project.yml": PROJECT, "profiles.yml": PROFILES, "models/mine.yml": DESCRIBED}
    files |= {"packages.yml": PACKAGES.replace("FOLDER", json.dumps(str(ROOT)))}
    write(folder, files | {"models/mine.sql": MINE, "seeds/order.csv": "clinic\nNorth\n"})
    for words in (["deps"], BUILD):
        run = dbt(folder, *words)
        assert run.returncode == 0, run.stdout
    assert "Results are in" in run.stdout
    shutil.copy(folder / "target/manifest.json", folder)
    return folder


def assert_mine_is_published(results, query):
    wanted = """select measure, geoid, name, 100 * estimate as percent from estimates
        where level = 'county' order by all"""
    assert len(mine := query(results, "from mine order by all"))
    assert mine.equals(query(results, wanted))
    assert (results / "report.html").exists()


def test_another_project_publishes_its_model_and_its_seed(health, query):
    results = health / "results"
    assert_mine_is_published(results, query)
    assert query(results, 'from "order"')["clinic"].tolist() == ["North"]
    sql = """select comment from (from duckdb_tables() union all by name from duckdb_columns())
        where database_name = 'results' and table_name = 'mine' and comment is not null"""
    assert set(query(results, sql)["comment"]) == {"Each county's rates.", "The county."}
    assert main(["export", "--results", str(results), "--table", "mine"]) == 0


def test_records_are_refused_and_the_last_results_kept(health, dbt):
    before = (health / "results/estimates.duckdb").read_bytes()
    leak = "{{ config(tags='publish') }} select county from {{ ref('respondents') }}"
    write(health, {"models/leak.sql": leak})
    run = dbt(health, *BUILD)
    assert run.returncode == 1
    assert re.search(r"leak.sql: It rests on survey records \(leak <- respondents <- ", run.stdout)
    assert "Results are in" not in run.stdout
    assert (health / "results/estimates.duckdb").read_bytes() == before


def test_a_model_in_a_checkout_is_published_once_its_tests_pass(health, dbt, query, tmp_path):
    for part in ("models", "python_models", "macros", "seeds", "tests/data"):
        shutil.copytree(ROOT / part, tmp_path / part)
    files = {name: (ROOT / name).read_text() for name in ("dbt_project.yml", "profiles.yml")}
    wrong = "select * from {{ ref('mine') }}"
    write(tmp_path, files | {"models/mine.sql": MINE, "tests/data/wrong.sql": wrong})
    shutil.copytree(health / "results/work/fits", tmp_path / "results/work/fits")
    variables = json.dumps({"study": str(health / "my_study"), "results": "results"})
    run = dbt(tmp_path, *BUILD, "--vars", variables)
    assert run.returncode == 1
    assert "Nothing was published" in run.stdout
    assert not (tmp_path / "results/estimates.duckdb").exists()

    (tmp_path / "tests/data/wrong.sql").unlink()
    run = dbt(tmp_path, *BUILD, "--vars", variables)
    assert run.returncode == 0, run.stdout
    assert_mine_is_published(tmp_path / "results", query)


def test_a_working_file_outside_a_work_folder_is_refused_before_anything_is_written(
    health, dbt, tmp_path
):
    write(tmp_path, {"profiles.yml": PROFILES.replace("results/work", tmp_path.as_posix())})
    run = dbt(health, "debug", "--connection", "--profiles-dir", tmp_path)
    assert "must end in work/build.duckdb" in run.stdout
    assert not (tmp_path / ".gitignore").exists()


@pytest.fixture
def publish(health):
    """The tables that would be published, had `mine` this SQL and these parents."""
    graph = json.loads((health / "manifest.json").read_bytes())
    mine = graph["nodes"]["model.health.mine"]

    def run(sql="select 1", *parents, **changes):
        mine["depends_on"]["nodes"] = [f"model.tractwise.{name}" for name in parents]
        mine.update({"raw_code": sql, "relation_name": "(select 1)"} | changes)
        graph["nodes"]["seed.health.order"]["tags"] = []
        this = SimpleNamespace(study=load_study(health / "my_study"))
        return [table.name for table in tagged.tables(graph, [], duckdb.connect(), this)]

    run.ours = [n["name"] for n in graph["nodes"].values() if n["unique_id"].startswith("model.t")]
    return run


@pytest.mark.parametrize(
    ("sql", "parents", "changes", "told"),
    [
        ("select 1", ["estimates", "survey_cells"], {}, "mine <- survey_cells <- "),
        ("select 1", ["direct_rates"], {}, "mine <- direct_rates <- "),
        ("select 1", ["flagged_rates"], {}, "survey records"),
        ("from main.RESPONSES", [], {}, "mine <- responses <- "),
        ("with survey as (from files.survey) from survey", [], {}, "mine <- survey"),
        ("not SQL that ) parses: respondents", [], {}, "mine <- respondents"),
        ("from read_csv('my_study/survey/survey.csv.gz')", [], {}, "mine <- survey"),
        ("from 'results/work/inputs/*/survey.parquet'", [], {}, "mine <- survey"),
        ("select 1", [], {"relation_name": "(select 1 as SeqNo)"}, "column SeqNo numbers"),
        ("select 1", [], {"alias": "Estimates"}, "has its name"),
        ("select 1", [], {"config": {"materialized": "ephemeral"}}, "Make it a view"),
    ],
)
def test_a_model_that_cannot_be_published_is_named_with_the_cause(
    publish, sql, parents, changes, told
):
    with pytest.raises(InputError, match=told) as error:
        publish(sql, *parents, **changes)
    assert Path(error.value.file).name == "mine.sql"


def test_results_modelled_rates_and_the_population_may_be_built_on(publish):
    sql = "with respondents as (select respondents from direct_estimates) from respondents"
    parents = ["effects", "tract_draws", "rates", "stratum_cells", "area_tracts", "areas"]
    assert {"mine", "estimates"} <= set(publish(sql, *parents))


def test_no_model_of_ours_with_a_row_for_each_record_may_be_built_on(health, publish, query):
    """Found by their columns in the working file, and not by the lineage that the check follows."""
    sql = """select distinct table_name from duckdb_columns()
        where database_name = 'work' and column_name in ('record', '#record', 'psu', 'is_case')"""
    with_records = set(query(health / "results", sql)["table_name"]) & set(publish.ours)
    assert len(with_records) >= 5
    for name in with_records:
        with pytest.raises(InputError, match="survey records"):
            publish("select 1", name)
