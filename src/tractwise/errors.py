"""What users are told: the one error that they see, and progress."""

import difflib
import sys
import time
from collections.abc import Callable, Iterable
from pathlib import Path


class InputError(Exception):
    """Something that the user can put right, told as the file, the cause and the fix."""

    def __init__(self, file: Path | str, cause: str, fix: str) -> None:
        super().__init__(f"{file}: {cause} {fix}")
        self.file, self.cause, self.fix = file, cause, fix


def suggestion(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known word, or lists them if none is near."""
    by_lower = {name.lower(): name for name in known}
    if near := difflib.get_close_matches(word.lower(), by_lower, n=1):
        return f"Did you mean `{by_lower[near[0]]}`?"
    return f"Choose from {', '.join(sorted(by_lower.values()))}."


def unwritable(place: Path | str, error: Exception) -> InputError:
    """For a write that failed, most often on a full disk."""
    return InputError(
        getattr(error, "filename", None) or place,
        f"It could not be written ({getattr(error, 'strerror', None) or error}).",
        "Free some space or check the folder's permissions, and run the command again.",
    )


listeners: list[Callable[[str, bool], None]] = []  # a progress display, which takes what is said


def say(message: str, stays: bool = False) -> None:
    """For steps during which dbt would show nothing. What `stays` is not written over."""
    if listeners:
        return listeners[-1](message, stays)
    sys.stderr.write(f"{time.strftime('%H:%M:%S', time.gmtime())}    {message}\n")
    sys.stderr.flush()
