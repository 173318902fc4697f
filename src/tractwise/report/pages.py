"""What the report and the fact sheets share: their templates, and the user's choices."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import jinja2

from tractwise.errors import InputError
from tractwise.results import RESULTS_FILE, refuse_unknown


def pieces(template: str, **values: object) -> Iterator[str]:
    """A page in order, so that a large one is never held whole."""
    folder = jinja2.FileSystemLoader(Path(__file__).with_name("web"))
    environment = jinja2.Environment(loader=folder, autoescape=True)
    return environment.get_template(template).generate(values)


def render(template: str, **values: object) -> str:
    return "".join(pieces(template, **values))


def chosen_measures(study: dict[str, Any], names: Sequence[str], results: Path) -> list[Any]:
    """In the order asked for, or all of them."""
    known = {measure["measure"]: measure for measure in study["measures"]}
    for name in names:
        refuse_unknown(results / RESULTS_FILE, "measure", name, known)
    return [known[name] for name in dict.fromkeys(names or known)]


def destination(to: Path | None, usual: Path, suffixes: Sequence[str]) -> Path:
    path = (to / usual.name if to.is_dir() else to) if to else usual
    if path.suffix.lower() not in suffixes:
        fix = f"Give --to a folder that exists, or a name that ends in {' or '.join(suffixes)}."
        raise InputError(path, "A page cannot be written under that name.", fix)
    return path
