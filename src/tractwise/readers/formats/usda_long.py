"""The long layout of the USDA's newer county files, with a row for each county and attribute."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
import pyarrow as pa

from tractwise.readers.sheet import Sheet, plain_name

_CODES = ("fips", "fips_code", "fipstxt")


def recognises(columns: list[str]) -> bool:
    return {"attribute", "value"} <= set(columns) and not set(_CODES).isdisjoint(columns)


def widened(sheet: Sheet) -> Sheet:
    """The same table with a column for each attribute."""
    code = next(column for column in _CODES if column in sheet.columns)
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

    def scan(positions: list[int]) -> Iterator[tuple[list[pa.Array], np.ndarray]]:
        yield [pa.array(list(wide.iloc[:, at]), pa.string()) for at in positions], rows.lines[first]

    return sheet.derived(list(wide.columns), scan)
