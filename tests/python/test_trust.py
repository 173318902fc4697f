"""The stored study of format 1, through mishaps, in a folder with an awkward name.

Its build is stopped with Ctrl-C, its working file is damaged, and it is built again while a client
holds the old results open.
"""

import csv
import gzip
import json
import os
import re
import shutil
import signal
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path
from types import SimpleNamespace

import duckdb
import openpyxl
import pandas as pd
import psutil
import pytest
from browser import (
    FROM_BYTES,
    choose,
    find,
    numbers,
    open_page,
    open_report,
    percents,
    press,
    table,
)
from manual import ROOT

import tractwise
from tractwise.cli import main
from tractwise.errors import InputError
from tractwise.results import open_results
from tractwise.results.drafts import replacing
from tractwise.warehouse import build

STORED = Path(__file__).parents[1] / "formats" / "1"
ODD = """=Ré "a"; {{ 1/0 }} <img src=x onerror=alert(1)> it's"""
ODD_FILE = """=Ré "a"; {{ 1 }} <b> [x]* it's"""
TRACTWISE = str(Path(sys.executable).with_name("tractwise"))
HOLD = """
import duckdb, sys
db = duckdb.connect(sys.argv[1], read_only=True)
print(flush=True)
input()
print(db.sql("select count(*) from parameter_draws").fetchall()[0][0])
"""


def unpack_stored(folder):
    folder.mkdir(exist_ok=True)
    old = gzip.decompress((STORED / "estimates.duckdb.gz").read_bytes())
    (folder / "estimates.duckdb").write_bytes(old)
    return folder


def start(*command, **more):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    return subprocess.Popen(command, text=True, start_new_session=True, **pipes, **more)


@contextmanager
def held_open(file):
    with start(sys.executable, "-c", HOLD, str(file)) as client:
        client.stdout.readline()
        yield
        assert int(client.communicate("\n")[0]) > 0


@pytest.fixture(scope="module")
def story(tmp_path_factory, offline):
    study = Path(shutil.copytree(STORED, tmp_path_factory.mktemp("trust") / ODD_FILE))
    (study / "survey/survey.csv.gz").rename(study / "survey" / ODD_FILE)
    results = unpack_stored(study / "results")
    file, keys = results / "estimates.duckdb", (study / "study.yml").read_text()
    seen = SimpleNamespace(study=study, results=results, old=file.read_bytes())

    (study / "study.yml").write_text(keys.replace("laplace", "nuts"))
    with start(TRACTWISE, "build", str(study), env=offline) as running:
        next(line for line in running.stdout if "Fitting " in line and " records" in line)
        seen.second_build = subprocess.run([TRACTWISE, "build", study], capture_output=True)
        running.send_signal(signal.SIGINT)
        seen.after_ctrl_c = running.stdout.read()
    seen.stopped, seen.kept = running, file.read_bytes()

    (study / "study.yml").write_text(keys)
    os.truncate(results / "work/build.duckdb", 5000)
    for leftover in ("work/draft.duckdb", "work/draft.duckdb.wal", "work/scratch/records"):
        (results / leftover).write_text("left by a kill")
    # Its name is a pattern that matches this folder too.
    (study.with_name(ODD_FILE.replace("[x]*", "x"))).symlink_to(study)
    with held_open(file), start(TRACTWISE, "build", str(study), env=offline) as running:
        seen.output = running.stdout.read()
    assert running.returncode == 0, seen.output
    return seen


def test_ctrl_c_ends_a_fit_where_it_is_and_leaves_no_process(story):
    assert story.stopped.returncode == 130
    assert story.after_ctrl_c.splitlines()[-1].endswith("the next build resumes.")
    assert story.kept == story.old
    alive = (p for p in psutil.process_iter(["status"]) if p.info["status"] != "zombie")
    assert not [p for p in alive if p.is_running() and os.getsid(p.pid) == story.stopped.pid]


def test_a_second_build_is_refused_before_dbt_starts(story):
    assert story.second_build.returncode == 1
    assert b"Another build is using it" in story.second_build.stderr
    assert story.second_build.stdout == b""


def test_the_next_build_replaces_results_that_are_open_and_clears_up(story):
    assert (story.results / "estimates.duckdb").read_bytes() != story.old
    assert {path.name for path in story.results.iterdir()} - {"exports"} == {
        *("estimates.duckdb", "report.html", "work")
    }
    assert not [*story.results.glob("work/draft*"), *story.results.glob("work/scratch/records")]
    assert (story.results / "work").stat().st_mode & 0o077 == 0


PUBLISH = """
import duckdb, os, resource, sys
from pathlib import Path
from tractwise.errors import InputError
from tractwise.study import load_study
from tractwise.warehouse import build, publishing
study, work, mishap = Path(sys.argv[1]), Path(sys.argv[2]), sys.argv[3]
session = duckdb.connect(work / "build.duckdb")
if mishap == "a kill":
    publishing.store_macros = lambda connection: os._exit(9)
else:
    resource.setrlimit(resource.RLIMIT_FSIZE, (300_000, 300_000))
try:
    this = build.Build(load_study(study), work, False, 1, 10**9)
    publishing.publish(session, ["estimates", "area_draws", "parameter_draws"], this)
except InputError as error:
    print(error, flush=True)
    os._exit(1)
"""


@pytest.mark.parametrize(("mishap", "status"), [("a kill", 9), ("a full disk", 1)])
def test_a_mishap_while_publishing_leaves_the_last_results(story, tmp_path, mishap, status):
    (unpack_stored(tmp_path) / "work").mkdir()
    shutil.copy(story.results / "work/build.duckdb", tmp_path / "work")
    with start(sys.executable, "-c", PUBLISH, story.study, tmp_path / "work", mishap) as run:
        told = run.stdout.read()
    assert run.returncode == status, told
    assert mishap == "a kill" or "Free some space" in told
    assert (tmp_path / "estimates.duckdb").read_bytes() == story.old


def test_where_the_system_forbids_the_swap_the_user_is_told_what_to_do(tmp_path, monkeypatch):
    def forbidden(*_):
        raise PermissionError

    (tmp_path / "final").write_text("old")
    monkeypatch.setattr(Path, "replace", forbidden)
    with (
        pytest.raises(InputError, match="Close that program"),
        replacing(tmp_path / "final") as new,
    ):
        new.write_text("new")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_a_full_disk_is_told_before_dbt_starts(tmp_path, monkeypatch):
    monkeypatch.setattr(shutil, "disk_usage", lambda _: SimpleNamespace(free=1000))
    with pytest.raises(InputError, match="disk is full"), build.claim(tmp_path / "work"):
        pass


def test_the_network_guard_of_these_tests_works(offline):
    code = "import socket; socket.getaddrinfo('127.0.0.1', 0)"
    assert subprocess.run([sys.executable, "-c", code], env=offline).returncode == 99


def test_no_record_is_in_what_is_published_or_logged(story):
    numbers = set(pd.read_csv(STORED / "survey/survey.csv.gz")["SEQNO"].astype(str))
    with open_results(story.results) as results:
        tables = results.sql("select table_name from duckdb_tables()").fetchall()
        texts = [str(results.sql(f"from {name}").fetchall()) for (name,) in tables]
    texts += [story.output, (story.results / "work/logs/dbt.log").read_text()]
    words = {word for text in texts for word in re.findall(r"\b\d{10}\b", text)}
    assert len(numbers) == 1200
    assert not numbers & words


def test_odd_names_stay_text_in_sql_and_in_the_report(story, query):
    sql = "select name, respondents from estimates where measure = ? and geoid = ?"
    assert query(story.results, sql, ODD, "91001000100")["name"].tolist() == [ODD]
    sql = "from direct_estimates where measure = ? and level = 'total'"
    assert 0.05 < query(story.results, sql, ODD)["estimate"][0] < 0.2
    with open_report(story.results) as page:
        choose(page, measure=ODD, level="Tract")
        assert page.inner_text("#title") == f"{ODD} </script>"
        assert f"{ODD}, County 91001" in [row[0] for row in table(page, "areas")]
        assert ODD_FILE in page.inner_text("main")
        page.hover("#map")
        assert "%" in page.inner_text("#pointed")
        page.fill("#search", ODD)
        assert ODD in page.inner_text("#matches [role=option]")
        find(page, ODD)
        assert page.inner_text("#chosen h2").startswith(f"{ODD}, County 91001")
        for button in ("#join", "#compare"):
            press(page, button)
        find(page, "91001")
        assert all(
            ODD in page.inner_text(f"#{part}") for part in ("trail", "comparison", "service")
        )
        assert query(story.results, page.text_content("#service code"))["areas"][0] == 1
        press(page, "#to-sheet")
        assert ODD in page.inner_text(".sheet h2")
        assert page.locator("img, b").count() == 0


def test_odd_names_stay_text_on_a_fact_sheet_and_in_python(story, tmp_path):
    assert (
        main(["sheet", str(story.study), f"--place={ODD}, County 91001", "--to", str(tmp_path)])
        == 0
    )
    with open_page(tmp_path / "tract_91001000100.html") as page:
        assert ODD in page.title()
        assert ODD in page.inner_text("h2")
        assert f"{ODD} </script>" in page.inner_text("footer")
        assert page.locator("img, b").count() == 0
    results = tractwise.open_results(story.study)
    assert ODD in results.estimates(ODD, "tract")["name"].tolist()
    assert "intercept" in results.posterior(ODD).posterior
    assert results.map(ODD, "tract").axes[0].get_title("left").startswith(ODD)


def test_a_build_ends_with_its_rates_notices_and_files_and_little_else(story):
    lines = story.output.splitlines()
    stages = [match[1] for line in lines if (match := re.match(r"[\d:]+ \[(\d)/6\]", line))]
    assert list(dict.fromkeys(stages)) == list("123456")
    assert " left" in lines[len(stages) - 1]
    assert "95% interval" in lines[len(stages)]
    assert any(line.startswith("Note") for line in lines)
    files = ("estimates.duckdb", "report.html", "work/logs/dbt.log")
    assert all(
        line.endswith(str(story.results / f)) for line, f in zip(lines[-3:], files, strict=True)
    )
    assert len(lines) < 50
    assert " START " not in story.output
    assert (story.results / files[2]).read_text().count(" START ") > 200


@pytest.mark.parametrize("format", ["csv", "places", "places-gis", "excel", "geopackage"])
def test_odd_names_are_no_formulas_in_an_export(story, tmp_path, format):
    words = ["export", str(story.study), "--format", format, "--to", str(tmp_path)]
    assert main([*words, "--level", "tract"]) == 0
    [path] = tmp_path.iterdir()
    if format == "excel":
        book = openpyxl.load_workbook(path)
        cells = [cell for sheet in book for row in sheet for cell in row]
        assert {cell.data_type for cell in cells if ODD in str(cell.value)} == {"s"}
    elif format == "geopackage":
        assert ODD.encode() in path.read_bytes()
    else:
        cells = [cell for row in csv.reader(path.read_text().splitlines()) for cell in row]
        assert f"'{ODD}" in cells
        assert not [cell for cell in cells if cell.startswith(tuple("=+-@"))]


def answers(folder):
    with open_results(folder) as results:
        queries = (STORED / "queries.sql").read_text().split(";\n")[:-1]
        return [results.sql(sql).fetchall() for sql in queries]


def columns(folder):
    with open_results(folder) as results:
        sql = "select table_name, column_name, data_type from duckdb_columns() where not internal"
        return set(results.sql(sql).fetchall())


def roughly(value):
    return pytest.approx(value, rel=0.15) if isinstance(value, float) else value


def test_stored_results_open_answer_and_export(tmp_path):
    stored = json.loads((STORED / "answers.json").read_text())
    for found, expected in zip(answers(unpack_stored(tmp_path)), stored, strict=True):
        assert found == [pytest.approx(row) for row in expected]
    for words in (["report"], *(["export", "--format", f] for f in ("excel", "places"))):
        assert main([*words, "--results", str(tmp_path)]) == 0


def test_stored_results_give_a_report_and_sheets_without_what_they_lack(tmp_path):
    results = tractwise.open_results(unpack_stored(tmp_path))
    for words in (["report"], ["sheet", "--level", "tract", "--within", "91001"]):
        assert main([*words, "--results", str(tmp_path)]) == 0
    with open_report(tmp_path, "level=tract") as page:
        measure, codes = page.input_value("#measure"), [row[1] for row in table(page, "areas")[:2]]
        for code in codes:
            find(page, code)
            press(page, "#join")
        area = results.sql("from combine_areas(?, 'tract', ?)", measure, codes).iloc[0]
        shown = numbers(page.inner_text("#service .figure"))
        assert shown == pytest.approx(percents(area), abs=FROM_BYTES)
        assert page.is_visible("#map")
        assert page.locator("#profile table").count() == 1  # of rates
        assert not re.search("NaN|undefined|null|highest of", page.inner_text("#profile"))
    tracts = results.estimates(measure, "tract")["geoid"].str.startswith("91001").sum()
    with open_page(tmp_path / "sheets/tract_91001.html") as page:
        assert page.locator(".sheet").count() == tracts
    assert results.posterior(measure).posterior["intercept"].shape == (1, 250)
    assert results.map(measure, "tract")._repr_png_().startswith(b"\x89PNG")


def test_the_stored_study_gives_the_same_tables_and_rows(story, tmp_path):
    def labels(folder):
        return [
            [[v for v in row if not isinstance(v, float)] for row in rows]
            for rows in answers(folder)
        ]

    assert columns(unpack_stored(tmp_path)) <= columns(story.results)
    assert labels(story.results) == labels(tmp_path)


def test_the_manuals_upgrade_settings_give_the_stored_answers(built, tmp_path):
    """Modelled figures may move by the noise of 250 draws."""
    [settings] = re.findall(
        r"```yaml\n(.*?)```", (ROOT / "docs/guide/upgrading.md").read_text(), re.S
    )
    study = Path(shutil.copytree(STORED, tmp_path / "study"))
    (study / "study.yml").write_text((STORED / "study.yml").read_text() + settings)
    for found, expected in zip(
        answers(built(study)), answers(unpack_stored(tmp_path)), strict=True
    ):
        assert found == [tuple(map(roughly, row)) for row in expected]


def test_results_of_a_newer_format_are_neither_read_nor_replaced(tmp_path, capsys):
    with duckdb.connect(unpack_stored(tmp_path) / "estimates.duckdb") as results:
        results.execute("update build_info set format_version = 2")
    for command in ("report", "export"):
        assert main([command, "--results", str(tmp_path)]) == 1
        assert "Upgrade Tractwise" in capsys.readouterr().err
    with pytest.raises(InputError, match="A newer Tractwise"):
        build.start(STORED, tmp_path / "work")
