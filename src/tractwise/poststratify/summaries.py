"""Summarise weighted sums of rates without storing or sorting their draws.

A stratum's rates are laid out in tiles of a few dozen draws by every cell. A tile stays in the
nearest cache while several areas' sums pass over it, and each sum stays in registers.
"""

from typing import NamedTuple

import numpy as np

from tractwise.cells import CELLS, Floats, Indices
from tractwise.compiling import compiled, inner
from tractwise.compiling.vectors import LANES, add_product, load, repeat, store
from tractwise.poststratify.kernels import Singles, of_cell, to_rate

_TILE = 6 * LANES  # two sums of six vectors leave four of AVX2's sixteen registers for the terms
_SUMS_AT_ONCE = 16
_SIGN = np.uint32(2**31)
_TAIL_DENSITY = 0.058  # of a standard normal at its 2.5% point


class Sums(NamedTuple):
    """Pairs of weighted sums over the same cells. A pair's terms run from one start to the next."""

    starts: Indices
    cells: Indices
    weights: Singles  # term by the two sums


class Buffers(NamedTuple):
    tiles: Singles  # flat: tile by cell by draw, less the cell's mean
    means: Floats  # by cell
    deviations: Singles  # sum by draw, padded to whole tiles
    guesses: Floats  # for each of a pair, the last interval's ends in SDs


def buffers(draws: int) -> Buffers:
    """For one thread, which uses them for stratum after stratum."""
    padded = -(-draws // _TILE) * _TILE
    deviations = np.zeros((2 * _SUMS_AT_ONCE, padded), np.float32)
    return Buffers(np.zeros(CELLS * padded, np.float32), np.zeros(CELLS), deviations, np.zeros(4))


@inner
def _count_below(values: Singles, cut: np.float32) -> int:
    count = np.int32(0)
    for i in range(len(values)):
        count = np.int32(count + (values[i] < cut))
    return int(count)


@inner
def _either_side(values: Singles, cut: np.float32) -> tuple[float, float]:
    """The largest value below the cut and the smallest of the rest."""
    # The bits of floats of one sign sort as integers do, and only an integer minimum vectorises.
    below = above = np.uint32(2**32 - 1)
    for i in range(len(values)):
        gap = np.float32(values[i] - cut).view(np.uint32)
        below, above = min(below, np.uint32(gap ^ _SIGN)), min(above, gap)
    under, over = np.uint32(below).view(np.float32), np.uint32(above & ~_SIGN).view(np.float32)
    return np.float64(cut) - np.float64(under), np.float64(cut) + np.float64(over)


@inner
def _ranked(values: Singles, rank: int) -> float:
    """The value with so many before it, whatever the ties."""
    high = 0.0
    for value in values:
        high = max(high, 2 * abs(np.float64(value)))
    low = -high
    for _ in range(48):
        cut = np.float64(np.float32((low + high) / 2))
        low, high = (cut, high) if _count_below(values, np.float32(cut)) <= rank else (low, cut)
    return _either_side(values, np.float32(low))[1] if high > low else 0.0


@inner
def _quantile(values: Singles, share: float, guess: float, spacing: float) -> float:
    """As NumPy's, by searching for a cut between the two values that it needs. Counting is many
    times faster than sorting. `spacing` is the usual gap between values near the answer."""
    position = share * (len(values) - 1)
    wanted, low, high = int(position) + 1, -1e30, 1e30
    for _ in range(20):
        cut = np.float32(guess)
        count = _count_below(values, cut)
        if count == wanted:
            below, above = _either_side(values, cut)
            break
        low, high = (guess, high) if count < wanted else (low, guess)
        guess += (wanted - count) * spacing
        guess = guess if low < guess < high else (low + high) / 2
    else:  # ties, or poor guesses
        below, above = _ranked(values, wanted - 1), _ranked(values, wanted)
    return below + (position - wanted + 1) * (above - below)


@compiled
def quantile(values: Singles, share: float, low: float, high: float) -> float:
    """`low` and `high` are guesses either side of the answer."""
    return _quantile(values, share, (low + high) / 2, 6 * (high - low) / len(values))


@inner
def _lay_out(
    cell_odds: Singles, by_sex: Singles, tilts: Singles, is_log: bool, cell: int, held: Buffers
) -> None:
    row, own, odds, tilt = held.deviations[0], cell_odds[cell], of_cell(by_sex, cell), tilts[cell]
    total = np.float32(0)
    for draw in range(len(odds)):
        row[draw] = to_rate(own[draw] * odds[draw] * tilt, is_log)
        total += row[draw]
    mean = np.float32(total / len(odds))
    held.means[cell], less, one = mean, repeat(-mean), repeat(1)
    for tile in range(len(row) // _TILE):
        for lane in range(0, _TILE, LANES):
            centred = add_product(less, one, load(row, tile * _TILE + lane))
            store(held.tiles, (tile * CELLS + cell) * _TILE + lane, centred)


@inner
def _add_up(sums: Sums, first: int, last: int, held: Buffers) -> None:
    """The deviations of these pairs of sums, in every draw."""
    tiles, out, width = held.tiles, held.deviations, held.deviations.shape[1]
    starts, cells, weights = sums
    for tile in range(width // _TILE):
        for pair in range(first, last):
            a0 = a1 = a2 = a3 = a4 = a5 = b0 = b1 = b2 = b3 = b4 = b5 = repeat(0)
            for term in range(np.uintp(starts[pair]), np.uintp(starts[pair + 1])):
                at = (tile * CELLS + cells[term]) * _TILE
                p, q = repeat(weights[term, 0]), repeat(weights[term, 1])
                rate = load(tiles, at)
                a0, b0 = add_product(a0, p, rate), add_product(b0, q, rate)
                rate = load(tiles, at + LANES)
                a1, b1 = add_product(a1, p, rate), add_product(b1, q, rate)
                rate = load(tiles, at + 2 * LANES)
                a2, b2 = add_product(a2, p, rate), add_product(b2, q, rate)
                rate = load(tiles, at + 3 * LANES)
                a3, b3 = add_product(a3, p, rate), add_product(b3, q, rate)
                rate = load(tiles, at + 4 * LANES)
                a4, b4 = add_product(a4, p, rate), add_product(b4, q, rate)
                rate = load(tiles, at + 5 * LANES)
                a5, b5 = add_product(a5, p, rate), add_product(b5, q, rate)
            at = 2 * (pair - first) * width + tile * _TILE
            store(out, at, a0)
            store(out, at + LANES, a1)
            store(out, at + 2 * LANES, a2)
            store(out, at + 3 * LANES, a3)
            store(out, at + 4 * LANES, a4)
            store(out, at + 5 * LANES, a5)
            store(out, at + width, b0)
            store(out, at + width + LANES, b1)
            store(out, at + width + 2 * LANES, b2)
            store(out, at + width + 3 * LANES, b3)
            store(out, at + width + 4 * LANES, b4)
            store(out, at + width + 5 * LANES, b5)


@inner
def _describe(deviations: Singles, mean: float, guesses: Floats, result: Floats) -> None:
    squares = np.float32(0)
    for draw in range(len(deviations)):
        squares += deviations[draw] * deviations[draw]
    sd = np.sqrt(squares / (len(deviations) - 1))
    result[0], result[1] = mean, sd
    spacing = sd / (_TAIL_DENSITY * len(deviations))
    for end in range(2):
        found = _quantile(deviations, 0.025 + 0.95 * end, guesses[end] * sd, spacing)
        result[2 + end] = min(max(mean + found, 0), 1)
        guesses[end] = found / sd if sd > 0 else 0  # areas of one stratum are much alike


@inner
def summarise_sums(
    cell_odds: Singles,
    by_sex: Singles,
    tilts: Singles,
    is_log: bool,
    sums: Sums,
    held: Buffers,
    result: Floats,
) -> None:
    """Fills `result`, pair by the two sums by (mean, SD, lower, upper), for one stratum's cells."""
    starts, cells, weights = sums
    for cell in range(CELLS):
        held.means[cell] = -1
    for term in range(starts[len(result)]):
        if held.means[cells[term]] < 0:
            _lay_out(cell_odds, by_sex, tilts, is_log, cells[term], held)
    for end in range(4):
        held.guesses[end] = 2.0 if end % 2 else -1.8
    for first in range(0, len(result), _SUMS_AT_ONCE):
        last = min(first + _SUMS_AT_ONCE, len(result))
        _add_up(sums, first, last, held)
        for pair in range(first, last):
            for side in range(2):
                mean = 0.0
                for term in range(starts[pair], starts[pair + 1]):
                    mean += weights[term, side] * held.means[cells[term]]
                if mean > 0:
                    own = held.deviations[2 * (pair - first) + side][: cell_odds.shape[1]]
                    _describe(own, mean, held.guesses[2 * side :], result[pair, side])


@compiled
def _summarise(*given: object) -> None:
    summarise_sums(*given)


def summarise(
    cell_odds: Singles,
    by_sex: Singles,
    weights: Floats,
    is_log: bool,
    tilts: Singles | None = None,
) -> Floats:
    """For each row of weights on one stratum's cells: the mean, SD and 95% interval."""
    rows, cells = map(np.ascontiguousarray, np.nonzero(weights))
    pairs = np.column_stack([weights[rows, cells], 0 * rows]).astype(np.float32)
    sums = Sums(np.searchsorted(rows, np.arange(len(weights) + 1)), cells, pairs)
    result, tilts = np.zeros((len(weights), 2, 4)), np.ones(CELLS, "f") if tilts is None else tilts
    _summarise(cell_odds, by_sex, tilts, is_log, sums, buffers(cell_odds.shape[1]), result)
    return result[:, 0]
