"""The public files that a state's study needs, and their addresses."""

import os
from dataclasses import dataclass, field

from tractwise.errors import InputError, suggestion
from tractwise.project import read_seed

_CENSUS = "https://www2.census.gov"
_CONNECTICUT = "09"
# Poverty, education, income, median income, group quarters and all people. B15002 is B15003 by sex,
# and goes back further.
_ACS_TABLES = ("C17002", "B15002", "B19001", "B19013", "B26001", "B01003")


@dataclass(frozen=True)
class PublicFile:
    role: str
    url: str
    saved_as: str = ""
    secrets: dict[str, str] = field(default_factory=dict)  # query parameters, never shown

    @property
    def name(self) -> str:
        return self.saved_as or self.url.rpartition("/")[2]


def find_state(text: str, label: object) -> dict[str, str]:
    """A row of the `states` seed, by its name, postal code or FIPS code."""
    states = [row for row in read_seed("states") if row["territory"] == "false"]
    for row in states:
        if text.strip().lower().zfill(2) in (
            row[k].lower() for k in ("state", "name", "postal_code")
        ):
            return row
    near = suggestion(text, [row["name"] for row in states])
    raise InputError(str(label), f"`{text}` is not one of the 50 states or DC.", near)


def census_of(year: int) -> int:
    """The census whose tracts the ACS of that year uses."""
    return 2020 if year >= 2020 else 2010


def _survey(year: int) -> str:
    name = f"CDBRFS{year % 100:02d}XPT" if year <= 2010 else f"LLCP{year}XPT"
    suffix = "ZIP" if 2011 <= year <= 2013 else "zip"
    return f"https://www.cdc.gov/brfss/annual_data/{year}/files/{name}.{suffix}"


def _population(state: dict[str, str], year: int) -> str:
    place = f"{state['name'].replace(' ', '_')}/{state['postal_code'].lower()}"
    if census_of(year) == 2010:
        return f"{_CENSUS}/census_2010/04-Summary_File_1/{place}2010.sf1.zip"
    folder = "programs-surveys/decennial/2020/data/demographic-and-housing-characteristics-file"
    return f"{_CENSUS}/{folder}/{place}2020.dhc.zip"


def _covariates(state: str, year: int) -> list[PublicFile]:
    if census_of(year) == 2020:
        # These files start in 2021. From 2022 they have Connecticut's planning regions, which the
        # census lacks.
        year = 2021 if state == _CONNECTICUT else max(year, 2021)
        folder = f"programs-surveys/acs/summary_file/{year}/table-based-SF/data/5YRData"
        names = (f"acsdt5y{year}-{table.lower()}.dat" for table in _ACS_TABLES)
        return [PublicFile("covariates", f"{_CENSUS}/{folder}/{name}") for name in names]
    if key := os.environ.get("CENSUS_API_KEY"):
        year = max(year, 2010)
        api = f"https://api.census.gov/data/{year}/acs/acs5"
        # The survey is national, so every county's value informs the slope.
        areas = {"counties": "county:*", "tracts": f"tract:*&in=state:{state}"}
        return [
            PublicFile(
                "covariates",
                f"{api}?get=NAME,group({table})&for={query}",
                f"acs{year}_{table.lower()}_{name}.json",
                {"key": key},
            )
            for table in _ACS_TABLES
            for name, query in areas.items()
        ]
    folder = f"programs-surveys/saipe/datasets/{year}/{year}-state-and-county"
    name = f"est{year % 100:02d}all.{'txt' if year <= 2010 else 'xls'}"
    return [PublicFile("covariates", f"{_CENSUS}/{folder}/{name}")]


def public_files(state: dict[str, str], year: int) -> list[PublicFile]:
    code, is_2020 = state["state"], census_of(year) == 2020
    later_adjacency = is_2020 and code != _CONNECTICUT
    adjacency = "county_adjacency/county_adjacency2023" if later_adjacency else "county_adjacency"
    blocks = f"{'baf2020' if is_2020 else 'baf'}/BlockAssign_ST{code}_{state['postal_code']}.zip"
    return [
        PublicFile("survey", _survey(year)),
        PublicFile("population", _population(state, year)),
        *_covariates(code, year),
        PublicFile("geography", f"{_CENSUS}/geo/docs/reference/{adjacency}.txt"),
        PublicFile("geography", f"{_CENSUS}/geo/docs/maps-data/data/{blocks}"),
    ]
