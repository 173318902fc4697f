"""Write inputs as CDC and the Census Bureau do. Each function returns the file it wrote."""

import csv
import re
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyreadstat

from tractwise.cells import SEXES
from tractwise.generated import names
from tractwise.generated.archive import write_zip
from tractwise.generated.country import Country
from tractwise.generated.recipe import Recipe
from tractwise.generated.sf1 import write_population as write_population
from tractwise.generated.social import Social
from tractwise.generated.survey import YEAR
from tractwise.generated.zctas import Zctas

_XPT_TIME = re.compile(rb"\d\d[A-Za-z]{3}\d\d:\d\d:\d\d:\d\d")
_XPT_HEADER_BYTES = 7 * 80  # the records that hold times of creation and change

# The bands of C17002, and their usual shares of the people under and over 150% of the line.
_POOR_BANDS = {"Under .50": 0.27, ".50 to .99": 0.34, "1.00 to 1.24": 0.195, "1.25 to 1.49": 0.195}
_OTHER_BANDS = {"1.50 to 1.84": 0.085, "1.85 to 1.99": 0.035, "2.00 and over": 0.88}
# The usual shares of B15002's 16 lines for a sex, within each of the four levels of education.
_EDUCATION_STEPS = (
    (0.1, 0.06, 0.13, 0.13, 0.13, 0.15, 0.16, 0.14),
    (1.0,),
    (0.21, 0.52, 0.27),
    (0.62, 0.27, 0.07, 0.04),
)


def write_survey(survey: pd.DataFrame, folder: Path) -> Path:
    with tempfile.TemporaryDirectory() as scratch:
        xpt = Path(scratch, "survey.xpt")
        pyreadstat.write_xport(
            survey,
            xpt,
            file_label="Generated, not real respondents",
            table_name=f"LLCP{YEAR}",
            file_format_version=5,
        )
        content = xpt.read_bytes()
    header = _XPT_TIME.sub(b"01JAN12:00:00:00", content[:_XPT_HEADER_BYTES])
    members = {f"LLCP{YEAR}.XPT": [header, content[_XPT_HEADER_BYTES:]]}
    return write_zip(folder / f"generated_LLCP{YEAR}XPT.zip", members)


def write_poverty(recipe: Recipe, country: Country, folder: Path) -> Path:
    """ACS table C17002 for tracts, as American FactFinder gave it."""
    rng = recipe.stream("poverty bands")
    others = country.tract_people - country.tract_poor
    estimates = np.column_stack(
        [
            country.tract_people,
            rng.multinomial(country.tract_poor, list(_POOR_BANDS.values())),
            rng.multinomial(others, list(_OTHER_BANDS.values())),
        ]
    )
    margins = np.rint(6 * np.sqrt(estimates + 4)).astype(int)
    values = np.stack([estimates, margins], axis=-1).reshape(len(estimates), -1)

    codes, labels = ["GEO.id", "GEO.id2", "GEO.display-label"], ["Id", "Id2", "Geography"]
    lines = ["Total:", *(f"Total: - {band}" for band in _POOR_BANDS | _OTHER_BANDS)]
    for number, line in enumerate(lines, start=1):
        codes += [f"HD01_VD{number:02d}", f"HD02_VD{number:02d}"]
        labels += [f"Estimate; {line}", f"Margin of Error; {line}"]

    path = folder / "ACS_11_5YR_C17002_with_ann.csv"
    with path.open("w", encoding="latin-1", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerows([codes, labels])
        for tract, county, row in zip(country.tracts, country.tract_county, values, strict=True):
            state = names.state_name(country.county_state[county])
            name = f"{names.tract_name(tract)}, {names.county_name(county)}, {state}"
            writer.writerow([f"1400000US{tract}", tract, name, *row])
    return path


def write_education(recipe: Recipe, social: Social, folder: Path) -> Path:
    """The estimates of ACS table B15002, as data.census.gov gives them."""
    rng = recipe.stream("education steps")
    lines = [social.education.sum(axis=(1, 2))]
    for sex in ("male", "female"):
        people = social.education[:, SEXES.index(sex)]
        lines += [people.sum(axis=1), *map(rng.multinomial, people.T, _EDUCATION_STEPS)]
    table = pd.DataFrame(np.column_stack(lines)).rename(columns=lambda n: f"B15002_{n + 1:03}E")
    prefix = "8600000US" if social.level == "zcta" else "1400000US"
    table.insert(0, "GEO_ID", np.char.add(prefix, social.geoids))
    return _csv(table, folder / "ACSDT5Y2011.B15002-Data.csv")


def write_income(country: Country, households: np.ndarray, folder: Path) -> Path:
    """The estimates of ACS table B19001, as data.census.gov gives them."""
    lines = np.column_stack([households.sum(axis=1), households])
    table = pd.DataFrame(lines).rename(columns=lambda n: f"B19001_{n + 1:03}E")
    table.insert(0, "GEO_ID", np.char.add("1400000US", country.tracts))
    return _csv(table, folder / "ACSDT5Y2011.B19001-Data.csv")


def write_group_quarters(counts: pd.DataFrame, folder: Path) -> Path:
    """ACS tables B26001 and B01003, as one file."""
    table = {
        "GEO_ID": "1400000US" + counts["tract"],
        "B01003_001E": counts["people"],
        "B26001_001E": counts["in_group_quarters"],
    }
    return _csv(pd.DataFrame(table), folder / "ACSDT5Y2011.B26001-Data.csv")


def write_rural_urban(country: Country, social: Social, folder: Path) -> Path:
    """The columns of the USDA's workbook of 2013."""
    table = {
        "FIPS": country.counties,
        "State": [names.state_abbreviation(state) for state in country.county_state],
        "County_Name": [names.county_name(county) for county in range(len(country.counties))],
        "RUCC_2013": social.county_rural_urban,
    }
    return _csv(pd.DataFrame(table), folder / "ruralurbancodes2013.csv")


def write_zcta_counties(country: Country, zctas: Zctas, folder: Path) -> Path:
    """The first five columns of the 2010 relationship file."""
    county = pd.Series(country.counties[country.tract_county])
    table = {
        "ZCTA5": zctas.codes[zctas.tract_zcta],
        "STATE": county.str[:2],
        "COUNTY": county.str[2:],
        "GEOID": county,
        "POPPT": country.tract_people,
    }
    parts = pd.DataFrame(table).sort_values(["ZCTA5", "GEOID"])
    return _csv(parts, folder / "zcta_county_rel_10.txt")


def write_adjacency(country: Country, folder: Path) -> Path:
    """The 2010 file, in which only the first of a county's lines names it."""
    fields = [
        f'"{names.county_name(county)}, {names.state_abbreviation(state)}"\t{geoid}'
        for county, (geoid, state) in enumerate(
            zip(country.counties, country.county_state, strict=True)
        )
    ]
    neighbours = np.split(country.adjacency.indices, country.adjacency.indptr[1:-1])
    text = "".join(
        f"{county}\t" + "\t\t".join(f"{fields[other]}\n" for other in others)
        for county, others in zip(fields, neighbours, strict=True)
    )
    path = folder / "county_adjacency.txt"
    path.write_bytes(text.encode("latin-1"))
    return path


def write_districts(districts: pa.Table, folder: Path) -> Path:
    return _csv(districts.to_pandas(), folder / "districts.csv")


def _csv(table: pd.DataFrame, path: Path) -> Path:
    table.to_csv(path, index=False, lineterminator="\n")
    return path
