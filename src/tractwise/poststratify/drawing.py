"""Rates of tracts, of their pieces and of their groups of people, from one state's logits."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tractwise.cells import AGES, CELLS, Floats
from tractwise.poststratify import areas
from tractwise.poststratify.arrays import runs, to_entries, to_lists, to_matrix, to_people, to_rows
from tractwise.poststratify.kernels import Singles, crude_rates, to_odds
from tractwise.poststratify.weights import STATISTICS

Each = Callable[..., Iterable[Any]]  # `map`, or a pool's
_PIECES_A_TASK = 64
_SUMMARY = ("population", "estimate", "se", "ci_lower", "ci_upper")
_DIMENSIONS, _SUBGROUPS = (pa.array(labels) for labels in zip(*STATISTICS, strict=True))


def to_cells(cells: pa.StructArray, is_log: bool) -> areas.Cells:
    # A sex outside the measure may have no fit, and so no cells.
    at, logits = cells.field("cell").to_numpy(), to_matrix(cells.field("logits"))
    odds, (share, standard) = np.ones((CELLS, logits.shape[1]), np.float32), np.zeros((2, CELLS))
    odds[at], share[at] = to_odds(logits), cells.field("share").to_numpy()
    standard[at] = cells.field("standard_share").to_numpy()
    return areas.Cells(odds, share, standard.reshape(len(AGES), -1).max(axis=1), is_log)


def odds_of(
    cells: areas.Cells, pieces: pa.StructArray, strata: pa.StructArray
) -> tuple[Singles, Singles, np.ndarray]:
    """The odds of the pieces' strata by sex and draw, their factors by cell, and each piece's."""
    found = pc.index_in(pieces.field("stratum"), strata.field("stratum")).to_numpy()
    used, at = np.unique(found, return_inverse=True)
    odds = to_odds(to_matrix(strata.field("logits").take(used)))
    tilts = strata.field("tilts").take(used).flatten().to_numpy()
    factors = to_odds(tilts.reshape(-1, CELLS) if len(tilts) else np.zeros((len(odds), CELLS)))
    return odds.reshape(len(odds), -1, cells.odds.shape[1]), factors, at


def people_of(pieces: pa.StructArray, tracts: pa.StructArray) -> Floats:
    """Piece by cell. A piece that lists no people is the whole of its tract."""
    whole = tracts.field("cells").take(
        pc.index_in(pieces.field("stratum"), tracts.field("stratum"))
    )
    is_cut = pieces.field("cells").is_valid().to_numpy(zero_copy_only=False)
    return np.where(is_cut[:, None], to_people(pieces.field("cells")), to_people(whole))


def _statistics(rows: pa.StructArray, people: Floats, *keys: str) -> dict[str, Any]:
    """Labels for the statistics, row by statistic, that have people."""
    row, statistic = np.nonzero(people > 0)
    labels = {"dimension": _DIMENSIONS.take(statistic), "subgroup": _SUBGROUPS.take(statistic)}
    return {key: rows.field(key).take(row) for key in keys} | labels


def draw_pieces(
    cells: areas.Cells, strata: pa.StructArray, pieces: pa.StructArray, each: Each = map
) -> pa.Array:
    """The draws of the crude rate of each tract, or piece of one, with people in the universe."""

    def task(pieces: pa.StructArray) -> pa.Array:
        odds, tilts, at = odds_of(cells, pieces, strata)
        people = to_people(pieces.field("cells")) * cells.universe
        kept = people.any(axis=1)
        draws = crude_rates(cells.odds, odds, at[kept], people[kept], cells.is_log, tilts)
        labels = {key: pieces.field(key).filter(kept) for key in ("level", "geoid", "stratum")}
        return to_rows(**labels, population=people[kept].sum(axis=1), draws=to_lists(draws))

    tasks = (pieces[i : i + _PIECES_A_TASK] for i in range(0, len(pieces), _PIECES_A_TASK))
    return pa.concat_arrays(list(each(task, tasks)))


def summarise_pieces(
    cells: areas.Cells, strata: pa.StructArray, pieces: pa.StructArray, by_group: bool
) -> pa.Array:
    """Summaries of areas that lie within one stratum. Their draws are never stored."""
    (odds, tilts, at), entries = odds_of(cells, pieces, strata), to_entries(pieces.field("cells"))
    summary = areas.summaries(cells, odds, at, entries, by_group, tilts)
    columns = dict(zip(_SUMMARY, summary[summary[:, :, 0] > 0].T, strict=True))
    return to_rows(**_statistics(pieces, summary[:, :, 0], "geoid"), **columns)


def draw_groups(
    cells: areas.Cells,
    strata: pa.StructArray,
    tracts: pa.StructArray,
    wholes: pa.StructArray,
    plain_levels: pa.Array,
    each: Each = map,
    first: int = 1,
) -> pa.Array:
    """The draws of the age-adjusted and subgroup rates of each area's people in each county. By
    default the `first` statistic follows the crude rate, which is rolled up from tracts'."""
    pieces = wholes.field("pieces").flatten()
    labels = to_rows(**{key: wholes.field(key) for key in ("level", "geoid", "cells")})
    area_of = np.repeat(np.arange(len(wholes)), pc.list_value_length(wholes.field("pieces")))
    plain = pc.is_in(wholes.field("level"), plain_levels).to_numpy(zero_copy_only=False)
    keys = pa.table([pieces.field("county"), area_of, pieces.field("stratum")], list("cas"))
    order = pc.sort_indices(keys, [(name, "ascending") for name in "cas"]).to_numpy()

    def in_county(run: slice) -> pa.Array:
        own, (members, starts) = pieces.take(order[run]), np.unique(area_of[order[run]], True)
        (odds, tilts, at), people = odds_of(cells, own, strata), people_of(own, tracts)
        chosen, here = labels.take(members), np.add.reduceat(people, starts)
        everywhere = to_people(chosen.field("cells"))
        everywhere = np.where(
            everywhere.any(axis=1, keepdims=True), everywhere, here
        )  # for a tract
        weightings = list(map(partial(areas.weighting, cells), everywhere, ~plain[members]))
        split = zip(weightings, np.split(at, starts[1:]), np.split(people, starts[1:]), strict=True)
        parts = areas.part_draws(cells, odds, list(split), tilts)
        sizes = np.zeros((len(here), len(STATISTICS)))
        for size, part, is_plain in zip(sizes, here, plain[members], strict=True):
            counted = areas.weighting(cells, part, not is_plain).people
            size[first : len(counted)] = counted[first:]
        cases = [
            (part * whole.people[:, None])[size[: len(part)] > 0]
            for part, whole, size in zip(parts, weightings, sizes, strict=True)
        ]
        population = sizes[sizes > 0]
        return to_rows(
            **_statistics(chosen, sizes, "level", "geoid"),
            county=pa.repeat(own.field("county")[0], len(population)),
            population=population,
            draws=to_lists((np.vstack(cases) / population[:, None]).astype(np.float32)),
        )

    return pa.concat_arrays(list(each(in_county, runs(pieces.field("county").take(order)))))


def draw_parts(
    cells: areas.Cells,
    strata: pa.StructArray,
    tracts: pa.StructArray,
    wholes: pa.StructArray,
    each: Each = map,
) -> pa.Array:
    """The draws of the crude and age-adjusted rates of each area's people in each county."""
    return draw_groups(cells, strata, tracts, wholes, pc.unique(wholes.field("level")), each, 0)
