"""Fit one measure, with the model's terms for age, sex and race."""

import numpy as np
import pandas as pd

from tractwise.cells import RACES, SEXES, Floats
from tractwise.fitting.design import Term
from tractwise.fitting.results import Fit
from tractwise.logistic.fit import fit_logistic
from tractwise.logistic.terms import CENTRED_WALK, LEVELS, VAGUE, WALK, against_first, cell_term
from tractwise.multilevel.states import fit_state_by_race
from tractwise.places.geography import Geography
from tractwise.study.settings import Settings


def _cell_terms(settings: Settings) -> list[Term]:
    intercept = cell_term((), np.ones((1, 1)), 5.0)
    if settings.as_published:
        groups = (cell_term((by,), against_first(LEVELS[by]), VAGUE) for by in LEVELS)
        terms = [intercept, *groups]
    else:
        terms = [
            intercept,
            cell_term(("age",), WALK, 0.6, "random walk with steps Normal"),
            cell_term(("sex",), against_first(SEXES), 1.0),
            cell_term(("race",), against_first(RACES), 0.7),
        ]
    for by in ("sex", "race"):
        if f"age_by_{by}" in settings.interactions:
            basis = np.kron(CENTRED_WALK, against_first(LEVELS[by]))
            terms.append(cell_term(("age", by), basis, 0.12, "centred walks with steps Normal"))
    return terms


def fit_multilevel(
    measure: str,
    survey: pd.DataFrame,
    universe: Floats,
    geography: Geography,
    settings: Settings,
    cores: int = 1,
) -> Fit:
    terms = _cell_terms(settings)
    later = fit_state_by_race if "state_by_race" in settings.interactions else None
    return fit_logistic(
        measure, survey, universe, geography, settings, cores, terms, departures=later
    )
