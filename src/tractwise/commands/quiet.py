"""Run dbt in this process, with a progress display in place of its log."""

import sys
import time
from contextlib import suppress
from pathlib import Path
from typing import Any

from tractwise import errors
from tractwise.commands.answers import Answer, is_repeatable
from tractwise.commands.forecast import Forecast
from tractwise.commands.parsing import ready, status
from tractwise.commands.progress import Display


def problem_of(message: str) -> str:
    """Ours, without what dbt and DuckDB put in front."""
    if "Invalid Input Error: " in message:
        return message.rpartition("Invalid Input Error: ")[2].strip()
    return message.removeprefix("Runtime Error").strip()


class _Follower:
    """Passes dbt's events, and the library's, to the display."""

    def __init__(self, work: Path) -> None:
        self._memory = work / "population_seconds.txt"
        self.forecast = Forecast(kept=len(list(work.glob("fits/*.parquet"))))
        with suppress(OSError, ValueError):
            self.forecast.bulk = float(self._memory.read_text("utf-8"))
        self.display, self._fits = Display(self.forecast), list[str]()
        self.closing: list[str] = []

    def hear(self, message: str, stays: bool) -> None:
        if stays:
            return self.display.tell(message)
        for position, start in enumerate(self._fits):
            if message.startswith(start):
                self.forecast.fit(position, time.monotonic())
        self.display.refresh(message)

    def follow(self, event: Any) -> None:
        name, data = event.info.name, event.data
        if name == "LogStartLine":
            self.forecast.nodes = data.total
            self.forecast.start(data.node_info.node_name, time.monotonic())
            if not self._fits:
                self._learn_measures()
            self.display.refresh()
        elif name == "NodeFinished":
            seconds = data.run_result.execution_time
            self.forecast.finish(data.node_info.node_name, seconds, time.monotonic())
        elif name == "JinjaLogInfo":
            self.closing.append(data.msg)

    def _learn_measures(self) -> None:
        from tractwise.warehouse.build import current

        measures = current().study.measures
        self._fits = [f"Fitting {measure.name} to " for measure in measures]
        self.forecast.measures = [(m.settings.model, m.settings.engine) for m in measures]

    def close(self) -> None:
        self.display.close()
        with suppress(OSError):
            self._memory.write_text(f"{self.forecast.bulk:.0f}", "utf-8")


def _faults(outcome: Any, *statuses: str) -> list[str]:
    return [
        problem_of(node.message or "")
        if node.status == "error"
        else f"The test {node.node.name} found {node.failures} rows."
        for node in getattr(outcome.result, "results", ())
        if node.status in statuses
    ]


def run(study: str, digest: str, *arguments: str) -> int:
    """`digest` is of the study's inputs, and `arguments` are dbt's own.
    Returns the status that dbt would exit with."""
    logs = Path(arguments[arguments.index("--log-path") + 1])
    follower = _Follower(logs.parent)
    errors.listeners.append(follower.hear)
    try:
        outcome = ready(arguments, follower.follow)()
    except KeyboardInterrupt:
        return 130
    finally:
        follower.close()
    if isinstance(outcome.exception, KeyboardInterrupt):
        return 130
    warned = [f"Warning: {fault}" for fault in _faults(outcome, "warn")]
    print(said := "\n".join([*warned, *follower.closing]), flush=True)
    if outcome.success:
        if is_repeatable([ran.node for ran in outcome.result]):
            Answer.of_build(logs.parents[1]).keep(said, digest, Path(study) if study else None)
        print(f"dbt's log is {logs / 'dbt.log'}")
        return 0
    failed = [problem_of(str(outcome.exception))] if outcome.exception else []
    for problem in dict.fromkeys(failed + _faults(outcome, "error", "fail")):
        print(f"Problem: {problem}", file=sys.stderr)
    print(f"The build stopped. dbt's log is {logs / 'dbt.log'}", file=sys.stderr)
    return status(outcome)
