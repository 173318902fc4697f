"""Fit one measure, for each sex apart."""

import time
from dataclasses import replace
from functools import partial
from itertools import compress

import numpy as np
import pandas as pd

from tractwise import cells
from tractwise.cells import Floats
from tractwise.effects.counties import Noise
from tractwise.effects.slopes import judge_slope
from tractwise.effects.spread import Evidence, Spread, choose_spread, weigh_evidence
from tractwise.fitting.results import Fit
from tractwise.places.geography import Geography, county_scales
from tractwise.places.noise import among_neighbours, area_noise, generator
from tractwise.relative_risk import effects
from tractwise.relative_risk.criteria import criteria
from tractwise.relative_risk.groups import CLASSES, EDUCATION, GROUPS
from tractwise.relative_risk.likelihood import collapse, locate
from tractwise.relative_risk.priors import BETA_SHAPES
from tractwise.relative_risk.terms import Terms, choose_terms, place_of
from tractwise.study.settings import Settings


def _formula(terms: Terms) -> str:
    names = [*terms.fixed]
    names.insert(3, "age_by_group")
    if terms.neighbours is not None:
        names.append("state_by_group" if terms.priors.state.size > 1 else "state")
    return "log(rate) = " + " + ".join(names)


def _priors(terms: Terms, as_published: bool) -> str:
    forms = {} if as_published else {"rural_urban": "random walk with steps "}
    lines = [
        f"{name} ~ {forms.get(name, '')}Normal(0, {terms.priors.sds[name]:.3g})"
        for name in terms.fixed
    ]
    lines.append(f"age_by_group ~ centred random walk, precision ~ {terms.priors.age.text}")
    if terms.neighbours is not None:
        lines += [
            f"state ~ adaptive Leroux, precision ~ {terms.priors.state.text}",
            "state_dependence ~ Beta(v1, v2)",
            "v1, v2 ~ Uniform({:g}, {:g})".format(*BETA_SHAPES),
        ]
    return "; ".join(lines)


def _thin_data(records: pd.DataFrame, sex: str, as_published: bool) -> list[str]:
    if records.empty:
        return [f"No respondent is {sex}, so the {sex} rates come from the priors alone."]
    _, group, education = np.unravel_index(records["class"][records["is_case"]], CLASSES)
    empty = [name for i, name in enumerate(GROUPS) if i not in group]
    empty += [name for i, name in enumerate(EDUCATION) if i not in education]
    if not (empty and as_published):
        return []
    return [
        f"There is no {sex} case among: {', '.join(empty)}. The published priors are too vague to "
        "give such groups sensible rates. Set `as_published: false`."
    ]


def _spread(
    measure: str, survey: pd.DataFrame, evidence: Evidence, geography: Geography, settings: Settings
) -> tuple[Spread, Noise]:
    """The SDs of log risks, and each county's noise. Both sexes share an area's effect, or it would
    average out of their total."""
    noise = partial(area_noise, settings.seed, measure, draws=settings.draws)
    if settings.as_published:
        settings = settings.model_copy(update={"county_sd": 0.0})
    spread = choose_spread(evidence, 1, None, settings, generator(settings.seed, measure))
    if settings.spread == "assumed":
        return spread, noise
    # What is learned is on the logit scale. A log risk moves by the share who are not cases.
    others = 1 - np.average(survey["is_case"], weights=survey["weight"])
    spread = Spread(
        spread.county * (others if settings.county_sd is None else 1),
        spread.tract * (others if settings.tract_sd is None else 1),
        spread.tract_ages * others,
    )
    scales = county_scales(geography, list(geography.population.index), spread.ratio)
    shared = among_neighbours(noise, geography.neighbours)
    return spread, lambda county: scales[county] * shared(county)


def fit_relative_risk(
    measure: str,
    survey: pd.DataFrame,
    universe: Floats,
    geography: Geography,
    settings: Settings,
    cores: int = 1,
) -> dict[str, Fit]:
    """A fit for each sex that `universe`, each cell's share covered, includes.

    `survey` has the columns of `survey_cells`, and `education`.
    """
    from tractwise.relative_risk import model  # PyMC takes seconds to import

    variant = int(settings.variant or 3)
    terms, notices = choose_terms(survey, geography, variant, settings.as_published)
    lacks_a_term = not (terms.poverty and terms.rural_urban) or terms.neighbours is None
    located = locate(survey, terms, weighted=settings.weights != "none")
    evidence, has_counties = weigh_evidence(survey), bool(survey["county"].notna().any())
    spread, county_noise = _spread(measure, survey, evidence, geography, settings)
    noise = partial(area_noise, settings.seed, measure, draws=settings.draws)
    covered = np.reshape(universe, cells.SHAPE).sum(axis=(0, 2)) > 0

    fits = {}
    for sex in compress(cells.SEXES, covered):
        records = located[located["sex"] == sex]
        rng = generator(settings.seed, measure, sex)
        started = time.monotonic()
        drawn, diagnostics = model.sample(terms, collapse(records), settings.draws, rng, cores)
        slope = None
        if terms.poverty:
            values = pd.Series(terms.poverty.centred + terms.poverty.centre, terms.places)
            placed = survey.assign(place=place_of(survey))
            slope = judge_slope(
                "poverty", drawn["poverty"], values, placed, has_counties, evidence, settings
            )
        about = {
            "formula": _formula(terms),
            "priors": _priors(terms, settings.as_published),
            "has_counties": has_counties,
            "slopes": [slope.row()] if slope else [],
            "terms_left_out": variant > 1 and lacks_a_term,
            "engine_seconds": time.monotonic() - started,
            **diagnostics,
            **criteria(records, drawn, terms),
        }
        parts = [
            *effects.shared_effects(drawn, terms),
            effects.state_effect(drawn, terms, set(survey["state"]), noise),
            effects.county_effect(
                drawn, terms, geography, universe, spread.county, county_noise, slope
            ),
            *effects.hyperparameters(drawn, terms),
            *spread.effects(),
        ]
        fits[sex] = Fit(
            [replace(part, labels=part.labels.assign(sex=sex)) for part in parts],
            about,
            notices
            + _thin_data(records, sex, settings.as_published)
            + (slope.notices() if slope else []),
        )
    return fits
