import subprocess
import sys
import zipfile

import pytest
import yaml
from hatchling.builders.wheel import WheelBuilder
from manual import ROOT

from tractwise.commands.build import dbt_environment


def test_the_wheel_carries_the_dbt_project_and_every_file_of_the_library(tmp_path):
    [wheel] = WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    project = yaml.safe_load((ROOT / "dbt_project.yml").read_text())
    assert project["flags"]["send_anonymous_usage_stats"] is False

    def files(folder):
        found = (ROOT / folder).rglob("*")
        return [p.relative_to(ROOT) for p in found if p.is_file() and "__pycache__" not in p.parts]

    folders = [*project["model-paths"], *project["test-paths"], "macros", "seeds"]
    expected = {f"tractwise/dbt/{path.as_posix()}" for f in folders for path in files(f)}
    expected |= {"tractwise/dbt/dbt_project.yml", "tractwise/dbt/profiles.yml"}
    expected |= {path.relative_to("src").as_posix() for path in files("src/tractwise")}
    assert {n for n in zipfile.ZipFile(wheel).namelist() if n.startswith("tractwise/")} == expected


@pytest.mark.parametrize("folder", ["Iowa,2012", """it's "a" #1, 100%"""])
def test_a_build_needs_no_c_compiler_and_compiles_under_its_results_if_it_must(
    folder, tmp_path, monkeypatch
):
    (tmp_path / "file").touch()
    monkeypatch.setenv("TRACTWISE_CACHE", str(tmp_path / "file/no folder"))
    monkeypatch.setenv("PYTENSOR_FLAGS", "openmp=False")
    code = "import tractwise; from pytensor import config as c; print(c.cxx, c.base_compiledir)"
    environment = dbt_environment(tmp_path / folder)
    told = subprocess.check_output([sys.executable, "-c", code], env=environment, text=True)
    assert told == f" {tmp_path / folder / 'work' / 'cache'}\n"


def test_studies_share_the_users_cache(tmp_path, monkeypatch):
    monkeypatch.delenv("TRACTWISE_CACHE")
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    one, other = (dbt_environment(tmp_path / name)["NUMBA_CACHE_DIR"] for name in "ab")
    assert one == other == str(tmp_path / "tractwise/compiled/numba")
