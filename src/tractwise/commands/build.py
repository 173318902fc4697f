"""Run dbt on a study."""

import json
import os
import subprocess
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from tractwise.commands.answers import Answer, inputs_digest
from tractwise.errors import InputError
from tractwise.project import PROJECT, cache_folder, results_folder
from tractwise.study import read_keys
from tractwise.warehouse.working_folder import claim

if TYPE_CHECKING:
    from tractwise.results.interface import Results

_AS_DBT = "import sys; sys.argv[0] = 'dbt'; "
_RUN_DBT = _AS_DBT + "from dbt.cli.main import cli; cli()"
# DuckDB's, Arrow's and glibc's allocators read these as they start. Left alone, they give freed
# pages back to the system, and a large build spends a fifth of its time in taking them again.
_KEEP_PAGES = {
    "DUCKDB_JE_MALLOC_CONF": "dirty_decay_ms:-1,oversize_threshold:0,narenas:1",
    "ARROW_DEFAULT_MEMORY_POOL": "system",
    "MALLOC_ARENA_MAX": "1",
    "MALLOC_MMAP_MAX_": "0",
    "MALLOC_TRIM_THRESHOLD_": str(512 << 20),
}


def dbt_command(study: Path | None, results: Path) -> list[str]:
    """`dbt build` for a study, or for the demo. It writes only under `results`."""
    results = results.resolve()
    paths = {"results": results} | ({"study": study.resolve()} if study else {})
    # dbt runs a variable through Jinja.
    variables = {name: str(path).replace("{", "{{ '{' }}") for name, path in paths.items()}
    return [
        *(sys.executable, "-c", _RUN_DBT, "build"),
        *("--project-dir", str(PROJECT), "--profiles-dir", str(PROJECT)),
        *("--target-path", str(results / "work" / "target")),
        *("--log-path", str(results / "work" / "logs")),
        *("--vars", json.dumps(variables, ensure_ascii=False)),
        *("--exclude-resource-type", "unit_test"),  # they test the project, not the study
    ]


def through(function: str, command: list[str], *first: str) -> list[str]:
    """The command, with dbt's arguments given to one of our functions, after its `first`."""
    module, _, name = function.partition(":")
    code = (
        f"{_AS_DBT}from tractwise.commands.{module} import {name}; sys.exit({name}(*sys.argv[1:]))"
    )
    return [*command[:2], code, *first, *command[3:]]


def dbt_environment(results: Path) -> dict[str, str]:
    """Libraries keep compiled code and the like in the home folder, unless told otherwise."""
    cache = cache_folder(results)
    quoted = str(cache).replace("'", "'\"'\"'")  # shlex.quote leaves a comma, which ends a flag
    return (
        _KEEP_PAGES
        | dict(os.environ)
        | {
            "PYTENSOR_FLAGS": f"base_compiledir='{quoted}'," + os.environ.get("PYTENSOR_FLAGS", ""),
            "TRACTWISE_CACHE": str(cache),
            "NUMBA_CACHE_DIR": str(cache / "numba"),
            "MPLCONFIGDIR": str(cache / "matplotlib"),
            "XDG_CACHE_HOME": str(cache),
            "PYTHONUTF8": "1",  # or Windows would read and write in the region's code page
            "PYTHONDONTWRITEBYTECODE": "1",
            "DBT_SEND_ANONYMOUS_USAGE_STATS": "false",
        }
    )


def study_here() -> Path | None:
    return Path() if Path("study.yml").exists() else None


def _prepare(study: Path | None, results: Path, verbose: bool) -> list[str] | None:
    """The command to run. If there is nothing to do, it says so instead."""
    if study:
        read_keys(study)  # so that a wrong path makes no folders
    with claim(results.resolve() / "work"):  # dbt would write there for seconds before it asks
        if verbose:
            return through("parsing:run_aloud", dbt_command(study, results))
        study = study and study.resolve()
        digest = inputs_digest(study)
        if said := Answer.of_build(results.resolve()).recall(digest):
            print("Nothing has changed since the last build.", said, sep="\n", flush=True)
            return None
    return through("quiet:run", dbt_command(study, results), str(study or ""), digest or "")


def build(study: Path | None, results: Path, verbose: bool = False) -> int:
    if not (command := _prepare(study, results, verbose)):
        return 0
    environment = dbt_environment(results)
    if os.name == "posix":  # one process, so that a kill leaves none behind
        os.execve(command[0], command, environment)
    return subprocess.call(command, env=environment)


def build_study(
    folder: str | os.PathLike[str] | None = None,
    results: str | os.PathLike[str] | None = None,
    *,
    verbose: bool = False,
) -> "Results":
    """Build the study in `folder`, or else the one here, or else the demo, and open its results.

    The build runs in a process of its own, whose progress is printed. `verbose` prints dbt's log.
    A build that fails raises `InputError`, and leaves any earlier results as they were.
    """
    from tractwise.results.interface import open_results

    study = study_here() if folder is None else Path(folder)
    place = results_folder(study) if results is None else Path(results)
    if not (command := _prepare(study, place, verbose)):
        return open_results(place)
    lines = []
    with subprocess.Popen(
        command,
        env=dbt_environment(place),
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
    ) as run:
        try:
            for line in run.stdout or ():
                print(line, end="", flush=True)
                lines.append(line)
        except BaseException:  # as when a notebook is interrupted
            run.terminate()
            raise
    if run.returncode:
        problems = "".join(lines).partition("Problem: ")[2].strip() or "Its output says why."
        raise InputError(study or place, "It could not be built.", problems)
    return open_results(place)
