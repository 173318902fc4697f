"""Finds the estimates among an ACS file's columns, and tells their values from Census's codes."""

import re

import numpy as np
import pyarrow.compute as pc

from tractwise.readers.files.numbers import numbers
from tractwise.readers.files.sheet import Rows, Sheet, plain_name
from tractwise.readers.formats.base import file_name, ungrouped

Tables = dict[str, dict[str, str]]  # by table and line, such as B17001 and 002: the column
RENAMED = "ACS"  # stands for the table of variables that the user has named

_TABLE = r"[bc]\d{5}[a-i]?(?:pr)?|s\d{4}[a-z]*|dp\d\d(?:pr)?"
# B19013_001E, B19013_E001, B19013_001, S1701_C01_001E or DP03_0128PE
_CODE = re.compile(rf"({_TABLE})_e?((?:c\d\d_)?\d{{3,4}}p?)e?")
_FACTFINDER = re.compile(r"hd01_(vd\d+)|(hc\d\d)_est(_vc\d+)|(hc0[13])(_vc\d+)")
_MARK = "acs:"  # no column of a file has a colon in its plain name
# A FactFinder table's length, and a column whose label sets it apart from others of that length.
_TELLING = {
    "C17002": (8, "hd01_vd02", r"under 0?\.50"),
    "B15002": (35, "hd01_vd03", r"\bmale.*no schooling"),
}
# Their FactFinder numbers are their own lines, but other tables have the same length and labels.
_IN_ORDER = {"B15003": 25, "B19001": 17}
# Too few cases, not applicable, or a median in an open-ended band such as 250,000+.
_ANNOTATION = r"^(-|\x{2013}|\x{2014}|n|\(x\)|\*+|varies|(median|[\d,. ]+)[-+])$"
_SENTINELS = -100_000_000  # -222222222 to -999999999 lie below it, even once rounded
# How a median in the lowest or highest band is stored, where 250,000+ cannot be.
_OPEN_BANDS = {
    r"b(19013|19049|19113|19202|20002|20017)": (2499, 250_001),
    r"b25077": (9999, 1_000_001, 2_000_001),
    r"b250(58|64)": (99, 3501),
}


def column_for(variable: str) -> str:
    """The column for a variable of a long table."""
    return variable if _CODE.fullmatch(variable) else _MARK + variable


def coded(columns: list[str]) -> Tables:
    tables: Tables = {}
    margins = set(columns)
    for column in columns:
        if match := _CODE.fullmatch(column):
            tables.setdefault(match[1].upper(), {})[match[2].upper()] = column
        elif column.startswith(_MARK):
            tables.setdefault(RENAMED, {})[column.removeprefix(_MARK)] = column
        elif column.endswith("e") and f"{column[:-1]}m" in margins and "geoid" in margins:
            tables.setdefault(RENAMED, {})[column[:-1].rstrip("_")] = column
    return tables


def is_factfinder(columns: list[str]) -> bool:
    return "geo_id" in columns and any(map(_FACTFINDER.fullmatch, columns))


def factfinder(sheet: Sheet) -> Tables:
    """Its columns are alike in every table, so the file's name or else the labels must tell."""
    matches = filter(None, map(_FACTFINDER.fullmatch, sheet.columns))
    lines = {"".join(match.groups("")).upper(): match[0] for match in matches}
    named = re.search(rf"(?<![a-z\d])({_TABLE})(?![a-z\d])", file_name(sheet.label))
    table = named[1].upper() if named else None
    for known, (length, column, label) in _TELLING.items():
        if table in (known, None) and set(lines) == {f"VD{n + 1:02}" for n in range(length)}:
            found = _label(sheet, column)
            if table if found is None else re.search(label, found):
                return {known: {line[2:].zfill(3): lines[line] for line in sorted(lines)}}
    if table is None:
        cause = "American FactFinder gives the table's number only in the file's name."
        fix = "Give the file its published name, such as ACS_12_5YR_B17001_with_ann.csv."
        raise sheet.fault(cause, fix)
    if table in _TELLING:
        cause = f"This ACS file does not hold all of table {table}, as its name says."
        raise sheet.fault(cause, "Download the table again.")
    if set(lines) == {f"VD{n + 1:02}" for n in range(_IN_ORDER.get(table, 0))}:
        return {table: {line[2:].zfill(3): lines[line] for line in sorted(lines)}}
    # Further down, FactFinder's numbers can run ahead of the table's own.
    own = {"VD01": "001"} | ({"VD02": "002"} if table == "B17001" else {})
    own |= {f"HC0{n}_VC01": f"C0{n}_001" for n in (1, 2, 3) if table == "S1701"}
    return {table: {own.get(line, line): column for line, column in lines.items()}}


def _label(sheet: Sheet, column: str) -> str | None:
    first = next(sheet.batches(["geo_id", column]), None)
    if first is None:
        raise sheet.no_rows()
    has_labels = first.text("geo_id")[0].as_py().lower() == "id"
    return first.text(column)[0].as_py().lower() if has_labels else None


def estimates(rows: Rows, column: str) -> np.ndarray:
    """NaN for an annotation or a sentinel."""
    text = rows.text(column)
    annotated = pc.match_substring_regex(text, _ANNOTATION, ignore_case=True)
    if f"{column}a" in rows.arrays:  # the API's annotation of this estimate
        annotated = pc.or_(annotated, rows.matches(f"{column}a", _ANNOTATION))
    if pc.any(annotated).as_py():
        rows = rows.with_column(column, pc.if_else(annotated, "", text))
    # A variable that the user has named may also have been worked out, to any number of decimals.
    names = pc.unique(rows.text("variable")).to_pylist() if "variable" in rows.arrays else [column]
    is_published = all(
        _CODE.fullmatch(n) or _FACTFINDER.fullmatch(n) for n in map(plain_name, names)
    )
    return without_sentinels(numbers(ungrouped(rows, column) if is_published else rows, column))


def without_sentinels(values: np.ndarray) -> np.ndarray:
    return np.where((values < _SENTINELS) & (values >= 10 * _SENTINELS), np.nan, values)


def without_open_bands(table: str, values: np.ndarray) -> np.ndarray:
    codes = next((c for name, c in _OPEN_BANDS.items() if re.match(name, table.lower())), ())
    return np.where(np.isin(values, codes), np.nan, values)


def open_incomes(rows: Rows, column: str) -> np.ndarray:
    """The bound of a median income that lies in an open band, and NaN for any other."""
    values, text = estimates(rows, column), rows.text(column)
    bounds = np.where(np.isin(values, (2499, 250_001)), values, np.nan)
    if f"{column}a" in rows.arrays:
        text = pc.binary_join_element_wise(text, rows.text(f"{column}a"), "")
    for pattern, bound in ((r"2[,. ]?500-$", 2499), (r"250[,. ]?000\+$", 250_001)):
        bounds[pc.match_substring_regex(text, pattern).to_numpy(zero_copy_only=False)] = bound
    return bounds
