"""A room of the package uses only rooms below it. Imports inside functions count too."""

import ast
import shutil
from importlib.util import resolve_name
from pathlib import Path

import pytest

from tractwise.aliases import NEW_NAMES
from tractwise.project import PACKAGE
from tractwise.warehouse import folds, inputs, kept_fits

# From the top down. The rooms of a row lie beside each other.
ROWS = {
    "tractwise": [
        "__main__",
        "cli",
        "__init__",
        "commands",
        "warehouse",
        "report export generated",
        "multilevel relative_risk incidence",
        "logistic",
        "effects",
        "fitting poststratify results",
        "places",
        "study",
        "readers",
        "limits compiling",
        "errors cells project aliases",
    ],
    "tractwise.readers": [
        "__init__",
        "tables",
        "plain",
        "survey census covariates geography",
        "formats",
        "files",
    ],
}
MOST_LOOSE = 8
ONLY_IN = {"dbt": ("warehouse", "commands"), "nutpie": ("fitting",), "pymc.sample": ("fitting",)}


def module_of(file, package):
    return ".".join(["tractwise", *file.relative_to(package).with_suffix("").parts])


def used_by(file, package):
    """Dotted names: `from a import b` gives `a.b`, and so does `c.b` after `import a as c`."""
    nodes, imported = list(ast.walk(ast.parse(file.read_bytes()))), {}
    for node in nodes:
        if isinstance(node, ast.Import):
            imported |= {name.asname or name.name: name.name for name in node.names}
            yield from (name.name for name in node.names)
        elif isinstance(node, ast.ImportFrom):
            around = module_of(file, package).rpartition(".")[0]
            source = resolve_name("." * node.level + (node.module or ""), around)
            imported |= {name.asname or name.name: f"{source}.{name.name}" for name in node.names}
            yield from (f"{source}.{name.name}" for name in node.names)
    for node in nodes:
        if isinstance(node, ast.Attribute) and getattr(node.value, "id", None) in imported:
            yield f"{imported[node.value.id]}.{node.attr}"


def within(name, place):
    return f"{name}.".startswith(f"{place}.")


def room_of(name, house):
    return name.removeprefix(f"{house}.").partition(".")[0]


def faults_of(module, name):
    for house, rows in ROWS.items():
        depth = {room: at for at, row in enumerate(rows) for room in row.split()}
        own, other = room_of(module, house), room_of(name, house)
        if not within(module, house):
            continue
        if own not in depth:
            yield f"{own} is in no row"
        elif within(name, house) and own != other and depth.get(other, -1) <= depth[own]:
            yield f"{other} is not below {own}"
    for library, rooms in ONLY_IN.items():
        if within(name, library) and room_of(module, "tractwise") not in rooms:
            yield f"only {' and '.join(rooms)} may use {library}"
    if any(within(name, old) for old in NEW_NAMES):
        yield "it is an old name"


def faults(package):
    found = {
        f"{module_of(file, package)} uses {name}, but {fault}"
        for file in package.rglob("*.py")
        if not file.is_relative_to(package / "dbt")  # a wheel's copy of the dbt project
        for name in used_by(file, package)
        for fault in faults_of(module_of(file, package), name)
    }
    if len(list(package.glob("*.py"))) > MOST_LOOSE:
        found.add(f"more than {MOST_LOOSE} modules are loose")
    return sorted(found)


def test_each_room_uses_only_those_below_it():
    assert faults(PACKAGE) == []


@pytest.mark.parametrize(
    ("file", "code", "fault"),
    [
        ("incidence/new.py", "from tractwise.multilevel import fit", "not below incidence"),
        ("fitting/new.py", "def f():\n  import tractwise.warehouse.build", "not below fitting"),
        ("results/new.py", "from ..fitting import design", "not below results"),
        ("readers/census/new.py", "from tractwise.readers import survey", "not below census"),
        ("attic/new.py", "import os", "attic is in no row"),
        ("report/new.py", "from dbt.cli import main", "may use dbt"),
        ("incidence/new.py", "import nutpie", "may use nutpie"),
        ("incidence/new.py", "import pymc as pm\npm.sample()", "may use pymc.sample"),
        ("warehouse/new.py", "from tractwise.readers import read_tables", "an old name"),
        ("warehouse/new.py", "from tractwise.readers.sheet import Sheet", "an old name"),
        ("ninth.py", "", "modules are loose"),
    ],
)
def test_a_breach_is_found(tmp_path, file, code, fault):
    for loose in PACKAGE.glob("*.py"):
        shutil.copy(loose, tmp_path)
    (tmp_path / file).parent.mkdir(parents=True, exist_ok=True)
    assert faults(tmp_path) == []
    (tmp_path / file).write_text(code, encoding="utf-8")
    assert any(fault in found for found in faults(tmp_path))


def test_tests_and_benchmarks_use_only_the_new_names():
    top = Path(__file__).parents[2]
    folders = (top / folder for folder in ("tests/python", "benchmarks", "python_models"))
    assert [
        f"{file.name} uses {name}"
        for folder in folders
        for file in folder.rglob("*.py")
        for name in used_by(file, top)
        if any(within(name, old) for old in NEW_NAMES)
    ] == []


# These give messages, paths and the study's choices, which the caches' keys hold by value.
NO_EFFECT = ["errors", "project", "results.drafts", "study.Study", "study.measures.Measure"]


@pytest.mark.parametrize(
    ("code", "others"),
    [
        (kept_fits.CODE, ["limits", "warehouse.build", "warehouse.ledger.digest"]),
        (kept_fits.CODE + folds._CODE, ["limits", "warehouse.build", "warehouse.ledger.digest"]),
        (inputs._CODE, []),
    ],
    ids=["fits", "folds", "inputs"],
)
def test_a_cache_is_named_for_all_the_code_that_it_rests_on(code, others):
    paths = [PACKAGE / part for part in code]
    assert all(path.exists() for path in paths)
    named = [module_of(path, PACKAGE) for path in paths]
    named += [f"tractwise.{name}" for name in NO_EFFECT + others]
    files = [file for path in paths for file in (path.rglob("*.py") if path.is_dir() else [path])]
    used = {name for file in files for name in used_by(file, PACKAGE) if within(name, "tractwise")}
    assert {name for name in used if not any(within(name, place) for place in named)} == set()
