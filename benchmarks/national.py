"""Build a generated country of the paper's size, block by block, and time it stage by stage.

It builds one measure from nothing, and then adds a second. With `--peers` it also
times glmmTMB and the plain SQL join on the same data.
"""

import argparse
import shutil
import tempfile
from pathlib import Path

import pandas as pd
from harness import Run, build_with, machine
from peers import against_glmmtmb, against_long_join

from tractwise.generated import COPD, DIABETES, Recipe, write_study
from tractwise.project import PROJECT

_STAGES = {
    "read files": ["input_tables"],
    "population cells": [f"models/{f}" for f in ("staging", "population", "geography", "checks")],
    "survey and direct estimates": ["models/survey", "models/direct"],
    "covariates": ["models/covariates"],
    "fit": ["fitted", "models/fit"],
    "gather cells": ["county_blocks", "state_areas", "area_cells", "area_tracts"],
    "tract logits": [
        "cell_logits",
        "level_logits",
        "mixed_logits",
        "county_logits",
        "spread_logits",
    ],
    "tracts and larger": ["tract_draws", "rolled_rates", "crossing_rates"],
    "blocks and block groups": ["block_rates"],
    "contributions and ranks": ["models/contributions", "models/rollup/standings"],
    "tests": ["tests/data"],
    "publish": ["publish"],
}


def _by_stage(run: Run) -> pd.DataFrame:
    stage_of = {
        name: stage
        for stage, parts in _STAGES.items()
        for part in parts
        for name in [part, *(file.stem for file in (PROJECT / part).rglob("*.sql"))]
    }
    stages = [stage_of.get(node.split(".")[2], "other") for node in run.stages.index]
    table = run.stages.groupby(stages).agg({"seconds": "sum", "gigabytes": "max"})
    table = table.reindex([*_STAGES, "other"])
    table.loc["whole build"] = run.seconds, run.gigabytes
    return table.round({"seconds": 0, "gigabytes": 1})


def _benchmark(study: Path, arguments: argparse.Namespace) -> None:
    if not (study / "study.yml").exists():
        recipe = Recipe.national(arguments.scale, outcomes=(COPD, DIABETES), own_gradients=True)
        write_study(recipe, study)
    shutil.rmtree(study / "results", ignore_errors=True)
    for label, measures in {"first measure": ["copd"], "one more": ["copd", "diabetes"]}.items():
        run = build_with(study, measures=measures, engine="laplace", memory=arguments.memory)
        print(f"\n{label}\n{_by_stage(run).to_string()}", flush=True)
        print(run.stages.nlargest(8, "seconds").round(1).to_string(header=False), flush=True)
        if arguments.first_only:
            break
    print(
        run.query(
            "select level, count(*) as areas from estimates where measure = 'copd' group by all"
        )
    )
    if arguments.peers:
        against_long_join(run)
        against_glmmtmb(run)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scale", type=float, default=1.0)
    parser.add_argument("--memory", help="the study's `memory` setting")
    parser.add_argument("--peers", action="store_true", help="needs Rscript with glmmTMB")
    parser.add_argument("--first-only", action="store_true", help="stop after the first build")
    parser.add_argument("--folder", type=Path, help="keep the study here, and use it again")
    arguments = parser.parse_args()
    print(machine(), f"at scale {arguments.scale:g}")
    with tempfile.TemporaryDirectory() as folder:
        _benchmark(arguments.folder or Path(folder), arguments)


if __name__ == "__main__":
    main()
