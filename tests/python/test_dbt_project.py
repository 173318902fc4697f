"""The dbt project keeps its conventions, and the names that it has released."""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import duckdb
import pytest
from jinja2 import Environment, nodes

ROOT = Path(__file__).parents[2]
RELEASED = Path(__file__).with_name("released_dbt_names.txt").read_text().splitlines()[1:]
MODELS = [name for name in RELEASED if "(" not in name]
MACROS = [name for name in RELEASED if "(" in name]
CUT = "-- cut here"


@pytest.fixture(scope="module")
def compiled(demo, offline, tmp_path_factory):
    """One run of dbt, on a copy of the demo's working file that has a stale table and view."""
    results = tmp_path_factory.mktemp("results")
    target = results / "work"
    target.mkdir()
    shutil.copy(demo / "work/build.duckdb", target)
    with duckdb.connect(target / "build.duckdb") as work:
        work.execute("drop view if exists comparisons; create table comparisons (stale int)")
        work.execute("create or replace view raw_survey as select 1 as stale")
    parts = ["{{ alias_views() }}", *(f"from {{{{ ref('{name}') }}}}" for name in MODELS)]
    parts += ["{{ ref('tractwise', 'raw_survey') }}", "{{ cached_tables('survey') }}"]
    command = [str(Path(sys.executable).with_name("dbt")), "compile", "--quiet"]
    command += ["--vars", json.dumps({"results": str(results)}), "--inline", CUT.join(parts)]
    command += ["--target-path", str(target), "--log-path", str(target)]
    run = subprocess.run(command, cwd=ROOT, env=offline, text=True, capture_output=True)
    assert run.returncode == 0, run.stdout
    views, *queries, in_package, cached = map(str.strip, run.stdout.split(CUT))
    return {
        "manifest": json.loads((target / "manifest.json").read_bytes()),
        "file": target / "build.duckdb",
        "views": views,
        "queries": dict(zip(MODELS, queries, strict=True)),
        "survey": {in_package, cached},
    }


@pytest.fixture
def manifest(demo, compiled):
    return compiled["manifest"]


def ours(manifest, *kinds):
    every = manifest["nodes"] | manifest["sources"] | manifest["macros"]
    found = [
        node
        for node in every.values()
        if node["resource_type"] in kinds and node["package_name"] == "tractwise"
    ]
    assert found
    return found


def ancestors(manifest, node):
    found, left = set(), [node["unique_id"]]
    while left:
        parents = set(manifest["parent_map"][left.pop()]) - found
        found |= parents
        left += parents
    return found


def test_everything_is_described(manifest):
    every = ours(manifest, "model", "seed", "source", "macro")
    assert not [node["name"] for node in every if not node["description"].strip()]


def test_every_published_column_is_described(manifest):
    """A contract holds that the columns listed are all that there are."""
    results = [model for model in ours(manifest, "model") if model["fqn"][1] == "results"]
    assert results
    for model in results:
        assert model["contract"]["enforced"], model["name"]
        assert all(column["description"] for column in model["columns"].values()), model["name"]


def test_the_sources_and_described_columns_are_those_built(demo, manifest, query):
    built = query(demo, "select schema, name, column_names from (show all tables)")
    files = built.query("schema == 'files'")["name"]
    assert set(files) == {source["name"] for source in ours(manifest, "source")}
    columns = dict(zip(built["schema"] + "." + built["name"], built["column_names"], strict=True))
    for model in ours(manifest, "model"):
        if model["fqn"][1] == "staging" or (model["columns"] and model["language"] == "sql"):
            assert set(model["columns"]) == set(columns[f"main.{model['name']}"]), model["name"]


def test_a_source_is_read_only_after_input_tables_has_made_it(manifest):
    for node in ours(manifest, "model", "test"):
        if node["sources"]:
            assert "model.tractwise.input_tables" in ancestors(manifest, node), node["name"]


def test_inputs_are_read_only_through_their_sources(demo, compiled):
    assert compiled["survey"] == {'"build"."files"."survey"'}
    for model in ours(compiled["manifest"], "model"):
        assert not re.search(r"read_parquet|listed_files", model["raw_code"]), model["name"]


def test_a_kept_model_reads_no_table_but_its_parents(demo, manifest):
    """Or a change in that table would not have it built again."""
    for model in ours(manifest, "model"):
        if model["config"]["materialized"] in ("batched", "kept_view"):
            assert not re.search(r"\bmain\.|graph\.nodes", model["raw_code"]), model["name"]


def test_checking_a_study_fits_nothing(manifest):
    checks = [model for model in ours(manifest, "model") if "input_check" in model["tags"]]
    assert checks
    for model in checks:
        assert "model.tractwise.fitted" not in ancestors(manifest, model), model["name"]


def test_our_models_use_only_the_new_names(manifest):
    gone = set(MODELS) - {node["name"] for node in ours(manifest, "model", "seed")}
    for node in ours(manifest, "model", "test"):
        assert gone.isdisjoint(re.findall(r"ref\(['\"](\w+)", node["raw_code"])), node["name"]


def test_a_released_name_gives_fresh_rows_by_ref_and_in_the_working_file(demo, compiled):
    with duckdb.connect(compiled["file"]) as work:
        work.execute(compiled["views"])
        assert {name for (name,) in work.sql("show tables").fetchall()} >= set(MODELS)
        for name in re.findall(r"view main\.(\w+)", compiled["views"]):
            by_ref = compiled["queries"][name]
            assert work.sql(by_ref).columns == work.sql(f"from {name}").columns
            assert not work.sql(f"({by_ref}) except all from {name}").fetchall(), name


def signature(sql):
    """A macro's arguments, and how many of them a call must give."""
    macro = Environment(extensions=["jinja2.ext.do"]).parse(sql).find(nodes.Macro)
    return [argument.name for argument in macro.args], len(macro.args) - len(macro.defaults)


def test_a_released_macro_takes_its_old_arguments(manifest):
    for call in MACROS:
        old, were_needed = signature(f"{{% macro {call} %}}{{% endmacro %}}")
        macro = manifest["macros"][f"macro.tractwise.{call.partition('(')[0]}"]
        now, needed = signature(macro["macro_sql"])
        assert now[: len(old)] == old, call
        assert needed <= were_needed, call
