"""Run dbt in this process, on a parse of the project that serves every study on the machine."""

import gc
import hashlib
import os
import pickle
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import fields
from pathlib import Path
from typing import Any

from tractwise.errors import InputError
from tractwise.project import PROJECT, cache_folder, package_versions, project_files
from tractwise.results.drafts import replacing

_FOR_PARSING = ("--project-dir", "--profiles-dir", "--target-path", "--log-path", "--vars")
# The file takes the screen's level, unless it is given its own.
_LEVELS = ("--log-level", "none", "--log-level-file", "debug")
_KEPT_PARSES = 5


def _place(cache: Path) -> Path | None:
    """None if a model of the user's reads a variable, since its parse may then differ by study."""
    files = project_files()
    if any(re.search(rb"var\s*\(", text) for name, text in files.items() if name != "profiles.yml"):
        return None
    settings = sorted(pair for pair in os.environ.items() if pair[0].startswith("DBT_"))
    known = repr((str(PROJECT), package_versions(), settings, files)).encode()
    return cache / "parses" / hashlib.sha256(known).hexdigest()[:32]


def _manifest(arguments: Sequence[str], results: Path) -> Any:
    """None leaves the parse, and any fault in it, to the run."""
    from dbt.cli.main import dbtRunner
    from dbt.contracts.graph.manifest import Manifest

    if not (place := _place(cache_folder(results))):
        return None
    with suppress(Exception):  # whatever is wrong with the file, it can be made again
        return Manifest(**pickle.loads(place.read_bytes()))
    given = [word for flag in _FOR_PARSING for word in (flag, arguments[arguments.index(flag) + 1])]
    options = ("--no-write-json", "--no-partial-parse", *_LEVELS)
    parsed = dbtRunner().invoke(["parse", *given, *options])
    if parsed.success:
        # A whole manifest comes back from a pickle with its lookups out of place.
        parts = {
            f.name: getattr(parsed.result, f.name) for f in fields(Manifest) if f.name[0] != "_"
        }
        with suppress(InputError, OSError):
            with replacing(place, place.with_suffix(f".{os.getpid()}")) as draft:
                draft.write_bytes(pickle.dumps(parts | {"files": {}}))
            for old in sorted(place.parent.iterdir(), key=os.path.getmtime)[:-_KEPT_PARSES]:
                old.unlink()
    return parsed.result


def ready(
    arguments: Sequence[str], *followers: Callable[[Any], None], aloud: bool = False
) -> Callable[[], Any]:
    """All that can be done before the study is opened. `arguments` are dbt's own."""
    gc.set_threshold(100_000)  # dbt makes millions of objects that live to the end
    from dbt.cli.main import dbtRunner

    target = Path(arguments[arguments.index("--target-path") + 1])
    runner = dbtRunner(_manifest(arguments, target.parents[1]), list(followers))
    gc.freeze()

    def run() -> Any:
        (target / "run_results.json").unlink(missing_ok=True)
        outcome = runner.invoke([*arguments, *(() if aloud else ("--no-write-json", *_LEVELS))])
        with suppress(AttributeError, OSError):  # there are no results, or there is no room
            outcome.result.write(str(target / "run_results.json"))  # type: ignore[union-attr]
        return outcome

    return run


def status(outcome: Any) -> int:
    """As dbt would exit with."""
    if isinstance(outcome.exception, KeyboardInterrupt):
        return 130
    return 0 if outcome.success else 2 if outcome.exception else 1


def run_aloud(*arguments: str) -> int:
    """With dbt's own log on the screen, and all its files."""
    return status(ready(arguments, aloud=True)())
