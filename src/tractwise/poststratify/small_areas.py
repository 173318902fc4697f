"""Summaries of the areas that lie within one stratum, such as blocks. No draw is ever stored."""

from typing import NamedTuple

import numpy as np

from tractwise.cells import AGES, CELLS, RACES, SEXES, Floats, Indices
from tractwise.compiling import compiled, inner
from tractwise.poststratify.kernels import Singles
from tractwise.poststratify.summaries import Buffers, Sums, buffers, summarise_sums
from tractwise.poststratify.weights import MEMBERS

_AGES, _GROUPS = len(AGES), len(SEXES) * len(RACES)
_MEMBERS = MEMBERS[2:] > 0  # subgroup by cell
SUBGROUPS = len(_MEMBERS)


class Areas(NamedTuple):
    """In order of stratum. Each has a run of entries, in order of cell."""

    bounds: Indices  # where each stratum's areas start
    starts: Indices  # where each area's entries start
    cells: np.ndarray
    people: Floats


class Rows(NamedTuple):
    """The first row of an area, whose `subgroup` is -1, has its crude and age-adjusted rates."""

    area: Indices
    subgroup: Indices
    people: Floats
    summaries: Floats  # row by those two rates by (mean, SD, lower, upper)


@inner
def _whole(
    cells: np.ndarray, people: Floats, universe: Floats, standard: Floats, sums: Sums, term: int
) -> tuple[float, int]:
    """Adds the terms of an area's crude and age-adjusted rates. Returns its people and their end.
    Where it has nobody of an age, all its people stand in, with their own sex and race."""
    totals, everyone = np.zeros(_AGES + _GROUPS), 0.0
    _, terms, weights = sums
    for i in range(len(cells)):
        own = people[i] * universe[cells[i]]
        totals[cells[i] // _GROUPS] += own
        totals[_AGES + cells[i] % _GROUPS] += own
        everyone += own
    for i in range(len(cells)):
        own = people[i] * universe[cells[i]]
        if own > 0:
            age, terms[term] = cells[i] // _GROUPS, cells[i]
            weights[term, 0], weights[term, 1] = own / everyone, standard[age] * own / totals[age]
            term += 1
    for group in range(_GROUPS):
        share = totals[_AGES + group] / everyone if everyone > 0 else 0.0
        for age in range(_AGES if share > 0 else 0):
            terms[term] = age * _GROUPS + group
            weights[term, 0], weights[term, 1] = 0, standard[age] * share
            term += (totals[age] == 0) & (standard[age] > 0)
    return everyone, term


@inner
def _subgroup(
    cells: np.ndarray, people: Floats, universe: Floats, subgroup: int, sums: Sums, term: int
) -> tuple[float, int]:
    """Likewise for one of its ages, sexes or races."""
    start, everyone = term, 0.0
    for i in range(len(cells)):
        cell, own = np.intp(cells[i]), people[i] * universe[cells[i]]
        if own > 0 and _MEMBERS[subgroup, cell]:
            sums.cells[term], sums.weights[term, 0] = cell, own
            everyone, term = everyone + own, term + 1
    for i in range(start, term):
        sums.weights[i, 0], sums.weights[i, 1] = sums.weights[i, 0] / everyone, 0
    return everyone, term


@compiled
def _fill(
    cell_odds: Singles,
    universe: Floats,
    standard: Floats,
    is_log: bool,
    odds: Singles,
    tilts: Singles,
    areas: Areas,
    by_group: np.ndarray,
    sums: Sums,
    held: Buffers,
    rows: Rows,
) -> int:
    row = 0
    for stratum in range(len(odds)):
        first = row
        for area in range(areas.bounds[stratum], areas.bounds[stratum + 1]):
            start, end = areas.starts[area], areas.starts[area + 1]
            cells, people = areas.cells[start:end], areas.people[start:end]
            for subgroup in range(-1, SUBGROUPS * by_group[area]):
                term = sums.starts[row - first]
                if subgroup < 0:
                    count, term = _whole(cells, people, universe, standard, sums, term)
                else:
                    count, term = _subgroup(cells, people, universe, subgroup, sums, term)
                if count > 0:
                    rows.area[row], rows.subgroup[row], rows.people[row] = area, subgroup, count
                    row += 1
                    sums.starts[row - first] = term
        found = rows.summaries[first:row]
        summarise_sums(cell_odds, odds[stratum], tilts[stratum], is_log, sums, held, found)
    return row


def summarise_areas(
    cells: tuple[Singles, Floats, Floats, bool],
    odds: Singles,
    tilts: Singles,
    areas: Areas,
    by_group: np.ndarray,
) -> Rows:
    """`cells` are an `areas.Cells`. `odds` and `tilts` are by stratum, and `by_group` by area."""
    most = 1 + SUBGROUPS * by_group
    ends = np.append(0, np.cumsum(CELLS + 3 * np.diff(areas.starts) * by_group))[areas.bounds]
    terms, count = np.diff(ends).max(initial=0) + 1, most.sum()
    sums = Sums(np.zeros(count + 1, np.intp), np.empty(terms, np.intp), np.empty((terms, 2), "f"))
    area, subgroup = np.empty((2, count), np.intp)
    rows = Rows(area, subgroup, np.empty(count), np.zeros((count, 2, 4)))
    filled = _fill(*cells, odds, tilts, areas, by_group, sums, buffers(odds.shape[2]), rows)
    return Rows._make(column[:filled] for column in rows)
