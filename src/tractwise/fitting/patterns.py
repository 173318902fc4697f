"""Which cells, traits and areas the rows of data fall in, as sparse matrices for repeated sums."""

from collections.abc import Sequence
from functools import cached_property
from itertools import combinations

import numpy as np
from scipy import sparse

from tractwise.cells import Floats, Indices


def _marking(columns: Sequence[Indices], width: int) -> sparse.csr_array:
    """A row for each row of data, with a 1 in each of its `columns`."""
    at = np.stack(columns, axis=1, dtype=np.int32)
    starts = np.arange(len(at) + 1, dtype=np.int32) * len(columns)
    return sparse.csr_array((np.ones(at.size), at.ravel(), starts), (len(at), width))


class Pattern:
    def __init__(self, personal: Sequence[Indices], area: Indices, cells: int, areas: int) -> None:
        self._personal, self._area, self._cells, self._areas = personal, area, cells, areas
        self.members = _marking([*personal, cells + area], cells + areas)
        self.pairs = np.concatenate([*personal, cells + area]).astype(np.uint32)

    @cached_property
    def _with_areas(self) -> sparse.csr_array:
        pairs = [self._area * self._cells + at for at in self._personal]
        return _marking(pairs, self._areas * self._cells)

    @cached_property
    def _among_cells(self) -> sparse.csr_array:
        pairs = [*((a, a) for a in self._personal), *combinations(self._personal, 2)]
        return _marking([a * self._cells + b for a, b in pairs], self._cells**2)

    def covariances(self, among_cells: Floats, with_areas: Floats) -> Floats:
        """For each row, the variance of the sum of its cells' parts, and twice their covariance
        with its area's."""
        among = 2 * among_cells - np.diag(among_cells.diagonal())
        return self._among_cells @ among.ravel() + 2 * (self._with_areas @ with_areas.ravel())

    def sums(self, values: Floats) -> tuple[Floats, Floats]:
        """Of a value for each row. First cell by cell, such that with its transpose added it is
        the sum over the rows that lie in both. Then area by cell."""
        among = (values @ self._among_cells).reshape(self._cells, self._cells)
        among[np.diag_indices(self._cells)] /= 2
        return among, (values @ self._with_areas).reshape(self._areas, self._cells)
