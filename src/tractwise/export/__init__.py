"""Write the results as files for other tools."""

from collections.abc import Sequence
from pathlib import Path

import duckdb

from tractwise.errors import InputError, suggestion
from tractwise.export import places, writers
from tractwise.results import RESULTS_FILE, open_results, refuse_unknown, rows, sql_name, sql_text
from tractwise.results.drafts import replacing

_SUFFIXES = {
    "csv": ".csv",
    "excel": ".xlsx",
    "parquet": ".parquet",
    "geopackage": ".gpkg",
    "places": "_places.csv",
    "places-gis": "_places_gis.csv",
}
_OF_ANY_TABLE = ("csv", "excel", "parquet")


def _values(connection: duckdb.DuckDBPyConnection, column: str, source: str) -> list[str]:
    return [row[column] for row in rows(connection, f"select distinct {column} from {source}")]


def _choose(
    connection: duckdb.DuckDBPyConnection, file: Path, table: str, **wanted: Sequence[str]
) -> None:
    """Makes the view `chosen`. An unknown name is an error, and never a smaller file."""
    tables = _values(connection, "table_name", "duckdb_tables()")
    refuse_unknown(file, "table", table, tables)
    source = f"{sql_name(table)} where true"
    for column, names in wanted.items():
        if not names:
            continue
        if column not in connection.sql(f"from {source}").columns:
            raise InputError(file, f"`{table}` has no {column}.", f"Leave out --{column}.")
        known = _values(connection, column, source)
        for name in sorted(set(names) - set(known)):
            fix = suggestion(name, filter(None, known))
            raise InputError(file, f"`{table}` has no {column} `{name}`.", fix)
        source += f" and {column} in ({', '.join(map(sql_text, names))})"
    connection.execute(f"create temp view chosen as from {source}")


def export(
    results: Path,
    format: str,
    table: str = "estimates",
    measures: Sequence[str] = (),
    levels: Sequence[str] = (),
    to: Path | None = None,
) -> Path:
    file = results / RESULTS_FILE
    if table != "estimates" and format not in _OF_ANY_TABLE:
        raise InputError(file, f"`{format}` is a layout of `estimates`.", "Leave out --table.")
    with open_results(results) as connection:
        _choose(connection, file, table, measure=measures, level=levels)
        is_demo = rows(connection, "from build_info")[0]["is_demo"]
        name = "demo_" * is_demo + table + _SUFFIXES[format]
        path = (to / name if to.is_dir() else to) if to else results / "exports" / name
        if path.resolve() == file.resolve():
            raise InputError(path, "That is the results file.", "Give another name with --to.")
        with replacing(path) as draft:
            if format == "places":
                writers.write_csv(places.long_layout(connection), draft)
            elif format == "places-gis":
                writers.write_csv(places.gis_layout(connection, file), draft)
            elif format == "csv":
                writers.write_csv(connection.view("chosen"), draft)
            elif format == "parquet":
                connection.view("chosen").write_parquet(str(draft))
            elif format == "excel":
                writers.write_excel(connection, table, draft, path)
            else:
                writers.write_geopackage(connection, draft, file)
    return path
