"""Judge a fit: DIC, predictive checks, and leave-one-out by Pareto-smoothed importance sampling.

A binomial fit is judged by its rows' logits, which come one draw at a time.
"""

from collections.abc import Callable, Iterable

import numpy as np
from scipy.special import expit, exprel, logsumexp, softmax, xlogy

from tractwise.cells import Floats
from tractwise.fitting.likelihoods import Binomial

DRAWS_TO_JUDGE = 200
Judge = Callable[[Binomial, Iterable[Floats]], dict[str, float]]


def dic(mean: float, log_likelihood: float) -> dict[str, float]:
    """From the mean deviance, and the log-likelihood at the mean."""
    complexity = mean + 2 * log_likelihood
    return {"mean_deviance": mean, "complexity": complexity, "dic": mean + complexity}


def deviance_criteria(data: Binomial, logits: Iterable[Floats]) -> dict[str, float]:
    deviances, total = [], np.zeros(len(data.totals))
    for logit in logits:
        deviances.append(-2 * data.log_likelihood(logit))
        total += logit
    return dic(float(np.mean(deviances)), data.log_likelihood(total / len(deviances)))


def _deviance(cases: Floats, totals: Floats, rate: Floats) -> float:
    others = totals - cases
    fitted = xlogy(cases, cases / (totals * rate)) + xlogy(others, others / (totals * (1 - rate)))
    return 2 * float(fitted.sum())


def predictive_checks(
    data: Binomial, logits: Iterable[Floats], halved: float, rng: np.random.Generator
) -> dict[str, float]:
    """Gelfand and Ghosh's loss, and the posterior predictive p-value of the deviance.

    `halved` is the share of the cases' total that came as half cases. Those vary less than whole
    ones, so the replicated data hold them too.
    """
    logits = list(logits)
    rates = np.clip(expit(logits), 1e-12, 1 - 1e-12)
    halves = np.minimum(2 * halved * rates, 2 * (1 - rates))  # the chance of a half case
    wholes = rates - halves / 2
    of_record = np.mean(wholes + halves / 4 - rates**2, axis=0)
    goodness = float(np.sum((data.cases - data.totals * rates.mean(axis=0)) ** 2))
    penalty = float(data.totals @ of_record + data.totals**2 @ rates.var(axis=0))
    checks = {
        "goodness_of_fit": goodness,
        "penalty": penalty,
        "predictive_loss": goodness + penalty,
    }

    records = np.round(data.totals).astype(int)
    if np.allclose(records, data.totals):  # weighted counts cannot be replicated
        worse = []
        for rate, whole, half in zip(rates, wholes, halves, strict=True):
            new = rng.binomial(records, np.maximum(whole, 0))
            cases = new + rng.binomial(records - new, np.minimum(half / (1 - whole), 1)) / 2
            observed = _deviance(data.cases, data.totals, rate)
            worse.append(_deviance(cases, data.totals, rate) >= observed)
        checks["p_value"] = float(np.mean(worse))
    return checks | deviance_criteria(data, logits)


def _fit_pareto(excess: Floats) -> tuple[Floats, Floats]:
    """Each sorted row's shape and scale, by Zhang and Stephens's mean over a grid."""
    count = excess.shape[1]
    points = 30 + int(np.sqrt(count))
    spacing = 1 - np.sqrt(points / (np.arange(points) + 0.5))
    grid = 1 / excess[:, -1:] + spacing / (3 * excess[:, [int(count / 4 + 0.5) - 1]])
    shapes = np.log1p(-grid[:, :, None] * excess[:, None, :]).mean(axis=2)
    weights = softmax(count * (np.log(-grid / shapes) - shapes - 1), axis=1)
    slope = np.sum(weights * grid, axis=1)
    shape = np.log1p(-slope[:, None] * excess).mean(axis=1)
    # The usual prior, worth ten draws, pulls the shape towards a half.
    return (count * shape + 5) / (count + 10), -shape / slope


def leave_one_out(log_likelihoods: Floats) -> tuple[Floats, Floats]:
    """From record by draw, each record's log density given the others, and its Pareto k.

    ArviZ takes one record at a time, and its interface differs between the versions we support.
    """
    logs = -np.sort(-log_likelihoods, axis=1)
    log_weights = logs[:, -1:] - logs
    count = int(np.ceil(min(logs.shape[1] / 5, 3 * np.sqrt(logs.shape[1]))))
    cutoff = np.exp(log_weights[:, -count - 1, None])
    with np.errstate(all="ignore"):
        shape, scale = _fit_pareto(np.exp(log_weights[:, -count:]) - cutoff)
        exponential = -np.log1p(-(np.arange(count) + 0.5) / count)
        smoothed = cutoff + scale[:, None] * exponential * exprel(shape[:, None] * exponential)
    # No tail can be fitted to weights that are all alike, nor to ones that a few draws swamp.
    fitted = np.isfinite(smoothed).all(axis=1)
    log_weights[fitted, -count:] = np.log(np.minimum(smoothed[fitted], 1))
    density = logsumexp(log_weights + logs, axis=1) - logsumexp(log_weights, axis=1)
    return density, np.where(fitted, shape, np.where(cutoff[:, 0] > 0.5, 0, np.inf))
