"""How each year departs from the pooled fit: in each state, and then in the areas within it.

Years are contrasts, which say almost nothing of the pooled effects, so they get a model of their
own and the pooled rates stay as they are. It holds age, sex and race fixed, and not education or
income: a change that comes from more schooling is a change, and incomes rise with prices.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.special import expit, logit

from tractwise.cells import SHAPE, Floats, Indices
from tractwise.effects.spread import backfit
from tractwise.fitting.curves import Curves, Part, draw_curves
from tractwise.fitting.results import Effect, Fit, labelled, unlabelled
from tractwise.places.geography import Geography
from tractwise.places.levels import Level, place_in_areas
from tractwise.places.noise import generator
from tractwise.poststratify.totals import mean_logit
from tractwise.study.settings import Settings

_STATE_LEVEL_SD = 3.0  # next to flat
_AREA_LEVEL_SD = 0.3
_AREAS_TO_STATES = 1.5  # assumed: no public file follows counties for long


def _steps(years: Floats) -> Floats:
    """A random walk, whose steps have a variance of 1 a year."""
    return np.tri(len(years), len(years) - 1, -1) * np.sqrt(np.diff(years))


def _own_parts(name: str, years: Floats, size: float = _AREAS_TO_STATES) -> list[Part]:
    """The medians are about those of the states in CDC's published rates of 2011 to 2023."""
    return [
        Part(f"{name}_trend", (years - years.mean())[:, None], size * 0.005, 0.6),
        Part(f"{name}_walk", _steps(years), size * 0.015, 0.6),
    ]


def state_parts(years: Floats, breaks: Iterable[int]) -> tuple[list[Part], list[Part]]:
    """Each state's own, and those that all share. At a break, rates may jump."""
    own = _own_parts("state", years, 1)
    # The slope may change in any calendar year, whether or not it was surveyed.
    bends = np.maximum(years[:, None] - np.arange(years[0] + 1, years[-1]), 0)
    shared = [
        Part("trend", (years - years.mean())[:, None], 0.03, 0.9),
        Part("bend", bends, 0.008, 0.9),
        Part("year", np.eye(len(years)), 0.02, 0.9),
    ]
    if inside := [year for year in breaks if years[0] < year <= years[-1]]:
        jumps = (years[:, None] >= inside).astype(float)
        own.append(Part("state_break", jumps, 0.08))
        shared.append(Part("break", jumps, 0.25))
    return own, shared


def _centred(curves: Floats, weights: Floats) -> Floats:
    """So that the years, by these weights, have the pooled logit."""
    shares = weights / weights.sum(axis=1, keepdims=True)
    return curves - shares[:, None] @ curves


@dataclass
class _Model:
    """Each scale is fitted to what the larger ones leave."""

    survey: pd.DataFrame
    geography: Geography
    settings: Settings
    rng: np.random.Generator
    priors: list[str] = field(default_factory=list)
    converged: bool = True

    def __post_init__(self) -> None:
        self.year, years = pd.factorize(self.survey["year"], sort=True)
        self.years, self.homes = years.to_numpy(float), self.geography.population.index
        self.states = pd.Index(sorted({*self.survey["state"], *self.geography.covered.index}))
        self.state = self.states.get_indexer(self.survey["state"])
        self.count, self.is_case = (
            self.survey[c].to_numpy(float) for c in ("respondents", "is_case")
        )
        self.logits = logit(self._rates(self.count)[1])

    def _sums(self, at: Indices, groups: int, values: Floats) -> Floats:
        """Group by year, over the rows that are in one."""
        cell = (at * len(self.years) + self.year)[at >= 0]
        sums = np.bincount(cell, values[at >= 0], groups * len(self.years))
        return sums.astype(float).reshape(groups, -1)

    def _rates(self, weight: Floats) -> tuple[Floats, Floats]:
        """The logit of each state and year, for like people, and each row's rate."""
        cells = np.unravel_index(self.survey["cell"], SHAPE)
        groups = dict(zip(("age", "sex", "race"), cells, strict=True))
        groups["when"] = self.state * len(self.years) + self.year
        effects, rate = backfit(groups, weight, self.is_case)
        size = len(self.states) * len(self.years)
        when = np.pad(effects["when"], (0, size - len(effects["when"])))
        return when.reshape(len(self.states), -1), rate

    def _draw(
        self,
        values: Floats,
        information: Floats,
        level_sd: float,
        own: list[Part],
        shared: list[Part],
    ) -> Curves:
        drawn = draw_curves(
            values, information, level_sd, own, shared, self.settings.draws, self.rng
        )
        self.priors += map(str, [*shared, *own])
        self.converged &= drawn.converged
        return drawn

    def of_states(self) -> Floats:
        """By the weights, since who answers changes over the years."""
        is_weighted = self.settings.weights != "none"
        weight, squares = (
            self.survey[name].to_numpy() if is_weighted else self.count
            for name in ("weight", "squared_weight")
        )
        effects, rate = self._rates(weight)
        variance = rate * (1 - rate)
        surprise, slope, spread, size = (
            self._sums(self.state, len(self.states), values)
            for values in (
                weight * (self.is_case - rate),
                weight * variance,
                squares * variance,
                weight,
            )
        )
        values = effects + surprise / np.maximum(slope, 1e-12)
        parts = state_parts(self.years, self.settings.breaks)
        drawn = self._draw(values, slope**2 / np.maximum(spread, 1e-12), _STATE_LEVEL_SD, *parts)
        size = np.where(size.any(axis=1, keepdims=True), size, size.sum(axis=0))
        overall = np.average(self.is_case, weights=weight)
        shares = size / size.sum(axis=1, keepdims=True)
        return drawn.draws - mean_logit(shares[:, None], drawn.draws, overall)

    def _of_areas(self, name: str, at: Indices, count: int) -> Curves:
        """Without weights, whose noise would pass for change. `at` is each row's area, or -1."""
        levels = np.zeros(count + 1)
        for _ in range(4):  # Newton's steps, to the area's own level about which to linearise
            rate = expit(self.logits + levels[at])
            surprise, information = (
                self._sums(at, count, self.count * values)
                for values in (self.is_case - rate, rate * (1 - rate))
            )
            values = levels[:-1, None] + surprise / np.maximum(information, 1e-12)
            pulled = np.sum(information * values, axis=1)
            levels[:-1] = pulled / (information.sum(axis=1) + _AREA_LEVEL_SD**-2)
        drawn = self._draw(values, information, _AREA_LEVEL_SD, _own_parts(name, self.years), [])
        # An area's pooled effect is that of the years in which it was surveyed.
        curves = _centred(drawn.draws, information + information.sum(axis=0).mean() * 1e-9 + 1e-9)
        self.logits += levels[at] + np.where(at >= 0, curves.mean(axis=2)[at, self.year], 0)
        return Curves(curves, drawn.sds, drawn.converged)

    def of_level(self, level: Level) -> Floats:
        at = self.survey[level.column].to_numpy()
        return self._of_areas(level.name, at, len(level.codes)).draws

    def of_counties(self) -> tuple[pd.Index, Curves]:
        counties = pd.Index(sorted({*self.homes, *self.survey["county"].dropna()}))
        at = counties.get_indexer(self.survey["county"])
        return counties, self._of_areas("county", at, len(counties))

    def state_shares(self, counties: pd.Index, levels: list[Level]) -> sparse.csr_array:
        """State by county: how much each counts towards the change that was measured in the state.
        That is by people, unless the survey covers other ground than the population."""
        adults = self.geography.population.sum(axis=1).reindex(counties, fill_value=0)
        state = self.states.get_indexer(counties.str[:2])
        whole = adults.groupby(counties.str[:2]).sum() / self.geography.covered
        shares = (adults / whole.reindex(counties.str[:2]).to_numpy()).fillna(0).to_numpy()
        # Someone in a small area outside the study has no county here, but lives in none of ours.
        in_small = (
            self.survey[[level.column for level in levels if level.is_fine]].ge(0).any(axis=1)
        )
        placed = self.survey[(self.survey["residence"] != "unknown") | in_small]
        weights = placed["weight"] / placed.groupby("state")["weight"].transform("sum")
        named = weights.groupby(placed["county"]).sum().reindex(counties, fill_value=0).to_numpy()
        for level in levels[:1] if placed.empty else ():
            known = self.survey[self.survey[level.column] >= 0]
            weights = known["weight"] / known.groupby("state")["weight"].transform("sum")
            by_area = np.bincount(known[level.column], weights, len(level.codes)) * level.covered
            named = pd.Series(by_area @ level.of_areas, self.homes).reindex(counties).to_numpy()
        rest = np.maximum(1 - np.bincount(state, named, len(self.states)), 0)
        others = shares * (named == 0)
        left = 1 - np.bincount(state, shares - others, len(self.states))
        shares = named + others * (rest / np.maximum(left, 1e-9))[state]
        shape = (len(self.states), len(counties))
        return sparse.csr_array((shares, (state, np.arange(len(counties)))), shape)


def _effects(model: _Model, levels: list[Level]) -> Iterator[Effect]:
    def by_year(name: str, draws: Floats, codes: pd.Index) -> Effect:
        return labelled(f"{name}_by_year", draws, geoid=codes, year=[f"{y:g}" for y in model.years])

    def flat(curves: Floats) -> Floats:
        return curves.reshape(len(curves), -1)

    yield by_year("state", model.of_states(), model.states)
    regions = [level for level in levels if not level.is_fine]
    curves = {level.name: model.of_level(level) for level in regions}
    counties, drawn = model.of_counties()
    curves |= {level.name: model.of_level(level) for level in levels if level.is_fine}
    own, homes = flat(drawn.draws), counties.get_indexer(model.homes)
    for level in regions:  # a region's change is measured, and its counties depart from that
        means = level.covered[:, None] * (level.of_areas @ own[homes])
        own[homes] += level.of_counties(model.geography) @ (flat(curves[level.name]) - means)
    own -= (model.state_shares(counties, levels) @ own)[model.states.get_indexer(counties.str[:2])]
    yield by_year("county", own[homes].reshape(len(homes), len(model.years), -1), model.homes)
    yield from (unlabelled(f"{name}_sd", sd) for name, sd in drawn.sds.items())
    for level in levels:
        yield by_year(level.name, curves[level.name][level.linked], level.codes[level.linked])


def fit_trends(
    measure: str,
    survey: pd.DataFrame,
    geography: Geography,
    settings: Settings,
    levels: list[Level],
) -> Fit | None:
    """Logits to add to the pooled ones, for each state, county or area and survey year."""
    survey = survey[survey["year"].notna()]
    if survey.empty:
        return None
    survey, geography = place_in_areas(survey, geography, levels)
    model = _Model(survey, geography, settings, generator(settings.seed, measure, "years"))
    effects = list(_effects(model, levels))
    about = {"formula": "trends by year", "priors": "; ".join(model.priors)}
    return Fit(effects, about | {"converged": model.converged})
