"""The county populations of the National Cancer Institute's SEER program, in fixed widths."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tractwise.cells import OLDEST, SEXES
from tractwise.readers.files.sheet import Rows, Sheet
from tractwise.readers.formats.base import Format, choose_year
from tractwise.readers.formats.geoids import geoids
from tractwise.readers.formats.pieces import Parts, part

_TEXT = "seer_record"
# The registry follows the county. The count has a decimal in the 28-byte layout.
_RECORD = (
    r"^(?P<year>\d{4})(?P<postal>[A-Z]{2})(?P<county>\d{5})\d\d(?P<race>[1-4])(?P<origin>[019])"
    r"(?P<sex>[12])(?P<age>\d\d)(?P<people>\d{8}(?:\.\d)?)$"
)
_RACES = pa.array([None, "white", "black", "aian", "asian"])
_MOST_GROUPS = 20  # any more codes are single years


def implied_header(cells: list[str]) -> list[str] | None:
    return [_TEXT] if re.match(_RECORD, cells[0]) else None


def _fields(rows: Rows) -> Rows:
    return rows.fields(_TEXT, _RECORD, "SEER population")


def _ages(codes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Groups are 0, 1-4, 5-9 and so on. Either kind of file ends at 85+ or at 90+."""
    if codes.max() >= _MOST_GROUPS:
        youngest = oldest = codes
    else:
        youngest, oldest = np.where(codes < 2, codes, 5 * codes - 5), np.maximum(5 * codes - 1, 0)
    return youngest, np.where(youngest >= max(youngest.max(), 85), OLDEST, oldest)


def _read(sheet: Sheet, population_year: int | None) -> Parts:
    years: set[int] = set()
    for batch in sheet.batches([_TEXT]):
        years.update(map(int, pc.unique(_fields(batch)["year"]).to_pylist()))
    year = choose_year(sheet.label, years, population_year, sheet.account)
    rows = _fields(
        sheet.whole([_TEXT], lambda rows: rows.where(pc.starts_with(rows.text(_TEXT), str(year))))
    )
    sheet.use(_TEXT, "year, county, race, origin, sex, age and count")
    if pc.any(is_evacuee := pc.equal(rows["postal"], "KR")).as_py():
        sheet.remark("counts hurricane evacuees who are in no county. They are left out.")
        rows = rows.where(pc.invert(is_evacuee))
    race, origin, sex, age = (
        rows[name].cast(pa.int64()).to_numpy() for name in ("race", "origin", "sex", "age")
    )
    has_origin = bool((origin != 9).all())
    sheet.remark(
        "counts Pacific Islanders as Asian, and has no multiracial or other adults."
        if has_origin
        else "does not tell Hispanic people apart, so only its ages and sexes are read."
    )
    youngest, oldest = _ages(age)
    table = pa.table(
        {
            "geoid": geoids(rows, "county"),
            "age_from": youngest,
            "age_to": oldest,
            "sex": pa.array(SEXES).take(np.where(sex == 1, *map(SEXES.index, ("male", "female")))),
            "race": _RACES.take(race * (origin == 0) * has_origin),
            "origin": pa.array([None, "not_hispanic", "hispanic"]).take((origin + 1) * has_origin),
            "people": rows["people"].cast(pa.float64()),
        }
    )
    groups = table.column_names[:-1]
    table = table.group_by(groups, use_threads=False).aggregate([("people", "sum")])
    yield part(
        "population",
        level="county",
        source_table="estimates",
        population=table["people_sum"].combine_chunks(),
        **{name: table[name].combine_chunks() for name in groups},
    )


FORMAT = Format(
    "SEER county population estimates",
    "population",
    "SEER's county population file",
    lambda columns: columns == [_TEXT],
    _read,
)
