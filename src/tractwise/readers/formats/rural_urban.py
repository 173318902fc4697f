"""The USDA's rural-urban continuum codes for counties, in the layouts of 2003, 2013 and 2023."""

import re
from collections.abc import Iterator

import numpy as np

from tractwise.readers.formats.base import Format, tell_year
from tractwise.readers.geoids import geoids
from tractwise.readers.numbers import numbers
from tractwise.readers.pieces import Part, part
from tractwise.readers.sheet import Rows, Sheet

_CODE = re.compile(r"\d{4}_rural_urban_continuum_code|rucc_\d{4}")
_COUNTY = ("fips", "fips_code")


def checked(rows: Rows, column: str, values: np.ndarray) -> np.ndarray:
    unknown = ~np.isin(values, range(1, 10)) & ~np.isnan(values)
    fix = "Give the continuum code of 2003 or later, from 1 to 9, or leave it blank."
    rows.refuse(unknown, column, "which is not a rural-urban code", fix)
    return values


def _recognises(columns: list[str]) -> bool:
    return any(map(_CODE.fullmatch, columns)) and any(name in columns for name in _COUNTY)


def _read(sheet: Sheet, _year: int | None) -> Iterator[Part]:
    # The 2003 file also holds the codes of 1993.
    latest = max(filter(_CODE.fullmatch, sheet.columns), key=lambda name: re.sub(r"\D", "", name))
    county = next(name for name in _COUNTY if name in sheet.columns)
    sheet.use(latest, "rural_urban")
    tell_year(sheet, int(re.sub(r"\D", "", latest)))
    for rows in sheet.batches([county, latest]):
        yield part(
            "covariates",
            level="county",
            geoid=geoids(rows, "county", county),
            source_table="RUCC",
            covariate="rural_urban",
            value=checked(rows, latest, numbers(rows, latest)),
        )


FORMAT = Format(
    "USDA rural-urban codes",
    "covariates",
    "the USDA's rural-urban continuum codes",
    _recognises,
    _read,
)
