"""People's own education and income, and the ACS's tables of them.

Incomes are lognormal about a person's expected one, which is not how the model mixes them. The
tables count a sample of households, in another year's dollars.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import logit, ndtr

from tractwise.cells import CELL_AGE, CELL_RACE, CELL_SEX
from tractwise.generated.country import PEOPLE_PER_ADULT, Country
from tractwise.generated.recipe import Recipe
from tractwise.generated.social import Social

SURVEY_CUTS = np.array([15, 25, 50, 75]) * 1000.0
# Where the lines of B19001 start.
ACS_STARTS = np.array([0, 10, 15, 20, 25, 30, 35, 40, 45, 50, 60, 75, 100, 125, 150, 200]) * 1000
# On the log of a household's income.
_BY_AGE = np.array([-0.45, -0.1, 0.05, 0.15, 0.2, 0.25, 0.25, 0.15, 0.05, -0.1, -0.2, -0.35, -0.45])
_BY_RACE = np.array([0.05, -0.3, -0.3, 0.1, -0.1, -0.15, -0.1, -0.25])
_BY_EDUCATION = np.array([-0.6, -0.2, 0, 0.45])
_INCOME_SD = 0.75
_STUDENT_INCOME = 11_000
_STUDENT_EDUCATION = np.array([0.01, 0.14, 0.65, 0.2])
_ACS_DOLLARS = 1.12
_ACS_HOUSEHOLDS = 150  # that a tract's sample is worth


@dataclass(frozen=True)
class Households:
    education: np.ndarray  # shares by tract, sex and level
    log_income: np.ndarray  # by tract
    is_campus: np.ndarray

    def shares(
        self, tract: np.ndarray, cell: np.ndarray, cuts: np.ndarray = SURVEY_CUTS
    ) -> np.ndarray:
        """For people of these tracts and cells, shares by education and then by income."""
        students = (self.is_campus[tract] & (CELL_AGE[cell] == 0))[..., None]
        usual = self.log_income[tract] + _BY_AGE[CELL_AGE[cell]] + _BY_RACE[CELL_RACE[cell]]
        expected = np.where(students, np.log(_STUDENT_INCOME), usual[..., None] + _BY_EDUCATION)
        below = ndtr((np.log(cuts) - expected[..., None]) / _INCOME_SD)
        education = np.where(students, _STUDENT_EDUCATION, self.education[tract, CELL_SEX[cell]])
        return education[..., None] * np.diff(below, prepend=0, append=1)

    def counted(
        self, rng: np.random.Generator, tracts: np.ndarray, adults: np.ndarray
    ) -> np.ndarray:
        """Households by tract and line of B19001. `adults` is by tract and cell."""
        cuts = ACS_STARTS[1:] / _ACS_DOLLARS
        cells = np.arange(adults.shape[1])
        shares = np.array(
            [
                row @ self.shares(t, cells, cuts).sum(axis=1)
                for t, row in zip(tracts, adults, strict=True)
            ]
        )
        sample = rng.multinomial(_ACS_HOUSEHOLDS, shares / shares.sum(axis=1, keepdims=True))
        return np.rint(sample * adults.sum(axis=1, keepdims=True) / 2 / _ACS_HOUSEHOLDS).astype(int)


def draw_households(recipe: Recipe, country: Country, social: Social) -> Households:
    poverty = np.where(country.tract_is_campus, 0.2, country.tract_poverty.clip(0.01, 0.99))
    log_income = np.log(48_000) - 0.35 * (logit(poverty) - logit(0.23))
    log_income += recipe.stream("incomes").normal(0, 0.1, recipe.tracts)
    return Households(social.education_shares, log_income, country.tract_is_campus)


def group_quarters(recipe: Recipe, country: Country) -> pd.DataFrame:
    """Every other campus is mostly dormitories."""
    share = recipe.stream("group quarters").beta(0.5, 25, recipe.tracts)
    share[np.flatnonzero(country.tract_is_campus)[::2]] = 0.7
    people = np.rint(country.tract_adults * PEOPLE_PER_ADULT).astype(int)
    counts = {"people": people, "in_group_quarters": np.rint(people * share).astype(int)}
    return pd.DataFrame({"tract": country.tracts, **counts})
