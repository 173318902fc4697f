"""The offsets that carry a fit without weights over to the population.

By Bayes' rule, the population's odds are the sample's odds times the ratio of the mean weight of
cases to that of non-cases, like for like. The log of that ratio gets a small mixed model of its
own, with the same terms as the rates, so that its uncertainty reaches the intervals.
"""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from tractwise.cells import RACES, SEXES, SHAPE, Floats
from tractwise.effects.spread import levels_of
from tractwise.fitting import laplace
from tractwise.fitting.design import Design, Gamma, Posterior, Rows
from tractwise.fitting.likelihoods import Gaussian
from tractwise.logistic.terms import CENTRED_WALK, against_first, cell_term, state_term
from tractwise.places.geography import Places

_STATE_SD = Gamma(55, shape=4)
_COUNTY_SD = Gamma(40)
_MIX_SD = Gamma(50)
_SHRINKAGE = 5  # respondents: how firmly the ratio is held to 1 where cases or non-cases are few
_EVEN = 1e-4  # a variance below which weights say nothing


def _expected_weights(
    survey: pd.DataFrame, factors: tuple[str, ...], regions: Sequence[str]
) -> tuple[Floats, float]:
    """Fit weight = place x age x sex x race x factors x (ratio if a case), by proportional fitting.

    Returns each row's expected weight and the log of the ratio.
    """
    count, weight = survey["respondents"].to_numpy(float), survey["weight"].to_numpy()
    is_case = survey["is_case"].to_numpy(int)
    groups = (survey["place"].to_numpy(), *np.unravel_index(survey["cell"].to_numpy(int), SHAPE))
    groups += tuple(levels_of(survey, factor) for factor in factors)
    groups += tuple(survey[column].to_numpy() + 1 for column in regions)
    expected, by_case = np.ones(len(survey)), np.ones(2)
    for _ in range(200):
        before = expected
        for group in groups:
            observed, fitted = np.bincount(group, weight), np.bincount(group, count * expected)
            expected = expected * ((observed + 1e-9) / (fitted + 1e-9))[group]
        observed = np.bincount(is_case, weight, 2) + _SHRINKAGE
        factor = observed / (np.bincount(is_case, count * expected, 2) + _SHRINKAGE * by_case)
        expected, by_case = expected * factor[is_case], by_case * factor
        if np.abs(np.log(expected / before)).max() < 1e-5:
            break
    return expected, float(np.log(by_case[1] / by_case[0]))


def _about_place_mean(values: Floats, weights: Floats, rows: Rows) -> Floats:
    totals = np.maximum(np.bincount(rows.area, weights), 1e-12)
    return values - (np.bincount(rows.area, weights * values) / totals)[rows.area]


def _like_for_like(
    survey: pd.DataFrame, rows: Rows, surprise: Floats, expected: Floats, overall: float
) -> Gaussian | None:
    """Evidence on the log ratio, linearised about its overall value."""
    count = survey["respondents"].to_numpy(float)
    relative = survey["weight"].to_numpy() / expected
    squares = np.sum(survey["squared_weight"].to_numpy() / expected**2 - 2 * relative + count)
    variance = squares / max(count.sum() - len(np.unique(rows.area)), 1)
    if variance < _EVEN:
        return None
    # Against the fitted rate, so that a fault in the expected weights cancels out.
    surprise = _about_place_mean(surprise, count, rows)
    information = count * surprise**2 / variance
    slope = surprise * (relative - count) / variance + information * overall
    return Gaussian(rows, slope, information)


def _mix(survey: pd.DataFrame, rows: Rows, rate: Floats, cell_weight: Floats) -> Gaussian | None:
    """Evidence that a state's effect differs between the cells that its sample holds too many of
    and too few of. The fit gives the effect among the sample, and the population needs its own."""
    count, state = survey["respondents"].to_numpy(float), pd.factorize(survey["state"])[0]
    precision = count * rate * (1 - rate)
    deviation = _about_place_mean(cell_weight, precision, rows)
    excess = deviation / (cell_weight - deviation)
    variance = np.bincount(state, precision * excess**2) / np.bincount(state, precision)
    if variance.max() < _EVEN:
        return None
    variance = np.maximum(variance, _EVEN)[state]
    surprise = survey["is_case"].to_numpy(float) - rate
    return Gaussian(rows, count * surprise * excess / variance, precision / variance)


def fit_offsets(
    survey: pd.DataFrame,
    rows: Rows,
    rate: Floats,
    places: Places,
    with_states: bool,
    draws: int,
    rng: np.random.Generator,
    factors: tuple[str, ...] = (),
    regions: Sequence[str] = (),
    cores: int = 1,
) -> dict[str, tuple[Design, Posterior]]:
    """`survey`, `rows` and the unweighted fit's `rate` have a row a place, cell, level of each of
    `factors` and answer. `regions` are the columns of the survey's own large areas."""
    is_case = survey["is_case"].to_numpy(float)
    expected, overall = _expected_weights(survey, factors, regions)
    scale = places.table["scale"].to_numpy(float)
    models = {}
    if evidence := _like_for_like(survey, rows, is_case - rate, expected, overall):
        terms = [
            cell_term((), np.ones((1, 1)), 0.3),
            cell_term(("age",), CENTRED_WALK, 0.04, "centred walk with steps Normal"),
            cell_term(("sex",), against_first(SEXES), 0.08),
            cell_term(("race",), against_first(RACES), 0.1),
            *([state_term(places, "state", _STATE_SD)] if with_states else []),
        ]
        design = Design(tuple(terms), scale, _COUNTY_SD if places.by_county else 1)
        models["weight offset"] = (design, evidence)
    cell_weight = expected / np.exp(overall * is_case)
    if with_states and (evidence := _mix(survey, rows, rate, cell_weight)):
        models["mix offset"] = (
            Design((state_term(places, "state", _MIX_SD),), 0 * scale),
            evidence,
        )
    return {
        name: (design, laplace.sample(design, evidence, draws, rng, cores))
        for name, (design, evidence) in models.items()
    }
