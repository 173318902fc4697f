"""Run a build and measure it."""

import compileall
import io
import json
import os
import platform
import subprocess
import sys
import tarfile
import time
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

import duckdb
import pandas as pd
import psutil
import yaml

from tractwise.project import PROJECT
from tractwise.study import load_study

_MAIN = "import sys; from tractwise.cli import main; sys.exit(main())"
_RATES = """
    select level, count(*) as areas, corr(estimate, rate) as correlation,
        100 * avg(estimate - rate) as bias, 100 * sqrt(avg((estimate - rate) ^ 2)) as error,
        avg((rate between ci_lower and ci_upper)::int) as coverage
    from estimates join read_parquet(?) using (measure, level, geoid)
    group by level order by areas
"""


@dataclass(frozen=True)
class Run:
    results: Path
    seconds: float
    cpu_seconds: float
    gigabytes: float  # peak resident memory
    stages: pd.DataFrame  # seconds and gigabytes by dbt node

    @property
    def cost(self) -> str:
        return f"{self.seconds:.0f} s, {self.cpu_seconds:.0f} s of CPU, {self.gigabytes:.1f} GB"

    def query(self, sql: str, *values: object) -> pd.DataFrame:
        """SQL on the results, with the working file attached as `work`."""
        with duckdb.connect() as connection:
            for name, file in (("results", "estimates.duckdb"), ("work", "work/build.duckdb")):
                connection.execute(f"attach '{self.results / file}' as {name} (read_only)")
            return connection.execute("use results").execute(sql, values).df()


def _stages(results: Path, memory: pd.Series) -> pd.DataFrame:
    rows = {}
    for node in json.loads((results / "work/target/run_results.json").read_text())["results"]:
        times = [t[end] for t in node["timing"] for end in ("started_at", "completed_at")]
        start, end = (datetime.fromisoformat(t).timestamp() for t in (min(times), max(times)))
        rows[node["unique_id"]] = (node["execution_time"], memory.truncate(start, end).max())
    return pd.DataFrame.from_dict(rows, orient="index", columns=["seconds", "gigabytes"])


def command(
    name: str, study: Path | None, results: Path, environment: Mapping[str, str] | None = None
) -> Run:
    """`tractwise build` or `check`, as a user runs it. With no study it builds the demo."""
    results.mkdir(parents=True, exist_ok=True)
    log, memory, started = results / "output.txt", {}, time.monotonic()
    words = [name, *([study.resolve()] if study else []), "--results", results.resolve()]
    before = os.times()
    with log.open("w") as output:
        process = psutil.Popen(
            [sys.executable, "-c", _MAIN, *words],
            cwd=results,
            env=dict(os.environ) | dict(environment or {}),
            stdout=output,
            stderr=subprocess.STDOUT,
        )
        while process.poll() is None:
            with suppress(psutil.NoSuchProcess):
                memory[time.time()] = process.memory_info().rss / 1e9
            time.sleep(0.05)
    if process.wait():
        raise SystemExit(log.read_text()[-3000:])
    seconds, cpu = time.monotonic() - started, sum(os.times()[2:4]) - sum(before[2:4])
    return Run(results, seconds, cpu, max(memory.values()), _stages(results, pd.Series(memory)))


def build(study: Path | None, results: Path) -> Run:
    return command("build", study, results)


def build_with(study: Path, **keys: object) -> Run:
    """Build a study after setting these keys of its study.yml."""
    file = study / "study.yml"
    file.write_text(yaml.safe_dump(yaml.safe_load(file.read_text()) | keys))
    return build(study, study / "results")


def variant(study: Path, folder: Path, **keys: object) -> Path:
    """A study in `folder` that reads the same files, with these keys changed."""
    loaded = load_study(study)
    files = {role: list(map(str, paths)) for role, paths in loaded.files.items()}
    folder.mkdir(parents=True, exist_ok=True)
    text = yaml.safe_dump(yaml.safe_load(loaded.file.read_text()) | files | keys)
    (folder / "study.yml").write_text(text)
    return folder


def at_commit(commit: str | None, folder: Path) -> dict[str, str]:
    """The environment that runs that commit's code, or today's, with a new cache of its own."""
    if commit is None:
        return {"TRACTWISE_CACHE": str(folder / "cache")}
    archive = subprocess.check_output(["git", "archive", commit], cwd=PROJECT)
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder / "code", filter="data")
    compileall.compile_dir(folder / "code/src", quiet=1)  # as pip does
    return {"TRACTWISE_CACHE": str(folder / "cache"), "PYTHONPATH": str(folder / "code/src")}


def score_rates(run: Run, study: Path) -> str:
    """Against a generated study's truth, in percentage points."""
    return run.query(_RATES, str(study / "truth.parquet")).round(3).to_string(index=False)


def machine() -> str:
    memory = psutil.virtual_memory().total / 2**30
    return (
        f"{os.cpu_count()} {platform.machine()} cores, {memory:.0f} GiB, "
        f"Python {platform.python_version()}"
    )
