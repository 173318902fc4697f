"""The long tables of R's tidycensus, which have a row for each area and variable."""

from collections.abc import Callable

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from tractwise.readers.files.sheet import Rows, Sheet, plain_name

_PARTS = {"geoid": "area code", "name": "name", "variable": "what each row gives"}


def is_long(columns: list[str], values: str) -> bool:
    return {"geoid", "variable", values} <= set(columns)


def variables(sheet: Sheet) -> list[str]:
    """In the order of the file, spelled as column names are."""
    if "variable" not in sheet.columns:
        return []
    labels = pc.unique(sheet.whole(["variable"]).text("variable")).to_pylist()
    return list(dict.fromkeys(map(plain_name, labels)))


def widened(
    sheet: Sheet,
    values: str,
    parse: Callable[[Rows, str], np.ndarray],
    column_for: Callable[[str], str] = str,
) -> Sheet:
    """The same table with a column for each variable."""
    kept = sheet.present("geoid", "name", "summary_est")
    rows = sheet.whole([*kept, "variable", values])
    labels = pc.dictionary_encode(rows.text("variable"))
    spelled = np.array([plain_name(label) for label in labels.dictionary.to_pylist()])
    of_label, names = pd.factorize(spelled)
    variable = of_label[np.asarray(labels.indices)]
    rows.refuse((names == "")[variable], "variable", "which is not a name", "Name the variable.")
    area = np.asarray(pc.dictionary_encode(rows.text("geoid")).indices, np.int64)
    repeated = pd.Index(area * len(names) + variable).duplicated()
    fix = "Keep one year, and give each variable its own name."
    rows.refuse(repeated, "variable", "which this area already has", fix)
    first = np.unique(area, return_index=True)[1]
    if "summary_est" in kept:
        totals = rows.text("summary_est")
        differs = pc.not_equal(totals, totals.take(first[area]))
        fix = "Give each table its own file."
        rows.refuse(differs, "summary_est", "but the area's first row has another", fix)
    grid = np.full((len(names), len(first)), np.nan)
    grid[variable, area] = parse(rows, values)
    arrays = [*(rows[column].take(first) for column in kept), *map(pa.array, grid)]
    columns = [*kept, *(column_for(str(name)) for name in names)]
    for column, role in _PARTS.items():
        sheet.use(column, role)
    sheet.use(values, "value")
    return sheet.derived(columns, arrays, rows.lines[first])
