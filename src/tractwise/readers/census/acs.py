"""ACS tables: age by sex, poverty, education, income, and any other that a study may name."""

import re
from collections import defaultdict
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from tractwise.readers.census import acs_columns, tidycensus
from tractwise.readers.census.acs_columns import RENAMED, Tables, column_for, estimates
from tractwise.readers.census.census_wide import table_part
from tractwise.readers.census.tables import TABLES
from tractwise.readers.files.sheet import Rows, Sheet
from tractwise.readers.formats import census_areas
from tractwise.readers.formats.base import Format, file_name
from tractwise.readers.formats.pieces import Parts, covariate_part, part

Values = dict[str, np.ndarray]  # by line, or by covariate
_POPULATION = "B01001"


class _Use(NamedTuple):
    gives: str
    lines: tuple[str, ...]  # all of these are needed
    is_offered: bool = False  # whether `predictors` may name its lines too


def _first(count: int) -> tuple[str, ...]:
    return tuple(f"{line:03}" for line in range(1, count + 1))


_USES = {
    "C17002": _Use("poverty", _first(5)),
    "B17001": _Use("poverty", _first(2)),
    "S1701": _Use("poverty", ("C01_001", "C02_001")),
    "B15002": _Use("education", _first(35)),
    "B15003": _Use("education", _first(25), is_offered=True),
    "B19001": _Use("income", _first(17), is_offered=True),
    "B19013": _Use("median_income", _first(1)),
    "B26001": _Use("group quarters", _first(1), is_offered=True),
    "B01003": _Use("all people, for group quarters", _first(1), is_offered=True),
}
_PERCENT_POOR = _Use("poverty", ("C03_001",))  # of S1701
_TOTAL = "summary_est"  # tidycensus's column for a denominator


def _recognises(columns: list[str]) -> bool:
    if not {"poverty", "rural_urban"}.isdisjoint(columns):  # a plain table, with ACS columns added
        return False
    is_wide = census_areas.has_areas(columns) and bool(acs_columns.coded(columns))
    return is_wide or acs_columns.is_factfinder(columns) or tidycensus.is_long(columns, "estimate")


def tables_of(sheet: Sheet) -> Tables:
    if acs_columns.is_factfinder(sheet.columns):
        return acs_columns.factfinder(sheet)
    if tidycensus.is_long(sheet.columns, "estimate"):
        tables = acs_columns.coded([column_for(name) for name in tidycensus.variables(sheet)])
    else:
        tables = acs_columns.coded(sheet.columns)
    for table, lines in tables.items() if _TOTAL in sheet.columns else ():
        if table[0] in "BC":
            lines.setdefault("001", _TOTAL)
    return tables


def with_a_column_for_each_line(sheet: Sheet) -> Sheet:
    if tidycensus.is_long(sheet.columns, "estimate"):
        return tidycensus.widened(sheet, "estimate", estimates, column_for)
    return sheet


def tell_years(sheet: Sheet) -> None:
    """From the file's published name. Five years stand for their middle one."""
    name = file_name(sheet.label)
    if found := re.search(r"acs[a-z]+([15])y(20\d\d)|acs_(\d\d)_([135])yr|^acs(20\d\d)_", name):
        years, last = int(found[1] or found[4] or 5), int(found[2] or found[5] or f"20{found[3]}")
        sheet.account.tell_year(last - years // 2, f"{last - years + 1} to {last}")


def _use(sheet: Sheet, table: str, lines: dict[str, str]) -> _Use | None:
    for use in (_USES.get(table), _PERCENT_POOR if table == "S1701" else None):
        if use and set(use.lines) <= set(lines):
            return use
    if (use := _USES.get(table)) and table in ("C17002", "B15002"):
        cause = f"Table {table} lacks line {min(set(use.lines) - set(lines))}."
        raise sheet.fault(cause, "Download the whole table.")
    return None


def _describe(sheet: Sheet) -> str:
    told = []
    for table, lines in tables_of(sheet).items():
        use = _use(sheet, table, lines)
        name = "renamed variables" if table == RENAMED else table
        told.append(f"{name} ({use.gives if use else 'only if named in predictors'})")
    return f"ACS {', '.join(told)}"


def _read(sheet: Sheet, _year: int | None) -> Parts:
    tables = tables_of(sheet)
    tell_years(sheet)
    lent = {table for table, lines in tables.items() if lines.get("001") == _TOTAL}
    if lent:
        sheet.remark(f"has no total of {', '.join(sorted(lent))}, so {_TOTAL} is taken for it.")
    is_total = lent or RENAMED in tables
    sheet.use(_TOTAL, "total" if is_total else "not used, as its table has its own total")
    sheet = with_a_column_for_each_line(sheet)
    uses = {table: _use(sheet, table, lines) for table, lines in tables.items()}
    for table, use in uses.items():
        if use:
            tables[table] = {line: tables[table][line] for line in use.lines}
        for column in tables[table].values():
            sheet.use(column, f"estimates of {table}")
    columns = [column for lines in tables.values() for column in lines.values()]
    columns += sheet.present(_TOTAL, *(f"{column}a" for column in columns))
    # Whether a table holds counts is judged from all of its rows, so those are kept until the end.
    others: dict[str, list[tuple[str, pa.Array, Values]]] = defaultdict(list)
    empty = set(tables)
    for level, rows, geoid in census_areas.by_level(sheet, list(dict.fromkeys(columns))):
        for table, lines in tables.items():
            values = {line: _values(rows, table, column) for line, column in lines.items()}
            if not np.isnan(list(values.values())).all():
                empty.discard(table)
            if use := uses[table]:
                yield from _used(table, use, level, geoid, values)
                if table == "B19013":
                    yield from _open_medians(rows, lines["001"], level, geoid)
            if use and use.is_offered and acs_columns.is_factfinder(sheet.columns):
                values = {n if n == "001" else f"VD{n[1:]}": value for n, value in values.items()}
            if not use or use.is_offered or table in lent:
                others[table].append((level, geoid, values | _named_total(rows, table)))
        yield from census_areas.names(level, rows, geoid)
    if empty:
        cause = f"Every estimate of table {min(empty)} is missing."
        raise sheet.fault(cause, "Download it for larger areas, or for five years.")
    for table, batches in others.items():
        total = _total_line(table, [values for _, _, values in batches])
        for level, geoid, values in batches:
            offered = _offered(table, values, total)
            if table in lent:  # its lines can be named as they stand too
                offered |= _offered(table, {n: v for n, v in values.items() if n != "001"}, None)
            yield from (covariate_part(level, geoid, table, *each) for each in offered.items())


def _values(rows: Rows, table: str, column: str) -> np.ndarray:
    values = acs_columns.without_open_bands(table, estimates(rows, column))
    if table in _USES:
        rows.refuse(values < 0, column, "which is negative", "Leave a missing value blank.")
    return values


def _named_total(rows: Rows, table: str) -> Values:
    return {_TOTAL: estimates(rows, _TOTAL)} if table == RENAMED and _TOTAL in rows.arrays else {}


def _used(table: str, use: _Use, level: str, geoid: pa.Array, values: Values) -> Parts:
    if use == _PERCENT_POOR:
        yield covariate_part(level, geoid, table, use.gives, values["C03_001"] / 100)
    elif table == "B19013":
        yield covariate_part(level, geoid, table, use.gives, values["001"])
    else:
        for line, people in enumerate(values.values(), 1):
            yield part(
                "acs", level=level, geoid=geoid, source_table=table, line=line, estimate=people
            )


def _open_medians(rows: Rows, column: str, level: str, geoid: pa.Array) -> Parts:
    bounds = acs_columns.open_incomes(rows, column)
    if (is_open := ~np.isnan(bounds)).any():
        labels = {"level": level, "source_table": "B19013", "line": 1}
        yield part("acs", geoid=geoid.filter(is_open), estimate=bounds[is_open], **labels)


def _total_line(table: str, batches: list[Values]) -> str | None:
    """The line that the others are parts of, unless the table holds medians, rates or the like."""
    candidates = (_TOTAL, "total") if table == RENAMED else ("001",)
    total = next((line for line in candidates if line in batches[0]), None)
    if total is None or len(batches[0]) == 1:
        return None
    for values in batches:
        if any(((people % 1 > 0) | (people > values[total])).any() for people in values.values()):
            return None
    return total


def _offered(table: str, values: Values, total: str | None) -> Values:
    """A name that starts with its table's tells SQL to use it only if the study names it."""
    if total is None:
        return {f"{table}_{line}": value for line, value in values.items() if line != _TOTAL}
    everyone = np.where(values[total] > 0, values[total], np.nan)
    return {f"{table}_{line}_share": n / everyone for line, n in values.items() if line != total}


FORMAT = Format(
    "ACS table",
    "covariates",
    "an ACS table, such as C17002, with a row for each area (on data.census.gov, choose ZIP)",
    _recognises,
    _read,
    _describe,
)


def _read_population(sheet: Sheet, _year: int | None) -> Parts:
    """People by age and sex, whose lines are those of the census's P12."""
    tables = tables_of(sheet)
    lines = tables.get(_POPULATION, {})
    if len(lines) != len(TABLES["P12"].cells):
        raise sheet.fault(
            f"It holds ACS table {', '.join(tables)}. Of the ACS, only the whole of {_POPULATION} "
            "(age by sex) can be the population.",
            "For race, add the county population estimates (CC-EST ALLDATA). For a table of "
            "predictors: List it under `covariates`.",
        )
    tell_years(sheet)
    sheet = with_a_column_for_each_line(sheet)
    # FactFinder's numbers can run ahead of the table's, but they keep its order.
    columns = dict(enumerate((lines[line] for line in sorted(lines)), 1))
    for level, rows, geoid in census_areas.by_level(sheet, list(columns.values())):
        yield table_part("P12", columns, level, rows, geoid, "plain")
        yield from census_areas.names(level, rows, geoid)


POPULATION_FORMAT = Format(
    f"ACS {_POPULATION} (age by sex)",
    "population",
    f"ACS table {_POPULATION}",
    _recognises,
    _read_population,
)
