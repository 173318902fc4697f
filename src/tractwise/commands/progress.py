"""One line that shows a build's stage and time left. In a log, each stage gets a line instead."""

import shutil
import sys
import threading
import time
from typing import TextIO

from tqdm import tqdm

from tractwise.commands.forecast import STAGES, Forecast

_QUIET_SECONDS = 60  # between a log's lines, in a long stage
_FORMAT = "{percentage:3.0f}% |{bar:12}| {elapsed}"


def roughly(seconds: float | None) -> str:
    if seconds is None:
        return ""
    if seconds < 55:
        return f"about {max(round(seconds / 10), 1) * 10} s left"
    return f"about {round(seconds / 60)} min left"


class Display:
    def __init__(self, forecast: Forecast, stream: TextIO | None = None) -> None:
        self._forecast, self._stream = forecast, stream or sys.stderr
        self._started = self._written = time.monotonic()
        self._stage, self._detail = "", ""
        self._lock, self._ended = threading.RLock(), threading.Event()
        self._is_live, self._done = self._stream.isatty(), 0.0
        self.refresh()
        threading.Thread(target=self._tick, daemon=True).start()

    def _tick(self) -> None:
        while not self._ended.wait(0.5):
            self.refresh()

    def refresh(self, detail: str | None = None) -> None:
        """`detail` says what is being done within the stage."""
        with self._lock:
            if self._ended.is_set():
                return
            now, stage = time.monotonic(), self._forecast.stage
            is_new, self._stage = stage != self._stage, stage
            self._detail = detail or ("" if is_new else self._detail)
            left, spent = self._forecast.left(now), now - self._started
            step = f"[{STAGES.index(stage) + 1}/{len(STAGES)}] {stage}"
            step = ", ".join(filter(None, [step, roughly(left)]))
            line = ". ".join(filter(None, [step, self._detail]))
            if self._is_live:
                self._done = max(self._done, spent / (spent + left) if left else 0)
                plain = "utf" not in (self._stream.encoding or "").lower()
                bar = tqdm.format_meter(self._done, 1, spent, ascii=plain, bar_format=_FORMAT)
                self._write_over(f"{bar} {line}")
            elif is_new or (detail and stage == "Fitting") or now - self._written > _QUIET_SECONDS:
                self._written = now
                print(tqdm.format_interval(spent), line, file=self._stream, flush=True)

    def _write_over(self, line: str) -> None:
        if self._is_live:
            width = shutil.get_terminal_size().columns - 1
            print(f"\r{line:<{width}.{width}}", end="\r", file=self._stream, flush=True)

    def tell(self, message: str) -> None:
        """A line that stays."""
        with self._lock:
            self._write_over("")
            print(message, file=self._stream, flush=True)

    def close(self) -> None:
        with self._lock:
            self._ended.set()
            self._write_over("")
