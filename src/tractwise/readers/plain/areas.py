"""Plain areas tables: an area, the larger areas that it lies in, and optionally its share."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tractwise.readers.files.numbers import shares
from tractwise.readers.files.sheet import Rows, Sheet
from tractwise.readers.formats.area_codes import area_codes, areas_part, tidy
from tractwise.readers.formats.base import Format, area_level
from tractwise.readers.formats.geoids import NESTED
from tractwise.readers.formats.pieces import Parts
from tractwise.readers.plain import strays
from tractwise.readers.plain.columns import AREA_COLUMN, area_rows, plain_columns, plain_names

_NO_TARGET = pa.array(["", "NA", "#N/A"])  # as blank, R and Excel write it
_NOT_A_LEVEL = re.compile(r"population|pop[12]0|(note|remark|comment)s?")
_CONGRESS = re.compile(r"cd\d{3}")
_ZCTA = re.compile(r"zcta5(ce)?([12]0)?")


def _recognises(columns: list[str]) -> bool:
    others = [column for column in columns if column not in (*NESTED, "name")]
    known = [c for c in others if _CONGRESS.fullmatch(c) or _ZCTA.fullmatch(c)]
    is_areas = "district" in columns or "share" in columns or (known and known == others)
    return bool(is_areas and area_level(columns))


def _in_our_names(sheet: Sheet) -> tuple[str, list[str]]:
    """Renames the Census Bureau's columns. Returns the level and the other columns that count."""
    level, columns = plain_columns(sheet)
    for pattern, ours in ((_CONGRESS, "district"), (_ZCTA, "zcta")):
        theirs = list(filter(pattern.fullmatch, columns))
        if len(theirs) == 1 and ours not in sheet.columns:
            sheet.rename({theirs[0]: ours})
            columns = [ours if column in theirs else column for column in columns]
    return level, columns


def _read(sheet: Sheet, _year: int | None) -> Parts:
    level, columns = _in_our_names(sheet)
    columns = strays.pass_over(sheet, columns, but=strays.MARGINS)  # as `house_lower` is
    for column in filter(_NOT_A_LEVEL.fullmatch, columns):
        sheet.pass_over(column, "counts or notes")
    targets = [column for column in sheet.present(*columns) if column != "share"]
    if not targets and "name" not in sheet.columns:
        cause = "The table names no new level."
        raise sheet.fault(cause, "Add a column such as `district`.")
    for rows, geoid in area_rows(sheet, level):
        share = _share(rows) if "share" in columns else 1.0
        for target in targets:
            yield areas_part(level, geoid, target, _codes(rows, target), share)
        yield from plain_names(rows, level, geoid)


def _codes(rows: Rows, column: str) -> pa.Array:
    if column == "zcta":  # so that they match the ZCTAs of other tables
        return area_codes(rows, column, "zcta")
    rows.sheet.use(column, "new level")
    codes = rows.text(column)
    rows.refuse(
        pc.match_substring_regex(codes, r"^0?[.,]\d*[1-9]\d*$"),
        column,
        "which looks like a weight and not an area's code",
        "Name the column `share` if it is the part of the row's area, or else remove it.",
    )
    return pc.if_else(pc.is_in(codes, _NO_TARGET), None, tidy(codes))


def _share(rows: Rows) -> np.ndarray:
    """A blank share means that the area is not split."""
    values = shares(rows, "share")
    unknown = np.isnan(values) & np.asarray(pc.not_equal(rows.text("share"), ""))
    rows.refuse(unknown, "share", "which is not a share", "Give 1 for an area that is not split.")
    return np.nan_to_num(values, nan=1.0)


FORMAT = Format(
    "plain areas table",
    "geography",
    f"a table with {AREA_COLUMN} and a column for each new level, such as district",
    _recognises,
    _read,
)
