"""Where the tables and the areas are in a state's 2010 SF1 zip and in its 2020 DHC zip."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from tractwise.readers.files.code_pages import decoded


class Area(NamedTuple):
    """A line of the geographic header."""

    summary_level: str
    component: str  # 00 unless the line is only a part of the area, such as the urban part
    record: str  # LOGRECNO, which links it to the segments
    code: str  # state, county, tract and block, as far as it has them
    name: str
    people: str  # POP100


@dataclass(frozen=True)
class Layout:
    name: str
    first_line: re.Pattern[bytes]  # its group is a segment's number, and is absent in the header
    separator: str
    area: Callable[[bytes], Area]
    # Each table's segment and first field, counted from 1 with the five link fields.
    positions: dict[str, tuple[int, int]]
    segments: Callable[[set[int]], set[int]]  # those to read, given those in the zip
    everyone: tuple[str, ...]  # the tables that together count each person in a block once


def _fixed_width_area(raw: bytes) -> Area:
    line = raw.decode("latin-1")
    code = line[27:32] + line[54:60] + line[61:65]
    return Area(line[8:11], line[11:13], line[18:25], code, line[226:316], line[318:327])


def _delimited_area(raw: bytes) -> Area:
    fields = (decoded(raw, "latin-1") + "|" * 90).split("|", 91)
    code = fields[12] + fields[14] + fields[32] + fields[34]
    return Area(fields[2], fields[4], fields[7], code, fields[87], fields[90])


def _sf1_segments(present: set[int]) -> set[int]:
    of_tracts = set(range(27, 35))
    origin = 4 if 4 in present or 3 not in present else 3
    return {origin, 7, 8} | (of_tracts if present & of_tracts else set())


def _side_by_side(letters: str, segment: int, field: int) -> dict[str, tuple[int, int]]:
    return {f"P12{letter}": (segment, field + 49 * i) for i, letter in enumerate(letters)}


SF1 = Layout(
    "2010 SF1 state zip",
    re.compile(rb"(?:SF1|UR1)ST(?:,\w\w,\d{3},(\d\d),| \w\w\d{3})"),
    ",",
    _fixed_width_area,
    {"P5": (3, 17), "P11": (4, 77)}
    | _side_by_side("ABCDE", 7, 12)
    | _side_by_side("FGHI", 8, 6)
    | {f"PCT12{letter}": (27 + i, 6) for i, letter in enumerate("HIJKLMNO")},
    _sf1_segments,
    tuple(f"P12{letter}" for letter in "ABCDEFG"),
)
DHC = Layout(
    "2020 DHC state zip",
    re.compile(rb"(?:\xef\xbb\xbf)?DHCST\|\w\w\|(?:000\|(\d\d)|\d{3})\|"),
    "|",
    _delimited_area,
    _side_by_side("H", 9, 202) | _side_by_side("IJKLM", 10, 6) | _side_by_side("NO", 11, 6),
    lambda _present: {9, 10, 11},
    tuple(f"P12{letter}" for letter in "HIJKLMNO"),
)
LAYOUTS = (SF1, DHC)
