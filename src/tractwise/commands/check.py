"""Say what was understood, what is missing and what does not match. Nothing is fitted."""

import json
import subprocess
from collections.abc import Iterable
from itertools import groupby
from pathlib import Path

import duckdb
import pyarrow.parquet as pq

from tractwise.commands.build import dbt_command, dbt_environment
from tractwise.commands.quiet import problem_of
from tractwise.errors import InputError
from tractwise.study import Study, load_study
from tractwise.warehouse.inputs import load_file, named_files
from tractwise.warehouse.working_folder import claim

_WITHOUT = {
    "covariates": "areas will differ only by their people's age, sex and race",
    "geography": "there will be no districts, spatial effect or maps",
}
_NOTES = """
    select concat(
        'Note', ' on ' || string_agg(distinct measure, ', ' order by measure), ': ', message)
    from ({}) group by message order by all
"""


def _print_account(facts: Iterable[tuple[str, str, str]]) -> None:
    for subject, own in groupby(facts, key=lambda fact: fact[0]):
        print(f"\n{subject}")
        for _, topic, detail in own:
            print(f"  {topic}: {detail}")
    print(flush=True)


def _read_files(study: Study, work: Path) -> tuple[list[str], list[tuple[str, str, str]]]:
    """The problems, and the readers' part of the account."""
    problems, facts = [], []
    for role, path, name in named_files(study):
        try:
            folder, about = load_file(study, work / "inputs", role, path, name)
        except InputError as error:
            problems.append(str(error))
            continue
        print(f"{role}: {name} is {about['format'] or 'empty'}.", flush=True)
        told = pq.ParquetFile(folder / "account.parquet").read().to_pylist()
        facts += [(name, row["topic"], row["detail"]) for row in told]
    for role, loss in _WITHOUT.items():
        if not study.files[role]:
            print(f"{role}: there is no file, so {loss}.")
    return problems, facts


def _match_files(study: Study, results: Path) -> list[str]:
    """The build's own checks, and its account and notices if they pass."""
    report = results / "work/target/run_results.json"
    report.unlink(missing_ok=True)
    selection = ["--exclude-resource-type", "test", "--select", "+tag:input_check"]
    run = subprocess.run(
        [*dbt_command(study.file, results), "--no-use-colors", *selection],
        env=dbt_environment(results),
        encoding="utf-8",
        errors="replace",
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
    )
    nodes = json.loads(report.read_bytes())["results"] if report.exists() else []
    if run.returncode:
        failed = [node["message"] for node in nodes if node["status"] == "error"]
        return [problem_of(text) for text in failed] or [run.stdout]
    names = [node["unique_id"].rpartition(".")[2] for node in nodes]
    notices = " union all by name ".join(f"from {n}" for n in names if n.endswith("_notices"))
    with duckdb.connect(results / "work/build.duckdb", read_only=True) as work:
        _print_account(
            work.sql("select subject, topic, detail from account order by line").fetchall()
        )
        for (line,) in work.execute(_NOTES.format(notices)).fetchall():
            print(line)
    return []


def check(folder: Path, results: Path) -> list[str]:
    """Returns the problems. What is read here is kept for the build."""
    study, work = load_study(folder), results.resolve() / "work"
    with claim(work):
        problems, facts = _read_files(study, work)
    if problems := problems or _match_files(study, results):
        _print_account(facts)
    return problems
