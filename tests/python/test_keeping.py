"""What is kept between builds, on a small made-up project. A rebuild must equal a clean build."""

import random
import subprocess
import sys
import threading
from types import SimpleNamespace

import duckdb
import psutil
import pytest
from jinja2 import Environment
from manual import ROOT

from tractwise.results import open_results
from tractwise.warehouse import publishing, working_file
from tractwise.warehouse.build import Build
from tractwise.warehouse.keeping import KEPT, Keeper
from tractwise.warehouse.ledger import Ledger, Share
from tractwise.warehouse.runs import Run, carry_out, plan

MACROS = Environment().from_string((ROOT / "macros/in_batch.sql").read_text()).module
BOTH, OF_MEASURE = MACROS.in_batch(["measure", "state"]), MACROS.in_batch(["measure"])
MEASURES, STATES = ("a", "it's", "c"), ("01", "02", "04", "05")
BY_BOTH = {"batch_by": ["measure", "state"], "batch_rows": 4, "batch_measures": 2}
# Each one's kind, parents, meta and SQL.
MODELS = {
    "scale": ("batched", ["files"], {}, "select sign(sum(x)) as x from files.numbers"),
    "pairs": (
        *("kept_view", ["rates", "people"], {"digest_of_parents": True}),
        "select measure, state, rate * people as cases from rates, people",
    ),
    "cases": (
        *("batched", ["pairs", "scale"], BY_BOTH),
        f"select measure, state, sum(cases * x) cases from pairs, scale where {BOTH} group by all",
    ),
    "totals": (
        *("batched", ["cases"], {"batch_by": ["measure"]}),
        f"select measure, sum(cases) as cases from cases where {OF_MEASURE} group by all",
    ),
    "most": ("kept_view", ["totals"], {}, "select max(cases) as cases from totals"),
    "doubled": ("batched", ["most"], {}, "select 2 * cases as cases from most"),
}


def node(name, kind="table", parents=(), meta=None):
    ids = {"files": "source.tractwise.files.numbers"}
    return {
        "unique_id": ids.get(name, f"model.tractwise.{name}"),
        "name": "numbers" if name == "files" else name,
        "package_name": "tractwise",
        "resource_type": "source" if name == "files" else "model",
        "relation_name": name,
        "config": {"materialized": kind, "meta": meta or {}},
        "depends_on": {"nodes": [ids.get(p, f"model.tractwise.{p}") for p in parents]},
    }


class Project:
    def __init__(self):
        self.db = duckdb.connect()
        self.db.execute(
            """create schema files; create table files.numbers as select 1 as x;
            create table input_tables as
            select 'numbers' as kind, '1' as key, null as states;
            create table rates as select unnest($1) as measure, 1 as rate""",
            [MEASURES],
        ).execute("create table people as select unnest($1) as state, 10 as people", [STATES])
        nodes = [node(name) for name in ("files", "input_tables", "rates", "people")]
        nodes += [node(name, *rest) for name, (*rest, _) in MODELS.items()]
        self.graph = {"nodes": {own["unique_id"]: own for own in nodes}, "sources": {}}

    def keeper(self, ledger, own, sql):
        kinds = """select max(if(table_type = 'VIEW', 'view', 'table'))
            from information_schema.tables where table_name = ?"""
        [exists] = self.db.execute(kinds, [own["name"]]).fetchall()[0]
        return Keeper(ledger, 2, own, sql, exists)

    def build(self, **changed):
        ledger, done = Ledger(self.db.cursor(), self.graph), {}
        for name, (kind, *_, sql) in MODELS.items():
            own = self.graph["nodes"][f"model.tractwise.{name}"]
            keeper = self.keeper(ledger, own, changed.get(name, sql))
            done[name] = keeper.table() if kind == "batched" else keeper.view()
        return {name: told for name, told in done.items() if told != KEPT}

    def failures(self, sql):
        own = node("check", "test", ["totals"], {"batch_by": ["measure"]})
        return self.keeper(Ledger(self.db.cursor(), self.graph), own, sql).failures()

    def is_as_clean(self):
        both = "({0}) except all from {1} union all (from {1} except all ({0}))"
        return not any(
            self.db.sql(both.format(sql, name)).fetchall() for name, (*_, sql) in MODELS.items()
        )


@pytest.fixture
def project():
    made = Project()
    assert made.build()["cases"] == "built 12 of 12"
    return made


def test_only_what_rests_on_a_change_is_built(project):
    assert project.build() == {}
    project.db.execute("insert into rates values ('d', 0)")
    assert project.build() == {
        **{"pairs": "built", "cases": "built 4 of 16", "totals": "built 1 of 4", "most": "built"}
    }
    project.db.execute("update people set people = 9 where state = '02'")
    assert project.build()["cases"] == "built 4 of 16"


def test_a_file_that_changes_no_row_of_a_model_disturbs_nothing_after_it(project):
    project.db.execute("update files.numbers set x = 5; update input_tables set key = '5'")
    assert project.build() == {"scale": "built"}
    project.db.execute("update files.numbers set x = -5; update input_tables set key = '-5'")
    assert project.build()["cases"] == "built 12 of 12"


@pytest.mark.parametrize("seed", range(4))
def test_after_any_changes_a_rebuild_equals_a_clean_build(project, seed):
    rng = random.Random(seed)
    for _ in range(8):
        measure = "'" + rng.choice(MEASURES).replace("'", "''") + "'"
        state, number = f"'{rng.choice(STATES)}'", rng.randint(-3, 3)
        changes = [
            f"insert into rates values ({measure}, {number})",
            f"delete from rates where measure = {measure}",
            f"insert into people values ({state}, {number})",
            f"delete from people where state = {state}",
            f"update files.numbers set x = {number}; update input_tables set key = '{number}'",
            f"drop table if exists {rng.choice(['cases', 'doubled', 'scale'])}",
        ]
        project.db.execute(";".join(rng.sample(changes, 2)))
        project.build()
        assert project.is_as_clean()


def test_a_failed_batch_keeps_the_others_and_leaves_no_rows(project):
    sql = MODELS["totals"][3].replace("sum(cases)", "sum(if(rate = 7, error('No.'), cases))")
    sql = sql.replace("from cases", "from cases join rates using (measure)")
    project.db.execute("update rates set rate = 7 where measure = 'it''s'")
    with pytest.raises(duckdb.InvalidInputException, match="No"):
        project.build(totals=sql)
    project.db.execute("update rates set rate = 1")
    assert project.build(totals=sql)["totals"] == "built 1 of 3"
    assert project.is_as_clean()


def test_a_model_that_strays_from_its_batch_is_refused(project):
    with pytest.raises(duckdb.InvalidInputException, match="outside its batch"):
        project.build(totals="select measure, sum(cases) as cases from cases group by all")


def test_a_test_passes_over_what_has_passed_and_never_what_has_failed(project):
    sql = f"from totals where cases < 0 and {OF_MEASURE}"
    assert project.failures(sql) == 0
    project.db.execute("update totals set cases = -1 where measure = 'a'")  # behind its back
    project.db.execute("insert into rates values ('d', -1), ('e', -1)")
    project.build()
    assert [project.failures(sql) for _ in range(2)] == [2, 2]
    assert project.failures(sql + " -- edited") == 3


@pytest.mark.parametrize("seed", range(20))
def test_runs_cover_just_what_is_missing_and_keep_to_their_size(seed):
    rng, states = random.Random(seed), [f"{n:02}" for n in range(9)]
    sizes = {state: rng.choice([0, 10, 60, 250]) for state in states}
    wanted = {(m, s): Share("", sizes[s]) for m in "abcde" for s in states}
    missing = {key for key in wanted if key[0] < "d" or rng.random() < 0.6}
    runs = plan(wanted, missing, 100, together := rng.randint(1, 4))
    assert sorted(key for run in runs for key in run.keys) == sorted(missing)
    for run in runs:
        first = states.index(run.states[0])
        assert list(run.states) == states[first : first + len(run.states)]
        assert len(run.measures) <= together
        assert len(run.keys) == 1 or sum(sizes[state] for _, state in run.keys) <= 100


def test_small_runs_go_side_by_side_and_a_large_one_alone():
    runs = [Run((name,), (None,), 3 if name == "c" else 1) for name in "abcde"]
    running, pair = set(), threading.Barrier(2, timeout=30)

    def step(_, run):
        running.add(run)
        if run.size == 1:
            pair.wait()
        assert run.size == 1 or running == {run}
        running.remove(run)

    carry_out("model", runs, step, duckdb.connect(), 2)
    assert not pair.broken


def test_a_run_that_lacks_memory_is_tried_once_more_alone():
    runs, tried = [Run((name,), (None,), 1) for name in "abc"], []

    def step(_, run):
        tried.append(run.measures[0])
        if run == runs[0] and tried.count("a") != 2:
            raise duckdb.OutOfMemoryException("No room.")

    carry_out("model", runs, step, duckdb.connect(), 2)
    assert (sorted(tried[:3]), tried[3:]) == (["a", "b", "c"], ["a"])
    with pytest.raises(duckdb.OutOfMemoryException):
        carry_out("model", runs, step, duckdb.connect(), 2)


@pytest.fixture
def publish(tmp_path):
    """Publishes the tables, each given as its digests, and returns the rows of `rates`."""
    (tmp_path / "work").mkdir()
    build = Build(SimpleNamespace(), tmp_path / "work", False, 1, 10**9)
    session = duckdb.connect()
    session.execute("create table build_info as select 1 as format_version")

    def run(rows, parts, **more):
        session.execute(f"create or replace table rates as from (values {rows}) as t (measure, x)")
        tables = {"rates": parts, "build_info": {"": rows}} | more
        listed = [
            publishing.Table(name, "rates" if name in more else name, parts=own)
            for name, own in tables.items()
        ]
        publishing.publish(session, listed, build)
        with open_results(tmp_path) as results:
            return results.sql("from rates order by all").fetchall()

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(publishing, "store_macros", lambda _: None)
        yield run


def test_a_new_measure_is_added_without_the_others_being_read(publish, tmp_path):
    publish("('a', 'first')", {"a": "1"})
    before = (tmp_path / "estimates.duckdb").stat()
    publish("('a', 'first')", {"a": "1"})
    assert (tmp_path / "estimates.duckdb").stat().st_mtime_ns == before.st_mtime_ns
    rows = publish("('a', 'unread'), ('b', 'new')", {"a": "1", "b": "1"})
    assert rows == [("a", "first"), ("b", "new")]


@pytest.mark.parametrize(
    "parts", [{"b": "1"}, {"a": "2", "b": "1"}, {"": "2", "a": "1", "b": "1"}, None], ids=str
)
def test_rows_that_are_taken_back_leave_no_trace_in_the_file(publish, tmp_path, parts):
    publish("('a', 'SECRET'), ('b', 'open')", {"": "1", "a": "1", "b": "1"})
    assert b"SECRET" in (tmp_path / "estimates.duckdb").read_bytes()
    assert publish("('b', 'open')", parts) == [("b", "open")]
    assert b"SECRET" not in (tmp_path / "estimates.duckdb").read_bytes()


def test_a_table_that_is_no_longer_published_goes(publish, tmp_path):
    publish("('a', 'x')", {"a": "1"}, mine={"": "1"})
    publish("('a', 'x')", {"a": "1"})
    with open_results(tmp_path) as results:
        assert results.sql("show tables").fetchall() == [("build_info",), ("rates",)]


def test_a_results_file_that_someone_has_changed_is_written_anew(publish, tmp_path):
    publish("('a', 'x')", {"a": "1"})
    with duckdb.connect(tmp_path / "estimates.duckdb") as results:
        results.execute("update rates set x = 'y'")
    assert publish("('a', 'x')", {"a": "1"}) == [("a", "x")]


@pytest.mark.parametrize(("ended", "restarted", "is_kept"), [(0, 0, 1), (1, 1, 1), (0, 1, 0)])
def test_unsaved_work_outlives_a_kill_but_not_the_system(
    tmp_path, monkeypatch, ended, restarted, is_kept
):
    working_file.begin(file := tmp_path / "build.duckdb")
    connection = duckdb.connect(file).execute("create table kept (x int)")
    working_file.end(connection, file) if ended else connection.close()
    started = psutil.boot_time() + 99 * restarted
    monkeypatch.setattr(psutil, "boot_time", lambda: started)
    working_file.begin(file)
    assert len(duckdb.connect(file).sql("show tables").fetchall()) == is_kept


def test_a_blas_that_another_thread_loads_later_has_one_thread_too():
    code = """
import numpy, threading, threadpoolctl
from tractwise.warehouse.machine import one_blas_thread
one_blas_thread()
(other := threading.Thread(target=__import__, args=["scipy.linalg"])).start()
other.join()
print(*{own["num_threads"] for own in threadpoolctl.threadpool_info()})
"""
    assert subprocess.check_output([sys.executable, "-c", code], env={}) == b"1\n"
