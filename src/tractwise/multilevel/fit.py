"""Fit one measure, with the usual terms for age, sex and race, then for race in each state
and for years."""

import numpy as np
import pandas as pd

from tractwise.cells import RACES, Floats
from tractwise.fitting import laplace
from tractwise.fitting.criteria import deviance_criteria
from tractwise.fitting.design import Design, Gamma, Rows, Term
from tractwise.fitting.likelihoods import Gaussian
from tractwise.fitting.results import Fit, labelled, unlabelled
from tractwise.logistic.fit import Judge, fit_logistic
from tractwise.logistic.terms import cell_term
from tractwise.multilevel.trends import fit_trends
from tractwise.places.geography import Geography
from tractwise.places.levels import find_levels
from tractwise.study.settings import Settings

_STATE_BY_RACE_SD = Gamma(15)
_FEWEST_STATES = 3


def _fit_state_by_race(
    survey: pd.DataFrame, rate: Floats, draws: int, rng: np.random.Generator
) -> Fit | None:
    """How a race group's rate in one state departs from what the group and the state each foretell.

    Hispanic adults are not alike in New Mexico and Georgia, and a state's map follows its own
    groups. The departures are small, so they get a linearised model of their own, after the main
    fit, whose `rate` is for each row. A state's effects average 0 over its people.
    """
    state, states = pd.factorize(survey["state"], sort=True)
    if len(states) < _FEWEST_STATES:
        return None
    pair, pairs = state * len(RACES) + survey["cell"] % len(RACES), len(states) * len(RACES)
    count, variance = survey["respondents"].to_numpy(float), rate * (1 - rate)
    parts = (count * (survey["is_case"] - rate), count * variance)
    surprise, information = (np.bincount(pair, part, pairs).astype(float) for part in parts)
    of_state, of_race = np.divmod(np.arange(pairs), len(RACES))
    data = Gaussian(Rows(np.arange(pairs), of_race), surprise, information)
    # The main fit's own state and race effects may move, or the departures would look surer.
    each = np.eye(len(states))
    terms = (
        cell_term(("race",), np.eye(len(RACES)), 0.3),
        Term("state", "area", pd.DataFrame({"geoid": states}), each[of_state], each, 0.3),
    )
    design = Design(terms, np.ones(pairs), _STATE_BY_RACE_SD)
    posterior = laplace.sample(design, data, draws, rng)
    own = posterior.own.reshape(len(states), len(RACES), draws)
    weight = np.bincount(pair, survey["weight"] * variance, pairs).reshape(len(states), 1, -1)
    own = own - weight @ own / weight.sum(axis=2, keepdims=True)
    effects = [
        labelled("state_by_race", own, geoid=list(states), race=RACES),
        unlabelled("state_by_race_sd", posterior.sds["own"]),
    ]
    priors = f"state_by_race ~ Normal(0, sd), sd ~ {_STATE_BY_RACE_SD}"
    return Fit(effects, {"formula": "state_by_race", "priors": priors, **posterior.diagnostics})


def fit_multilevel(
    measure: str,
    survey: pd.DataFrame,
    universe: Floats,
    geography: Geography,
    settings: Settings,
    cores: int = 1,
    cell_terms: list[Term] | None = None,
    spread: float = 1.0,
    judge: Judge = deviance_criteria,
) -> Fit:
    later = _fit_state_by_race if "state_by_race" in settings.interactions else None
    levels = [] if settings.as_published else find_levels(geography)
    given = (measure, survey, universe, geography, settings, cores, cell_terms, spread, judge)
    fit = fit_logistic(*given, later, levels)
    trends = fit_trends(measure, survey, geography, settings, levels) if settings.by_year else None
    if trends is None:
        return fit
    about = fit.about | {
        "formula": f"{fit.about['formula']} + {trends.about['formula']}",
        "priors": f"{fit.about['priors']}; {trends.about['priors']}",
        "converged": fit.about["converged"] and trends.about["converged"],
    }
    return Fit([*fit.effects, *trends.effects], about, fit.notices)
