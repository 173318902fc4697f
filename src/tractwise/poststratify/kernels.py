"""Compiled loops. Rates and short sums of them are single precision, and longer sums double."""

import numba
import numpy as np
from numpy.typing import NDArray

from tractwise.cells import CELLS, RACES, Floats
from tractwise.compiling import compiled, inner

_RACES = len(RACES)
_TERMS = CELLS // 4  # of a short sum
Singles = NDArray[np.float32]


def to_odds(logits: Floats) -> Singles:
    # The limit keeps a product of two odds finite in single precision.
    return np.exp(np.clip(np.asarray(logits, np.float32), -40, 40))


@numba.njit(inline="always", error_model="numpy")
def to_rate(odds: np.float32, is_log: bool) -> np.float32:
    """With a log link, the `odds` are risks already."""
    return min(odds, np.float32(1)) if is_log else odds / (np.float32(1) + odds)


@inner
def _add_rates(
    total: Singles, people: float, cell: Singles, stratum: Singles, tilt: np.float32, is_log: bool
) -> None:
    weight = np.float32(people)
    for draw in range(len(total)):
        total[draw] += weight * to_rate(cell[draw] * stratum[draw] * tilt, is_log)


@inner
def _add(total: Floats, weight: float, values: Singles) -> None:
    for draw in range(len(total)):
        total[draw] += weight * values[draw]


@inner
def _clear(values: Singles) -> None:
    for draw in range(len(values)):
        values[draw] = 0


@numba.njit(inline="always")
def of_cell(by_sex: Singles, cell: int) -> Singles:
    """A stratum has one row of draws, or one for each sex."""
    return by_sex[cell // _RACES % len(by_sex)]


@inner
def _add_twice(
    totals: Singles,
    weights: Floats,
    cell: Singles,
    stratum: Singles,
    tilt: np.float32,
    is_log: bool,
) -> None:
    one, other, p, q = totals[0], totals[1], np.float32(weights[0]), np.float32(weights[1])
    for draw in range(len(cell)):
        rate = to_rate(cell[draw] * stratum[draw] * tilt, is_log)
        one[draw] += p * rate
        other[draw] += q * rate


@compiled
def mean_rates(
    cell_odds: Singles,
    stratum_odds: Singles,
    stratum: np.ndarray,
    weights: Floats,
    is_log: bool,
    tilts: Singles,
) -> Floats:
    """Two weighted sums of rates, by piece and draw. A piece lies in one `stratum`, and `weights`
    is piece by cell by the two."""
    rates = np.zeros((2, len(weights), cell_odds.shape[1]))
    part = np.zeros((2, cell_odds.shape[1]), np.float32)
    for piece in range(len(weights)):
        at = stratum[piece]
        for cell in range(len(cell_odds)):
            own, odds = weights[piece, cell], of_cell(stratum_odds[at], cell)
            if own[0] + own[1] > 0:
                _add_twice(part, own, cell_odds[cell], odds, tilts[at, cell], is_log)
            for side in range(2 if (cell + 1) % _TERMS == 0 else 0):
                _add(rates[side, piece], 1.0, part[side])
                _clear(part[side])
    return rates


@compiled
def _weighted_cases(
    cell_odds: Singles,
    stratum_odds: Singles,
    people: Floats,
    weights: Floats,
    is_log: bool,
    tilts: Singles,
) -> Floats:
    result = np.zeros((len(weights), cell_odds.shape[1]))
    cases = np.zeros(cell_odds.shape[1], np.float32)
    for first in range(0, len(people), _TERMS):  # whose odds then stay in the cache
        for cell in range(len(cell_odds)):
            is_empty = True
            _clear(cases)
            for at in range(first, min(first + _TERMS, len(people))):
                if people[at, cell] > 0:
                    odds, is_empty = of_cell(stratum_odds[at], cell), False
                    _add_rates(
                        cases, people[at, cell], cell_odds[cell], odds, tilts[at, cell], is_log
                    )
            for row in range(0 if is_empty else len(weights)):
                if weights[row, cell] != 0:
                    _add(result[row], weights[row, cell], cases)
    return result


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
    tilts = np.ones(people.shape, np.float32) if tilts is None else tilts
    return _weighted_cases(cell_odds, stratum_odds, people, weights, is_log, tilts)


@inner
def _add_powers(
    sums: Singles, people: np.float32, cell: Singles, stratum: Singles, tilt: np.float32
) -> None:
    first, second, third = sums[0], sums[1], sums[2]
    for draw in range(len(cell)):
        rate = to_rate(cell[draw] * stratum[draw] * tilt, False)
        cases = people * rate
        first[draw] += cases
        second[draw] += cases * rate
        third[draw] += cases * rate * rate


@compiled
def _power_sums(cell_odds: Singles, odds: Singles, people: Floats, tilts: Singles) -> Floats:
    result = np.zeros((3, cell_odds.shape[1]))
    part = np.zeros((3, cell_odds.shape[1]), np.float32)
    for at in range(len(people)):
        for cell in range(len(cell_odds)):
            if people[at, cell] > 0:
                count = np.float32(people[at, cell])
                _add_powers(part, count, cell_odds[cell], odds[at], tilts[at, cell])
        for power in range(3):
            _add(result[power], 1.0, part[power])
            _clear(part[power])
    return result


def power_sums(
    cell_odds: Singles, stratum_odds: Singles, people: Floats, tilts: Singles | None = None
) -> Floats:
    """By draw, the sums over everyone of the rate, its square and its cube."""
    tilts = np.ones(people.shape, np.float32) if tilts is None else tilts
    given = (cell_odds, stratum_odds, people.astype(float, copy=False), tilts)
    return _power_sums(*(np.require(array, requirements=("C", "W")) for array in given))
