"""Read the columns of a survey file that a study needs, in CDC's codes."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pyarrow as pa

from tractwise.errors import InputError
from tractwise.project import source_digest
from tractwise.readers.files.account import Account
from tractwise.readers.files.sheet import plain_name
from tractwise.readers.formats.pieces import Piece
from tractwise.readers.survey.codebook import CODEBOOK, scales
from tractwise.readers.survey.fixed_width import LAYOUTS
from tractwise.readers.survey.names import cdc_name
from tractwise.readers.survey.records import SurveyFile, read_survey
from tractwise.study import Study
from tractwise.study.survey import items, measures
from tractwise.study.survey.codes import Checker

_MAY_BE_TEXT = ("stratum", "psu", "sequence", "education", "income")


def _asked(study: Study) -> set[str]:
    return measures.named_columns(study, True) | measures.named_columns(study, False)


def _wanted(study: Study) -> list[str]:
    return sorted({*items.items(), *_asked(study)})


def choices(study: Study) -> object:
    """All that `read` takes from the study, as a cache key."""
    questions = {(q.case, q.asked, q.onset or "", q.first_year is None) for q in study.questions}
    known = source_digest(*(f"readers/survey/{file.name}" for file in (LAYOUTS, CODEBOOK)))
    return [
        *(_wanted(study), sorted(questions), sorted(study.renames.items())),
        *(study.keys.min_respondents, known),
    ]


def schemas(study: Study) -> dict[str, pa.Schema]:
    # `#` keeps our own column apart from the survey's, since SQL names ignore case.
    records = [("#record", pa.int64()), *((name, pa.float64()) for name in _wanted(study))]
    return {
        "survey": pa.schema(records),
        "survey_columns": pa.schema([("name", pa.string())]),
        "survey_notes": pa.schema([("note", pa.string())]),
    }


def _in_cdcs_codes(study: Study, checker: Checker, design: list[str]) -> SurveyFile:
    survey, path = checker.survey, checker.path
    given, own = set(survey.records.column_names), measures.named_columns(study, False)
    fixed = dict.fromkeys([*design, *sorted(measures.named_columns(study, True) & given)])
    unchecked = {
        name
        for name in given
        if not checker.account.unchecked.isdisjoint(map(plain_name, (name, survey.sources[name])))
    }
    columns = {name: survey.records[name] for name in survey.records.column_names}
    for name in fixed:
        is_text = columns[name].type == pa.string()
        if name in unchecked and not is_text:
            checker.leave(name)
        elif name in scales() and name in own and not is_text:
            checker.check_own(name, lambda _: False)
        elif name in scales():
            columns[name] = checker.decoded(name, study.is_mapped(name))
        elif is_text and name in items.variables("year", spare=True):
            checker.notes.append(f"has text in {name}, so that is not read as the year.")
        elif is_text and (item := items.items()[name]) not in _MAY_BE_TEXT:
            cause = f"The column for {item}, {survey.sources[name]}, holds text."
            raise InputError(path, cause, "Save it as numbers. A county is its FIPS code.")
    records = pa.table(columns)
    measures.check(study, survey._replace(records=records), path)
    for name in sorted(own - set(fixed)):
        if name in unchecked:
            checker.leave(name)
        else:
            checker.check_own(name, partial(measures.takes_for_an_answer, study, records, name))
    for name in {"AGE", "_AGE80"}.intersection(design) - unchecked:
        if "_AGEG5YR" in design and "_AGEG5YR" not in unchecked:
            checker.check_ages(records, name)
    return survey._replace(records=records)


def read(study: Study, path: Path, account: Account | None = None) -> Iterator[Piece]:
    account = account or Account(study.unchecked)
    judged = {**dict.fromkeys(map(cdc_name, study.keys.unchecked_columns)), **scales()}
    survey = read_survey(path, _wanted(study), study.renames, judged)
    chosen = items.choose(study, survey, path)
    items.tell(survey, chosen, _asked(study), account)
    design = [name for names in chosen.values() for name in names]
    # A measure may need a column that was passed over, as screening among women needs `_SEX`.
    kept = [name for name in survey.records.column_names if name in {*design, *_asked(study)}]
    survey = survey._replace(records=survey.records.select(kept))
    checker = Checker(survey, path, account, study.keys.min_respondents)
    survey = _in_cdcs_codes(study, checker, design)
    numbers = pa.array(np.arange(1, survey.records.num_rows + 1))
    yield Piece(survey.format, "survey", survey.records.append_column("#record", numbers))
    yield Piece(survey.format, "survey_columns", pa.table({"name": survey.columns}))
    if notes := [*survey.remarks, *items.notes(survey, chosen), *checker.notes]:
        yield Piece(survey.format, "survey_notes", pa.table({"note": notes}))
