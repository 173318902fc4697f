"""Numbers as people and their programs spell them."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tractwise.readers.files.sheet import Rows

BLANKS = pa.array(["", ".", "na", "n/a", "#n/a", "nan", "null", "none", "<na>"])
_NUMBER = r"^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$"
_SPACED = r"^[-+]?\d{1,3}([ '\x{2019}\x{a0}\x{202f}]\d{3})+([.,]\d+)?$"
_EITHER = r"^[-+]?[1-9]\d{0,2}[.,]\d{3}$"  # 1,234 or 1.234
# The minus sign, and the full-width forms of East Asian keyboards.
_AS_ASCII = {0x2212: ord("-")} | {0xFEE0 + code: code for code in b"+,-.0123456789"}
_GROUPED = {
    ".": r"^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$",
    ",": r"^[-+]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$",
}


def is_blank(text: pa.Array) -> pa.Array:
    return pc.is_in(pc.ascii_lower(text), BLANKS)


def parse_numbers(rows: Rows, column: str) -> tuple[np.ndarray, np.ndarray]:
    """The values, with NaN for what is blank or not a number, and which are not a number."""
    stored = rows[column]
    if pa.types.is_integer(stored.type) or pa.types.is_floating(stored.type):
        values = stored.cast(pa.float64(), safe=False).to_numpy(zero_copy_only=False)
        return values, np.isinf(values)
    text = rows.text(column)
    if pc.all(pc.ascii_is_decimal(text)).as_py():
        values = text.cast(pa.float64()).to_numpy()
        return values, np.isinf(values)
    blank = np.asarray(is_blank(text))
    if not pc.all(pc.string_is_ascii(text)).as_py():
        text = pa.array([value.translate(_AS_ASCII) for value in text.to_pylist()], pa.string())
    text = _with_decimal_points(rows, column, text)
    numeric = pc.if_else(pc.match_substring_regex(text, _NUMBER), text, None)
    values = numeric.cast(pa.float64()).to_numpy(zero_copy_only=False)
    return values, ~np.isfinite(values) & ~blank


def numbers(rows: Rows, column: str, percent: float = 1.0) -> np.ndarray:
    """Also `$1,200`, an accountant's `(35)` for -35, and `19%`, which is 19 times `percent`."""
    bare, in_percent = rows, np.zeros(len(rows), bool)
    if not pa.types.is_floating(rows[column].type) and not pa.types.is_integer(rows[column].type):
        text = rows.text(column)
        if _matches(text, "[%$(\uff05]").any():
            in_percent = _matches(text, r"\d\s*[%\x{ff05}]\)?$")
            text = pc.replace_substring_regex(text, r"^\((.*\d.*)\)$", r"-\1")
            text = pc.replace_substring_regex(text, r"^(-?)\$\s*|(\d)\s*[%$\x{ff05}]$", r"\1\2")
            bare = rows.with_column(column, text)
    values, bad = parse_numbers(bare, column)
    rows.refuse(bad, column, "which is not a number", "Correct the value.")
    if not in_percent.any():
        return values
    # Beside `19%`, 0.2 may be a share and 20 a percentage. Only one of those is wanted.
    is_other = (values > 1) if percent < 1 else (values > 0) & (values < 1)
    problem = "but other rows have a % sign"
    rows.refuse(~in_percent & is_other, column, problem, "Write every value one way.")
    return np.where(in_percent, np.round(values * percent, 15), values)


def counts(rows: Rows, column: str) -> np.ndarray:
    rows.sheet.use(column, "count")
    values, bad = parse_numbers(rows, column)
    fix = "Give a number of people, or 0 for nobody."
    rows.refuse(bad | ~(values >= 0), column, "which is not a count", fix)
    return values


def shares(rows: Rows, column: str) -> np.ndarray:
    rows.sheet.use(column, "share")
    return checked_shares(rows, column, numbers(rows, column, percent=0.01))


def checked_shares(rows: Rows, column: str, values: np.ndarray) -> np.ndarray:
    if (values > 1).any() and rows.sheet.is_in_percent(column):
        rows.sheet.remark(f"gives {column} in percent, as its header says.")
        values = values / 100
    problem, fix = "which is not a share from 0 to 1", "Write 12.5 percent as 0.125 or 12.5%."
    rows.refuse(values < 0, column, problem, "Leave a missing value blank.")
    rows.refuse(values > 1, column, problem, fix)
    return values


def _matches(text: pa.Array, pattern: str) -> np.ndarray:
    return np.asarray(pc.match_substring_regex(text, pattern))


def without_marks(text: pa.Array, form: str, marks: str) -> pa.Array:
    """Takes the marks between thousands out of the values of that form."""
    if (fits := _matches(text, form)).any():
        return pc.if_else(fits, pc.replace_substring_regex(text, marks, ""), text)
    return text


def _with_decimal_points(rows: Rows, column: str, text: pa.Array) -> pa.Array:
    text = without_marks(text, _SPACED, r"[^-\d.,]")
    mark = _decimal_mark(rows, column, text)
    grouping = "," if mark == "." else "."
    if pc.any(pc.match_substring(text, grouping)).as_py():
        text = without_marks(text, _GROUPED[mark], f"[{grouping}]")
    return pc.replace_substring(text, ",", ".") if mark == "," else text


def _marks_shown(text: pa.Array) -> set[str]:
    """The decimal marks of the values that read only one way."""
    plain = text.filter(~_matches(text, _EITHER))
    return {
        mark
        for mark, grouped in _GROUPED.items()
        if _matches(plain, rf"^[-+]?\d*[{mark}]\d+([eE][-+]?\d+)?$|{grouped}").any()
    }


def _marks_elsewhere(rows: Rows) -> set[str]:
    texts = [values for values in rows.arrays.values() if pa.types.is_string(values.type)]
    shown = (_marks_shown(pc.utf8_trim_whitespace(text.drop_null())) for text in texts)
    return set(rows.sheet.decimal_marks.values()).union(*shown)


def _decimal_mark(rows: Rows, column: str, text: pa.Array) -> str:
    """Goes by the column's own values, then by the other columns, then by the separator."""
    sheet = rows.sheet
    shown = _marks_shown(text) | set(sheet.decimal_marks.get(column, ""))
    if len(shown) == 1:
        sheet.decimal_marks[column] = shown.pop()
        return sheet.decimal_marks[column]
    fix = "Save the numbers with one decimal mark and no thousands separators."
    if shown:
        cause = f"`{column}` has decimal commas and decimal points."
        raise rows.fault(int(_matches(text, ",").argmax()), cause, fix)
    either = _matches(text, _EITHER)
    if not either.any():
        return "."
    elsewhere = _marks_elsewhere(rows)
    if elsewhere == {","}:
        return ","
    # Semicolons come with decimal commas, so a point there may be a code's: tract 9601.02.
    unsure = either & (sheet.separator == ";" or "," in elsewhere)
    if not elsewhere:
        unsure |= either & _matches(text, ",")
    if unsure.any() and sheet.separator != ",":
        cause = f"the mark in `{column}` could be a decimal mark or a thousands separator."
        raise rows.fault(int(unsure.argmax()), cause, fix)
    return "."
