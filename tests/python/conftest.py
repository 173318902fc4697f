import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import duckdb
import pytest
from threadpoolctl import threadpool_limits

from tractwise.commands.build import through
from tractwise.results import sql_text

ROOT = Path(__file__).parents[2]


def pytest_configure(config):
    """One cache for the run, so that workers and builds share what is slow to compile."""
    if "TRACTWISE_CACHE" not in os.environ:
        folder = tempfile.TemporaryDirectory()
        config.add_cleanup(folder.cleanup)
        os.environ["TRACTWISE_CACHE"] = folder.name


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Tests that share a build or a compiled model stay in one process."""
    for item in items:
        group = "demo" if "demo" in item.fixturenames else item.path.stem
        item.add_marker(pytest.mark.xdist_group(group))


@pytest.fixture(scope="session", autouse=True)
def one_blas_thread():
    """As in a build."""
    with threadpool_limits(1, "blas"):
        yield


@pytest.fixture(scope="session")
def real_data():
    folder = os.environ.get("TRACTWISE_DATA")
    if not folder:
        pytest.skip("set TRACTWISE_DATA to the folder of real survey and Census files")
    return Path(folder).resolve()


@pytest.fixture(scope="session")
def studies(real_data):
    folder = real_data.parent / "studies"
    if not folder.is_dir():
        pytest.skip("there is no `studies` folder beside TRACTWISE_DATA")
    return folder


@pytest.fixture(scope="session")
def offline():
    """An environment in which Python stops at any use of the network."""
    paths = [str(Path(__file__).with_name("offline")), os.environ.get("PYTHONPATH")]
    quiet = ("DO_NOT_TRACK", "DBT_SEND_ANONYMOUS_USAGE_STATS")
    kept = {name: value for name, value in os.environ.items() if name not in quiet}
    return kept | {"PYTHONPATH": os.pathsep.join(filter(None, paths))}


@pytest.fixture(scope="session")
def build(tmp_path_factory, offline):
    """Run `dbt build` on a study, or on the demo for None. The demo is built by dbt's own command,
    with unit tests if it is new. Studies share one parse, as with `tractwise build --verbose`."""
    scratch = tmp_path_factory.mktemp("dbt")

    def run(study, results, select=None):
        variables = {"results": str(results)} | ({"study": str(study)} if study else {})
        is_new = not (results / "work").exists()
        command = [str(Path(sys.executable).with_name("dbt")), "build", "--no-use-colors"]
        if study:
            command = through("parsing:run_aloud", [sys.executable, "-c", "", *command[1:]])
        command += ["--vars", json.dumps(variables), "--project-dir", str(ROOT)]
        command += ["--profiles-dir", str(ROOT)]
        command += ["--target-path", str(scratch / "target"), "--log-path", str(scratch / "logs")]
        command += ["--select", select] if select else []
        if select and select.startswith("+"):  # leave out tests that need tables further on
            command += ["--indirect-selection", "cautious"]
        command += ["--exclude-resource-type", "unit_test"] if study or not is_new else []
        return subprocess.run(
            command,
            cwd=ROOT,
            env=offline,
            text=True,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
        )

    return run


@pytest.fixture(scope="session")
def built(build, tmp_path_factory):
    """Build a study into a new folder, and return that folder."""

    def run(study):
        results = tmp_path_factory.mktemp("results")
        outcome = build(study, results)
        assert outcome.returncode == 0, outcome.stdout
        (results / "output.txt").write_text(outcome.stdout)
        return results

    return run


@pytest.fixture(scope="session")
def demo(built):
    return built(None)


@pytest.fixture(scope="session")
def query():
    """Run SQL on a results folder's published file, with its working file attached as `work`."""

    def run(results, sql, *values):
        with duckdb.connect() as connection:
            for name, file in (("results", "estimates.duckdb"), ("work", "work/build.duckdb")):
                connection.execute(f"attach {sql_text(results / file)} as {name} (read_only)")
            return connection.execute("use results").execute(sql, values).df()

    return run
