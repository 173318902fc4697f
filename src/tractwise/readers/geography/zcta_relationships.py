"""The Census Bureau's ZCTA relationship files."""

import re

import numpy as np
import pyarrow.compute as pc

from tractwise.readers.files.numbers import counts, is_blank
from tractwise.readers.files.sheet import Rows, Sheet
from tractwise.readers.formats.area_codes import area_codes, areas_part
from tractwise.readers.formats.base import Format
from tractwise.readers.formats.geoids import geoids
from tractwise.readers.formats.pieces import Parts, part

_COLUMNS = ("zcta5", "geoid", "poppt")
# In 2010, GEOID is the code of the other area, and a column beside it says of which kind.
_KINDS = {
    "tract|trpop": "tract",
    r"cd\d*|cdpop": "district",
    "place|plpop": "place",
    "cousub|cspop": "county_subdivision",
    "cbsa|necta": "metropolitan area",
}
_ZCTA_2020, _BLOCK_2020 = "geoid_zcta5_20", "geoid_tabblock_20"


def _kind(columns: list[str]) -> str:
    if not {"zcta5", "poppt"} <= set(columns):
        return ""
    named = (k for p, k in _KINDS.items() if any(re.fullmatch(p, column) for column in columns))
    return next(named, "county" if "geoid" in columns else "")


def _read_counties(sheet: Sheet, _year: int | None) -> Parts:
    for rows in sheet.batches(_COLUMNS):
        yield part(
            "zcta_counties",
            zcta=geoids(rows, "zcta", "zcta5"),
            county=geoids(rows, "county", "geoid"),
            population=counts(rows, "poppt"),
        )


def _share(rows: Rows, total: str) -> np.ndarray:
    """From the counts, since the file's percentages are rounded."""
    people, whole = counts(rows, "poppt"), counts(rows, total)
    rows.refuse(people > whole, "poppt", f"which is more than `{total}`", "Get the file again.")
    return np.divide(people, whole, out=np.zeros(len(rows)), where=whole > 0)


def _read_2010(sheet: Sheet, _year: int | None) -> Parts:
    kind = _kind(sheet.columns)
    if kind == "metropolitan area":
        fix = "List the counties of each in an areas table instead."
        raise sheet.fault("Metropolitan areas are not read from this file.", fix)
    total = "trpop" if kind == "tract" else "zpop"
    if missing := [column for column in (*_COLUMNS, total) if column not in sheet.columns]:
        cause = f"The relationship file lacks the column {missing[0].upper()}."
        raise sheet.fault(cause, "Give the file with all its columns.")
    for rows in sheet.batches([*_COLUMNS, total]):
        zcta, share = geoids(rows, "zcta", "zcta5"), _share(rows, total)
        if kind == "tract":
            yield areas_part("tract", geoids(rows, "tract", "geoid"), "zcta", zcta, share)
        else:
            yield areas_part("zcta", zcta, kind, area_codes(rows, "geoid", kind), share)


def _read_2020(sheet: Sheet, _year: int | None) -> Parts:
    if not {_ZCTA_2020, _BLOCK_2020} <= set(sheet.columns):
        raise sheet.fault(
            "This relationship file gives land areas, which do not say where people live.",
            "With the population by block, use tab20_zcta520_tabblock20_natl.txt or a block "
            "assignment file. Otherwise use a Geocorr crosswalk weighted by population.",
        )
    for batch in sheet.batches([_ZCTA_2020, _BLOCK_2020]):
        rows = batch.where(pc.invert(is_blank(batch.text(_BLOCK_2020))))
        block = geoids(rows, "block", _BLOCK_2020)
        yield areas_part("block", block, "zcta", area_codes(rows, _ZCTA_2020, "zcta"))


def _is_2020(columns: list[str]) -> bool:
    return sum(bool(re.fullmatch(r"geoid_\w+_[12]0", column)) for column in columns) == 2


FORMATS = (
    Format(
        "ZCTA-to-county relationship file",
        "geography",
        "the 2010 ZCTA-to-county relationship file",
        lambda columns: _kind(columns) == "county",
        _read_counties,
    ),
    Format(
        "2010 ZCTA relationship file",
        "geography",
        "the one for tracts, places or districts",
        lambda columns: bool(_kind(columns)),
        _read_2010,
    ),
    Format(
        "2020 relationship file",
        "geography",
        "the 2020 ZCTA-to-block relationship file",
        _is_2020,
        _read_2020,
    ),
)
