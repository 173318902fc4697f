"""A truth with a log link, in the form of the final model of Congdon (2009)."""

from dataclasses import dataclass
from itertools import product

import numpy as np
import pandas as pd
from scipy import sparse

from tractwise import cells
from tractwise.cells import AGES, CELL_AGE, CELL_RACE, CELL_SEX, CELLS, EDUCATION, SEXES
from tractwise.generated.country import Country, smooth_noise
from tractwise.generated.outcomes import RiskOutcome
from tractwise.generated.recipe import Recipe, trait_nodes
from tractwise.generated.social import Social

GROUPS = cells.ETHNIC_GROUPS
_AGES = (*AGES[:-2], "75+")
_SMOOTH_SHARE = 0.7  # of the variance of the state effects


@dataclass(frozen=True)
class RelativeRisk:
    """A person's log risk is the sum of their cell's, state's, tract's, education's and trait's."""

    outcome: RiskOutcome
    state_cell: np.ndarray
    tract_state: np.ndarray
    tract_sex: np.ndarray
    education_shares: np.ndarray  # by tract, sex and level
    hidden_trait: float
    effects: pd.DataFrame

    def of_people(
        self, tract: np.ndarray, cell: np.ndarray, trait: np.ndarray | float, education: np.ndarray
    ) -> np.ndarray:
        sex = CELL_SEX[cell]
        log_risk = (
            self.state_cell[self.tract_state[tract], cell]
            + self.tract_sex[tract, sex]
            + np.array(self.outcome.education)[sex, education]
            # The trait's factor has a mean of 1, so it leaves the population's effects as stated.
            + self.hidden_trait * (trait - self.hidden_trait / 2)
        )
        return np.minimum(np.exp(log_risk), 1)

    def of_cells(self, tracts: np.ndarray) -> np.ndarray:
        """Rates by tract and cell, averaged over education and the trait."""
        tract, cell = tracts[:, None], np.arange(CELLS)
        rates = np.zeros((len(tracts), CELLS))
        for level, (node, weight) in product(range(len(EDUCATION)), trait_nodes(self.hidden_trait)):
            share = weight * self.education_shares[tract, CELL_SEX, level]
            rates += share * self.of_people(tract, cell, node, np.array(level))
        return rates


def draw_relative_risk(
    recipe: Recipe, country: Country, social: Social, outcome: RiskOutcome
) -> RelativeRisk:
    rng = recipe.stream("effects", outcome.name)
    state = _state_effects(rng, country, outcome)
    county = rng.normal(0, outcome.county_sd, recipe.counties)
    tract = rng.normal(0, recipe.tract_sd_ratio * outcome.county_sd, recipe.tracts)
    slopes = np.outer(outcome.age_slopes, np.linspace(-1, 1, len(_AGES)))
    curves = np.array(outcome.age)[:, None] + slopes
    curves -= curves.mean(axis=-1, keepdims=True)

    sex, group = CELL_SEX, np.take(cells.ETHNIC_GROUP_OF, CELL_RACE)
    cell = (
        np.take(outcome.intercept, sex)
        + np.array(outcome.group)[sex, group]
        + curves[sex, group, np.minimum(CELL_AGE, len(_AGES) - 1)]
    )
    parent, centre = country.tract_county, country.county_poverty.mean()
    poverty = country.tract_poverty if recipe.tract_poverty else country.county_poverty[parent]
    tract_sex = (
        np.outer(poverty - centre, outcome.poverty)
        + np.array(outcome.rural_urban).T[social.county_rural_urban[parent] - 1]
        + (county[parent] + tract)[:, None]
    )

    terms: dict[str, tuple[list, object]] = {
        "intercept": ([SEXES], outcome.intercept),
        "group": ([SEXES, GROUPS], outcome.group),
        "education": ([SEXES, EDUCATION], outcome.education),
        "age": ([SEXES, GROUPS, _AGES], curves),
        "poverty": ([SEXES], outcome.poverty),
        "poverty_centre": ([], centre),
        "rural_urban": ([SEXES, "123456789"], outcome.rural_urban),
        "state": ([SEXES, GROUPS, country.states], state),
        "hidden_trait": ([], recipe.hidden_trait),
    }
    if outcome.county_sd:
        terms |= {"county": ([country.counties], county), "tract": ([country.tracts], tract)}
    effects = pd.DataFrame(
        [
            (outcome.name, term, ":".join(label), value)
            for term, (axes, values) in terms.items()
            for label, value in zip(product(*axes), np.asarray(values).ravel(), strict=True)
        ],
        columns=["measure", "term", "label", "value"],
    )
    return RelativeRisk(
        outcome=outcome,
        state_cell=cell + state[sex, group].T,
        tract_state=country.county_state[parent],
        tract_sex=tract_sex,
        education_shares=social.education_shares,
        hidden_trait=recipe.hidden_trait,
        effects=effects,
    )


def _state_effects(rng: np.random.Generator, country: Country, outcome: RiskOutcome) -> np.ndarray:
    """By sex, group and state. Over the states, each set has a mean of 0 and exactly its SD."""
    states = len(country.states)
    effects = np.zeros((len(SEXES), len(GROUPS), states))
    if states == 1:
        return effects
    member = sparse.csr_array(np.eye(states)[country.county_state])
    adjacency = (member.T @ country.adjacency @ member).sign().tocsr()
    for sex, group in np.ndindex(effects.shape[:2]):
        field = np.sqrt(_SMOOTH_SHARE) * smooth_noise(rng, adjacency)
        field += np.sqrt(1 - _SMOOTH_SHARE) * rng.standard_normal(states)
        effects[sex, group] = outcome.state_sd[group] * (field - field.mean()) / field.std()
    return effects
