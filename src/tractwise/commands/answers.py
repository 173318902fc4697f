"""What a command last said, which it repeats for as long as nothing that it rests on changes."""

import hashlib
import json
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from tractwise.errors import InputError
from tractwise.project import PROJECT, project_files, source_digest
from tractwise.readers.files.archives import companions
from tractwise.results import RESULTS_FILE
from tractwise.results.drafts import replacing
from tractwise.study import load_study
from tractwise.warehouse.inputs import sha256_of
from tractwise.warehouse.outputs import LAST_BUILD, stamp


def inputs_digest(study: Path | None) -> str | None:
    """Of the study, every file that it names, the library and the dbt project. None if the study
    cannot be read, which the command will go on to say."""
    known: list[object] = [str(PROJECT), source_digest("."), project_files()]
    try:
        if loaded := study and load_study(study):
            paths = [path for own in loaded.files.values() for path in own]
            paths += [part for path in paths for part in companions(path)]
            known += [loaded.files, [(path, sha256_of(path)) for path in (loaded.file, *paths)]]
    except InputError:
        return None
    return hashlib.sha256(repr(known).encode()).hexdigest()


def is_repeatable(nodes: Sequence[Any]) -> bool:
    """A model or test of the user's may read anything, so dbt must run it each time."""
    return all(
        node.config.materialized in ("batched", "kept_view", "seed")
        or node.config.meta.get("kept")
        or node.resource_type == "operation"
        or Path(node.original_file_path).parts[0] == "python_models"
        for node in nodes
        if node.resource_type != "exposure"
    )


@dataclass(frozen=True)
class Answer:
    file: Path
    outputs: tuple[Path, ...] = ()  # which must be as they were left

    @classmethod
    def of_build(cls, results: Path) -> "Answer":
        return cls(results / "work" / LAST_BUILD, (results / RESULTS_FILE, results / "report.html"))

    def _key(self, digest: str) -> list[object]:
        is_kept = self.file.with_name("build.duckdb").exists()
        return [digest, str(self.file), is_kept, *map(stamp, self.outputs)]

    def recall(self, digest: str | None) -> str | None:
        with suppress(OSError, ValueError):
            key, said = json.loads(self.file.read_bytes())
            if digest and key == self._key(digest):
                return str(said)
        return None

    def keep(self, said: str, digest: str | None, study: Path | None) -> None:
        """`digest` is from before the work, during which a file may have been edited."""
        if digest and digest == inputs_digest(study):
            with suppress(InputError), replacing(self.file) as draft:
                draft.write_text(json.dumps([self._key(digest), said]), encoding="utf-8")
