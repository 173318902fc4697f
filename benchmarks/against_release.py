"""Time today's code beside the first release's, each with its own default model.

It takes a state's study with eight measures through a day's work, and then a generated country
block by block. The status is 1 if a ratio is over its bar.
"""

import argparse
import shutil
import sys
import tempfile
from collections.abc import Iterator, Mapping
from pathlib import Path

from harness import Run, at_commit, command, machine, variant
from national import by_stage, write_country

RELEASE = "7b873fa"
MEASURES = ("arthritis", "asthma", "copd", "depression", "diabetes", "obesity", "smoking", "stroke")
BARS = {
    "first build": 0.6,
    "unchanged build": 0.25,
    "check, unchanged": 0.5,
    "check, after an edit": 0.5,
    "check, in a new folder": 0.5,
    "clean build": 0.6,
    "country, first measure": 0.5,
    "country, one more": 0.3,
}
Timings = Iterator[tuple[str, Run]]


def _a_days_work(state: Path, folder: Path, code: Mapping[str, str]) -> Timings:
    study, results = variant(state, folder, measures=list(MEASURES)), folder / "results"
    yield "first build", command("build", study, results, code)
    yield "unchanged build", command("build", study, results, code)
    variant(state, folder, measures=[*MEASURES[1:], "kidney_disease"])
    yield "check, after an edit", command("check", study, results, code)
    yield "check, unchanged", command("check", study, results, code)
    variant(state, folder, measures=list(MEASURES))
    for label, name in (("check, in a new folder", "check"), ("clean build", "build")):
        shutil.rmtree(results)
        yield label, command(name, study, results, code)


def _every_block(country: Path, folder: Path, code: Mapping[str, str], is_old: bool) -> Timings:
    """The release reads no tables of income, and its model uses none of education."""
    keys = {"covariates": [str(country / "covariates/poverty.parquet")]} if is_old else {}
    for label, measures in {"first measure": ["copd"], "one more": ["copd", "diabetes"]}.items():
        study = variant(country, folder, measures=measures, **keys)
        run = command("build", study, folder / "results", code)
        print("" if is_old else f"{by_stage(run).to_string()}\n", end="")
        yield f"country, {label}", run
    size = (folder / "results/estimates.duckdb").stat().st_size
    print(f"The results of two measures take {size / 1e6:.0f} MB.")
    shutil.rmtree(folder)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("state", type=Path, help="a study of one state")
    parser.add_argument("--scale", type=float, default=1.0, help="0 leaves the country out")
    parser.add_argument("--country", type=Path, help="keep its files here, and use them again")
    arguments = parser.parse_args()
    print(machine())
    runs: dict[str, list[Run]] = {}
    with tempfile.TemporaryDirectory() as name:
        country = (arguments.country or Path(name, "country")).resolve()
        if arguments.scale:
            write_country(country, arguments.scale)
        for commit in (None, RELEASE):
            own = Path(name, commit or "today")
            code = at_commit(commit, own)
            work = [_a_days_work(arguments.state, own / "state", code)]
            if arguments.scale:
                work.append(_every_block(country, own / "country", code, bool(commit)))
            for label, run in (timing for timings in work for timing in timings):
                print(f"{own.name}, {label}: {run.cost}", flush=True)
                runs.setdefault(label, []).append(run)
    print("\n| Work | Release | Today | Ratio | Bar |\n|---|--:|--:|--:|--:|")
    ratios = {label: new.seconds / old.seconds for label, (new, old) in runs.items()}
    for label, (new, old) in runs.items():
        times = f"{old.seconds:.0f} s | {new.seconds:.0f} s"
        print(f"| {label} | {times} | {ratios[label]:.2f} | {BARS[label]} |")
    return int(any(ratio > BARS[label] for label, ratio in ratios.items()))


if __name__ == "__main__":
    sys.exit(main())
