"""The report: one HTML file that needs no network."""

import base64
import gzip
from importlib import metadata
from pathlib import Path

import jinja2
import pydantic_core

from tractwise.project import cache_folder
from tractwise.report import contents, shapes
from tractwise.results import open_results
from tractwise.results.drafts import replacing

_HERE = Path(__file__).parent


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


def _packed(value: object) -> str:
    """The page unpacks a part only when it is shown, so a national report opens at once."""
    text = pydantic_core.to_json(value, inf_nan_mode="null")
    return base64.b64encode(gzip.compress(text, 6, mtime=0)).decode()


def write_report(results: Path) -> Path:
    with open_results(results) as connection:
        study, account = contents.study(connection), contents.account(connection)
        parts = {"study": _packed(study)}
        for at, level in enumerate(study["levels"]):
            if level["drawn"]:
                parts[f"shapes-{at}"] = _packed(shapes.of_level(connection, level["level"]))
        levels = [level["level"] for level in study["levels"]]
        for number, measure in enumerate(study["measures"]):
            parts[f"measure-{number}"] = _packed(contents.evidence(connection, measure["measure"]))
            for level in measure["levels"]:
                rates = contents.rates(connection, measure["measure"], level)
                parts[f"rates-{number}-{levels.index(level)}"] = _packed(rates)
                if years := contents.years(connection, measure["measure"], level):
                    parts[f"years-{number}-{levels.index(level)}"] = _packed(years)
    pages = jinja2.Environment(loader=jinja2.FileSystemLoader(_HERE), autoescape=True)
    page = pages.get_template("page.html").render(
        study=study, account=account, parts=parts, vega=_vega(cache_folder(results))
    )
    path = results / "report.html"
    with replacing(path, results / "work" / "draft.html") as draft:
        draft.write_text(page, encoding="utf-8")
    return path
