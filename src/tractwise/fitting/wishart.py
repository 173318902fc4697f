"""Wishart priors on precisions, for the PyMC models."""

from dataclasses import dataclass

import numpy as np

from tractwise.cells import Floats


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
