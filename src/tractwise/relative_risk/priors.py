"""The paper's priors, and the weakly informative ones that are the default."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from tractwise.cells import Floats
from tractwise.fitting.priors import Wishart
from tractwise.relative_risk.groups import GROUPS

BETA_SHAPES = (0.5, 5.0)  # the range of v1 and v2


@dataclass(frozen=True)
class Priors:
    sds: dict[str, float]  # of the fixed effects, which are normal about zero
    age: Wishart
    state: Wishart  # over the groups in variant 3, and of one number in variant 2


def _alike(size: int, df: int, shared_sd: float, own_sd: float) -> Wishart:
    """Expects the groups to move together, so one with few records follows the others."""
    covariance = shared_sd**2 + own_sd**2 * np.eye(size)
    if size == 1:
        return Wishart(df * covariance, df, f"Gamma({df / 2:g}, {df * covariance.item() / 2:.2g})")
    return Wishart(df * covariance, df, f"Wishart({df} ({shared_sd}^2 J + {own_sd}^2 I), {df})")


def choose_priors(variant: int, as_published: bool) -> Priors:
    groups = len(GROUPS)
    sds = {"intercept": 3.0, "group": 0.7, "education": 0.7, "poverty": 2.5, "rural_urban": 0.15}
    if as_published:
        identity = Wishart(np.eye(groups), groups, f"Wishart(I, {groups})")
        gamma = Wishart(np.array([[0.002]]), 2, "Gamma(1, 0.001)")
        vague = dict.fromkeys(sds, 1000**0.5)
        return Priors(vague, identity, identity if variant == 3 else gamma)
    size = groups if variant == 3 else 1
    return Priors(sds, _alike(groups, 8, 0.3, 0.1), _alike(size, size + 2, 0.15, 0.12))


def leroux_diagonal(dependence: Any, neighbours: Floats) -> Any:
    return 1 - dependence + dependence * neighbours.sum(axis=1)


def leroux_precision(dependence: Any, neighbours: Floats) -> Any:
    """The Leroux prior with a spatial dependence for each state. Takes arrays or tensors.

    `neighbours` is a symmetric matrix of 0 and 1, and a state with none has dependence 0.
    The result is positive definite for all dependences l under 1, so it needs no repair. With L for
    the counts of neighbours, it is diag(l) (diag(L) - neighbours) diag(l), which is semidefinite as
    every graph's Laplacian is, plus the positive diagonal (1 - l) (1 + l L).
    """
    between = dependence[:, None] * neighbours * dependence[None, :]
    return np.eye(len(neighbours)) * leroux_diagonal(dependence, neighbours) - between
