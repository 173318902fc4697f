"""Finds a plain table's area column under its usual names, and its rows for single areas."""

import re
from collections.abc import Iterator

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tractwise.readers.files.edges import TOTAL
from tractwise.readers.files.sheet import Rows, Sheet
from tractwise.readers.formats.base import Role, area_level
from tractwise.readers.formats.census_areas import level_of_ids
from tractwise.readers.formats.geoids import DIGITS, NESTED, bare_codes, geoids
from tractwise.readers.formats.pieces import Parts, names_part, without_state

_CODE = r"(_?(fips|fp|ce|code|id|geoid)(_?code)?)?(_?(20)?[12]0)?"
_ALIASES = {
    "state": rf"(state|st){_CODE}|stabr|stusps|state_?(abbr\w*|name|desc)",
    "county": rf"(county|cnty|stco|stcnty){_CODE}|fips_county|fipstxt|cofips|county_?name",
    "tract": rf"(census_?)?tract{_CODE}",
    "block_group": rf"((census_?)?block_?group|blkgrp|bg){_CODE}",
    "block": rf"(census_?)?block{_CODE}",
    "zcta": rf"(zcta|zip)5?{_CODE}|zip_code_tabulation_area",
}
_ID = r"(aff)?geo_?id(fq|2)?(_?[12]0)?|fips(_?code)?|location_?id|gisjoin|ucgid"
_WHOLE = rf"^({TOTAL}|united states|u\.?s\.?a?|nation(al)?|0{{4,}})$"
_ZIP_LIKE = 0.25  # of codes that are even, which few counties' are
AREA_COLUMN = "an area column (state, county, tract, block_group, block or zcta)"
_NOTES = re.compile(r"(note|remark|comment|source)s?")


def _alias(column: str) -> str | None:
    return next((level for level, name in _ALIASES.items() if re.fullmatch(name, column)), None)


def _is_id(column: str) -> bool:
    return bool(re.fullmatch(_ID, column))


def _is_about(column: str, level: str) -> bool:
    """Whether, in a table of areas, it is one more code or name of the row's own area."""
    return column in NESTED or _is_id(column) or _alias(column) in ("state", level)


def names_an_area(column: str) -> bool:
    return bool(_alias(column)) or _is_id(column)


def _is_total(rows: Rows, column: str) -> np.ndarray:
    text = rows.text(column)  # a pattern is slow on millions of codes
    if pc.all(pc.and_not(pc.ascii_is_decimal(text), pc.starts_with(text, "0000"))).as_py():
        return np.zeros(len(rows), bool)
    return np.asarray(rows.matches(column, _WHOLE))


def _level_of(rows: Rows, column: str) -> tuple[str | None, bool]:
    """The level whose codes the column holds, if any, and whether they are whole codes."""
    rows = rows.where(~_is_total(rows, column))
    codes, level = bare_codes(rows, column), _alias(column)
    rows = rows.where(pc.match_substring_regex(codes, r"^\d"))
    if len(rows) <= len(codes) / 2:
        return level if level == "state" else None, False
    codes = bare_codes(rows, column)
    longest = pc.max(pc.utf8_length(codes)).as_py() or 0
    if level is None:
        level = level_of_ids(rows, column)
        is_even = pc.match_substring_regex(pc.unique(codes), "[2468]$|[1-9]0?0$")
        is_zip = len(is_even) >= 20 and np.mean(np.asarray(is_even)) > _ZIP_LIKE
        if (level == "county" and is_zip) or (level == "tract" and longest < 10):
            cause = f"`{column}` does not show what kind of area it holds."
            fix = "Name the column for its level, such as `county` or `zcta`."
            raise rows.sheet.fault(cause, fix)
    return level, longest >= DIGITS.get(level or "", 0) - 1


def settle(sheet: Sheet, role: Role) -> None:
    """Names the area's columns for their levels, and passes over its other codes and names."""
    columns = list(filter(names_an_area, dict.fromkeys(sheet.columns)))
    if all(column in DIGITS for column in columns):
        return
    first = next(sheet.batches(sheet.present(*columns, "name")), None)
    if first is None:
        raise sheet.no_rows()
    if len(ids := [column for column in columns if re.fullmatch(r"geoid_?[12]0", column)]) > 1:
        fix = "Keep the one from the population's census."
        raise sheet.fault(f"It has both `{ids[0]}` and `{ids[1]}`.", fix)
    found = {column: _level_of(first, column) for column in columns}
    own = area_level([column for column in columns if found[column][0] == column])
    chosen = {
        level: max(rivals, key=lambda column: (found[column][1], column == level))
        for level in DIGITS
        if (rivals := [column for column in columns if found[column][0] == level])
    }
    named = [c for c in columns if _alias(c) in NESTED[1:]]
    if named and chosen.keys() <= {"state"}:  # by name alone
        chosen[str(_alias(named[-1]))] = named[-1]
    is_target = role == "geography" and own != "zcta" and chosen.keys() - {"state", "zcta"}
    in_order = sorted(chosen, key=lambda level: columns.index(chosen[level]))
    level = area_level([level for level in in_order if level != "zcta" or not is_target])
    if level is None:
        return
    if role == "geography":  # where other codes are new levels, such as a later census's tracts
        if own not in (None, "state") and not _is_id(chosen[level]):
            return
        needed = () if found[chosen[level]][1] else NESTED
        chosen = {name: column for name, column in chosen.items() if name in (level, *needed)}
        columns = [c for c in columns if c in chosen.values() or _is_about(c, level)]
    elif level == "state" and "zcta" in chosen:
        chosen = {"zcta": chosen["zcta"]}
    for column in (column for column in columns if column not in chosen.values()):
        if _alias(column) == level and found[column][0] is None and "name" not in sheet.columns:
            sheet.rename({column: "name"})
        else:
            sheet.pass_over(column, "other codes and names of areas")
    sheet.rename({column: name for name, column in chosen.items()})


def area_rows(sheet: Sheet, level: str, is_small: bool = False) -> Iterator[tuple[Rows, pa.Array]]:
    """Batches of rows with their areas' codes, or one batch if it `is_small`. Totals over areas
    are left out, as is a state's own row in a table of counties."""
    totals = 0
    for rows in [sheet.whole(sheet.columns)] if is_small else sheet.batches(sheet.columns):
        count, is_total = len(rows), _is_total(rows, level)
        if (is_blank := np.asarray(pc.equal(rows.text(level), ""))).any():
            is_total = is_total | is_blank & np.any([_is_total(rows, c) for c in rows.arrays], 0)
        rows = rows.where(~is_total)
        geoid = geoids(rows, level)
        if level == "county":
            is_county = pc.invert(pc.ends_with(geoid, "000"))
            rows, geoid = rows.where(is_county), geoid.filter(is_county)
        totals += count - len(rows)
        if len(rows):
            yield rows, geoid
    if totals:
        sheet.remark(f"has totals over areas, which are not read as data (rows: {totals:,}).")


def plain_columns(sheet: Sheet) -> tuple[str, list[str]]:
    """A plain table's level, and its columns other than notes and the area's codes and name."""
    level = area_level(sheet.columns)
    assert level is not None
    about_area = {level, "name", "state", *(() if level == "zcta" else NESTED)}
    for column in filter(_NOTES.fullmatch, sheet.columns):
        sheet.pass_over(column, "notes")
    for column in about_area - {level}:
        sheet.use(column, "name" if column == "name" else "not used, as larger areas")
    return level, [column for column in sheet.columns if column not in about_area]


def plain_names(rows: Rows, level: str, geoid: pa.Array) -> Parts:
    if "name" in rows.arrays:
        name = rows.text("name")
        yield names_part(level, geoid, without_state(name) if level == "county" else name)
