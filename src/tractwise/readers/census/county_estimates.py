"""The Census Bureau's county estimates by age, sex, race and origin (CC-EST ALLDATA)."""

import re
from typing import NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from tractwise.cells import OLDEST
from tractwise.readers.files.sheet import Rows, Sheet
from tractwise.readers.formats.base import Format, census_counts, choose_year, file_name
from tractwise.readers.formats.geoids import geoids
from tractwise.readers.formats.pieces import Group, Parts, names_part, population_part

# These exclude each other. The estimates have no "some other race".
_PREFIXES = {
    "nhwa": "white",
    "nhba": "black",
    "nhia": "aian",
    "nhaa": "asian",
    "nhna": "nhpi",
    "nhtom": "multiracial",
    "h": None,
}
_COUNTS = {
    f"{prefix}_{sex}": (sex, race, "not_hispanic" if race else "hispanic")
    for prefix, race in _PREFIXES.items()
    for sex in ("male", "female")
}
_KEYS = ["state", "county", "year", "agegrp", "tot_pop"]
# ALLDATA, and then the two layouts that lack race.
_MARKS = ({"agegrp", "tot_pop"}, {"popest_male", "age18plus_tot"}, {"age", "tot_pop", "tot_male"})
_AGE_GROUPS = 18  # 1 is 0-4 and 18 is 85+; 0 is their total
_TOTAL_IN_2000S = 99  # in that intercensal series, where 0 is infants and 1 is ages 1-4
_FIX = "Use the Census Bureau's CC-EST ALLDATA file, whole and unedited."


class _Series(NamedTuple):
    census: int  # that it starts from
    intercensal: bool = False  # revised to end at the next census


def _keys(sheet: Sheet) -> Rows:
    if "agegrp" not in sheet.columns:
        cause = "These county estimates are by age and sex, but not by race."
        raise sheet.fault(cause, _FIX)
    if missing := [column for column in (*_KEYS, *_COUNTS) if column not in sheet.columns]:
        raise sheet.fault(f"The column {missing[0].upper()} is missing.", _FIX)
    return sheet.whole(_KEYS)


def _read(sheet: Sheet, population_year: int | None) -> Parts:
    keys = _keys(sheet)
    every_county = geoids(keys, "county")
    code = _year_code(sheet, keys, population_year)
    names = sheet.present("ctyname", "stname")
    rows = sheet.whole(
        [*_KEYS, *_COUNTS, *names], lambda batch: batch.where(census_counts(batch, "year") == code)
    )
    county, age_group = geoids(rows, "county"), census_counts(rows, "agegrp")
    has_infants = _TOTAL_IN_2000S in age_group
    people = np.column_stack([census_counts(rows, column) for column in _COUNTS])
    lacks_year = pc.invert(pc.is_in(every_county, county))
    keys.refuse(lacks_year, "county", f"which has no rows for YEAR {code}", _FIX)
    _check(rows, county, age_group, people, _TOTAL_IN_2000S if has_infants else 0)
    for number in range(0 if has_infants else 1, _AGE_GROUPS + 1):
        youngest = number if has_infants and number < 2 else 5 * (number - 1)
        oldest = OLDEST if number == _AGE_GROUPS else max(5 * number - 1, 0)
        groups = [Group(youngest, oldest, *group) for group in _COUNTS.values()]
        chosen = age_group == number
        yield population_part("county", county.filter(chosen), "estimates", groups, people[chosen])
    sheet.use("year", "year")
    sheet.use("agegrp", "age")
    if "ctyname" in names:
        yield names_part("county", county, rows.text("ctyname"))
    if "stname" in names:
        yield names_part("state", pc.utf8_slice_codeunits(county, 0, 2), rows.text("stname"))


def _check(
    rows: Rows, county: pa.Array, age_group: np.ndarray, people: np.ndarray, all_ages: int
) -> None:
    total = census_counts(rows, "tot_pop")
    unknown = ~np.isin(age_group, [*range(_AGE_GROUPS + 1), all_ages])
    rows.refuse(unknown, "agegrp", f"but the age groups run from 0 to {_AGE_GROUPS}", _FIX)
    wrong = ~np.isclose(people.sum(axis=1), total, rtol=1e-9)
    rows.refuse(wrong, "tot_pop", "which is not the sum of the row's groups", _FIX)
    _, index = np.unique(np.asarray(county), return_inverse=True)
    of_ages = np.bincount(index, total * (age_group != all_ages))[index]
    wrong = (age_group == all_ages) & ~np.isclose(of_ages, total, rtol=1e-9)
    rows.refuse(wrong, "tot_pop", "which is not the sum of the county's age groups", _FIX)


def _year_code(sheet: Sheet, rows: Rows, wanted: int | None) -> int:
    """YEAR is a code whose meaning depends on the decade of the series."""
    codes = [int(code) for code in np.unique(census_counts(rows, "year"))]
    if codes[0] > 1900:  # already decoded
        return choose_year(sheet.label, codes, wanted, sheet.account)
    series = _series_named(sheet) or _series_shown(rows)
    is_only = len(codes) == 1 and wanted is None
    if series is None:
        if is_only or (codes == [1] and wanted and wanted % 10 == 0):
            return codes[0]
        raise sheet.fault(
            "Its YEAR codes mean different years in different series, and it does not say its own.",
            "Give the file its published name, such as cc-est2019-alldata.csv.",
        )
    # Code 1 is the census or a revised base for the same day, and some series give both.
    # The next code is July of the census year, which code 1 stands in for.
    july = 2 if series.intercensal or series.census >= 2020 else 3
    years = {series.census + code - july: code for code in codes if july <= code < july + 10}
    if 1 in codes:
        # Where a county was made since and has an X for the census, the base serves.
        is_x = pc.any(pc.equal(rows.text("tot_pop"), "X")).as_py()
        years[series.census] = 2 if is_x and july == 3 else 1
    # An intercensal series goes on to the next census, and any other ends in July of that year.
    if beyond := [code for code in codes if code >= july + 10]:
        years[series.census + 10] = beyond[0 if series.intercensal else -1]
    if is_only and not years:
        return codes[0]
    if not years:
        raise sheet.fault("No YEAR code is a census or a July estimate.", _FIX)
    return years[choose_year(sheet.label, years, wanted, sheet.account)]


def _series_named(sheet: Sheet) -> _Series | None:
    name = file_name(sheet.label)
    if "est00int" in name:
        return _Series(2000, intercensal=True)
    if vintage := re.search(r"est(20\d\d)(int)?", name):
        # Vintage 2020 ends the series of 2010.
        return _Series((int(vintage[1]) - 1) // 10 * 10, bool(vintage[2]))
    return None


def _series_shown(rows: Rows) -> _Series | None:
    table = pd.DataFrame({key: census_counts(rows, key) for key in _KEYS})
    if (table["agegrp"] == _TOTAL_IN_2000S).any():
        return _Series(2000, intercensal=True)
    totals = table.query("agegrp == 0").pivot_table("tot_pop", ["state", "county"], "year")
    # Three months change nearly every county, but most bases equal the census count.
    if {1, 2} <= set(totals.columns) and (totals[1] == totals[2]).mean() > 0.5:
        return _Series(2010)
    return None


def _describe(sheet: Sheet) -> str:
    series = _series_named(sheet) or _series_shown(_keys(sheet))
    # An intercensal series is published for the counties of the census that ends it.
    census = series.census + 10 * series.intercensal if series else 0
    return f"{FORMAT.name}, {census} areas" if census >= 2010 else FORMAT.name


FORMAT = Format(
    "county population estimates",
    "population",
    "a county estimates file (CC-EST ALLDATA)",
    lambda columns: any(names <= set(columns) for names in _MARKS),
    _read,
    _describe,
)
