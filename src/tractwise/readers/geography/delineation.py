"""The Census Bureau's list of the counties in each metropolitan and micropolitan area (List 1)."""

import pyarrow.compute as pc

from tractwise.readers.files.sheet import Sheet
from tractwise.readers.formats.area_codes import areas_part, tidy
from tractwise.readers.formats.base import Format
from tractwise.readers.formats.geoids import geoids
from tractwise.readers.formats.pieces import Parts, names_part

_NEEDED = ("cbsacode", "fipsstatecode", "fipscountycode")
_OURS = {
    "cbsacode": "cbsa",
    "cbsatitle": "title",
    "metropolitandivisioncode": "division",
    "metrodivisioncode": "division",
    "metropolitandivisiontitle": "division_title",
    "fipsstatecode": "state",
    "fipscountycode": "county",
}


def _bare(column: str) -> str:
    """Copies saved from R or Stata have lost the spaces in their names."""
    return column.replace("_", "")


def _read(sheet: Sheet, _year: int | None) -> Parts:
    """A metro is a CBSA, or each division of one that has them, as in CDC's SMART files."""
    sheet.rename({name: _OURS[_bare(name)] for name in sheet.columns if _bare(name) in _OURS})
    rows = sheet.whole(sheet.present(*dict.fromkeys(_OURS.values())))
    # The notes below the table fill only its first column.
    is_note = pc.and_(
        rows.matches("cbsa", r"^[a-z*].* "),
        pc.and_(pc.equal(rows.text("state"), ""), pc.equal(rows.text("county"), "")),
    )
    if notes := pc.sum(is_note).as_py():
        sheet.remark(f"has notes among its rows, which are not read as data (rows: {notes}).")
    rows = rows.where(pc.invert(is_note))
    code, title = tidy(rows.text("cbsa")), rows.text("title" if "title" in rows.arrays else "cbsa")
    fix = "Use the Census Bureau's List 1, whole and unedited."
    problem = "which is not a five-digit code"
    rows.refuse(pc.invert(pc.match_substring_regex(code, r"^\d{5}$")), "cbsa", problem, fix)
    if "division" in rows.arrays:
        division = tidy(rows.text("division"))
        is_divided = pc.match_substring_regex(division, r"^\d{5}$")
        is_odd = pc.and_(pc.invert(is_divided), pc.match_substring_regex(division, r"\d"))
        rows.refuse(is_odd, "division", problem, fix)
        code = pc.if_else(is_divided, division, code)
        own = rows.text("division_title") if "division_title" in rows.arrays else ""
        title = pc.if_else(is_divided, own, title)
        sheet.use("division", "metro code, where a CBSA is divided")
    sheet.use("cbsa", "metro code")
    yield areas_part("county", geoids(rows, "county"), "metro", code)
    if "title" in rows.arrays:
        yield names_part("metro", code, title)


FORMAT = Format(
    "metro area delineation",
    "geography",
    "the Census Bureau's delineation of metro areas (List 1)",
    lambda columns: set(_NEEDED) <= set(map(_bare, columns)),
    _read,
)
