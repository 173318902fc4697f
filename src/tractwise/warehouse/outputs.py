"""Tell whether a file that a build wrote is still as it was left."""

import hashlib
from pathlib import Path

LAST_BUILD = "last_build.json"  # in the working folder, until any other run changes a table
_HEAD = 3 * 4096  # DuckDB's headers, which count its checkpoints


def stamp(file: Path) -> str | None:
    """None if it is missing, or if another program has left changes in its log."""
    try:
        with file.open("rb") as opened:
            head, status = hashlib.sha256(opened.read(_HEAD)).hexdigest(), file.stat()
    except OSError:
        return None
    if file.with_name(f"{file.name}.wal").exists():
        return None
    return f"{status.st_size} {status.st_mtime_ns} {head}"
