"""Fit one of the paper's variants, and give every state and county its effects."""

import time
from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd

from tractwise.cells import Floats
from tractwise.effects.counties import assumed_effects
from tractwise.fitting.criteria import DRAWS_TO_JUDGE, Judge
from tractwise.fitting.design import Rows
from tractwise.fitting.likelihoods import Binomial
from tractwise.fitting.results import Effect, Fit, labelled, unlabelled
from tractwise.incidence.terms import CLASS_OF, CLASS_SD, LEVELS, NAMES, Layer, choose_layers
from tractwise.places.geography import Geography
from tractwise.places.noise import area_noise, generator
from tractwise.study.settings import Settings


def _places(survey: pd.DataFrame) -> pd.MultiIndex:
    return pd.MultiIndex.from_arrays([survey["state"], survey["county"].fillna("")])


def _counts(survey: pd.DataFrame, places: pd.MultiIndex, weighted: bool) -> Floats:
    counts = np.zeros((2, len(places), len(NAMES)))
    at = places.get_indexer(_places(survey)), CLASS_OF[survey["cell"]]
    total = survey["weight" if weighted else "respondents"].to_numpy(float)
    np.add.at(counts[0], at, total * survey["is_case"].to_numpy(float))
    np.add.at(counts[1], at, total)
    return counts


def _area_effects(
    layer: Layer, drawn: dict[str, Floats], areas: list[str], seed: int, name: str
) -> Floats:
    """Area by class by draw. An area outside the fit is drawn from the fitted covariance."""
    standard, scale = drawn[f"{layer.name}_standard"], drawn[f"{layer.name}_scale"]
    standard = np.tensordot(layer.basis, standard, 1) if layer.pairs else standard
    fitted = dict(zip(layer.areas, standard, strict=True))
    effects = np.empty((len(areas), *standard.shape[1:]))
    for row, area in zip(effects, areas, strict=True):
        own = fitted.get(area)
        own = generator(seed, name, area).standard_normal(row.shape) if own is None else own
        row[:] = np.einsum("ijd,jd->id", scale, own)
    return effects


def _logits(
    intercept: Floats, parts: list[tuple[Floats, np.ndarray]], rows: Rows
) -> Iterator[Floats]:
    """`parts` are effects, with each place's row in them or else -1."""
    total = intercept.shape[-1]
    for draw in range(0, total, max(total // DRAWS_TO_JUDGE, 1)):
        logit = intercept[rows.cell, draw]
        for effects, at in parts:
            area = at[rows.area]
            logit = logit + effects[area, rows.cell % effects.shape[1], draw] * (area >= 0)
        yield logit


def _notices(counts: Floats, universe: Floats, has_counties: bool, sd: float) -> list[str]:
    notices = []
    is_covered = np.bincount(CLASS_OF, universe) > 0
    if empty := [NAMES[i] for i in np.flatnonzero(is_covered & (counts[0].sum(axis=0) == 0))]:
        notices.append(
            f"There is no case among: {'; '.join(empty)}. The paper's variants cannot give such "
            "classes sensible rates. Use `variant: pooled`."
        )
    if not has_counties:
        notices.append(
            "The survey names too few counties to measure their differences, which follow "
            f"population alone, with an assumed SD of {sd:g}."
        )
    return notices


def fit_published(
    name: str,
    survey: pd.DataFrame,
    everyone: pd.DataFrame,
    universe: Floats,
    geography: Geography,
    settings: Settings,
    cores: int,
    judge: Judge,
) -> Fit:
    """`everyone` holds all the measure's records, so that its two fits share a compiled model."""
    from tractwise.incidence import model  # PyMC takes seconds to import

    layers, notices = choose_layers(everyone, geography, str(settings.variant))
    places = _places(everyone).unique().sort_values()
    counts = _counts(survey, places, weighted=settings.weights == "rescaled")
    seed, started = int(generator(settings.seed, name).integers(2**31)), time.monotonic()
    drawn, diagnostics = model.sample(layers, tuple(places), counts, settings.draws, seed, cores)
    seconds = time.monotonic() - started

    codes = places.to_frame()
    areas = {
        "state": sorted({*codes["state"], *geography.covered.index}),
        "county": sorted(c for c in {*codes["county"], *geography.population.index} if len(c) > 2),
    }
    plain = {level: pd.DataFrame(0.0, areas[level], range(settings.draws)) for level in areas}
    effects: list[Effect] = [labelled("class", drawn["intercept"], **LEVELS)]
    parts = []
    for layer in layers:
        geoid = areas[layer.level]
        values = _area_effects(layer, drawn, geoid, settings.seed, name)
        parts.append((values, pd.Index(geoid).get_indexer(codes[layer.level])))
        sds = np.linalg.norm(drawn[f"{layer.name}_scale"], axis=1)
        if layer.by_class:
            effects.append(labelled(layer.name, values, geoid=geoid, **LEVELS))
            effects.append(labelled(f"{layer.name}_sd", sds, **LEVELS))
        else:
            plain[layer.level] += values[:, 0]
            effects.append(unlabelled(f"{layer.name}_sd", sds))

    noise = partial(area_noise, settings.seed, name, draws=settings.draws)
    sd = settings.assumed_county_sd
    has_counties = any(layer.level == "county" for layer in layers)
    if not has_counties:
        assumed = assumed_effects(geography, universe, sd, noise)
        plain["county"] += pd.DataFrame(assumed, geography.population.index).reindex(
            areas["county"], fill_value=0
        )
    if codes["state"].nunique() == 1:
        for other in sorted(set(areas["state"]) - set(codes["state"])):
            plain["state"].loc[other] = np.sqrt(2) * sd * noise(other)
    effects += [labelled(level, plain[level].to_numpy(), geoid=areas[level]) for level in plain]

    area, of_class = np.nonzero(counts[1])
    data = Binomial(Rows(area, of_class), *counts[:, area, of_class])
    about = {
        "formula": " + ".join(["logit(rate) = class", *(layer.name for layer in layers)]),
        "priors": "; ".join([f"class ~ Normal(0, {CLASS_SD:g})", *(x.prior for x in layers)]),
        "has_counties": has_counties,
        "terms_left_out": bool(notices),
        "engine_seconds": seconds,
        **diagnostics,
        **judge(data, _logits(drawn["intercept"], parts, data.rows)),
    }
    return Fit(effects, about, notices + _notices(counts, universe, has_counties, sd))
