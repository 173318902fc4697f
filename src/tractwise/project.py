"""Where the dbt project is, and what the library needs to know of it."""

import csv
import hashlib
import json
import os
import platform
from contextlib import suppress
from functools import cache
from importlib import metadata
from pathlib import Path

from platformdirs import user_cache_path

PACKAGE = Path(__file__).parent
# A wheel carries the project inside the package; a checkout has it at the top.
PROJECT = PACKAGE / "dbt" if (PACKAGE / "dbt").is_dir() else PACKAGE.parents[1]
_PACKAGES = ("tractwise", "dbt-core", "dbt-duckdb", "duckdb", "bambi", "pymc", "nutpie", "numpy")
_DBT_PARTS = (
    *("dbt_project.yml", "profiles.yml", "packages.yml", ".dbtignore", "dbt_packages"),
    *("models", "python_models", "macros", "seeds", "snapshots", "analyses", "tests/data"),
)


def results_folder(study: Path | None) -> Path:
    """By default, of a study's folder or file, or of the demo."""
    study = study or Path()
    return (study.parent if study.is_file() else study) / "results"


def machine_cache() -> Path | None:
    """For what is slow to make and holds no data, such as compiled code, if it can be written."""
    given = os.environ.get("TRACTWISE_CACHE")
    folder = Path(given or user_cache_path("tractwise", appauthor=False) / "compiled").resolve()
    with suppress(OSError):
        folder.mkdir(0o700, parents=True, exist_ok=True)
    return folder if os.access(folder, os.W_OK) and os.path.isdir(folder) else None  # noqa: PTH112


def cache_folder(results: Path) -> Path:
    return machine_cache() or (results / "work" / "cache").resolve()


def read_seed(name: str) -> list[dict[str, str]]:
    with (PROJECT / "seeds" / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


@cache
def package_versions() -> dict[str, str]:
    return {"python": platform.python_version()} | {n: metadata.version(n) for n in _PACKAGES}


def _files_of(path: Path) -> list[Path]:
    found = sorted(path.rglob("*")) if path.is_dir() else [path]
    return [file for file in found if file.is_file() and "__pycache__" not in file.parts[-2:]]


@cache
def source_digest(*parts: str) -> str:
    """A digest of these modules or sub-packages, and of the packages that they rest on."""
    digest = hashlib.sha256(json.dumps(package_versions()).encode())
    for part in parts:
        path = PACKAGE / part
        for file in _files_of(path):
            if not file.is_relative_to(PACKAGE / "dbt"):
                digest.update(file.read_bytes())
    return digest.hexdigest()


def project_files() -> dict[str, bytes]:
    """All that dbt reads, with any models of the user's."""
    found = (file for part in _DBT_PARTS for file in _files_of(PROJECT / part))
    return {file.relative_to(PROJECT).as_posix(): file.read_bytes() for file in found}


@cache
def product_digest() -> str:
    """A digest of the library and its SQL. Models at the top of `models` are the user's own."""
    files = sorted([*PROJECT.glob("models/*/**/*.sql"), *PROJECT.glob("macros/*.sql")])
    content = b"".join(file.read_bytes() for file in files)
    return hashlib.sha256(source_digest(".").encode() + content).hexdigest()
