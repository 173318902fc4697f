"""How a build's process uses the processor and memory."""

import ctypes
import os
import sys
from contextlib import suppress

from threadpoolctl import threadpool_limits

_BLAS_THREADS = ("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")
# glibc's settings: each one's number for `mallopt`, and its size in megabytes.
_KEPT_FREE = {"TRIM_THRESHOLD": (-1, 64), "TOP_PAD": (-2, 16), "MMAP_THRESHOLD": (-3, 32)}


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
            for name, (setting, size) in _KEPT_FREE.items():
                if f"MALLOC_{name}_" not in os.environ:
                    ctypes.CDLL(None).mallopt(setting, size << 20)
