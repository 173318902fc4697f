"""From a fit's draws to the published effects, labelled by the product's own cells."""

import numpy as np
import pandas as pd

from tractwise import cells
from tractwise.cells import Floats
from tractwise.effects.counties import Noise, assumed_effects, mean_one
from tractwise.effects.slopes import Slope
from tractwise.fitting.results import Effect, labelled, unlabelled
from tractwise.places.geography import Geography
from tractwise.relative_risk.groups import AGE_OF, CENTRED_WALK, GROUP_OF, GROUPS, RURAL_URBAN
from tractwise.relative_risk.likelihood import EDUCATION_BASIS, GROUP_BASIS
from tractwise.relative_risk.terms import Terms

# Of a state with no respondents about those with some, in a model with no state effects.
UNSURVEYED_STATE_SD = 0.3


def shared_effects(drawn: dict[str, Floats], terms: Terms) -> list[Effect]:
    intercept = drawn["intercept"]
    walk = np.tensordot(CENTRED_WALK, drawn["age"], 1)
    effects = [
        unlabelled("centred_intercept", intercept),
        labelled("race", (GROUP_BASIS @ drawn["group"])[GROUP_OF], race=cells.RACES),
        labelled("age_by_race", walk[AGE_OF][:, GROUP_OF], age=cells.AGES, race=cells.RACES),
        labelled("education", EDUCATION_BASIS @ drawn["education"], education=cells.EDUCATION),
    ]
    if terms.poverty:
        intercept = intercept - terms.poverty.centre * drawn["poverty"]
        effects.append(labelled("covariate", drawn["poverty"], covariate=["poverty"]))
    if terms.rural_urban:
        by_code = terms.rural_urban.basis @ drawn["rural_urban"]
        effects.append(labelled("rural_urban", by_code, covariate=[str(c) for c in RURAL_URBAN]))
    return [unlabelled("intercept", intercept), *effects]


def state_effect(
    drawn: dict[str, Floats], terms: Terms, surveyed: set[str], noise: Noise
) -> Effect:
    effects = np.zeros((len(terms.states), len(GROUPS), drawn["intercept"].shape[-1]))
    if terms.neighbours is not None:
        effects += drawn["state"]
    else:
        for i, state in enumerate(terms.states):
            if state not in surveyed:
                effects[i] = mean_one(UNSURVEYED_STATE_SD, noise(state))
    return labelled("state", effects[:, GROUP_OF], geoid=terms.states, race=cells.RACES)


def county_effect(
    drawn: dict[str, Floats],
    terms: Terms,
    geography: Geography,
    universe: Floats,
    sd: float | Floats,
    noise: Noise,
    poverty: Slope | None = None,
) -> Effect:
    """The rural-urban effect, plus one of the `sd` that the model has no term for, less what the
    slope of poverty would add beyond its evidence."""
    areas = geography.population.index
    effects = assumed_effects(geography, universe, sd, noise)
    if poverty:
        effects -= np.outer(poverty.unsupported(geography, list(areas)), drawn["poverty"])
    if terms.rural_urban:
        mix = terms.rural_urban.mix[pd.Index(terms.places).get_indexer(areas)]
        effects += mix @ terms.rural_urban.basis @ drawn["rural_urban"]
    return labelled("county", effects, geoid=list(areas))


def _sds(root: Floats) -> Floats:
    """Group by draw, from the roots of precisions."""
    return np.linalg.norm(np.linalg.inv(np.moveaxis(root, -1, 0)), axis=2).T


def hyperparameters(drawn: dict[str, Floats], terms: Terms) -> list[Effect]:
    effects = [labelled("age_step_sd", _sds(drawn["age_root"])[GROUP_OF], race=cells.RACES)]
    if terms.neighbours is not None:
        sds = _sds(drawn["state_root"])
        sds = np.broadcast_to(sds, (len(GROUPS), sds.shape[1]))
        effects += [
            labelled("state_sd", sds[GROUP_OF], race=cells.RACES),
            labelled("state_dependence", drawn["dependence"], geoid=terms.states),
            unlabelled("v1", drawn["beta_shapes"][0]),
            unlabelled("v2", drawn["beta_shapes"][1]),
        ]
    return effects
