"""Score default, published, unweighted and direct estimates against known truth.

Each study goes through `dbt build` with `engine: laplace`. Bias, error (RMSE) and interval width
are in percentage points.
"""

import argparse
import os
import re
import tempfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial
from pathlib import Path

import calibration_studies as studies
import numpy as np
import pandas as pd
from harness import build, machine

_AGAINST_TRUTH = """
    with ours as (
        select split_part(measure, ':', 1) as method, split_part(measure, ':', 2) as name,
            * exclude (name)
        from estimates
    ),
    rates as (
        select method, name, level, geoid, estimate, ci_lower, ci_upper from ours
        union all
        select 'direct', split_part(measure, ':', 2), level, geoid, estimate, ci_lower, ci_upper
        from direct_estimates where measure like 'unweighted:%'
    )
    select rates.*, truth.* exclude (measure, level, geoid), ours.respondents,
        rates.name in (select name from ours where method = 'published') as compared
    from rates
    join read_parquet(?) as truth
        on (rates.name, rates.level, rates.geoid) = (truth.measure, truth.level, truth.geoid)
    join ours on (rates.name, rates.level, rates.geoid) = (ours.name, ours.level, ours.geoid)
    where ours.method = 'default' and rates.level != 'total'
"""

_SPLITS = 4

Job = tuple[str, Callable[[Path], None]]


def _run(job: Job) -> pd.DataFrame:
    scenario, write = job
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write(folder)
        run = build(folder, folder / "results")
        print(f"Built {scenario} in {run.seconds:.0f} s", flush=True)
        return run.query(_AGAINST_TRUTH, str(folder / "truth.parquet")).assign(scenario=scenario)


def _jobs(seed: int, data: Path | None, rounds: int) -> list[Job]:
    jobs: list[Job] = []
    for i in range(rounds):
        for j, (scenario, (recipe, copies, compared)) in enumerate(studies.GENERATED.items()):
            country = replace(recipe, seed=seed + 10 * i + j)
            named = scenario != studies.NO_COUNTY
            write = partial(studies.write_generated, country, copies, compared, counties=named)
            jobs.append((scenario, write))
        if data:
            for size in (100, 400, 1500, 7000):
                write = partial(studies.write_redrawn, data, size, seed + size + i)
                jobs.append((f"real, {size:>4} a state", write))
            for split in range(_SPLITS):
                write = partial(studies.write_halved, data, seed + _SPLITS * i + split)
                jobs.append(("real, half against half", write))
    return jobs


def _scores(rows: pd.DataFrame) -> pd.Series:
    """Where the truth is itself measured, its variance is taken from the squared error, and
    added to the interval's."""
    error = rows["rate"] - rows["estimate"]
    variance = rows.get("variance", 0 * error).fillna(0)
    reach = rows["ci_upper"].where(error > 0, rows["ci_lower"]) - rows["estimate"]
    return pd.Series(
        {
            "areas": len(rows),
            "bias": -100 * error.mean(),
            "error": 100 * np.sqrt(np.mean((error**2 - variance)[rows["compared"]])),
            "coverage": np.mean(error**2 <= reach**2 + 1.96**2 * variance),
            "width": 100 * (rows["ci_upper"] - rows["ci_lower"]).mean(),
        }
    )


def report(rows: pd.DataFrame) -> pd.DataFrame:
    counties = rows[rows["level"] == "county"]
    groups = {"county, 1+ records": 1, "county, 500+ records": 500}
    parts = [counties[counties["respondents"] >= n].assign(level=g) for g, n in groups.items()]
    table = pd.concat([rows, *parts]).groupby(["scenario", "level", "method"]).apply(_scores)
    published = table.xs("published", level="method")["error"]
    return table.assign(against_published=table["error"] / published).astype({"areas": int})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=10_000, help="no default was tuned on these")
    parser.add_argument("--rounds", type=int, default=1)
    parser.add_argument("--save", type=Path, help="a Parquet file for every estimate and its truth")
    parser.add_argument("--only", default="", help="a regular expression for scenarios' names")
    arguments = parser.parse_args()
    data = os.environ.get("TRACTWISE_DATA")
    if not data:
        print("TRACTWISE_DATA is not set, so real respondents are left out.")
    jobs = _jobs(arguments.seed, Path(data).resolve() if data else None, arguments.rounds)
    jobs = [job for job in jobs if re.search(arguments.only, job[0])]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        rows = pd.concat(pool.map(_run, jobs), ignore_index=True)
    if arguments.save:
        rows.to_parquet(arguments.save)
    print(machine())
    print(report(rows).round(3).to_string())


if __name__ == "__main__":
    main()
