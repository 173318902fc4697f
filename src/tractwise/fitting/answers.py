"""The binomial log-likelihood of rows whose odds are a product of parts: cell, traits and area."""

import numpy as np

from tractwise.cells import Floats
from tractwise.compiling import compiled, inner
from tractwise.compiling.vectors import log_of

_ROWS_AT_ONCE = 256


@inner
def add_answers(pairs: np.ndarray, totals: Floats, odds: Floats, slopes: Floats) -> float:
    """Returns the part of the log-likelihood that is not linear in the parts' logits, and adds its
    slopes. `pairs` holds a run for each of a row's parts, saying which it is in every row."""
    value, block = 0.0, np.zeros(_ROWS_AT_ONCE)
    for first in range(0, len(totals), _ROWS_AT_ONCE):
        people = totals[first : first + _ROWS_AT_ONCE]
        for i in range(len(people)):
            block[i] = 1
        for start in range(first, len(pairs), len(totals)):
            at = pairs[start:]
            for i in range(len(people)):
                block[i] *= odds[at[i]]
        for i in range(len(people)):
            value -= people[i] * log_of(1 + block[i])
            block[i] *= people[i] / (1 + block[i])
        for start in range(first, len(pairs), len(totals)):
            at = pairs[start:]
            for i in range(len(people)):
                slopes[at[i]] -= block[i]
    return value


@compiled
def of_answers(pairs: np.ndarray, totals: Floats, odds: Floats, slopes: Floats) -> float:
    return add_answers(pairs, totals, odds, slopes)
