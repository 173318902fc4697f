"""Which of dbt's nodes are published, and that none of them holds a respondent's record."""

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

import duckdb
import sqlglot
from sqlglot.optimizer.scope import traverse_scope

from tractwise.errors import InputError
from tractwise.warehouse.build import Build
from tractwise.warehouse.ledger import Ledger
from tractwise.warehouse.publishing import Table

Nodes = Mapping[str, Any]  # by unique id, as in dbt's `graph`
_RECORDS = "source.tractwise.files.survey"
_PUBLISH = "model.tractwise.publish"
# They rest on the records through a fit alone.
_MODELLED = {f"model.tractwise.{name}" for name in ("effects", "tract_draws", "rates")}
_RECORD_NUMBERS = {"#record", "seqno", "_psu"}
_FIX = "Build it on the result tables, such as `direct_estimates`, or remove its tag `publish`."


def _parents(node: Mapping[str, Any]) -> list[str]:
    return list(node.get("depends_on", {}).get("nodes", ()))


def _is_table(node: Mapping[str, Any]) -> bool:
    return node["resource_type"] in ("model", "seed", "snapshot")


def _is_ephemeral(node: Mapping[str, Any]) -> bool:
    return node["config"]["materialized"] == "ephemeral"


def _tables_in(sql: str) -> set[str]:
    """SQL can read a table without `ref`. If it cannot be parsed, any word may be one."""
    try:
        scopes = traverse_scope(sqlglot.parse_one(sql, "duckdb"))
    except sqlglot.errors.SqlglotError:
        return set(re.findall(r"\w+", sql.lower()))
    sources = (source for scope in scopes for source in scope.sources.values())
    return {source.name.lower() for source in sources if isinstance(source, sqlglot.exp.Table)}


def _routes(start: str, parents: Mapping[str, list[str]]) -> Iterator[list[str]]:
    """The shortest way from a node to itself and to each of its ancestors."""
    routes, seen = [[start]], {start}
    for route in routes:
        yield route
        found = [parent for parent in parents.get(route[-1], ()) if parent not in seen]
        routes += [[*route, parent] for parent in found]
        seen.update(found)


def refuse_records(
    ids: Iterable[str], nodes: Nodes, code: Mapping[str, str], files: Iterable[str]
) -> None:
    """`code` is the compiled code of the nodes that ran, and `files` are the survey's names."""
    parents = {key: _parents(node) for key, node in nodes.items()}
    ours = {route[-1] for route in _routes(_PUBLISH, parents)}
    reads = re.compile("|".join(rf"""[/\\'"]{re.escape(name)}['"]""" for name in files))
    for key, node in nodes.items():
        if key in ours or not _is_table(node) or _is_ephemeral(node):
            continue
        text = code.get(key) or node["raw_code"]
        named = _tables_in(text) if node.get("language") == "sql" else set()
        parents[key] += [k for k, n in nodes.items() if n.get("alias", n["name"]).lower() in named]
        parents[key] += [_RECORDS] if reads.search(text) else []
    empty = [key for key in ours if key.endswith("_problems")]  # or the build would have stopped
    parents |= {key: [] for key in (*parents[_PUBLISH], *_MODELLED, *empty)}
    for key in ids:
        for route in (route for route in _routes(key, parents) if route[-1] == _RECORDS):
            way = " <- ".join(nodes[step]["name"] for step in route)
            cause = f"It rests on survey records ({way}), which are never published."
            raise InputError(nodes[key]["original_file_path"], cause, _FIX)


def _table(node: Mapping[str, Any], build: Build, ledger: Ledger | None) -> Table:
    table = Table(
        *(node["alias"], node["relation_name"], node["config"]["meta"].get("by_level", False)),
        node["description"],
        {name.lower(): column["description"] for name, column in node["columns"].items()},
    )
    if ledger:
        with suppress(duckdb.DataError, duckdb.ProgrammingError):  # publishing will say why
            return replace(table, parts=ledger.parts(node, repr((table, build.study.keys.levels))))
    return table


def tables(
    graph: Nodes,
    results: Iterable[Any],
    session: duckdb.DuckDBPyConnection,
    build: Build,
    ledger: Ledger | None = None,
) -> list[Table]:
    nodes = {**graph["nodes"], **graph["sources"]}
    tagged = {k: n for k, n in sorted(nodes.items()) if "publish" in n["tags"] and _is_table(n)}
    own = [key for key in tagged if key not in _parents(nodes[_PUBLISH])]
    code = {ran.node.unique_id: getattr(ran.node, "compiled_code", "") for ran in results}
    files = ["survey.parquet", *(path.name for path in build.study.files["survey"])]
    if own:
        refuse_records(own, nodes, code, files)
    for node in (tagged[key] for key in own):
        file, names = node["original_file_path"], [n["alias"].lower() for n in tagged.values()]
        if _is_ephemeral(node):
            raise InputError(file, "It is ephemeral, so it has no rows.", "Make it a view.")
        if names.count(node["alias"].lower()) > 1:
            raise InputError(file, "Another published table has its name.", "Rename it.")
        with session.cursor() as connection:
            columns = connection.sql(f"from {node['relation_name']}").columns
        for column in (column for column in columns if column.lower() in _RECORD_NUMBERS):
            cause = f"Its column {column} numbers survey records, which are never published."
            raise InputError(file, cause, _FIX)
    return [_table(node, build, ledger) for node in tagged.values()]
