"""Make Ctrl-C end a build at once. dbt alone would wait for the running model, even a long fit."""

import os
import signal
import sys
import threading
from contextlib import suppress
from multiprocessing import util
from pathlib import Path

import psutil

from tractwise.errors import say


def _stop(number: int, _frame: object) -> None:
    """No step needs to tidy up, since each is safe against a kill."""
    say("Stopped. The last good results are kept, and the next build resumes.", stays=True)
    util._run_finalizers(0)  # type: ignore[attr-defined]  # frees dbt's semaphores
    for child in psutil.Process().children(recursive=True):  # such as a compiler
        with suppress(psutil.Error):
            child.kill()
    os._exit(128 + number)


def stop_at_once() -> None:
    """Only where the process is dbt's own, and not, say, a notebook that calls it."""
    if threading.current_thread() is threading.main_thread() and Path(sys.argv[0]).stem == "dbt":
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, _stop)
