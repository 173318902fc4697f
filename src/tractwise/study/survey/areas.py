"""The areas that a survey places people in, as its file spells them."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tractwise.errors import InputError
from tractwise.readers.files.account import Account
from tractwise.readers.files.numbers import is_blank
from tractwise.readers.formats.area_codes import tidy
from tractwise.readers.survey.records import SurveyFile
from tractwise.study import Study, expressions
from tractwise.study.survey.computed import blanked, evaluate, lacking

METRO_COLUMNS = ("_MMSA", "_MMSAWT", "MMSANAME")
COLUMNS = {
    "#areas": pa.list_(pa.struct({"level": pa.string(), "code": pa.string()})),
    "#metro": pa.string(),
    "#metro_name": pa.string(),
}
# BRFSS's codes for an unknown ZIP code, and words for no answer.
_NO_AREA = r"(?i)^(77777|99999|unknown|missing|refused|don.?t know)$"


def _as_text(column: pa.Array | pa.ChunkedArray) -> pa.Array:
    column = column.combine_chunks() if isinstance(column, pa.ChunkedArray) else column
    if column.type != pa.string():
        numbers = column.to_pylist()
        column = pa.array([None if n is None else f"{n:.15g}" for n in numbers], pa.string())
    text = tidy(column)
    return pc.if_else(pc.or_(is_blank(text), pc.match_substring_regex(text, _NO_AREA)), None, text)


def _given(
    study: Study, survey: SurveyFile, path: Path, notes: list[str]
) -> Iterator[tuple[str, list[str], pa.Array]]:
    """Each level of `survey_areas` that the file has, with its columns and its codes."""
    for level in study.mapping.levels:
        what, sql = f"`{level}` under `survey_areas`", study.mapping.area_sql.get(level)
        names = sorted(expressions.columns(sql)) if sql else [study.mapping.area_columns[level]]
        if missing := [name for name in names if name not in survey.own_columns]:
            if len(study.files["survey"]) == 1:
                raise lacking(missing[0], survey, what, path)
            notes.append(f"has no column {missing[0]}, so its records are in no {level}.")
        elif sql:
            codes = evaluate(sql, survey.own, survey.length, what, path)
            notes += blanked(what, sql, codes, survey.own, study.keys.min_respondents)
            yield level, names, _as_text(codes)
        else:
            yield level, names, _as_text(survey.as_text[names[0]])


def _gathered(codes: dict[str, pa.Array], count: int) -> pa.Array:
    """For each record, a list of its areas, or null if it has none."""
    levels = sorted(codes)
    is_known = np.column_stack([np.asarray(codes[level].is_valid()) for level in levels])
    record, at = np.nonzero(is_known)
    every = pa.concat_arrays([codes[level] for level in levels]).take(at * count + record)
    entries = pa.StructArray.from_arrays([pa.array(levels).take(at), every], ["level", "code"])
    starts = np.cumsum([0, *is_known.sum(axis=1)], dtype=np.int32)
    return pa.ListArray.from_arrays(starts, entries, mask=pa.array(~is_known.any(axis=1)))


def read(
    study: Study, survey: SurveyFile, is_metro: bool, path: Path, account: Account
) -> tuple[dict[str, pa.Array], list[str]]:
    """Some of `COLUMNS`, and notes."""
    notes, columns = list[str](), {}
    found = list(_given(study, survey, path, notes))
    if is_metro:
        if "_MMSA" not in survey.records.column_names:
            cause = "It has the weights of a SMART metro file, but no column _MMSA."
            raise InputError(path, cause, "Save it again with that column.")
        columns["#metro"] = _as_text(survey.records["_MMSA"])
        if "MMSANAME" in survey.records.column_names:
            columns["#metro_name"] = _as_text(survey.records["MMSANAME"])
        own = [survey.sources["_MMSA"]]
        if not any(level == "metro" or names == own for level, names, _ in found):
            found.append(("metro", own, columns["#metro"]))
    for level, names, codes in found:
        account.tell("column", f"{level}: {', '.join(names)}")
        if codes.null_count == len(codes):
            notes.append(f"gives no {level} in any record.")
    if found:
        columns["#areas"] = _gathered({level: codes for level, _, codes in found}, survey.length)
    return columns, notes
