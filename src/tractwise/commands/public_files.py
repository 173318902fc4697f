"""The public files that a state's study needs, and their addresses."""

import os
from dataclasses import dataclass, field
from datetime import date, timedelta

from tractwise.errors import InputError, suggestion
from tractwise.project import read_seed
from tractwise.study.settings import YEARS

_CENSUS = "https://www2.census.gov"
_CONNECTICUT = "09"
_LATEST_ACS, _LATEST_ESTIMATES = 2024, 2025
# Each Congress's census of blocks, its block equivalency file, and the year of its boundaries.
_PLANS = {
    116: (2010, "2019/116-congressional-district-bef", 2018),
    118: (2020, "2023/118-congressional-district-bef", 2022),
    119: (2020, "2025/119-congressional-district-befs", 2024),
    120: (2020, "2027/120-congressional-district-befs", None),
}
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


def check_present(state: dict[str, str], year: int, label: object, to_go_on: str) -> None:
    if state["absent_year"] == str(year):
        last = max(YEARS[-1], *(int(row["absent_year"] or 0) for row in read_seed("states")))
        later = {0: "", 1: f" and {last}"}.get(last - year, f" and {year + 1} to {last}")
        raise InputError(
            str(label),
            f"CDC's file of {year} has no respondents of {state['name']}.",
            f"Choose from {YEARS[0]} to {year - 1}{later}. To use the state's own file, or to "
            f"go on as it is, {to_go_on}.",
        )


def congress_for(year: int, chosen: int | None = None, label: object = "") -> int:
    """The Congress that sits today, or else the last whose plan is on the blocks of that census."""
    offered = [congress for congress, plan in _PLANS.items() if plan[0] == census_of(year)]
    if chosen and chosen not in offered:
        cause = f"The plan of Congress {chosen} is not on the blocks of {census_of(year)}."
        raise InputError(str(label), cause, f"Set `congress` to one of {offered}.")
    sitting = ((date.today() - timedelta(days=2)).year - 1787) // 2  # each starts on 3 January
    return chosen or max(congress for congress in offered if congress <= max(sitting, offered[0]))


def population_year(state: str, year: int) -> int:
    """Connecticut's later estimates are for planning regions, which the census lacks."""
    return min(year, 2021 if state == _CONNECTICUT else _LATEST_ESTIMATES)


def _estimates(state: str, year: int) -> list[PublicFile]:
    if year == census_of(year):
        return []
    vintage = population_year(state, _LATEST_ESTIMATES)
    if year < 2010:
        place = f"2000-2010/intercensal/county/co-est00int-alldata-{state}.csv"
    elif year < 2020:
        place = f"2010-2020/counties/asrh/CC-EST2020-ALLDATA-{state}.csv"
    else:
        place = f"2020-{vintage}/counties/asrh/cc-est{vintage}-alldata-{state}.csv"
    return [PublicFile("population", f"{_CENSUS}/programs-surveys/popest/datasets/{place}")]


def _districts_and_shapes(state: str, year: int, congress: int) -> list[PublicFile]:
    _, folder, drawn = _PLANS[congress]
    tracts = (
        f"GENZ2010/gz_2010_{state}_140_00_500k.zip"
        if census_of(year) == 2010
        else f"GENZ2020/shp/cb_2020_{state}_tract_500k.zip"
    )
    places = [
        f"programs-surveys/decennial/rdo/mapping-files/{folder}/cd{congress}.zip",
        f"geo/tiger/{tracts}",
        *([f"geo/tiger/GENZ{drawn}/shp/cb_{drawn}_us_cd{congress}_500k.zip"] if drawn else []),
    ]
    return [PublicFile("geography", f"{_CENSUS}/{place}") for place in places]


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
        year = 2021 if state == _CONNECTICUT else min(max(year, 2021), _LATEST_ACS)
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


def public_files(
    state: dict[str, str], year: int, congress: int | None = None, label: object = ""
) -> list[PublicFile]:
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
        *_districts_and_shapes(code, year, congress_for(year, congress, label)),
        *_estimates(code, year),
    ]
