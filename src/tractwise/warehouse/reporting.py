"""Write the report after a build, unless it is already that of the results."""

from contextlib import suppress

from tractwise.results import RESULTS_FILE
from tractwise.warehouse.build import Build
from tractwise.warehouse.outputs import stamp


def refresh_report(build: Build) -> None:
    from tractwise.report import write_report

    def stamps() -> str:
        return " ".join(str(stamp(build.results / name)) for name in (RESULTS_FILE, "report.html"))

    record = build.work / "reported.txt"
    with suppress(OSError):
        if record.read_text(encoding="utf-8") == stamps():
            return
    write_report(build.results)
    record.write_text(stamps(), encoding="utf-8")
