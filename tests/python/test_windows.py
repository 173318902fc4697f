"""What differs on Windows, as far as it can be shown elsewhere."""

import ast
import os
import subprocess
import sys

import pytest
from manual import ROOT

from tractwise.errors import InputError
from tractwise.warehouse import working_folder


def test_no_text_is_read_or_written_in_the_regions_code_page():
    calls = [
        (file.name, node)
        for file in (ROOT / "src").rglob("*.py")
        for node in ast.walk(ast.parse(file.read_bytes()))
        if isinstance(node, ast.Call)
        and getattr(node.func, "attr", "") in ("read_text", "write_text")
    ]
    assert len(calls) > 5
    assert [
        (name, call.lineno)
        for name, call in calls
        if len(call.args) + len(call.keywords) < 1 + (call.func.attr == "write_text")
    ] == []


def test_a_name_that_the_console_lacks_is_still_told(tmp_path):
    command = [sys.executable, "-m", "tractwise", "init", str(tmp_path / "Łódź")]
    run = subprocess.run(
        [*command, "--state", "IA", "--year", "2012"],
        env=os.environ | {"PYTHONIOENCODING": "cp1252"},
        capture_output=True,
    )
    assert (run.returncode, run.stdout[:5]) == (0, b"Wrote")


def test_a_path_too_long_is_told_before_anything_is_made(tmp_path, monkeypatch):
    monkeypatch.setattr(working_folder, "_has_short_paths", lambda: True)
    with (
        pytest.raises(InputError, match="long paths"),
        working_folder.claim(tmp_path / ("x" * 120)),
    ):
        pass
    assert not list(tmp_path.iterdir())


def test_the_room_left_for_a_builds_own_paths_is_enough(demo):
    work = demo / "work"
    longest = max(len(str(path.relative_to(work))) for path in work.rglob("*"))
    compiled = max(len(str(path.relative_to(ROOT))) for path in (ROOT / "models").rglob("*.sql"))
    assert (
        max(longest, len("target/compiled/tractwise/") + compiled) < working_folder._LONGEST_INSIDE
    )
