"""One line that shows a build's stage and time left. In a log, each stage gets a line instead."""

import sys
import threading
import time
from typing import TextIO

from tqdm import tqdm

from tractwise.commands.forecast import STAGES, Forecast

_QUIET_SECONDS = 60  # between a log's lines, in a long stage
_FORMAT = "{percentage:3.0f}% |{bar:12}| {elapsed} {desc}"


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
        self._bar = None
        if self._stream.isatty():
            self._bar = tqdm(
                total=1, file=self._stream, bar_format=_FORMAT, leave=False, dynamic_ncols=True
            )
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
            line = ": ".join(
                filter(None, [", ".join(filter(None, [step, roughly(left)])), self._detail])
            )
            if self._bar is not None:
                self._bar.n = max(self._bar.n, spent / (spent + left) if left else 0)
                self._bar.set_description_str(line)
            elif is_new or (detail and stage == "Fitting") or now - self._written > _QUIET_SECONDS:
                self._written = now
                print(tqdm.format_interval(spent), line, file=self._stream, flush=True)

    def tell(self, message: str) -> None:
        """A line that stays."""
        with self._lock:
            if self._bar is not None:
                self._bar.clear()
            print(message, file=self._stream, flush=True)

    def close(self) -> None:
        with self._lock:
            self._ended.set()
            if self._bar is not None:
                self._bar.close()
