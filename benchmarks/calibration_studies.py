"""Studies with known truth: generated countries, and samples of real respondents."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import duckdb
import pandas as pd
import yaml

from tractwise.generated import COPD, DIABETES, SMOKING, Recipe, write_study

METHODS: dict[str, dict[str, Any]] = {
    "default": {},
    "published": {"as_published": True},
    "unweighted": {"weights": "none"},
}
SETTINGS = {"min_respondents": 1, "engine": "laplace", "draws": 500}

_COUNTRY = Recipe.unruly(states=9, counties=400, tracts=4_000, districts=36, records=80_000)
_STATE = replace(_COUNTRY, states=1, counties=100, tracts=1_000, districts=9, records=8_000)
NO_COUNTY = "country, no county named"
# Each is a recipe, the copies of each outcome in it, and how many of those get every method.
GENERATED = {
    "country, small counties blank": (_COUNTRY, 4, 2),
    NO_COUNTY: (replace(_COUNTRY, regional_strata=True), 4, 2),
    "one state": (_STATE, 10, 3),
}

# Each is (case, asked), in the 2016 survey's columns. The defaults were tuned on other measures:
# COPD, diabetes, smoking, heart disease, poor health and exercise.
REAL_MEASURES = {
    "asthma": ("_CASTHM1 = 2", "_CASTHM1 in (1, 2)"),
    "arthritis": ("HAVARTH3 = 1", "HAVARTH3 in (1, 2)"),
    "depression": ("ADDEPEV2 = 1", "ADDEPEV2 in (1, 2)"),
    "binge_drinking": ("_RFBING5 = 2", "_RFBING5 in (1, 2)"),
    "obesity": ("_BMI5CAT = 4", "_BMI5CAT between 1 and 4"),
    "uninsured": ("HLTHPLN1 = 2", "HLTHPLN1 in (1, 2)"),
    "stroke": ("CVDSTRK3 = 1", "CVDSTRK3 in (1, 2)"),
    "short_sleep": ("SLEPTIM1 < 7", "SLEPTIM1 between 1 and 24"),
}


def _by_method(measure: dict[str, str], methods: list[str]) -> list[dict[str, Any]]:
    return [measure | {"name": f"{m}:{measure['name']}"} | METHODS[m] for m in methods]


def write_generated(
    recipe: Recipe, copies: int, compared: int, folder: Path, *, counties: bool = True
) -> None:
    """Each outcome `copies` times over. The first `compared` copies get every method."""
    outcomes = [outcome.replicates(copies) for outcome in (COPD, DIABETES, SMOKING)]
    measures = [
        entry
        for copy, group in enumerate(zip(*outcomes, strict=True))
        for outcome in group
        for entry in _by_method(
            outcome.as_measure(),  # type: ignore[arg-type]
            list(METHODS) if copy < compared else ["default"],
        )
    ]
    recipe = replace(recipe, outcomes=sum(outcomes, ()))
    write_study(recipe, folder, settings=SETTINGS | {"measures": measures})
    if not counties:
        file = folder / "survey/generated_survey.parquet"
        pd.read_parquet(file).drop(columns="CTYCODE1").to_parquet(file)


def _respondents(data: Path) -> pd.DataFrame:
    """Those of the 50 states and DC who have an age, a sex and a race."""
    records = pd.read_parquet(data / "brfss/national_2016_partial.parquet")
    return records.query("_STATE < 60 and _AGEG5YR < 14 and SEX < 3 and _RACE < 9")


def write_redrawn(data: Path, size: int, seed: int, folder: Path) -> None:
    """The weighted respondents are the population. Draw `size` a state, with replacement."""
    everyone = _respondents(data)
    sample = everyone.groupby("_STATE").sample(size, replace=True, random_state=seed)
    _write_real(data, everyone, sample, folder)
    state_rates(everyone).drop(columns="variance").to_parquet(folder / "truth.parquet")


def write_halved(data: Path, seed: int, folder: Path) -> None:
    """Half of each state's cells is the survey. The other half, which shares none of its noise,
    measures the truth."""
    everyone = _respondents(data).sample(frac=1, random_state=seed)
    everyone = everyone.sort_values(["_STATE", "_RACE", "SEX", "_AGEG5YR"], kind="stable")
    _write_real(data, everyone, everyone[::2], folder)
    state_rates(everyone[1::2]).to_parquet(folder / "truth.parquet")


def state_rates(records: pd.DataFrame) -> pd.DataFrame:
    """Weighted rates. Their variance is about each cell's rate, since both halves hold a cell in
    the same share."""
    answers = " union all ".join(
        f"select '{name}' as measure, ({case})::int as answer, * from records where {asked}"
        for name, (case, asked) in REAL_MEASURES.items()
    )
    database = duckdb.connect()
    database.register("records", records)
    return database.sql(
        f"""select measure, 'state' as level, printf('%02d', _STATE::int) as geoid,
            sum(_LLCPWT * answer) / sum(_LLCPWT) as rate,
            sum((_LLCPWT * surprise) ^ 2) / sum(_LLCPWT) ^ 2 as variance
        from (
            select *, answer - avg(answer) over (partition by measure, _RACE, SEX, _AGEG5YR)
                as surprise
            from ({answers})
        )
        group by all"""
    ).df()


def _write_real(data: Path, everyone: pd.DataFrame, sample: pd.DataFrame, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    sample.assign(_STSTR=1, SEQNO=range(2016000001, 2016000001 + len(sample))).to_parquet(
        folder / "survey.parquet"
    )
    database = duckdb.connect()
    database.register("everyone", everyone)
    database.sql(
        """select printf('%02d', _STATE::int) as state,
            case _AGEG5YR when 1 then '18-24' when 13 then '80+'
                else format('{}-{}', 15 + 5 * _AGEG5YR::int, 19 + 5 * _AGEG5YR::int) end as age,
            ['male', 'female'][SEX::int] as sex,
            ['white', 'black', 'aian', 'asian', 'nhpi', 'other', 'multiracial', 'hispanic']
                [_RACE::int] as race,
            sum(_LLCPWT) as population
        from everyone group by all"""
    ).to_parquet(str(folder / "population.parquet"))
    study = {
        "survey": ["survey.parquet"],
        "population": ["population.parquet"],
        "covariates": [str(data / "census_county/poverty/ACS_14_5YR_C17002_with_ann.csv.gz")],
        "geography": [str(data / "census_county/adjacency/county_adjacency.txt.gz")],
        "measures": [
            entry
            for name, (case, asked) in REAL_MEASURES.items()
            for entry in _by_method({"name": name, "case": case, "asked": asked}, list(METHODS))
        ],
    }
    (folder / "study.yml").write_text(yaml.safe_dump(study | SETTINGS))
