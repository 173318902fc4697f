"""Plain covariates tables: an area, then a column for each covariate."""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tractwise.errors import InputError
from tractwise.readers.formats import rural_urban
from tractwise.readers.formats.acs_columns import without_sentinels
from tractwise.readers.formats.base import (
    AREA_COLUMN,
    Format,
    area_level,
    plain_columns,
    plain_names,
    plain_words,
)
from tractwise.readers.geoids import geoids
from tractwise.readers.numbers import is_blank, numbers, shares
from tractwise.readers.pieces import Part, part
from tractwise.readers.schemas import EDUCATION
from tractwise.readers.sheet import Rows, Sheet

_CHECKED = {"poverty": shares, "group_quarters": shares, "rural_urban": rural_urban.codes}
_COUNTED = "in_group_quarters"


def _recognises(columns: list[str]) -> bool:
    return bool(area_level(columns)) and not {"education", _COUNTED, *_CHECKED}.isdisjoint(columns)


def _read(sheet: Sheet, _year: int | None) -> Iterator[Part]:
    level, covariates = plain_columns(sheet)
    if "rural_urban" in covariates and level != "county":
        cause = f"It gives `rural_urban` by {level}, but the codes are those of counties."
        raise InputError(sheet.label, cause, "Give them in a table of counties.")
    first = next(sheet.batches(["education"]), None) if "education" in covariates else None
    if first and ("sex" in covariates or _names_levels(first)):
        cause = "An education table needs the column `population`."
        raise InputError(sheet.label, cause, "Name the column of counts `population`.")
    if not covariates:
        raise InputError(sheet.label, "The table has no covariate.", "Add a `poverty` column.")
    total = _total_of_quarters(sheet, covariates)
    covariates = [column for column in covariates if not total or column not in (total, _COUNTED)]
    for rows in sheet.batches(sheet.columns):
        geoid = geoids(rows, level)
        if total:
            yield _quarters(rows, level, geoid, total)
        for column in covariates:
            if column not in _CHECKED and _is_notes(rows, column):
                continue
            yield part(
                "covariates",
                level=level,
                geoid=geoid,
                source_table="plain",
                covariate=column,
                value=without_sentinels(_CHECKED.get(column, numbers)(rows, column)),
            )
        yield from plain_names(rows, level, geoid)


def _total_of_quarters(sheet: Sheet, columns: list[str]) -> str | None:
    """Where those in group quarters are given as a count, the column of all people."""
    if _COUNTED not in columns:
        return None
    if total := next((column for column in ("people", "population") if column in columns), None):
        return total
    cause = f"It has the count `{_COUNTED}`, but no count of all people."
    raise InputError(sheet.label, cause, "Add `people`, or give the share as `group_quarters`.")


def _quarters(rows: Rows, level: str, geoid: pa.Array, total: str) -> Part:
    inside, everyone = (without_sentinels(numbers(rows, column)) for column in (_COUNTED, total))
    fix = "Give two counts of people, or leave them blank."
    rows.refuse(
        (inside < 0) | (inside > everyone), _COUNTED, f"which is not part of `{total}`", fix
    )
    share = inside / np.where(everyone > 0, everyone, np.nan)
    labels = {"source_table": "plain", "covariate": "group_quarters"}
    return part("covariates", level=level, geoid=geoid, value=share, **labels)


def _names_levels(rows: Rows) -> bool:
    return bool(pc.all(pc.is_in(plain_words(rows, "education"), pa.array(EDUCATION))).as_py())


def _is_notes(rows: Rows, column: str) -> bool:
    text = rows.text(column)
    words = pc.match_substring_regex(text.filter(pc.invert(is_blank(text))), r"^\pL")
    return bool(pc.all(words).as_py())


FORMAT = Format(
    "plain covariates table",
    "covariates",
    f"a table with {AREA_COLUMN} and a column for each covariate, such as poverty",
    _recognises,
    _read,
)
