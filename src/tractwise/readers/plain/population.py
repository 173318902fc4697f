"""Plain population tables: an area, any of age, sex and race, and a count."""

import re
from collections.abc import Callable

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tractwise.cells import AGE_STARTS, OLDEST, RACES, SEXES
from tractwise.readers.files.numbers import counts, numbers
from tractwise.readers.files.sheet import Rows, Sheet
from tractwise.readers.formats.base import Format, area_level, choose_year
from tractwise.readers.formats.pieces import Parts, part
from tractwise.readers.plain import strays
from tractwise.readers.plain.columns import AREA_COLUMN, plain_names
from tractwise.readers.plain.strays import detail_rows

_COLUMNS = ("age", "sex", "race", "year", "population")


def _age(label: str) -> tuple[int, int] | None:
    match = re.fullmatch(r"(\d{1,9})\s*(?:(\+)|(?:[-\u2010-\u2015]|to)\s*(\d{1,9}))?", label)
    if not match:
        return None
    youngest, oldest = int(match[1]), OLDEST if match[2] else int(match[3] or match[1])
    return (youngest, oldest) if youngest <= oldest <= OLDEST else None


def _sex(label: str) -> tuple[str] | None:
    return (label,) if label in SEXES else None


def _race(label: str) -> tuple[str | None, str] | None:
    if label == "hispanic":
        return None, "hispanic"
    return (label, "not_hispanic") if label in RACES else None


# For each column: the fields that it fills, how to read a label, and what is allowed.
_LABELS: dict[str, tuple[tuple[str, ...], Callable[[str], tuple | None], str]] = {
    "age": (("age_from", "age_to"), _age, "Write ages like 18-24, 80+ or 37, stored as text."),
    "sex": (("sex",), _sex, "Write male or female."),
    "race": (("race", "origin"), _race, f"Write one of {', '.join(RACES)}."),
}


def _recognises(columns: list[str]) -> bool:
    is_covariates = not {"poverty", "education", "rural_urban"}.isdisjoint(columns)
    is_areas = "share" in columns or "district" in columns
    return bool(area_level(columns)) and "population" in columns and not (is_covariates or is_areas)


def _read(sheet: Sheet, population_year: int | None) -> Parts:
    fix = f"Remove it, or name it one of {', '.join(_COLUMNS)}."
    level, columns = strays.known_columns(sheet, _COLUMNS, "A population table", fix, strays.YEARS)
    year = _year(sheet, population_year) if "year" in columns else None
    groups = sheet.present(*_LABELS)
    for column in set(columns) - {"population"}:
        sheet.use(column, column)
    if "age" not in columns:
        sheet.account.tell("ages", "There is no `age`, so the counts are taken to be of adults")
    for rows, geoid in detail_rows(sheet, level, groups, "population"):
        if year is not None:
            is_of_year = numbers(rows, "year") == year
            rows, geoid = rows.where(is_of_year), geoid.filter(is_of_year)
        if not len(rows):
            continue
        group: dict[str, object] = {"age_from": AGE_STARTS[0], "age_to": OLDEST}
        group |= dict.fromkeys(("sex", "race", "origin"))
        for column in groups:
            group |= _described(rows, column)
        people = counts(rows, "population")
        yield part(
            "population", level=level, geoid=geoid, source_table="plain", population=people, **group
        )
        yield from plain_names(rows, level, geoid)


def _year(sheet: Sheet, wanted: int | None) -> int:
    years: set[int] = set()
    for rows in sheet.batches(["year"]):
        values = numbers(rows, "year")
        rows.refuse(values != np.floor(values), "year", "which is not a year", "Correct the value.")
        years.update(map(int, np.unique(values)))
    if not years:
        raise sheet.no_rows()
    return choose_year(sheet.label, years, wanted, sheet.account)


def _described(rows: Rows, column: str) -> dict[str, pa.Array]:
    """Reads each distinct label once."""
    fields, meaning_of, fix = _LABELS[column]
    stored = rows[column].cast(pa.string()).fill_null("")
    encoded = pc.dictionary_encode(stored)
    meanings = [meaning_of(label.strip().lower()) for label in encoded.dictionary.to_pylist()]
    if None in meanings:
        unknown = pc.equal(encoded.indices, meanings.index(None))
        rows.refuse(unknown, column, "which is not a known group", fix)
    return {
        field: pa.array(values).take(encoded.indices)
        for field, values in zip(fields, zip(*meanings, strict=True), strict=True)
    }


FORMAT = Format(
    "plain population table",
    "population",
    f"a table with {AREA_COLUMN}, any of age, sex and race, and population",
    _recognises,
    _read,
)
