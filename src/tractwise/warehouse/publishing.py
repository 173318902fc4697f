"""Write the result tables to a new file, and swap it in only when it is complete."""

from collections.abc import Iterator

import duckdb
import pyarrow as pa

from tractwise.drafts import replacing
from tractwise.project import PACKAGE
from tractwise.results import RESULTS_FILE, sql_text
from tractwise.study import Study
from tractwise.warehouse.build import Build

_BY_LEVEL = ("estimates", "subgroup_estimates", "area_draws", "distributions")
_ORDER = (
    *("line", "measure", "fit", "level", "comparison", "geoid"),
    *("dimension", "subgroup", "parameter", "covariate", "draw"),
    *("sex", "race", "education", "age", "factor", "category", "division", "reason", "message"),
)


def _slices(table: str, order: str, study: Study) -> Iterator[str]:
    """Large tables go a measure at a time, their bulk unsorted, to stay within the memory limit."""
    if table not in _BY_LEVEL:
        yield "" if table == "parameter_draws" else f"order by {order}"
        return
    levels = study.keys.levels
    listed = ", ".join(map(sql_text, ["total", *(levels or ())]))
    wanted = "true" if levels is None else f"level in ({listed})"
    bulk = "true" if table == "area_draws" else "level in ('block', 'block_group')"
    for measure in study.measures:
        rows = f"where measure = {sql_text(measure.name)} and {wanted}"
        yield f"{rows} and not ({bulk}) order by {order}"
        yield f"{rows} and {bulk}"


def _copy(connection: duckdb.DuckDBPyConnection, table: str, study: Study) -> None:
    here = f"database_name = current_database() and schema_name = 'main' and {{}} = '{table}'"
    columns = connection.execute(
        f"select column_name, comment from duckdb_columns() where {here.format('table_name')}"
    ).fetchall()
    order = ", ".join(name for name in _ORDER if name in dict(columns)) or "all"
    connection.execute(f"create table draft.{table} as from {table} limit 0")
    for selection in _slices(table, order, study):
        connection.execute(f"insert into draft.{table} from {table} {selection}")
    views = connection.execute(
        f"select comment from duckdb_views() where {here.format('view_name')}"
    )
    connection.execute(f"comment on table draft.{table} is {sql_text(views.fetchall()[0][0])}")
    for column, comment in columns:
        connection.execute(f'comment on column draft.{table}."{column}" is {sql_text(comment)}')


def store_macros(connection: duckdb.DuckDBPyConnection) -> None:
    """Each file starts with a comment, which becomes the macro's description."""
    for file in sorted((PACKAGE / "stored_macros").glob("*.sql")):
        sql, name = file.read_text(encoding="utf-8"), file.stem.partition("_")[2]
        connection.execute(sql)
        about = sql.splitlines()[0].removeprefix("-- ")
        connection.execute(f"comment on macro table {name} is {sql_text(about)}")


def publish(session: duckdb.DuckDBPyConnection, tables: list[str], build: Build) -> pa.Table:
    final = build.results / RESULTS_FILE
    (build.work / "draft.duckdb.wal").unlink(missing_ok=True)
    # Each cursor is a new connection. dbt's own is in a transaction on the working file.
    with replacing(final, build.work / "draft.duckdb") as draft, session.cursor() as connection:
        # The oldest storage format, so that the DuckDB inside a BI driver can open it.
        connection.execute(f"attach {sql_text(draft)} as draft (storage_version 'v1.0.0')")
        try:
            for table in tables:
                _copy(connection, table, build.study)
            with session.cursor() as other:
                store_macros(other.execute("use draft"))
            connection.execute("checkpoint draft")
        finally:
            connection.execute("detach draft")
        # A client that wrote to the old file may have left a log, which would spoil the new one.
        final.with_name(f"{RESULTS_FILE}.wal").unlink(missing_ok=True)
    return pa.table({"file": [str(final)]})
