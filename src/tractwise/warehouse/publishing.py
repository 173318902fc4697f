"""Write the result tables to a new file, and swap it in only when it is complete.

If the results only gain measures or tables, the new file starts as a copy of the last one's bytes.
Any other change starts from nothing, since a file keeps traces of the rows deleted from it.
"""

import json
import shutil
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import duckdb
import pyarrow as pa

from tractwise.errors import InputError
from tractwise.results import RESULTS_FILE, sql_name, sql_text, store_macros
from tractwise.results.drafts import replacing
from tractwise.study import Study
from tractwise.warehouse.build import Build
from tractwise.warehouse.outputs import stamp

_ORDER = (
    *("line", "measure", "fit", "level", "comparison", "geoid", "year"),
    *("parent_level", "parent_geoid"),
    *("dimension", "subgroup", "parameter", "covariate", "draw"),
    *("sex", "race", "education", "age", "factor", "category", "division", "reason", "message"),
)
_RETOLD = ("account", "build_info", "notices")  # they speak of all the measures at once
_NAMES = ("geoid", "name")
_SMALL = "level in ('block', 'block_group')"
_TABLES_AT_ONCE = 2  # DuckDB writes a table of draws on one thread
Parts = Mapping[str, str]  # a digest for each measure's rows, and under "" for all else


@dataclass(frozen=True)
class Table:
    name: str
    source: str  # the relation in the working file
    by_level: bool = False
    description: str = ""
    columns: Mapping[str, str] = field(default_factory=dict)  # descriptions, by lower-case name
    parts: Parts | None = None  # if they are known


def _slices(
    table: Table, columns: Sequence[str], study: Study, added: Sequence[str] | None
) -> Iterator[str]:
    """Large tables go a measure at a time, their bulk unsorted, to stay within the memory limit."""
    order = ", ".join(name for name in _ORDER if name in columns) or "all"
    if not table.by_level:
        rows = (
            ""
            if added is None
            else f"where measure::varchar in ({', '.join(map(sql_text, added))})"
        )
        yield rows if table.name == "parameter_draws" else f"{rows} order by {order}"
        return
    levels = study.keys.levels
    listed = ", ".join(map(sql_text, ["total", *(levels or ())]))
    wanted = "true" if levels is None else f"level in ({listed})"
    names = [measure.name for measure in study.measures] if added is None else added
    for measure in (
        [f"measure = {sql_text(n)}" for n in names] if "measure" in columns else ["true"]
    ):
        rows = f"where {measure} and {wanted}"
        if "draws" in columns:
            yield rows
        else:
            yield f"{rows} and not ({_SMALL}) order by {order}"
            yield f"{rows} and {_SMALL}"


def _empty(table: Table, source: duckdb.DuckDBPyRelation) -> str:
    """Trying every compression on millions of codes and names takes longer than using the best."""
    if not table.by_level:
        return f"as from {table.source} limit 0"
    columns = (
        f"{sql_name(name)} {kind}"
        + " using compression fsst" * (name in _NAMES and kind == "VARCHAR")
        for name, kind in zip(source.columns, map(str, source.types), strict=True)
    )
    return f"({', '.join(columns)})"


def _copy(
    connection: duckdb.DuckDBPyConnection, table: Table, study: Study, added: Sequence[str] | None
) -> None:
    """The whole table, or the rows of the measures that are `added`."""
    copy, source = f"draft.{sql_name(table.name)}", connection.sql(f"from {table.source}")
    if added is None:
        connection.execute(f"create or replace table {copy} {_empty(table, source)}")
        comments = {
            f"column {copy}.{sql_name(c)}": table.columns.get(c.lower()) for c in source.columns
        }
        comments[f"table {copy}"] = table.description
        told = (f"comment on {on} is {sql_text(t.strip())};" for on, t in comments.items() if t)
        connection.execute(f"begin; {''.join(told)} commit")
    for selection in _slices(table, source.columns, study, added):
        connection.execute(f"insert into {copy} from {table.source} {selection}")


def _additions(held: Mapping[str, Parts], tables: Sequence[Table]) -> dict[str, Any] | None:
    """For each table that has changed, the measures that it gains, or None to write it whole.
    None if any would lose a row."""
    if held.keys() - {table.name for table in tables}:
        return None
    found: dict[str, list[str] | None] = {}
    for table in tables:
        before, now = held.get(table.name), table.parts
        if now is None:
            return None
        if before is None or (table.name in _RETOLD and before != now):
            found[table.name] = None
        elif not before.items() <= now.items():
            return None
        elif added := sorted(now.keys() - before.keys()):
            found[table.name] = added
    return found


def published_parts(build: Build) -> dict[str, Parts]:
    """What the results file holds, if it is the very one that was last published."""
    with suppress(OSError, ValueError):
        known, parts = json.loads((build.work / "published.json").read_bytes())
        if known and known == stamp(build.results / RESULTS_FILE):
            return dict(parts)
    return {}


def publish(
    session: duckdb.DuckDBPyConnection, tables: Sequence[Table | str], build: Build
) -> pa.Table:
    final, held = build.results / RESULTS_FILE, published_parts(build)
    listed = [Table(table, table) if isinstance(table, str) else table for table in tables]
    additions = _additions(held, listed) if held else None
    if additions == {}:
        return pa.table({"file": [str(final)]})

    def write(table: Table) -> None:
        try:
            with session.cursor() as own:
                _copy(own, table, build.study, (additions or {}).get(table.name))
        except (duckdb.DataError, duckdb.ProgrammingError) as error:
            cause = f"`{table.name}` cannot be published. {str(error).splitlines()[0]}"
            raise InputError(final, cause, "Mend the model, or remove its tag.") from None

    (build.work / "draft.duckdb.wal").unlink(missing_ok=True)
    # Each cursor is a new connection. dbt's own may be in a transaction on the working file.
    with replacing(final, build.work / "draft.duckdb") as draft, session.cursor() as connection:
        if additions:
            shutil.copyfile(final, draft)
        # The oldest storage format, so that the DuckDB inside a BI driver can open it.
        connection.execute(f"attach {sql_text(draft)} as draft (storage_version 'v1.0.0')")
        try:
            with ThreadPoolExecutor(min(build.threads, _TABLES_AT_ONCE)) as pool:
                list(pool.map(write, (t for t in listed if not additions or t.name in additions)))
            if not additions:
                with session.cursor() as other:
                    store_macros(other.execute("use draft"))
            connection.execute("checkpoint draft")
        finally:
            connection.execute("detach draft")
        # A client that wrote to the old file may have left a log, which would spoil the new one.
        final.with_name(f"{RESULTS_FILE}.wal").unlink(missing_ok=True)
    with replacing(build.work / "published.json") as record:
        parts = {table.name: table.parts or {} for table in listed}
        record.write_text(json.dumps([stamp(final), parts]), encoding="utf-8")
    return pa.table({"file": [str(final)]})
