"""Small-area disease rates from BRFSS and the US Census."""

import os
import sys
from pkgutil import resolve_name
from typing import TYPE_CHECKING

from tractwise.aliases import OldNames, old_attribute

if TYPE_CHECKING:
    from tractwise.commands.build import build_study as build
    from tractwise.errors import InputError
    from tractwise.results.interface import Results, open_results

__all__ = ["InputError", "Results", "build", "open_results"]
# Each is loaded when it is first asked for, so that the command line starts quickly.
_HOMES = {
    "InputError": "errors:InputError",
    "Results": "results.interface:Results",
    "build": "commands.build:build_study",
    "open_results": "results.interface:open_results",
}


def __getattr__(name: str) -> object:
    if name in _HOMES:
        return resolve_name(f"{__name__}.{_HOMES[name]}")
    return old_attribute(__name__, name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


sys.meta_path.insert(0, OldNames)

# nutpie compiles with Numba. Without this, PyTensor also calls a C compiler, or warns of none.
# A later flag overrides an earlier one, so the user's own still count.
os.environ["PYTENSOR_FLAGS"] = "cxx=," + os.environ.get("PYTENSOR_FLAGS", "")
