"""How a build's process uses the processor and memory."""

import ctypes
import os
import sys
from contextlib import suppress

from threadpoolctl import threadpool_limits

_BLAS_THREADS = ("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")
# glibc's `mallopt` settings, in bytes.
_TRIM_THRESHOLD, _TOP_PAD, _MMAP_THRESHOLD = -1, -2, -3
_KEPT_FREE = {_TRIM_THRESHOLD: 64 << 20, _TOP_PAD: 16 << 20, _MMAP_THRESHOLD: 32 << 20}


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def one_blas_thread() -> None:
    """Our own threads use the cores, and a threaded BLAS would change results. A library that is
    loaded later reads the variables: threadpoolctl heeds only the first thread that asks."""
    os.environ.update(dict.fromkeys(_BLAS_THREADS, "1"))
    threadpool_limits(1, "blas")


def reuse_memory() -> None:
    """glibc gives a freed array's pages back at once, and takes a fault on each for the next."""
    if sys.platform == "linux":
        with suppress(AttributeError):  # another C library
            for setting, size in _KEPT_FREE.items():
                ctypes.CDLL(None).mallopt(setting, size)
