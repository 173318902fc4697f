"""Summarise weighted sums of rates without storing or sorting their draws."""

from functools import partial

import numpy as np

from tractwise.cells import Floats
from tractwise.compiling import compiled
from tractwise.poststratify.kernels import Singles, of_cell, to_rate

# Reordering lets sums use vector instructions. No value here is NaN.
_compiled = partial(compiled, reorder=True)
_SIGN = np.uint32(2**31)


@_compiled
def _count_below(values: Singles, cut: float) -> int:
    count, limit = np.int32(0), np.float32(cut)
    for i in range(len(values)):
        count = np.int32(count + (values[i] < limit))
    return int(count)


@_compiled
def _either_side(values: Singles, cut: float) -> tuple[float, float]:
    """The largest value below the cut and the smallest of the rest."""
    # The bits of floats of one sign sort as integers do, and only an integer minimum vectorises.
    gaps = (values - np.float32(cut)).view(np.uint32)
    below = above = np.uint32(2**32 - 1)
    for i in range(len(gaps)):
        below, above = min(below, np.uint32(gaps[i] ^ _SIGN)), min(above, gaps[i])
    under, over = np.uint32(below).view(np.float32), np.uint32(above).view(np.float32)
    return cut - float(under), cut + float(over)


@_compiled
def quantile(values: Singles, share: float, low: float, high: float) -> float:
    """As NumPy's, by bisecting for a cut between the two values that it needs. Counting is many
    times faster than sorting. `low` and `high` are guesses either side of the answer."""
    position = share * (len(values) - 1)
    wanted = int(position) + 1
    for _ in range(24):
        cut = float(np.float32((low + high) / 2))
        count = _count_below(values, cut)
        if count == wanted:
            below, above = _either_side(values, cut)
            break
        low, high = (cut, high) if count < wanted else (low, cut)
    else:  # ties, or poor guesses
        ordered = np.sort(values)
        below, above = ordered[wanted - 1], ordered[wanted]
    return below + (position - wanted + 1) * (above - below)


@_compiled
def _centred_rates(
    cell_odds: Singles, by_sex: Singles, used: np.ndarray, is_log: bool, tilts: Singles | None
) -> tuple[Floats, Singles]:
    means, rates = np.zeros(len(cell_odds)), np.empty_like(cell_odds)
    for cell in np.flatnonzero(used):
        row, by_cell, total = rates[cell], cell_odds[cell], 0.0
        odds = of_cell(by_sex, cell)
        tilt = np.float32(1) if tilts is None else tilts[cell]
        for draw in range(len(odds)):
            row[draw] = to_rate(by_cell[draw] * odds[draw] * tilt, is_log)
            total += row[draw]
        means[cell] = total / len(odds)
        for draw in range(len(odds)):
            row[draw] -= np.float32(means[cell])
    return means, rates


@_compiled
def _combine(result: Singles, rates: Singles, weights: Floats, cells: np.ndarray) -> None:
    """Four cells to a pass, since storing the result costs as much as reading a cell."""
    result[:] = 0
    for i in range(0, len(cells) - 3, 4):
        a, b, c, d = rates[cells[i]], rates[cells[i + 1]], rates[cells[i + 2]], rates[cells[i + 3]]
        p, q = np.float32(weights[cells[i]]), np.float32(weights[cells[i + 1]])
        r, s = np.float32(weights[cells[i + 2]]), np.float32(weights[cells[i + 3]])
        for draw in range(len(result)):
            result[draw] += p * a[draw] + q * b[draw] + r * c[draw] + s * d[draw]
    for cell in cells[len(cells) // 4 * 4 :]:
        a, p = rates[cell], np.float32(weights[cell])
        for draw in range(len(result)):
            result[draw] += p * a[draw]


@_compiled
def summarise(
    cell_odds: Singles,
    by_sex: Singles,
    weights: Floats,
    is_log: bool,
    tilts: Singles | None = None,
) -> Floats:
    """For each row of weights on one stratum's cells: the mean, SD and 95% interval."""
    used = np.zeros(len(cell_odds), np.bool_)
    for row in range(len(weights)):
        for cell in range(len(cell_odds)):
            used[cell] |= weights[row, cell] > 0
    means, rates = _centred_rates(cell_odds, by_sex, used, is_log, tilts)
    result, deviations = np.zeros((len(weights), 4)), np.empty_like(cell_odds[0])
    cells = np.empty(len(cell_odds), np.intp)
    for row in range(len(weights)):
        count, mean = 0, 0.0
        for cell in range(len(cell_odds)):
            cells[count] = cell
            count += weights[row, cell] > 0
            mean += weights[row, cell] * means[cell]
        if count == 0:
            continue
        _combine(deviations, rates, weights[row], cells[:count])
        squares = np.float32(0)
        for draw in range(len(deviations)):
            squares += deviations[draw] * deviations[draw]
        sd = np.sqrt(squares / (len(deviations) - 1))
        result[row, 0], result[row, 1] = mean, sd
        result[row, 2] = max(mean + quantile(deviations, 0.025, -3.2 * sd, -0.4 * sd), 0)
        result[row, 3] = min(mean + quantile(deviations, 0.975, 0.8 * sd, 3.6 * sd), 1)
    return result
