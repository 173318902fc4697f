"""Build a table or view, or run a test, only as far as what it rests on has changed."""

from collections.abc import Sequence
from dataclasses import dataclass

import duckdb

from tractwise.results import sql_name, sql_text
from tractwise.warehouse.ledger import Key, Ledger, Node, Share, Shares, meta, name_of
from tractwise.warehouse.runs import Run, carry_out, plan

KEPT = "kept"
_ROWS = 4_000_000


def _rows_of(keys: Sequence[Key]) -> str:
    """SQL that is true for the rows of these batches."""
    states: dict[str | None, list[str | None]] = {}
    for measure, state in keys:
        states.setdefault(measure, []).append(state)
    return " or ".join(
        ("true" if measure is None else f"measure = {sql_text(measure)}")
        + ("" if own == [None] else f" and state in ({', '.join(map(sql_text, own))})")
        for measure, own in states.items()
    )


def _at_once(connection: duckdb.DuckDBPyConnection, *statements: str) -> None:
    """A connection of its own, so that a failure leaves no transaction open."""
    with connection.cursor() as own:
        own.execute("\n;\n".join(["begin", *filter(None, statements), "commit"]))


@dataclass(frozen=True)
class Keeper:
    """For one node. `exists` says whether its relation is a table, a view or neither."""

    ledger: Ledger
    threads: int
    node: Node
    sql: str
    exists: str | None = None
    afresh: bool = False

    @property
    def _name(self) -> str:
        return name_of(self.node)

    @property
    def _definition(self) -> str:
        return self.ledger.definition(self.sql)

    def is_defined(self) -> bool:
        """Whether it was last built from the same SQL."""
        same = self.ledger.definitions.get(self._name) == self._definition
        return same and not self.afresh

    def _wanted(self) -> Shares:
        ledger, own = self.ledger, meta(self.node)
        wanted = ledger.wanted(self.node, own.get("batch_by", ()), self._definition)
        if "only_with" in own:
            needed = self._model(own["only_with"])["relation_name"]
            if not ledger.ask(f"select 1 from {needed} where {own.get('where', 'true')} limit 1"):
                return {}
        if "only_for" in own:
            settings = self._model("prediction_settings")["relation_name"]
            chosen = ledger.ask(f"select measure from {settings} where {own['only_for']}")
            return {key: share for key, share in wanted.items() if key[:1] in chosen}
        return wanted

    def _model(self, name: str) -> Node:
        return self.ledger.nodes[f"model.tractwise.{name}"]

    def _replace(self, kind: str, sql: str, shares: Shares) -> None:
        ledger, relation = self.ledger, self.node["relation_name"]
        _at_once(
            ledger.connection,
            f"drop {self.exists} {relation}" if self.exists else "",
            f"create {kind} {relation} {sql}" if kind else "",
            ledger.forgetting(self._name),
            ledger.recording(self._name, self._definition, shares),
        )
        ledger.definitions[self._name], ledger.built[self._name] = self._definition, shares

    def _whole(self, kind: str) -> str:
        wanted = self.ledger.wanted(self.node, (), self._definition)
        if self.is_defined() and self.exists == kind and self.ledger.built[self._name] == wanted:
            return KEPT
        self._replace(kind, f"as (\n{self.sql}\n)", wanted)
        return "built"

    def view(self) -> str:
        return self._whole("view")

    def _runs(self, wanted: Shares, is_table: bool) -> list[Run]:
        """Those still to do, once outdated batches are removed."""
        ledger, built, own = self.ledger, self.ledger.built[self._name], meta(self.node)
        kept = {key for key in built if key in wanted and wanted[key].digest == built[key].digest}
        if outdated := list(built.keys() - kept):
            rows = f"delete from {self.node['relation_name']} where {_rows_of(outdated)}"
            _at_once(ledger.connection, rows * is_table, ledger.forgetting(self._name, outdated))
            for key in outdated:
                del built[key]
        sizes = own.get("batch_rows", _ROWS), own.get("batch_measures", 1)
        return plan(wanted, wanted.keys() - kept, *sizes)

    def _record(self, connection: duckdb.DuckDBPyConnection, shares: Shares) -> None:
        connection.execute(f"{self.ledger.recording(self._name, self._definition, shares)}; commit")
        self.ledger.built[self._name].update(shares)

    def _empty(self) -> str:
        """With `raw`, its lists are stored as they are, since draws would hardly shrink."""
        if not meta(self.node).get("raw"):
            return f"as select * from (\n{self.sql}\n) limit 0"
        columns = (
            f"{sql_name(name)} {kind}" + " using compression uncompressed" * kind.endswith("[]")
            for name, kind, *_ in self.ledger.ask(f"describe {self.sql}")
        )
        return f"({', '.join(columns)})"

    def table(self) -> str:
        keys, relation = meta(self.node).get("batch_by"), self.node["relation_name"]
        if not keys:
            return self._whole("table")
        wanted = self._wanted()
        if not self.is_defined() or self.exists != "table":
            self._replace("table", self._empty(), {})
        columns = ", ".join(key if key in keys else "null" for key in ("measure", "state"))

        def insert(connection: duckdb.DuckDBPyConnection, run: Run) -> None:
            [(rows,)] = connection.execute(f"begin; insert into {relation} {self.sql}").fetchall()
            own = f"select {columns}, count(*) from {relation} where {_rows_of(run.keys)}"
            counts = {
                (m, s): n for m, s, n in connection.execute(f"{own} group by 1, 2").fetchall()
            }
            if sum(counts.values()) != rows:
                raise duckdb.InvalidInputException(f"{self._name} gives rows outside its batch.")
            self._record(
                connection, {k: Share(wanted[k].digest, counts.get(k, 0)) for k in run.keys}
            )

        runs = self._runs(wanted, is_table=True)
        carry_out(self._name, runs, insert, self.ledger.connection, self.threads)
        return f"built {sum(len(run.keys) for run in runs)} of {len(wanted)}" if runs else KEPT

    def failures(self) -> int:
        """Of a test, among the batches that have not passed it. With no batch, it is run whole."""
        wanted = self._wanted() or self.ledger.wanted(self.node, (), self._definition)
        if not self.is_defined():
            self._replace("", "", {})
        found = []

        def count(connection: duckdb.DuckDBPyConnection, run: Run) -> None:
            [(rows,)] = connection.execute(f"select count(*) from (\n{self.sql}\n)").fetchall()
            found.append(rows)
            if not rows:
                passed = {key: Share(wanted[key].digest, 0) for key in run.keys}
                self._record(connection.execute("begin"), passed)

        runs = self._runs(wanted, is_table=False)
        carry_out(self._name, runs, count, self.ledger.connection, self.threads)
        return sum(found)
