"""Write the result tables to a new file, and swap it in only when it is complete."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import duckdb
import pyarrow as pa

from tractwise.errors import InputError
from tractwise.results import RESULTS_FILE, sql_name, sql_text, store_macros
from tractwise.results.drafts import replacing
from tractwise.study import Study
from tractwise.warehouse.build import Build

_ORDER = (
    *("line", "measure", "fit", "level", "comparison", "geoid", "year"),
    *("parent_level", "parent_geoid"),
    *("dimension", "subgroup", "parameter", "covariate", "draw"),
    *("sex", "race", "education", "age", "factor", "category", "division", "reason", "message"),
)


@dataclass(frozen=True)
class Table:
    name: str
    source: str  # the relation in the working file
    by_level: bool = False
    description: str = ""
    columns: Mapping[str, str] = field(default_factory=dict)  # descriptions, by lower-case name


def _slices(table: Table, columns: Sequence[str], study: Study) -> Iterator[str]:
    """Large tables go a measure at a time, their bulk unsorted, to stay within the memory limit."""
    order = ", ".join(name for name in _ORDER if name in columns) or "all"
    if not table.by_level:
        yield "" if table.name == "parameter_draws" else f"order by {order}"
        return
    levels = study.keys.levels
    listed = ", ".join(map(sql_text, ["total", *(levels or ())]))
    wanted = "true" if levels is None else f"level in ({listed})"
    bulk = "true" if "draws" in columns else "level in ('block', 'block_group')"
    measures = [f"measure = {sql_text(measure.name)}" for measure in study.measures]
    for measure in measures if "measure" in columns else ["true"]:
        rows = f"where {measure} and {wanted}"
        yield f"{rows} and not ({bulk}) order by {order}"
        yield f"{rows} and {bulk}"


def _copy(connection: duckdb.DuckDBPyConnection, table: Table, study: Study) -> None:
    copy, columns = f"draft.{sql_name(table.name)}", connection.sql(f"from {table.source}").columns
    connection.execute(f"create table {copy} as from {table.source} limit 0")
    for selection in _slices(table, columns, study):
        connection.execute(f"insert into {copy} from {table.source} {selection}")
    comments = {f"column {copy}.{sql_name(c)}": table.columns.get(c.lower()) for c in columns}
    comments[f"table {copy}"] = table.description
    told = (
        f"comment on {on} is {sql_text(text.strip())};" for on, text in comments.items() if text
    )
    connection.execute(f"begin; {''.join(told)} commit")


def publish(
    session: duckdb.DuckDBPyConnection, tables: Sequence[Table | str], build: Build
) -> pa.Table:
    final = build.results / RESULTS_FILE
    (build.work / "draft.duckdb.wal").unlink(missing_ok=True)
    # Each cursor is a new connection. dbt's own is in a transaction on the working file.
    with replacing(final, build.work / "draft.duckdb") as draft, session.cursor() as connection:
        # The oldest storage format, so that the DuckDB inside a BI driver can open it.
        connection.execute(f"attach {sql_text(draft)} as draft (storage_version 'v1.0.0')")
        try:
            for table in tables:
                table = Table(table, table) if isinstance(table, str) else table
                try:
                    _copy(connection, table, build.study)
                except (duckdb.DataError, duckdb.ProgrammingError) as error:
                    cause = f"`{table.name}` cannot be published. {str(error).splitlines()[0]}"
                    raise InputError(final, cause, "Mend the model, or remove its tag.") from None
            with session.cursor() as other:
                store_macros(other.execute("use draft"))
            connection.execute("checkpoint draft")
        finally:
            connection.execute("detach draft")
        # A client that wrote to the old file may have left a log, which would spoil the new one.
        final.with_name(f"{RESULTS_FILE}.wal").unlink(missing_ok=True)
    return pa.table({"file": [str(final)]})
