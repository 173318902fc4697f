"""Run dbt on a study."""

import json
import os
import subprocess
import sys
from pathlib import Path

from tractwise.project import PROJECT, cache_folder
from tractwise.study import read_keys
from tractwise.warehouse.working_folder import claim

_RUN_DBT = "import sys; sys.argv[0] = 'dbt'; from dbt.cli.main import cli; cli()"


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


def dbt_environment(results: Path) -> dict[str, str]:
    """Libraries keep compiled code and the like in the home folder, unless told otherwise."""
    cache = cache_folder(results)
    quoted = str(cache).replace("'", "'\"'\"'")  # shlex.quote leaves a comma, which ends a flag
    return dict(os.environ) | {
        "PYTENSOR_FLAGS": f"base_compiledir='{quoted}'," + os.environ.get("PYTENSOR_FLAGS", ""),
        "NUMBA_CACHE_DIR": str(cache / "numba"),
        "MPLCONFIGDIR": str(cache / "matplotlib"),
        "XDG_CACHE_HOME": str(cache),
        "PYTHONUTF8": "1",  # or Windows would read and write in the region's code page
        "PYTHONDONTWRITEBYTECODE": "1",
        "DBT_SEND_ANONYMOUS_USAGE_STATS": "false",
    }


def build(study: Path | None, results: Path) -> int:
    if study:
        read_keys(study)  # so that a wrong path makes no folders
    with claim(results.resolve() / "work"):  # dbt would write there for seconds before it asks
        command, environment = dbt_command(study, results), dbt_environment(results)
    if os.name == "posix":  # one process, so that a kill leaves none behind
        os.execve(command[0], command, environment)
    return subprocess.call(command, env=environment)
