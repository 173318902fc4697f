"""County and state rates straight from a fit, without the steps down to tracts and back."""

import numpy as np
import pandas as pd
from scipy.special import expit

from tractwise.cells import AGE_BANDS, FACTORS, RACES, Floats
from tractwise.fitting.results import Fit
from tractwise.places.geography import Geography
from tractwise.poststratify.mixing import Mixer
from tractwise.project import read_seed


def cell_logits(fit: Fit) -> Floats:
    cells = pd.DataFrame(read_seed("cells"))
    logits = np.zeros((len(cells), fit.effects[0].draws.shape[1]))
    for effect in fit.effects:
        by = [name for name in ("age", "sex", "race") if name in effect.labels]
        if {*FACTORS, "geoid"}.isdisjoint(effect.labels) and (by or effect.term == "intercept"):
            for labels, draws in zip(effect.labels[by].to_numpy(), effect.draws, strict=True):
                logits[(cells[by].to_numpy() == labels).all(axis=1)] += draws
    return logits


def _level_logits(fit: Fit, factor: str) -> Floats:
    """Group by level by draw."""
    shape = (len(AGE_BANDS), len(RACES), len(FACTORS[factor]), fit.effects[0].draws.shape[1])
    logits = np.zeros(shape)
    for effect in fit.effects:
        if factor in effect.labels:
            ages, races = (
                shape[i] if by in effect.labels else 1 for i, by in enumerate(("age", "race"))
            )
            logits += effect.draws.reshape(ages, races, *shape[2:])
    return logits.reshape(-1, *shape[2:])


def county_logits(fit: Fit, geography: Geography) -> Floats:
    counties = geography.population.index
    logits = np.zeros((len(counties), fit.effects[0].draws.shape[1]))
    for effect in fit.effects:
        if effect.term in ("state", "county"):
            codes = counties.str[:2] if effect.term == "state" else counties
            draws = pd.DataFrame(effect.draws, index=effect.labels["geoid"])
            logits += draws.reindex(codes, fill_value=0).to_numpy()
        elif effect.term == "covariate":
            values = geography.covariates.reindex(counties)[list(effect.labels["covariate"])]
            logits += values.fillna(0).to_numpy() @ effect.draws
    return logits


def mixed_logits(fit: Fit, geography: Geography, people: Floats) -> tuple[Floats, Floats, Floats]:
    """Logits by cell and draw, by county and cell, and by county and draw. Their sum is that of the
    mean over a cell's kinds in a county."""
    cells, counties, mix = cell_logits(fit), county_logits(fit, geography), geography.mix
    if mix is None:
        return cells, np.zeros_like(people), counties
    place = next(effect.draws[0] for effect in fit.effects if effect.term == "mean_place")
    education, income = (_level_logits(fit, factor) for factor in FACTORS)
    mixer = Mixer(mix.shares, cells, education, income, place)
    leans = mix.leans.reindex(geography.population.index, fill_value=1).to_numpy()
    parts = map(mixer.lean, counties, leans[:, None], people[:, None])
    tilts, logits = (np.vstack(part) for part in zip(*parts, strict=True))
    return mixer.marginal(), tilts, logits


def area_rates(fit: Fit, geography: Geography, universe: Floats) -> pd.DataFrame:
    """The `level`, `geoid` and posterior mean `estimate` of each county and state with people."""
    people = geography.population * universe
    cells, *places = mixed_logits(fit, geography, people.to_numpy())
    for effect in (effect for effect in fit.effects if effect.term == "state_by_race"):
        states = effect.labels["geoid"].unique()
        means = pd.DataFrame(effect.draws.mean(axis=1).reshape(-1, len(RACES)), states)
        by_race = means.reindex(people.index.str[:2], fill_value=0).to_numpy()
        places[0] += np.tile(by_race, people.shape[1] // len(RACES))
    cases = [
        counts @ expit(cells + tilts[:, None] + logits).mean(axis=1)
        for counts, tilts, logits in zip(people.to_numpy(), *places, strict=True)
    ]
    counties = pd.DataFrame({"cases": cases, "people": people.sum(axis=1)}).query("people > 0")
    levels = {
        "county": counties[counties.index.str.len() > 2],  # an undivided state stands as a county
        "state": counties.groupby(counties.index.str[:2]).sum(),
    }
    totals = pd.concat(levels, names=["level", "geoid"])
    return (totals["cases"] / totals["people"]).rename("estimate").reset_index()
