"""Curves over the years for many groups, from noisy yearly values: a Gaussian process whose few SDs
are integrated out by importance sampling."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special, stats

from tractwise.cells import Floats

_POINTS_AN_SD = 128
_MOST_ROUNDS = 8
_FEWEST_EFFECTIVE = 5  # points, for the posterior of the SDs to count as covered


@dataclass(frozen=True)
class Part:
    """A curve `sd * basis @ x`, where each x is Normal(0, 1) and the SD is lognormal."""

    name: str
    basis: Floats  # year by pattern
    median: float
    log_sd: float = 0.0  # 0 for an SD that is fixed

    def __str__(self) -> str:
        if not self.log_sd:
            return f"{self.name} ~ Normal(0, {self.median:g})"
        return f"{self.name} ~ Normal(0, sd), sd ~ LogNormal(log {self.median:g}, {self.log_sd:g})"


@dataclass(frozen=True)
class Curves:
    draws: Floats  # group by year by draw
    sds: dict[str, Floats]  # by part
    converged: bool


def _weighted_points(
    parts: list[Part], log_evidence: Callable[[Floats], float]
) -> tuple[Floats, Floats, bool]:
    """Values of the SDs, their posterior weights, and whether enough of them count. They start as
    the priors', and follow the weight if the data leave it to a few."""
    learned = np.array([part.log_sd > 0 for part in parts])
    count = _POINTS_AN_SD * 2 ** int(np.ceil(np.log2(learned.sum())))
    uniform = stats.qmc.Sobol(int(learned.sum()), scramble=False).random(count) + 0.5 / count
    standard, normal = stats.norm.ppf(uniform), np.zeros((count, len(parts)))
    centre, spread = np.zeros(learned.sum()), np.ones(learned.sum())
    for _ in range(_MOST_ROUNDS):
        normal[:, learned] = centre + spread * standard
        points = np.exp(normal * [part.log_sd for part in parts]) * [part.median for part in parts]
        prior_over_proposal = (np.sum(standard**2, axis=1) - np.sum(normal**2, axis=1)) / 2
        weights = special.softmax(list(map(log_evidence, points)) + prior_over_proposal)
        if is_covered := bool(1 / np.sum(weights**2) >= _FEWEST_EFFECTIVE):
            break
        centre, spread = weights @ normal[:, learned], 0.6 * spread
    return points, weights, is_covered


class _Given:
    """The model at one value of the SDs."""

    def __init__(
        self, information: Floats, level_sd: float, own: Floats, shared: Floats, values: Floats
    ) -> None:
        self.own, self.shared, self.level_sd, self.values = own, shared, level_sd, values
        self.root, identity = np.sqrt(information), np.eye(len(own))
        scale = self.root[:, :, None] * self.root[:, None]
        inner = identity + scale * (own @ own.T + level_sd**2)
        self.precision = scale * np.linalg.inv(inner)
        pooled = np.eye(shared.shape[1]) + shared.T @ self.precision.sum(axis=0) @ shared
        self.gain = shared @ np.linalg.solve(pooled, shared.T)
        pulls = np.einsum("gij,gj->gi", self.precision, values)
        squares = np.sum(pulls * values) - pulls.sum(axis=0) @ self.gain @ pulls.sum(axis=0)
        logs = np.linalg.slogdet(inner)[1].sum() + np.linalg.slogdet(pooled)[1]
        self.log_evidence = -(squares + logs) / 2

    def _smoothed(self, values: Floats) -> Floats:
        shared = self.gain @ np.sum(self.precision @ values, axis=0)
        return shared + self.own @ self.own.T @ (self.precision @ (values - shared))

    def draw(self, count: int, rng: np.random.Generator) -> Floats:
        """In opposite pairs about the mean: each is a draw from the prior, less what its own
        simulated values would say of it."""
        (groups, years), half = self.root.shape, (count + 1) // 2
        curves = self.own @ rng.standard_normal((groups, self.own.shape[1], half))
        curves += self.shared @ rng.standard_normal((self.shared.shape[1], half))
        noise = rng.standard_normal((groups, years, half)) / np.maximum(self.root, 1e-9)[:, :, None]
        levels = self.level_sd * rng.standard_normal((groups, 1, half))
        errors = curves - self._smoothed(curves + levels + noise)
        mean = self._smoothed(self.values[:, :, None])
        return mean + np.concatenate([errors, -errors], axis=2)[:, :, :count]


def draw_curves(
    values: Floats,
    information: Floats,
    level_sd: float,
    own: list[Part],
    shared: list[Part],
    draws: int,
    rng: np.random.Generator,
) -> Curves:
    """`values` and their `information` are group by year, and the latter is 0 where there is none.
    Each value is the `shared` parts, the group's `own`, and a level that is not returned."""
    parts, seen = [*own, *shared], np.flatnonzero(information.any(axis=1))

    def given(sds: Floats, groups: np.ndarray | slice) -> _Given:
        bases = [sd * part.basis for sd, part in zip(sds, parts, strict=True)]
        none = np.empty((values.shape[1], 0))
        sides = (np.hstack([none, *side]) for side in (bases[: len(own)], bases[len(own) :]))
        return _Given(information[groups], level_sd, next(sides), next(sides), values[groups])

    points, weights, is_covered = _weighted_points(parts, lambda sds: given(sds, seen).log_evidence)
    # Pairs of draws share a point.
    pairs = np.diff(np.round((draws + 1) // 2 * np.cumsum(weights)), prepend=0).astype(int)
    chosen = [(sds, 2 * count) for sds, count in zip(points, pairs, strict=True) if count]
    curves = np.concatenate([given(sds, slice(None)).draw(n, rng) for sds, n in chosen], axis=2)
    order = rng.permutation(draws)
    sds = np.repeat(points, 2 * pairs, axis=0)[order].T
    return Curves(
        curves[:, :, order],
        {part.name: sd for part, sd in zip(parts, sds, strict=True)},
        is_covered,
    )
