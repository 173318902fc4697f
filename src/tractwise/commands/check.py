"""Say what was understood, what is missing and what does not match. Nothing is fitted."""

import json
import subprocess
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from itertools import groupby
from pathlib import Path

import duckdb
import pyarrow.parquet as pq

from tractwise.commands.answers import Answer, inputs_digest, is_repeatable
from tractwise.commands.build import dbt_command, dbt_environment, through
from tractwise.commands.parsing import ready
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


def _account(facts: Iterable[tuple[str, str, str]]) -> list[str]:
    lines = []
    for subject, own in groupby(facts, key=lambda fact: fact[0]):
        lines += ["", subject, *(f"  {topic}: {detail}" for _, topic, detail in own)]
    return [*lines, ""]


def _read_files(
    study: Study, work: Path, tell: Callable[[str], None]
) -> tuple[list[str], list[tuple[str, str, str]]]:
    """The problems, and the readers' part of the account."""
    problems, facts = [], []
    for role, path, name in named_files(study):
        try:
            folder, about = load_file(study, work / "inputs", role, path, name)
        except InputError as error:
            problems.append(str(error))
            continue
        tell(f"{role}: {name} is {about['format'] or 'empty'}.")
        told = pq.ParquetFile(folder / "account.parquet").read().to_pylist()
        facts += [(name, row["topic"], row["detail"]) for row in told]
    for role, loss in _WITHOUT.items():
        if not study.files[role]:
            tell(f"{role}: there is no file, so {loss}.")
    return problems, facts


def run_checks(*arguments: str) -> int:
    """dbt's process, which starts while the files are being read, and then waits for a line."""
    run = ready(arguments)
    if not sys.stdin.readline():
        return 1
    outcome = run()
    ran = getattr(outcome.result, "results", ())
    failed = [node.message for node in ran if node.status == "error"]
    failed += [str(outcome.exception)] if outcome.exception else []
    names, is_kept = [own.node.name for own in ran], is_repeatable([own.node for own in ran])
    print(f"\n{json.dumps([[problem_of(text) for text in failed], names, is_kept])}")
    return 0


def _findings(results: Path, names: Iterable[str]) -> list[str]:
    notices = " union all by name ".join(f"from {n}" for n in names if n.endswith("_notices"))
    with duckdb.connect(results / "work/build.duckdb", read_only=True) as work:
        facts = work.sql("select subject, topic, detail from account order by line").fetchall()
        return [*_account(facts), *(n for (n,) in work.execute(_NOTES.format(notices)).fetchall())]


@contextmanager
def _started(study: Study, results: Path) -> Iterator["subprocess.Popen[str]"]:
    selection = ["--exclude-resource-type", "test", "--select", "+tag:input_check"]
    with subprocess.Popen(
        through("check:run_checks", [*dbt_command(study.file, results), *selection]),
        env=dbt_environment(results),
        encoding="utf-8",
        errors="replace",
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
    ) as process:
        try:
            yield process
        finally:
            process.kill()


def check(folder: Path, results: Path) -> list[str]:
    """Returns the problems. What is read here is kept for the build."""
    study, work, lines = load_study(folder), results.resolve() / "work", list[str]()
    answer = Answer(work / "last_check.json")

    def tell(*more: str) -> None:
        lines.extend(more)
        print(*more, sep="\n", flush=True)

    with ExitStack() as stack:
        with claim(work):
            if said := answer.recall(digest := inputs_digest(study.file)):
                tell(said)
                return []
            dbt = stack.enter_context(_started(study, results))
            problems, facts = _read_files(study, work, tell)
        if not problems:  # the build's own checks
            output = dbt.communicate("\n")[0]
            found = (line for line in output.splitlines() if line.startswith("[["))
            problems, names, is_kept = next(map(json.loads, found), ([output], [], False))
    tell(*(_account(facts) if problems else _findings(results, names)))
    if not problems and is_kept:
        answer.keep("\n".join(lines), digest, study.file)
    return problems
