"""Opens a file of any format as a sheet."""

import json
import os
import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from tractwise import limits
from tractwise.errors import InputError
from tractwise.readers.files import edges
from tractwise.readers.files.account import Account
from tractwise.readers.files.archives import MAPS, Source
from tractwise.readers.files.failures import FETCH_AGAIN, damaged
from tractwise.readers.files.r_data import r_sheet
from tractwise.readers.files.sheet import (
    FILLER,
    HEADER_SEARCH_ROWS,
    Batches,
    HeaderRule,
    Sheet,
    find_header,
)
from tractwise.readers.files.stat_packages import stat_package_sheet
from tractwise.readers.files.text import text_sheet
from tractwise.readers.files.xpt import xpt_sheet

PARQUET_BATCH_ROWS = 500_000


def open_sheet(source: Source, rule: HeaderRule, whole_rows: bool = False) -> Sheet:
    if source.container == "text":
        return text_sheet(source, rule, whole_rows)
    if source.container == "Excel":
        return _workbook_sheet(source, rule)
    if source.container == "JSON":
        return _json_sheet(source, rule)
    if source.container == "R data":
        return r_sheet(source, rule)
    openers = {"XPT": xpt_sheet, "Parquet": _parquet_sheet}
    if source.container in MAPS:
        cause = "It looks like a file of boundaries, and not a table."
        raise InputError(source.label, cause, "List boundaries under `geography`.")
    sheet = openers.get(source.container, stat_package_sheet)(source)
    limits.COLUMNS.check(len(sheet.names), source.label)
    sheet.recognised = rule(sheet.names) == sheet.names
    return sheet


def _parquet_sheet(source: Source) -> Sheet:
    failure = damaged(source.label, "Parquet file")
    try:
        stored = pq.read_schema(source.path).names
        count = pq.read_metadata(source.path).num_rows
    except (pa.ArrowException, OSError, UnicodeDecodeError):
        raise failure from None

    def scan(positions: list[int]) -> Batches:
        columns, row = [stored[position] for position in positions], 1
        try:
            with pq.ParquetFile(source.path, pre_buffer=False, buffer_size=1 << 20) as file:
                for batch in file.iter_batches(PARQUET_BATCH_ROWS, columns=columns):
                    batch.validate(full=True)
                    arrays = [_decoded(batch[column]) for column in columns]
                    yield arrays, np.arange(row, row + len(batch))
                    row += len(batch)
        except (pa.ArrowException, OSError, KeyError):
            raise failure from None

    names = ["" if name.startswith("__index_level_") else name.strip() for name in stored]
    return Sheet(source.label, "Parquet", names, scan, stated_rows=count)


def _decoded(values: pa.Array) -> pa.Array:
    return values.dictionary_decode() if pa.types.is_dictionary(values.type) else values


def _workbook_grids(source: Source) -> dict[str, list[list]]:
    script = Path(__file__).with_name("workbook_process.py")
    command = [sys.executable, "-P", str(script), str(source.path), str(limits.CELLS.most)]
    # Rust needs memory to print a backtrace, and can hang there if it has run out.
    quiet = os.environ | {"RUST_BACKTRACE": "0"}
    outcome = subprocess.run(command, capture_output=True, env=quiet)
    if outcome.returncode == 0 and (grids := pickle.loads(outcome.stdout)) is not None:
        return grids
    if outcome.returncode == 0 or b"Cell limit" in outcome.stderr:  # ours, or calamine's own
        raise limits.CELLS.refusal(source.label)
    if b"memory" in outcome.stderr.lower():
        cause = f"The workbook does not fit in memory. The limit is {limits.CELLS.most:,} cells."
        raise InputError(source.label, cause, limits.CELLS.fix)
    cause = "The workbook is damaged, cut short or locked with a password."
    raise InputError(source.label, cause, "Save it again, as .xlsx or CSV.")


def _workbook_sheet(source: Source, rule: HeaderRule) -> Sheet:
    grids = _workbook_grids(source)
    sheets = {t: s for t, grid in grids.items() if (s := _grid_sheet(source.label, grid, rule))}
    known = [title for title, sheet in sheets.items() if sheet.recognised]
    # A sheet of notes can pass for a table, through a row such as `State | State abbreviation`.
    known = [
        title
        for title in known
        if not any(_describes(grids[title], sheets[other]) for other in known if other != title)
    ] or known
    if not sheets:
        raise InputError(source.label, "The workbook is empty.", "Save it again.")
    if len(known) > 1:
        cause = f"More than one sheet holds a table: {', '.join(known)}."
        raise InputError(source.label, cause, "Save each one that you need as its own file.")
    return sheets[(known or list(sheets))[0]]


def _json_sheet(source: Source, rule: HeaderRule) -> Sheet:
    """The Census API's reply: a list of rows, of which the first names the columns."""
    try:
        grid = [["" if c is None else c for c in row] for row in json.loads(source.whole())]
        json.dumps(grid, ensure_ascii=False).encode()  # fails for half of a character
    except (ValueError, TypeError, RecursionError):
        grid = []
    if len(set(map(len, grid))) != 1 or not (sheet := _grid_sheet(source.label, grid, rule)):
        raise InputError(source.label, "The JSON is damaged, or is not a table.", FETCH_AGAIN)
    sheet.format = "JSON"
    return sheet


def _describes(grid: list[list], sheet: Sheet) -> bool:
    """Whether the grid's first column lists most of the sheet's column names."""
    listed = {str(row[0]).strip().lower() for row in grid if row}
    named = sum(column.lower() in listed for column in sheet.columns)
    return named > max(len(sheet.columns) / 2, 1)


def _grid_sheet(label: str, grid: list[list], rule: HeaderRule) -> Sheet | None:
    header = find_header(label, (list(map(_spelled, r)) for r in grid[:HEADER_SEARCH_ROWS]), rule)
    if header is None:
        return None
    above, names, recognised = header
    filled = [i for i in range(above, len(grid)) if any(str(c).strip(FILLER) for c in grid[i])]
    below = list(map(_spelled, grid[filled[0]])) if filled else []
    account = Account()
    units = edges.units(below, account.warn)
    end = edges.data_end(len(filled), lambda i: list(map(_spelled, grid[filled[i]])), account.warn)
    filled = filled[bool(units) : end]

    def scan(positions: list[int]) -> Batches:
        for position in positions:
            cells = (grid[i][position] for i in filled)
            if any(isinstance(cell, float) and not cell.is_integer() for cell in cells):
                sheet.decimal_marks[sheet.names[position]] = "."  # as `_spelled` writes it
        columns = [[_spelled(grid[i][position]) for i in filled] for position in positions]
        yield [pa.array(column, pa.string()) for column in columns], np.array(filled) + 1

    sheet = Sheet(label, "Excel", names, scan, recognised, units=units, account=account)
    return sheet


def _spelled(cell: object) -> str:
    return str(int(cell) if isinstance(cell, float) and cell.is_integer() else cell)
