"""A state's zip of census tables: a header that lists the areas, and numbered segments."""

import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import IO

import numpy as np
import pyarrow as pa
import pyarrow.csv

from tractwise.errors import InputError
from tractwise.readers.census.state_layouts import LAYOUTS, Layout
from tractwise.readers.census.tables import TABLES
from tractwise.readers.files.archives import container_of, members_of, open_member, open_zip
from tractwise.readers.files.failures import FETCH_AGAIN
from tractwise.readers.files.text import check_lines, next_line, numbered_lines
from tractwise.readers.formats.geoids import DIGITS, SUMMARY_LEVELS
from tractwise.readers.formats.pieces import Parts, names_part, population_part

_RECORD_FIELD = 5
_HEADER = 0  # stands with the segments' numbers


@dataclass
class _Areas:
    level: str
    records: np.ndarray  # LOGRECNO, ascending
    geoids: pa.Array
    names: pa.Array
    uncounted: np.ndarray  # the header's people, less those read so far; NaN if it gives none


def layout_of(path: Path) -> Layout | None:
    if container_of(path, str(path)) != "zip":
        return None
    with open_zip(path, str(path)) as archive:
        found = [layout for layout in LAYOUTS if _members(archive, path, layout)]
    if len(found) > 1:
        raise InputError(path, "The zip holds two censuses.", "Give the files of one.")
    return found[0] if found else None


def read(path: Path, layout: Layout) -> Parts:
    with open_zip(path, str(path)) as archive:
        members = _members(archive, path, layout)
        segments = layout.segments(set(members))
        if missing := sorted({_HEADER, *segments} - set(members)):
            listed = ", ".join(f"segment {n}" if n else "the geographic header" for n in missing)
            raise InputError(path, f"The {layout.name} lacks {listed}.", "Give the whole zip.")
        with archive.open(members[_HEADER]) as header:
            areas = _read_header(header, path, layout)
        for segment in sorted(segments):
            names = [name for name, at in layout.positions.items() if at[0] == segment]
            level = "tract" if names[0].startswith("PCT") else "block"
            if level not in areas:
                raise InputError(path, f"The geographic header has no {level}s.", FETCH_AGAIN)
            label = f"{path} ({members[segment].filename})"
            with archive.open(members[segment]) as file:
                yield from _read_segment(file, label, layout, names, areas[level])
    if (wrong := np.abs(areas["block"].uncounted) > 0).any():
        geoid = areas["block"].geoids[int(wrong.argmax())]
        tables = f"Tables {layout.everyone[0]} to {layout.everyone[-1]}"
        cause = f"{tables} do not add up to the header's population of block {geoid}."
        raise InputError(path, cause, FETCH_AGAIN)
    for level in ("state", "county", "tract"):
        if level in areas:
            yield names_part(level, areas[level].geoids, areas[level].names)


def _members(archive: zipfile.ZipFile, path: Path, layout: Layout) -> dict[int, zipfile.ZipInfo]:
    members = {}
    for member in members_of(archive):
        with open_member(archive, member, str(path)) as file:
            match = layout.first_line.match(file.read(32))
        if match:
            if (segment := int(match[1] or _HEADER)) in members:
                cause = "The zip holds more than one state's files."
                raise InputError(path, cause, "Give each state its own zip.")
            members[segment] = member
    return members


def _read_header(file: IO[bytes], path: Path, layout: Layout) -> dict[str, _Areas]:
    found: dict[str, list[tuple[int, str, str, float]]] = {}
    for number, line in numbered_lines(file, str(path)):
        area = layout.area(line)
        if area.summary_level in ("040", "050", "140", "100", "101") and area.component == "00":
            width = DIGITS[SUMMARY_LEVELS[area.summary_level]]
            geoid, people = area.code[:width], area.people.strip()
            if not re.fullmatch(
                rf"[0-9]{{1,9}},[0-9]{{{width}}},[0-9]*", f"{area.record},{geoid},{people}"
            ):
                cause = f"Line {number} of the geographic header is damaged."
                raise InputError(path, cause, FETCH_AGAIN)
            row = int(area.record), geoid, area.name.strip(), float(people or "nan")
            found.setdefault(area.summary_level, []).append(row)
    areas = {}
    for code, rows in found.items():  # if blocks came at both of their levels, one is kept
        records, geoids, names, totals = zip(*sorted(rows), strict=True)
        level = SUMMARY_LEVELS[code]
        areas[level] = _Areas(
            level, np.array(records), pa.array(geoids), pa.array(names), np.array(totals)
        )
    return areas


def _read_segment(
    file: IO[bytes], label: str, layout: Layout, tables: list[str], areas: _Areas
) -> Parts:
    fields = {
        name: {cell: layout.positions[name][1] + cell - 1 for cell in TABLES[name].cells}
        for name in tables
    }
    wanted = [_RECORD_FIELD, *(field for cells in fields.values() for field in cells.values())]
    times_seen = np.zeros(len(areas.records), int)
    for line, batch in _batches(file, label, layout.separator, wanted):
        area = np.searchsorted(areas.records, batch[_RECORD_FIELD]).clip(max=len(times_seen) - 1)
        rows = np.flatnonzero(areas.records[area] == batch[_RECORD_FIELD])
        np.add.at(times_seen, area[rows], 1)
        for name, cells in fields.items():
            counts = {cell: batch[field][rows].astype(float) for cell, field in cells.items()}
            people = _people(name, counts, label, line + rows)
            if name in layout.everyone:
                areas.uncounted[area[rows]] -= counts[1]
            geoids = areas.geoids.take(area[rows])
            yield population_part(areas.level, geoids, name, list(TABLES[name].leaves), people)
    if (wrong := times_seen != 1).any():
        geoid = areas.geoids[int(wrong.argmax())]
        cause = f"The segment does not have exactly one row for {areas.level} {geoid}."
        raise InputError(label, cause, FETCH_AGAIN)


def _people(name: str, counts: dict[int, np.ndarray], label: str, lines: np.ndarray) -> np.ndarray:
    def fault(row: int, cause: str) -> InputError:
        return InputError(label, f"Line {lines[row]}: in table {name}, {cause}", FETCH_AGAIN)

    for cell, values in counts.items():
        if (bad := ~(values >= 0)).any():
            raise fault(int(bad.argmax()), f"cell {cell} is blank or negative.")
    return TABLES[name].people(counts, fault)


def _batches(
    file: IO[bytes], label: str, separator: str, fields: list[int]
) -> Iterator[tuple[int, dict[int, np.ndarray]]]:
    """Each batch's first line number, and its fields."""
    names = {field: f"f{field - 1}" for field in fields}
    line = 1
    while chunk := file.read(1 << 23) + next_line(file):
        check_lines(chunk, line, label)
        try:
            table = pyarrow.csv.read_csv(
                pa.BufferReader(chunk),
                pyarrow.csv.ReadOptions(autogenerate_column_names=True, use_threads=False),
                pyarrow.csv.ParseOptions(delimiter=separator),
                pyarrow.csv.ConvertOptions(
                    include_columns=list(names.values()),
                    column_types=dict.fromkeys(names.values(), pa.int32()),
                ),
            )
        except (pa.ArrowInvalid, pa.ArrowKeyError, UnicodeDecodeError) as error:
            row = re.search(r"Row #(\d+)", str(error))
            where = line + (int(row[1]) - 1 if row else 0)
            cause = f"Line {where} is cut short, or holds something that is not a count."
            raise InputError(label, cause, FETCH_AGAIN) from None
        yield line, {field: table[name].to_numpy() for field, name in names.items()}
        line += len(table)
