"""The ACS's table of people by age and sex, B01001, whose lines are those of the census's P12."""

from collections.abc import Iterator

from tractwise.errors import InputError
from tractwise.readers.census import acs
from tractwise.readers.census.census_wide import table_part
from tractwise.readers.census.tables import TABLES
from tractwise.readers.files.sheet import Sheet
from tractwise.readers.formats import census_areas
from tractwise.readers.formats.base import Format
from tractwise.readers.formats.pieces import Part

_TABLE = "B01001"


def _read(sheet: Sheet, _year: int | None) -> Iterator[Part]:
    tables = acs.tables_of(sheet)
    lines = tables.get(_TABLE, {})
    if len(lines) != len(TABLES["P12"].cells):
        raise InputError(
            sheet.label,
            f"It holds ACS table {', '.join(tables)}. Of the ACS, only the whole of {_TABLE} (age "
            "by sex) can be the population.",
            "For race, add the county population estimates (CC-EST ALLDATA). For a table of "
            "predictors: List it under `covariates`.",
        )
    acs.tell_years(sheet)
    sheet = acs.with_a_column_for_each_line(sheet)
    # FactFinder's numbers can run ahead of the table's, but they keep its order.
    columns = dict(enumerate((lines[line] for line in sorted(lines)), 1))
    for level, rows, geoid in census_areas.by_level(sheet, list(columns.values())):
        yield table_part("P12", columns, level, rows, geoid, "plain")
        yield from census_areas.names(level, rows, geoid)


FORMAT = Format(
    f"ACS {_TABLE} (age by sex)", "population", f"ACS table {_TABLE}", acs.FORMAT.recognises, _read
)
