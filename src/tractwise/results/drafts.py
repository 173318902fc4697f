"""Write a file whole or not at all."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import duckdb

from tractwise.errors import InputError, unwritable


@contextmanager
def replacing(final: Path, draft: Path | None = None) -> Iterator[Path]:
    """Yields a path to write, which takes the place of `final` only if all goes well."""
    draft = draft or final.with_name(f".draft.{final.name}")
    draft.parent.mkdir(parents=True, exist_ok=True)
    draft.unlink(missing_ok=True)
    try:
        yield draft
        with draft.open("rb+") as file:
            os.fsync(file.fileno())
        try:
            draft.replace(final)
        except PermissionError:  # as on Windows
            raise InputError(
                final,
                "Another program has it open, so it cannot be replaced.",
                "Close that program and run the command again. Fits are kept, so that is quick.",
            ) from None
    except (OSError, duckdb.IOException, duckdb.TransactionException) as error:
        raise unwritable(final, error) from None
    finally:
        draft.unlink(missing_ok=True)
