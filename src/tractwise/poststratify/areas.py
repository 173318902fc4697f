"""Crude, age-adjusted and subgroup rates of areas, from their cells and each stratum's logits."""

from typing import NamedTuple

import numpy as np

from tractwise.cells import CELLS, Floats
from tractwise.poststratify.kernels import Singles, weighted_cases
from tractwise.poststratify.small_areas import Areas, summarise_areas
from tractwise.poststratify.weights import STATISTICS, stand_ins, weigh

_ALL_STATISTICS = len(STATISTICS)


class Cells(NamedTuple):
    """One measure's cells."""

    odds: Singles  # cell by draw
    universe: Floats  # the share of each cell's people that the measure covers
    standard: Floats  # each age's share of the standard population
    is_log: bool  # a log link, and not a logit


class Weighting(NamedTuple):
    people: Floats  # by statistic
    weights: Floats  # statistic by cell
    empty: np.ndarray  # the ages at which the area has nobody


def weighting(cells: Cells, whole: Floats, subgroups: bool) -> Weighting:
    count = _ALL_STATISTICS if subgroups else 2
    return Weighting(*weigh(whole * cells.universe, cells.standard, count))


def part_draws(
    cells: Cells,
    odds: Singles,
    parts: list[tuple[Weighting, np.ndarray, Floats]],
    tilts: Singles | None = None,
) -> list[Floats]:
    """What each part, given by its area's weighting and its strata and their people, adds to the
    area's statistics by draw. Parts with the same people, as a county's are in its state and in
    the total, share one pass over the cells."""
    alike: dict[bytes, list[int]] = {}
    filled = [stand_ins(people * cells.universe, area.empty) for area, _, people in parts]
    for i, (_, strata, _) in enumerate(parts):
        alike.setdefault(filled[i].tobytes() + strata.tobytes(), []).append(i)
    result: dict[int, Floats] = {}
    for members in alike.values():
        strata, people, start = parts[members[0]][1], filled[members[0]], 0
        weights = np.concatenate([parts[i][0].weights for i in members])
        tilted = None if tilts is None else tilts[strata]
        draws = weighted_cases(cells.odds, odds[strata], people, weights, cells.is_log, tilted)
        for i in members:
            end = start + len(parts[i][0].weights)
            result[i], start = draws[start:end], end
    return [result[i] for i in range(len(parts))]


def summaries(
    cells: Cells,
    odds: Singles,
    stratum: np.ndarray,
    lists: tuple[np.ndarray, np.ndarray, Floats],
    subgroups: bool,
    tilts: Singles | None = None,
) -> Floats:
    """Area by statistic by (people, mean, SD, lower, upper), for areas that each lie within one
    `stratum` of `odds`. `lists` holds where each area's entries start, their cells and people."""
    starts, cell_of, population = lists
    order, sizes = np.argsort(stratum, kind="stable"), np.diff(starts)
    entries = np.argsort(
        np.repeat(order.argsort() * CELLS, sizes) + cell_of[starts[0] : starts[-1]]
    )
    given = cell_of[starts[0] + entries].astype(np.uint8), population[starts[0] + entries]
    for array in given:
        array.flags.writeable = False  # as Arrow's are, so that one compiled loop serves both
    bounds = np.searchsorted(stratum[order], np.arange(len(odds) + 1))
    areas = Areas(bounds, np.append(0, np.cumsum(sizes[order], dtype=np.intp)), *given)
    tilts = np.ones((len(odds), CELLS), np.float32) if tilts is None else tilts
    rows = summarise_areas(cells, odds, tilts, areas, np.full(len(order), subgroups))
    result = np.zeros((len(order), _ALL_STATISTICS if subgroups else 2, 5))
    area, is_whole = order[rows.area], rows.subgroup < 0
    own, adjusted = (np.column_stack([rows.people, rows.summaries[:, side]]) for side in (0, 1))
    result[area, np.where(is_whole, 0, rows.subgroup + 2)] = own
    result[area[is_whole], 1] = adjusted[is_whole]
    return result
