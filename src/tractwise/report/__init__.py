"""The report: one HTML file that needs no network."""

import base64
import gzip
from collections.abc import Sequence
from importlib import metadata, resources
from pathlib import Path

import pydantic_core

from tractwise.project import cache_folder
from tractwise.report import contents, draws, pages, places, shapes
from tractwise.results import open_results
from tractwise.results.drafts import replacing

# Left alone, DuckDB keeps all that it reads, and a country's results run to many gigabytes.
_SPARING = "set threads = 2; set memory_limit = '500MB'"


def _vega(cache: Path) -> str:
    """Vega, Vega-Lite and Vega-Embed as one script, which takes seconds to assemble."""
    file = cache / f"vega-{metadata.version('vl-convert-python')}.js"
    if not file.exists():
        import vl_convert

        with replacing(file) as draft:
            draft.write_text(
                vl_convert.javascript_bundle("window.vegaEmbed = vegaEmbed;"), encoding="utf-8"
            )
    return file.read_text(encoding="utf-8")


def leaflet(name: str) -> bytes:
    return (resources.files("xstatic.pkg.leaflet") / "data" / name).read_bytes()


def _packed(value: object) -> str:
    """The page unpacks a part only when it is shown, so a national report opens at once."""
    text = pydantic_core.to_json(value, inf_nan_mode="null")
    return base64.b64encode(gzip.compress(text, 6, mtime=0)).decode()


def write_report(results: Path, measures: Sequence[str] = (), to: Path | None = None) -> Path:
    """Of every measure, unless some are named."""
    with open_results(results) as connection:
        connection.execute(_SPARING)
        study, account = contents.study(connection), contents.account(connection)
        study["measures"] = pages.chosen_measures(study, measures, results)
        study["draws"] = draws.plan(connection, study)
        parts = {"study": _packed(study)}
        parts |= {name: _packed(part) for name, part in places.parts(connection, study)}
        for at, level in enumerate(study["levels"]):
            if level["drawn"]:
                pairs = list(shapes.of_level(connection, level["level"]).items())
                parts[f"shapes-{at}"] = _packed(pairs)  # a browser reads a large object slowly
        for number, measure in enumerate(study["measures"]):
            parts[f"measure-{number}"] = _packed(contents.evidence(connection, measure["measure"]))
        for name, part in draws.parts(connection, study):
            is_raw = isinstance(part, bytes)  # noise, which would hardly shrink
            parts[name] = base64.b64encode(part).decode() if is_raw else _packed(part)  # type: ignore[arg-type]
    page = pages.pieces(
        "page.html",
        study=study,
        account=account,
        parts=parts,
        vega=_vega(cache_folder(results)),
        leaflet=leaflet("leaflet.js").decode().partition("//# sourceMappingURL")[0],
        leaflet_style=leaflet("leaflet.css").decode(),
    )
    path = pages.destination(to, results / "report.html", [".html"])
    with (
        replacing(path, None if to else results / "work" / "draft.html") as draft,
        draft.open("w", encoding="utf-8") as file,
    ):
        file.writelines(page)
    return path
