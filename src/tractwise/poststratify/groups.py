"""Age-adjusted and subgroup rates of the areas that reach into one state, from its logits."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tractwise.cells import Floats
from tractwise.poststratify import areas
from tractwise.poststratify.arrays import in_order, runs, to_lists, to_people, to_rows
from tractwise.poststratify.drawing import Each, odds_at, statistics
from tractwise.poststratify.draws import rounded
from tractwise.poststratify.weights import MEMBERS, STATISTICS


class _Pieces:
    """Those of all the areas, in order of county, area and stratum."""

    def __init__(self, wholes: pa.StructArray, tracts: pa.StructArray) -> None:
        lists = wholes.field("pieces")
        pieces, area = lists.flatten(), pc.list_parent_indices(lists)
        keys = pa.table([pieces.field("county"), area, pieces.field("stratum")], list("cas"))
        order = pc.sort_indices(keys, [(name, "ascending") for name in "cas"]).to_numpy()
        self.area, self.strata = area.to_numpy()[order], pieces.field("stratum").take(order)
        self.counties = runs(pieces.field("county").take(order))
        is_cut = pieces.field("cells").is_valid()
        listed = pa.concat_arrays([tracts.field("cells"), pieces.field("cells").filter(is_cut)])
        is_cut = is_cut.to_numpy(zero_copy_only=False)
        whole = pc.index_in(pieces.field("stratum"), tracts.field("stratum")).to_numpy()
        self._rows = np.where(is_cut, len(tracts) + np.cumsum(is_cut) - 1, whole)[order]
        self._people = to_people(listed)

    def people(self, run: slice) -> Floats:
        """A piece that lists no people is the whole of its tract."""
        return self._people[self._rows[run]]


def _draw(
    cells: areas.Cells,
    strata: pa.StructArray,
    tracts: pa.StructArray,
    wholes: pa.StructArray,
    is_plain: np.ndarray,
    first: int,
    each: Each,
) -> tuple[dict[str, object], Floats]:
    """From the `first` statistic on. Counties are added up in order, a draw at a time."""
    pieces, everywhere = _Pieces(wholes, tracts), to_people(wholes.field("cells"))
    homes = pc.index_in(pieces.strata, strata.field("stratum")).to_numpy()
    here, counts = np.zeros_like(everywhere), np.where(is_plain, 2, len(STATISTICS))
    for run in pieces.counties:
        members, starts = np.unique(pieces.area[run], True)
        here[members] += np.add.reduceat(pieces.people(run), starts)
    # A tract is not listed in full, since it has no people elsewhere.
    everywhere = np.where(everywhere.any(axis=1, keepdims=True), everywhere, here)

    def in_county(run: slice) -> tuple[np.ndarray, list[Floats]]:
        members, starts = np.unique(pieces.area[run], True)
        used, at = np.unique(homes[run], return_inverse=True)
        weightings = [areas.weighting(cells, everywhere[i], not is_plain[i]) for i in members]
        cuts = (np.split(values, starts[1:]) for values in (at, pieces.people(run)))
        odds, tilts = odds_at(cells, strata, used)
        parts = areas.part_draws(cells, odds, list(zip(weightings, *cuts, strict=True)), tilts)
        for part, whole in zip(parts, weightings, strict=True):
            part *= whole.people[:, None]
        return members, parts

    sizes = (here * cells.universe) @ MEMBERS.T
    sizes *= (np.arange(len(STATISTICS)) >= first) & (np.arange(len(STATISTICS)) < counts[:, None])
    is_kept = sizes > 0
    ends, cases = np.cumsum(is_kept.sum(axis=1)), np.zeros((is_kept.sum(), cells.odds.shape[1]))
    for members, parts in each(in_county, pieces.counties):
        for i, part in zip(members, parts, strict=True):
            own = part[is_kept[i, : len(part)]]
            cases[ends[i] - len(own) : ends[i]] += own
    cases /= sizes[is_kept][:, None]
    return statistics(wholes, sizes, "level", "geoid") | {"population": sizes[is_kept]}, cases


def draw_groups(
    cells: areas.Cells,
    strata: pa.StructArray,
    tracts: pa.StructArray,
    wholes: pa.StructArray,
    plain_levels: pa.Array,
    each: Each = map,
) -> pa.Array:
    """The draws of the age-adjusted and subgroup rates of each area's people in the state. Its
    crude rate is rolled up from its tracts'."""
    wholes = in_order(wholes, "level", "geoid")
    is_plain = pc.is_in(wholes.field("level"), plain_levels).to_numpy(zero_copy_only=False)
    columns, draws = _draw(cells, strata, tracts, wholes, is_plain, 1, each)
    return to_rows(**columns, draws=to_lists(draws.astype(np.float32)))


def draw_parts(
    cells: areas.Cells,
    strata: pa.StructArray,
    tracts: pa.StructArray,
    wholes: pa.StructArray,
    round_draws: bool,
    each: Each = map,
) -> pa.Array:
    """The draws of the crude and age-adjusted rates of each area's people in the state."""
    wholes = in_order(wholes, "level", "geoid")
    columns, draws = _draw(cells, strata, tracts, wholes, np.full(len(wholes), True), 0, each)
    if round_draws:
        is_tract = np.asarray(columns["level"]) == "tract"
        at = np.flatnonzero(is_tract & (np.asarray(columns["dimension"]) == "crude"))
        draws[at] = rounded(draws[at])
    return to_rows(**columns, draws=to_lists(draws.astype(np.float32)))
