"""Plain tables of people by education, and of households by range of dollars a year."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tractwise.cells import EDUCATION, SEXES
from tractwise.readers.files.numbers import counts
from tractwise.readers.files.sheet import Rows, Sheet
from tractwise.readers.formats.base import Format, area_level, plain_words
from tractwise.readers.formats.pieces import Parts, part
from tractwise.readers.plain import covariates, strays
from tractwise.readers.plain.columns import AREA_COLUMN, plain_names
from tractwise.readers.plain.strays import detail_rows

_OF_EDUCATION = ("sex", "education", "population")
_OF_INCOME = ("income", "households")
_RANGE = r"^(?P<first>\d{1,9})(?:(?:-|\x{2013}|to)(?P<last>\d{1,9})|\+|ormore)$"
_FIX = "Write dollars a year, such as 0-14999, 15000-24999 or 200000+."
_LEAST_END = 1000  # dollars: a range that ends below it must be in thousands


def _is_education(columns: list[str]) -> bool:
    return bool(area_level(columns)) and {"education", "population"} <= set(columns)


def _read_education(sheet: Sheet, _year: int | None) -> Parts:
    fix = "Give one row for each area, sex and education."
    level, columns = strays.known_columns(sheet, _OF_EDUCATION, "An education table", fix)
    groups = [column for column in columns if column != "population"]
    for rows, geoid in detail_rows(sheet, level, groups, "population"):
        yield part(
            "education",
            level=level,
            geoid=geoid,
            sex=_labels(rows, "sex", SEXES) if "sex" in columns else None,
            education=_labels(rows, "education", EDUCATION),
            population=counts(rows, "population"),
        )
        yield from plain_names(rows, level, geoid)


def _labels(rows: Rows, column: str, known: tuple[str, ...]) -> pa.Array:
    rows.sheet.use(column, column)
    labels = plain_words(rows, column)
    fix = f"Write one of {', '.join(known)}."
    rows.refuse(pc.invert(pc.is_in(labels, pa.array(known))), column, "which is not known", fix)
    return labels


EDUCATION_FORMAT = Format(
    "plain education table",
    "covariates",
    f"a table with {AREA_COLUMN}, education and population",
    _is_education,
    _read_education,
)


def _is_income(columns: list[str]) -> bool:
    return bool(area_level(columns)) and set(_OF_INCOME) <= set(columns)


def _ranges(rows: Rows) -> tuple[np.ndarray, np.ndarray]:
    """Each range's first dollar, and the first dollar above it, which is NaN for an open one."""
    text = pc.replace_substring_regex(pc.ascii_lower(rows.text("income")), r"[$,\s]", "")
    text = pc.replace_substring_regex(text, r"^(<|under|lessthan)", "0-")
    parts = pc.extract_regex(text, _RANGE)
    rows.refuse(pc.is_null(parts), "income", "which is not a range", _FIX)
    first, last = (
        pc.if_else(pc.equal(end, ""), None, end).cast(pa.float64()).to_numpy(zero_copy_only=False)
        for end in (parts.field("first"), parts.field("last"))
    )
    rows.refuse(last <= first, "income", "which does not rise", _FIX)
    rows.refuse(np.fmax(first, last) < _LEAST_END, "income", "which is too low for dollars", _FIX)
    return first, last + (last % 10 == 9)  # 15000-24999 and 15000-25000 both end under 25,000


def _holds_amounts(sheet: Sheet) -> bool:
    """An area's income and its number of households are two covariates, and no such table."""
    first = next(sheet.batches(["income"]), None)
    is_amount = first and pc.match_substring_regex(first.text("income"), r"^-?\$?[\d., ]*$|^NA$")
    return bool(first and pc.all(is_amount).as_py())


def _describe(sheet: Sheet) -> str:
    return (covariates.FORMAT if _holds_amounts(sheet) else INCOME_FORMAT).name


def _read_income(sheet: Sheet, _year: int | None) -> Parts:
    if _holds_amounts(sheet):
        yield from covariates.FORMAT.read(sheet, _year)
        return
    fix = "Give one row for each area and range of income."
    level, _ = strays.known_columns(sheet, _OF_INCOME, "An income table", fix)
    sheet.use("income", "range of income")
    for rows, geoid in detail_rows(sheet, level, ["income"], "households"):
        first, under = _ranges(rows)
        yield part(
            "income",
            level=level,
            geoid=geoid,
            income_from=first,
            income_under=under,
            households=counts(rows, "households"),
        )
        yield from plain_names(rows, level, geoid)


INCOME_FORMAT = Format(
    "plain income table",
    "covariates",
    f"a table with {AREA_COLUMN}, income and households",
    _is_income,
    _read_income,
    _describe,
)
