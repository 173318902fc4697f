"""A truth in which a share of another outcome's cases began within the past year."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import expit

from tractwise.cells import CELL_AGE
from tractwise.generated.country import Country
from tractwise.generated.outcomes import OnsetOutcome
from tractwise.generated.recipe import Recipe
from tractwise.generated.risk import Risk, effects_table

_FROM_20 = np.where(CELL_AGE == 0, 5 / 7, 1)  # the share of each cell's people
_NO_ONSET = 0.05
_SKIPPING_STATES = 4  # one in so many does not ask


@dataclass(frozen=True)
class Onset:
    """The log odds that a case is new are its cell's plus its county's."""

    outcome: OnsetOutcome
    condition: Risk
    cell_logit: np.ndarray
    tract_logit: np.ndarray
    effects: pd.DataFrame

    def _share_new(self, tracts: np.ndarray) -> np.ndarray:
        return expit(np.add.outer(self.tract_logit[tracts], self.cell_logit))

    def of_cells(self, tracts: np.ndarray) -> np.ndarray:
        return _FROM_20 * self.condition.of_cells(tracts) * self._share_new(tracts)

    def at_risk(self, tracts: np.ndarray) -> np.ndarray:
        return _FROM_20 * (1 - self.condition.of_cells(tracts) * (1 - self._share_new(tracts)))

    def ages(
        self,
        rng: np.random.Generator,
        state: int,
        tract: np.ndarray,
        cell: np.ndarray,
        columns: dict[str, np.ndarray],
    ) -> np.ndarray:
        """Ages at diagnosis. A birthday has passed for half of the past year's cases, and only
        one has for half of the year before's."""
        share, luck = expit(self.tract_logit[tract] + self.cell_logit[cell]), rng.random(cell.size)
        years = np.select(
            [luck < share / 2, luck < 1.5 * share], [0, 1], 1 + rng.geometric(0.1, cell.size)
        )
        ages = np.clip(columns["AGE"] - years, 1, 97)
        ages = np.where((columns["AGE"] < 18) | (rng.random(cell.size) < _NO_ONSET), 98, ages)
        asked = (columns[self.condition.outcome.column] == 1) & ((state + 1) % _SKIPPING_STATES > 0)
        return np.where(asked, ages, np.nan)


def draw_onset(recipe: Recipe, country: Country, condition: Risk, outcome: OnsetOutcome) -> Onset:
    rng = recipe.stream("effects", outcome.name)
    state = rng.normal(0, outcome.state_sd, recipe.states)
    county = rng.normal(0, outcome.county_sd, recipe.counties)
    terms = {"state": (country.states, state), "county": (country.counties, county)}
    effects = effects_table(outcome.name, terms)
    by_tract = (state[country.county_state] + county)[country.tract_county]
    return Onset(outcome, condition, np.take(outcome.age, CELL_AGE), by_tract, effects)
