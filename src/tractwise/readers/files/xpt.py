"""SAS transport files, versions 5 and 8.

pyreadstat reads the header. The records are decoded here, a block at a time, because it would
hold every value of a national file as a Python object, and drops a partial record in silence.
"""

import mmap
from itertools import accumulate

import numpy as np
import pyarrow as pa
import pyreadstat

from tractwise.errors import InputError
from tractwise.readers.files.archives import Source
from tractwise.readers.files.code_pages import decoded
from tractwise.readers.files.failures import damaged
from tractwise.readers.files.sheet import Batches, Sheet

BLOCK_BYTES = 1 << 25
_KIND = "SAS transport file"
_CARD = 80  # bytes; the file is padded with spaces to a whole number of cards
_DATA_HEADER = b"HEADER RECORD*******OBS"
_TABLE_HEADER = b"HEADER RECORD*******MEMB"


def xpt_sheet(source: Source) -> Sheet:
    try:
        # CDC's labels hold bytes that are not UTF-8. Latin-1 accepts any byte.
        _, about = pyreadstat.read_xport(
            str(source.path), encoding="ISO-8859-1", metadataonly=True, output_format="dict"
        )
    except Exception:  # on a damaged file, pyreadstat raises Python's errors beside its own
        raise damaged(source.label, _KIND) from None
    names = list(about.column_names)
    widths = [about.variable_storage_width[name] for name in names]
    edges = [0, *accumulate(widths)]
    decoders = [_text if about.readstat_variable_types[n] == "string" else _numbers for n in names]
    too_wide = (w > 8 and d is _numbers for w, d in zip(widths, decoders, strict=True))
    if not all(names) or min(widths, default=0) < 1 or any(too_wide):
        raise damaged(source.label, _KIND)
    width = edges[-1]
    start, count = _extent(source, width)

    def scan(positions: list[int]) -> Batches:
        step = max(BLOCK_BYTES // width, 1)
        with source.path.open("rb") as file:
            file.seek(start)
            for first in range(0, count, step):
                block = file.read(min(step, count - first) * width)
                if _TABLE_HEADER in block:
                    raise _several_tables(source)
                records = np.frombuffer(block, np.uint8).reshape(-1, width)
                arrays = [decoders[p](records[:, edges[p] : edges[p + 1]]) for p in positions]
                yield arrays, first + 1 + np.arange(len(records))

    return Sheet(source.label, "XPT", names, scan)


def _extent(source: Source, width: int) -> tuple[int, int]:
    """Where the records start, and how many there are. The format stores no count."""
    with source.path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as m:
        header = m.find(_DATA_HEADER)
        if header < 0 or len(m) % _CARD:
            raise damaged(source.label, _KIND)
        start = header + _CARD
        count, left_over = divmod(len(m) - start, width)
        if left_over >= _CARD or m[len(m) - left_over :].strip(b" \0"):
            has_more = m.find(_TABLE_HEADER, start) > 0
            raise _several_tables(source) if has_more else damaged(source.label, _KIND)
        # Records shorter than a card can fit in its padding.
        while count and len(m) - (last := start + (count - 1) * width) < _CARD:
            if m[last:].strip(b" "):
                break
            count -= 1
        return start, count


def _numbers(cells: np.ndarray) -> pa.Array:
    """IBM floats: a sign bit, 7 bits of a power of 16 plus 64, and up to 56 bits of fraction."""
    padded = np.zeros((len(cells), 8), np.uint8)
    padded[:, : cells.shape[1]] = cells
    first = padded[:, 0].astype(np.int32)
    fraction = padded.view(">u8")[:, 0] & np.uint64((1 << 56) - 1)
    values = np.ldexp(fraction.astype(np.float64), 4 * ((first & 0x7F) - 64) - 56)
    # A missing value is `.`, `_` or a letter, and then zeros.
    is_mark = (first == ord(".")) | (first == ord("_")) | (first >= ord("A")) & (first <= ord("Z"))
    return pa.array(np.where(first & 0x80, -values, values), mask=is_mark & (fraction == 0))


def _text(cells: np.ndarray) -> pa.Array:
    stored = np.ascontiguousarray(cells).view(f"S{cells.shape[1]}")[:, 0]
    return pa.array([decoded(value.rstrip()) for value in stored.tolist()], pa.string())


def _several_tables(source: Source) -> InputError:
    cause = "The SAS transport file holds more than one table."
    return InputError(source.label, cause, "Export the one that you need as its own file.")
