"""A truth with a logit link, in the form of the model of Zhang and others (2014)."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import expit

from tractwise.cells import AGES, CELL_AGE, CELL_RACE, CELL_SEX, RACES, SEXES
from tractwise.generated.country import Country, smooth_in_counties, smooth_noise
from tractwise.generated.households import Households
from tractwise.generated.outcomes import Outcome
from tractwise.generated.recipe import Recipe, trait_nodes

_INTERACTION_SD = 0.15  # of a group's extra log odds at either end of the age range
# Log odds for each unit of an outcome's `poverty`, from the lowest level up.
_BY_EDUCATION = np.array([0.2, 0.08, 0, -0.25])
_BY_INCOME = np.array([0.35, 0.2, 0, -0.1, -0.22])
_INCOME_BY_AGE = np.array([0.1, 0.7, 0.9, 1, 1.1, 1.3, 1.3, 1.3, 1.1, 0.8, 0.7, 0.6, 0.5])
_CAMPUS = -0.25  # beyond all that is known of its people


@dataclass(frozen=True)
class Risk:
    """A person's log odds are their cell's, plus their tract's, plus their hidden trait's."""

    outcome: Outcome
    cell_logit: np.ndarray
    tract_logit: np.ndarray
    hidden_trait: float
    effects: pd.DataFrame
    households: Households | None = None
    kind_logit: np.ndarray | None = None  # by cell, education and income

    def of_people(
        self,
        tract: np.ndarray,
        cell: np.ndarray,
        trait: np.ndarray,
        kind: tuple[np.ndarray, ...] = (),
    ) -> np.ndarray:
        """`kind` is each one's level of education and of income."""
        own = 0 if self.kind_logit is None else self.kind_logit[cell, *kind]
        logit = self.tract_logit[tract] + self.cell_logit[cell] + own
        return expit(logit + self.hidden_trait * trait)

    def of_cells(self, tracts: np.ndarray) -> np.ndarray:
        """Rates by tract and cell, averaged over the standard normal trait."""
        logit = np.add.outer(self.tract_logit[tracts], self.cell_logit)
        if self.households is None or self.kind_logit is None:
            return self._over_trait(logit)
        shares = self.households.shares(tracts[:, None], np.arange(len(self.cell_logit)))
        return np.sum(shares * self._over_trait(logit[..., None, None] + self.kind_logit), (2, 3))

    def _over_trait(self, logit: np.ndarray) -> np.ndarray:
        rates = np.zeros_like(logit)
        for node, weight in trait_nodes(self.hidden_trait):
            rates += weight * expit(logit + self.hidden_trait * node)
        return rates


def draw_risk(
    recipe: Recipe, country: Country, outcome: Outcome, households: Households | None = None
) -> Risk:
    rng = recipe.stream("effects", outcome.name)
    tract_sd = recipe.tract_sd_ratio * outcome.county_sd
    unruly = recipe.stream("unruly effects", outcome.name)
    if recipe.tract_sd_range:
        tract_sd = unruly.uniform(*recipe.tract_sd_range)
    state = rng.normal(0, outcome.state_sd, recipe.states)
    county = outcome.county_sd * (
        np.sqrt(recipe.spatial_share) * smooth_noise(rng, country.adjacency)
        + np.sqrt(1 - recipe.spatial_share) * rng.standard_normal(recipe.counties)
    )
    tract = rng.normal(0, tract_sd, recipe.tracts)
    if share := recipe.tract_spatial_share:
        smooth = tract_sd * smooth_in_counties(unruly, country.tract_county)
        tract = np.sqrt(1 - share) * tract + np.sqrt(share) * smooth
    age_sex = _age_slopes(rng, len(SEXES), recipe.interactions)
    age_race = _age_slopes(rng, len(RACES), recipe.interactions)

    cell_logit = (
        outcome.intercept
        + np.take(outcome.age, CELL_AGE)
        + outcome.male * CELL_SEX
        + np.take(outcome.race, CELL_RACE)
        + age_sex[CELL_AGE, CELL_SEX]
        + age_race[CELL_AGE, CELL_RACE]
    )
    parent = country.tract_county
    poverty = country.tract_poverty if recipe.tract_poverty else country.county_poverty[parent]
    by_poverty, kind_logit, more = outcome.poverty * poverty, None, {}
    if households:
        between, within = unruly.normal([0, 0.3], [1.2, 0.4])
        more = {"poverty_between": between, "poverty_within": within}
        around = country.county_poverty[parent]
        in_county = np.where(country.tract_is_campus, _CAMPUS, within * (poverty - around))
        by_poverty = outcome.poverty * 0.23 + between * (around - 0.23) + in_county
        education, income = outcome.poverty * unruly.lognormal(-0.1, 0.4, 2)
        by_income = income * np.outer(_INCOME_BY_AGE[CELL_AGE], _BY_INCOME)
        kind_logit = education * _BY_EDUCATION[:, None] + by_income[:, None]
    tract_logit = by_poverty + (state[country.county_state] + county)[parent] + tract

    scalars = {
        "intercept": outcome.intercept,
        "poverty": outcome.poverty,
        "hidden_trait": recipe.hidden_trait,
        "state_sd": outcome.state_sd,
        "county_sd": outcome.county_sd,
        "tract_sd": tract_sd,
        **more,
    }
    terms = {
        **{term: ([""], [value]) for term, value in scalars.items()},
        "age": (AGES, outcome.age),
        "sex": (SEXES, (0.0, outcome.male)),
        "race": (RACES, outcome.race),
        "age_sex": ([f"{a}:{s}" for a in AGES for s in SEXES], age_sex.ravel()),
        "age_race": ([f"{a}:{r}" for a in AGES for r in RACES], age_race.ravel()),
        "state": (country.states, state),
        "county": (country.counties, county),
        "tract": (country.tracts, tract),
    }
    effects = effects_table(outcome.name, terms)
    return Risk(
        outcome, cell_logit, tract_logit, recipe.hidden_trait, effects, households, kind_logit
    )


def _age_slopes(rng: np.random.Generator, groups: int, wanted: bool) -> np.ndarray:
    """Log odds by age and group: a line through 0 at middle age, flat for the first group."""
    slopes = rng.normal(0, _INTERACTION_SD if wanted else 0, groups - 1)
    return np.outer(np.linspace(-1, 1, len(AGES)), [0, *slopes])


def effects_table(measure: str, terms: Mapping[str, Any]) -> pd.DataFrame:
    """Each term has its labels and its values."""
    return pd.concat(
        pd.DataFrame({"measure": measure, "term": term, "label": labels, "value": values})
        for term, (labels, values) in terms.items()
    )
