"""Score changes over the years, and the effects of a survey's own areas.

python benchmarks/own_survey.py [--data FOLDER] [--rounds N]

Generated studies go through `dbt build`. With `--data`, the curves are also fitted to CDC's
published state rates, and scored on the years that were held out.
"""

import argparse
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import duckdb
import numpy as np
import own_survey_study as generated
import pandas as pd
from harness import build, machine
from scipy.special import logit

from tractwise.fitting.curves import draw_curves
from tractwise.multilevel.trends import state_parts

SURVEYS: dict[str, dict[str, Any]] = {
    "counties": {"survey_columns": {"county": "home_county"}},
    "zones": {"survey_areas": {"zone": "home_zone"}},
    "regions": {"survey_areas": {"region": "home_region"}},
    "states": {},
}
_CHANGES = """
    with truth as (from read_parquet($truth) where measure = $measure and level = $level)
    select $measure as measure, $level as level, $later - $year as span, c.*,
        b.rate - a.rate as change
    from change_between($measure, $level, $year, $later) as c
    join truth as a on a.geoid = c.geoid and a.year = $year
    join truth as b on b.geoid = c.geoid and b.year = $later
"""
_POOLED = """
    select level, estimate, ci_lower, ci_upper, rate from estimates
    join (select measure, level, geoid, avg(rate) as rate from read_parquet(?) group by all)
        using (measure, level, geoid)
"""
_PAIRS = ((2012, 2021), (2015, 2018), (2012, 2013))


def _run(survey: str, seed: int) -> tuple[pd.DataFrame, pd.DataFrame]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        generated.write(folder, seed, generated.Size(), **SURVEYS[survey])
        run, truth = build(folder, folder / "results"), str(folder / "truth.parquet")
        print(f"Built a survey of {survey} in {run.seconds:.0f} s", flush=True)
        with duckdb.connect(run.results / "estimates.duckdb", read_only=True) as results:
            kinds = results.sql(
                "select distinct measure, level from read_parquet(?)", params=[truth]
            )
            changes = pd.concat(
                results.execute(
                    _CHANGES,
                    {"truth": truth, "measure": m, "level": level, "year": year, "later": later},
                ).df()
                for m, level in kinds.fetchall()
                for year, later in _PAIRS
            )
        return changes.assign(survey=survey), run.query(_POOLED, truth).assign(survey=survey)


def _against_truth(rounds: int) -> None:
    jobs = [(survey, 100 * i + j) for i in range(rounds) for j, survey in enumerate(SURVEYS)]
    with ThreadPoolExecutor(2) as pool:
        changes, pooled = map(pd.concat, zip(*pool.map(lambda job: _run(*job), jobs), strict=True))
    low, high = changes["difference_ci_lower"], changes["difference_ci_upper"]
    is_steady = changes["measure"].str.startswith("steady")
    changes["covered"] = changes["change"].between(low, high).where(~is_steady)
    changes["called changed"] = ((low > 0) | (high < 0)).where(is_steady)
    pooled["covered"] = pooled["rate"].between(pooled["ci_lower"], pooled["ci_upper"])
    pooled["error"] = (100 * (pooled["estimate"] - pooled["rate"])) ** 2
    for title, rows, column, power in (
        ("Intervals for change that hold the truth", changes, "covered", 1),
        ("Called changed, where nothing changed", changes, "called changed", 1),
        ("Intervals of pooled rates that hold the truth", pooled, "covered", 1),
        ("Their error, in points", pooled, "error", 0.5),
    ):
        means = rows.astype({column: float}).pivot_table(column, "survey", "level", margins=True)
        print(f"\n{title}\n{(means**power).round(3).to_string()}")
    by_span = changes.astype({"covered": float}).pivot_table("covered", "span", "level")
    print(f"\nCoverage by years apart\n{by_span.round(3).to_string()}")


def _against_cdc(data: Path) -> None:
    """A fifth of the states' years is held out in turn. The error is of logits."""
    rates = pd.read_csv(data / "published/brfss_state_prevalence.csv.gz")
    rates = rates[(rates["group"] == "Overall") & rates["state_fips"].between(1, 56)].copy()
    low, rates["value"], high = (logit(rates[c] / 100) for c in ("lower", "percent", "upper"))
    rates["information"] = (3.92 / (high - low)) ** 2
    print("\nCDC's state rates, held out")
    for measure, own in rates.groupby("measure"):
        tables = [
            own.pivot_table(c, "state_fips", "year").fillna(0) for c in ("value", "information")
        ]
        values, information = (table.to_numpy() for table in tables)
        parts, rng = state_parts(tables[0].columns.to_numpy(float), ()), np.random.default_rng(1)
        folds, errors, scores = rng.integers(0, 5, values.shape), [], []
        for fold in range(5):
            known, held = information * (folds != fold), (information > 0) & (folds == fold)
            drawn = draw_curves(values, known, 3.0, *parts, 400, rng)
            shares = (known / known.sum(axis=1, keepdims=True))[:, :, None]
            curves = drawn.draws + np.sum(
                shares * (values[..., None] - drawn.draws), 1, keepdims=True
            )
            noise = (
                1 / information[held]
                + np.broadcast_to(1 / known.sum(axis=1)[:, None], held.shape)[held]
            )
            errors.append(values[held] - curves[held].mean(axis=1))
            scores.append(errors[-1] / np.sqrt(curves[held].var(axis=1) + noise))
        score = np.concatenate(scores)
        sds = ", ".join(f"{name} {sd.mean():.3f}" for name, sd in drawn.sds.items())
        print(
            f"{measure}: {len(score)} years, {np.mean(abs(score) < 1.96):.3f} covered, error "
            f"{np.sqrt(np.mean(np.concatenate(errors) ** 2)):.3f}; SDs: {sds}; {drawn.converged}"
        )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path)
    parser.add_argument("--rounds", type=int, default=1)
    arguments = parser.parse_args()
    print(machine())
    if arguments.data:
        _against_cdc(arguments.data)
    if arguments.rounds:
        _against_truth(arguments.rounds)
