"""Finds the format of a population, covariates or geography file, and reads it."""

import re
from collections.abc import Iterator
from pathlib import Path

from tractwise.errors import InputError
from tractwise.readers import geography
from tractwise.readers.census import acs, census_wide, county_estimates, nhgis, seer, state_zip
from tractwise.readers.covariates import saipe, usda
from tractwise.readers.files.account import Account, a_few
from tractwise.readers.files.archives import unpacked
from tractwise.readers.files.failures import reading
from tractwise.readers.files.opening import open_sheet
from tractwise.readers.files.sheet import Sheet, plain_name
from tractwise.readers.formats.base import Format, Role, area_level, file_name
from tractwise.readers.formats.pieces import SCHEMAS, Piece, without_zeros
from tractwise.readers.geography import adjacency, boundaries
from tractwise.readers.plain import areas, covariates, population, socioeconomic
from tractwise.readers.plain.columns import names_an_area, settle
from tractwise.readers.survey.names import SURVEY_MARKS, cdc_name

# The first that recognises a header reads the file, so publishers' layouts precede plain ones.
_PUBLISHED = (
    county_estimates.FORMAT,
    seer.FORMAT,
    census_wide.FORMAT,
    acs.FORMAT,
    acs.POPULATION_FORMAT,
    saipe.FORMAT,
    usda.FORMAT,
    *geography.FORMATS,
)
_PLAIN = (
    socioeconomic.EDUCATION_FORMAT,
    socioeconomic.INCOME_FORMAT,
    population.FORMAT,
    covariates.FORMAT,
    areas.FORMAT,
)
FORMATS = (*_PUBLISHED, *_PLAIN)
# Columns of the user's own naming could be covariates or levels: the file's list decides.
_OPEN_ENDED = {"covariates": covariates.FORMAT, "geography": areas.FORMAT}
# What comes with a download from data.census.gov, American FactFinder or NHGIS.
_NOTES = re.compile(
    r"(-column-metadata\.csv|-table-notes\.txt|^(acs|dec)_\w+_metadata\.csv"
    r"|^aff_download_readme\w*\.txt|^nhgis\w+_codebook\.txt)$"
)
# A row that holds one of these is a header, and not a respondent's answers.
_HEADING = re.compile(
    r"(\w+_)?(fips|geo_?id|id|code|name)|state|county|tract|block|zip|zcta|area|year"
    r"|age|sex|race|pop|population|count|total|value"
)


def read_tables(
    path: Path, role: Role, population_year: int | None = None, account: Account | None = None
) -> Iterator[Piece]:
    """Streams a file that the study lists under `role`, and tells `account` how it was read."""
    with reading(path):
        yield from _pieces(path, role, population_year, account or Account())


def _pieces(path: Path, role: Role, year: int | None, account: Account) -> Iterator[Piece]:
    if layout := state_zip.layout_of(path):
        _check_role(str(path), layout.name, "population", role)
        account.tell_year(int(re.findall(r"20\d0", layout.name)[0]))
        parts = without_zeros(state_zip.read(path, layout))
        yield from (Piece(layout.name, *part) for part in parts)
        return
    with unpacked(path) as sources:
        if drawn := boundaries.among(sources):
            _check_role(str(path), "boundaries", "geography", role)
            for source in drawn:
                layers = boundaries.read(source, sources)
                yield from (Piece(format, "boundaries", table) for format, table in layers)
            return
        sheets = [open_sheet(s, _header) for s in sources if not _NOTES.search(file_name(s.label))]
        if not sheets:
            yield Piece("a download's notes", "names", SCHEMAS["names"].empty_table())
        # A zip may hold other notes too, which are not tables.
        tables = [sheet for sheet in sheets if sheet.recognised] or sheets[:1]
        if len(tables) > 1:  # nor is a member with only a header a fault
            tables = [sheet for sheet in tables if _has_rows(sheet)] or tables
        if others := [file_name(s.label) for s in sheets if all(s is not t for t in tables)]:
            account.tell("passed over", f"members that are not tables: {a_few(others)}")
        for sheet in tables:
            account.facts |= sheet.account.facts
            sheet.account = account
            if nhgis.recognises([plain_name(name) for name in sheet.names]):
                sheet = nhgis.in_census_terms(sheet, sources, path)
            yield from _read_sheet(sheet, role, year)
            sheet.tell_columns()


def _read_sheet(sheet: Sheet, role: Role, year: int | None) -> Iterator[Piece]:
    if _is_survey(sheet.names):
        _check_role(sheet.label, "BRFSS survey", "survey", role)
    found = _found(sheet)
    sheet.names = [plain_name(name) for name in sheet.names]
    if usda.is_long(sheet.columns):
        sheet = usda.widened(sheet)
    format = _format_of(sheet, role, found)
    name = format.describe(sheet) if format.describe else format.name
    empty = True
    for kind, table in without_zeros(format.read(sheet, year)):
        empty = False
        yield Piece(name, kind, table)
    if empty and not _has_rows(sheet):
        raise sheet.no_rows()


def _has_rows(sheet: Sheet) -> bool:
    return next(sheet.batches(sheet.columns[:1]), None) is not None


def _is_survey(names: list[str]) -> bool:
    return not SURVEY_MARKS.isdisjoint(map(cdc_name, names))


def _header(cells: list[str]) -> list[str] | None:
    columns = [name for cell in cells if (name := plain_name(cell))]
    is_plain = len(columns) > 1 and any(map(names_an_area, columns))
    is_known = nhgis.recognises(columns) or any(f.recognises(columns) for f in FORMATS)
    if is_plain or is_known or _is_survey(cells):
        return cells
    implied = (module.implied_header(cells) for module in (adjacency, saipe, seer))
    return next(filter(None, implied), None)


def _format_of(sheet: Sheet, role: Role, found: str) -> Format:
    if sheet.recognised:
        fitting = [format for format in _PUBLISHED if format.recognises(sheet.columns)]
        if acs.POPULATION_FORMAT in fitting and role == "population":
            fitting.remove(acs.FORMAT)
        if not fitting:
            settle(sheet, role)
            fitting = [format for format in _PLAIN if format.recognises(sheet.columns)]
        if fitting:
            _check_role(sheet.label, fitting[0].name, fitting[0].role, role)
            return fitting[0]
        if role in _OPEN_ENDED and area_level(sheet.columns):
            return _OPEN_ENDED[role]
    expected = "; or ".join(format.expects for format in FORMATS if format.role == role)
    cause = f"This is not a {role} table that Tractwise knows. {found}"
    raise sheet.fault(cause, f"Give {expected}.")


def _found(sheet: Sheet) -> str:
    """Shows a row only if it is surely names: a file with no header could be survey records."""
    columns = sheet.columns
    if not columns or not all(re.fullmatch(r"[^\W\d][ -~\w]{0,79}", name) for name in columns):
        return "It has no row of column names."
    has_heading = any(_HEADING.fullmatch(plain_name(name)) for name in columns)
    if sheet.format in ("CSV", "Excel", "JSON") and not has_heading:
        return "No row names a column that it knows."
    return f"Its columns are {a_few(columns, 12)}."


def _check_role(label: str, name: str, belongs: str, listed: Role) -> None:
    if belongs != listed:
        cause = f"It is listed under `{listed}`, but its format is: {name}."
        raise InputError(label, cause, f"List it under `{belongs}`.")
