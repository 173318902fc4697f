"""The Census Bureau's county adjacency files, in the layouts of 2010 and of 2023."""

import re

import pyarrow as pa
import pyarrow.compute as pc

from tractwise.readers.files.sheet import Sheet
from tractwise.readers.formats.base import Format
from tractwise.readers.formats.geoids import geoids
from tractwise.readers.formats.pieces import Parts, names_part, part, without_state

_COLUMNS = ["county_name", "county_geoid", "neighbor_name", "neighbor_geoid"]


def implied_header(cells: list[str]) -> list[str] | None:
    """The 2010 file has no header. Its first row is a county and a neighbour, named and coded."""
    patterns = (r".+,\s[A-Za-z]{2}", r"\d{4,5}") * 2
    is_first_row = len(cells) >= len(patterns) and all(map(re.fullmatch, patterns, cells))
    others = [f"column_{n}" for n, cell in enumerate(cells, 1) if cell and n > len(_COLUMNS)]
    return _COLUMNS + others if is_first_row else None


def _read(sheet: Sheet, _year: int | None) -> Parts:
    rows = sheet.whole(_COLUMNS)
    # In 2010 only a county's first row has its code. In later files an island has no neighbour.
    own, other = rows.text("county_geoid"), rows.text("neighbor_geoid")
    neither = pc.and_(pc.equal(own, ""), pc.equal(other, ""))
    rows.refuse(neither, "neighbor_geoid", "so the row names no county", "Remove the row.")
    own = pc.fill_null_forward(pc.if_else(pc.equal(own, ""), None, own))
    rows.arrays["county_geoid"] = own
    rows.arrays["neighbor_geoid"] = pc.if_else(pc.equal(other, ""), own, other)
    county = geoids(rows, "county", "county_geoid")
    neighbour = geoids(rows, "county", "neighbor_geoid")
    yield part("adjacency", county=county, neighbour=neighbour)
    names = pa.concat_arrays([rows.text("county_name"), rows.text("neighbor_name")])
    yield names_part("county", pa.concat_arrays([county, neighbour]), without_state(names))


FORMAT = Format(
    "county adjacency file",
    "geography",
    "the Census Bureau's county adjacency file",
    lambda columns: set(_COLUMNS) <= set(columns),
    _read,
)
