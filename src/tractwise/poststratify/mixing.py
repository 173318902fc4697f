"""A cell's rate in an area as the mean over its kinds of person, without a pass over the kinds
for every draw.

The mean over kinds is exact at the posterior mean. There it gives each area and cell a tilt, on
the logit scale, from the cell's rate in the survey's own mix. What a draw adds to that is taken to
first order, as one number for the area that makes its crude rate right.
"""

import numpy as np
from scipy.special import expit, logit

from tractwise.cells import AGE_BANDS, GROUP_OF, GROUPS, KIND_SHAPE, KINDS, RACES, Floats

_LEVELS = [
    np.eye(n)[at] for n, at in zip(KIND_SHAPE, np.indices(KIND_SHAPE).reshape(2, -1), strict=True)
]
_IN_BAND = np.eye(len(AGE_BANDS))[GROUP_OF[:: len(RACES)] // len(RACES)]  # age and sex by band
_LIMIT = 15  # on a logit, so that no rate rounds to 0 or 1


def _by_group(weights: Floats, values: Floats) -> Floats:
    """Area by group by kind: the sum over a group's cells of each area's weight times the value."""
    areas, races = len(weights), len(RACES)
    by_race = values.reshape(-1, races, 1, KINDS).swapaxes(0, 1) * _IN_BAND[:, :, None]
    sums = weights.reshape(areas, -1, races).transpose(2, 0, 1).copy() @ by_race.reshape(
        races, len(_IN_BAND), -1
    )
    return sums.reshape(races, areas, -1, KINDS).transpose(1, 2, 0, 3).reshape(areas, GROUPS, KINDS)


class Mixer:
    def __init__(
        self, shares: Floats, cells: Floats, education: Floats, income: Floats, place: Floats
    ) -> None:
        """`shares` is cell by kind. The rest have draws last: each cell's logits, each group's and
        level's, and those of the place at which `marginal` is taken."""
        self.shares, self.place = shares, place
        self.cells, self.education, self.income = cells + place, education, income
        means = education.mean(axis=2)[:, :, None] + income.mean(axis=2)[:, None]
        self.means = self.cells.mean(axis=1)[:, None] + means.reshape(GROUPS, -1)[GROUP_OF]
        every = np.vstack([self.cells, *education, *income])
        self.deviations = (every - every.mean(axis=1, keepdims=True)).astype(np.float32)
        rates = expit(np.clip(self.means, -_LIMIT, _LIMIT))
        overall = np.sum(shares * rates, axis=1)
        self.reference = logit(overall)
        # How the cell's logit moves with each kind's.
        self.pull = shares * rates * (1 - rates) / (overall * (1 - overall))[:, None]

    def marginal(self) -> Floats:
        """Cell by draw: the logit in the survey's own mix, as `mixed_logits` gives it in SQL."""
        result = np.empty_like(self.cells)
        for cell, group in enumerate(GROUP_OF):
            kinds = self.education[group][:, None] + self.income[group]
            logits = self.cells[cell] + kinds.reshape(-1, len(self.place))
            result[cell] = logit(self.shares[cell] @ expit(np.clip(logits, -_LIMIT, _LIMIT)))
        return result - self.place

    def lean(self, county: Floats, leans: Floats, people: Floats) -> tuple[Floats, Floats]:
        """For areas of one county, with their `leans` by kind and `people` by cell: the tilts by
        cell and the logits by draw, both to be added to `marginal`."""
        gap = county - self.place
        rates = expit(np.clip(self.means + gap.mean(), -_LIMIT, _LIMIT))
        totals = leans @ self.shares.T
        overall = leans @ (self.shares * rates).T / totals
        tilts = logit(overall) - gap.mean() - self.reference

        variance = overall * (1 - overall)
        weight = (people + 1e-12) * variance
        weight /= weight.sum(axis=1, keepdims=True)
        # How the area's logit moves with each cell's and level's, beyond what `marginal` does.
        scale, pull = weight / (variance * totals), self.shares * rates * (1 - rates)
        by_cell = scale * (leans @ pull.T)
        by_kind = _by_group(scale, pull) * leans[:, None] - _by_group(weight, self.pull)
        more = by_cell - weight * self.pull.sum(axis=1)
        slopes = np.hstack([more, *((by_kind @ of).reshape(len(leans), -1) for of in _LEVELS)])
        slopes = slopes.astype(np.float32)
        by_county = np.outer(by_cell.sum(axis=1), gap - gap.mean())
        return tilts, self.place + gap.mean() + by_county + slopes @ self.deviations

    def pool(self, tilts: Floats, logits: Floats, people: Floats) -> tuple[Floats, Floats]:
        """The tilts and logits of those areas taken as one."""
        level = self.reference + (logits - self.place).mean()
        rates, people = expit(level + tilts), people + 1e-12
        weight = np.sum(people * rates * (1 - rates), axis=1)
        pooled = np.sum(people * rates, axis=0) / people.sum(axis=0)
        return logit(pooled) - level, weight @ logits / weight.sum()
