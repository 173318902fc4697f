"""Tables of the 2010 SF1 or the 2020 DHC file, as data.census.gov, the API and others give them."""

import re

import pyarrow as pa
import pyarrow.compute as pc

from tractwise.errors import InputError
from tractwise.readers.census import tidycensus
from tractwise.readers.census.tables import TABLES
from tractwise.readers.files.sheet import Rows, Sheet
from tractwise.readers.formats import census_areas
from tractwise.readers.formats.base import Format, census_counts, file_name
from tractwise.readers.formats.pieces import Part, Parts, part, population_part

_CELL = re.compile(r"(p|pct)(\d{3})(?:([a-z])|0?)(\d{3})")  # P012A007, P0120007 or P012007
_CELL_OF_2020 = re.compile(r"(p|pct)(\d{1,2})([a-z]*)_(\d{3})n")  # P12A_007N
_MARK_OF_2020 = re.compile(r"geoid20|geovar|geocode|p012[j-z]\d{3}")
_FACTFINDER = re.compile(r"d\d{2,3}")
_KNOWN = "P1, P5, P9, P11, P12, P12A to P12O, PCT12 or PCT12H to PCT12O, from SF1 or DHC"


def _cell_columns(columns: list[str]) -> dict[str, dict[int, str]]:
    tables: dict[str, dict[int, str]] = {}
    for column in columns:
        if match := _CELL.fullmatch(column) or _CELL_OF_2020.fullmatch(column):
            name = f"{match[1]}{int(match[2])}{match[3] or ''}".upper()
            tables.setdefault(name, {})[int(match[4])] = column
    return tables


def _is_factfinder(columns: list[str]) -> bool:
    return "geo_id" in columns and any(map(_FACTFINDER.fullmatch, columns))


def _name_factfinders_cells(sheet: Sheet) -> None:
    """Its columns are alike in every table, so the file's name must tell."""
    named = re.search(r"dec_10_sf1_(p|pct)(\d+)([a-z]?)(?![a-z\d])", file_name(sheet.label))
    if not named:
        raise sheet.fault(
            "American FactFinder gives a census table's number only in the file's name, and this "
            "is not named as a table of the 2010 SF1.",
            "Give the file its published name, such as DEC_10_SF1_P12_with_ann.csv.",
        )
    table = f"{named[1]}{named[2].zfill(3)}{named[3]}"
    cells = filter(_FACTFINDER.fullmatch, sheet.columns)
    sheet.rename({cell: table + cell[1:].zfill(3) for cell in cells})


def _recognises(columns: list[str]) -> bool:
    is_wide = census_areas.has_areas(columns) and bool(_cell_columns(columns))
    return is_wide or _is_factfinder(columns) or tidycensus.is_long(columns, "value")


def _describe(sheet: Sheet) -> str:
    """The Bureau's list of 2020's cells spells them as in 2010, so other signs count too."""
    columns, name = sheet.columns + tidycensus.variables(sheet), file_name(sheet.label)
    if re.search(r"decennial[a-z]+\d?2000|^dec_00_", name):
        cause = "It is from the census of 2000, which numbers its tables differently."
        raise sheet.fault(cause, f"Give {_KNOWN}.")
    is_2020 = any(_CELL_OF_2020.fullmatch(c) or _MARK_OF_2020.fullmatch(c) for c in columns)
    census = 2020 if is_2020 or "dhc" in name else 2010
    sheet.account.tell_year(census)
    return f"{census} Census table"


def _read(sheet: Sheet, _year: int | None) -> Parts:
    if tidycensus.is_long(sheet.columns, "value"):
        sheet = tidycensus.widened(sheet, "value", census_counts)
    elif _is_factfinder(sheet.columns):
        _name_factfinders_cells(sheet)
    tables = _usable_tables(sheet)
    cells = [column for columns in tables.values() for column in columns.values()]
    for level, rows, geoid in census_areas.by_level(sheet, cells):
        counties = pc.unique(pc.utf8_slice_codeunits(geoid, 0, 5))
        for name, columns in tables.items():
            yield table_part(name, columns, level, rows, geoid, name)
            yield part("census_tables", level=level, county=counties, source_table=name)
        yield from census_areas.names(level, rows, geoid)


def _usable_tables(sheet: Sheet) -> dict[str, dict[int, str]]:
    found = _cell_columns(sheet.columns)
    usable = {}
    for name in filter(TABLES.__contains__, found):
        if missing := [cell for cell in TABLES[name].cells if cell not in found[name]]:
            cause = f"Table {name} lacks cell {missing[0]}."
            fix = "Give the whole table with its totals, from SF1 or DHC, not redistricting data."
            raise sheet.fault(cause, fix)
        usable[name] = {cell: found[name][cell] for cell in TABLES[name].cells}
    if not usable:
        given = ", ".join(found) or sheet.columns[-1]
        cause = f"Census table {given} is not one that Tractwise uses."
        raise sheet.fault(cause, f"Give {_KNOWN}.")
    return usable


def table_part(
    name: str, columns: dict[int, str], level: str, rows: Rows, geoid: pa.Array, source: str
) -> Part:
    def fault(row: int, cause: str) -> InputError:
        return rows.fault(row, f"in table {name}, {cause}", "Download the table again.")

    table = TABLES[name]
    people = table.people(
        {cell: census_counts(rows, column) for cell, column in columns.items()}, fault
    )
    return population_part(level, geoid, source, list(table.leaves), people)


FORMAT = Format(
    "Census table",
    "population",
    "a state's 2010 SF1 or 2020 DHC zip; or their tables with columns like P012A001 or P12I_001N",
    _recognises,
    _read,
    _describe,
)
