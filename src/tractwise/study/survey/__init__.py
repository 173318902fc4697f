"""Read the columns of a survey file that a study needs, in CDC's codes."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from tractwise.errors import InputError
from tractwise.project import source_digest
from tractwise.readers.files.account import Account
from tractwise.readers.files.sheet import plain_name
from tractwise.readers.formats.pieces import Piece
from tractwise.readers.survey.codebook import CODEBOOK, scales
from tractwise.readers.survey.fixed_width import LAYOUTS
from tractwise.readers.survey.names import cdc_name
from tractwise.readers.survey.records import NotRecognisedError, SurveyFile, read_survey
from tractwise.study import Study
from tractwise.study.survey import areas, coarse, items, measures
from tractwise.study.survey.codes import Checker
from tractwise.study.survey.computed import Computed
from tractwise.study.survey.starter import with_mapping

_MAY_BE_TEXT = ("stratum", "psu", "sequence", "education", "income")
# `#` keeps our own columns apart from the survey's, since SQL names ignore case.
_OURS = {"#record": pa.int64(), "#year": pa.float64(), **coarse.COLUMNS, **areas.COLUMNS}


def _asked(study: Study) -> set[str]:
    return measures.named_columns(study, True) | measures.named_columns(study, False)


def _wanted(study: Study) -> list[str]:
    return sorted({*items.items(), *_asked(study), "_MMSAWT"})


def choices(study: Study) -> object:
    """All that `read` takes from the study, as a cache key."""
    questions = {(q.case, q.asked, q.onset or "", q.first_year is None) for q in study.questions}
    known = source_digest(*(f"readers/survey/{file.name}" for file in (LAYOUTS, CODEBOOK)))
    return [
        *(_wanted(study), sorted(questions), sorted(study.renames.items())),
        *(study.keys.min_respondents, known, repr(study.mapping), len(study.files["survey"]) == 1),
    ]


def schemas(study: Study) -> dict[str, pa.Schema]:
    records = [*_OURS.items(), *((name, pa.float64()) for name in _wanted(study))]
    return {
        "survey": pa.schema(records),
        "survey_columns": pa.schema([("name", pa.string())]),
        "survey_notes": pa.schema([("note", pa.string())]),
    }


def possible_years(records: Path) -> set[int]:
    """Of a file that `read` gave. SQL settles each record's own."""
    with pq.ParquetFile(records) as file:
        named = ("SEQNO", "#year", *items.variables("year"))
        names = [n for n in named if n in file.schema_arrow.names]
        table = file.read(names)
    numeric = (n for n in names if table[n].type == pa.float64())
    values = [table[n].to_numpy() // (1e6 if n == "SEQNO" else 1) for n in numeric]
    return {int(year) for part in values for year in np.unique(part) if 1984 <= year <= 2100}


def _in_cdcs_codes(
    study: Study, checker: Checker, design: list[str], computed: Computed
) -> SurveyFile:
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
        if name in computed.from_words:
            checker.tell(name, columns[name], scales().get(name))
        elif name in unchecked and not is_text:
            checker.leave(name)
        elif name in scales() and name in own and not is_text:
            checker.check_own(name, lambda _: False)
        elif name in scales():
            columns[name] = checker.decoded(name, study.is_mapped(name) or name in computed.names)
        elif is_text and name in items.variables("year", spare=True):
            checker.notes.append(f"has text in {name}, so that is not read as the year.")
        elif is_text and (item := items.items().get(name, "weight")) not in _MAY_BE_TEXT:
            cause = f"The column for {item}, {survey.sources[name]}, holds text."
            fix = "Save it as numbers, or map it by `{sql: ...}`. A county is its FIPS code."
            raise InputError(path, cause, fix)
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


def _race_groups(
    study: Study, given: SurveyFile, records: pa.Table, names: list[str], computed: Computed
) -> dict[str, pa.Array]:
    """`given` is the file before its labels were read as codes."""
    name, *others = names
    is_unchecked = not study.unchecked.isdisjoint(map(plain_name, (name, given.sources[name])))
    if others or is_unchecked or records[name].type == pa.string():
        return {}
    is_own = study.is_mapped(name) or name in computed.names
    in_words = name in computed.from_words or (is_own and given.records[name].type == pa.string())
    labels = computed.extra.get("#race")
    groups = coarse.with_absent_races(name, records[name], labels, is_own, in_words)
    return {} if groups is None else {"#race": groups}


def _opened(study: Study, path: Path) -> tuple[Computed, dict[str, list[str]]]:
    """The file with its computed columns, and the columns that give each item."""
    judged = {**dict.fromkeys(map(cdc_name, study.keys.unchecked_columns)), **scales()}
    wanted, own = [*_wanted(study), *areas.METRO_COLUMNS], study.mapping.inputs
    # A file that the study works out may have none of the columns that mark CDC's.
    marks = {*own, *map(cdc_name, study.renames), *wanted} if study.mapping.computed else set()
    areas_as_text = study.mapping.area_columns.values()
    try:
        survey = read_survey(path, wanted, study.renames, judged, own, areas_as_text, marks)
        computed = Computed(study, survey, path)
        computed.apply()
        return computed, items.choose(study, computed.survey, path, computed.names)
    except NotRecognisedError as error:
        raise with_mapping(error, path, study.keys.min_respondents) from None


def read(study: Study, path: Path, account: Account | None = None) -> Iterator[Piece]:
    account = account or Account(study.unchecked)
    computed, chosen = _opened(study, path)
    survey = computed.survey
    items.tell(survey, chosen, _asked(study), account)
    placed, on_areas = areas.read(study, survey, items.is_metro(survey, chosen), path, account)
    design = [name for names in chosen.values() for name in names]
    # A measure may need a column that was passed over, as screening among women needs `_SEX`.
    kept = [name for name in survey.records.column_names if name in {*design, *_asked(study)}]
    survey = survey._replace(records=survey.records.select(kept))
    checker = Checker(survey, path, account, study.keys.min_respondents)
    records = _in_cdcs_codes(study, checker, design, computed).records
    ours = computed.extra | placed | _race_groups(study, survey, records, chosen["race"], computed)
    for name, column in {"#record": pa.array(np.arange(1, survey.length + 1)), **ours}.items():
        records = records.append_column(name, column)
    yield Piece(survey.format, "survey", records)
    yield Piece(survey.format, "survey_columns", pa.table({"name": survey.columns}))
    notes = [*survey.remarks, *items.notes(survey, chosen), *checker.notes]
    if notes := [*notes, *computed.notes, *on_areas]:
        yield Piece(survey.format, "survey_notes", pa.table({"note": notes}))
