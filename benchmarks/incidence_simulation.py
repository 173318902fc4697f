"""The simulation of Barker and others (2013), on the real 2016 records.

The records are the population, unweighted, and states are the small areas. Each sample draws 400
a state. A state's error is its root mean squared error over the samples, relative to its true rate.
"""

import argparse
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import yaml
from harness import Run, build, machine
from peers import fit_inputs
from scipy.special import expit
from threadpoolctl import threadpool_limits

from tractwise.cells import CELLS
from tractwise.fitting.results import Fit
from tractwise.incidence.fit import fit_incidence
from tractwise.incidence.terms import NAMES, by_class
from tractwise.study.settings import Settings

MEASURE = "diabetes_incidence"


def _read(data: Path, folder: Path) -> Run:
    """A build cleans the records. Its population only names the states."""
    survey = data / "brfss/national_2016_partial.parquet"
    states = sorted(set(pd.read_parquet(survey, columns=["_STATE"])["_STATE"].astype(int)))
    cells = pd.DataFrame({"age": "45-49", "sex": "male", "race": "white", "population": 1}, [0])
    codes = pd.DataFrame({"state": [f"{state:02d}" for state in states if state < 60]})
    codes.merge(cells, how="cross").to_csv(folder / "population.csv", index=False)
    study = {
        "survey": [str(survey)],
        "population": ["population.csv"],
        "covariates": [str(data / "census_county/poverty/ACS_14_5YR_C17002_with_ann.csv.gz")],
        "measures": [MEASURE],
        "engine": "laplace",
        "draws": 100,
    }
    (folder / "study.yml").write_text(yaml.safe_dump(study))
    return build(folder, folder / "results")


def _direct(records: pd.DataFrame) -> pd.Series:
    p, q = (records.groupby("state")[name].mean() for name in ("is_case", "newness"))
    return p * q / (1 - p * (1 - q))


def _rates(fit: Fit, states: pd.Index) -> np.ndarray:
    """State by class by draw."""
    logits = np.zeros((len(states), len(NAMES), fit.effects[0].draws.shape[1]))
    for effect in fit.effects:
        if effect.term == "class":
            logits += effect.draws
        elif effect.term in ("state", "state_by_class", "state_spatial_by_class"):
            known = pd.Index(effect.labels["geoid"].unique())
            logits += effect.draws.reshape(len(known), -1, logits.shape[2])[
                known.get_indexer(states)
            ]
    return expit(logits)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of real files")
    parser.add_argument("--samples", type=int, default=50)
    parser.add_argument("--variants", nargs="+", default=["pooled", "basic", "extended"])
    arguments = parser.parse_args()
    print(machine())
    with tempfile.TemporaryDirectory() as name:
        cells, _, geography = fit_inputs(_read(arguments.data.resolve(), Path(name)), MEASURE)
    records = cells.loc[cells.index.repeat(cells["respondents"])].reset_index(drop=True)
    records = records.assign(respondents=1, weight=1.0, squared_weight=1.0)
    people = pd.crosstab(records["state"], records["cell"]).reindex(columns=range(CELLS)).fillna(0)
    geography = replace(geography, population=people, covariates=pd.DataFrame())
    counts, truth = by_class(people.to_numpy())[:, :, None], _direct(records)
    samples = [
        records.groupby("state").sample(400, random_state=seed) for seed in range(arguments.samples)
    ]

    def report(method: str, estimates: np.ndarray) -> str:
        errors = np.sqrt(np.mean((estimates / truth.to_numpy() - 1) ** 2, axis=0))
        return (
            f"{method}: median relative error {np.median(errors):.3f}, "
            f"under 0.25 in {np.sum(errors < 0.25)} of {len(errors)} states"
        )

    print(report("direct", np.array([_direct(sample) for sample in samples])), flush=True)
    for variant in arguments.variants:
        engine = "laplace" if variant == "pooled" else "nuts"
        settings = Settings.model_validate(
            {"variant": variant, "engine": engine, "weights": "none"}
        )
        draws = []
        for sample in samples:
            with threadpool_limits(1, "blas"):
                fits = fit_incidence(MEASURE, sample, np.ones(CELLS), geography, settings, cores=2)
            p, q = (_rates(fit, truth.index) for fit in fits.values())
            draws.append((counts * p * q).sum(axis=1) / (counts * (1 - p * (1 - q))).sum(axis=1))
        low, high = np.quantile(draws, [0.025, 0.975], axis=2)
        covered = np.mean((low <= truth.to_numpy()) & (truth.to_numpy() <= high))
        print(report(variant, np.mean(draws, axis=2)), f"and coverage {covered:.3f}", flush=True)


if __name__ == "__main__":
    main()
