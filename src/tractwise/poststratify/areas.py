"""Crude, age-adjusted and subgroup rates of areas, from their cells and each stratum's logits."""

from typing import NamedTuple

import numpy as np

from tractwise.cells import CELLS, Floats
from tractwise.compiling import compiled
from tractwise.poststratify.kernels import Singles, weighted_cases
from tractwise.poststratify.summaries import summarise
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


@compiled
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
    count = _ALL_STATISTICS if subgroups else 2
    result = np.zeros((len(stratum), count, 5))
    order = np.argsort(stratum)
    bounds = np.searchsorted(stratum[order], np.arange(len(odds) + 1))
    people = np.empty((1, CELLS))
    for at in range(len(odds)):
        members = order[bounds[at] : bounds[at + 1]]
        weights = np.empty((len(members) * count, CELLS))
        for i, area in enumerate(members):
            people[:] = 0
            for entry in range(starts[area], starts[area + 1]):
                people[0, cell_of[entry]] = population[entry] * cells.universe[cell_of[entry]]
            total, of_person, empty = weigh(people[0], cells.standard, count)
            filled = stand_ins(people, empty)
            for row in range(count):
                result[area, row, 0] = total[row]
                for cell in range(CELLS):
                    weights[i * count + row, cell] = of_person[row, cell] * filled[0, cell]
        tilt = np.ones(CELLS, np.float32) if tilts is None else tilts[at]
        summary = summarise(cells.odds, odds[at], weights, cells.is_log, tilt)
        for row in range(len(summary)):
            result[members[row // count], row % count, 1:] = summary[row]
    return result
