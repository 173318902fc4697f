"""What the working file holds, and digests of all that each part of it rests on.

A table's rows are shared out by `measure` and `state`, where it has those columns. A model that is
built by those keys may read only its own batch's share of each parent, and the rows with no key.
"""

import hashlib
import json
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import duckdb

from tractwise.project import product_digest
from tractwise.results import sql_text

KEYS = ("measure", "state")
Key = tuple[str | None, str | None]  # a measure and a state
Node = Mapping[str, Any]  # as in dbt's `graph`
WHOLE: Key = (None, None)
_INPUTS = "model.tractwise.input_tables"
_TABLES = """
    create table if not exists batches (
        model varchar, definition varchar, measure varchar, state varchar,
        fingerprint varchar, row_count bigint
    );
    create table if not exists contents (model varchar, fingerprint varchar, shares varchar)
"""


class Share(NamedTuple):
    digest: str
    rows: int


Shares = dict[Key, Share]


def digest(*parts: object) -> str:
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()[:32]


def meta(node: Node) -> Mapping[str, Any]:
    return node["config"].get("meta") or {}


def name_of(node: Node) -> str:
    """Its name in `batches`. Another project's models may share our names."""
    return str(node["name" if node["package_name"] == "tractwise" else "unique_id"])


class Ledger:
    """For one run of dbt, in which a node is built, if at all, before its children."""

    def __init__(self, connection: duckdb.DuckDBPyConnection, graph: Mapping[str, Any]) -> None:
        self.connection, self.nodes = connection, {**graph["nodes"], **graph["sources"]}
        connection.execute(_TABLES)
        self.definitions: dict[str, str] = {}
        self.built: dict[str, Shares] = defaultdict(dict)
        for model, definition, measure, state, *share in self.ask("from batches"):
            self.definitions[model] = definition
            if share[0]:
                self.built[model][measure, state] = Share(*share)
        self._contents = {model: known for model, *known in self.ask("from contents")}
        self._shares: dict[str, Shares] = {}

    def ask(self, sql: str) -> list[tuple[Any, ...]]:
        return self.connection.execute(sql).fetchall()

    def definition(self, sql: str) -> str:
        return digest(sql, product_digest())

    def _leaves(self, node: Node) -> Iterator[Node]:
        """A large view is replaced by its own parents, whose digests are known without a scan."""
        for parent in (self.nodes[key] for key in node.get("depends_on", {}).get("nodes", ())):
            if meta(parent).get("digest_of_parents") or self._is_ephemeral(parent):
                yield from self._leaves(parent)
            else:
                yield parent

    @staticmethod
    def _is_ephemeral(node: Node) -> bool:
        return bool(node["config"].get("materialized") == "ephemeral")

    def _of_files(self, kind: str, by_state: bool) -> Shares:
        """The files' keys stand for a view of them, which would be slow to scan."""
        inputs = self.nodes[_INPUTS]["relation_name"]
        files = self.ask(f"select key, states from {inputs} where kind = {sql_text(kind)}")
        if not by_state:
            return {WHOLE: Share(digest(sorted(key for key, _ in files)), 0)}
        states = defaultdict(list)
        for key, listed in files:
            for entry in listed or ():
                states[entry["state"]].append((key, entry["row_count"]))
        return {
            (None, state): Share(digest(sorted(own)), sum(rows for _, rows in own))
            for state, own in states.items()
        }

    def scan(self, relation: str) -> Shares:
        columns = self.connection.sql(f"from {relation}").columns
        keys = ", ".join(f"{key if key in columns else 'null'}::varchar" for key in KEYS)
        sums = f"select {keys}, sum(hash(hash(own))), count(*) from {relation} as own group by 1, 2"
        return {(m, s): Share(digest(columns, sum_), rows) for m, s, sum_, rows in self.ask(sums)}

    def _of_contents(self, node: Node) -> Shares:
        """By its rows, so that a model built again to the same rows disturbs nothing after it."""
        name, how = name_of(node), node["config"].get("materialized")
        if how not in ("batched", "kept_view") or WHOLE not in self.built[name]:
            return self.scan(node["relation_name"])
        now = self.built[name][WHOLE].digest
        if how == "kept_view":  # which follows its parents even if it is not built
            now = digest(now, self.wanted(node, (), "")[WHOLE].digest)
        if name not in self._contents or self._contents[name][0] != now:
            text = json.dumps(list(self.scan(node["relation_name"]).items()))
            self._contents[name] = [now, text]
            row = ", ".join(map(sql_text, (name, now, text)))
            self.connection.execute(
                f"""begin; delete from contents where model = {sql_text(name)};
                insert into contents values ({row}); commit"""
            )
        return {tuple(key): Share(*share) for key, share in json.loads(self._contents[name][1])}

    def shares(self, node: Node) -> Shares:
        if node["unique_id"] not in self._shares:
            if node["unique_id"].startswith("source.tractwise.files."):
                found = self._of_files(node["name"], by_state=False)
            elif kind := meta(node).get("cached_kind"):
                found = self._of_files(kind, by_state=True) | self._beside_files(node)
            elif meta(node).get("batch_by") and node["config"]["materialized"] == "batched":
                found = self.built[name_of(node)]
            else:
                found = self._of_contents(node)
            self._shares[node["unique_id"]] = found
        return self._shares[node["unique_id"]]

    def _beside_files(self, node: Node) -> Shares:
        """What a view of files also rests on, such as the codes that it replaces."""
        models = [p for p in self._leaves(node) if p["resource_type"] != "source"]
        others = [self.shares(p) for p in models if p["unique_id"] != _INPUTS]
        return {WHOLE: Share(digest(sorted(s.digest for own in others for s in own.values())), 0)}

    def wanted(self, node: Node, keys: Sequence[str], definition: str) -> Shares:
        """Each batch that the parents call for, with a digest of all that it rests on, and the rows
        of its largest parent by state."""
        digests: dict[Key, list[str]] = defaultdict(list)
        rows: dict[Key, Counter[str]] = defaultdict(Counter)
        for name, parent in {leaf["unique_id"]: leaf for leaf in self._leaves(node)}.items():
            for (measure, state), share in self.shares(parent).items():
                key = (measure if "measure" in keys else None, state if "state" in keys else None)
                digests[key].append(name + share.digest)
                rows[key][name] += share.rows
        joined = {key: digest(sorted(own)) for key, own in digests.items()}
        measures, states = (
            sorted({key[at] for key in digests} - {None}, key=str) if name in keys else [None]
            for at, name in enumerate(KEYS)
        )
        return {
            (m, s): Share(
                digest(definition, m, s, *map(joined.get, (WHOLE, (m, None), (None, s), (m, s)))),
                max([0, *rows[None, s].values(), *rows[m, s].values()]) if s else 0,
            )
            for m in measures
            for s in states
        }

    def parts(self, node: Node, definition: str) -> dict[str, str]:
        """A digest of the rows of each measure, and under "" of all else that they rest on."""
        is_split = "measure" in self.connection.sql(f"from {node['relation_name']}").columns
        digests = defaultdict(list, {"": [self.definition(definition)]})
        for leaf in self._leaves({"depends_on": {"nodes": [node["unique_id"]]}}):
            for (measure, _), share in self.shares(leaf).items():
                digests[(is_split and measure) or ""].append(leaf["unique_id"] + share.digest)
        return {measure: digest(sorted(set(own))) for measure, own in digests.items()}

    def recording(self, name: str, definition: str, shares: Shares) -> str:
        """SQL that enters these batches. With none, it enters only the definition."""
        entries: list[tuple[object, ...]] = [(*key, *share) for key, share in shares.items()]
        rows = (
            ", ".join("null" if x is None else sql_text(x) for x in (name, definition, *entry))
            for entry in entries or [(None,) * 4]
        )
        return f"insert into batches values ({'), ('.join(rows)})"

    def forgetting(self, name: str, keys: Sequence[Key] | None = None) -> str:
        """SQL that strikes out these batches, or all of the model's."""
        listed = ", ".join(sql_text(self.built[name][key].digest) for key in keys or ())
        which = "true" if keys is None else f"fingerprint in ({listed})"
        return f"delete from batches where model = {sql_text(name)} and {which}"
