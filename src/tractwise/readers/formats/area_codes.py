"""Codes of the areas that cut across tracts, spelled alike whichever file gives them."""

import pyarrow as pa
import pyarrow.compute as pc

from tractwise.readers.files.numbers import is_blank, without_marks
from tractwise.readers.files.sheet import Rows
from tractwise.readers.formats.pieces import Part, part

# The length of each level's code within its state or county. A GEOID has that area's code first.
WIDTHS = {
    "district": 2,
    "state_senate": 3,
    "state_house": 3,
    "place": 5,
    "school_district": 5,
    "secondary_school_district": 5,
    "county_subdivision": 5,
    "voting_district": 6,
    "tribal_area": 4,
    "zcta": 5,
}
_NATIONAL = ("zcta", "tribal_area")
_IN_COUNTY = ("county_subdivision", "voting_district")
# Water and remainders get Zs or 9s. School districts also have 99997 and 99998.
_NO_AREA = r"^(Z+|9+|9999[78])$"


def prefix_length(level: str) -> int:
    return 0 if level in _NATIONAL else 5 if level in _IN_COUNTY else 2


def tidy(codes: pa.Array) -> pa.Array:
    """Undoes what spreadsheets and data frames do to a code: `'07`, `="07"` and `7.0`."""
    return pc.replace_substring_regex(codes, r"""^'(\d+)$|^="(\w*)"$|^(\d+)[.,]0$""", r"\1\2\3")


def area_codes(rows: Rows, column: str, level: str, around: pa.Array | None = None) -> pa.Array:
    """GEOIDs, with null for no area. Given the codes `around`, the column lacks their prefix."""
    rows.sheet.use(column, f"{level.replace('_', ' ')} code")
    codes = pc.ascii_upper(tidy(rows.text(column)))
    codes = without_marks(codes, r"^\d{1,3}([, ]\d{3})+$", "[, ]")
    codes = pc.if_else(is_blank(codes), None, codes)
    prefix = prefix_length(level)
    width = WIDTHS[level] + (prefix if around is None else 0)
    form = r"\d{3,5}" if level == "zcta" else r"[0-9A-Z][-0-9A-Z. ]*"
    wrong = pc.invert(pc.match_substring_regex(codes, f"^{form}$")).fill_null(False)
    rows.refuse(wrong, column, f"which is not a {level.replace('_', ' ')} code", "Correct it.")
    codes = pc.utf8_lpad(codes, width, "0")
    if around is not None:
        codes = pc.binary_join_element_wise(pc.utf8_slice_codeunits(around, 0, prefix), codes, "")
    is_none = pc.match_substring_regex(pc.utf8_slice_codeunits(codes, prefix), _NO_AREA)
    return pc.if_else(is_none, None, codes)


def areas_part(
    level: str, geoid: pa.Array, target: str, codes: pa.Array, share: object = 1.0
) -> Part:
    return part(
        "areas", level=level, geoid=geoid, target_level=target, target_geoid=codes, share=share
    )
