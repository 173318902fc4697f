"""The Laplace approximation, integrated over the learned SDs."""

from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from itertools import combinations
from typing import Any

import numpy as np
from scipy import special

from tractwise.cells import Floats
from tractwise.fitting.conditional import Conditional, find_mode, mean
from tractwise.fitting.design import Design, Posterior
from tractwise.fitting.likelihoods import Likelihood

_SPACING = 0.1  # of the differences in log SD
_SMALLEST_SD = 1e-3
_POINTS = 32
_WIDENING = 1.3  # of the integration points, to reach the long lower tail of a log SD


@dataclass(frozen=True)
class Peak:
    """The most probable log SDs, their covariance there, and the effects given them."""

    log_sds: Floats
    covariance: Floats
    mode: Conditional
    converged: bool


def _log_prior(design: Design, log_sds: Floats) -> float:
    priors = design.learned.values()
    return sum(p.shape * x - p.rate * np.exp(x) for p, x in zip(priors, log_sds, strict=True))


def _each(function: Callable[..., Any], items: Iterable[Any], cores: int) -> list[Any]:
    with ThreadPoolExecutor(cores) as pool:
        return list(pool.map(function, items))


def _quadratic(
    design: Design,
    data: Likelihood,
    log_sds: Floats,
    mode: Conditional,
    with_prior: bool,
    cores: int,
) -> tuple[Floats, Floats]:
    """The slope and curvature of the log SDs' posterior, by finite differences."""

    def rise(step: Floats) -> float:
        there = log_sds + _SPACING * step
        change = find_mode(design, data, np.exp(there), mode).log_evidence - mode.log_evidence
        return change + with_prior * (_log_prior(design, there) - _log_prior(design, log_sds))

    axes = np.eye(len(log_sds))
    pairs = list(combinations(range(len(axes)), 2))
    rises = _each(rise, [*axes, *-axes, *(axes[i] + axes[j] for i, j in pairs)], cores)
    up, down, both = np.split(rises, [len(axes), 2 * len(axes)])
    curvature = -np.diag(up + down)
    for (i, j), together in zip(pairs, both, strict=True):
        curvature[i, j] = curvature[j, i] = up[i] + up[j] - together
    return (up - down) / (2 * _SPACING), curvature / _SPACING**2


def find_peak(design: Design, data: Likelihood, with_prior: bool = True, cores: int = 1) -> Peak:
    log_sds = np.log([prior.shape / prior.rate for prior in design.learned.values()])
    mode = find_mode(design, data, np.exp(log_sds))
    covariance, reach = np.eye(len(log_sds)), 0.7
    step = np.zeros(len(log_sds))
    for _ in range(60 if design.learned else 0):
        slope, curvature = _quadratic(design, data, log_sds, mode, with_prior, cores)
        values, vectors = np.linalg.eigh(curvature)
        covariance = vectors / np.maximum(values, 1.0 if with_prior else 1e-3) @ vectors.T
        newton = covariance @ slope
        reach /= 2 if newton @ step < 0 else 1  # it overshot
        step = newton * min(1, reach / max(np.abs(newton).max(), 1e-12))
        step = np.maximum(log_sds + step, np.log(_SMALLEST_SD)) - log_sds
        log_sds = log_sds + step
        mode = find_mode(design, data, np.exp(log_sds), mode)
        # The integration mends a peak that is a little off. Maximum likelihood has none.
        if step @ slope < (0.1 if with_prior else 1e-3):
            return Peak(log_sds, covariance, mode, mode.converged)
    return Peak(log_sds, covariance, mode, mode.converged and not design.learned)


def _integration_points(peak: Peak) -> tuple[Floats, Floats]:
    """Evenly spread normal points about the peak, in pairs, and their log densities."""
    if not len(peak.log_sds):
        return np.empty((1, 0)), np.zeros(1)
    from scipy.stats import qmc  # which takes a second to import

    half = _POINTS // 2
    uniform = qmc.Sobol(len(peak.log_sds), scramble=False).random(half) + 0.25 / half
    normal = special.ndtri(np.vstack([uniform, 1 - uniform]))
    points = peak.log_sds + _WIDENING * normal @ np.linalg.cholesky(peak.covariance).T
    return points, -np.sum(normal**2, axis=1) / 2


def sample(
    design: Design, data: Likelihood, draws: int, rng: np.random.Generator, cores: int = 1
) -> Posterior:
    peak = find_peak(design, data, cores=cores)
    points, log_density = _integration_points(peak)
    modes = _each(partial(find_mode, design, data, start=peak.mode), np.exp(points), cores)
    log_posterior = [
        mode.log_evidence + _log_prior(design, point)
        for mode, point in zip(modes, points, strict=True)
    ]
    weights = special.softmax(log_posterior - log_density)
    counts = np.diff(np.round(draws * np.cumsum(weights)), prepend=0).astype(int)
    shared, own = [], []
    used = np.flatnonzero(counts)
    centres = _each(lambda at: mean(design, data, modes[at]), used, cores)
    for at, (centre, own_centre) in zip(used, centres, strict=True):
        noise, own_noise = _paired(modes[at], rng, counts[at])
        shared.append(centre[:, None] + noise)
        own.append(own_centre[:, None] + own_noise)
    order = rng.permutation(draws)
    sds = np.exp(np.repeat(points, counts, axis=0))[order].T
    # One point with most of the weight means that the points missed the posterior.
    covered = len(points) == 1 or weights.max() < 0.5
    converged = peak.converged and covered and all(mode.converged for mode in modes)
    return Posterior(
        np.hstack(shared)[:, order],
        np.hstack(own)[:, order],
        dict(zip(design.learned, sds, strict=True)),
        {"converged": bool(converged)},
    )


def _paired(mode: Conditional, rng: np.random.Generator, count: int) -> tuple[Floats, Floats]:
    """Deviations in opposite pairs, which leave almost no simulation error in a mean."""
    shared, own = mode.curvature.deviations(rng, (count + 1) // 2)
    return np.hstack([shared, -shared])[:, :count], np.hstack([own, -own])[:, :count]


def sample_at_maximum(
    design: Design, data: Likelihood, draws: int, rng: np.random.Generator, cores: int = 1
) -> Posterior:
    """The classical form: normal draws about the mode, with the SDs at their estimates."""
    peak = find_peak(design, data, with_prior=False, cores=cores)
    noise, own_noise = _paired(peak.mode, rng, draws)
    sds = np.repeat(np.exp(peak.log_sds)[:, None], draws, axis=1)
    return Posterior(
        peak.mode.shared[:, None] + noise,
        peak.mode.own[:, None] + own_noise,
        dict(zip(design.learned, sds, strict=True)),
        {"converged": peak.converged},
    )
