"""One built study full of awkward data, and a way to run its models again on other tables."""

import json
import re
from graphlib import TopologicalSorter
from itertools import pairwise
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd
import yaml

from tractwise.generated import COPD, DIABETES, Recipe, write_study
from tractwise.warehouse import functions, quantiles

RECIPE = Recipe(
    states=2,
    counties=6,
    tracts=14,
    blocks=50,
    districts=2,
    records=1200,
    blank_counties=False,
    boundaries=True,
    outcomes=(COPD, DIABETES),
)
COPD_CASE = {"case": "CHCCOPD = 1", "asked": "CHCCOPD in (1, 2) and HEAVY = 0"}
MEASURES = {
    "usual": COPD_CASE | {"round_draws": False},
    "no cases": COPD_CASE | {"case": "CHCCOPD = 5"},
    "all cases": COPD_CASE | {"case": "CHCCOPD < 5"},
    "swamped": {"case": "CHCCOPD = 1 or HEAVY = 1", "asked": "CHCCOPD in (1, 2)"},
    "one in a state": COPD_CASE | {"asked": "HEAVY = 0 and (_STATE = 91 or LONE = 1)"},
    "none new": {"case": "DIABETE3 = 1", "asked": "HEAVY = 0", "onset": "AGE - 5"},
}
ISLAND, EMPTY_COUNTY, EMPTY_TRACT = "92001", "91099", "91001999900"
UNUSABLE_WEIGHTS = [0, -5, np.nan]


def write(folder):
    measures = [{"name": name} | keys for name, keys in MEASURES.items()]
    write_study(RECIPE, folder, settings={"engine": "laplace", "draws": 100, "measures": measures})

    file = folder / "survey/generated_survey.parquet"
    survey = pd.read_parquet(file)
    heavy, lone = survey.index[0], survey.index[-1]
    survey = survey.assign(HEAVY=1 * (survey.index == heavy), LONE=1 * (survey.index == lone))
    survey.loc[[heavy, lone], ["AGE", "_AGEG5YR", "SEX", "RACE2", "CHCCOPD"]] = [50, 7, 1, 1, 2]
    survey.loc[heavy, "_LLCPWT"] = 3000 * survey["_LLCPWT"].median()
    survey.loc[1:3, "_LLCPWT"] = UNUSABLE_WEIGHTS
    survey.loc[5, "CTYCODE1"] = int(EMPTY_COUNTY[2:])
    survey.to_parquet(file)

    counties = pd.read_parquet(folder / "truth.parquet").query("level == 'county'")["geoid"]
    links = [*pairwise(sorted(set(counties) - {ISLAND})), (ISLAND, ISLAND)]
    rows = "".join(f"A|{county}|B|{neighbour}\n" for county, neighbour in links)
    header = "County Name|County GEOID|Neighbor Name|Neighbor GEOID\n"
    (folder / "geography/county_adjacency.txt").write_text(header + rows)
    (folder / "population/empty.csv").write_text(
        f"tract,population\n{EMPTY_TRACT},0\n{EMPTY_COUNTY}000100,0\n"
    )
    (folder / "geography/wards.csv").write_text(
        f"county,ward,share\n91001,short,0.25\n{EMPTY_COUNTY},empty,1\n"
    )
    study = yaml.safe_load((folder / "study.yml").read_text())
    study["population"].append("population/empty.csv")
    study["geography"].append("geography/wards.csv")
    (folder / "study.yml").write_text(yaml.safe_dump(study))


class Built:
    """A finished build, with its models' SQL as dbt compiled it."""

    def __init__(self, results, run):
        self.results, self.output = results, run.stdout
        target = Path(run.args[run.args.index("--target-path") + 1])
        nodes = json.loads((target / "manifest.json").read_bytes())["nodes"].values()
        models = [node for node in nodes if node["resource_type"] == "model"]
        self._sql = {n["name"]: n["compiled_code"] for n in models if n["language"] == "sql"}
        self._parents = {
            n["name"]: {ref["name"] for ref in n["refs"]} | set(map("_".join, n["sources"]))
            for n in models
        }
        self._order = list(TopologicalSorter(self._parents).static_order())
        self._connection = duckdb.connect(config={"threads": 1})
        self._connection.execute(f"attach '{results}/work/build.duckdb' as build (read_only)")
        functions.register(self._connection, 1)
        quantiles.register(self._connection)

    def ancestors(self, *names, stop_at=()):
        found = set(names)
        for name in reversed(self._order):
            if name in found and name not in stop_at:
                found |= self._parents.get(name, set())
        return found

    def _steps(self, wanted, given, keep):
        """The models that `wanted` needs and `given` changes, parents first."""
        fixed = {*given, *keep} | (set(self._order) - set(self._sql))
        needed, steps = self.ancestors(*wanted, stop_at=fixed) - fixed, []
        for name in self._order:
            if name in needed and self._parents[name] & {*given, *steps}:
                steps.append(name)
        return steps

    def run(self, *wanted, keep=(), **given):
        """The `wanted` tables, had the build met the `given` ones: frames, or SQL on `build`.

        The models in `keep` stay as they were built, and so do Python models such as the fit.
        A source is named as in `files_survey`.
        """
        steps = self._steps(wanted, given, keep)
        connection = self._connection

        def built(name):
            return "build." + re.sub("^files_", "files.", name)

        connection.execute("drop schema if exists again cascade; create schema again")
        for name, rows in given.items():
            if not isinstance(rows, str):
                connection.register("frame", rows)
                rows = "from frame"
            connection.execute(f"create table again.{name} as from {built(name)} limit 0")
            connection.execute(f"insert into again.{name} by name ({rows})")

        def place(name):
            return f"again.{name}" if name in given or name in steps else built(name)

        for name in steps:
            sql = self._sql[name].replace('"files"."', '"main"."files_')
            sql = re.sub(r'"build"\."main"\."(\w+)"', lambda found: place(found[1]), sql)
            connection.execute(f"create table again.{name} as {sql}")
        tables = [connection.sql(f"from {place(name)} order by all").df() for name in wanted]
        return tables if len(tables) > 1 else tables[0]
