"""The default variant: the multilevel model, with classes in place of cells."""

from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.special import expit

from tractwise.cells import CELLS, SEXES, Floats
from tractwise.effects.area_rates import county_logits, mixed_logits
from tractwise.fitting.criteria import Judge
from tractwise.fitting.design import Term
from tractwise.fitting.results import Effect, Fit, labelled
from tractwise.incidence.terms import AGE_OF, CLASS_OF, FIRST_CELL, LEVELS, RACE_OF, by_class
from tractwise.logistic.fit import fit_logistic
from tractwise.logistic.terms import against_first, cell_term
from tractwise.places.geography import Geography, Mix
from tractwise.study.settings import Settings

# Terms that the class effect takes in, and those about tracts, which this model does not reach.
_REPLACED = (
    *("intercept", "age", "sex", "race", "age_by_sex", "age_by_race", "mean_place"),
    *("tract_sd", "tract_age_sd"),
)


def _class_terms(spread: float) -> list[Term]:
    """A class with few cases follows those of its age, sex and race."""
    steps = np.tri(len(LEVELS["age"]), k=-1)[:, :-1]
    walk, centred = steps[AGE_OF], (steps - steps.mean(axis=0))[AGE_OF]
    male, race = against_first(SEXES), RACE_OF[:, None].astype(float)
    return [
        cell_term((), np.ones((1, 1)), 5.0),
        cell_term(("age",), walk, 1.5 * spread, "random walk with steps Normal"),
        cell_term(("sex",), male, 0.7 * spread),
        cell_term(("race",), race, 0.7 * spread),
        cell_term(("age", "sex"), np.kron(centred, male), 0.3 * spread, "steps Normal"),
        cell_term(("age", "race"), np.kron(centred, race), 0.3 * spread, "steps Normal"),
    ]


def _mix_by_class(mix: Mix, survey: pd.DataFrame) -> Mix:
    weight = np.bincount(survey["cell"], survey["weight"], CELLS).astype(float) + 1e-9
    shares = by_class(mix.shares.T * weight) / by_class(weight)
    return replace(mix, shares=shares.T[CLASS_OF])


def _over_kinds(fit: Fit, geography: Geography) -> tuple[Floats, list[Effect]]:
    """The classes' logits over all kinds of person, and effects in which each county has what its
    own mix adds to them. A state that is not divided takes that in its own effect."""
    people = geography.population.to_numpy()
    cells, tilts, logits = mixed_logits(fit, geography, people)
    typical = cells.mean(axis=1) + logits.mean(axis=1, keepdims=True)
    shift = np.zeros((len(people), 1))
    for _ in range(4):  # Newton's steps to the one shift that gives the tilts' cases
        rates, weight = expit(typical + shift), people + 1e-12
        excess = np.sum(weight * (expit(typical + tilts) - rates), axis=1)
        shift[:, 0] += excess / np.maximum(np.sum(weight * rates * (1 - rates), axis=1), 1e-30)
    added = pd.DataFrame(logits + shift - county_logits(fit, geography), geography.population.index)
    return cells, [
        replace(e, draws=e.draws + added.reindex(e.labels["geoid"], fill_value=0).to_numpy())
        if e.term in ("state", "county")
        else e
        for e in fit.effects
    ]


def fit_pooled(
    name: str,
    survey: pd.DataFrame,
    universe: Floats,
    geography: Geography,
    settings: Settings,
    cores: int,
    spread: float,
    judge: Judge,
) -> Fit:
    """Everyone is moved to the first cell of their class. The weights then also tell the offset
    how the sample's ages differ from the population's within a class."""
    mix = geography.mix and _mix_by_class(geography.mix, survey)
    survey = survey.assign(cell=FIRST_CELL[CLASS_OF[survey["cell"]]])
    people = pd.DataFrame(0.0, geography.population.index, range(CELLS))
    people[FIRST_CELL] = by_class(geography.population.to_numpy() * universe)
    geography, terms = replace(geography, population=people, mix=mix), _class_terms(spread)
    everyone = np.ones(CELLS)
    fit = fit_logistic(name, survey, everyone, geography, settings, cores, terms, spread, judge)
    cells, effects = _over_kinds(fit, geography)
    return Fit(
        [
            labelled("class", cells[FIRST_CELL], **LEVELS),
            *(effect for effect in effects if effect.term not in _REPLACED),
        ],
        fit.about,
        [notice for notice in fit.notices if "tracts" not in notice],
    )
