"""Log-likelihoods of rows of data, with their derivatives in the linear predictor."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from tractwise.cells import Floats
from tractwise.fitting.design import Rows
from tractwise.fitting.patterns import Pattern

# From the logits of the cells, traits and areas to the log-likelihood and its slopes in them.
OfParts = Callable[[Floats], tuple[float, Floats]]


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

    def log_likelihood(self, eta: Floats) -> float:
        return float(self.cases @ eta - self.totals @ np.log1p(np.exp(np.minimum(eta, 100))))

    def of_parts(self, pattern: Pattern) -> OfParts:
        from tractwise.fitting.answers import of_answers

        cases, totals = self.cases @ pattern.members, np.array(self.totals, float)

        def expand(parts: Floats) -> tuple[float, Floats]:
            slopes = cases.astype(float)
            value = of_answers(pattern.pairs, totals, np.exp(np.minimum(parts, 50)), slopes)
            return value + cases @ parts, slopes

        return expand

    def information_at(self, eta: Floats) -> Floats:
        odds = np.exp(-np.abs(eta))
        return self.totals * odds / np.square(1 + odds)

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

    @cached_property
    def _sums(self) -> dict[Pattern, tuple[Floats, Any]]:
        return {}

    def of_parts(self, pattern: Pattern) -> OfParts:
        if pattern not in self._sums:
            weighted = pattern.members.T * self.information
            self._sums[pattern] = self.slope @ pattern.members, weighted @ pattern.members
        slopes, information = self._sums[pattern]

        def expand(parts: Floats) -> tuple[float, Floats]:
            fall = information @ parts
            return (slopes - fall / 2) @ parts, slopes - fall

        return expand

    def information_at(self, eta: Floats) -> Floats:
        return self.information

    def information_slope(self, eta: Floats) -> Floats:
        return np.zeros_like(eta)


Likelihood = Binomial | Gaussian
