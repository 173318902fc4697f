"""The curves over years, against the same Gaussian model written out as one dense matrix."""

import numpy as np
import pytest
from scipy import stats

from tractwise.fitting.curves import Part, draw_curves

YEARS = np.array([-2.0, -1, 1, 2])
LINE, EACH = YEARS[:, None], np.eye(4)
VALUES = np.array([[0.1, 0.3, 0.2, 0.9], [0.5, 0, -0.2, -0.6], [0, 0, 0, 0]])
INFORMATION = np.array([[50, 20, 80, 40], [30, 0, 10, 60], [0, 0, 0, 0.0]])
LEVEL_SD = 0.4


def dense(own_sd):
    """The evidence, and the curves' mean and covariance."""
    curves = np.kron(np.eye(3), own_sd**2 * LINE @ LINE.T) + np.kron(np.ones((3, 3)), 0.1**2 * EACH)
    seen = INFORMATION.ravel() > 0
    whole = (curves + np.kron(np.eye(3), np.full((4, 4), LEVEL_SD**2)))[np.ix_(seen, seen)]
    whole += np.diag(1 / INFORMATION.ravel()[seen])
    gain, values = curves[:, seen] @ np.linalg.inv(whole), VALUES.ravel()[seen]
    evidence = stats.multivariate_normal(cov=whole).pdf(values)
    return evidence, gain @ values, curves - gain @ curves[seen]


@pytest.mark.parametrize("draws", [20_000, 20_001])
def test_draws_have_the_moments_of_the_posterior_over_the_sd(draws):
    sds = 0.05 * np.exp(0.8 * stats.norm.ppf((np.arange(400) + 0.5) / 400))
    weights, means, covariances = map(np.array, zip(*map(dense, sds), strict=True))
    weights /= weights.sum()
    mean = weights @ means
    covariance = np.tensordot(weights, covariances, 1) + np.cov(means.T, aweights=weights, ddof=0)

    own, shared = [Part("slope", LINE, 0.05, 0.8)], [Part("year", EACH, 0.1)]
    rng = np.random.default_rng(1)
    found = draw_curves(VALUES, INFORMATION, LEVEL_SD, own, shared, draws, rng)
    flat = found.draws.reshape(12, draws)
    assert found.converged
    assert found.sds["slope"].mean() == pytest.approx(weights @ sds, rel=0.03)
    assert flat.mean(axis=1) == pytest.approx(mean, abs=0.005)
    scale = np.sqrt(np.outer(np.diag(covariance), np.diag(covariance)))
    assert np.abs((np.cov(flat) - covariance) / scale).max() < 0.08


@pytest.mark.parametrize(("median", "is_found"), [(0.1, True), (0.005, False)])
def test_a_narrow_posterior_far_from_the_prior_is_followed_or_else_not_converged(median, is_found):
    """The 2,000 slopes are all 1 or -1, and nearly exact."""
    values = np.outer(np.resize([1, -1], 2000), YEARS)
    own, rng = [Part("slope", LINE, median, 0.6)], np.random.default_rng(1)
    found = draw_curves(values, np.full((2000, 4), 1e3), LEVEL_SD, own, [], 100, rng)
    assert found.converged == is_found
    assert (found.sds["slope"].mean() == pytest.approx(1, abs=0.03)) == is_found
