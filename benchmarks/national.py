"""Build a generated country of the paper's size, block by block, and time it stage by stage.

It builds some measures from nothing, and then adds one. With `--peers` it also times glmmTMB and
the plain SQL join on the same data. With `--sf1` the files are in the Census Bureau's layouts,
whose tables need raking. `--state` takes a state of California's size, with the default engine.
"""

import argparse
import shutil
import tempfile
from pathlib import Path
from typing import Any

import pandas as pd
from harness import Run, build, machine, variant
from peers import against_glmmtmb, against_long_join

from tractwise.generated import COPD, DIABETES, Recipe, write_study
from tractwise.generated.outcomes import SMOKING
from tractwise.project import PROJECT

_OUTCOMES = (
    COPD,
    DIABETES,
    *COPD.replicates(13),
    *DIABETES.replicates(13),
    *SMOKING.replicates(12),
)
# About as many of PLACES' measures are of some ages or one sex.
_UNIVERSES = (
    *({"ages": ages} for ages in ("18-64", "45-75", "65+")),
    *({"ages": "50-74", "sex": "female"}, {"ages": "21-65", "sex": "female"}),
)
_CALIFORNIA = Recipe(
    states=1,
    counties=58,
    tracts=8_057,
    blocks=710_000,
    districts=53,
    records=18_000,
    outcomes=_OUTCOMES[:2],
    own_gradients=True,
)
_STAGES = {
    "read files": ["input_tables"],
    "population and areas": [
        f"models/{f}" for f in ("staging", "population", "geography", "checks")
    ],
    "rake": ["rake_margins", "filled_cells"],
    "survey and direct estimates": ["models/survey", "models/direct"],
    "covariates": ["models/covariates"],
    "fit": ["fitted", "models/fit"],
    "gather cells": ["tract_blocks", "tract_cells", "area_parts", "area_cells", "area_tracts"],
    "tract logits": [
        "cell_logits",
        "level_logits",
        "mixed_logits",
        "county_logits",
        "spread_strata",
    ],
    "tracts and larger": ["tract_draws", "tract_rates", "rolled_rates", "crossing_rates"],
    "blocks and block groups": ["block_summaries"],
    "contributions and ranks": ["models/contributions", "models/rollup/standings"],
    "tests": ["tests/data"],
    "publish": ["publish"],
    "report": ["report"],
}


def by_stage(run: Run) -> pd.DataFrame:
    stage_of = {
        name: stage
        for stage, parts in _STAGES.items()
        for part in parts
        for name in [part, *(file.stem for file in (PROJECT / part).rglob("*.sql"))]
    }
    stages = [stage_of.get(node.split(".")[2], "other") for node in run.stages.index]
    table = run.stages.groupby(stages).agg({"seconds": "sum", "gigabytes": "max"})
    table = table.reindex([*_STAGES, "other"])
    table.loc["other", "seconds"] += run.seconds - run.stages["seconds"].sum()
    table.loc["whole build"] = run.seconds, run.gigabytes
    return table.round({"seconds": 0, "gigabytes": 1})


def _measures(count: int) -> list[Any]:
    measures: list[Any] = [outcome.as_measure() for outcome in _OUTCOMES]
    for measure, universe in zip(measures[7::7], _UNIVERSES, strict=True):
        measure.update(universe)
    return measures[:count]


def _write(recipe: Recipe, folder: Path, is_sf1: bool, **settings: str) -> None:
    if not (folder / "study.yml").exists():
        keys = settings | {"memory": "4GB"}
        write_study(recipe, folder, "publishers" if is_sf1 else "plain", keys, with_rates=False)


def write_country(folder: Path, scale: float, is_sf1: bool = False) -> None:
    recipe = Recipe.national(scale, outcomes=_OUTCOMES, own_gradients=True)
    _write(recipe, folder, is_sf1, engine="laplace")


def _benchmark(files: Path, study: Path, arguments: argparse.Namespace) -> None:
    if arguments.state:
        _write(_CALIFORNIA, files, arguments.sf1)
    else:
        write_country(files, arguments.scale, arguments.sf1)
    shutil.rmtree(study / "results", ignore_errors=True)
    keys = {"memory": arguments.memory} if arguments.memory else {}
    for count in [arguments.measures, arguments.measures + 1][: 1 if arguments.first_only else 2]:
        run = build(variant(files, study, measures=_measures(count), **keys), study / "results")
        print(f"\nMeasures: {count}. {run.cost}\n{by_stage(run).to_string()}", flush=True)
        print(run.stages.nlargest(8, "seconds").round(1).to_string(header=False), flush=True)
        for file in ("estimates.duckdb", "report.html", "work/build.duckdb"):
            print(f"{file}: {(run.results / file).stat().st_size / 1e6:,.0f} MB")
    print(run.query("select level, count(*) as rates from estimates group by all order by rates"))
    print(run.query("select converged, count(*) as fits from fits group by all"))
    if arguments.peers:
        against_long_join(run, arguments.measures if arguments.first_only else 1)
        against_glmmtmb(run)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scale", type=float, default=1.0)
    parser.add_argument("--measures", type=int, default=1, help="in the first build, up to 40")
    parser.add_argument("--sf1", action="store_true", help="SF1 layouts, not plain tables")
    parser.add_argument("--state", action="store_true", help="one large state, not the country")
    parser.add_argument("--memory", help="the study's `memory` setting, by default 4GB")
    parser.add_argument("--peers", action="store_true", help="needs Rscript with glmmTMB")
    parser.add_argument("--first-only", action="store_true", help="stop after the first build")
    parser.add_argument("--folder", type=Path, help="keep the study here, and use it again")
    arguments = parser.parse_args()
    print(machine(), f"at scale {arguments.scale:g}")
    with tempfile.TemporaryDirectory() as name:
        folder = arguments.folder or Path(name)
        _benchmark(folder, folder / "built", arguments)


if __name__ == "__main__":
    main()
