"""Plain covariates tables: an area, then a column for each covariate."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tractwise.cells import EDUCATION
from tractwise.readers.census.acs_columns import without_sentinels
from tractwise.readers.covariates import usda
from tractwise.readers.files.account import a_few
from tractwise.readers.files.numbers import checked_shares, is_blank, numbers
from tractwise.readers.files.sheet import Rows, Sheet
from tractwise.readers.formats.base import Format, area_level, plain_words
from tractwise.readers.formats.pieces import Part, Parts, covariate_part
from tractwise.readers.plain import strays
from tractwise.readers.plain.columns import (
    AREA_COLUMN,
    area_rows,
    names_an_area,
    plain_columns,
    plain_names,
)

_CHECKED = {
    "poverty": checked_shares,
    "group_quarters": checked_shares,
    "rural_urban": usda.checked,
}
_COUNTED = "in_group_quarters"
_IF_NAMED = "plain, if named"  # SQL uses these only if `predictors` names them
_SVI = "rpl_themes"  # the overall rank, in CDC's Social Vulnerability Index
_TRUE, _FALSE = pa.array(["true", "yes"]), pa.array(["false", "no"])


def _recognises(columns: list[str]) -> bool:
    return bool(area_level(columns)) and not {"education", _COUNTED, *_CHECKED}.isdisjoint(columns)


def _read(sheet: Sheet, _year: int | None) -> Parts:
    level, covariates = plain_columns(sheet)
    if "rural_urban" in covariates and level != "county":
        cause = f"It gives `rural_urban` by {level}, but the codes are those of counties."
        raise sheet.fault(cause, "Give them in a table of counties.")
    first = next(sheet.batches(["education"]), None) if "education" in covariates else None
    if first and ("sex" in covariates or _names_levels(first)):
        cause = "An education table needs the column `population`."
        raise sheet.fault(cause, "Name the column of counts `population`.")
    if not covariates:
        raise sheet.fault("The table has no covariate.", "Add a `poverty` column.")
    total = _total_of_quarters(sheet, covariates)
    covariates = [column for column in covariates if not total or column not in (total, _COUNTED)]
    for rows, geoid in area_rows(sheet, level, is_small=True):
        if total:
            yield _quarters(rows, level, geoid, total)
        unused: dict[str, list[str]] = {}
        for column in covariates:
            values, kind = _covariate(rows, column)
            sheet.use(column, f"not a predictor, as {kind}" if kind else "covariate")
            if kind:
                unused.setdefault(kind, []).append(column)
            if values is not None:
                yield covariate_part(level, geoid, _IF_NAMED if kind else "plain", column, values)
        if unused.keys() - {"words"} or len(unused.get("words", ())) == len(covariates) > 0:
            told = "; ".join(f"{a_few(names, 5)} ({kind})" for kind, names in unused.items())
            sheet.remark(
                f"has columns that are not used as predictors: {told}. Name one of numbers under "
                "`predictors` to use it."
            )
        yield from plain_names(rows, level, geoid)


def _covariate(rows: Rows, column: str) -> tuple[np.ndarray | None, str | None]:
    """Its values, if it has any, and what it holds if that is no predictor."""
    if column not in _CHECKED:
        text = pc.ascii_lower(rows.text(column))
        given = text.filter(pc.invert(is_blank(text)))
        if pc.all(pc.is_in(given, pa.concat_arrays([_TRUE, _FALSE]))).as_py():
            is_true = np.asarray(pc.is_in(text, _TRUE))
            return np.where(np.asarray(is_blank(text)), np.nan, is_true), "true or false"
        if pc.all(pc.match_substring_regex(given, r"^\pL")).as_py():
            return None, "words"
        if names_an_area(column):
            return None, "codes"
    values = numbers(rows, column, percent=0.01 if column in _CHECKED else 1)
    values = strays.without_missing_codes(rows.sheet, column, values)
    if column in _CHECKED:
        return _CHECKED[column](rows, column, values), None
    values = without_sentinels(values)
    kind = strays.kind_of_covariate(rows.sheet, column, values)
    is_svi = _SVI in rows.arrays and "e_totpop" in rows.arrays and column != _SVI
    return values, kind or ("parts of the SVI" if is_svi else None)


def _total_of_quarters(sheet: Sheet, columns: list[str]) -> str | None:
    """Where those in group quarters are given as a count, the column of all people."""
    if _COUNTED not in columns:
        return None
    if totals := sheet.present("people", "population"):
        return totals[0]
    cause = f"It has the count `{_COUNTED}`, but no count of all people."
    raise sheet.fault(cause, "Add `people`, or give the share as `group_quarters`.")


def _quarters(rows: Rows, level: str, geoid: pa.Array, total: str) -> Part:
    inside, everyone = (without_sentinels(numbers(rows, column)) for column in (_COUNTED, total))
    fix = "Give two counts of people, or leave them blank."
    rows.refuse(
        (inside < 0) | (inside > everyone), _COUNTED, f"which is not part of `{total}`", fix
    )
    share = inside / np.where(everyone > 0, everyone, np.nan)
    return covariate_part(level, geoid, "plain", "group_quarters", share)


def _names_levels(rows: Rows) -> bool:
    return bool(pc.all(pc.is_in(plain_words(rows, "education"), pa.array(EDUCATION))).as_py())


FORMAT = Format(
    "plain covariates table",
    "covariates",
    f"a table with {AREA_COLUMN} and a column for each covariate, such as poverty",
    _recognises,
    _read,
)
