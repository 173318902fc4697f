"""Compiled loops. Rates are single precision, and all sums of them are double."""

import numba
import numpy as np
from numpy.typing import NDArray

from tractwise.cells import RACES, Floats
from tractwise.compiling import compiled

_RACES = len(RACES)
Singles = NDArray[np.float32]


def to_odds(logits: Floats) -> Singles:
    # The limit keeps a product of two odds finite in single precision.
    return np.exp(np.clip(logits, -40, 40)).astype(np.float32)


@numba.njit(inline="always", error_model="numpy")
def to_rate(odds: np.float32, is_log: bool) -> np.float32:
    """With a log link, the `odds` are risks already."""
    return min(odds, np.float32(1)) if is_log else odds / (np.float32(1) + odds)


@compiled
def _add_rates(
    total: Floats, people: float, cell: Singles, stratum: Singles, tilt: np.float32, is_log: bool
) -> None:
    for draw in range(len(total)):
        total[draw] += people * to_rate(cell[draw] * stratum[draw] * tilt, is_log)


@numba.njit(inline="always")
def of_cell(by_sex: Singles, cell: int) -> Singles:
    """A stratum has one row of draws, or one for each sex."""
    return by_sex[cell // _RACES % len(by_sex)]


@compiled
def crude_rates(
    cell_odds: Singles,
    stratum_odds: Singles,
    stratum: np.ndarray,
    people: Floats,
    is_log: bool,
    tilts: Singles,
) -> Floats:
    """Piece by draw: the mean rate of its `people`, who are by cell and all in one `stratum`."""
    rates = np.zeros((len(people), cell_odds.shape[1]))
    for piece, at in enumerate(stratum):
        everyone = people[piece].sum()
        for cell in range(len(cell_odds)):
            if people[piece, cell] > 0:
                share, odds = people[piece, cell] / everyone, of_cell(stratum_odds[at], cell)
                _add_rates(rates[piece], share, cell_odds[cell], odds, tilts[at, cell], is_log)
    return rates


@compiled
def weighted_cases(
    cell_odds: Singles,
    stratum_odds: Singles,
    people: Floats,
    weights: Floats,
    is_log: bool,
    tilts: Singles | None = None,
) -> Floats:
    """Weighting by draw: the sum over strata and cells of weight x people x rate.

    Odds are by draw, `people` is stratum by cell, and `weights` is weighting by cell. `tilts`,
    stratum by cell, multiply the odds.
    """
    draws = cell_odds.shape[1]
    result = np.zeros((len(weights), draws))
    cases = np.empty(draws)
    for cell in range(len(cell_odds)):
        if not people[:, cell].any():
            continue
        cases[:] = 0
        for stratum in range(len(people)):
            if people[stratum, cell] > 0:
                odds = of_cell(stratum_odds[stratum], cell)
                tilt = np.float32(1) if tilts is None else tilts[stratum, cell]
                _add_rates(cases, people[stratum, cell], cell_odds[cell], odds, tilt, is_log)
        for row in range(len(weights)):
            weight, total = weights[row, cell], result[row]
            if weight != 0:
                for draw in range(draws):
                    total[draw] += weight * cases[draw]
    return result


@compiled
def power_sums(
    cell_odds: Singles, stratum_odds: Singles, people: Floats, tilts: Singles | None = None
) -> Floats:
    """By draw, the sums over everyone of the rate, its square and its cube."""
    draws, one = cell_odds.shape[1], np.float32(1)
    result = np.zeros((3, draws))
    part = np.empty((3, draws), np.float32)
    first, second, third = part[0], part[1], part[2]
    for stratum in range(len(people)):
        part[:] = 0
        for cell in range(len(cell_odds)):
            count, by_cell, by_stratum = (
                people[stratum, cell],
                cell_odds[cell],
                stratum_odds[stratum],
            )
            tilt = one if tilts is None else tilts[stratum, cell]
            for draw in range(draws if count > 0 else 0):
                odds = by_cell[draw] * by_stratum[draw] * tilt
                rate = odds / (one + odds)
                cases = np.float32(count) * rate
                first[draw] += cases
                second[draw] += cases * rate
                third[draw] += cases * rate * rate
        result += part
    return result
