"""The published results file: opening it, and the macros that it stores."""

from collections.abc import Collection
from contextlib import suppress
from pathlib import Path
from typing import Any

import duckdb

from tractwise.errors import InputError, suggestion

RESULTS_FILE = "estimates.duckdb"
FORMAT_VERSION = 1


class NewerFormatError(InputError):
    def __init__(self, file: Path) -> None:
        cause = f"A newer Tractwise wrote it. This one knows formats up to {FORMAT_VERSION}."
        super().__init__(file, cause, "Upgrade Tractwise, or build into another results folder.")


def sql_text(value: object) -> str:
    return "'" + str(value).replace("'", "''") + "'"


def sql_name(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def rows(connection: duckdb.DuckDBPyConnection, sql: str, *values: object) -> list[dict[str, Any]]:
    return connection.sql(sql, params=values).to_arrow_table().to_pylist()


def has_column(connection: duckdb.DuckDBPyConnection, table: str, column: str) -> bool:
    """Earlier releases' results lack some."""
    sql = "from duckdb_columns() where table_name = ? and column_name = ?"
    return bool(rows(connection, sql, table, column))


def refuse_unknown(file: Path, kind: str, name: str, known: Collection[str]) -> None:
    if name not in known:
        raise InputError(file, f"It has no {kind} `{name}`.", suggestion(name, known))


def is_locked(error: Exception) -> bool:
    return any(
        words in str(error) for words in ("Could not set lock", "already open", "being used")
    )


def open_results(folder: Path) -> duckdb.DuckDBPyConnection:
    return open_file(folder / RESULTS_FILE)


def open_file(file: Path) -> duckdb.DuckDBPyConnection:
    if not file.exists():
        raise InputError(file, "There are no results yet.", "Run `tractwise build`.")
    spill = str(file.parent / "work" / "spill")
    connection = duckdb.connect(
        config={"autoinstall_known_extensions": False, "temp_directory": spill}
    )
    try:
        connection.execute(f"attach {sql_text(file)} as results (type duckdb, read_only)")
        connection.execute("use results")
        if rows(connection, "from build_info")[0]["format_version"] > FORMAT_VERSION:
            raise NewerFormatError(file)
    except (duckdb.Error, LookupError) as error:
        if "newer version" in str(error):
            raise NewerFormatError(file) from None
        if is_locked(error):
            cause = "Another program has it open for writing."
            raise InputError(file, cause, "Close it there, or open it read-only.") from None
        cause = "It is damaged, or is not a results file."
        raise InputError(file, cause, "Build it again.") from None
    with suppress(duckdb.Error):  # refused in a notebook that lacks the widgets to draw one
        connection.execute("set enable_progress_bar = false")
    return connection


def refuse_newer(folder: Path) -> None:
    """So that a build never overwrites results that it could not write again."""
    try:
        open_results(folder).close()
    except InputError as error:
        if isinstance(error, NewerFormatError):
            raise


def store_macros(connection: duckdb.DuckDBPyConnection) -> None:
    """Each file starts with a comment, which becomes the macro's description."""
    for file in sorted(Path(__file__).with_name("stored_macros").glob("*.sql")):
        sql, name = file.read_text(encoding="utf-8"), file.stem.partition("_")[2]
        connection.execute(sql)
        about = sql.splitlines()[0].removeprefix("-- ")
        connection.execute(f"comment on macro table {name} is {sql_text(about)}")
