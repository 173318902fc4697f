"""Share each person's rate out among six factors, by Shapley's rule.

A person is set against one drawn at random from the study area, who takes on that person's age,
sex, race, education, income and place, one at a time. A factor's part is the change that it makes,
averaged over every order of the six. An area's parts are the means of its people's.

A place is the one shift of every logit that gives a stratum its estimate. It is held as weights on
two neighbouring `SHIFTS`, so that it can be tabulated like the other five.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from math import comb
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from scipy.special import expit

from tractwise.cells import CELL_SEX, CELLS, KIND_SHAPE, KINDS, SEXES, SHAPE, Floats, Indices
from tractwise.compiling import compiled
from tractwise.poststratify.arrays import in_order, to_lists, to_matrix, to_people, to_rows
from tractwise.poststratify.drawing import Each
from tractwise.poststratify.kernels import Singles

FACTORS = ("age", "sex", "race", "education", "income", "place")
_FAR = np.array([2, 2.5, 3.5, 5, 8, 30])
SHIFTS = np.concatenate([-_FAR[::-1], np.linspace(-1.5, 1.5, 13), _FAR])
_STEPS = np.arange(len(SHIFTS))
_PEOPLE = CELLS * KINDS  # kinds of person, in all cells
_AREAS_A_TASK = 128


def shapley(rates: Floats, reference: Floats) -> Floats:
    """For each axis, its part in each entry of `rates`, less the mean over the `reference`."""
    count = rates.ndim
    parts = np.zeros((count, *rates.shape))
    for taken in product((False, True), repeat=count):
        own, others = (tuple(np.flatnonzero(np.equal(taken, side))) for side in (True, False))
        mean = np.sum(rates * reference.sum(own, keepdims=True), others, keepdims=True)
        for part, is_taken in zip(parts, taken, strict=True):
            share_of_orders = 1 / (count * comb(count - 1, len(own) - is_taken))
            part += mean * (share_of_orders if is_taken else -share_of_orders)
    return parts


@compiled
def _multiply(scales: Floats, leans: Floats, shares: Floats, mix: Singles) -> None:
    for area in range(len(mix)):
        for cell in range(CELLS):
            scale, lean, own = scales[area, cell], leans[area, CELL_SEX[cell]], mix[area, cell]
            for kind in range(KINDS):
                own[kind] = scale * lean[kind] * shares[cell, kind]


class _Kinds:
    """A measure's kinds of person. A cell outside the measure may have no row."""

    def __init__(self, cells: pa.StructArray, is_log: bool) -> None:
        self.is_log, at = is_log, cells.field("cell").to_numpy()
        self.universe, (self.shares, logits) = np.zeros(CELLS), np.zeros((2, CELLS, KINDS))
        self.universe[at] = cells.field("share").to_numpy()
        self.shares[at], logits[at] = (to_matrix(cells.field(x)) for x in ("shares", "logits"))
        logits = logits.reshape(-1, 1) + SHIFTS
        self.rates = np.exp(np.minimum(logits, 0)) if is_log else expit(logits)

    def mix(self, people: Floats, leans: Floats) -> Singles:
        """Area by person: the shares of its universe. `leans` is area by sex by kind."""
        people = people * self.universe
        people /= np.maximum(people.sum(axis=1, keepdims=True), 1e-300)
        totals = (leans @ self.shares.T)[:, CELL_SEX, np.arange(CELLS)]
        mix = np.empty((len(people), CELLS, KINDS), np.float32)
        _multiply(people / np.maximum(totals, 1e-30), leans, self.shares, mix)
        return mix.reshape(len(mix), _PEOPLE)


def _between(values: Floats, ladders: Floats) -> Floats:
    """Each value's position on its own rising ladder, as a fractional index."""
    low = np.clip(np.sum(ladders <= values[:, None], axis=1) - 1, 0, len(SHIFTS) - 2)
    below, above = (ladders[np.arange(len(low)), low + step] for step in (0, 1))
    return low + np.clip((values - below) / np.maximum(above - below, 1e-30), 0, 1 - 1e-9)


def _look_up(tables: Singles, mix: Singles, positions: Floats) -> Floats:
    """Area by table: the mean over its people, at its place. `tables` are by shift and person."""
    low = positions.astype(int)
    found = np.empty((len(mix), tables.shape[1]))
    for step in np.unique(low):
        own = low == step
        ends = (mix[own] @ tables[step : step + 2].reshape(-1, _PEOPLE).T).reshape(own.sum(), 2, -1)
        found[own] = ends[:, 0] + (positions[own, None] - step) * (ends[:, 1] - ends[:, 0])
    return found


@dataclass(frozen=True)
class _Strata:
    """One state's, in order."""

    kinds: _Kinds
    rows: pa.StructArray
    cells: pa.Array
    leans: Floats

    @classmethod
    def of(cls, kinds: dict[str, Any], strata: pa.StructArray, tracts: pa.StructArray) -> "_Strata":
        strata = in_order(strata, "stratum")
        at = pc.index_in(strata.field("stratum"), tracts.field("stratum"))
        leans = to_matrix(strata.field("leans")).reshape(len(strata), len(SEXES), KINDS)
        return cls(_Kinds(**kinds), strata, tracts.field("cells").take(at), leans)

    def column(self, name: str) -> Floats:
        return self.rows.field(name).to_numpy()

    def mix(self, at: Indices) -> Singles:
        return self.kinds.mix(to_people(self.cells.take(at)), self.leans[at])

    def surveyed(self, positions: Floats, is_local: bool) -> Floats:
        """The positions without what covariates add. If the model has no effects below the state,
        they are one position, since all else that sets them apart is the noise of the draws."""
        shares = self.column("population") / self.column("population").sum()
        # Between two shifts a position is linear in the rate, which grows about as this ladder.
        bend = 1 if self.kinds.is_log else 1 - 2 * shares @ self.column("estimate")
        bend = bend if abs(bend) > 0.01 else 0.01
        ladder = np.exp(bend * SHIFTS) / bend
        rungs = np.interp(positions, _STEPS, ladder) * np.exp(-bend * self.column("covariates"))
        if not is_local:
            rungs[:] = shares @ rungs
        return np.minimum(np.interp(rungs, ladder, _STEPS), _STEPS[-1] - 1e-9)


def _tasks(count: int) -> Iterator[Indices]:
    return (np.arange(i, min(i + _AREAS_A_TASK, count)) for i in range(0, count, _AREAS_A_TASK))


def place_people(
    kinds: dict[str, Any], strata: pa.StructArray, tracts: pa.StructArray, each: Each = map
) -> pa.Array:
    """One row: a state's people of each cell and kind at each of the `SHIFTS`, and each stratum's
    position among those."""
    state, positions = _Strata.of(kinds, strata, tracts), np.empty(len(strata))
    rates = state.kinds.rates.astype(np.float32)

    def task(at: Indices) -> Singles:
        mix = state.mix(at)
        positions[at] = _between(state.column("estimate")[at], (mix @ rates).astype(float))
        near = np.maximum(1 - np.abs(positions[at, None] - _STEPS), 0)
        return mix.T @ (near * state.column("population")[at, None]).astype(np.float32)

    people = np.reshape(sum(each(task, _tasks(len(strata)))), (1, -1))
    return to_rows(people=to_lists(people), positions=to_lists(positions[None]))


def share_rates(kinds: dict[str, Any], states: pa.StructArray) -> pa.Array:
    """Each factor's part in each person's rate, by shift, factor, cell and kind."""
    shape = (*SHAPE, *KIND_SHAPE, len(SHIFTS))
    people = to_matrix(in_order(states, "state").field("people")).sum(axis=0, dtype=float)
    parts = shapley(_Kinds(**kinds).rates.reshape(shape), people.reshape(shape) / people.sum())
    return pa.array(np.moveaxis(parts, -1, 0).ravel(), pa.float32())


def explain_pieces(
    kinds: dict[str, Any],
    parts: pa.Array,
    strata: pa.StructArray,
    tracts: pa.StructArray,
    positions: pa.Array,
    pieces: pa.StructArray,
    is_local: bool,
    each: Each = map,
) -> pa.Array:
    """The mean parts of each stratum's people, whose `level` is null, and of each cut piece's.
    `surveyed` is the part that place would have on the survey's evidence alone."""
    state, places = _Strata.of(kinds, strata, tracts), positions.to_numpy()
    tables = parts.to_numpy().reshape(len(SHIFTS), len(FACTORS), _PEOPLE)
    names, surveyed = state.rows.field("stratum"), state.surveyed(places, is_local)
    pieces = pieces.filter(pc.is_in(pieces.field("stratum"), names))
    pieces = in_order(pieces, "stratum", "level", "geoid")
    homes = pc.index_in(pieces.field("stratum"), names).to_numpy()

    def look_up(people: Floats, mix: Singles, at: Indices) -> Floats:
        found = _look_up(tables, mix, places[at]), _look_up(tables[:, -1:], mix, surveyed[at])
        return np.column_stack([people, *found])

    def whole(at: Indices) -> Floats:
        return look_up(state.column("population")[at], state.mix(at), at)

    def cut(at: Indices) -> Floats:
        people = to_people(pieces.field("cells").take(at))
        mix = state.kinds.mix(people, state.leans[homes[at]])
        return look_up(people @ state.kinds.universe, mix, homes[at])

    values = np.vstack([*each(whole, _tasks(len(strata))), *each(cut, _tasks(len(pieces)))])
    blank = pa.nulls(len(strata), pa.string())
    return to_rows(
        **{key: pa.concat_arrays([blank, pieces.field(key)]) for key in ("level", "geoid")},
        stratum=pa.concat_arrays([names, pieces.field("stratum")]),
        **dict(zip(("population", *FACTORS, "surveyed"), values.T.copy(), strict=True)),
    )
