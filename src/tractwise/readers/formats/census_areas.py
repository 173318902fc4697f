"""The areas of a Census or ACS table, however its publisher identifies them."""

import re
from collections.abc import Iterator

import pyarrow as pa
import pyarrow.compute as pc

from tractwise.readers.files.numbers import parse_numbers
from tractwise.readers.files.sheet import Rows, Sheet
from tractwise.readers.formats.base import area_level
from tractwise.readers.formats.geoids import DIGITS, NESTED, SUMMARY_LEVELS, bare_codes, geoids
from tractwise.readers.formats.pieces import Parts, names_part, without_state

_IDS = ("geo_id", "ucgid", "geoid", "geoid10", "geoid20", "fips")
_ALIASES = {
    "blkgrp": "block_group",
    "zcta5": "zcta",
    "zip_code_tabulation_area": "zcta",
    "geo_display_label": "name",
}
# The API's columns for other kinds of area. Beside them, `state` only says where the area lies.
_OTHER_KIND = re.compile(
    r"place|county_subdivision|consolidated_city|public_use_microdata_area|\w+_or_part"
    r"|(congressional|school|state_legislative|voting)_district\w*"
)
# A bare code does not show its level: 19001 may be a county, a ZCTA or a state senate district.
_NAMED_LEVELS = {"zcta": "^zcta5 ", "block_group": "^block group ", "block": r"^block \d"}
_OTHER_NAME = (
    r"(congressional|senate|senatorial|house|legislative|assembly|school) (sub)?district"
    r"|m(et|ic)ro area"
)
_FIX = "Download it for states, counties, ZCTAs, tracts, block groups or blocks."


def has_areas(columns: list[str]) -> bool:
    return any(_ALIASES.get(column, column) in (*_IDS, *DIGITS) for column in columns)


def by_level(sheet: Sheet, columns: list[str]) -> Iterator[tuple[str, Rows, pa.Array]]:
    """Batches of one level's rows, with their codes. Other kinds of area are left out."""
    named = [_ALIASES.get(name, name) for name in sheet.names]
    # The API repeats these if they are asked for beside a whole table.
    sheet.names = [
        "" if name in ("name", "geo_id") and name in named[:i] else name
        for i, name in enumerate(named)
    ]
    about = sheet.present(*DIGITS, *_IDS, "sumlev", "geocomp", "name")
    found = False
    for batch in sheet.batches(about + columns):
        for area in _areas(batch):
            found = True
            yield area
    if not found:
        cause = "The table has no row for a state, county, ZCTA, tract, block group or block."
        raise sheet.fault(cause, _FIX)


def names(level: str, rows: Rows, geoid: pa.Array) -> Parts:
    if "name" in rows.arrays and level != "block":
        rows.sheet.use("name", "name")
        yield names_part(level, geoid, without_state(rows.text("name")))


def _areas(rows: Rows) -> Iterator[tuple[str, Rows, pa.Array]]:
    if "geocomp" in rows.arrays:  # other components repeat a part of the area
        rows = rows.where(rows.matches("geocomp", "^0*$"))
    id_column = next((column for column in _IDS if column in rows.arrays), None)
    if id_column and pc.any(rows.matches(id_column, "US")).as_py():
        yield from by_long_id(rows, id_column)
        return
    for level, chosen in _levels(rows, id_column):
        # Beside an id, a column such as `county` may hold names.
        has_codes = level in rows.arrays and not pc.any(chosen.matches(level, r"^\pL")).as_py()
        column = level if has_codes else id_column or level
        if column not in rows.arrays:
            cause = f"The table has {level} rows but no column for their code."
            raise rows.sheet.fault(cause, "Add a GEOID column.")
        yield level, chosen, geoids(chosen, level, column)


def _levels(rows: Rows, id_column: str | None) -> Iterator[tuple[str, Rows]]:
    if "sumlev" in rows.arrays:
        codes, _ = parse_numbers(rows, "sumlev")
        rows.refuse(~(codes > 0), "sumlev", "which is not a summary level", "Correct the row.")
        for code, level in SUMMARY_LEVELS.items():
            if len(chosen := rows.where(codes == int(code))):
                yield level, chosen
    elif id_column:
        yield level_of_ids(rows, id_column), rows
    elif smallest := area_level(list(rows.arrays)):
        other = next(filter(_OTHER_KIND.fullmatch, rows.sheet.columns), None)
        if other and smallest != "block":
            cause = f"Its rows are by {other.replace('_', ' ')}."
            raise rows.sheet.fault(cause, _FIX)
        yield "zcta" if smallest == "state" and "zcta" in rows.arrays else smallest, rows


def level_of_ids(rows: Rows, column: str) -> str:
    if pc.all(rows.matches(column, r"^860\w*US|^ZCTA")).as_py():
        return "zcta"
    if "name" in rows.arrays:
        rows.refuse(rows.matches("name", _OTHER_NAME), "name", "another kind of area", _FIX)
        for level, pattern in _NAMED_LEVELS.items():
            if pc.all(rows.matches("name", pattern)).as_py():
                return level
    codes = bare_codes(rows, column)
    fix = "Give each area's full code. In a spreadsheet, store the column as text."
    rows.refuse(pc.invert(pc.ascii_is_decimal(codes)), column, "which is not an area's code", fix)
    longest = pc.max(pc.utf8_length(codes)).as_py() or 0
    level = next((level for level in NESTED if DIGITS[level] >= longest), "block")
    is_zcta = "zcta" in rows.arrays and pc.all(pc.ascii_is_decimal(rows.text("zcta"))).as_py()
    return "zcta" if is_zcta and level == "county" else level


def by_long_id(rows: Rows, column: str) -> Iterator[tuple[str, Rows, pa.Array]]:
    """Splits rows by the level in ids like `0500000US19001`, leaving out other kinds of area."""
    ids = pc.ascii_upper(rows.text(column))
    is_label = pc.is_in(ids, pa.array(["ID", "GEOGRAPHY"]))  # the second header row
    is_id = pc.match_substring_regex(ids, r"^\d{3}\w\w(\w\w)?US")
    fix = "Use the file as the Census Bureau gives it, with ids like 0500000US19001."
    rows.refuse(pc.invert(pc.or_(is_label, is_id)), column, "which is not an area's id", fix)
    for code, level in SUMMARY_LEVELS.items():
        # The two characters before US are 00 unless the row is only a part, such as the urban part.
        chosen = rows.where(pc.match_substring_regex(ids, rf"^{code}(\w\w)?00US"))
        if len(chosen):
            yield level, chosen, geoids(chosen, level, column)
