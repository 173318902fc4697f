"""What a measure's rows all share, kept here under a key to spare SQL a copy in every row."""

import hashlib
from typing import TypeVar

import numpy as np
import pyarrow as pa

from tractwise.cells import AGES, CELLS
from tractwise.kinds import FACTORS, GROUPS
from tractwise.poststratify.areas import Cells
from tractwise.poststratify.kernels import to_odds
from tractwise.poststratify.mixing import Mixer
from tractwise.warehouse.arrays import in_order, to_matrix

_HELD_AT_ONCE = 100  # every state may have its own
_Held = TypeVar("_Held")
CELLS_BY_KEY: dict[str, Cells] = {}
MIXERS_BY_KEY: dict[str, Mixer] = {}


def _hold(store: dict[str, _Held], value: _Held, *parts: np.ndarray) -> str:
    key = hashlib.sha256(b"".join(part.tobytes() for part in parts)).hexdigest()
    store.pop(key, None)
    store[key] = value
    if len(store) > _HELD_AT_ONCE:
        del store[next(iter(store))]
    return key


def hold_cells(cells: pa.StructArray, is_log: bool) -> str:
    # A sex outside the measure may have no fit, and so no cells.
    at, logits = cells.field("cell").to_numpy(), to_matrix(cells.field("logits"))
    odds, (share, standard) = np.ones((CELLS, logits.shape[1]), np.float32), np.zeros((2, CELLS))
    odds[at], share[at] = to_odds(logits), cells.field("share").to_numpy()
    standard[at] = cells.field("standard_share").to_numpy()
    parts = (odds, share, standard.reshape(len(AGES), -1).max(axis=1))
    return _hold(CELLS_BY_KEY, Cells(*parts, is_log), *parts, np.array(is_log))


def hold_mix(cells: pa.StructArray, levels: pa.StructArray, place: pa.Array) -> str:
    cells, levels = in_order(cells, "cell"), in_order(levels, "factor", "cell_group", "rank")
    logits = to_matrix(levels.field("logits"))
    education, income = np.split(logits, [GROUPS * len(FACTORS["education"])])
    parts = (
        to_matrix(cells.field("shares")),
        to_matrix(cells.field("logits")),
        education.reshape(GROUPS, -1, len(place)),
        income.reshape(GROUPS, -1, len(place)),
        place.to_numpy(),
    )
    return _hold(MIXERS_BY_KEY, Mixer(*parts), *parts)
