"""Estimate from BRFSS alone what the ACS measured in every tract and county, and score the map.

TRACTWISE_DATA names the folder of real files, and the study is `studies/measured` beside it.
"""

import argparse
import os
import tempfile
from pathlib import Path
from typing import Any

import duckdb
import pandas as pd
import yaml
from harness import build, machine
from measured_scores import against_medicare, score

from tractwise.study import ROLES

_CODES = {"_STATE": 2, "tract": 11, "county": 5}  # with their digits
_POVERTY, _COUNTIES = "../nation/tract_poverty.csv.gz", "../nation/county_cells.parquet"
# The survey's `ever told` beside Medicare's claims, at ages 65 and over.
_MEDICARE = ("diabetes", "copd", "arthritis", "depression", "stroke", "cancer")


def _cut(file: Path, states: list[str], folder: Path) -> Path:
    """A table of tracts or counties, or the survey, with only these states' rows."""
    rows = (duckdb.read_parquet if file.suffix == ".parquet" else duckdb.read_csv)(str(file))
    code, digits = next(pair for pair in _CODES.items() if pair[0] in rows.columns)
    kept = rows.filter(f"lpad({code}::bigint::varchar, {digits}, '0')[:2] in {states}")
    kept.to_parquet(str(path := folder / f"{file.name.partition('.')[0]}.parquet"))
    return path


def write_variant(study: Path, folder: Path, states: list[str] | None = None, **keys: Any) -> Path:
    """A copy of a study with other keys. `states` cuts its survey, population and covariates."""
    folder.mkdir(parents=True, exist_ok=True)
    copy = yaml.safe_load((study / "study.yml").read_text()) | keys
    for role in ROLES:
        files = [(study / name).resolve() for name in copy.get(role, [])]
        if states and role != "geography":
            files = [_cut(file, states, folder) for file in files]
        copy[role] = [str(file) for file in files]
    (folder / "study.yml").write_text(yaml.safe_dump(copy))
    return folder


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--states", nargs="+", help="FIPS codes, to build only a cut")
    parser.add_argument("--poverty-alone", action="store_true", help="no education or median")
    parser.add_argument("--medicare", action="store_true", help="score counties against claims")
    parser.add_argument("--set", default="{}", help="keys of study.yml, such as {slopes: full}")
    parser.add_argument("--results", type=Path, help="keep the build here")
    arguments = parser.parse_args()
    data = Path(os.environ["TRACTWISE_DATA"]).resolve()
    study, keys = data.parent / "studies/measured", yaml.safe_load(arguments.set)
    if arguments.poverty_alone:
        keys["covariates"] = [_POVERTY]
    if arguments.medicare:
        measures = [{"name": name, "ages": "65+"} for name in _MEDICARE]
        keys |= {"measures": [*measures, "diabetes_incidence"], "population": [_COUNTIES]}
    with tempfile.TemporaryDirectory() as scratch:
        folder = arguments.results or Path(scratch)
        if keys or arguments.states:
            study = write_variant(study, folder / "study", arguments.states, **keys)
        run = build(study, folder)
        scores = (against_medicare if arguments.medicare else score)(run.results, data)
    print(f"{machine()}: {run.cost}")
    with pd.option_context("display.width", 120):
        print(scores.round(3).to_string())


if __name__ == "__main__":
    main()
