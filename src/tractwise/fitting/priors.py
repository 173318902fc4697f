"""Priors that the families share, as arrays: the intrinsic CAR, and the Wishart on precisions.

The CAR prior is a basis: its smoothest patterns, each with an independent weight.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy import linalg, sparse

from tractwise.cells import Floats

# Exact up to this many areas. Beyond it, the rougher patterns are left to the independent effects.
MOST_PATTERNS = 200
_MOST_DENSE = 1000


def neighbour_matrix(areas: list[str], pairs: list[tuple[str, str]]) -> sparse.csr_array:
    place = {area: i for i, area in enumerate(areas)}
    links = {(place[a], place[b]) for a, b in pairs if a in place and b in place and a != b}
    rows, columns = np.array(sorted(links), dtype=int).reshape(-1, 2).T
    return sparse.csr_array((np.ones(len(rows)), (rows, columns)), (len(areas), len(areas)))


def _connected_basis(neighbours: Floats, patterns: int, scaled: bool) -> Floats:
    if len(neighbours) == 1:
        return np.ones((1, 1))  # an island varies on its own
    laplacian = np.diag(neighbours.sum(axis=1)) - neighbours
    last = min(patterns, len(neighbours) - 1)
    if len(neighbours) < max(5 * last, _MOST_DENSE):
        values, vectors = linalg.eigh(laplacian, subset_by_index=(1, last))
    else:  # the few smoothest of many, which Lanczos's method finds much sooner
        start = np.random.default_rng(0).standard_normal(len(neighbours))
        found = sparse.linalg.eigsh(sparse.csc_array(laplacian), last + 1, sigma=-0.01, v0=start)
        values, vectors = (part[..., np.argsort(found[0])[1:]] for part in found)
    basis = vectors / np.sqrt(values)
    return basis / np.exp(np.log(np.sum(basis**2, axis=1)).mean() / 2) if scaled else basis


@lru_cache(maxsize=4)
def car_basis(
    areas: tuple[str, ...], pairs: tuple[tuple[str, str], ...], scaled: bool = True
) -> Floats:
    """If `scaled`, as in BYM2, the variances of each connected part have a geometric mean of 1."""
    neighbours = neighbour_matrix(list(areas), list(pairs))
    count, part = sparse.csgraph.connected_components(neighbours, directed=False)
    columns = []
    for members in (np.flatnonzero(part == i) for i in range(count)):
        patterns = max(MOST_PATTERNS * len(members) // len(areas), min(len(members), 10))
        basis = _connected_basis(neighbours[members][:, members].toarray(), patterns, scaled)
        columns.append(np.zeros((len(areas), basis.shape[1])))
        columns[-1][members] = basis
    return np.hstack(columns)


@dataclass(frozen=True)
class Wishart:
    """The prior of a precision, written as in BUGS: its mean is `df` times `scale`'s inverse."""

    scale: Floats
    df: float
    text: str

    @property
    def size(self) -> int:
        return len(self.scale)

    @property
    def root(self) -> Floats:
        """Lower triangular, and `root.T @ root` is the inverse of `scale`."""
        return np.tril(np.linalg.inv(np.linalg.cholesky(self.scale)))
