"""One state's sample, with the names and codes of BRFSS 2011."""

import numpy as np
import pandas as pd

from tractwise.cells import AGE_ENDS, AGE_STARTS, CELL_SEX, SHAPE
from tractwise.generated.country import Country, apportion
from tractwise.generated.households import Households
from tractwise.generated.incidence import Onset
from tractwise.generated.outcomes import CVD, DIABETES, SMOKING
from tractwise.generated.recipe import Recipe
from tractwise.generated.relative_risk import RelativeRisk
from tractwise.generated.residents import Residents
from tractwise.generated.truth import Risks

YEAR = 2011
_RACE2 = np.array([1, 2, 5, 3, 4, 6, 7, 8])  # in the order of cells.RACES

# Relative chances of answering: respondents are older, more often women and more often white.
_BY_AGE = np.array([0.36, 0.5, 0.62, 0.68, 0.76, 0.85, 1.0, 1.2, 1.45, 1.7, 1.85, 1.9, 1.7])
_BY_SEX = np.array([1.0, 0.7])
_BY_RACE = np.array([1.0, 0.75, 1.1, 0.55, 0.8, 1.0, 1.0, 0.62])
_RESPONSE = np.einsum("a,s,r->asr", _BY_AGE, _BY_SEX, _BY_RACE).ravel()
_BY_EDUCATION = np.array([0.55, 0.9, 1.0, 1.5])
_RURAL_OVERSAMPLING = 0.22  # a county's sampling rate falls with this power of its size
_STRATA = 4

# CDC hides counties of under 10,000 adults, about the smallest quarter.
_HIDDEN_COUNTIES = 0.25
_NO_COUNTY = 0.03
_NO_AGE = 0.01
_NO_RACE = 0.012
_NO_ANSWER = 0.008
_NO_EDUCATION = 0.003
_NO_INCOME = np.array([0.2, 0.17, 0.14, 0.12, 0.14])  # by level: not at random

# Heart attack, angina or coronary heart disease, and stroke, with each one's share of cases.
_CVD_QUESTIONS = {"CVDINFR4": 0.4, "CVDCRHD4": 0.35, "CVDSTRK3": 0.25}
_ANOTHER_CVD = 0.15


def draw_survey(
    recipe: Recipe,
    country: Country,
    residents: Residents,
    risks: Risks,
    households: Households | None = None,
) -> pd.DataFrame:
    state = country.states[residents.state]
    rng = recipe.stream("survey", state)
    shares = recipe.stream("sample sizes").uniform(0.8, 1.2, recipe.states)
    records = apportion(recipe.records, shares)[residents.state]

    tracts, area_tract = np.unique(residents.area_tract, return_inverse=True)
    adults = residents.cells_by(area_tract)
    county_rate = country.county_adults**-_RURAL_OVERSAMPLING
    chance = np.outer(county_rate[country.tract_county[tracts]], _RESPONSE)
    frame = (adults * chance).ravel()
    row, cell = np.unravel_index(
        rng.choice(frame.size, records, p=frame / frame.sum()), chance.shape
    )
    tract = tracts[row]
    county = country.tract_county[tract]

    # Selecting in proportion to exp(-k z) turns a standard normal z into one with mean -k.
    trait = rng.normal(-recipe.hidden_trait, 1, records)
    selection = chance[row, cell] * np.exp(-recipe.hidden_trait * trait)
    kind: tuple[np.ndarray, ...] = ()
    own: dict[str, np.ndarray] = {}
    if households:
        kind, eagerness, own = _kinds(recipe.stream("kinds", state), households.shares(tract, cell))
        selection *= eagerness
    weight = rng.lognormal(0, recipe.weight_noise, records) / selection

    regions = np.floor(country.county_points % 1 * 3) @ [3, 1] + 1
    strata = regions[county] if recipe.regional_strata else _strata(country.county_adults[county])
    number = YEAR * 1_000_000 + np.arange(1, records + 1)
    columns = {
        "_STATE": np.full(records, int(state)),
        "CTYCODE1": _county_codes(recipe, country, residents.state, county),
        "SEQNO": number,
        "_STSTR": int(state) * 1000 + strata,
        "_PSU": number,
        "_LLCPWT": weight * adults.sum() / weight.sum(),
        **_demographics(rng, cell),
        **own,
    }
    for risk in risks:
        answers = recipe.stream("answers", risk.outcome.name, state)
        if isinstance(risk, Onset):
            columns[risk.outcome.column] = risk.ages(answers, residents.state, tract, cell, columns)
            continue
        if isinstance(risk, RelativeRisk) and kind:
            rates = risk.of_people(tract, cell, trait, kind[0])
        elif isinstance(risk, RelativeRisk):
            shares = risk.education_shares[tract, CELL_SEX[cell]]
            education, columns["EDUCA"] = _education(recipe.stream("EDUCA", state), shares)
            rates = risk.of_people(tract, cell, trait, education)
        else:
            rates = risk.of_people(tract, cell, trait, kind)
        case = answers.random(records) < rates
        columns |= _answers(answers, risk.outcome.column, case, columns["SEX"] == 2)
    survey = pd.DataFrame(columns, dtype=float)  # SAS has no other kind of number
    survey.insert(3, "IYEAR", str(YEAR))
    return survey


def _strata(county_adults: np.ndarray) -> np.ndarray:
    """Number records from 1 by their county's size, in strata of similar sample size."""
    cuts = np.quantile(county_adults, np.arange(1, _STRATA) / _STRATA)
    return np.searchsorted(np.unique(cuts), county_adults) + 1


def _county_codes(recipe: Recipe, country: Country, state: int, county: np.ndarray) -> np.ndarray:
    codes = (country.counties.astype(int) % 1000)[county]
    if not recipe.blank_counties:
        return codes
    size = country.county_adults
    smallest_shown = min(
        np.quantile(size, _HIDDEN_COUNTIES), size[country.county_state == state].max()
    )
    shown = np.where(size[county] < smallest_shown, np.nan, codes)
    rng = recipe.stream("county codes", country.states[state])
    return _lose(rng, shown, _NO_COUNTY, [777, 888, 999])


def _demographics(rng: np.random.Generator, cell: np.ndarray) -> dict[str, np.ndarray]:
    age, sex, race = np.unravel_index(cell, SHAPE)
    years = rng.integers(np.take(AGE_STARTS, age), np.minimum(AGE_ENDS, 94)[age], endpoint=True)
    years = _lose(rng, years, _NO_AGE, [7, 9])
    return {
        "AGE": years,
        "_AGEG5YR": np.where(years < AGE_STARTS[0], 14, age + 1),
        "SEX": 2 - sex,
        "RACE2": _lose(rng, _RACE2[race], _NO_RACE, [9]),
    }


def _education(rng: np.random.Generator, shares: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each person's level, from 0, and its code. Three codes lie below high school."""
    level = rng.multinomial(1, shares).argmax(axis=1)
    lowest = rng.choice([1, 2, 3], level.size, p=[0.02, 0.32, 0.66])
    return level, _lose(rng, np.where(level == 0, lowest, level + 3), _NO_EDUCATION, [9])


def _kinds(
    rng: np.random.Generator, shares: np.ndarray
) -> tuple[tuple[np.ndarray, ...], np.ndarray, dict[str, np.ndarray]]:
    """Each person's levels, their chance of answering against others of their tract and cell, and
    their columns. `shares` is by person, education and income."""
    people, answering = np.arange(len(shares)), shares.sum(axis=2) * _BY_EDUCATION
    usual = answering.sum(axis=1)
    education, educa = _education(rng, answering / usual[:, None])
    given = shares[people, education]
    income = rng.multinomial(1, given / given.sum(axis=1, keepdims=True)).argmax(axis=1)
    codes = np.where(income < 3, 2 * income + rng.integers(1, 3, len(people)), income + 4)
    codes = _lose(rng, codes, _NO_INCOME[income], [77, 99])
    return (education, income), _BY_EDUCATION[education] / usual, {"EDUCA": educa, "INCOME2": codes}


def _answers(
    rng: np.random.Generator, column: str, case: np.ndarray, female: np.ndarray
) -> dict[str, np.ndarray]:
    """The column or columns that record who is a case."""
    if column == SMOKING.column:
        daily_or_not = rng.choice([1, 2], case.size, p=[0.72, 0.28])
        former_or_never = rng.choice([3, 4], case.size, p=[0.35, 0.65])
        status = _lose(rng, np.where(case, daily_or_not, former_or_never), _NO_ANSWER, [9])
        return {
            "SMOKE100": np.select([status <= 3, status == 4], [1, 2], 7),
            "SMOKDAY2": np.where(status <= 3, status, np.nan),
            "_SMOKER3": status,
            column: np.select([status <= 2, status <= 4], [2, 1], 9),
        }
    if column == CVD.column:
        first = rng.choice(len(_CVD_QUESTIONS), case.size, p=list(_CVD_QUESTIONS.values()))
        # All three are lost together, or non-cases would be lost more often than cases.
        lost = rng.random(case.size) < _NO_ANSWER
        return {
            name: np.select(
                [lost, case & ((first == n) | (rng.random(case.size) < _ANOTHER_CVD))], [9, 1], 2
            )
            for n, name in enumerate(_CVD_QUESTIONS)
        }
    no = np.full(case.size, 2)
    if column == DIABETES.column:
        no = rng.choice([2, 3, 4], case.size, p=[0.015, 0.97, 0.015])
        no[(no == 2) & ~female] = 3  # 2 is diabetes only in pregnancy
    return {column: _lose(rng, np.where(case, 1, no), _NO_ANSWER, [7, 9, np.nan])}


def _lose(
    rng: np.random.Generator, values: np.ndarray, share: float | np.ndarray, codes: list[float]
) -> np.ndarray:
    """Replace a share of values, at random, with codes for a missing answer."""
    return np.where(rng.random(values.size) < share, rng.choice(codes, values.size), values)
