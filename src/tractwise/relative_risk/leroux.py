"""The Leroux prior with a spatial dependence for each state. Takes arrays or tensors."""

from typing import Any

import numpy as np

from tractwise.cells import Floats


def diagonal(dependence: Any, neighbours: Floats) -> Any:
    return 1 - dependence + dependence * neighbours.sum(axis=1)


def precision(dependence: Any, neighbours: Floats) -> Any:
    """`neighbours` is a symmetric matrix of 0 and 1, and a state with none has dependence 0.

    It is positive definite for all dependences l under 1, so it needs no repair. With L for the
    counts of neighbours, it is diag(l) (diag(L) - neighbours) diag(l), which is semidefinite as
    every graph's Laplacian is, plus the positive diagonal (1 - l) (1 + l L).
    """
    between = dependence[:, None] * neighbours * dependence[None, :]
    return np.eye(len(neighbours)) * diagonal(dependence, neighbours) - between
