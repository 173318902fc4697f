"""Which terms the data can estimate, and what each needs to know of the places."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from tractwise.cells import Floats, Indices
from tractwise.effects.slopes import can_fit
from tractwise.fitting.priors import neighbour_matrix
from tractwise.places.geography import Geography
from tractwise.relative_risk.groups import EDUCATION, GROUPS, RURAL_URBAN
from tractwise.relative_risk.priors import Priors, choose_priors


@dataclass(frozen=True)
class Poverty:
    centred: Floats  # by place
    centre: float


@dataclass(frozen=True)
class RuralUrban:
    mix: Floats  # place by code: the share of its adults
    basis: Floats  # code by parameter


@dataclass(frozen=True)
class Terms:
    """A place is a county, or a state for respondents with no county. None marks a term left out.

    Nothing here follows from the answers, so that sexes and measures share a compiled model.
    """

    places: tuple[str, ...]
    states: tuple[str, ...]
    priors: Priors
    poverty: Poverty | None
    rural_urban: RuralUrban | None
    neighbours: Floats | None  # state by state

    @property
    def state_of(self) -> Indices:
        return pd.Index(self.states).get_indexer([place[:2] for place in self.places])

    @property
    def fixed(self) -> dict[str, int]:
        """The number of parameters in each fixed effect."""
        sizes = {"intercept": 1, "group": len(GROUPS) - 1, "education": len(EDUCATION) - 1}
        sizes |= {"poverty": 1} if self.poverty else {}
        return sizes | ({"rural_urban": len(RURAL_URBAN) - 1} if self.rural_urban else {})


def place_of(survey: pd.DataFrame) -> pd.Series:
    return survey["county"].astype(object).where(survey["county"].notna(), survey["state"])


def _covariate(geography: Geography, name: str, places: pd.Index) -> pd.Series:
    return geography.covariates.reindex(index=places, columns=[name])[name].astype(float)


def _state_means(values: pd.DataFrame, geography: Geography) -> pd.DataFrame:
    """Over the adults of the counties with values, where the population holds most of the state."""
    adults = geography.population.sum(axis=1)
    known = values.reindex(adults.index).dropna()
    adults, states = adults[known.index], known.index.str[:2]
    means = known.mul(adults, axis=0).groupby(states).sum()
    means = means.div(adults.groupby(states).sum(), axis=0)
    return means[geography.covered.reindex(means.index) > 0.5]


def _poverty(
    geography: Geography, places: pd.Index, sampled: np.ndarray
) -> tuple[Poverty | None, list[str]]:
    values = _covariate(geography, "poverty", places)
    values = values.fillna(_state_means(values.to_frame(), geography)["poverty"])
    has_slope, notices = can_fit("poverty", values[sampled].to_numpy())
    centre = float(values.mean())
    return Poverty((values - centre).fillna(0).to_numpy(), centre) if has_slope else None, notices


def _rural_urban(
    geography: Geography, places: pd.Index, sampled: np.ndarray, as_published: bool
) -> tuple[RuralUrban | None, list[str]]:
    codes = _covariate(geography, "rural_urban", places)
    codes = codes.where(codes.isin(RURAL_URBAN) & (places.str.len() > 2))
    seen = np.unique(codes[sampled].dropna()).astype(int)
    if len(seen) < 2:
        return None, [
            "`rural_urban` is left out of the model: it needs respondents in named counties with "
            "at least 2 different rural-urban codes."
        ]
    mix = pd.DataFrame({code: codes == code for code in RURAL_URBAN}, dtype=float)[codes.notna()]
    by_state = _state_means(mix, geography).reindex(places.str[:2]).set_axis(places)
    mix = mix.reindex(places).fillna(by_state).fillna(mix.mean())
    notices = []
    if lacking := int(np.sum(codes.isna() & sampled & (places.str.len() > 2))):
        notices.append(
            f"{lacking} surveyed counties have no `rural_urban`, and take the others' mix."
        )
    if not as_published:
        steps = np.tri(len(RURAL_URBAN), len(RURAL_URBAN) - 1, -1)
        return RuralUrban(mix.to_numpy(), steps), notices
    # Under the paper's vague prior, a code with no respondents would give rates of 0 and 1.
    nearest = seen[np.abs(np.subtract.outer(RURAL_URBAN, seen)).argmin(axis=1)]
    free = [code for code in RURAL_URBAN if code != seen[0]]
    if unseen := sorted(set(codes.dropna().astype(int)) - set(seen)):
        notices.append(
            f"Rural-urban codes with no respondents ({', '.join(map(str, unseen))}) take the "
            "effect of the nearest code that has some."
        )
    return RuralUrban(mix.to_numpy(), np.equal.outer(nearest, free).astype(float)), notices


def _neighbours(geography: Geography, states: list[str]) -> Floats:
    pairs = geography.state_neighbours
    return neighbour_matrix(states, [*pairs, *((b, a) for a, b in pairs)]).toarray()


def choose_terms(
    survey: pd.DataFrame, geography: Geography, variant: int, as_published: bool
) -> tuple[Terms, list[str]]:
    """Also returns notices of what was left out."""
    areas, surveyed = geography.survey_areas, set(place_of(survey))
    codes = {*geography.population.index, *geography.covered.index, *place_of(areas), *surveyed}
    states = sorted({code[:2] for code in codes})
    places = pd.Index(sorted({*codes, *states}))
    priors = choose_priors(variant, as_published)
    if variant == 1:
        return Terms(tuple(places), tuple(states), priors, None, None, None), []

    sampled = places.isin(surveyed)
    poverty, notices = _poverty(geography, places, sampled)
    rural_urban, more = _rural_urban(geography, places, sampled, as_published)
    neighbours = _neighbours(geography, states) if survey["state"].nunique() > 1 else None
    if neighbours is None:
        more.append("State effects are left out of the model: the survey has only one state.")
    terms = Terms(tuple(places), tuple(states), priors, poverty, rural_urban, neighbours)
    return terms, notices + more
