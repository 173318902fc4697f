"""Plain education tables: an area, a level of education and a count, with or without a sex."""

from collections.abc import Iterator

import pyarrow as pa
import pyarrow.compute as pc

from tractwise.cells import EDUCATION, SEXES
from tractwise.errors import InputError
from tractwise.readers.files.numbers import counts
from tractwise.readers.files.sheet import Rows, Sheet
from tractwise.readers.formats.base import Format, area_level
from tractwise.readers.formats.pieces import Part, part
from tractwise.readers.plain import strays
from tractwise.readers.plain.columns import AREA_COLUMN, plain_columns, plain_names, plain_words
from tractwise.readers.plain.subtotals import detail_rows

_COLUMNS = ("sex", "education", "population")


def _recognises(columns: list[str]) -> bool:
    return bool(area_level(columns)) and {"education", "population"} <= set(columns)


def _read(sheet: Sheet, _year: int | None) -> Iterator[Part]:
    level, columns = plain_columns(sheet)
    columns = strays.pass_over(sheet, columns)
    if unknown := [column for column in columns if column not in _COLUMNS]:
        cause = f"An education table cannot have the column `{unknown[0]}`."
        raise InputError(sheet.label, cause, "Give one row for each area, sex and education.")
    groups = [column for column in columns if column != "population"]
    for rows, geoid in detail_rows(sheet, level, groups, "population"):
        yield part(
            "education",
            level=level,
            geoid=geoid,
            sex=_labels(rows, "sex", SEXES) if "sex" in columns else None,
            education=_labels(rows, "education", EDUCATION),
            population=counts(rows, "population"),
        )
        yield from plain_names(rows, level, geoid)


def _labels(rows: Rows, column: str, known: tuple[str, ...]) -> pa.Array:
    rows.sheet.use(column, column)
    labels = plain_words(rows, column)
    fix = f"Write one of {', '.join(known)}."
    rows.refuse(pc.invert(pc.is_in(labels, pa.array(known))), column, "which is not known", fix)
    return labels


FORMAT = Format(
    "plain education table",
    "covariates",
    f"a table with {AREA_COLUMN}, education and population",
    _recognises,
    _read,
)
