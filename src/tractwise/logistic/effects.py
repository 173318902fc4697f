"""From a fit's draws to the published effects: one for every cell, state and county."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from tractwise.cells import CELLS, Floats
from tractwise.effects import counties
from tractwise.effects.slopes import Slope
from tractwise.effects.spread import Evidence, Spread, choose_spread
from tractwise.fitting.design import Design, Posterior
from tractwise.fitting.results import Effect, unlabelled
from tractwise.places.geography import Geography, Places, county_scales
from tractwise.places.noise import among_neighbours, area_noise, generator
from tractwise.study.settings import Settings

_OTHER_STATES_WORTH = 200  # respondents, to one state's mix: as in the model `level_shifts`


class Fitted:
    """The effects of the fit plus those of its offset, which has some of the same terms."""

    def __init__(self, fits: list[tuple[Design, Posterior]]) -> None:
        self.terms = {term.name: term for term in fits[0][0].terms}
        self.effects = {
            name: np.sum([p.effects(d, t) for d, p in fits for t in d.terms if t.name == name], 0)
            for name in self.terms
        }
        parts = [design.parts(posterior.shared, posterior.own) for design, posterior in fits]
        self.cell_logits = np.sum([cells[:CELLS] for cells, _ in parts], axis=0)
        self.place_logits = np.sum([places for _, places in parts], axis=0)
        self.own = np.sum([p.own * ("own" in design.learned) for design, p in fits], axis=0)
        self.sds = {
            name: np.sqrt(sum(p.sds[name] ** 2 for _, p in fits if name in p.sds))
            for name in fits[0][1].sds
        }

    @property
    def slopes(self) -> dict[str, Floats]:
        return {
            term.labels["covariate"][0]: self.effects[name][0]
            for name, term in self.terms.items()
            if "covariate" in term.labels
        }

    @property
    def county_sd(self) -> Floats | None:
        own = self.sds.get("own")
        return None if own is None else np.hypot(own, self.sds.get("county_spatial", 0))

    def centre(self, covariate: str) -> float:
        return self.terms[f"covariate {covariate}"].labels["centre"][0]

    def by_area(self, name: str, areas: list[str]) -> Floats | float:
        if name not in self.terms:
            return 0.0
        return self.effects[name][pd.Index(self.terms[name].labels["geoid"]).get_indexer(areas)]


def whole_logits(
    county: pd.DataFrame, state: pd.DataFrame, fitted: Fitted, geography: Geography
) -> pd.DataFrame:
    """Each county's effect, with its state's and its covariates' part."""
    logits = county + state.loc[[code[:2] for code in county.index]].to_numpy()
    for covariate, draws in fitted.slopes.items():
        centre = fitted.centre(covariate)
        values = geography.covariates[covariate].reindex(county.index).fillna(centre)
        logits += np.outer(values - centre, draws)
    return logits


def area_effects(
    fitted: Fitted,
    places: Places,
    sampled: np.ndarray,
    geography: Geography,
    universe: Floats,
    measure: str,
    settings: Settings,
    slopes: Sequence[Slope] = (),
    spread: Spread | None = None,
) -> list[Effect]:
    """A county's effect also takes back what a slope would add beyond its evidence."""
    if spread is None:  # as in the first release, an SD that is not fitted is assumed
        settings = settings.model_copy(update={"spread": "assumed"})
        nothing = Evidence(0, None, 0, np.empty(0))
        spread = choose_spread(nothing, 0, fitted.county_sd, settings, generator(settings.seed))
    noise: counties.Noise = partial(area_noise, settings.seed, measure, draws=settings.draws)
    sd = fitted.sds.get("own", spread.county)

    known = sorted(set(places.table["state"]))
    states = sorted({*known, *geography.covered.index})
    state = pd.DataFrame(np.zeros((len(states), settings.draws)), index=states)
    state.loc[known] += fitted.by_area("state", known) + fitted.by_area("state_spatial", known)
    place_logits = fitted.place_logits
    if "state" not in fitted.terms:
        # Another state differs from the one surveyed by two effects, of a size that is assumed.
        for other in sorted(set(states) - set(places.table["state"][sampled])):
            state.loc[other] = np.sqrt(2) * settings.assumed_county_sd * noise(other)
        place_logits = place_logits + state.loc[places.table["state"]].to_numpy()

    if settings.spread == "learned" and not places.by_county:
        scales = county_scales(geography, places.counties, spread.ratio).to_numpy()
        places = replace(places, county_scales=scales)
        noise = among_neighbours(noise, geography.neighbours)
    county = counties.own_effects(places, fitted.own, sd, noise)
    county += fitted.by_area("county_spatial", places.counties)
    unexplained = county.copy()
    undivided = [code for code in geography.population.index if len(code) == 2]
    for slope in slopes:
        draws = fitted.slopes[slope.covariate]
        county -= np.outer(slope.unsupported(geography, places.counties), draws)
        state.loc[undivided] -= np.outer(slope.unsupported(geography, undivided), draws)
    if settings.as_published and places.by_county:
        county[:] = counties.neighbours_mean(county, list(places.table.index[sampled]), geography)
    else:
        logits = whole_logits(county, state, fitted, geography)
        population, settled = geography.population * universe, logits - unexplained
        county += counties.pool_shifts(
            places, geography, population, fitted.cell_logits, place_logits, logits, sd, settled
        )
    return [
        Effect("state", pd.DataFrame({"geoid": state.index}), state.to_numpy()),
        Effect("county", pd.DataFrame({"geoid": county.index}), county.to_numpy()),
        *spread.effects(),
    ]


def mix_effects(
    areas: list[Effect],
    fitted: Fitted,
    survey: pd.DataFrame,
    evidence: Evidence,
    measure: str,
    settings: Settings,
) -> list[Effect]:
    """A state's mix is set to the survey's own level, so its effect takes that level's error.
    `mean_place` is the logit of the respondents' places, about which the mix is worked out."""
    state, *others = areas
    sums = survey.groupby("state")[["weight", "squared_weight"]].sum()
    sizes = sums["weight"] ** 2 / sums["squared_weight"]
    sizes += min(_OTHER_STATES_WORTH, sizes.sum() - sizes.max())
    errors = [
        (evidence.gradient or 0)
        / np.sqrt(sizes.get(code, _OTHER_STATES_WORTH))
        * area_noise(settings.seed, measure, f"{code} mix", settings.draws)
        for code in state.labels["geoid"]
    ]
    shares = np.bincount(survey["place"], survey["respondents"], len(fitted.place_logits))
    place = shares @ fitted.place_logits / shares.sum()
    place += sum(fitted.centre(name) * draws for name, draws in fitted.slopes.items())
    return [replace(state, draws=state.draws + errors), *others, unlabelled("mean_place", place)]


def shared_effects(fitted: Fitted) -> list[Effect]:
    effects, intercept = [], fitted.effects["intercept"]
    for name, term in fitted.terms.items():
        if "covariate" in term.labels:
            # The fit centres covariates. The published intercept is the one at zero.
            intercept = intercept - term.labels["centre"][0] * fitted.effects[name]
            effects.append(Effect("covariate", term.labels[["covariate"]], fitted.effects[name]))
        elif (
            term.over == "cell" and name not in ("intercept", "year") and "geoid" not in term.labels
        ):
            effects.append(Effect(name, term.labels, fitted.effects[name]))
    for level, own in (("state", "state"), ("county", "own")):
        if (spatial := fitted.sds.get(f"{level}_spatial")) is not None:
            share = spatial**2 / (spatial**2 + fitted.sds[own] ** 2)
            effects.append(unlabelled(f"{level}_spatial_share", share))
    if "state" in fitted.sds:
        total = np.hypot(fitted.sds["state"], fitted.sds.get("state_spatial", 0))
        effects.append(unlabelled("state_sd", total))
    return [unlabelled("intercept", intercept), *effects]


def unclear_slopes(fitted: Fitted) -> list[str]:
    return [
        f"The survey does not settle whether rates rise or fall with `{covariate}`, so do not "
        "rank the tracts of one county by it."
        for covariate, draws in fitted.slopes.items()
        if 0.025 < np.mean(draws > 0) < 0.975
    ]
