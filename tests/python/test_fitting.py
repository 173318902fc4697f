"""The engines against exact answers."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from scipy.special import expit, softmax

from tractwise.fitting import laplace, nuts, priors, sampler
from tractwise.fitting.conditional import find_mode
from tractwise.fitting.design import Design, Gamma, Rows, Term
from tractwise.fitting.likelihoods import Binomial, Gaussian
from tractwise.logistic.terms import WALK, cell_term

CASES = np.array([2.0, 9, 0, 31, 6, 14])
TOTALS = np.array([60.0, 90, 25, 200, 120, 110])


@pytest.fixture(scope="module")
def six_areas():
    design = Design((cell_term((), np.ones((1, 1)), 5.0),), np.ones(6), Gamma(4))
    return design, Binomial(Rows(np.arange(6), np.zeros(6, int)), CASES, TOTALS)


def exact_moments():
    """The mean and SD of each area's rate, and the mean SD, by quadrature."""
    intercept, sd = np.meshgrid(np.linspace(-5, 0, 151), np.linspace(0.005, 3, 150))
    z, weight = np.polynomial.hermite_e.hermegauss(120)
    rate = expit(intercept[..., None] + sd[..., None] * z)
    likelihood = np.array([stats.binom.pmf(y, n, rate) for y, n in zip(CASES, TOTALS, strict=True)])
    marginal = likelihood @ weight
    prior = stats.norm.logpdf(intercept, 0, 5) + stats.gamma.logpdf(sd, 2, scale=1 / 4)
    posterior = softmax(np.log(marginal).sum(axis=0) + prior)
    first, second = (
        ((likelihood * rate**k) @ weight / marginal * posterior).sum(axis=(1, 2)) for k in (1, 2)
    )
    return first, np.sqrt(second - first**2), np.sum(posterior * sd)


def assert_is_exact(posterior):
    mean, sd, spread = exact_moments()
    rates = expit(posterior.shared[0] + posterior.own)
    assert np.abs((rates.mean(axis=1) - mean) / sd).max() < 0.1
    assert rates.std(axis=1) == pytest.approx(sd, rel=0.1)
    assert posterior.sds["own"].mean() == pytest.approx(spread, rel=0.06)
    assert posterior.diagnostics["converged"]


def test_laplace_matches_quadrature(six_areas):
    assert_is_exact(laplace.sample(*six_areas, 4000, np.random.default_rng(1)))


def test_nuts_matches_quadrature_and_repeats_itself_on_any_number_of_cores(six_areas):
    first = nuts.sample(*six_areas, 4000, np.random.default_rng(1), cores=2)
    assert_is_exact(first)
    again = nuts.sample(*six_areas, 4000, np.random.default_rng(1), cores=1)
    np.testing.assert_array_equal(first.own, again.own)


@pytest.mark.parametrize(("second", "converged"), [(sampler.EFFORTS[1], True), (None, False)])
def test_a_poor_run_is_tried_again_and_then_reported(six_areas, monkeypatch, second, converged):
    poor = sampler.Effort(tune=30, draws=25, target_accept=0.8)
    monkeypatch.setattr(sampler, "EFFORTS", (poor, second or poor))
    diagnostics = nuts.sample(*six_areas, 100, np.random.default_rng(1), cores=2).diagnostics
    assert (diagnostics["attempts"], diagnostics["converged"]) == (2, converged)


def test_eliminating_own_effects_equals_dense_algebra():
    rng = np.random.default_rng(2)
    rows = Rows(np.sort(rng.integers(0, 9, 300)), rng.integers(0, 208, 300))
    slope = Term("slope", "area", pd.DataFrame(), rng.normal(size=(10, 1)), np.ones((1, 1)), 0.4)
    design = Design((cell_term(("age",), WALK, 0.6), slope), rng.uniform(0, 1, 10), Gamma(8))
    observed, noise = rng.normal(size=300), rng.uniform(0.5, 2, 300)
    mode = find_mode(design, Gaussian(rows, observed / noise**2, noise**-2), np.array([0.3]))

    own = np.diag(design.own_scale)
    x = np.hstack([design.cell_columns[rows.cell], design.area_columns[rows.area], own[rows.area]])
    prior = np.diag(np.array([0.6] * 12 + [0.4] + [0.3] * 10) ** 2)
    covariance = x @ prior @ x.T + np.diag(noise**2)
    expected = prior @ x.T @ np.linalg.solve(covariance, observed)
    np.testing.assert_allclose(np.concatenate([mode.shared, mode.own]), expected, atol=1e-9)
    evidence = stats.multivariate_normal.logpdf(observed, cov=covariance)
    assert mode.log_evidence == pytest.approx(
        evidence - stats.norm.logpdf(observed, 0, noise).sum()
    )


def test_the_car_basis_gives_the_scaled_inverse_of_the_laplacian():
    links = [("a", "b"), ("b", "c"), ("c", "d"), ("a", "c")]
    basis = priors.car_basis(tuple("abcde"), (*links, *((b, a) for a, b in links)))
    laplacian = [[2, -1, -1, 0], [-1, 2, -1, 0], [-1, -1, 3, -1], [0, 0, -1, 1]]
    expected = np.eye(5)  # `e` is an island
    expected[:4, :4] = np.linalg.pinv(laplacian)
    expected[:4, :4] /= stats.gmean(np.diag(expected)[:4])
    np.testing.assert_allclose(basis @ basis.T, expected, atol=1e-12)
