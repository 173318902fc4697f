"""The database in which a build works. It can be made again, so its writes are not waited for.

They survive a kill, since the system holds them. They may not survive the system's own crash, so a
mark beside the file says, until they are on the disk, in which run of the system they were made.
"""

import os
import shutil
from contextlib import suppress
from pathlib import Path

import duckdb
import psutil

from tractwise.errors import InputError
from tractwise.results import is_locked

_CLOCK_SLACK = 5  # seconds by which the time of the last start may seem to move


def _mark(file: Path) -> Path:
    return file.with_name("unsaved_since.txt")


def _parts(file: Path) -> list[Path]:
    return list(file.parent.glob(f"{file.name}*"))


def _outlived_the_system(file: Path) -> bool:
    try:
        return abs(float(_mark(file).read_bytes()) - psutil.boot_time()) > _CLOCK_SLACK
    except FileNotFoundError:
        return False
    except ValueError:
        return True


def _is_damaged(file: Path) -> bool:
    """A kill, a full disk or another DuckDB can leave it so."""
    try:
        duckdb.connect(file).close()
    except duckdb.Error as error:
        if is_locked(error):
            fix = "Close it there. BI tools belong on estimates.duckdb."
            raise InputError(file, "Another program has it open.", fix) from None
        return True
    return False


def _save(file: Path) -> None:
    with file.open("rb+") as opened:
        os.fsync(opened.fileno())


def begin(file: Path) -> None:
    """Discards the file if it cannot be trusted."""
    if _is_damaged(file) or _outlived_the_system(file):
        for part in _parts(file):
            shutil.rmtree(part) if part.is_dir() else part.unlink()
    _mark(file).write_text(str(psutil.boot_time()), encoding="utf-8")
    _save(_mark(file))


def end(connection: duckdb.DuckDBPyConnection, file: Path) -> None:
    with suppress(duckdb.Error):  # so that closing, which dbt may delay, has nothing to write
        connection.execute("checkpoint")
    connection.close()
    with suppress(OSError):
        for part in filter(Path.is_file, _parts(file)):
            _save(part)
        _mark(file).unlink()
