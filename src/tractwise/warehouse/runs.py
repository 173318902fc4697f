"""Group the batches that are missing into runs, each one query, and share the cores among them."""

import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import groupby

import duckdb

from tractwise.errors import say
from tractwise.results import sql_text
from tractwise.warehouse.ledger import Key, Shares

_QUIET_SECONDS = 10


@dataclass(frozen=True)
class Run:
    """Consecutive states, for one or more measures."""

    measures: tuple[str | None, ...]
    states: tuple[str | None, ...]
    size: float  # as a share of the rows that a run should read

    @property
    def keys(self) -> list[Key]:
        return [(measure, state) for measure in self.measures for state in self.states]

    @property
    def variables(self) -> str:
        """SQL that sets what the macro `in_batch` reads."""
        measures = [sql_text(measure) for measure in self.measures if measure is not None]
        values = {"measure": measures[0]} if len(measures) == 1 else {}
        values |= {"measures": f"[{', '.join(measures)}]"} if len(measures) > 1 else {}
        if self.states[0] is not None:
            values["first_state"], values["last_state"] = (
                sql_text(self.states[i]) for i in (0, -1)
            )
        return "".join(f"set variable {name} = {value};" for name, value in values.items())


def _runs(
    measures: Sequence[str | None], states: Sequence[str | None], sizes: Sequence[float]
) -> Iterator[Run]:
    """As few as keep within the size. A large state takes fewer measures at a time."""
    own: list[str | None] = []
    total = 0.0
    for at, (state, size) in enumerate(zip(states, sizes, strict=True)):
        own, total = [*own, state], total + size
        if at + 1 == len(states) or (total + sizes[at + 1]) * len(measures) > 1:
            step = max(int(1 / total), 1) if total else len(measures)
            for first in range(0, len(measures), step):
                some = tuple(measures[first : first + step])
                yield Run(some, tuple(own), total * len(some))
            own, total = [], 0.0


def plan(wanted: Shares, missing: set[Key], rows: int, together: int = 1) -> list[Run]:
    """A run's largest parent has at most about `rows` rows, counted again for each of its measures.
    Up to `together` measures that lack the same states share a pass over them."""
    states = list(dict.fromkeys(state for _, state in wanted))
    lacking: dict[tuple[bool, ...], list[str | None]] = {}
    for measure in dict.fromkeys(measure for measure, _ in wanted):
        lacking.setdefault(tuple((measure, s) in missing for s in states), []).append(measure)
    runs: list[Run] = []
    for pattern, alike in lacking.items():
        stretches = groupby(zip(pattern, states, strict=True), key=lambda pair: pair[0])
        for stretch in [[s for _, s in own] for is_missing, own in stretches if is_missing]:
            for measures in (alike[i : i + together] for i in range(0, len(alike), together)):
                sizes = [max(wanted[m, s].rows for m in measures) / rows for s in stretch]
                runs += _runs(measures, stretch, sizes)
    return runs


def carry_out(
    name: str,
    runs: Sequence[Run],
    step: Callable[[duckdb.DuckDBPyConnection, Run], None],
    connection: duckdb.DuckDBPyConnection,
    threads: int,
) -> None:
    """Side by side, since DuckDB gives few rows one thread however long their lists are. A run
    that is over its size takes the place of several, so that memory stays bounded. One that
    still finds too little is tried again at the end, alone."""
    free, failed, told = threading.Semaphore(threads), threading.Event(), time.monotonic()
    crowded: list[Run] = []

    def alone(run: Run) -> None:
        with connection.cursor() as own:
            step(own.execute(run.variables) if run.variables else own, run)

    def work(run: Run, places: int) -> None:
        try:
            alone(run)
        except duckdb.OutOfMemoryException:
            crowded.append(run)
        except BaseException:
            failed.set()
            raise
        finally:
            free.release(places)

    with ThreadPoolExecutor(threads) as pool:
        started = []
        for number, run in enumerate(runs):
            for _ in range(places := min(max(round(run.size), 1), threads)):
                free.acquire()
            if failed.is_set():
                break
            if time.monotonic() - told > _QUIET_SECONDS:
                told = time.monotonic()
                say(f"{name}: batch {number + 1} of {len(runs)}")
            started.append(pool.submit(work, run, places))
    for future in started:
        future.result()
    for run in crowded:
        alone(run)
