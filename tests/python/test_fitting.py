"""The engines against exact answers."""

import ctypes

import arviz
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from scipy import stats
from scipy.special import expit, softmax

from tractwise.fitting import bambi_model, density, laplace, nuts, priors, sampler
from tractwise.fitting.conditional import find_mode
from tractwise.fitting.convergence import r_hats_and_effective_draws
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


def mixed_design(rng, own_sd, cell_sd, area_sd):
    """Terms over cells, a trait and areas, with more rows than one pass takes."""
    count = 700
    cells, trait = rng.integers(0, 208, count), 208 + rng.integers(0, 3, count)
    rows = Rows(np.sort(rng.integers(0, 9, count)), cells, (trait,))
    membership = np.vstack([np.zeros((208, 3)), np.eye(3)])
    terms = (
        cell_term((), np.ones((1, 1)), 5.0),
        cell_term(("age",), WALK, cell_sd),
        Term("trait", "cell", pd.DataFrame(), membership, rng.normal(size=(3, 2)), 0.5),
        Term("areas", "area", pd.DataFrame(), rng.normal(size=(10, 4)), np.eye(4), area_sd),
    )
    totals = rng.uniform(0.5, 6, count)
    design = Design(terms, rng.uniform(0, 1, 10) * isinstance(own_sd, Gamma), own_sd)
    return design, Binomial(rows, totals * rng.binomial(1, 0.2, count), totals)


def call(function, model, point, outputs):
    given = [point, *(np.zeros(size) for size in outputs)]
    pointers = [array.ctypes.data_as(ctypes.POINTER(ctypes.c_double)) for array in given]
    sizes = [len(point)] * (3 - len(outputs))
    return function.ctypes(*sizes, *pointers, model.ctypes.data), *given[1:]


@pytest.mark.parametrize(
    "sds", [(Gamma(8), Gamma(3), Gamma(5)), (1.0, 0.6, Gamma(5)), (Gamma(8), 0.6, 0.3), (1.0, 1, 1)]
)
def test_the_compiled_density_is_bambis_and_its_gradient_is_its_slope(sds):
    rng = np.random.default_rng(3)
    design, data = mixed_design(rng, *sds)
    model = density.pack(design, data, laplace.find_peak(design, data))
    log_density, expand = nuts.functions()
    original, variables = bambi_model.build(design, data)
    theirs = original.compile_logp(mode="FAST_COMPILE")
    learned, shared = len(design.learned), sum(t.basis.shape[1] for t in design.terms)
    size = learned + shared + 10 * ("own" in design.learned)

    def slopes(function, point):
        steps = 1e-5 * np.eye(size)
        return np.array([function(point + step) - function(point - step) for step in steps]) / 2e-5

    gaps = []
    for point in rng.normal(0, 1.5, (4, size)):
        status, gradient, [value] = call(log_density, model, point, (size, 1))
        assert status == 0
        expected = slopes(lambda x: call(log_density, model, x, (size, 1))[2][0], point)
        np.testing.assert_allclose(gradient, expected, atol=1e-5)

        log_sds, *effects = np.split(
            call(expand, model, point, [size])[1], [learned, learned + shared]
        )
        values = {variables[name]: effects[0][part] for name, part in design.slices.items()}
        values |= {variables["own"]: effects[1]} if "own" in variables else {}
        for name, log_sd in zip(design.learned, log_sds, strict=True):
            values[variables[name] + ("_sigma" if name == "own" else "_sd") + "_log__"] = log_sd
        ranks = {value.name: value.ndim for value in original.value_vars}
        values = {name: np.reshape(v, (-1,) * ranks[name]) for name, v in values.items()}
        jacobian = slopes(lambda x: call(expand, model, x, [size])[1], point)
        gaps.append(value - theirs(values) - np.linalg.slogdet(jacobian)[1])
    assert np.ptp(gaps) < 1e-6


def test_an_overflow_is_a_divergence(six_areas):
    model = density.pack(*six_areas, laplace.find_peak(*six_areas))
    assert call(nuts.functions()[0], model, np.array([0, 1e6, *[0] * 6]), (8, 1))[0] > 0


@pytest.mark.parametrize("length", [25, 100, 501])
def test_r_hat_and_effective_draws_are_those_of_arviz(length):
    rng = np.random.default_rng(length)
    chains = rng.normal(size=(4, length, 70))
    for draw in range(1, length):
        chains[:, draw] += np.linspace(-0.8, 0.99, 70) * chains[:, draw - 1]
    chains[0, :, ::5] += 1
    chains[1, :, ::7] *= 3
    chains[:, :, ::3] = chains[:, :, ::3].round()
    dataset = xr.Dataset({"x": (("chain", "draw", "parameter"), chains)})
    r_hats, effective = r_hats_and_effective_draws(chains)
    np.testing.assert_allclose(r_hats, arviz.rhat(dataset)["x"], rtol=1e-9)
    np.testing.assert_allclose(effective, arviz.ess(dataset)["x"], rtol=1e-9)
