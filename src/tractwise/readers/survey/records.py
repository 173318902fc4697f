"""Survey records under CDC's variable names. No message here may quote a record."""

from collections.abc import Collection, Mapping
from pathlib import Path
from types import MappingProxyType
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tractwise import limits
from tractwise.errors import InputError
from tractwise.readers.files.archives import Source, unpacked
from tractwise.readers.files.failures import reading
from tractwise.readers.files.numbers import is_blank, parse_numbers
from tractwise.readers.files.opening import open_sheet
from tractwise.readers.files.sheet import HeaderRule, Labels, Rows, Sheet
from tractwise.readers.files.stat_packages import is_renumbered
from tractwise.readers.survey.codebook import Scale
from tractwise.readers.survey.fixed_width import ascii_sheet
from tractwise.readers.survey.names import SURVEY_MARKS, cdc_name, name_columns

_TEXT = {"INTVID", "HLTHCVRG", "CPCOUNTY"}  # in CDC's files, though many values are digits
_UNTYPED = ("CSV", "Excel", "ASC")  # formats that do not say which columns are text
_SAS_ZERO = 1e-70  # pandas reads a SAS transport file's zero as 5.4e-79
_NOTHING = pa.table({})


class NotRecognisedError(InputError):
    """The file's columns are not CDC's, and the study does not say what they are."""


class SurveyFile(NamedTuple):
    format: str
    records: pa.Table  # the wanted columns
    restored: list[str]  # wanted names that lack their underscore in the file
    unmatched: list[str]  # keys of `renames` that the file lacks
    own_columns: list[str]  # before any is renamed or displaced
    sources: dict[str, str]  # for every column that the file has, its own name
    labels: dict[str, Labels]  # the value labels of the wanted columns that have any
    remarks: list[str]  # on rows that are no records
    own: pa.Table = _NOTHING  # columns for a study's expressions, by their own names
    as_text: pa.Table = _NOTHING  # columns of areas' codes, which keep their leading zeros
    length: int = 0  # in records

    @property
    def columns(self) -> list[str]:
        return list(self.sources)


def read_survey(
    path: Path,
    wanted: Collection[str],
    renames: Mapping[str, str] = MappingProxyType({}),
    judged: Mapping[str, Scale | None] = MappingProxyType({}),
    own: Collection[str] = (),
    as_text: Collection[str] = (),
    marks: Collection[str] = (),
) -> SurveyFile:
    """Reads the wanted columns. `renames` maps the file's own names to CDC's. The caller sees to
    the labels of the columns in `judged`, which may each have a scale of codes. The columns in
    `own` and `as_text` are also read apart, under the file's own names. Any of `marks` shows the
    row of names, as CDC's do."""
    renamed = {cdc_name(given): name.upper() for given, name in renames.items()}
    names = {name.upper() for name in wanted}

    def header(cells: list[str]) -> list[str] | None:
        given = set(map(cdc_name, cells))
        is_marked = any(renamed.get(name, name) in SURVEY_MARKS for name in given)
        return cells if is_marked or not given.isdisjoint(marks) else None

    with reading(path), unpacked(path) as sources:
        sheet = _the_survey(path, [_open(source, header) for source in sources])
        sheet.names = [cdc_name(name) for name in sheet.names]
        naming = name_columns(sheet.columns, names, renamed)
        if naming.ambiguous:
            raise _ambiguous(sheet, naming.ambiguous[0])
        chosen = {name: column for name, column in naming.sources.items() if name in names}
        needed = [*chosen.values(), *sheet.present(*own, *as_text)]
        rows = _records(sheet, list(dict.fromkeys(needed)) or sheet.columns[:1])
        texts = pa.table(
            {column: _unwrapped(rows.text(column)) for column in sheet.present(*as_text)}
        )
        given = pa.table({column: _as_it_stands(rows, column) for column in sheet.present(*own)})
        rows.arrays = {column: rows[column] for column in chosen.values()}
        for column in rows.arrays:  # in place, so that only one column is held twice
            scale = next((judged.get(n) for n in chosen if chosen[n] == column), None)
            is_input = column in given.column_names and given[column].type == pa.string()
            rows.arrays[column] = _answers(rows, column, scale, is_input)
    labels = {name: sheet.value_labels(sheet.names.index(c)) for name, c in chosen.items()}
    for name, column in chosen.items():
        if name not in judged and column not in judged and is_renumbered(labels[name]):
            raise sheet.fault(
                f"The value labels of `{column}` show that its codes were renumbered from 1, "
                "as Stata's `encode` and the export of an R factor do.",
                "Save the column with its original codes. To read its numbers as they stand, set "
                f"`unchecked_columns: [{column}]`.",
            )
    records = pa.table(rows.arrays).select(list(chosen.values())).rename_columns(list(chosen))
    unmatched = [name for name in renames if cdc_name(name) not in sheet.columns]
    return SurveyFile(
        *(sheet.format, records, naming.restored, unmatched),
        *(sheet.columns, naming.sources, {name: found for name, found in labels.items() if found}),
        remarks=[detail for _, detail in sheet.account.facts],
        own=given,
        as_text=texts,
        length=len(rows),
    )


def first_rows(path: Path, header: HeaderRule) -> pa.Table | None:
    """As text, under the likeliest row of names. None unless the file holds one such table."""
    try:
        with reading(path), unpacked(path) as sources:
            sheet = open_sheet(sources[0], header)
            rows = next(sheet.batches(sheet.columns), None) if len(sources) == 1 else None
            return rows and pa.table({name: _unwrapped(rows.text(name)) for name in sheet.columns})
    except InputError:
        return None


def _open(source: Source, header: HeaderRule) -> Sheet:
    fixed_width = ascii_sheet(source) if source.container == "text" else None
    return fixed_width or open_sheet(source, header, whole_rows=True)


def _the_survey(path: Path, sheets: list[Sheet]) -> Sheet:
    surveys = [sheet for sheet in sheets if sheet.recognised]
    if not surveys:
        raise NotRecognisedError(
            path,
            "This is not a BRFSS survey file: it has no column `_STATE`, `_LLCPWT` or `_FINALWT`.",
            "List a survey saved with its column names, or map its own names with "
            "`survey_columns`. Census tables belong under `population`, `covariates` or "
            "`geography`.",
        )
    if len(surveys) > 1:
        cause = f"The zip holds {len(surveys)} survey files."
        raise InputError(path, cause, "Unzip it and list the ones that you want.")
    return surveys[0]


def _records(sheet: Sheet, columns: list[str]) -> Rows:
    def within_limit(rows: Rows) -> Rows:
        limits.RECORDS.check(rows.lines[-1], sheet.label)
        return rows

    limits.RECORDS.check(sheet.stated_rows, sheet.label)
    return sheet.whole(columns, within_limit)


def _ambiguous(sheet: Sheet, column: str) -> InputError:
    return sheet.fault(
        f"Its names have lost their leading underscores, so `{column}` could be CDC's `{column}` "
        f"or `_{column}`, whose codes differ.",
        f"Say which, as `survey_columns: {{{column}: {column}}}` or `{{_{column}: {column}}}`.",
    )


def _unwrapped(text: pa.Array) -> pa.Array:
    """pandas saves a SAS transport file's text as b'12'."""
    return pc.replace_substring_regex(text, r"^b'(.*)'$", r"\1")


def _as_it_stands(rows: Rows, column: str) -> pa.Array:
    """Whole numbers where all are, so that SQL writes them as the file does."""
    values = _answers(rows.with_column(column, rows[column]), column, None, may_be_text=True)
    if values.type == pa.string():
        return values
    is_whole = pc.and_(pc.equal(pc.floor(values), values), pc.less(pc.abs(values), 2.0**53))
    return values.cast(pa.int64()) if pc.all(is_whole).as_py() else values


def _answers(rows: Rows, column: str, scale: Scale | None, may_be_text: bool) -> pa.Array:
    if pa.types.is_string(rows[column].type) or pa.types.is_large_string(rows[column].type):
        rows.arrays[column] = _unwrapped(rows[column])
    values, not_numbers = parse_numbers(rows, column)
    # `None` is Python's blank, but also CDC's label for no days, in a column without that code.
    none = scale.code_of("none") if scale else None
    is_none = np.zeros(len(values), bool)
    if none and none not in values and not pa.types.is_floating(rows[column].type):
        is_none = np.asarray(pc.equal(pc.ascii_lower(rows.text(column)), "none"))
    if not_numbers.any() or is_none.any():
        declared_text = scale or column in _TEXT or not rows.sheet.format.startswith(_UNTYPED)
        if not (declared_text or may_be_text) and np.isfinite(values).sum() > not_numbers.sum():
            cause = f"`{column}` holds text among numbers."
            raise rows.fault(int(not_numbers.argmax()), cause, "Give a number, or leave it blank.")
        text = rows.text(column)
        return pc.if_else(np.asarray(is_blank(text)) & ~is_none, None, text)
    return pa.array(np.where(np.abs(values) < _SAS_ZERO, 0.0, values), from_pandas=True)
