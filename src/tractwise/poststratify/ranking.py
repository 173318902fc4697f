"""Where areas stand among each other and against the wholes that they lie in, draw by draw."""

import numpy as np
import pyarrow as pa

from tractwise.poststratify.arrays import in_order, to_matrix, to_rows
from tractwise.poststratify.kernels import Singles

_SAME = 1e-6  # two areas' draws differ by less only if they hold the same people
_DRAWS_AT_ONCE = 100


def _ranks(rates: Singles) -> np.ndarray:
    """Along each row, from 1 for the highest. Ties share the best of their ranks."""
    order = np.argsort(-rates, axis=1)
    falls = np.diff(np.take_along_axis(rates, order, axis=1), axis=1, prepend=np.inf) != 0
    places = np.maximum.accumulate(falls * np.arange(1, rates.shape[1] + 1, dtype=np.int32), axis=1)
    ranks = np.empty_like(places)
    np.put_along_axis(ranks, order, places, axis=1)
    return ranks


def _chance_above(draws: Singles, whole: pa.Array) -> pa.Array:
    if not len(whole):
        return pa.nulls(len(draws), pa.float64())
    gaps = draws - whole.to_numpy()
    is_whole = np.abs(gaps).max(axis=1) <= _SAME * draws.max(axis=1)
    return pa.array(np.mean(gaps > 0, axis=1), mask=is_whole)


def stand_areas(areas: pa.StructArray, state: pa.Array, study: pa.Array) -> pa.Array:
    """Each area's rank with its 95% interval, and its chances of being above the two wholes."""
    areas = in_order(areas, "geoid")
    draws = to_matrix(areas.field("draws"))
    count = draws.shape[1]
    by_draw = (draws[:, i : i + _DRAWS_AT_ONCE].T.copy() for i in range(0, count, _DRAWS_AT_ONCE))
    ranks = np.vstack(list(map(_ranks, by_draw))).T.copy()
    ends = [-(-count * fortieths // 40) - 1 for fortieths in (1, 39)]  # as quantile_disc has them
    ranks.partition(ends, axis=1)
    return to_rows(
        geoid=areas.field("geoid"),
        area_rank=_ranks(areas.field("estimate").to_numpy()[None])[0],
        area_rank_ci_lower=ranks[:, ends[0]].copy(),
        area_rank_ci_upper=ranks[:, ends[1]].copy(),
        areas_ranked=np.full(len(areas), len(areas), np.int32),
        chance_above_state=_chance_above(draws, state),
        chance_above_study=_chance_above(draws, study),
    )
