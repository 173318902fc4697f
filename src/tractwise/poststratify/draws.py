"""Sums and summaries of many areas' draws at once, which SQL's lists would take too long over."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tractwise.cells import Floats
from tractwise.compiling import compiled
from tractwise.poststratify.arrays import runs, to_lists, to_matrix, to_rows
from tractwise.poststratify.kernels import Singles

_ROWS_AT_ONCE = 128
_LEAST_DRAWS = 1000


def describe(draws: Floats | Singles) -> dict[str, Floats]:
    """Each row's SD and 95% interval, as the macro `spread` gives them."""
    found, position = np.empty((3, len(draws))), np.array([0.025, 0.975]) * (draws.shape[1] - 1)
    low = position.astype(int)
    for first in range(0, len(draws), _ROWS_AT_ONCE):
        own = slice(first, first + _ROWS_AT_ONCE)
        ordered = np.sort(draws[own], axis=1).astype(float, copy=False)
        below, above = ordered[:, low], ordered[:, low + 1]
        found[1:, own] = (below + (position - low) * (above - below)).T
        ordered -= ordered.mean(axis=1, keepdims=True)
        found[0, own] = np.sqrt(np.vecdot(ordered, ordered) / (draws.shape[1] - 1))
    return dict(zip(("se", "ci_lower", "ci_upper"), found, strict=True))


def spread_of(draws: pa.ListArray) -> pa.Array:
    """For a column of lists, which may be of several lengths."""
    parts = (describe(to_matrix(draws[run])) for run in runs(pc.list_value_length(draws)))
    return pa.concat_arrays([to_rows(**part) for part in parts])


def rounded(rates: Floats) -> Singles:
    """To the fewest decimals, and at least four, that keep each row within the Monte Carlo error of
    its mean. DuckDB then stores them in a third of the room. It is the running total that is
    rounded, so a row's mean moves by at most a 40,000th of itself."""
    error = rates.std(axis=1) / np.sqrt(max(rates.shape[1], _LEAST_DRAWS))
    most = np.clip(np.minimum(error, rates.sum(axis=1) / 20_000), 1e-12, 2e-4)
    step = 10 ** np.floor(np.log10(most))[:, None]
    steps = np.diff(np.rint(np.cumsum(rates, axis=1) / step), axis=1, prepend=0)
    return np.minimum(steps.astype(np.float32) * step.astype(np.float32), 1)  # as DuckDB unpacks


@compiled
def _weighted_sums(
    draws: Singles, weights: Floats, parts: np.ndarray, areas: np.ndarray, sums: Floats
) -> None:
    for i in range(len(parts)):
        total, own, weight = sums[areas[i]], draws[parts[i]], weights[i]
        for draw in range(len(total)):
            total[draw] += weight * own[draw]


def average_draws(parts: pa.StructArray, areas: pa.StructArray) -> pa.Array:
    """Each area's people, and in each draw the mean of its parts' rates, weighted by people. An
    area lists the names of its `parts`, among which may be some that have nobody."""
    names = areas.field("parts")
    members = pa.table({"area": pc.list_parent_indices(names), "name": names.flatten()})
    members = members.append_column("part", pc.index_in(members["name"], parts.field("part")))
    members = members.drop_null().sort_by([("area", "ascending"), ("name", "ascending")])
    part, (kept, area) = members["part"].to_numpy(), np.unique(members["area"], return_inverse=True)
    people, draws = parts.field("population").to_numpy()[part], to_matrix(parts.field("draws"))
    totals, sums = np.bincount(area, people), np.zeros((len(kept), draws.shape[1]))
    _weighted_sums(draws, people, part.astype(np.intp), area, sums)
    labels = {key: areas.field(key).take(kept) for key in ("level", "geoid")}
    return to_rows(**labels, population=totals, draws=to_lists(sums / totals[:, None]))
