"""How far a slope that was learned between large places is carried to the areas inside them."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from tractwise.cells import Floats
from tractwise.effects.spread import Evidence
from tractwise.places.geography import Geography
from tractwise.poststratify.carrying import carried
from tractwise.study.settings import Settings

FEWEST_PLACES = 3  # to estimate a covariate's coefficient
_PLACES_FOR_HALF = 50  # a slope that rests on this many places is carried at half its strength
_REACH = 2  # SDs of the covariate among those places
_PLACE_VARIANCE = 0.03  # of a place's own effect, which bounds what its records can say of a slope
_WITH_MEANS = {"poverty": -1, "median_income": 1}  # which way each runs as people are better off


@dataclass(frozen=True)
class Slope:
    covariate: str
    learned_between: str  # counties or states
    effective_places: float
    lowest: float  # of the covariate, among the places with respondents
    highest: float
    share: float  # of the slope that smaller areas take
    reach: float  # the largest difference from the area around that counts
    opposes: bool  # the gradient among respondents
    centre: float  # the mean among the places with respondents
    surveyed: frozenset[str]  # the counties with respondents

    def row(self) -> dict[str, Any]:
        """For the table `slopes`."""
        row = {name: v for name, v in vars(self).items() if name != "surveyed"}
        return row | {"reach": None if self.reach == np.inf else self.reach}

    def notices(self) -> list[str]:
        if not self.opposes:
            return []
        result = "It is not applied" if self.share == 0 else "It is still applied"
        return [
            f"Between {self.learned_between}, the slope of `{self.covariate}` opposes the "
            f"gradient by respondents' own education and income. {result} within them."
        ]

    def unsupported(self, geography: Geography, areas: list[str]) -> Floats:
        """How much of each county's or state's value the slope is not to be applied to."""
        if self.reach == np.inf:
            return np.zeros(len(areas))
        values = geography.covariates[self.covariate]
        own = values.reindex(areas).to_numpy()
        around = (
            own if self.learned_between == "counties" else values.reindex([a[:2] for a in areas])
        )
        supported = np.clip(around, self.lowest, self.highest)
        supported = supported + carried(own - np.asarray(around), self.share, self.reach)
        if self.opposes and self.learned_between == "counties":
            supported = np.where(pd.Index(areas).isin(self.surveyed), supported, self.centre)
        return np.nan_to_num(own - np.asarray(supported))


def can_fit(name: str, values: Floats) -> tuple[bool, list[str]]:
    """Whether the values of the places with respondents give a slope, and any notice of them."""
    lacking = int(np.isnan(values).sum())
    if len(np.unique(values[~np.isnan(values)])) < FEWEST_PLACES:
        needs = f"values for at least {FEWEST_PLACES} counties or states with respondents"
        return False, [f"`{name}` is left out of the model: it needs {needs}."]
    notice = f"{lacking} surveyed areas have no `{name}`, and take the others' mean."
    return True, [notice] if lacking else []


def judge_slope(
    covariate: str,
    draws: Floats,
    values: pd.Series,
    survey: pd.DataFrame,
    by_county: bool,
    evidence: Evidence,
    settings: Settings,
) -> Slope:
    """`values` is the covariate by place, and `survey` has a `place` that indexes it."""
    rate = np.average(survey["is_case"], weights=survey["respondents"])
    information = survey.groupby("place")["respondents"].sum() * max(rate * (1 - rate), 1e-3)
    known = values[information.index].dropna()
    precision = 1 / (1 / information[known.index] + _PLACE_VARIANCE)
    centre = float(np.average(known, weights=precision))
    leverage = precision * (known - centre) ** 2
    # Kish's count: a slope that two odd counties decide rests on about two.
    places = float(leverage.sum() ** 2 / max((leverage**2).sum(), 1e-300))
    opposes = bool(_WITH_MEANS.get(covariate, 0) * evidence.direction * draws.mean() < 0)
    share, reach = 1.0, np.inf
    if settings.slopes == "limited":
        share = 0.0 if opposes else places / (places + _PLACES_FOR_HALF)
        reach = max(_REACH * float(np.sqrt(leverage.sum() / precision.sum())), 1e-12)
    between = "counties" if by_county else "states"
    seen, surveyed = (known.min(), known.max()), frozenset(survey["county"].dropna())
    return Slope(covariate, between, places, *seen, share, reach, opposes, centre, surveyed)
