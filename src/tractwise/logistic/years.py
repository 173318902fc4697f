"""Pooled years as a term of the model.

Years differ in their rates and in which counties they name. Without this term, a county would take
the rate of the years that name it.
"""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy.linalg import block_diag, null_space

from tractwise.cells import Floats, Indices
from tractwise.fitting.design import Design, Term
from tractwise.fitting.results import Effect

_SD = 0.3  # of a year about the pooled rate, in logits; chosen, not estimated


@dataclass(frozen=True)
class Years:
    shares: pd.Series  # by state and year: the share of the state's pooled weight
    start: int  # the design's row for records with no such effect. The others' rows follow it

    def rows(self, survey: pd.DataFrame) -> Indices:
        keys = pd.MultiIndex.from_frame(survey[["state", "year"]])
        return self.start + 1 + self.shares.index.get_indexer(keys)

    def added_to(self, design: Design) -> Design:
        """Each state's effects have a weighted mean of zero, so the other terms give the pool."""
        by_state = self.shares.groupby("state", sort=True)
        basis = block_diag(*(null_space(own.to_numpy()[None]) for _, own in by_state))
        membership = np.pad(np.eye(len(basis)), ((self.start + 1, 0), (0, 0)))
        labels = self.shares.index.to_frame(index=False)
        term = Term("year", "cell", labels, membership, basis, _SD, "centred Normal")
        return design.with_cell_term(term)

    def pooled(self, state: Effect, effects: Floats, survey: pd.DataFrame, rate: Floats) -> Effect:
        """The mean of the years' rates is not the rate at their mean logit. This adds the
        second-order difference to each state's effect."""
        slope = survey["weight"] * rate * (1 - rate)
        bend = (slope * (1 - 2 * rate)).groupby(survey["state"]).sum()
        bend /= slope.groupby(survey["state"]).sum()
        squares = pd.DataFrame(effects**2, self.shares.index).mul(self.shares, axis=0)
        shifts = squares.groupby("state").sum().mul(bend / 2, axis=0)
        return replace(
            state, draws=state.draws + shifts.reindex(state.labels["geoid"]).fillna(0).to_numpy()
        )


def find_years(survey: pd.DataFrame, design: Design) -> Years | None:
    """Of the states that name counties in any of several years."""
    placed = survey[survey["state"].isin(survey["state"][survey["county"].notna()].unique())]
    weights = placed.groupby(["state", "year"])["weight"].sum()
    weights = weights[weights.groupby("state").transform("size") > 1]
    if weights.empty:
        return None
    return Years(weights / weights.groupby("state").transform("sum"), len(design.cell_columns))
