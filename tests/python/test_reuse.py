"""One study through a series of changes. What did not change is not done again, and the end
result is that of a clean build."""

import os
import re
import shutil
from pathlib import Path

import duckdb
import pandas as pd
import pytest
import yaml

from tractwise.generated import COPD, DIABETES, Recipe, write_study

RECIPE = Recipe.unruly(
    states=3,
    counties=12,
    tracts=40,
    blocks=400,
    districts=5,
    records=4000,
    outcomes=(COPD, DIABETES),
)
WOMEN = {
    "name": "women",
    "case": "DIABETE3 = 1",
    "asked": "DIABETE3 < 7",
    "sex": "female",
    "ages": "21-67",
}
SETTINGS = {"engine": "laplace", "draws": 200, "round_draws": False}
PLAIN_RATES = Path(__file__).parents[2] / "benchmarks" / "plain_rates.sql"


class Study:
    def __init__(self, folder, build):
        self.folder, self.results, self._build = folder, folder / "results", build

    def build(self, **keys):
        file = self.folder / "study.yml"
        file.write_text(yaml.safe_dump(yaml.safe_load(file.read_text()) | keys))
        outcome = self._build(self.folder, self.results)
        assert outcome.returncode == 0, outcome.stdout
        return re.findall(r"(?:Fitting|Reading) (\S+)", outcome.stdout)

    def change(self, sql):
        with duckdb.connect(self.results / "work/build.duckdb") as work:
            return work.execute(sql).fetchall()


@pytest.fixture(scope="module")
def story(tmp_path_factory, build, query):
    study = Study(tmp_path_factory.mktemp("study"), build)
    write_study(RECIPE, study.folder, settings=SETTINGS)
    study.build(measures=["copd"])
    seen = {"study": study}

    # A marked row shows whether its batch is kept. A lost batch is what an interruption leaves.
    # A spoilt row would fail the tests if they read it, or else show in the results.
    spoilt = study.change("update block_summaries set se = -se where state = '93'")
    study.change(
        """update block_summaries set adjusted_se = -1 where state = '91';
        delete from block_summaries where state = '92';
        delete from batches where model = 'block_summaries' and state = '92'"""
    )
    for path in study.folder.glob("[psc]*/*"):
        os.utime(path, (1e9, 1e9))
    seen["a new measure"] = study.build(measures=[WOMEN, "copd"])
    seen["marked"] = study.change(
        "select distinct measure, state from block_summaries where adjusted_se = -1"
    )
    seen["errors"] = query(study.results, "select measure, min(se) as se from estimates group by 1")
    assert study.change("update block_summaries set se = -se where se < 0") == spoilt > [(0,)]

    file = next(study.folder.glob("geography/*district*"))
    before, districts = file.stat(), pd.read_parquet(file)
    districts.loc[::3, "district"] = "across states"
    districts.to_parquet(file)
    os.utime(file, ns=(before.st_atime_ns, before.st_mtime_ns))
    seen["a new map"] = study.build()
    return seen


def test_a_new_measure_fits_only_itself(story):
    assert [step for step in story["a new measure"] if "survey" not in step] == ["women"]
    assert story["marked"] == [("copd", "91")]


def test_a_new_measure_reads_no_others_rows_to_test_or_publish(story):
    assert sorted(story["errors"]["measure"]) == ["copd", "women"]
    assert story["errors"]["se"].min() > 0


def test_a_new_map_fits_nothing(story):
    assert [step.split("/")[0] for step in story["a new map"]] == ["geography"]


def shuffled_copy(study, folder):
    shutil.copytree(study.folder, folder, ignore=shutil.ignore_patterns("results"))
    for file in folder.glob("*/*.parquet"):
        pd.read_parquet(file).sample(frac=1, random_state=1).to_parquet(file, index=False)


def test_a_clean_build_of_shuffled_rows_on_one_thread_is_the_same(story, build, query, tmp_path):
    clean = Study(tmp_path / "clean", build)
    shuffled_copy(story["study"], clean.folder)
    clean.build(measures=["copd", WOMEN], threads=1, memory="2GB")
    for table in ("estimates", "subgroup_estimates", "area_draws", "parameter_draws", "validation"):
        sql = f"select count(*), sum(hash(t))::text from {table} t"
        assert query(clean.results, sql).equals(query(story["study"].results, sql)), table


@pytest.mark.parametrize("measure", ["copd", "women"])
@pytest.mark.parametrize("level", ["block", "tract", "district", "total"])
def test_the_registered_functions_equal_the_plain_sql(story, query, measure, level):
    results = story["study"].results
    with duckdb.connect() as connection:
        connection.execute(f"attach '{results}/work/build.duckdb' as work (read_only)")
        connection.execute(
            f"""create table people as select * from (
                select 'block' as level, geoid, stratum, cell, cells.population
                from work.population_cells as cells join work.population_units using (unit)
                union all select 'tract', stratum, stratum, cell, population from work.stratum_cells
                union all select 'total', 'total', stratum, cell, population from work.stratum_cells
                union all select level, geoid, stratum, cell, population from work.area_pieces
            ) where level = '{level}'"""
        )
        plain = connection.execute(PLAIN_RATES.read_text(), {"measure": measure}).df()
    sql = "from estimates where measure = ? and level = ? order by geoid"
    published = query(results, sql, measure, level)[plain.columns]
    assert len(plain) > 0
    pd.testing.assert_frame_equal(published, plain, rtol=1e-5, atol=0)


def test_levels_limits_what_is_published_and_rounding_moves_next_to_nothing(
    story, build, query, tmp_path
):
    study = Study(tmp_path / "copy", build)
    shutil.copytree(story["study"].folder, study.folder)
    keys = {"levels": ["tract", "district"], "subgroup_levels": ["tract"], "round_draws": True}
    assert study.build(**keys) == []
    sql = "from estimates where level in ('tract', 'district') order by measure, level, geoid"
    full, rounded = (query(own.results, sql) for own in (story["study"], study))
    assert not rounded["ci_upper"].equals(full["ci_upper"])
    for name, most in (("estimate", 1e-4), ("se", 0.01), ("ci_lower", 0.04), ("ci_upper", 0.04)):
        assert ((rounded[name] - full[name]).abs() < most * full["se"]).all(), name
    for table in ("estimates", "subgroup_estimates", "area_draws"):
        levels = query(study.results, f"select distinct level from {table}")["level"]
        assert set(levels) == {"tract", "district", "total"}
    assert study.change("select count(*) from block_rates") == [(0,)]
