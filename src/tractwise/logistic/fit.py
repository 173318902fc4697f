"""Fit one measure."""

import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.special import expit

from tractwise.cells import Floats, Indices
from tractwise.effects.slopes import judge_slope
from tractwise.effects.spread import choose_spread, no_county_notice, weigh_evidence
from tractwise.fitting import laplace
from tractwise.fitting.conditional import predictor
from tractwise.fitting.criteria import DRAWS_TO_JUDGE, Judge, deviance_criteria
from tractwise.fitting.design import Design, Gamma, Posterior, Rows, Term
from tractwise.fitting.likelihoods import Binomial
from tractwise.fitting.results import Fit, unlabelled
from tractwise.logistic import areas as own_areas
from tractwise.logistic import effects
from tractwise.logistic.areas import ROW
from tractwise.logistic.offset import fit_offsets
from tractwise.logistic.terms import make_design, traits, wanted_covariates
from tractwise.logistic.years import find_years
from tractwise.places.geography import Geography, covariate_values, find_places
from tractwise.places.levels import Level, place_in_areas
from tractwise.places.noise import generator
from tractwise.study.settings import Settings

SUMS = ["respondents", "weight", "squared_weight"]  # the columns of `survey_cells` that add up
# Fits one more term to what the regression leaves, from the survey and its fitted rates.
Departures = Callable[[pd.DataFrame, Floats, int, np.random.Generator], Fit | None]


def _merged(survey: pd.DataFrame, by: tuple[str, ...]) -> pd.DataFrame:
    """Without the columns that this model does not tell people apart by."""
    keys = ["place", "cell", *by, "is_case", "county", "residence", "state"]
    return survey.groupby(keys, dropna=False, as_index=False)[SUMS].sum()


def _traits(survey: pd.DataFrame, factors: tuple[str, ...]) -> tuple[Indices, ...]:
    return (*traits(survey, factors), *(survey[name].to_numpy(np.intp) for name in _more(survey)))


def _more(survey: pd.DataFrame) -> list[str]:
    """The columns for the design's rows of each record's year and areas."""
    return [name for name in survey.columns if name.startswith(ROW)]


def _rows(survey: pd.DataFrame, traits: tuple[Indices, ...] = ()) -> Rows:
    return Rows(survey["place"].to_numpy(np.intp), survey["cell"].to_numpy(np.intp), traits)


def collapse(survey: pd.DataFrame, weighted: bool, factors: tuple[str, ...] = ()) -> Binomial:
    total = survey["weight" if weighted else "respondents"].astype(float)
    counts = pd.DataFrame({"cases": total * survey["is_case"], "totals": total})
    keys = [survey["place"], survey["cell"], *_traits(survey, factors)]
    counts = counts.groupby(keys).sum()
    place, cell, *more = counts.index.to_frame().to_numpy(np.intp).T.copy()
    rows = Rows(place, cell, tuple(more))
    return Binomial(rows, counts["cases"].to_numpy(), counts["totals"].to_numpy())


def _sample(
    design: Design, data: Binomial, settings: Settings, rng: np.random.Generator, cores: int
) -> Posterior:
    if settings.engine == "nuts":
        from tractwise.fitting import nuts  # nutpie takes seconds to import

        return nuts.sample(design, data, settings.draws, rng, cores)
    engine = laplace.sample_at_maximum if settings.as_published else laplace.sample
    return engine(design, data, settings.draws, rng, cores)


def _with_own_from_prior(
    design: Design, drawn: Posterior, place: int, rng: np.random.Generator
) -> Posterior:
    """One county cannot tell its own effect from the intercept, whose prior is next to flat. So
    it is drawn from its own prior: sampled, the two make a funnel that diverges."""
    prior, shared = design.learned["own"], drawn.shared.copy()
    sd = rng.standard_gamma(prior.shape, int(shared.shape[1])) / prior.rate
    own = sd * rng.standard_normal(drawn.own.shape)
    shared[design.slices["intercept"]] -= design.own_scale[place] * own[place]
    return Posterior(shared, own, drawn.sds | {"own": sd}, drawn.diagnostics)


def _logits(design: Design, data: Binomial, posterior: Posterior) -> Iterator[Floats]:
    step = max(posterior.shared.shape[1] // DRAWS_TO_JUDGE, 1)
    for shared, own in zip(posterior.shared.T[::step], posterior.own.T[::step], strict=True):
        yield predictor(design, data.rows, shared, own)


def _priors(design: Design, prefix: str = "", own: str = "county") -> list[str]:
    terms = [(term.name, term.form, term.sd) for term in design.terms]
    terms += [(own, "Normal", design.own_sd)] if "own" in design.learned else []
    return [
        f"{prefix}{name} ~ {form}(0, {f'sd), sd ~ {sd}' if isinstance(sd, Gamma) else f'{sd:.3g})'}"
        for name, form, sd in terms
    ]


def _formula(design: Design, own: str) -> str:
    names = [
        t.name.removeprefix("covariate ")
        for t in design.terms
        if t.name != "county" or isinstance(t.sd, Gamma)
    ]
    return "logit(rate) = " + " + ".join(names + [own] * ("own" in design.learned))


def fit_logistic(
    measure: str,
    survey: pd.DataFrame,
    universe: Floats,
    geography: Geography,
    settings: Settings,
    cores: int,
    cell_terms: list[Term] | None = None,
    spread: float = 1.0,
    judge: Judge = deviance_criteria,
    departures: Departures | None = None,
    levels: Sequence[Level] = (),
) -> Fit:
    """`survey` has the columns of `survey_cells`; `universe` is each cell's share covered.
    `cell_terms` and `spread` are as for `make_design`. Each of `levels` gets a term."""
    if levels:
        survey, geography = place_in_areas(survey, geography, list(levels))
    places = find_places(geography, survey, settings)
    evidence, factors = weigh_evidence(survey), geography.factors
    survey = survey.assign(place=places.find(survey))
    sampled = np.bincount(survey["place"], minlength=len(places.table)) > 0
    design, notices = make_design(places, geography, sampled, settings, cell_terms, spread)
    by_year = settings.year_effects and places.by_county and "year" in survey
    if years := find_years(survey, design) if by_year else None:
        design, survey = years.added_to(design), survey.assign(**{f"{ROW}year": years.rows(survey)})
    mapped = own_areas.Areas.of(list(levels), places)
    design, survey = mapped.added_to(design, survey)
    survey = _merged(survey, (*factors, *_more(survey), *(level.column for level in levels)))
    is_alone = settings.engine == "nuts" and places.by_county and sampled.sum() == 1
    identified = replace(design, own_scale=0 * design.own_scale, own_sd=1.0) if is_alone else design
    whole, records = mapped.for_engine(identified, survey)
    is_weighted = settings.weights == "rescaled"
    data = collapse(records, is_weighted, factors)
    rng = generator(settings.seed, measure)
    started = time.monotonic()
    drawn = _sample(whole, data, settings, rng, cores)
    seconds = time.monotonic() - started

    means = drawn.shared.mean(axis=1), drawn.own.mean(axis=1)
    rate = expit(predictor(whole, _rows(records, _traits(records, factors)), *means))
    offsets = {}
    if settings.weights == "offset":
        with_states = "state" in design.learned
        regions = [level.column for level in levels if not level.is_fine]
        offsets = fit_offsets(
            *(survey, _rows(survey), rate, places, with_states, settings.draws, rng),
            *(factors, regions, cores),
        )
    posterior = mapped.of_places(identified, drawn)
    if is_alone:
        posterior = _with_own_from_prior(design, posterior, int(sampled.argmax()), rng)
    fits = [(design, posterior), *offsets.values()]
    own = mapped.traded.name if mapped.traded else "county"
    priors = _priors(whole, own=own)
    priors += [prior for name, fit in offsets.items() for prior in _priors(fit[0], f"{name}: ")]
    overall = offsets.get("weight offset")
    extra = [unlabelled("weight_offset", overall[1].shared[0])] if overall else []
    formula = [_formula(whole, own)]
    converged = all(fit[1].diagnostics["converged"] for fit in fits)
    if departures:
        counted = survey.assign(respondents=survey["weight"]) if is_weighted else survey
        if later := departures(counted, rate, settings.draws, rng):
            extra += later.effects
            formula.append(later.about["formula"])
            priors.append(later.about["priors"])
            converged &= later.about["converged"]

    fitted = effects.Fitted(fits)
    slopes = []
    for name, draws in fitted.slopes.items():
        values = pd.Series(covariate_values(places, geography, name))
        slopes.append(
            judge_slope(name, draws, values, survey, places.by_county, evidence, settings)
        )
    left = choose_spread(evidence, len(factors), fitted.county_sd, settings, rng)
    areas = effects.area_effects(
        fitted, places, sampled, geography, universe, measure, settings, slopes, left
    )
    if levels:
        areas = own_areas.reach_counties(
            mapped, areas, fitted, drawn, survey, places, geography, measure, settings
        )
    if factors:
        areas = effects.mix_effects(areas, fitted, survey, evidence, measure, settings)
    if years:
        areas[0] = years.pooled(areas[0], fitted.effects["year"], survey, rate)
    if not places.by_county and places.counties:
        notices.append(
            own_areas.no_county_notice(levels) if levels else no_county_notice(left, settings)
        )
    notices += [notice for slope in slopes for notice in slope.notices()]
    notices += [] if factors else effects.unclear_slopes(fitted)
    about = {
        "formula": " + ".join([*formula, *offsets]),
        "priors": "; ".join(priors),
        "terms_left_out": any(
            f"covariate {name}" not in fitted.terms
            for name in wanted_covariates(geography, settings)
        ),
        "has_counties": places.by_county,
        "slopes": [slope.row() for slope in slopes],
        "engine_seconds": seconds,
        **drawn.diagnostics,
        "converged": converged,
        **judge(data, _logits(whole, data, drawn)),
    }
    return Fit([*effects.shared_effects(fitted), *extra, *areas], about, notices)
