"""What a plain table holds beside its data: row numbers, codes such as -999, and subtotals."""

import re
from collections.abc import Iterator

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from tractwise.readers.files.edges import TOTAL
from tractwise.readers.files.numbers import counts, parse_numbers
from tractwise.readers.files.sheet import Rows, Sheet
from tractwise.readers.plain.columns import area_rows, plain_columns

ROW_NUMBERS, MARGINS, YEARS = "row numbers", "margins of error", "years"
_ALWAYS = {
    ROW_NUMBERS: r"unnamed_\d+|level_0|objectid(_\d+)?|[fo]id|row(_?(id|num(ber)?|no))?|obs|1",
    YEARS: r"((data|acs|survey|census)_)?(year|yr|vintage)",
    MARGINS: r"(\w+_)?(moe\d*|margin_of_error|se|stderr|std_err(or)?|standard_error|cv"
    r"|ci(_?\d\d)?|[lu]c[il]|[lu]b|(lower|upper)_(bound|limit)|confidence_limit)(_\w+)?"
    r"|\w+_(lower|upper|margin)",
    "sizes and positions of shapes": r"(aland|awater|intptlat|intptlon)(\d\d)?|geometry"
    r"|shape_+(area|len\w*)|lat(itude)?|lon(gitude)?|lng",
}
_COUNTERS = r"index|id|[xv]1?|n|no"
_FEWEST_ROWS = 5  # for numbers that count up to be more than chance
_CODES = r"\w+_(id|code|fips|fp)|id|cbsa|puma\d*|sumlev|(county|state)ns"
_FOR_MISSING = r"-[1789]|-77|-88|-?(7{3,}|8{3,}|9{2,}|9{2,}[78])(\.9+)?|-(1111|2222|6{3,})(\.[12])?"

_SLACK = 0.01  # beside half a person for each rounded part


def _counts_up(values: np.ndarray, fewest: int) -> bool:
    return len(values) >= fewest and values[0] in (0, 1) and bool((np.diff(values) == 1).all())


def _counts_rows(sheet: Sheet, column: str) -> bool:
    rows = next(sheet.batches([column]), None)
    return _counts_up(parse_numbers(rows, column)[0], 2) if rows else False


def _is_margin_of(column: str, columns: list[str]) -> bool:
    """As `povertyM` is of `povertyE`, and the SVI's `M_POV` of `E_POV`."""
    twins = (re.sub("m$", "e", column), re.sub("^m(p?_)", r"e\1", column))
    return any(twin != column and twin in columns for twin in twins)


def kind_of(sheet: Sheet, column: str) -> str | None:
    """What the column holds, if that means nothing in any plain table."""
    if column in sheet.account.unchecked:
        return None
    if re.fullmatch(_COUNTERS, column) and _counts_rows(sheet, column):
        return ROW_NUMBERS
    if _is_margin_of(column, sheet.columns):
        return MARGINS
    return next((kind for kind, name in _ALWAYS.items() if re.fullmatch(name, column)), None)


def pass_over(sheet: Sheet, columns: list[str], but: str | None = None) -> list[str]:
    """Returns the others. `but` is a kind that may mean something in this table."""
    kinds = {column: kind_of(sheet, column) for column in columns}
    for column, kind in kinds.items():
        if kind not in (None, but):
            sheet.pass_over(column, str(kind))
    return sheet.present(*columns)


def known_columns(
    sheet: Sheet, known: tuple[str, ...], table: str, fix: str, but: str | None = None
) -> tuple[str, list[str]]:
    """As `plain_columns`, for a table of counts, which may have only the columns `known`."""
    level, columns = plain_columns(sheet)
    columns = pass_over(sheet, columns, but)
    if unknown := [column for column in columns if column not in known]:
        # Ignoring it could add up rows that it tells apart, such as a total and its parts.
        raise sheet.fault(f"{table} cannot have the column `{unknown[0]}`.", fix)
    return level, columns


def kind_of_covariate(sheet: Sheet, column: str, values: np.ndarray) -> str | None:
    """What the column holds, if that is no predictor."""
    if (kind := kind_of(sheet, column)) or column in sheet.account.unchecked:
        return kind
    if _counts_up(values, _FEWEST_ROWS):
        return ROW_NUMBERS
    known = values[~np.isnan(values)]
    if len(set(known)) == 1 and known[0] in range(1990, 2100):
        return YEARS
    return "codes" if re.fullmatch(_CODES, column) and (known % 1 == 0).all() else None


def without_missing_codes(sheet: Sheet, column: str, values: np.ndarray) -> np.ndarray:
    """A code such as -999 is missing if it stands apart from the column's other values."""
    distinct = np.unique(values[~np.isnan(values)])
    is_round = np.isin(np.abs(distinct) % 10 // 1, (1, 2, 6, 7, 8, 9))
    codes = [v for v in distinct[is_round] if re.fullmatch(_FOR_MISSING, f"{v:.12g}")]
    others = distinct[~np.isin(distinct, codes)]
    if column in sheet.account.unchecked or not len(others):
        return values
    reach = 3 * max(np.ptp(others), np.abs(others).max())
    has_fractions = len(others) > 2 and (others % 1 > 0).any()
    for code in codes:
        is_only_negative = code < 0 <= others.min() and (code <= -99 or has_fractions)
        if is_only_negative or (abs(code) > reach and abs(code) > 9):
            sheet.remark(
                f"has {code:.12g} for {column} in {np.sum(values == code):,} of its rows, which is "
                f"read as missing. If it is a value, set `unchecked_columns: [{column}]`."
            )
            values = np.where(values == code, np.nan, values)
    return values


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
