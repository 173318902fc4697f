"""The Census Bureau's files of the areas that blocks lie in, and their name tables."""

import re
import zipfile

import pyarrow as pa
import pyarrow.compute as pc

from tractwise.readers.files.sheet import Sheet
from tractwise.readers.formats.area_codes import area_codes, areas_part
from tractwise.readers.formats.base import Format, file_name
from tractwise.readers.formats.geoids import geoids
from tractwise.readers.formats.pieces import Parts, names_part

_BY_COLUMN = {
    r"cd\d{3}|cdfp": "district",
    "sldust": "state_senate",
    "sldlst": "state_house",
    "placefp": "place",
    "cousubfp": "county_subdivision",
    "aiannhce": "tribal_area",
}
# All of these have a column DISTRICT, so only the file's name tells them apart.
_BY_FILE_NAME = {
    "sldu": "state_senate",
    "sldl": "state_house",
    "sduni": "school_district",
    "sdelm": "school_district",  # they lie where no unified district does
    "sdsec": "secondary_school_district",
    "vtd": "voting_district",
}
_FROM_A_WHOLE_ZIP = ("district", "state_senate", "state_house", "place")
_IN_LODES = {"zcta": "zcta", "stplc": "place", "stsldu": "state_senate", "stsldl": "state_house"}


def _code_column(columns: list[str]) -> str:
    return next((c for c in columns if re.fullmatch("|".join([*_BY_COLUMN, "district"]), c)), "")


def _is_assignment(columns: list[str]) -> bool:
    if "blockid" in columns:
        return bool(_code_column(columns))
    return "geoid" in columns and not {"cdfp", "sldust", "sldlst"}.isdisjoint(columns)


def _level(sheet: Sheet, column: str) -> str:
    for pattern, level in _BY_COLUMN.items():
        if re.fullmatch(pattern, column):
            return level
    if "countyfp" in sheet.columns:
        return "voting_district"
    words = re.findall("[a-z]+", file_name(sheet.label))
    return next((_BY_FILE_NAME[word] for word in words if word in _BY_FILE_NAME), "district")


def _beside(sheet: Sheet) -> str:
    """The names of the members of the sheet's zip, a line each."""
    member = re.fullmatch(r"(.*?\.zip) \(.*\)", sheet.label, re.IGNORECASE)
    if not member or not zipfile.is_zipfile(member[1]):
        return ""
    with zipfile.ZipFile(member[1]) as archive:
        return "\n".join(map(file_name, archive.namelist()))


def _congress(sheet: Sheet) -> str | None:
    """Such as `119th Congress`, if the column or the file's name says."""
    found = re.search(r"cd(1\d\d)", f"{_code_column(sheet.columns)} {file_name(sheet.label)}")
    if not found:
        return None
    ending = (
        "th" if found[1][1] == "1" else {"1": "st", "2": "nd", "3": "rd"}.get(found[1][2], "th")
    )
    return f"{found[1]}{ending} Congress"


def _describe(sheet: Sheet) -> str:
    return ", ".join(filter(None, ["block assignment file", _congress(sheet)]))


def _read_blocks(sheet: Sheet, _year: int | None) -> Parts:
    column = _code_column(sheet.columns)
    level, block = _level(sheet, column), "blockid" if "blockid" in sheet.columns else "geoid"
    beside = _beside(sheet)
    if level not in _FROM_A_WHOLE_ZIP and re.search(r"blockassign\w+_cd\.txt", beside):
        sheet.account.tell("passed over", f"{file_name(sheet.label)}, which must be unzipped")
        sheet.given = []
        return
    # A Congress's zip has the nation, and files for states whose rows replace the nation's.
    is_national = file_name(sheet.label).startswith("national")
    states = re.findall(r"^(\d\d)_[a-z]{2}_\w+\.txt$|^[a-z]+\d+_(\d\d)\.txt$", beside, re.MULTILINE)
    replaced = pa.array(["".join(code) for code in states if is_national], pa.string())
    for rows in sheet.batches([block, column]):
        geoid = geoids(rows, "block", block)
        is_kept = pc.invert(pc.is_in(pc.utf8_slice_codeunits(geoid, 0, 2), replaced))
        rows, geoid = rows.where(is_kept), geoid.filter(is_kept)
        codes = area_codes(rows, column, level, geoid)
        yield areas_part("block", geoid, level, codes)
        if congress := _congress(sheet):
            known = pc.unique(codes.drop_null())
            names = [f"District {code} ({congress})" for code in known.to_pylist()]
            yield names_part(level, known, pa.array(names, pa.string()))


def _read_names(sheet: Sheet, _year: int | None) -> Parts:
    column = _code_column(sheet.columns)
    level = _level(sheet, column)
    sheet.rename({"statefp": "state", "countyfp": "county"})
    parents = sheet.present("state", "county")
    for rows in sheet.batches([*parents, column, "namelsad"]):
        codes = area_codes(rows, column, level, geoids(rows, parents[-1]))
        yield names_part(level, codes, rows.text("namelsad"))


FORMATS = (
    Format(
        "block assignment file",
        "geography",
        "a block assignment or block equivalency file",
        _is_assignment,
        _read_blocks,
        _describe,
    ),
    Format(
        "name look-up table",
        "geography",
        "its name look-up table",
        lambda columns: {"statefp", "namelsad"} <= set(columns) and bool(_code_column(columns)),
        _read_names,
    ),
)


def _lodes(census: int) -> Format:
    """The crosswalks that come with the LODES employment data."""
    block = f"tabblk{census}"

    def read(sheet: Sheet, _year: int | None) -> Parts:
        congresses = sorted(c for c in sheet.columns if re.fullmatch(r"stcd\d+", c))
        known = _IN_LODES | dict.fromkeys(congresses[-1:], "district")
        levels = {column: known[column] for column in sheet.present(*known)}
        # A ZCTA's name only repeats its code.
        names = sheet.present(*(f"{column}name" for column in levels if column != "zcta"))
        for rows in sheet.batches([block, *levels, *names]):
            geoid = geoids(rows, "block", block)
            for column, level in levels.items():
                codes = area_codes(rows, column, level)
                yield areas_part("block", geoid, level, codes)
                if (name := f"{column}name") in names:
                    yield names_part(level, codes, rows.text(name))

    return Format(
        f"LODES crosswalk of {census} blocks",
        "geography",
        f"a LODES crosswalk of {census} blocks",
        lambda columns: block in columns and not _IN_LODES.keys().isdisjoint(columns),
        read,
    )


LODES_FORMATS = (_lodes(2010), _lodes(2020))
