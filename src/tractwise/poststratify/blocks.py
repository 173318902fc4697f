"""Blocks and block groups: gathered once by tract, and summarised for many measures in one pass."""

from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tractwise.cells import CELLS, Floats, Indices
from tractwise.compiling import compiled, inner
from tractwise.poststratify.arrays import to_rows
from tractwise.poststratify.drawing import Each, labels_of, odds_at, to_cells
from tractwise.poststratify.small_areas import Areas, summarise_areas

_BLOCK = 10**15  # a unit's number is 1 followed by its code, so a block's has 16 digits
_CODES = 10_000  # of blocks in a tract, whose first digit is the block group
_TRACTS_A_TASK = 64
_SUMMARY = ("estimate", "se", "ci_lower", "ci_upper")


@compiled
def _gather(
    starts: Indices, units: Indices, cells: np.ndarray, people: Floats, blocks: bool, out: Any
) -> None:
    """`out` gets, by tract, where its areas and entries end; then the areas' numbers and counts of
    entries; then the entries' cells and people."""
    area_ends, entry_ends, numbers, sizes, own_cells, own_people = out
    table, named = np.zeros((_CODES + 10, CELLS)), np.zeros(_CODES + 10, np.int64)
    area = entry = 0
    for tract in range(len(starts) - 1):
        for i in range(starts[tract], starts[tract + 1]):
            group = units[i] // 1000 if units[i] >= _BLOCK else units[i]
            table[_CODES + group % 10, cells[i]] += people[i]
            named[_CODES + group % 10] = group
            if blocks and units[i] >= _BLOCK:
                table[units[i] % _CODES, cells[i]] += people[i]
                named[units[i] % _CODES] = units[i]
        for row in range(len(named)):
            if named[row]:
                first = entry
                for cell in range(CELLS):
                    own_cells[entry], own_people[entry] = cell, table[row, cell]
                    entry += table[row, cell] > 0
                    table[row, cell] = 0
                numbers[area], sizes[area], named[row] = named[row], entry - first, 0
                area += 1
        area_ends[tract + 1], entry_ends[tract + 1] = area, entry


def gather_blocks(entries: pa.ListArray, blocks: pa.Array) -> pa.Array:
    """For each tract's list of (unit, cell, population): its block groups, and its blocks if they
    are wanted, as flat lists in a fixed order."""
    flat, starts = entries.flatten(), entries.offsets.to_numpy().astype(np.intp)
    most, kinds = 2 * len(flat) + 1, (np.int64, np.uint8, np.uint8, np.float64)
    out = (*np.zeros((2, len(starts)), np.int32), *(np.empty(most, kind) for kind in kinds))
    given = (flat.field(name).to_numpy() for name in ("unit", "cell", "population"))
    _gather(starts - starts[0], *given, blocks[0].as_py(), out)
    names = {"units": out[0], "sizes": out[0], "cells": out[1], "people": out[1]}
    return to_rows(
        **{
            name: pa.ListArray.from_arrays(ends, values[: ends[-1]])
            for (name, ends), values in zip(names.items(), out[2:], strict=True)
        }
    )


@inner
def _step(most: float) -> float:
    """The largest power of ten up to this, in billionths, and at most a fourth decimal."""
    step = 1.0
    while step < 1e5 and step * 10 <= most * 1e9:
        step *= 10
    return step


@compiled
def billionths(summaries: Floats, are_rounded: bool) -> np.ndarray:
    """The two rates by summary by row. If rounded, a mean moves by at most a 100,000th of itself.
    An SD moves by at most a 200th, and an interval outwards by a 100th of the SD."""
    found = np.empty((2, 4, len(summaries)), np.int32)
    for row in range(len(summaries)):
        for side in range(2):
            mean, sd, lower, upper = summaries[row, side]
            fine, step = _step(are_rounded * mean / 5e4), _step(are_rounded * sd / 100)
            found[side, 0, row] = np.rint(mean * 1e9 / fine) * fine
            found[side, 1, row] = np.rint(sd * 1e9 / step) * step
            found[side, 2, row] = np.floor(lower * 1e9 / step) * step
            found[side, 3, row] = np.ceil(upper * 1e9 / step) * step
    return found


def summarise_blocks(
    measures: pa.StructArray, tracts: pa.StructArray, each: Each = map
) -> pa.Array:
    """Each task takes a few tracts' blocks through all the measures. Rates are in billionths,
    which is finer than they are computed, and stores in half the room."""
    fits = []
    for own in measures:
        cells = to_cells(own["held"]["cells"].values, own["held"]["is_log"].as_py())
        strata, plain = own["strata"].values, own["plain_levels"].as_py()
        at = pc.index_in(tracts.field("stratum"), strata.field("stratum")).to_numpy()
        fits.append((own["measure"], cells, strata, at, plain, own["round_draws"].as_py()))

    def task(first: int) -> list[pa.Array]:
        some = tracts[first : first + _TRACTS_A_TASK]
        units, sizes, *entries = (
            some.field(name).flatten().to_numpy() for name in ("units", "sizes", "cells", "people")
        )
        bounds = some.field("units").offsets.to_numpy().astype(np.intp)
        starts = np.append(0, np.cumsum(sizes, dtype=np.intp))
        areas, found = Areas(bounds - bounds[0], starts, *entries), []
        for measure, cells, strata, at, plain, are_rounded in fits:
            by_group = np.where(units >= _BLOCK, "block" not in plain, "block_group" not in plain)
            odds = odds_at(cells, strata, at[first : first + len(some)])
            rows = summarise_areas(cells, *odds, areas, by_group)
            own, adjusted = billionths(rows.summaries, are_rounded)
            found.append(
                to_rows(
                    measure=pa.repeat(measure, len(rows.area)),
                    unit=units[rows.area],
                    **labels_of(rows.subgroup),
                    population=rows.people,
                    **dict(zip(_SUMMARY, own, strict=True)),
                    **{f"adjusted_{name}": x for name, x in zip(_SUMMARY, adjusted, strict=True)},
                )
            )
        return found

    by_task = list(each(task, range(0, len(tracts), _TRACTS_A_TASK)))
    return pa.concat_arrays([part for parts in zip(*by_task, strict=True) for part in parts])
