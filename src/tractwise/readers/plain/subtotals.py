"""Rows of a plain table of counts that add up other rows, such as `Total` under `sex`."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from tractwise.readers.files.edges import TOTAL
from tractwise.readers.files.numbers import counts
from tractwise.readers.files.sheet import Rows, Sheet
from tractwise.readers.plain.columns import area_rows

_SLACK = 0.01  # beside half a person for each rounded part


def _is_total(rows: Rows, column: str) -> np.ndarray:
    encoded = pc.dictionary_encode(rows[column].cast(pa.string()).fill_null(""))
    labels = pc.utf8_trim_whitespace(encoded.dictionary)
    found = pc.match_substring_regex(labels, f"^({TOTAL})$", ignore_case=True)
    return np.asarray(found.take(encoded.indices))


def _check(sheet: Sheet, level: str, groups: list[str], count: str) -> None:
    """A total may be left out only if its parts are there, and do not exceed it."""
    [(rows, geoid)] = area_rows(sheet, level, is_small=True)
    keys = {c: pc.ascii_lower(rows.text(c)) for c in (*groups, "year") if c in rows.arrays}
    table = pa.table(keys | {"area": geoid, "count": counts(rows, count)}).to_pandas()
    is_total = pd.DataFrame({column: _is_total(rows, column) for column in groups})
    parts, short = table[~is_total.any(axis=1)], 0
    for _, pattern in is_total[is_total.any(axis=1)].groupby(groups):
        summed = [column for column in groups if pattern[column].iloc[0]]
        kept = ["area", *(column for column in keys if column not in summed)]
        sums = parts.groupby(kept)["count"].agg(["sum", "size"])
        joined = table.loc[pattern.index].join(sums, on=kept).fillna({"sum": 0, "size": 0})
        slack = _SLACK * joined["count"] + joined["size"] / 2
        for is_bad, problem in (
            ((joined["size"] == 0) & (joined["count"] > 0), "but no rows give its parts"),
            (joined["sum"] > joined["count"] + slack, "but its parts add up to more"),
        ):
            fix = "Correct the parts, or remove the total."
            rows.refuse(is_bad.reindex(table.index, fill_value=False), summed[0], problem, fix)
        short += int(np.sum(joined["sum"] < joined["count"] - slack))
    sheet.remark(
        f"has totals of its other rows, which are not read as data (rows: "
        f"{len(table) - len(parts):,})." + bool(short) * f" {short:,} are more than their parts."
    )


def detail_rows(
    sheet: Sheet, level: str, groups: list[str], count: str
) -> Iterator[tuple[Rows, pa.Array]]:
    """As `area_rows`, without the rows that are a total over any of the columns `groups`."""
    has_totals = False
    for rows, geoid in area_rows(sheet, level):
        is_part = ~np.any([np.zeros(len(rows), bool), *(_is_total(rows, c) for c in groups)], 0)
        has_totals |= not is_part.all()
        if is_part.any():
            yield rows.where(is_part), geoid.filter(is_part)
    if has_totals:
        _check(sheet, level, groups, count)
