"""Install Tractwise outside the checkout, from a wheel and from git, and build with each.

It checks that a build writes nothing in the home folder, the temporary folder or the package.
"""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import yaml

ROOT = Path(__file__).parents[1].resolve()


def _copy(study: Path, to: Path) -> Path:
    """With its files, wherever they are."""
    to.mkdir()
    keys = yaml.safe_load((study / "study.yml").read_text())
    for role in ("survey", "population", "covariates", "geography"):
        keys[role] = [Path(shutil.copy(study / file, to)).name for file in keys.get(role, [])]
    (to / "study.yml").write_text(yaml.safe_dump(keys))
    return to


def _files(*folders: Path) -> set[tuple[Path, float]]:
    return {
        (path, path.stat().st_mtime) for f in folders for path in f.rglob("*") if path.is_file()
    }


def _try(python: str, study: Path, wheel: Path, folder: Path) -> None:
    venv, home, empty = folder / "venv", folder / "home", folder / "empty"
    subprocess.run([python, "-m", "venv", venv], check=True)
    home.mkdir()
    empty.mkdir()
    places = {"demo": empty, study.name: _copy(study, folder / study.name)}
    environment = {"PATH": os.defpath, "HOME": str(home), "TMPDIR": str(home)}
    pip: list[str | Path] = [venv / "bin/python", "-m", "pip", "--quiet"]
    pinned = ["--constraint", str(ROOT / "constraints.txt")]
    for name, source in (("wheel", str(wheel)), ("git", f"git+{ROOT.as_uri()}")):
        subprocess.run([*pip, "uninstall", "--yes", "tractwise"], check=True, capture_output=True)
        subprocess.run([*pip, "install", *pinned, source], check=True, capture_output=True)
        for what, place in places.items():
            (place / "results/estimates.duckdb").unlink(missing_ok=True)
            before, started = _files(venv, home), time.monotonic()
            command = [str(venv / "bin/tractwise"), "build"]
            run = subprocess.run(
                command, cwd=place, env=environment, capture_output=True, text=True
            )
            if run.returncode or not (place / "results/estimates.duckdb").exists():
                raise SystemExit(run.stdout[-3000:] + run.stderr[-3000:])
            strays = sorted(str(path) for path, _ in _files(venv, home) ^ before)
            seconds = time.monotonic() - started
            print(f"{python}, {name}: {what} in {seconds:.0f} s. Written elsewhere: {strays[:5]}")
            sys.stdout.flush()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("study", type=Path, help="a study to build beside the demo")
    parser.add_argument("pythons", nargs="+", help="such as python3.11 python3.13")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        pack = [sys.executable, "-m", "pip", "wheel", "--no-deps", "--wheel-dir", name, str(ROOT)]
        subprocess.run(pack, check=True, capture_output=True)
        [wheel] = Path(name).glob("*.whl")
        for python in arguments.pythons:
            _try(python, arguments.study.resolve(), wheel, Path(tempfile.mkdtemp(dir=name)))


if __name__ == "__main__":
    main()
