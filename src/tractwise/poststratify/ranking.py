"""Where areas stand among each other and against the wholes that they lie in, draw by draw."""

import numpy as np
import pyarrow as pa

from tractwise.compiling import compiled
from tractwise.poststratify.arrays import in_order, to_matrix, to_rows
from tractwise.poststratify.kernels import Singles

_SAME = 1e-6  # two areas' draws differ by less only if they hold the same people
_DRAWS_AT_ONCE = 32


@compiled
def _place(keys: np.ndarray, ranks: np.ndarray) -> None:
    """Each row of `keys` rises, with a rate in its high half and its area in the low."""
    for draw in range(len(keys)):
        place, last = 0, -1
        for above, key in enumerate(keys[draw, ::-1]):
            place, last = (place if key >> 32 == last else above + 1), key >> 32
            ranks[key & 0xFFFFFFFF, draw] = place


def _ranks(draws: Singles) -> np.ndarray:
    """Area by draw, from 1 for the highest. Ties share the best of their ranks. The bits of rates
    sort as the rates do, and sorting numbers is several times faster than finding their order."""
    ranks, bits = np.empty(draws.shape, np.int32), np.abs(draws, dtype=np.float32).view(np.int32)
    for first in range(0, draws.shape[1], _DRAWS_AT_ONCE):
        some = slice(first, first + _DRAWS_AT_ONCE)
        keys = bits[:, some].T.astype(np.int64, order="C") << 32 | np.arange(len(draws))
        keys.sort()
        _place(keys, own := np.empty(keys.shape[::-1], np.int32))
        ranks[:, some] = own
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
    count, ranks, means = draws.shape[1], _ranks(draws), areas.field("estimate").to_numpy()
    ends = [-(-count * fortieths // 40) - 1 for fortieths in (1, 39)]  # as quantile_disc has them
    ranks.sort()
    return to_rows(
        geoid=areas.field("geoid"),
        area_rank=(np.searchsorted(np.sort(-means), -means) + 1).astype(np.int32),
        area_rank_ci_lower=ranks[:, ends[0]].copy(),
        area_rank_ci_upper=ranks[:, ends[1]].copy(),
        areas_ranked=np.full(len(areas), len(areas), np.int32),
        chance_above_state=_chance_above(draws, state),
        chance_above_study=_chance_above(draws, study),
    )
