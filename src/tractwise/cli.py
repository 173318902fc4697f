"""The `tractwise` command. Each command imports what it needs, so that the others start quickly."""

import argparse
import io
import sys
from collections.abc import Callable, Sequence
from importlib import metadata
from pathlib import Path
from typing import Any

from tractwise.errors import InputError, unwritable
from tractwise.project import results_folder

Arguments = argparse.Namespace


def _results(arguments: Arguments) -> Path:
    return arguments.results or results_folder(arguments.study)


def _told(problems: Sequence[object], otherwise: str) -> int:
    for problem in problems:
        print(f"Problem: {problem}", file=sys.stderr)
    if not problems:
        print(otherwise)
    return int(bool(problems))


def _init(arguments: Arguments) -> int:
    from tractwise.commands.init import init

    file = init(arguments.study or Path(), arguments.state, arguments.year, arguments.anyway)
    print(f"Wrote {file}. Next, in its folder: `tractwise download`, then `tractwise build`.")
    return 0


def _download(arguments: Arguments) -> int:
    from tractwise.commands.download import download

    failures = download(arguments.study or Path(), arguments.cache, arguments.mirror)
    return _told(failures, "Next: `tractwise check`, or `tractwise build`.")


def _check(arguments: Arguments) -> int:
    from tractwise.commands.check import check

    problems = check(arguments.study or Path(), _results(arguments))
    return _told(problems, "No problem was found. Next: `tractwise build`.")


def _build(arguments: Arguments) -> int:
    from tractwise.commands.build import build, study_here

    return build(arguments.study or study_here(), _results(arguments), arguments.verbose)


def _report(arguments: Arguments) -> int:
    from tractwise.report import write_report

    print(f"Wrote {write_report(_results(arguments), arguments.measure, arguments.to)}")
    return 0


def _sheet(arguments: Arguments) -> int:
    from tractwise.report.sheets import write_sheets

    chosen = (arguments.place, arguments.level, arguments.within, arguments.measure, arguments.to)
    print(f"Wrote {write_sheets(_results(arguments), *chosen)}")
    return 0


def _export(arguments: Arguments) -> int:
    from tractwise.export import export

    chosen = (arguments.table, arguments.measure, arguments.level, arguments.to)
    print(f"Wrote {export(_results(arguments), arguments.format, *chosen)}")
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="tractwise", description="Small-area disease rates.")
    version = f"%(prog)s {metadata.version('tractwise')}"
    parser.add_argument("--version", action="version", version=version)
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(
        run: Callable[[Arguments], int], about: str, has_results: bool = True
    ) -> argparse.ArgumentParser:
        added = commands.add_parser(run.__name__.lstrip("_"), help=about, description=about)
        added.add_argument("study", nargs="?", type=Path, help="its folder; by default this one")
        if has_results:
            added.add_argument("--results", type=Path, help="by default `results` in the study")
        added.set_defaults(run=run)
        return added

    init = command(_init, "write a study for a state and year", has_results=False)
    init.add_argument("--state", required=True, help="such as IA, Iowa or 19")
    init.add_argument("--year", required=True, type=int, help="of the survey")
    init.add_argument("--anyway", action="store_true", help="even if CDC's file lacks the state")
    download = command(_download, "get the study's public files", has_results=False)
    download.add_argument("--cache", type=Path, help="by default your user's cache folder")
    download.add_argument("--mirror", help="an address that holds each file at MIRROR/host/path")
    command(_check, "say what was understood, and what is missing or does not match")
    build = command(_build, "build the study's estimates, or the demo's if there is no study here")
    build.add_argument("--verbose", action="store_true", help="show dbt's log, and no progress")
    repeated: dict[str, Any] = {"action": "append", "default": []}
    only = "only this; may be repeated"
    report = command(_report, "write the report again, from the results alone")
    report.add_argument("--measure", **repeated, help=only)
    report.add_argument("--to", type=Path, help="a file or folder; by default results/report.html")
    sheet = command(_sheet, "write a printable fact sheet for a place, or for each of a level")
    sheet.add_argument("--place", **repeated, help="its name or code; may be repeated")
    sheet.add_argument("--level", help="such as county")
    sheet.add_argument("--within", metavar="PLACE", help="only the areas in this one")
    sheet.add_argument("--measure", **repeated, help=only)
    sheet.add_argument(
        "--to", type=Path, help="an .html or .pdf file; by default in results/sheets"
    )
    export = command(_export, "write results as files for other tools")
    formats = ("csv", "excel", "parquet", "geopackage", "places", "places-gis")
    export.add_argument("--format", choices=formats, default="csv", help="by default csv")
    export.add_argument("--table", default="estimates", help="by default estimates")
    for column in ("--measure", "--level"):
        export.add_argument(column, **repeated, help=only)
    export.add_argument("--to", type=Path, help="a file or folder; by default results/exports")
    return parser


def main(words: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):  # a Windows pipe cannot take every name's letters
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    arguments = _parser().parse_args(words)
    try:
        return int(arguments.run(arguments))
    except InputError as error:
        return _told([error], "")
    except OSError as error:
        return _told([unwritable(arguments.study or Path.cwd(), error)], "")
    except KeyboardInterrupt:
        return 130
