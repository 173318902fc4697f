"""The folder in which a build works, and the database in it."""

import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from tractwise.errors import InputError

_LEAST_FREE = 10**7  # bytes: less than the smallest study needs
_WINDOWS_PATH = 259  # characters, unless long paths are switched on
_LONGEST_INSIDE = 170  # of the paths that dbt and the compilers make in the folder


def _has_short_paths() -> bool:
    if sys.platform != "win32":
        return False
    import winreg

    try:
        place = r"SYSTEM\CurrentControlSet\Control\FileSystem"
        with winreg.OpenKey(winreg.HKEY_LOCAL_MACHINE, place) as key:
            return not winreg.QueryValueEx(key, "LongPathsEnabled")[0]
    except OSError:
        return True


def _keep_private(work: Path) -> None:
    """On Windows only the latest patches of Python heed a folder's mode."""
    if sys.platform == "win32":
        # The owner, the system and administrators, by codes that hold in every language.
        grants = [f"*{who}:(OI)(CI)F" for who in ("S-1-3-4", "S-1-5-18", "S-1-5-32-544")]
        command = ["icacls", str(work), "/inheritance:r", "/grant:r", *grants]
        if not shutil.which("icacls") or subprocess.run(command, capture_output=True).returncode:
            print(
                f"Others may be able to open {work}, which holds survey records.", file=sys.stderr
            )


def _make(work: Path) -> None:
    if len(str(work)) + _LONGEST_INSIDE > _WINDOWS_PATH and _has_short_paths():
        most = _WINDOWS_PATH - _LONGEST_INSIDE - len(work.name) - 1
        raise InputError(
            work.parent,
            f"Its path is longer than {most} characters, which leaves Windows too few.",
            "Choose a shorter one with `results`, or switch on long paths in Windows.",
        )
    is_new = not os.path.exists(work)  # noqa: PTH110 (Path's raises if it may not look)
    try:
        work.mkdir(0o700, parents=True, exist_ok=True)  # it holds the survey's records
        if shutil.disk_usage(work).free < _LEAST_FREE:
            fix = "Free some space, or choose other `results`."
            raise InputError(work.parent, "Its disk is full.", fix)
        (work / ".gitignore").write_bytes(b"*\n")  # on Windows, only a write shows that it may
    except OSError:
        fix = "Choose another with `results`."
        raise InputError(work.parent, "The results folder cannot be written.", fix) from None
    if is_new:
        _keep_private(work)


@contextmanager
def _logs_inside(work: Path) -> Iterator[None]:
    """DuckDB takes a `?` for the start of an address's query, and so looks for the logs of `a?/b`
    at `a.wal?/b`. While the build runs, links there lead back into the working folder."""
    suffixes = (".wal", ".wal.checkpoint", ".wal.recovery") if "?" in str(work) else ()
    links = {suffix: Path(str(work).replace("?", f"{suffix}?", 1)) for suffix in suffixes}
    try:
        for suffix, link in links.items():
            (work / suffix).mkdir(exist_ok=True)
            link.parent.mkdir(parents=True, exist_ok=True)
            link.unlink(missing_ok=True)
            link.symlink_to(work / suffix)
    except OSError:
        cause = "Its path holds a `?`, for which DuckDB must write beside that folder, and cannot."
        raise InputError(work.parent, cause, "Rename it, or choose other `results`.") from None
    try:
        yield
    finally:
        for link in links.values():
            link.unlink(missing_ok=True)
            with suppress(OSError):  # another build has its link there
                os.removedirs(link.parent)


@contextmanager
def claim(work: Path) -> Iterator[None]:
    """Make the working folder, keep other builds out of it, and keep temporary files in it."""
    _make(work)
    lock = FileLock(work / "build.lock", thread_local=False)
    try:
        lock.acquire(blocking=False)
    except Timeout:
        raise InputError(
            work.parent,
            "Another build is using it.",
            "Wait for that one, or choose other `results`.",
        ) from None
    # Unpacked surveys go to the temporary folder, and a killed build leaves them there.
    shutil.rmtree(work / "scratch", ignore_errors=True)
    (work / "scratch").mkdir(exist_ok=True)
    usual, tempfile.tempdir = tempfile.tempdir, str(work / "scratch")
    try:
        with _logs_inside(work):
            yield
    finally:
        tempfile.tempdir = usual
        lock.release()
