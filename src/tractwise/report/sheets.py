"""Fact sheets: a printable page for each place, in a file that holds no other place's figures
but its county's and state's."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import duckdb
import pydantic_core

from tractwise.errors import InputError, suggestion
from tractwise.report import contents, pages, places, shapes
from tractwise.results import RESULTS_FILE, has_column, open_results, refuse_unknown, rows
from tractwise.results.drafts import replacing

MOST_SHEETS = 10_000
_BROWSERS = (
    *("chromium", "chromium-browser", "google-chrome", "microsoft-edge"),
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    r"C:\Program Files (x86)\Microsoft\Edge\Application\msedge.exe",
)
Place = dict[str, Any]


def _every_place(connection: duckdb.DuckDBPyConnection, study: dict[str, Any]) -> list[Place]:
    found = []
    for level in (row["level"] for row in study["levels"]):
        table = places.of_level(connection, level)
        for values in zip(*table.values(), strict=True):
            place = dict(zip(table, values, strict=True), level=level)
            found.append(place | {"full_name": place["full_name"] or place["name"]})
    return found


def _find(asked: str, among: list[Place], file: Path) -> Place:
    """By code, `level:code`, name or full name. A name that fits several is never guessed at."""
    found = [
        place
        for place in among
        if asked.strip().casefold()
        in (
            name.casefold()
            for name in (
                *(place["geoid"], f"{place['level']}:{place['geoid']}"),
                *(place["name"], place["full_name"]),
            )
        )
    ]
    if not found:
        names = [place["name"] for place in among]
        hint = suggestion(asked, names)
        fix = hint if hint.startswith("Did") else "Give a name or a code from `study_areas`."
        raise InputError(file, f"It has no place `{asked}`.", fix)
    if len(found) > 1:
        choices = "; ".join(f"{p['level']}:{p['geoid']} for {p['full_name']}" for p in found[:8])
        raise InputError(file, f"{len(found)} places are `{asked}`.", f"Write {choices}.")
    return found[0]


def _inside(connection: duckdb.DuckDBPyConnection, among: list[Place], area: Place) -> list[Place]:
    """Wholly or in part."""
    if not has_column(connection, "area_parents", "share"):
        return [place for place in among if place.get(area["level"]) == area["geoid"]]
    sql = "select level, geoid from area_parents where parent_level = ? and parent_geoid = ?"
    inside = {tuple(row.values()) for row in rows(connection, sql, area["level"], area["geoid"])}
    return [place for place in among if (place["level"], place["geoid"]) in inside]


def _choose(
    connection: duckdb.DuckDBPyConnection,
    study: dict[str, Any],
    file: Path,
    names: Sequence[str],
    level: str | None,
    within: str | None,
) -> list[Place]:
    if not names and not level:
        raise InputError(file, "No place was chosen.", "Give --place or --level.")
    chosen = every = _every_place(connection, study)
    if level:
        refuse_unknown(file, "level", level, [row["level"] for row in study["levels"]])
        chosen = [place for place in chosen if place["level"] == level]
    if within and not (chosen := _inside(connection, chosen, _find(within, every, file))):
        raise InputError(file, f"No such area lies in `{within}`.", "Choose a smaller --level.")
    chosen = [_find(name, chosen, file) for name in dict.fromkeys(names)] or chosen
    if len(chosen) > MOST_SHEETS:
        cause = f"That would be {len(chosen):,} pages, and a file holds {MOST_SHEETS:,}."
        raise InputError(file, cause, "Name a state or county with --within.")
    return chosen


def _page(connection: duckdb.DuckDBPyConnection, study: dict[str, Any], chosen: list[Place]) -> str:
    only: dict[str, set[str]] = defaultdict(set)
    for place in chosen:
        only[place["level"]].add(place["geoid"])
        only["county"].add(place["county"])
        only["state"].add(place["state"])
    kept = ("title", "is_demo", "levels", "measures", "states", "population_year", "extent")
    parts: dict[str, object] = {
        "study": {key: study[key] for key in kept},
        "chosen": [f"{place['level']}:{place['geoid']}" for place in chosen],
        **dict(places.parts(connection, study, dict(only))),
    }
    for at, level in enumerate(study["levels"]):
        if level["drawn"] and (codes := only[level["level"]]):
            drawn = shapes.of_level(connection, level["level"])
            parts[f"shapes-{at}"] = [pair for pair in drawn.items() if pair[0] in codes]
    # Plain JSON is read before the page has loaded, so it can be printed unattended.
    text = pydantic_core.to_json(parts, inf_nan_mode="null").decode().replace("<", "\\u003c")
    title = chosen[0]["full_name"] if len(chosen) == 1 else f"{len(chosen):,} places"
    return pages.render("sheets.html", study=study, title=title, parts=text)


def _print(page: str, draft: Path, final: Path) -> None:
    by_hand = "Write an .html file instead, and print it from your browser."
    if not (browser := next(filter(None, map(shutil.which, _BROWSERS)), None)):
        raise InputError(final, "A PDF needs Chrome, Chromium or Edge on the path.", by_hand)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        source = Path(folder, "sheets.html")
        source.write_text(page, encoding="utf-8")
        command = [browser, "--headless", "--disable-gpu", f"--user-data-dir={folder}/profile"]
        command += ["--no-first-run", "--disable-background-networking", "--disable-sync"]
        command += ["--disable-component-update", "--no-pdf-header-footer"]
        if sys.platform != "win32" and os.geteuid() == 0:  # where it would not start otherwise
            command.append("--no-sandbox")
        command += [f"--print-to-pdf={draft.resolve()}", source.as_uri()]
        if subprocess.run(command, capture_output=True).returncode or not draft.exists():
            raise InputError(final, f"{browser} could not print it.", by_hand)


def write_sheets(
    results: Path,
    names: Sequence[str] = (),
    level: str | None = None,
    within: str | None = None,
    measures: Sequence[str] = (),
    to: Path | None = None,
) -> Path:
    """For the places named, or for all of a level."""
    with open_results(results) as connection:
        study = contents.study(connection)
        study["measures"] = pages.chosen_measures(study, measures, results)
        chosen = _choose(connection, study, results / RESULTS_FILE, names, level, within)
        page = _page(connection, study, chosen)
    words = [chosen[0]["level"], chosen[0]["geoid"]] if names else [level, within]
    words += [f"and {len(chosen) - 1} more"] if len(names) > 1 else []
    name = re.sub(r"\W+", "_", " ".join(filter(None, ["demo" * study["is_demo"], *words])))[:100]
    path = pages.destination(to, results / "sheets" / f"{name}.html", [".html", ".pdf"])
    with replacing(path) as draft:
        if path.suffix.lower() == ".pdf":
            _print(page, draft, path)
        else:
            draft.write_text(page, encoding="utf-8")
    return path
