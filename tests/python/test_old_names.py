"""The names of the first release still import, and are the same objects as the new ones."""

import pickle
import subprocess
import sys
from importlib import import_module
from pathlib import Path
from pkgutil import resolve_name

import pytest

import tractwise
from tractwise.aliases import NEW_NAMES

LINES = Path(__file__).with_name("released_names.txt").read_text(encoding="utf-8").splitlines()
RELEASED = {module: names for module, *names in map(str.split, LINES[1:])}


def afresh(code):
    return subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)


@pytest.mark.parametrize("module", RELEASED)
def test_a_released_module_has_all_its_names(module):
    found = import_module(module)
    assert [name for name in RELEASED[module] if not hasattr(found, name)] == []
    by_attribute = tractwise
    for part in module.split(".")[1:]:
        by_attribute = getattr(by_attribute, part)
    assert by_attribute is found


def test_an_old_name_is_the_same_object_as_the_new():
    for old, new in NEW_NAMES.items():
        place, _, name = old.rpartition(".")
        assert getattr(import_module(place), name) is resolve_name(new), old


def test_a_moved_module_keeps_its_own_name():
    settings = import_module("tractwise.settings")
    assert settings.__name__ == settings.__spec__.name == "tractwise.study.settings"
    assert pickle.loads(b"ctractwise.settings\nSettings\n.") is settings.Settings


@pytest.mark.parametrize(
    "code",
    [
        "import tractwise.readers.formats.acs; tractwise.readers.formats.acs.FORMAT",
        "import tractwise.readers.formats.acs as acs; acs.FORMAT",
        "from tractwise.readers.survey import read_survey",
        "from tractwise.readers import read_tables, sheet",
        "from tractwise.warehouse.survey import read",
        "import tractwise; tractwise.settings.Settings",
    ],
)
def test_an_old_name_may_be_the_first_import(code):
    afresh(code)


def test_nothing_is_loaded_until_it_is_asked_for():
    code = "import sys, tractwise.readers; print(*(m for m in sys.modules if 'tractwise' in m))"
    assert set(afresh(code).stdout.split()) == {
        "tractwise",
        "tractwise.aliases",
        "tractwise.readers",
    }


def test_a_name_that_never_was_is_still_an_error():
    with pytest.raises(ModuleNotFoundError):
        import_module("tractwise.readers.nothing")
    assert not hasattr(import_module("tractwise.readers"), "nothing")
