"""CDC's fixed-width ASC files. They have no header, so a record's own `SEQNO` gives the year."""

import csv
import re
from collections.abc import Iterator
from functools import cache, partial
from itertools import islice
from pathlib import Path

import numpy as np
import pyarrow as pa

from tractwise.errors import InputError
from tractwise.readers.files.archives import Source
from tractwise.readers.files.failures import FETCH_AGAIN
from tractwise.readers.files.sheet import Batches, Sheet
from tractwise.readers.files.text import numbered_lines, open_text

# From CDC's codebooks and layout tables: first and last position, counted from 1.
LAYOUTS = Path(__file__).with_name("survey_layouts.csv")
BATCH_RECORDS = 20_000
_RECORD = re.compile(r"[ \d]\d[ \d]{40}[ \d.]{20}.{200}")
# Never blank, and near the end of the record, so any shift in the layout shows in them.
_LANDMARKS = {"_AGEG5YR": r"[ 0][1-9]|1[0-4]", "_EDUCAG": r"[1-49]"}
_USE_XPT = "Use that year's SAS transport (XPT) file, which names its columns."


@cache
def layouts() -> dict[int, dict[str, slice]]:
    found: dict[int, dict[str, slice]] = {}
    with LAYOUTS.open(encoding="ascii", newline="") as file:
        for row in csv.DictReader(file):
            name = row.pop("variable")
            for year, span in row.items():
                if span:
                    first, _, last = span.partition("-")
                    field = slice(int(first) - 1, int(last or first))
                    found.setdefault(int(year), {})[name] = field
    return dict(sorted(found.items()))


def ascii_sheet(source: Source) -> Sheet | None:
    """None if the file does not look like fixed-width survey records."""
    with open_text(source) as file:
        lines = islice(iter(partial(file.readline, 1 << 14), ""), 50)
        first = next((line for line in lines if line.strip()), "")
    year = next((y for y, fields in layouts().items() if _is_of(first, y, fields)), None)
    if year is None:
        if not _RECORD.match(first):
            return None
        raise InputError(
            source.label,
            "These are fixed-width records in an unknown layout. The known ones are CDC's main "
            f"files of {', '.join(map(str, layouts()))}.",
            _USE_XPT,
        )
    return Sheet(source.label, f"ASC {year}", list(layouts()[year]), partial(_scan, source, year))


def _is_of(line: str, year: int, fields: dict[str, slice]) -> bool:
    number = line[fields["SEQNO"]]
    interviewed = line[fields["IYEAR"]] in (str(year), str(year + 1))
    return interviewed and number.isdecimal() and number.startswith(str(year))


def _records(source: Source, year: int) -> Iterator[tuple[int, str]]:
    fields = layouts()[year]
    width = max(field.stop for field in fields.values())
    landmarks = [(fields[name], re.compile(codes)) for name, codes in _LANDMARKS.items()]
    with open_text(source) as file:
        for number, line in numbered_lines(file, source.label):
            if not line.strip(" \t\n\x1a"):
                continue
            # An editor may trim a record's last blanks, but it leaves the line's end.
            if len(line) < width and not line.endswith("\n"):
                raise InputError(source.label, f"Line {number} is cut short.", FETCH_AGAIN)
            is_of_year = line[fields["SEQNO"]].startswith(str(year))
            if not is_of_year or not all(codes.fullmatch(line[at]) for at, codes in landmarks):
                cause = f"Line {number} does not fit the layout of CDC's main file of {year}."
                raise InputError(source.label, cause, f"Give one year to a file. {_USE_XPT}")
            yield number, line.rstrip("\n")[:width].ljust(width)


def _scan(source: Source, year: int, positions: list[int]) -> Batches:
    fields, records = list(layouts()[year].values()), _records(source, year)
    while batch := list(islice(records, BATCH_RECORDS)):
        numbers, lines = zip(*batch, strict=True)
        content = "".join(lines).encode("ascii", "replace")
        grid = np.frombuffer(content, np.uint8).reshape(len(lines), -1)
        cells = (np.ascontiguousarray(grid[:, fields[position]]) for position in positions)
        arrays = [pa.array(c.view(f"S{c.shape[1]}")[:, 0]).cast(pa.string()) for c in cells]
        yield arrays, np.array(numbers)
