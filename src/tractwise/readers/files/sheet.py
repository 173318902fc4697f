"""A table of named columns, whether it came from text, a workbook or Parquet."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tractwise import limits
from tractwise.errors import InputError
from tractwise.readers.files.account import Account, a_few
from tractwise.readers.files.code_pages import first_garbled

HEADER_SEARCH_ROWS = 50
FILLER = " \t\r\n\xa0\x1a-`"  # a row of only these is empty, or a ruled line

# Given a row's cells, gives the column names if the table starts there. Names other than the
# cells themselves mean that the layout has no header, so the row is data.
HeaderRule = Callable[[list[str]], list[str] | None]
Labels = dict[float, str]
Batches = Iterator[tuple[list[pa.Array], np.ndarray]]  # columns, and each row's number in the file
Scan = Callable[[list[int]], Batches]  # given the columns' positions


def plain_name(name: str) -> str:
    """`Block Group ` as `block_group`."""
    return re.sub(r"[\W_]+", "_", name.lower()).strip("_")


@dataclass
class Sheet:
    label: str
    format: str
    names: list[str]  # an unnamed column is ""
    scan: Scan
    recognised: bool = True  # if not, `names` is only the likeliest row
    separator: str | None = None
    decimal_marks: dict[str, str] = field(default_factory=dict)  # by column, once seen
    is_unicode: Callable[[], bool] = lambda: True  # if not, its code page is a guess
    stated_rows: int = 0  # if the format says, before any is read
    value_labels: Callable[[int], Labels] = lambda _: {}  # of the column at a position
    units: list[str] = field(default_factory=list)  # the row below the header, if it gives those
    given: list[str] = field(default_factory=list)  # the names as the file spells them
    parts: dict[int, str | None] = field(default_factory=dict)  # of the columns read, if told
    account: Account = field(default_factory=Account)

    def __post_init__(self) -> None:
        self.given = self.given or list(self.names)

    @property
    def columns(self) -> list[str]:
        return [name for name in self.names if name]

    def present(self, *columns: str) -> list[str]:
        """Those that it has, in the order given."""
        return [column for column in columns if column in self.names]

    def derived(self, names: list[str], arrays: list[pa.Array], lines: np.ndarray) -> "Sheet":
        """The same table in another shape."""

        def scan(positions: list[int]) -> Batches:
            yield [arrays[position] for position in positions], lines

        return Sheet(
            self.label, self.format, names, scan, separator=self.separator, account=self.account
        )

    def rename(self, names: dict[str, str]) -> None:
        self.names = [names.get(name, name) for name in self.names]

    def use(self, column: str, part: str) -> None:
        """Records the part that a column plays."""
        if column in self.names:
            self.parts[self.names.index(column)] = part

    def pass_over(self, column: str, kind: str) -> None:
        self.use(column, f"not used, as {kind}")
        self.rename({column: ""})

    def remark(self, text: str) -> None:
        self.account.warn(text)

    def is_in_percent(self, column: str) -> bool:
        at = self.names.index(column) if column in self.names else len(self.names)
        said = " ".join(self.given[at : at + 1] + self.units[at : at + 1]).lower()
        return "%" in said or "percent" in said

    def tell_columns(self) -> None:
        by_part: dict[str, list[str]] = {}
        for at, name in enumerate(self.given):
            if name:
                part = self.parts.get(at, "not used") or "read as the layout defines"
                by_part.setdefault(part, []).append(name)
        for part, names in by_part.items():
            topic = "passed over" if part.startswith("not ") else "column"
            self.account.tell(topic, f"{part.removeprefix('not used, ')}: {a_few(names)}")

    def batches(self, columns: Sequence[str]) -> Iterator["Rows"]:
        uses = Counter(self.names)
        for column in columns:
            if uses[column] > 1:
                cause = f"More than one column is named `{column}`."
                raise self.fault(cause, "Remove or rename all but one.")
        positions = [self.names.index(column) for column in columns]
        self.parts.update({at: None for at in positions if at not in self.parts})
        for arrays, lines in self.scan(positions):
            if len(lines):
                yield Rows(self, dict(zip(columns, arrays, strict=True)), lines)

    def whole(
        self, columns: Sequence[str], keep: Callable[["Rows"], "Rows"] = lambda rows: rows
    ) -> "Rows":
        """All rows at once, or those that `keep` picks from each batch."""
        batches = [keep(rows) for rows in self.batches(columns)]
        if not batches:
            raise self.no_rows()
        arrays = {c: pa.concat_arrays([rows[c] for rows in batches]) for c in columns}
        return Rows(self, arrays, np.concatenate([rows.lines for rows in batches]))

    def fault(self, cause: str, fix: str) -> InputError:
        return InputError(self.label, cause, fix)

    def no_rows(self) -> InputError:
        return self.fault("The table has no rows.", "Save or download it again.")


@dataclass
class Rows:
    """Some rows of a sheet, which know where in the file they were."""

    sheet: Sheet
    arrays: dict[str, pa.Array]
    lines: np.ndarray

    def __len__(self) -> int:
        return len(self.lines)

    def __getitem__(self, column: str) -> pa.Array:
        return self.arrays[column]

    def text(self, column: str) -> pa.Array:
        """The column as trimmed text, with "" for a blank."""
        values = self[column]
        if pa.types.is_floating(values.type):
            values = pc.if_else(pc.is_nan(values), None, values)
            if pc.all(pc.and_(pc.equal(pc.floor(values), values), pc.is_finite(values))).as_py():
                values = values.cast(pa.int64(), safe=False)  # or long codes get an exponent
        try:
            text = values.cast(pa.string()).fill_null("")
        except pa.ArrowException:
            cause = f"`{column}` is not a plain column of numbers or text."
            raise self.sheet.fault(cause, "Convert it, and save it again.") from None
        if pc.all(pc.string_is_ascii(text)).as_py() is False:
            self._check_code_page(column, text.to_pylist())
            # Text that looks the same must be the same, or one district becomes two.
            spellings = (unicodedata.normalize("NFC", value) for value in text.to_pylist())
            text = pa.array(value.replace("\xa0", " ") for value in spellings)
        return pc.utf8_trim_whitespace(text)

    def matches(self, column: str, pattern: str) -> pa.Array:
        return pc.match_substring_regex(self.text(column), pattern, ignore_case=True)

    def fields(self, column: str, pattern: str, record: str) -> "Rows":
        """Lines of fixed widths, as a column for each of the pattern's groups."""
        found = pc.extract_regex(self.text(column), pattern)
        if found.null_count:
            row = int(np.asarray(found.is_null()).argmax())
            raise self.fault(row, f"this is not a {record} record.", "Download the file again.")
        return Rows(self.sheet, {f.name: found.field(f.name) for f in found.type}, self.lines)

    def _check_code_page(self, column: str, values: list[str]) -> None:
        row = first_garbled(values)
        if row is not None and not self.sheet.is_unicode():
            cause = f"the encoding is not UTF-8, and `{column}` does not read as Windows-1252."
            raise self.fault(row, cause, 'Save the file as UTF-8, which Excel calls "CSV UTF-8".')

    def with_column(self, column: str, values: pa.Array) -> "Rows":
        return Rows(self.sheet, self.arrays | {column: values}, self.lines)

    def where(self, keep: pa.Array | np.ndarray) -> "Rows":
        keep = np.asarray(keep)
        if keep.all():
            return self
        arrays = {column: values.filter(keep) for column, values in self.arrays.items()}
        return Rows(self.sheet, arrays, self.lines[keep])

    def fault(self, row: int, cause: str, fix: str) -> InputError:
        unit = "Line" if self.sheet.separator else "Row"
        return self.sheet.fault(f"{unit} {self.lines[row]}: {cause}", fix)

    def refuse(self, bad: pa.Array | np.ndarray, column: str, problem: str, fix: str) -> None:
        """Stops at the first bad row and quotes its value, so it is not for survey records."""
        bad = np.asarray(bad)
        if bad.any():
            row = int(bad.argmax())
            value = self.text(column)[row].as_py()[:60]
            shown = f"`{value}`" if value else "blank"
            raise self.fault(row, f"`{column}` is {shown}, {problem}.", fix)


def find_header(
    label: str, rows: Iterable[list[str]], rule: HeaderRule
) -> tuple[int, list[str], bool] | None:
    """The number of rows above the data, the column names, and whether the rule knew them."""
    best = None
    for index, row in enumerate(rows):
        limits.COLUMNS.check(len(row), label)
        cells = [cell.strip() for cell in row]
        if not any(cells):
            continue
        names = rule(cells)
        # A title can hold a column's name too, but it fills fewer cells than the header.
        rank = (names is not None, sum(map(bool, names or cells)))
        if best is None or rank > best[0]:
            is_data = names is not None and names != cells
            best = rank, (index if is_data else index + 1, names or cells, names is not None)
    return best[1] if best else None
