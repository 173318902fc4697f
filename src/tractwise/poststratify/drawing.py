"""Rates of tracts and of their pieces, from one state's logits."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tractwise.cells import AGES, CELLS, Floats
from tractwise.poststratify import areas
from tractwise.poststratify.arrays import to_entries, to_lists, to_matrix, to_people, to_rows
from tractwise.poststratify.draws import describe, rounded
from tractwise.poststratify.kernels import Singles, mean_rates, to_odds
from tractwise.poststratify.weights import STATISTICS, crude_and_adjusted

Each = Callable[..., Iterable[Any]]  # `map`, or a pool's
_PIECES_A_TASK = 128
_SUMMARY = ("population", "estimate", "se", "ci_lower", "ci_upper")
_DIMENSIONS, _SUBGROUPS = (pa.array(labels) for labels in zip(*STATISTICS, strict=True))


def to_cells(cells: pa.StructArray, is_log: bool) -> areas.Cells:
    # A sex outside the measure may have no fit, and so no cells.
    at, logits = cells.field("cell").to_numpy(), to_matrix(cells.field("logits"))
    odds, (share, standard) = np.ones((CELLS, logits.shape[1]), np.float32), np.zeros((2, CELLS))
    odds[at], share[at] = to_odds(logits), cells.field("share").to_numpy()
    standard[at] = cells.field("standard_share").to_numpy()
    return areas.Cells(odds, share, standard.reshape(len(AGES), -1).max(axis=1), is_log)


def odds_at(cells: areas.Cells, strata: pa.StructArray, at: np.ndarray) -> tuple[Singles, Singles]:
    """The odds of these strata by sex and draw, and their factors by cell."""
    odds, tilts = to_odds(to_matrix(strata.field("logits"))[at]), to_matrix(strata.field("tilts"))
    factors = to_odds(tilts[at]) if tilts.size else np.ones((len(at), CELLS), np.float32)
    return odds.reshape(len(at), -1, cells.odds.shape[1]), factors


def _homes(pieces: pa.StructArray, strata: pa.StructArray) -> np.ndarray:
    return pc.index_in(pieces.field("stratum"), strata.field("stratum")).to_numpy()


def odds_of(
    cells: areas.Cells, pieces: pa.StructArray, strata: pa.StructArray
) -> tuple[Singles, Singles, np.ndarray]:
    """As `odds_at` for the pieces' strata, and then which is each piece's."""
    used, at = np.unique(_homes(pieces, strata), return_inverse=True)
    return *odds_at(cells, strata, used), at


def people_of(pieces: pa.StructArray, tracts: pa.StructArray) -> Floats:
    """Piece by cell. A piece that lists no people is the whole of its tract."""
    whole = tracts.field("cells").take(_homes(pieces, tracts))
    is_cut = pieces.field("cells").is_valid().to_numpy(zero_copy_only=False)
    return np.where(is_cut[:, None], to_people(pieces.field("cells")), to_people(whole))


def labels_of(subgroups: np.ndarray) -> dict[str, pa.Array]:
    """Null for -1."""
    at = pa.array(subgroups + 2, mask=subgroups < 0)
    return {"dimension": _DIMENSIONS.take(at), "subgroup": _SUBGROUPS.take(at)}


def statistics(rows: pa.StructArray, people: Floats, *keys: str) -> dict[str, Any]:
    """Labels for the statistics, row by statistic, that have people."""
    row, statistic = np.nonzero(people > 0)
    labels = {"dimension": _DIMENSIONS.take(statistic), "subgroup": _SUBGROUPS.take(statistic)}
    return {key: rows.field(key).take(row) for key in keys} | labels


def _in_tasks(
    step: Callable[[pa.StructArray, Singles, Singles, np.ndarray], pa.Array],
    cells: areas.Cells,
    strata: pa.StructArray,
    pieces: pa.StructArray,
    each: Each,
) -> pa.Array:
    homes = _homes(pieces, strata)

    def task(first: int) -> pa.Array:
        used, at = np.unique(homes[first : first + _PIECES_A_TASK], return_inverse=True)
        return step(pieces[first : first + _PIECES_A_TASK], *odds_at(cells, strata, used), at)

    return pa.concat_arrays(list(each(task, range(0, len(pieces), _PIECES_A_TASK))))


def _drawn(
    cells: areas.Cells, pieces: pa.StructArray, odds: Singles, tilts: Singles, at: np.ndarray
) -> tuple[dict[str, Any], Floats]:
    people = to_people(pieces.field("cells")) * cells.universe
    kept, totals = people.any(axis=1), people.sum(axis=1)
    weights = crude_and_adjusted(people[kept], cells.standard)
    labels = {key: pieces.field(key).filter(kept) for key in ("level", "geoid", "stratum")}
    draws = mean_rates(cells.odds, odds, at[kept], weights, cells.is_log, tilts)
    return labels | {"population": totals[kept]}, draws


def draw_pieces(
    cells: areas.Cells, strata: pa.StructArray, pieces: pa.StructArray, each: Each = map
) -> pa.Array:
    """The draws of the crude rate of each tract, or piece of one, with people in the universe."""

    def step(*given: Any) -> pa.Array:
        columns, (draws, _) = _drawn(cells, *given)
        return to_rows(**columns, draws=to_lists(draws))

    return _in_tasks(step, cells, strata, pieces, each)


def draw_tracts(
    cells: areas.Cells,
    strata: pa.StructArray,
    tracts: pa.StructArray,
    round_draws: bool,
    each: Each = map,
) -> pa.Array:
    """As `draw_pieces`, with the draws as they are stored, their summaries, and those of the
    age-adjusted rate."""

    def step(*given: Any) -> pa.Array:
        columns, (draws, adjusted) = _drawn(cells, *given)
        stored = rounded(draws) if round_draws else draws.astype(np.float32)
        return to_rows(
            **{key: columns[key] for key in ("stratum", "population")},
            estimate=stored.mean(axis=1, dtype=float),
            **describe(stored),
            draws=to_lists(stored),
            adjusted=to_rows(
                estimate=adjusted.mean(axis=1), **describe(adjusted.astype(np.float32))
            ),
        )

    return _in_tasks(step, cells, strata, tracts, each)


def summarise_pieces(
    cells: areas.Cells,
    strata: pa.StructArray,
    pieces: pa.StructArray,
    by_group: bool,
    each: Each = map,
) -> pa.Array:
    """Summaries of areas that lie within one stratum. Their draws are never stored."""

    def step(some: pa.StructArray, odds: Singles, tilts: Singles, at: np.ndarray) -> pa.Array:
        summary = areas.summaries(cells, odds, at, to_entries(some.field("cells")), by_group, tilts)
        columns = dict(zip(_SUMMARY, summary[summary[:, :, 0] > 0].T, strict=True))
        return to_rows(**statistics(some, summary[:, :, 0], "geoid"), **columns)

    return _in_tasks(step, cells, strata, pieces, each)
