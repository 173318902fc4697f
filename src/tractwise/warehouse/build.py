"""The build in progress. dbt gives a Python model no variables, so they are held here."""

import atexit
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import duckdb
import psutil
import pyarrow as pa

from tractwise.errors import InputError, unwritable
from tractwise.results import refuse_newer
from tractwise.study import Study, load_study
from tractwise.warehouse import working_file
from tractwise.warehouse.machine import cores
from tractwise.warehouse.working_folder import claim


@dataclass(frozen=True)
class Build:
    study: Study
    work: Path
    is_demo: bool
    threads: int
    sql_memory: int  # bytes

    @property
    def results(self) -> Path:
        return self.work.parent


_MOST_MEMORY = 8 * 10**9
_MEMORY_A_THREAD = 10**9
_SQL_SHARE = 0.45
_current: list[Build] = []


@cache  # which also keeps the claim until the process ends
def _claim(work: Path) -> ExitStack:
    held = ExitStack()
    held.enter_context(claim(work))
    atexit.register(held.close)
    return held


def start(folder: Path | None, work: Path) -> Build:
    """Check the study, or generate the demo if there is none, and make the working folder."""
    work = work.resolve()
    if folder is None:
        from tractwise.generated import write_demo

        _claim(work)
        write_demo(work / "demo")
    study = load_study(folder or work / "demo")
    _claim(work)
    refuse_newer(work.parent)
    working_file.begin(work / "build.duckdb")
    # DuckDB's limit covers neither Python nor the lists that pass between the two.
    memory = study.keys.memory or min(psutil.virtual_memory().total // 2, _MOST_MEMORY)
    threads = study.keys.threads or min(cores(), max(memory // _MEMORY_A_THREAD, 1))
    _current[:] = [Build(study, work, folder is None, threads, int(memory * _SQL_SHARE))]
    return current()


def current() -> Build:
    return _current[0]


def plainly(session: duckdb.DuckDBPyConnection, step: Callable[[], pa.Table]) -> pa.Table:
    """Run a Python model's step. dbt would print a traceback for an error raised here, so an
    InputError is left for the `stop_on_input_error` hook to raise from SQL."""
    try:
        return step()
    except (InputError, OSError) as error:
        told = error if isinstance(error, InputError) else unwritable(current().work, error)
        session.execute("set variable input_error = ?", [str(told)])
        return pa.table({"failed": [True]})
