"""NHGIS extracts, whose codebook turns their own column names and area codes into Census's."""

import re
from dataclasses import replace
from pathlib import Path

import pyarrow.compute as pc

from tractwise import limits
from tractwise.readers.files.archives import Source
from tractwise.readers.files.failures import reporting_damage
from tractwise.readers.files.sheet import Batches, Rows, Sheet, plain_name
from tractwise.readers.files.text import open_text
from tractwise.readers.formats.base import file_name

# Each level's summary level, and its GISJOIN, which adds a zero to a state and to a county.
_LEVELS = {
    "state": ("040", r"(\d\d)0"),
    "county": ("050", r"(\d\d)0(\d{3})0"),
    "census tract": ("140", r"(\d\d)0(\d{3})0(\d{6})"),
    "block group": ("150", r"(\d\d)0(\d{3})0(\d{7})"),
    "block": ("100", r"(\d\d)0(\d{3})0(\d{10})"),
    "5-digit zip code tabulation area": ("860", r"(\d{5})"),
}
_TABLE = re.compile(r"Source code:\s*(\w+)\s+NHGIS code:\s*(\w+)")
_CODEBOOK_CHARACTERS = limits.COLUMNS.most * 1000  # it gives a line to each column
_AS_DOWNLOADED = "Give the extract's zip as NHGIS sent it."


def recognises(columns: list[str]) -> bool:
    return "gisjoin" in columns and any(re.fullmatch(r"[a-z]\w{2,5}\d{3}", c) for c in columns)


def in_census_terms(sheet: Sheet, sources: list[Source], path: Path) -> Sheet:
    """The sheet as data.census.gov would give it. The codebook is in `sources` or beside `path`."""
    codebook = _codebook(sheet, sources, path)
    columns = [plain_name(name) for name in sheet.names]
    renamed = _census_names(sheet, codebook, columns)
    renamed |= {"gisjoin": "geo_id", "name": "name", "name_e": "name"}
    summary_level, pattern = _level(sheet, codebook)
    groups = "".join(rf"\{n + 1}" for n in range(re.compile(pattern).groups))
    id_position = columns.index("gisjoin")

    def scan(positions: list[int]) -> Batches:
        for arrays, lines in sheet.scan(positions):
            if id_position in positions:
                at = positions.index(id_position)
                rows = Rows(sheet, {"gisjoin": arrays[at]}, lines)
                ids = pc.ascii_upper(rows.text("gisjoin"))
                ids = pc.replace_substring(ids, "GIS JOIN MATCH CODE", "ID")  # the row of labels
                bad = pc.invert(pc.match_substring_regex(ids, f"^(ID|G{pattern})$"))
                rows.refuse(bad, "gisjoin", "which is not of the codebook's level", _AS_DOWNLOADED)
                long_id = f"{summary_level}0000US{groups}"
                arrays[at] = pc.replace_substring_regex(ids, f"^G{pattern}$", long_id)
            yield arrays, lines

    return replace(sheet, names=[renamed.get(column, "") for column in columns], scan=scan)


def _codebook(sheet: Sheet, sources: list[Source], path: Path) -> str:
    name = file_name(sheet.label).split(".")[0] + "_codebook.txt"
    with reporting_damage(sheet.label):
        beside = [Source(str(file), file, "text") for file in path.parent.glob("*_codebook.txt")]
        for source in sources + beside:
            if file_name(source.label) == name:
                with open_text(source) as file:
                    return file.read(_CODEBOOK_CHARACTERS)
    cause = "It is an NHGIS table, and only its codebook says what the columns are."
    raise sheet.fault(cause, f"Give the extract's zip, or put {name} beside it.")


def _census_names(sheet: Sheet, codebook: str, columns: list[str]) -> dict[str, str]:
    breakdowns = re.search(r"^Breakdown.*(\n[ \t]+\S.*)*", codebook, re.MULTILINE)
    if breakdowns and set(re.findall(r"\((\w{2,})\)", breakdowns[0])) - {"00", "000", "001"}:
        cause = "The extract has breakdowns, such as the urban part of each area."
        raise sheet.fault(cause, "Request only the total area and population.")
    dataset = re.search(r"^Dataset:\s*(.*)", codebook, re.MULTILINE)
    title = dataset[1] if dataset else ""
    if "American Community Survey" in title:
        spelling = "{table}_{cell}e"
    elif re.match(r"2020 Census: D(HC|emographic and Housing)", title):
        spelling = "{table}_{cell}n"
    elif title.startswith("2010 Census: SF 1"):
        spelling = "{padded}{cell}"
    else:
        cause = "The extract is not from the 2010 SF 1, the 2020 DHC or the ACS."
        raise sheet.fault(cause, "Request source tables from one of those.")
    tables = dict(pair[::-1] for pair in _TABLE.findall(codebook))
    names = {}
    for column in columns:
        code, cell = column[:-3].upper(), column[-3:]
        if cell.isdigit() and (table := tables.get(code) or tables.get(code.removesuffix("E"))):
            padded = re.sub(r"\d+", lambda number: number[0].zfill(3), table)
            names[column] = spelling.format(table=table, padded=padded, cell=cell).lower()
    if not names:
        raise sheet.fault("Its codebook explains none of its estimates.", _AS_DOWNLOADED)
    return names


def _level(sheet: Sheet, codebook: str) -> tuple[str, str]:
    found = re.search(r"^Geographic level:\s*([^(\n]*)", codebook, re.MULTILINE)
    level = found[1].strip().lower() if found else "not stated"
    if level not in _LEVELS:
        fix = "List only tables of states, counties, ZCTAs, tracts, block groups or blocks."
        raise sheet.fault(f"Its geographic level is {level}.", fix)
    return _LEVELS[level]
