"""What PyMC models share: variables with Wishart priors, and coordinates that suit NUTS.

The coordinates decide only how fast the chains mix: what they sample is the model's own density.
Each random effect is measured from its approximate posterior mean, in approximate posterior SDs,
given the hyperparameters and the groups before it. That leaves effects with much data centred,
and makes those with little non-centred.
"""

from typing import Any

import numpy as np
import pymc as pm
import pytensor.tensor as pt
from pytensor.graph.replace import graph_replace
from scipy import linalg

from tractwise.cells import Floats
from tractwise.fitting.priors import Wishart
from tractwise.fitting.sampler import unpack
from tractwise.fitting.scoring import Block, Mode, layout


def variable(kind: Any, name: str, *parameters: Any, dims: tuple[str, ...]) -> Any:
    """With a shape fixed at once, which compiles to faster code than one read from `dims`."""
    shape = tuple(len(pm.modelcontext(None).coords[dim]) for dim in dims)
    return kind(name, *parameters, dims=dims, shape=shape)


def wishart_root(name: str, prior: Wishart, dim: str) -> Any:
    """A lower triangle K such that K'K has the Wishart prior, by Bartlett's decomposition."""
    df = prior.df - np.arange(prior.size)[::-1]
    squares = variable(pm.ChiSquared, f"{name}_squares", df, dims=(dim,))
    factor = np.eye(prior.size) * pt.sqrt(squares)
    if prior.size > 1:
        model = pm.modelcontext(None)
        pairs = [
            f"{a}, {b}" for i, a in enumerate(model.coords[dim]) for b in model.coords[dim][:i]
        ]
        model.add_coord(f"{dim}_pair", pairs)
        below = variable(pm.Normal, f"{name}_below", 0, 1, dims=(f"{dim}_pair",))
        slots = np.eye(prior.size**2)[:, np.flatnonzero(np.tri(prior.size, k=-1))]
        factor += (slots @ below).reshape((prior.size, prior.size))
    return pm.Deterministic(f"{name}_root", factor @ prior.root)


def coordinates(mode: Mode, sizes: dict[str, int], blocks: dict[str, Block]) -> dict[str, Floats]:
    """`sizes` counts each fixed effect's parameters."""
    fixed, like = sum(sizes.values()), layout(sizes, blocks)
    precision = mode.information + mode.prior_precision
    pull = np.linalg.solve(precision[:fixed, :fixed], precision[:fixed, fixed:])
    # What the data say of each random effect once the fixed effects have taken their share.
    information = np.diag(mode.information).copy()
    information[fixed:] -= np.sum(precision[:fixed, fixed:] * pull, axis=0)
    informations = unpack(np.maximum(information, 0), like)
    means = unpack(mode.effects, like)

    values: dict[str, Any] = {
        "pull": pull,
        "fixed": mode.effects[:fixed] + pull @ mode.effects[fixed:],
    }
    standardise = []
    for name, block in blocks.items():
        root = np.tril(np.linalg.inv(np.linalg.cholesky(np.linalg.inv(mode.precisions[name]))))
        factor = root @ np.linalg.inv(block.prior.root)
        scales = np.diag(root)[:, None]
        prior = np.kron(np.diag(np.diag(block.between)), scales * root)
        joint = prior + np.diag(informations[name].ravel())
        standardise.append(joint / np.sqrt(np.diag(joint))[:, None])
        values |= {
            f"{name}_information": informations[name],
            f"{name}_evidence": (joint @ means[name].ravel()).reshape(means[name].shape),
            f"{name}_log_squares": 2 * np.log(np.diag(factor)),
            f"{name}_ratios": (factor / np.diag(factor)[:, None])[np.tril_indices(len(root), -1)],
        }
    marginal = precision[fixed:, fixed:] - precision[fixed:, :fixed] @ pull
    standard = linalg.block_diag(*standardise)
    # The symmetric root keeps each coordinate nearest to its own effect.
    variances, axes = np.linalg.eigh(standard @ np.linalg.solve(marginal, standard.T))
    values["random_root"] = axes * np.sqrt(variances) @ axes.T
    values["fixed_root"] = np.linalg.cholesky(np.linalg.inv(precision[:fixed, :fixed]))
    return values


class Change:
    """Builds the model's unconstrained values from round ones, and keeps the log Jacobian."""

    def __init__(self, at: dict[str, Any]) -> None:
        self.at = at
        self.values: dict[str, Any] = {}
        self.log_jacobian: Any = 0.0

    def root(self, name: str, prior: Wishart) -> Any:
        """Bartlett's normals are measured against their row's diagonal, as regression slopes."""
        size = prior.size
        logs = self.at[f"{name}_log_squares"] + 0.3 * pm.Flat(f"z_{name}_squares", shape=size)
        self.values[f"{name}_squares"] = logs
        diagonal, unit = pt.exp(logs / 2), np.eye(size)
        if size > 1:
            rows, columns = np.tril_indices(size, -1)
            ratios = self.at[f"{name}_ratios"] + 0.3 * pm.Flat(f"z_{name}_below", shape=len(rows))
            self.values[f"{name}_below"] = ratios * diagonal[rows]
            self.log_jacobian += (np.arange(size) * logs).sum() / 2
            unit = unit + (np.eye(size**2)[:, rows * size + columns] @ ratios).reshape((size, size))
        return pm.Deterministic(f"{name}_root", (diagonal[:, None] * unit) @ prior.root)

    def random(self, name: str, prior: Wishart, row_precision: Any, standard: Any) -> Any:
        root = self.root(name, prior)
        scales = diagonal_of(root, prior.size)
        precision = row_precision[:, None] * scales**2 + self.at[f"{name}_information"]
        own = self.at[f"{name}_evidence"] / precision + standard / pt.sqrt(precision)
        self.log_jacobian -= pt.log(precision).sum() / 2
        lean, before = row_precision[:, None] * scales / precision, root * np.tri(prior.size, k=-1)
        effects = own
        for _ in range(prior.size - 1):  # each pass settles one more group
            effects = own - lean * (effects @ before.T)
        return effects


def diagonal_of(root: Any, size: int) -> Any:
    """With `pt.diagonal` in it, PyTensor 2.38 compiles the whole density three times over."""
    return (root * np.eye(size)).sum(axis=1)


def substitute(density: Any, swaps: dict[Any, Any], log_jacobian: Any) -> None:
    """Give the open model another's density, with that one's values written in its own."""
    swaps = {old: old.type.filter_variable(new) for old, new in swaps.items()}
    pm.Potential("density", graph_replace(density, swaps) + log_jacobian)
