"""Delimited text in any common encoding, with any common separator."""

import codecs
import csv
import io
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, partial
from itertools import islice
from typing import IO, AnyStr, TextIO

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from tractwise import limits
from tractwise.errors import InputError
from tractwise.readers.files import edges
from tractwise.readers.files.archives import Source
from tractwise.readers.files.sheet import FILLER, HEADER_SEARCH_ROWS, HeaderRule, Sheet, find_header

CHUNK_CHARACTERS = 1 << 23
_TAIL_CHARACTERS = 1 << 15
_SEPARATORS = ",;\t|"
_MARKS = {  # UTF-32 first, as its mark starts with UTF-16's
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("windows_1252", _as_windows_1252)


def open_text(source: Source) -> TextIO:
    """Bytes that are not UTF-8 are read as Windows-1252, which covers Census's Latin-1."""
    with source.path.open("rb") as file:
        head = file.read(400)
    encoding = next((name for mark, name in _MARKS.items() if head.startswith(mark)), "utf-8-sig")
    if encoding == "utf-8-sig" and head.count(0) > len(head) / 3:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    return source.path.open(encoding=encoding, errors="windows_1252")


def _is_unicode(source: Source) -> bool:
    with open_text(source) as file, source.path.open(encoding=file.encoding) as strict:
        try:
            while strict.read(CHUNK_CHARACTERS):
                pass
        except UnicodeDecodeError:
            return False
    return True


def text_sheet(source: Source, rule: HeaderRule, whole_rows: bool) -> Sheet:
    """With `whole_rows`, a short row is an error. Without, its last cells are blank."""
    with open_text(source) as file:
        head = [line for _, line in islice(numbered_lines(file, source.label), HEADER_SEARCH_ROWS)]
    found = [
        (header, separator)
        for separator in _SEPARATORS
        if (header := find_header(source.label, (_cells(t, separator) for t in head), rule))
    ]
    if not found:
        raise InputError(source.label, "The file is empty.", "Save or download it again.")
    (above, names, recognised), separator = max(found, key=lambda f: (f[0][2], len(f[0][1])))
    width = max((i + 1 for i, name in enumerate(names) if name), default=0)
    below = _cells(head[above], separator) if above < len(head) else []
    layout = _Layout(source, separator, above, width, whole_rows)
    sheet = Sheet(source.label, "CSV", names[:width], layout.scan, recognised, separator)
    layout.remark, sheet.units = sheet.remark, edges.units(below, sheet.remark)
    layout.above += bool(sheet.units)
    sheet.is_unicode = cache(partial(_is_unicode, source))
    return sheet


def _cells(line: str, separator: str) -> list[str]:
    try:
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    except csv.Error:
        return []


@dataclass
class _Layout:
    """Arrow parses each regular chunk. The slower `csv` module takes the others."""

    source: Source
    separator: str
    above: int
    width: int
    whole_rows: bool
    remark: edges.Remark = lambda _: None

    def scan(self, positions: list[int]) -> Iterator[tuple[list[pa.Array], np.ndarray]]:
        with open_text(self.source) as file:
            for _ in range(self.above):
                file.readline()
            line = self.above + 1
            for chunk, is_last in _chunks(file):
                check_lines(chunk, line, self.source.label)
                if is_last and self.width > 1 and not (chunk := self._without_closing(chunk)):
                    return
                count = chunk.count("\n") + (not chunk.endswith("\n"))
                if arrays := self._regular(chunk, count, positions):
                    yield arrays, np.arange(line, line + count)
                else:
                    yield self._irregular(chunk, line, positions)
                line += count

    def _without_closing(self, chunk: str) -> str:
        start = chunk.rfind("\n", 0, max(len(chunk) - _TAIL_CHARACTERS, 0)) + 1
        lines = io.StringIO(chunk[start:]).readlines()

        def cells(row: int) -> list[str]:  # a line within quotes is data
            return ["0"] if lines[row].count('"') % 2 else _cells(lines[row], self.separator)

        end = edges.data_end(len(lines), cells, self.remark)
        return chunk[:start] + "".join(lines[:end])

    def _regular(self, chunk: str, count: int, positions: list[int]) -> list[pa.Array] | None:
        if f'{self.separator} "' in chunk or chunk.count('"') % 2:
            return None
        names = [str(position) for position in range(self.width)]
        try:
            table = pyarrow.csv.read_csv(
                pa.BufferReader(chunk.encode()),
                pyarrow.csv.ReadOptions(column_names=names, use_threads=False),
                pyarrow.csv.ParseOptions(delimiter=self.separator),
                pyarrow.csv.ConvertOptions(
                    column_types=dict.fromkeys(names, pa.string()),
                    include_columns=[names[position] for position in positions],
                ),
            )
        except pa.ArrowInvalid:
            return None
        blank = np.ones(len(table), bool)
        for column in table.columns:
            if blank.any():
                blank &= pc.equal(pc.utf8_trim(column, FILLER), "").to_numpy()
        if len(table) != count or blank.any():
            return None
        return [column.combine_chunks() for column in table.columns]

    def _irregular(
        self, chunk: str, first_line: int, positions: list[int]
    ) -> tuple[list[pa.Array], np.ndarray]:
        reader = csv.reader(io.StringIO(chunk), delimiter=self.separator, skipinitialspace=True)
        rows: list[list[str]] = []
        lines, line = [], first_line
        last_line = first_line + chunk.count("\n")  # reached only if the chunk has no line end
        try:
            for row in reader:
                if any(cell.strip(FILLER) for cell in row):
                    # Filling out short rows must not make a vast table of a small file.
                    is_vast = len(rows) * len(positions) > CHUNK_CHARACTERS
                    must_be_whole = self.whole_rows or line == last_line or is_vast
                    short = len(row) < self.width and must_be_whole
                    if short or any(cell.strip() for cell in row[self.width :]):
                        raise self._ragged(line, len(row))
                    rows.append([row[p] if p < len(row) else "" for p in positions])
                    lines.append(line)
                start, line = line, first_line + reader.line_num
                if line - start > 1 and line >= last_line and chunk.count('"') % 2:
                    cause = f"Line {start} opens a quotation mark that is never closed."
                    fix = "Close it, or get the whole file again."
                    raise InputError(self.source.label, cause, fix)
        except csv.Error:
            cause = (
                f"Line {line} opens a quotation mark that is never closed, or has a value longer "
                f"than the limit of {csv.field_size_limit():,} characters."
            )
            raise InputError(self.source.label, cause, "Close it, or shorten the value.") from None
        columns = [pa.array([row[i] for row in rows], pa.string()) for i in range(len(positions))]
        return columns, np.array(lines, np.int64)

    def _ragged(self, line: int, cells: int) -> InputError:
        cause = f"The header has {self.width} columns, but line {line} has {cells}."
        if cells < self.width:
            fix = "If the file was cut short, get it again. Otherwise complete or remove the line."
        else:
            fix = "Name every column, and put quotes around a value that holds the separator."
        return InputError(self.source.label, cause, fix)


def _chunks(file: TextIO) -> Iterator[tuple[str, bool]]:
    """Each with whether it is the last, which is never so short as to split the closing rows."""
    chunk = _next_chunk(file)
    while following := _next_chunk(file):
        if len(following) < min(_TAIL_CHARACTERS, CHUNK_CHARACTERS):
            chunk += following
        else:
            yield chunk, False
            chunk = following
    if chunk:
        yield chunk, True


def _next_chunk(file: TextIO) -> str:
    """Whole lines, not ending inside a quoted value unless the quote seems never to close."""
    parts = [file.read(CHUNK_CHARACTERS), next_line(file)]
    quotes, added = sum(part.count('"') for part in parts), 0
    while quotes % 2 and len(parts) < 1000 and added < limits.LINE.most:
        parts.append(line := next_line(file))
        quotes += line.count('"')
        added += len(line)
    return "".join(parts)


def next_line(file: IO[AnyStr]) -> AnyStr:
    """Stops one character past the limit, which `check_lines` then refuses."""
    return file.readline(limits.LINE.most + 1)


def check_lines(chunk: AnyStr, first_line: int, label: str) -> None:
    end = "\n" if isinstance(chunk, str) else b"\n"
    start = 0
    while len(chunk) - start > limits.LINE.most:
        last = chunk.rfind(end, start, start + limits.LINE.most + 1)
        if last < 0:
            raise limits.LINE.refusal(label, line=first_line + chunk.count(end, 0, start))
        start = last + 1


def numbered_lines(file: IO[AnyStr], label: str) -> Iterator[tuple[int, AnyStr]]:
    """Never holds a line that is past the limit."""
    number = 0
    while line := next_line(file):
        number += 1
        check_lines(line, number, label)
        yield number, line
