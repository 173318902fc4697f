"""The places that the model is fitted to: named counties, and pools of respondents with none."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from scipy import sparse

from tractwise.cells import Floats, Indices
from tractwise.study.settings import Settings

# The counties that CDC blanks are alike in being small, so they share this part of their variance.
_SHARED_BY_UNNAMED = 0.25


@dataclass(frozen=True)
class Mix:
    """The kinds of person in each county, for one measure."""

    factors: tuple[str, ...]  # those that the measure is fitted with
    shares: Floats  # cell by kind, in the survey
    leans: pd.DataFrame  # county by kind: factors on those shares


@dataclass(frozen=True)
class Geography:
    """What the model needs of a study besides a measure's answers. All are sorted by code."""

    survey_areas: pd.DataFrame  # state, county, residence: where any respondent lives
    population: pd.DataFrame  # county by cell; a state with no counties stands as one
    covered: pd.Series  # by state: the share of its adults that `population` holds
    covariates: pd.DataFrame  # county or state by covariate
    covariate_sds: pd.Series  # among the smallest areas that have values
    neighbours: tuple[tuple[str, str], ...]  # of counties, both ways
    concentration: pd.Series  # by county: the sum of its tracts' squared shares of its adults
    state_neighbours: tuple[tuple[str, str], ...] = ()  # both ways
    mix: Mix | None = None
    # The survey's own areas: the tables of these names.
    answer_areas: pd.DataFrame = field(default_factory=lambda: pd.DataFrame(columns=["level"]))
    area_links: pd.DataFrame = field(default_factory=lambda: pd.DataFrame(columns=["level"]))

    @property
    def factors(self) -> tuple[str, ...]:
        return self.mix.factors if self.mix else ()


@dataclass(frozen=True)
class Places:
    table: pd.DataFrame  # by place: state, residence, scale
    counties: list[str]  # of the population or the survey
    shares: sparse.csr_array  # place by county: where the place's people live
    county_scales: Floats  # of each county's own effect
    by_county: bool  # whether any respondent has a county

    def find(self, survey: pd.DataFrame) -> Indices:
        """Each row's county, or else its state's pool of the same kind, or else the whole state."""
        index = self.table.index
        found = index.get_indexer(survey["state"])
        for key in (survey["state"] + " " + survey["residence"], survey["county"]):
            nearer = index.get_indexer(key)
            found = np.where(nearer >= 0, nearer, found)
        return found


def _pools(
    state: str, residences: set[str], named: set[str], adults: pd.Series
) -> dict[str, tuple[str, pd.Series]]:
    """A state's pools, each with its residence and its counties' adults."""
    unnamed = adults[~adults.index.isin(named)]
    pools = {state: ("unknown", adults)}
    if "unnamed" in residences and named and (len(unnamed) or adults.empty):
        pools[f"{state} unnamed"] = ("unnamed", unnamed)
    return pools


def county_scales(geography: Geography, counties: list[str], ratio: float) -> pd.Series:
    """A county's effect holds the mean of its tracts', so one with few tracts varies more.
    `ratio` is the tract SD over the county SD."""
    known = geography.concentration
    concentration = known.reindex(counties).fillna(known.median() if len(known) else 0)
    return np.sqrt(1 + ratio**2 * concentration)


def find_places(geography: Geography, survey: pd.DataFrame, settings: Settings) -> Places:
    """The same places serve every measure, so that they can share a compiled model."""
    adults = geography.population.sum(axis=1)
    whole_states = {code for code in adults.index if len(code) == 2}
    areas = geography.survey_areas
    areas = areas[~areas["state"].isin(whole_states)]
    by_county = bool((survey["county"].notna() & ~survey["state"].isin(whole_states)).any())
    named = set(areas["county"].dropna()) if by_county else set()
    counties = sorted((named | set(adults.index)) - whole_states)
    column = {county: i for i, county in enumerate(counties)}
    given, county_sd = settings.tract_sd, max(settings.assumed_county_sd, 0.05)
    scales = county_scales(geography, counties, 1 if given is None else given / county_sd)
    scales **= by_county

    rows = [(county, county[:2], "named", scales[county]) for county in sorted(named)]
    entries = [(i, column[row[0]], 1.0) for i, row in enumerate(rows)]
    adults = adults.drop(list(whole_states))
    states = sorted(set(geography.survey_areas["state"]) | set(geography.covered.index))
    for state in () if settings.as_published and by_county else states:
        residences = set(areas.loc[areas["state"] == state, "residence"])
        whole = geography.covered.get(state, 0) == 1
        known = adults[adults.index.str.startswith(state) & whole]
        named_here = {county for county in named if county.startswith(state)}
        for place, (residence, people) in _pools(state, residences, named_here, known).items():
            shares: Floats = people.to_numpy() / max(people.sum(), 1)
            common = _SHARED_BY_UNNAMED if residence == "unnamed" else 0
            separate = np.sum((shares * scales[people.index].to_numpy()) ** 2)
            scale = float(np.sqrt(common + (1 - common) * separate)) * by_county
            entries += [
                (len(rows), column[c], s) for c, s in zip(people.index, shares, strict=True)
            ]
            rows.append((place, state, residence, scale))

    table = pd.DataFrame(rows, columns=["place", "state", "residence", "scale"]).set_index("place")
    place_at, county_at, share = np.array(entries).reshape(-1, 3).T
    matrix = sparse.csr_array(
        (share, (place_at.astype(int), county_at.astype(int))), (len(table), len(counties))
    )
    return Places(table, counties, matrix, scales.to_numpy(), by_county)


def covariate_values(places: Places, geography: Geography, covariate: str) -> Floats:
    """A place's counties' mean, or its state's value. NaN where the files give neither."""
    values = geography.covariates[covariate]
    from_counties = places.shares @ values.reindex(places.counties).to_numpy()
    from_counties[places.shares.sum(axis=1) == 0] = np.nan
    from_state = values.reindex(places.table["state"]).to_numpy()
    return np.where(np.isnan(from_counties), from_state, from_counties)
