"""Compile a loop with Numba, and keep the result for every later build on this machine."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numba

from tractwise.project import machine_cache, source_digest

_CODE = ("compiling", "poststratify", "fitting/density.py", "fitting/answers.py", "cells.py")


@contextmanager
def _own_cache() -> Iterator[None]:
    """Numba would reuse a function after a change to another file that it calls into, so the cache
    is named for the content of them all."""
    config: Any = numba.config
    default, shared = config.CACHE_DIR, machine_cache()
    folder = (
        Path(default) if default else (shared or Path(__file__).parent / "__pycache__") / "numba"
    )
    config.CACHE_DIR = str(folder / source_digest(*_CODE)[:16])
    try:
        yield
    finally:
        config.CACHE_DIR = default


def compiled(function: Callable[..., Any], reorder: bool = False) -> Any:
    """With `reorder`, sums may use vector instructions, and no value may be NaN or infinite."""
    with _own_cache():
        return numba.njit(nogil=True, cache=True, error_model="numpy", fastmath=reorder)(function)


def inner(function: Callable[..., Any]) -> Any:
    """For a loop that only compiled code calls, which is quicker to compile. Sums may reorder.
    Unless it is inlined, a first build and later ones call copies that round differently."""
    return numba.njit(
        forceinline=True,
        no_cpython_wrapper=True,
        no_cfunc_wrapper=True,
        error_model="numpy",
        fastmath={"reassoc", "contract", "nsz"},
    )(function)


def for_c(function: Callable[..., Any], signature: Any) -> Any:
    """A function that another library calls by its `address`, with no Python between them."""
    with _own_cache():
        return numba.cfunc(signature, cache=True, error_model="numpy")(function)
