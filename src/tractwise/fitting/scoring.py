"""A quick normal approximation of a posterior with Wishart priors, by Fisher scoring within EM.

It only supplies the sampler's coordinates, so it need not be exact.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import linalg

from tractwise.cells import Floats
from tractwise.fitting.priors import Wishart
from tractwise.fitting.sampler import pack, unpack

_ROUNDS = 25


@dataclass(frozen=True)
class Block:
    """A random effect, as a matrix with a column for each group."""

    prior: Wishart
    between: Floats  # the precision between its rows, at a middling dependence


@dataclass(frozen=True)
class Mode:
    effects: Floats  # the fixed effects, and then each block
    information: Floats  # of the likelihood
    prior_precision: Floats
    precisions: dict[str, Floats]  # between groups, for each block


def layout(fixed: dict[str, int], blocks: dict[str, Block]) -> dict[str, Floats]:
    """Zeros in each effect's shape, ordered as `Mode.effects`."""
    random = {name: np.zeros((len(b.between), b.prior.size)) for name, b in blocks.items()}
    return {name: np.zeros(count) for name, count in fixed.items()} | random


def _expected_precision(block: Block, mean: Floats, covariance: Floats) -> Floats:
    second = (covariance + np.outer(mean, mean)).reshape(*mean.shape, *mean.shape)
    squares = np.einsum("km,kgmh->gh", block.between, second)
    return (block.prior.df + len(mean)) * np.linalg.inv(block.prior.scale + squares)


def find_mode(
    value: Callable[[Floats], float],
    slopes: Callable[[Floats], tuple[Floats, Floats]],  # score and information
    fixed: dict[str, int],
    sds: dict[str, float],
    blocks: dict[str, Block],
    intercept: float,
) -> Mode:
    """`fixed` counts each fixed effect's parameters, of which the first starts at `intercept`."""
    of_fixed = np.diag(np.repeat([sds[name] ** -2 for name in fixed], [*fixed.values()]))
    precisions: dict[str, np.ndarray] = {
        name: b.prior.df * np.linalg.inv(b.prior.scale) for name, b in blocks.items()
    }
    like = layout(fixed, blocks)
    effects = pack(like)
    effects[0] = intercept
    at = unpack(np.arange(len(effects)), like)
    for remaining in reversed(range(_ROUNDS)):
        priors = [np.kron(b.between, precisions[name]) for name, b in blocks.items()]
        prior = linalg.block_diag(of_fixed, *priors)
        score, information = slopes(effects)
        if not remaining:
            break
        covariance = np.linalg.inv(information + prior)
        step = covariance @ (score - prior @ effects)
        height = value(effects) - effects @ prior @ effects / 2
        for trial in (effects + step / 2**halvings for halvings in range(30)):
            if value(trial) - trial @ prior @ trial / 2 >= height:
                effects = trial
                break
        for name, block in blocks.items():
            within = np.ix_(at[name].ravel(), at[name].ravel())
            precisions[name] = _expected_precision(block, effects[at[name]], covariance[within])
    return Mode(effects, information, prior, precisions)
