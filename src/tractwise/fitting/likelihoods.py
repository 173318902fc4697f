"""Log-likelihoods of rows of data, with their derivatives in the linear predictor."""

from dataclasses import dataclass

import numpy as np

from tractwise.cells import Floats
from tractwise.fitting.design import Rows


@dataclass(frozen=True)
class Binomial:
    """Weighted counts with a logit link."""

    rows: Rows
    cases: Floats
    totals: Floats

    def expand(self, eta: Floats) -> tuple[float, Floats, Floats]:
        """The log-likelihood, and each row's slope and information."""
        odds = np.exp(np.minimum(eta, 100))
        rate = odds / (1 + odds)
        value = self.cases @ eta - self.totals @ np.log1p(odds)
        return float(value), self.cases - self.totals * rate, self.totals * rate / (1 + odds)

    def information_slope(self, eta: Floats) -> Floats:
        rate = 1 / (1 + np.exp(-eta))
        return self.totals * rate * (1 - rate) * (1 - 2 * rate)


@dataclass(frozen=True)
class Gaussian:
    """Given by each row's slope and information at a predictor of zero."""

    rows: Rows
    slope: Floats
    information: Floats

    def expand(self, eta: Floats) -> tuple[float, Floats, Floats]:
        value = self.slope @ eta - self.information @ eta**2 / 2
        return float(value), self.slope - self.information * eta, self.information

    def information_slope(self, eta: Floats) -> Floats:
        return np.zeros_like(eta)


Likelihood = Binomial | Gaussian
