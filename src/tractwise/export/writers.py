"""Write the view `chosen` as CSV, Excel or GeoPackage."""

import math
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import duckdb

from tractwise.errors import InputError
from tractwise.results import rows, sql_name, sql_text

_SHEET_ROWS = 1_048_575
_CELL_CHARACTERS = 32_767
_NUMBERS = "boolean tinyint smallint integer bigint hugeint float double decimal"


def plain_names(names: list[str]) -> list[str]:
    """For layers and columns: of letters, digits and _, and distinct whatever their case."""
    plain: list[str] = []
    for name in names:
        stem = chosen = re.sub(r"\W", "_", name)
        copies = 1
        while chosen.lower() in map(str.lower, plain):
            copies += 1
            chosen = f"{stem}_{copies}"
        plain.append(chosen)
    return plain


def _as_plain_values(relation: duckdb.DuckDBPyRelation, text: str) -> duckdb.DuckDBPyRelation:
    """All but numbers become text. `text` is SQL for a text column, with {} for its name."""
    forms = dict.fromkeys(_NUMBERS.split(), "{}") | {"blob": "hex({})"}
    columns = (
        forms.get(kind.id.removeprefix("u"), text.format("{}::varchar")).format(sql_name(name))
        + f" as {sql_name(name)}"
        for name, kind in zip(relation.columns, relation.types, strict=True)
    )
    return relation.project(", ".join(columns))


def write_csv(relation: duckdb.DuckDBPyRelation, path: Path) -> None:
    """Text that a spreadsheet would run as a formula gets an apostrophe in front."""
    guarded = r"regexp_replace(nullif({}, ''), '^(\s*[-=+@]|[\t\r])', '''\1')"
    _as_plain_values(relation, guarded).write_csv(str(path), header=True)


def _records(relation: duckdb.DuckDBPyRelation) -> Iterator[tuple[Any, ...]]:
    for batch in relation.to_arrow_reader(10_000):
        yield from zip(*(column.to_pylist() for column in batch.columns), strict=True)


def write_excel(connection: duckdb.DuckDBPyConnection, table: str, path: Path, final: Path) -> None:
    """A sheet for the table, and one each for the measures, the notices and the columns."""
    import xlsxwriter

    count = rows(connection, "select count(*) as n from chosen")[0]["n"]
    if count > _SHEET_ROWS:
        raise InputError(
            final,
            f"It would have {count:,} rows, and a sheet holds {_SHEET_ROWS:,}.",
            "Choose fewer with --level or --measure, or use --format parquet.",
        )
    title = plain_names(["columns", table[:28]])[1]  # a sheet's name has at most 31 characters
    sheets = {title: connection.view("chosen")}
    sheets |= {name: connection.table(name) for name in ("measures", "notices") if name != title}
    sheets["columns"] = connection.sql(
        "select column_name, comment as description from duckdb_columns() "
        f"where table_name = {sql_text(table)}"
    )
    with xlsxwriter.Workbook(path, {"constant_memory": True, "tmpdir": str(path.parent)}) as book:
        bold, as_text = book.add_format({"bold": True}), book.add_format({"num_format": "@"})
        for title, relation in sheets.items():
            sheet, values = book.add_worksheet(title), _as_plain_values(relation, "{}")
            sheet.freeze_panes(1, 0)
            sheet.set_column(0, len(values.columns), 18)
            for column, name in enumerate(values.columns):
                sheet.write_string(0, column, name, bold)
            for row, record in enumerate(_records(values), 1):
                for column, value in enumerate(record):
                    if isinstance(value, str):
                        if len(value) > _CELL_CHARACTERS:
                            cause = f"A value of `{values.columns[column]}` is too long for a cell."
                            raise InputError(final, cause, "Use --format parquet.")
                        sheet.write_string(row, column, value, as_text)
                    elif value is not None and math.isfinite(value):
                        sheet.write(row, column, value)


def write_geopackage(connection: duckdb.DuckDBPyConnection, path: Path, results: Path) -> None:
    """A layer for each measure and drawn level. An area with no boundary keeps its row."""
    import pyogrio

    layers = rows(
        connection,
        """select distinct measure, level from chosen
        where level in (select level from boundaries) order by all""",
    )
    if not layers:
        cause = "It holds no boundaries for those levels."
        raise InputError(results, cause, "List a boundary file under `geography`, and build again.")
    names = plain_names([f"{row['level']}_{row['measure']}" for row in layers])
    sql = """select chosen.*, geometry from chosen left join boundaries using (level, geoid)
        where measure = $measure and level = $level order by geoid"""
    for name, layer in zip(names, layers, strict=True):
        pyogrio.write_arrow(
            connection.sql(sql, params=layer).to_arrow_table(),
            path,
            layer="_" * name.lower().startswith(("gpkg", "sqlite")) + name,
            driver="GPKG",
            geometry_name="geometry",
            geometry_type="MultiPolygon",
            crs="EPSG:4326",
        )
