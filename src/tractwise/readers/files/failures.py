"""Turns failures into messages. A library's own text is never shown, as it may quote a record."""

import errno
import gzip
import lzma
import tempfile
import traceback
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from tractwise.errors import InputError

FETCH_AGAIN = "Download or copy it again."


class UnforeseenError(InputError):
    """A reader failed in a way that it has no message for, which is a fault in the reader."""


def full_disk(label: Path | str) -> InputError:
    cause = f"The disk is too full to unpack it in {tempfile.gettempdir()}."
    return InputError(label, cause, "Free some space, or put `results` on another disk.")


def damaged(label: Path | str, what: str = "archive") -> InputError:
    return InputError(label, f"The {what} is damaged or cut short.", FETCH_AGAIN)


@contextmanager
def reporting_damage(label: Path | str) -> Iterator[None]:
    """For opening and unpacking a file."""
    try:
        yield
    except (EOFError, zlib.error, lzma.LZMAError, gzip.BadGzipFile, zipfile.BadZipFile):
        raise damaged(label) from None
    except FileNotFoundError:
        raise InputError(label, "The file does not exist.", "Check its path.") from None
    except OSError as error:
        if error.errno in (errno.ENOSPC, errno.EDQUOT):
            raise full_disk(label) from None
        if error.errno in (None, errno.EINVAL):  # bzip2's error, or a seek to before the start
            raise damaged(label) from None
        cause = f"The file cannot be read ({error.strerror})."
        raise InputError(label, cause, "Check its path and its permissions.") from None


@contextmanager
def reading(path: Path) -> Iterator[None]:
    """For the whole of a read: nothing but an InputError comes out."""
    try:
        with reporting_damage(path):
            yield
    except InputError:
        raise
    except MemoryError:
        cause = "There is not enough memory to read it, or it is damaged and overstates its size."
        raise InputError(path, cause, "Split it into smaller files, or get it again.") from None
    except Exception as error:
        frame = traceback.extract_tb(error.__traceback__)[-1]
        where = f"{type(error).__name__} in {Path(frame.filename).name}, line {frame.lineno}"
        fix = "If another program can open it, save it as CSV and report this message."
        raise UnforeseenError(path, f"It could not be read ({where}).", fix) from None
