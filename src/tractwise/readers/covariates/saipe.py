"""Small Area Income and Poverty Estimates: the Census Bureau's text and workbook, and USDA's."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tractwise.readers.files.numbers import numbers
from tractwise.readers.files.sheet import Rows, Sheet
from tractwise.readers.formats.base import Format, file_name
from tractwise.readers.formats.geoids import geoids
from tractwise.readers.formats.pieces import Parts, covariate_part

_TEXT = "saipe_record"
# The codes, the poor of all ages with their two bounds, then their percentage with its bounds.
_RECORD = (
    r"^(?P<state>\d\d?) +(?P<county>\d{1,3})(?: +(?:\d+|\.)){3}"
    r" +(?P<percent>\d+\.\d|\.)(?: +(?:\d+\.\d|\.)){2} "
)
_PERCENT = re.compile(r"poverty_percent_all_ages|pctpovall_\d{4}")
_CODES = (
    *(("state_fips_code", "county_fips_code"), ("state_fips", "county_fips")),
    *(("fipstxt",), ("fips_code",), ("fips",)),
)


def implied_header(cells: list[str]) -> list[str] | None:
    """The text file has fixed widths and no header, so each line is read as one cell."""
    return [_TEXT] if re.match(_RECORD, cells[0]) else None


def _code_columns(columns: list[str]) -> tuple[str, ...]:
    return next((names for names in _CODES if set(names) <= set(columns)), ())


def _recognises(columns: list[str]) -> bool:
    is_table = any(map(_PERCENT.fullmatch, columns)) and bool(_code_columns(columns))
    return is_table or columns == [_TEXT]


def _read(sheet: Sheet, _year: int | None) -> Parts:
    rows, code_columns, column = _table(sheet)
    sheet.use(column, "poverty, in percent")
    if year := re.search(r"pctpovall_20(\d\d)|est(\d\d)all", f"{column} {file_name(sheet.label)}"):
        sheet.account.tell_year(2000 + int(year[1] or year[2]))
    percent = numbers(rows, column)
    rows.refuse(
        (percent < 0) | (percent > 100), column, "which is not a percentage", "Correct the value."
    )
    code = np.zeros(len(rows), np.int64)
    for name in code_columns:
        is_code = pc.match_substring_regex(rows.text(name), r"^\d{1,5}$")
        rows.refuse(pc.invert(is_code), name, "which is not a FIPS code", "Correct the row.")
        code = code * 1000 + rows.text(name).cast(pa.int64()).to_numpy()
    is_state = code % 1000 == 0
    rows.arrays = {"fips": pa.array(np.where(is_state, code // 1000, code))}
    for level, chosen in (("state", is_state & (code > 0)), ("county", ~is_state)):
        if chosen.any():
            geoid = geoids(rows.where(chosen), level, "fips")
            yield covariate_part(level, geoid, "SAIPE", "poverty", percent[chosen] / 100)


def _table(sheet: Sheet) -> tuple[Rows, tuple[str, ...], str]:
    if sheet.columns == [_TEXT]:
        return sheet.whole([_TEXT]).fields(_TEXT, _RECORD, "SAIPE"), ("state", "county"), "percent"
    percent, *others = filter(_PERCENT.fullmatch, sheet.columns)
    if others:
        cause = f"It gives poverty twice, as `{percent}` and `{others[0]}`."
        raise sheet.fault(cause, "Keep the column of one year.")
    codes = _code_columns(sheet.columns)
    rows = sheet.whole([*codes, percent])
    # Notes below the table have neither a code nor a value.
    has_code = pc.ascii_is_decimal(rows.text(codes[-1]))
    return rows.where(pc.or_(has_code, pc.not_equal(rows.text(percent), ""))), codes, percent


FORMAT = Format(
    "SAIPE poverty estimates",
    "covariates",
    "SAIPE's state and county file, as text or a workbook",
    _recognises,
    _read,
)
