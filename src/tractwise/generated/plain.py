"""Write inputs as plain tables. Each function that takes a folder returns the file it wrote."""

from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from tractwise.cells import AGES, EDUCATION, RACES, SEXES, SHAPE
from tractwise.generated.country import Country
from tractwise.generated.households import ACS_STARTS
from tractwise.generated.recipe import Recipe
from tractwise.generated.residents import Residents
from tractwise.generated.social import Social

_ROWS_AT_ONCE = 500_000


def write_survey(survey: pd.DataFrame, folder: Path) -> Path:
    path = folder / "generated_survey.parquet"
    survey.to_parquet(path, index=False)
    return path


def write_population(recipe: Recipe, country: Country, residents: Residents, folder: Path) -> Path:
    path = folder / f"population_{country.states[residents.state]}.parquet"
    schema = _population_rows(residents, slice(1)).schema
    # Without Arrow's own schema, dictionary columns read back as ordinary text.
    with pq.ParquetWriter(path, schema, store_schema=False) as writer:
        for start in range(0, len(residents.area), _ROWS_AT_ONCE):
            writer.write_table(_population_rows(residents, slice(start, start + _ROWS_AT_ONCE)))
    return path


def _population_rows(residents: Residents, rows: slice) -> pa.Table:
    area = residents.area[rows]
    age, sex, race = np.unravel_index(residents.cell[rows], SHAPE)
    return pa.table(
        {
            residents.level: _labels(area - area[0], residents.geoids[area[0] : area[-1] + 1]),
            "age": _labels(age, AGES),
            "sex": _labels(sex, SEXES),
            "race": _labels(race, RACES),
            "population": residents.adults[rows],
        }
    )


def _labels(positions: np.ndarray, labels: Sequence[str] | np.ndarray) -> pa.DictionaryArray:
    return pa.DictionaryArray.from_arrays(positions.astype(np.int32), pa.array(labels, pa.string()))


def write_poverty(recipe: Recipe, country: Country, folder: Path) -> Path:
    if recipe.zcta_population:
        table = {"county": country.counties, "poverty": country.county_poverty}
    else:
        table = {"tract": country.tracts, "poverty": country.tract_poverty}
    return _parquet(table, folder / "poverty.parquet")


def write_education(recipe: Recipe, social: Social, folder: Path) -> Path:
    area, sex, level = np.indices(social.education.shape).reshape(3, -1)
    table = {
        social.level: social.geoids[area],
        "sex": np.take(SEXES, sex),
        "education": np.take(EDUCATION, level),
        "population": social.education.ravel(),
    }
    return _parquet(table, folder / "education.parquet")


def write_income(country: Country, households: np.ndarray, folder: Path) -> Path:
    ranges = [*(f"{a}-{b - 1}" for a, b in pairwise(ACS_STARTS)), f"{ACS_STARTS[-1]}+"]
    table = {
        "tract": np.repeat(country.tracts, len(ranges)),
        "income": np.tile(ranges, len(households)),
        "households": households.ravel(),
    }
    return _parquet(table, folder / "income.parquet")


def write_group_quarters(counts: pd.DataFrame, folder: Path) -> Path:
    share = counts["in_group_quarters"] / counts["people"]
    return _parquet(
        {"tract": counts["tract"], "group_quarters": share}, folder / "group_quarters.parquet"
    )


def write_rural_urban(country: Country, social: Social, folder: Path) -> Path:
    table = {"county": country.counties, "rural_urban": social.county_rural_urban}
    return _parquet(table, folder / "rural_urban.parquet")


def areas_table(residents: Residents, area_zcta: np.ndarray | None) -> pa.Table:
    table = {residents.level: residents.geoids}
    if residents.districts:
        table["district"] = pa.array(residents.districts).take(residents.area_district)
    if area_zcta is not None:
        table["zcta"] = area_zcta
    return pa.table(table)


def write_districts(districts: pa.Table, folder: Path) -> Path:
    return _parquet(districts, folder / "districts.parquet")


def _parquet(table: object, path: Path) -> Path:
    pq.write_table(pa.table(table), path)
    return path
