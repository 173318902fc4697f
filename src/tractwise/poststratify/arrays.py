"""Between Arrow's nested lists and NumPy's matrices."""

from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from tractwise.cells import CELLS


def to_matrix(lists: pa.Array) -> NDArray[Any]:
    return lists.flatten().to_numpy().reshape(len(lists), -1)


def to_lists(matrix: NDArray[np.floating]) -> pa.ListArray:
    starts = np.arange(len(matrix) + 1, dtype=np.int32) * matrix.shape[1]
    return pa.ListArray.from_arrays(starts, pa.array(matrix.ravel()))


def to_rows(**columns: Any) -> pa.StructArray:
    return pa.StructArray.from_arrays(list(columns.values()), list(columns))


def to_entries(lists: pa.Array) -> tuple[NDArray[Any], NDArray[Any], NDArray[np.float64]]:
    """Lists of (cell, population): where each starts, and then all their cells and populations."""
    entries, starts = lists.flatten(), lists.offsets.to_numpy()
    cells, people = (entries.field(name).to_numpy() for name in ("cell", "population"))
    return starts - starts[0], cells, people


def to_people(lists: pa.Array) -> NDArray[np.float64]:
    """The same lists as a row of all the cells each."""
    starts, cells, population = to_entries(lists)
    people = np.zeros((len(lists), CELLS))
    people[np.repeat(np.arange(len(lists)), np.diff(starts)), cells] = population
    return people


def in_order(records: pa.StructArray, *keys: str) -> pa.StructArray:
    """SQL gathers lists in no fixed order, and a sum's last digits depend on it."""
    columns = pa.table({key: records.field(key) for key in keys})
    return records.take(pc.sort_indices(columns, [(key, "ascending") for key in keys]))


def runs(values: pa.Array) -> list[slice]:
    """Where each run of equal values lies."""
    ends = pc.run_end_encode(values).run_ends.to_pylist()
    return [slice(start, end) for start, end in zip([0, *ends], ends, strict=False)]


def nest(rows: list[pa.Array]) -> pa.ListArray:
    starts = np.cumsum([0, *map(len, rows)], dtype=np.int32)
    return pa.ListArray.from_arrays(starts, rows[0] if len(rows) == 1 else pa.concat_arrays(rows))
