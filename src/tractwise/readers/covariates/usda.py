"""The USDA's rural-urban continuum codes for counties, in the layouts of 2003, 2013 and 2023.

Its newer county files are long, with a row for each county and attribute.
"""

import re

import numpy as np
import pandas as pd
import pyarrow as pa

from tractwise.readers.files.numbers import numbers
from tractwise.readers.files.sheet import Rows, Sheet, plain_name
from tractwise.readers.formats.base import Format
from tractwise.readers.formats.geoids import geoids
from tractwise.readers.formats.pieces import Parts, covariate_part

_CODE = re.compile(r"\d{4}_rural_urban_continuum_code|rucc_\d{4}")
_COUNTY = ("fips", "fips_code")
_LONG_CODES = ("fips", "fips_code", "fipstxt")


def checked(rows: Rows, column: str, values: np.ndarray) -> np.ndarray:
    unknown = ~np.isin(values, range(1, 10)) & ~np.isnan(values)
    fix = "Give the continuum code of 2003 or later, from 1 to 9, or leave it blank."
    rows.refuse(unknown, column, "which is not a rural-urban code", fix)
    return values


def codes(rows: Rows, column: str) -> np.ndarray:
    return checked(rows, column, numbers(rows, column))


def _recognises(columns: list[str]) -> bool:
    return any(map(_CODE.fullmatch, columns)) and any(name in columns for name in _COUNTY)


def _read(sheet: Sheet, _year: int | None) -> Parts:
    # The 2003 file also holds the codes of 1993.
    latest = max(filter(_CODE.fullmatch, sheet.columns), key=lambda name: re.sub(r"\D", "", name))
    county = sheet.present(*_COUNTY)[0]
    sheet.use(latest, "rural_urban")
    sheet.account.tell_year(int(re.sub(r"\D", "", latest)))
    for rows in sheet.batches([county, latest]):
        geoid = geoids(rows, "county", county)
        yield covariate_part("county", geoid, "RUCC", "rural_urban", codes(rows, latest))


FORMAT = Format(
    "USDA rural-urban codes",
    "covariates",
    "the USDA's rural-urban continuum codes",
    _recognises,
    _read,
)


def is_long(columns: list[str]) -> bool:
    return {"attribute", "value"} <= set(columns) and not set(_LONG_CODES).isdisjoint(columns)


def widened(sheet: Sheet) -> Sheet:
    """The same table with a column for each attribute."""
    code = sheet.present(*_LONG_CODES)[0]
    rows = sheet.whole([code, "attribute", "value"])
    sheet.use(code, "county code")
    sheet.use("attribute", "what each row gives")
    table = pd.DataFrame({column: rows.text(column).to_pylist() for column in rows.arrays})
    table["attribute"] = table["attribute"].map(plain_name)
    repeated = table.duplicated([code, "attribute"])
    rows.refuse(repeated, "attribute", "which this county already has", "Keep one row for each.")
    first = ~table.duplicated(code)
    wide = table.pivot(index=code, columns="attribute", values="value")
    wide = wide.loc[table[code][first]].reset_index().fillna("")
    arrays = [pa.array(list(values), pa.string()) for _, values in wide.items()]
    return sheet.derived(list(wide.columns), arrays, rows.lines[first])
