"""Read and check a study folder's study.yml."""

import glob
import os
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path

import pydantic

from tractwise import limits
from tractwise.errors import InputError, suggestion
from tractwise.readers.files.archives import is_leftover
from tractwise.readers.files.sheet import plain_name
from tractwise.study.mapping import Mapping, find_mapping, find_renames, is_named
from tractwise.study.measures import Measure, Question, define
from tractwise.study.settings import MeasureEntry, PublicFiles, StudyFile
from tractwise.study.yaml_file import read_yaml

ROLES = ("survey", "population", "covariates", "geography")
_REQUIRED = ("survey", "population")


@dataclass(frozen=True)
class Study:
    file: Path
    keys: StudyFile
    files: dict[str, list[Path]]
    measures: list[Measure]
    renames: dict[str, str]  # a survey file's own column name, to CDC's
    mapping: Mapping = field(default_factory=Mapping)

    @property
    def unchecked(self) -> frozenset[str]:
        return frozenset(map(plain_name, self.keys.unchecked_columns))

    @property
    def questions(self) -> list[Question]:
        return [question for measure in self.measures for question in measure.questions]

    @property
    def by_year(self) -> bool:
        return any(measure.settings.by_year for measure in self.measures)

    def is_mapped(self, name: str) -> bool:
        """Whether a column of the file's own naming stands for that one of CDC's."""
        return any(to == name and not is_named(own, name) for own, to in self.renames.items())

    def short_name(self, path: Path) -> str:
        """A file's name for the results: its path within the study, or else its last part."""
        folder = self.file.parent
        return path.relative_to(folder).as_posix() if path.is_relative_to(folder) else path.name


def _explain(error: pydantic.ValidationError, file: Path) -> InputError:
    # A mistyped key also leaves its right spelling missing, so it is told first.
    fault = min(error.errors(), key=lambda fault: fault["type"] != "extra_forbidden")
    match fault["loc"]:
        case ("survey_columns" | "survey_areas" as setting, key, *_):
            known, where = {}, f" under `{setting}`"
        case ("measures", position, key, *_):
            known, where = MeasureEntry.model_fields, f" in measure {int(position) + 1}"
        case ("public_files", key, *_):
            known, where = PublicFiles.model_fields, ""
        case (key, *_):
            known, where = StudyFile.model_fields, ""
    if fault["type"] == "extra_forbidden":
        return InputError(file, f"`{key}`{where} is not a known key.", suggestion(str(key), known))
    if fault["type"] == "missing":
        return InputError(file, f"`{key}`{where} is missing.", "Add it.")
    rule = fault["msg"].removeprefix("Value error, ").removeprefix("Input ")
    rule = f"It {rule}" if rule.startswith("should") else rule
    return InputError(file, f"`{key}`{where} cannot be `{str(fault['input'])[:80]}`.", f"{rule}.")


def _files_in(path: Path, above: frozenset[Path] = frozenset()) -> Iterator[Path]:
    if not path.is_dir():
        yield path
    elif (folder := path.resolve()) not in above:  # a link may lead back to a folder above it
        for child in path.iterdir():
            if not is_leftover(child.name):
                yield from _files_in(child, above | {folder})


def _matches(pattern: str, folder: Path) -> list[Path]:
    pattern = os.path.expanduser(pattern)  # noqa: PTH111 (Path's raises for an unknown user)
    if (folder / pattern).exists():
        return [folder / pattern]
    matches = (folder / match for match in glob.glob(pattern, root_dir=folder))  # noqa: PTH207
    return [match for match in matches if not is_leftover(match.name)]


def _find_files(role: str, keys: StudyFile, file: Path) -> list[Path]:
    folder, found = file.parent, set()
    for pattern in getattr(keys, role):
        try:
            every = (path for match in _matches(pattern, folder) for path in _files_in(match))
            paths = list(islice(every, limits.FILES.most + 1))
        except (OSError, ValueError, RecursionError):
            cause = f"`{pattern[:200]}` under `{role}` cannot be searched."
            raise InputError(file, cause, "Check the name, and the folder's permissions.") from None
        if not paths and role in keys.model_fields_set:
            raise InputError(
                file,
                f"`{pattern}` under `{role}` matches no file.",
                f"Check the name. Paths are relative to {folder}.",
            )
        found |= {path.parent.resolve() / path.name for path in paths}
        limits.FILES.check(max(len(paths), len(found)), file, role=role)
    if not found and role in _REQUIRED:
        raise InputError(
            file,
            f"The study has no {role} file.",
            "Run `tractwise download`."
            if keys.public_files
            else f"List one under `{role}`, or put it in the folder {folder / role}.",
        )
    return sorted(found)


def read_keys(folder: Path) -> tuple[Path, StudyFile]:
    folder = folder.resolve()
    file = folder if folder.is_file() else folder / "study.yml"
    try:
        return file, StudyFile.model_validate(read_yaml(file))
    except pydantic.ValidationError as error:
        raise _explain(error, file) from None


def load_study(folder: Path) -> Study:
    file, keys = read_keys(folder)
    limits.MEASURES.check(len(keys.measures), file)
    name, count = Counter(entry.name for entry in keys.measures).most_common(1)[0]
    if count > 1:
        raise InputError(file, f"The measure `{name}` is listed twice.", "Rename or remove one.")
    return Study(
        file=file,
        keys=keys,
        measures=sorted((define(e, keys, file) for e in keys.measures), key=lambda m: m.name),
        files={role: _find_files(role, keys, file) for role in ROLES},
        renames=find_renames(keys, file),
        mapping=find_mapping(keys, file),
    )
