"""The block crosswalks that come with the Census Bureau's LODES employment data."""

import re
from collections.abc import Iterator

import pyarrow.compute as pc

from tractwise.readers.files.sheet import Sheet
from tractwise.readers.formats.area_codes import area_codes, areas_part
from tractwise.readers.formats.base import Format
from tractwise.readers.formats.geoids import geoids
from tractwise.readers.formats.pieces import Part, names_part

_LEVELS = {"zcta": "zcta", "stplc": "place", "stsldu": "state_senate", "stsldl": "state_house"}


def _format(census: int) -> Format:
    block = f"tabblk{census}"

    def read(sheet: Sheet, _year: int | None) -> Iterator[Part]:
        congresses = sorted(c for c in sheet.columns if re.fullmatch(r"stcd\d+", c))
        known = _LEVELS | dict.fromkeys(congresses[-1:], "district")
        levels = {column: known[column] for column in known if column in sheet.columns}
        # A ZCTA's name only repeats its code.
        names = [f"{c}name" for c in levels if f"{c}name" in sheet.columns and c != "zcta"]
        for rows in sheet.batches([block, *levels, *names]):
            geoid = geoids(rows, "block", block)
            for column, level in levels.items():
                codes = area_codes(rows, column, level)
                yield areas_part("block", geoid, level, codes)
                if (name := f"{column}name") in names:
                    named = pc.is_valid(codes)
                    yield names_part(level, codes.filter(named), rows.text(name).filter(named))

    return Format(
        f"LODES crosswalk of {census} blocks",
        "geography",
        f"a LODES crosswalk of {census} blocks",
        lambda columns: block in columns and not _LEVELS.keys().isdisjoint(columns),
        read,
    )


FORMATS = (_format(2010), _format(2020))
