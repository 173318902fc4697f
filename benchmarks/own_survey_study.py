"""A generated department's survey: five years, in its own columns and areas, with known rates.

It shares no code with the model, and its changes have other shapes than the model's priors: waves,
steps and parabolas with heavy tails, and a trend that differs by age.
"""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import yaml
from scipy.special import expit, logit

from tractwise.cells import AGE_STARTS, CELL_AGE, CELL_RACE, CELL_SEX, CELLS, RACES, SEXES, Floats
from tractwise.project import read_seed

YEARS = np.array([2012, 2013, 2015, 2018, 2021])
_RACE_SHARES = np.array([0.62, 0.13, 0.02, 0.05, 0.01, 0.01, 0.03, 0.13])
# The SD among states of the change in logit from 2012 to 2021, net of sampling error, in CDC's
# published rates of obesity, diabetes and heart disease, is 0.05 to 0.07. Counties are taken to
# vary more.
_STATE_CHANGE, _COUNTY_CHANGE = 0.07, 0.1
_LEVELS = ("state", "region", "county", "zone", "tract")


@dataclass(frozen=True)
class Size:
    states: int = 4
    counties: int = 12  # in a state, and in 3 regions
    records: int = 4000  # in a state and year
    changing: int = 12  # measures
    steady: int = 8


def _tracts(size: Size, rng: np.random.Generator) -> pd.DataFrame:
    rows = []
    for state in range(91, 91 + size.states):
        for at in range(size.counties):
            county, count = f"{state}{2 * at + 1:03}", 2 + int(rng.lognormal(1.2, 0.8))
            rows += [
                (
                    f"{state}",
                    f"R{state}{at % 3}",
                    county,
                    f"Z{county}{i // 2}",
                    f"{county}{i + 1:04}00",
                )
                for i in range(count)
            ]
    return pd.DataFrame(rows, columns=list(_LEVELS))


def _people(tracts: pd.DataFrame, rng: np.random.Generator) -> Floats:
    """Year by tract by cell. Each county grows and ages at its own pace."""
    races = rng.dirichlet(12 * _RACE_SHARES + 0.1, len(tracts))[:, CELL_RACE]
    ages = np.exp(np.outer(rng.normal(-0.04, 0.04, len(tracts)), CELL_AGE))
    people = races * ages
    people *= rng.uniform(2000, 5000, (len(tracts), 1)) / people.sum(axis=1, keepdims=True)
    county = pd.factorize(tracts["county"])[0]
    pace = rng.normal(0.005, 0.01, (county.max() + 1, 1)) + 0.002 * (CELL_AGE - 6)
    return people * np.exp((YEARS - YEARS[0])[:, None, None] * pace[county])


def _changes(codes: pd.Series, sd: float, rng: np.random.Generator) -> Floats:
    """Year by tract: each area's curve, whose change from first to last has that SD."""
    at, areas = pd.factorize(codes)
    time = (YEARS - YEARS[0])[:, None] / np.ptp(YEARS)
    slow = time ** rng.uniform(0.5, 2, len(areas))
    sudden = time > rng.uniform(0, 1, len(areas))
    sizes = sd * rng.standard_t(6, (2, len(areas))) / np.sqrt(1.5)
    return (0.9 * sizes[0] * slow + 0.44 * sizes[1] * sudden)[:, at]


def _logits(tracts: pd.DataFrame, changes: bool, rng: np.random.Generator) -> Floats:
    """Year by tract by cell."""
    cells = logit(rng.uniform(0.06, 0.35)) + rng.normal(0.08, 0.08) * (CELL_AGE - 6)
    cells += rng.normal(0, 0.2) * (CELL_SEX - 0.5) + rng.normal(0, 0.3, len(RACES))[CELL_RACE]
    places = np.zeros((len(YEARS), len(tracts)))
    for level, sd in zip(_LEVELS, (0.15, 0.1, 0.15, 0.18, 0.12), strict=True):
        at, areas = pd.factorize(tracts[level])
        places += rng.normal(0, sd, len(areas))[at]
    if not changes:
        return places[:, :, None] + cells
    time, scale = (YEARS - YEARS[0]) / np.ptp(YEARS), np.exp(rng.uniform(-0.7, 0.7))
    places += (rng.normal(0, 0.25) * time + 0.05 * np.sin(6 * time + rng.uniform(0, 6)))[:, None]
    places += _changes(tracts["state"], scale * _STATE_CHANGE, rng)
    places += _changes(tracts["county"], scale * _COUNTY_CHANGE, rng)
    places += _changes(tracts["tract"], scale * _COUNTY_CHANGE * 0.75, rng)
    return places[:, :, None] + cells + rng.normal(0, 0.015) * np.outer(time, CELL_AGE - 6)[:, None]


def _respondents(
    tracts: pd.DataFrame, people: Floats, size: Size, rng: np.random.Generator
) -> pd.DataFrame:
    """The old answer more readily, and more so each year."""
    samples = []
    for year, everyone in enumerate(people):
        keenness = np.exp((0.08 + 0.01 * year) * CELL_AGE)
        for members in tracts.groupby("state").indices.values():
            chances = (everyone[members] * keenness).ravel()
            tract, cell = np.divmod(
                rng.choice(len(chances), size.records, p=chances / chances.sum()), CELLS
            )
            weight = (
                chances.sum()
                / size.records
                / keenness[cell]
                * rng.lognormal(-0.06, 0.35, len(cell))
            )
            samples.append(pd.DataFrame({"y": year, "t": members[tract], "c": cell, "wt": weight}))
    return pd.concat(samples, ignore_index=True)


def _truth(name: str, tracts: pd.DataFrame, people: Floats, rates: Floats) -> pd.DataFrame:
    sums = {"cases": (people * rates).sum(axis=2), "people": people.sum(axis=2)}
    rows = pd.concat(
        tracts.assign(year=year, cases=sums["cases"][y], people=sums["people"][y])
        for y, year in enumerate(YEARS)
    )
    rows = rows.melt(["year", "cases", "people"], list(_LEVELS), "level", "geoid")
    rows = rows.groupby(["level", "geoid", "year"], as_index=False).sum()
    return rows.assign(measure=name, rate=rows["cases"] / rows["people"])


def write(folder: Path, seed: int, size: Size, grows: bool = False, **keys: Any) -> None:
    """Writes the study and `truth.parquet`. `keys` are added to study.yml, and `survey_columns` to
    its own. Unless the population `grows`, a steady measure's rates are the same every year."""
    rng = np.random.default_rng(seed)
    tracts = _tracts(size, rng)
    people = _people(tracts, rng)
    people = people if grows else np.broadcast_to(people[0], people.shape)
    drawn = _respondents(tracts, people, size, rng)
    survey = tracts.iloc[drawn["t"]].reset_index(drop=True).add_prefix("home_")
    survey = survey.assign(
        wave=YEARS[drawn["y"]],
        wt=drawn["wt"],
        years_old=np.array(AGE_STARTS)[CELL_AGE[drawn["c"]]] + rng.integers(0, 5, len(drawn)),
        gender=np.array(SEXES)[CELL_SEX[drawn["c"]]],
        group=np.array(RACES)[CELL_RACE[drawn["c"]]],
    )
    names = [f"changing_{i}" for i in range(size.changing)] + [
        f"steady_{i}" for i in range(size.steady)
    ]
    truths = []
    for name in names:
        rates = expit(_logits(tracts, name.startswith("changing"), rng))
        survey[name] = 1 * (rng.random(len(drawn)) < rates[drawn["y"], drawn["t"], drawn["c"]])
        truths.append(_truth(name, tracts, people, rates))

    cells = pd.DataFrame(read_seed("cells"))[["age", "sex", "race"]]
    by_tract = tracts[["tract"]].merge(cells, how="cross").assign(population=people[0].ravel())
    by_tract.to_parquet(folder / "tracts.parquet")
    counties = [
        by_tract.assign(county=by_tract["tract"].str[:5], year=year, population=everyone.ravel())
        for year, everyone in zip(YEARS, people, strict=True)
    ]
    counties_by_year = pd.concat(counties).groupby(["county", "year", *cells], as_index=False)
    counties_by_year["population"].sum().to_parquet(folder / "counties.parquet")
    tracts[["tract", "region", "zone"]].to_csv(folder / "areas.csv", index=False)
    survey.to_parquet(folder / "survey.parquet")
    pd.concat(truths).to_parquet(folder / "truth.parquet")
    columns = {"state": "home_state", "year": {"sql": "wave"}, "weight": "wt", "age": "years_old"}
    columns |= {"sex": "gender", "race": "group", **keys.pop("survey_columns", {})}
    study = {
        "survey": "survey.parquet",
        "survey_columns": columns,
        "population": ["tracts.parquet", "counties.parquet"],
        "population_year": int(YEARS[0]),
        "geography": "areas.csv",
        "measures": [{"name": name, "case": f"{name} = 1", "asked": "true"} for name in names],
        **{"by_year": True, "engine": "laplace", "draws": 400},
    }
    (folder / "study.yml").write_text(yaml.safe_dump(study | keys))
