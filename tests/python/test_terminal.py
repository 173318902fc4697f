"""What `tractwise build` shows while it runs, and when it fails."""

import io
import subprocess
import sys
from importlib import metadata
from pathlib import Path

import pytest

import tractwise
from tractwise.cli import main
from tractwise.commands.forecast import Forecast
from tractwise.commands.progress import Display


class Terminal(io.StringIO):
    encoding = "utf-8"

    def isatty(self):
        return True


def test_the_version(capsys):
    with pytest.raises(SystemExit, match="0"):
        main(["--version"])
    assert capsys.readouterr().out == f"tractwise {metadata.version('tractwise')}\n"


def prepared(**known):
    forecast = Forecast(nodes=200, **known)
    forecast.start("input_tables", 0)
    assert forecast.left(0) is None
    forecast.finish("input_tables", 5, 5)
    return forecast


def test_a_terminal_gets_one_line_that_is_written_over_and_cleared(monkeypatch):
    monkeypatch.setenv("COLUMNS", "90")
    forecast, screen = prepared(measures=[("multilevel", "nuts")]), Terminal()
    display = Display(forecast, screen)
    display.refresh("a long detail " * 20)
    display.tell("This stays.")
    display.close()
    lines = screen.getvalue().split("\r")
    assert any("[3/6] Preparing, about 20 s left. a long" in line for line in lines)
    assert max(map(len, lines)) == 89
    assert screen.getvalue().count("\n") == 1
    assert lines[-2].isspace()


def test_the_time_left_follows_the_fits_as_they_are_made():
    """Ten fits take 40 s each, where the usual is 2."""
    forecast = prepared(measures=[("multilevel", "laplace")] * 10)
    for _ in range(199):
        forecast.finish("node", 0.03, 20)
    forecast.start("fitted", 20)
    for position in range(4):
        forecast.fit(position, 20 + 40 * position)
    assert forecast.left(150) == pytest.approx(30 + 6 * 40 + 10 * 2, abs=1)


def test_a_large_population_counts_for_new_measures_only():
    fresh, again = (
        prepared(measures=[("multilevel", "laplace")] * 2, bulk=300, kept=kept) for kept in (0, 2)
    )
    assert fresh.left(10) > 300
    assert again.left(10) < 30


def test_a_failed_build_tells_its_problem_alone_unless_verbose(tmp_path, capsys):
    for name in ("survey.csv", "people.csv"):
        (tmp_path / name).write_text("nothing,known\n1,2\n")
    keys = "survey: [survey.csv]\npopulation: [people.csv]\nmeasures: [copd]\n"
    (tmp_path / "study.yml").write_text(keys)
    with pytest.raises(tractwise.InputError, match=r"could not be built\. .*\.csv"):
        tractwise.build(tmp_path)
    quiet = capsys.readouterr().out.splitlines()
    assert len(quiet) < 10
    assert quiet[-2].startswith("Problem: ")
    log = Path(quiet[-1].partition("dbt's log is ")[2]).read_text()
    assert quiet[-2].removeprefix("Problem: ") in log
    command = [sys.executable, "-m", "tractwise", "build", tmp_path, "--verbose"]
    run = subprocess.run(command, capture_output=True, text=True)
    assert run.returncode == 1
    assert " START " in run.stdout
    assert quiet[-2].removeprefix("Problem: ") in run.stdout
