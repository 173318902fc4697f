"""The map: states, counties and tracts, with their sizes, neighbours, poverty and race mix."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist
from scipy.special import expit, logit, softmax

from tractwise.generated import names
from tractwise.generated.recipe import (
    MOST_BLOCKS_IN_TRACT,
    MOST_COUNTIES_IN_STATE,
    MOST_DISTRICTS_IN_STATE,
    MOST_TRACTS_IN_COUNTY,
    Recipe,
)

# National means of the 2010 census, over blocks where somebody lives.
ADULTS_IN_BLOCK = 38
ADULTS_IN_TRACT = 3_240
PEOPLE_PER_ADULT = 1.3
_CAMPUS_POVERTY = 0.7

# A typical place's mix, in the order of cells.RACES, and how much each group clusters.
_RACE_MIX = np.array([0.80, 0.055, 0.005, 0.02, 0.0015, 0.002, 0.014, 0.07])
_CLUSTERING = np.array([0.3, 1.0, 1.0, 0.7, 0.6, 0.3, 0.3, 0.9])
_URBAN_LEAN = np.array([0, 0.2, -0.2, 0.35, 0.1, 0.1, 0.05, 0.2])
_POVERTY_LEAN = np.array([0, 0.5, 0.5, -0.1, 0.2, 0.1, 0.1, 0.4])


@dataclass(frozen=True)
class Country:
    """Arrays run in the order of the codes. `county_state` and `tract_county` are positions."""

    states: list[str]
    state_districts: np.ndarray
    counties: np.ndarray
    county_state: np.ndarray
    county_adults: np.ndarray
    county_poverty: np.ndarray
    county_age_lean: np.ndarray  # above 0 where people are older than usual
    county_points: np.ndarray  # row and column, on a grid with a square for each state
    adjacency: sparse.csr_array  # as in the Census file, a county is its own neighbour
    tracts: np.ndarray
    tract_county: np.ndarray
    tract_adults: np.ndarray
    tract_blocks: np.ndarray
    tract_people: np.ndarray  # the poverty table's universe
    tract_poor: np.ndarray  # under 150% of the poverty line
    tract_race_mix: np.ndarray
    tract_is_campus: np.ndarray

    @property
    def tract_poverty(self) -> np.ndarray:
        return self.tract_poor / self.tract_people

    def tracts_of(self, state: int) -> np.ndarray:
        return np.flatnonzero(self.county_state[self.tract_county] == state)


def draw_country(recipe: Recipe) -> Country:
    rng = recipe.stream("country")
    states = names.state_codes(recipe.states)
    state_counties = apportion(
        recipe.counties, rng.lognormal(0, 0.5, recipe.states), most=MOST_COUNTIES_IN_STATE
    )
    county_state = np.repeat(np.arange(recipe.states), state_counties)
    counties = [
        code
        for state, count in zip(states, state_counties, strict=True)
        for code in names.county_codes(state)[:count]
    ]
    points = _scatter(rng, county_state)
    adjacency = _neighbours(points)

    # US county populations are close to lognormal, with an SD of 1.5.
    urban = rng.normal(0, 0.35, recipe.states)[county_state] + rng.normal(0, 0.95, recipe.counties)
    size = np.exp(1.5 * np.minimum(urban, 3.5))
    county_tracts = apportion(recipe.tracts, size, most=MOST_TRACTS_IN_COUNTY)
    tract_county = np.repeat(np.arange(recipe.counties), county_tracts)
    tracts = [
        f"{county}{n + 1:04d}00"
        for county, count in zip(counties, county_tracts, strict=True)
        for n in range(count)
    ]
    tract_size = (size / county_tracts)[tract_county] * rng.lognormal(0, 0.35, recipe.tracts)
    adults = recipe.blocks * ADULTS_IN_BLOCK or recipe.tracts * ADULTS_IN_TRACT
    tract_adults = apportion(adults, tract_size, least=20)
    county_adults = np.bincount(tract_county, tract_adults)

    county_lean = 0.25 * smooth_noise(rng, adjacency) + rng.normal(0, 0.3, recipe.counties)
    poverty_lean = (county_lean - 0.08 * urban)[tract_county] + rng.normal(0, 0.6, recipe.tracts)
    people = np.rint(tract_adults * PEOPLE_PER_ADULT).astype(np.int64)
    is_campus = _campuses(recipe, tract_county)
    poverty = np.where(is_campus, _CAMPUS_POVERTY, expit(logit(0.23) + poverty_lean))
    poor = np.rint(people * poverty).astype(np.int64)

    regional = np.column_stack([smooth_noise(rng, adjacency) for _ in _RACE_MIX])
    county_mix = 0.8 * regional + rng.normal(0, 0.5, regional.shape)
    tract_mix = county_mix[tract_county] + rng.normal(0, 0.7, (recipe.tracts, len(_RACE_MIX)))
    race_scores = (
        np.log(_RACE_MIX)
        + tract_mix * _CLUSTERING
        + np.outer(urban[tract_county], _URBAN_LEAN)
        + np.outer(poverty_lean, _POVERTY_LEAN)
    )

    state_adults = np.bincount(county_state, county_adults)
    return Country(
        states=states,
        state_districts=apportion(recipe.districts, state_adults, most=MOST_DISTRICTS_IN_STATE),
        counties=np.array(counties),
        county_state=county_state,
        county_adults=county_adults,
        county_poverty=np.bincount(tract_county, poor) / np.bincount(tract_county, people),
        county_age_lean=-0.08 * (urban - 1) + rng.normal(0, 0.12, recipe.counties),
        county_points=points,
        adjacency=adjacency,
        tracts=np.array(tracts),
        tract_county=tract_county,
        tract_adults=tract_adults,
        tract_blocks=apportion(recipe.blocks, tract_adults, most=MOST_BLOCKS_IN_TRACT),
        tract_people=people,
        tract_poor=poor,
        tract_race_mix=softmax(race_scores, axis=1),
        tract_is_campus=is_campus,
    )


def _campuses(recipe: Recipe, tract_county: np.ndarray) -> np.ndarray:
    """Up to a third of the tracts of a few counties, which makes those counties odd."""
    is_campus, left = np.zeros(recipe.tracts, bool), round(recipe.campuses * recipe.tracts)
    for county in recipe.stream("campuses").permutation(recipe.counties):
        tracts = np.flatnonzero(tract_county == county)
        chosen = tracts[: min(len(tracts) // 3, 6, left)]
        is_campus[chosen], left = True, left - len(chosen)
    return is_campus


def smooth_in_counties(rng: np.random.Generator, tract_county: np.ndarray) -> np.ndarray:
    """A standard normal for each tract, correlated with its neighbours'. A county's tracts lie row
    by row on a square, so only some of a tract's neighbours have codes near its own."""
    parts = []
    for count in np.bincount(tract_county):
        points = np.column_stack(np.divmod(np.arange(count), int(np.ceil(np.sqrt(count)))))
        blur = np.exp(-cdist(points, points, "sqeuclidean") / 4)
        parts.append(blur @ rng.standard_normal(count) / np.linalg.norm(blur, axis=1))
    return np.concatenate(parts)


def apportion(
    total: int, weights: np.ndarray, least: int = 1, most: int | None = None
) -> np.ndarray:
    """Whole numbers that add to `total`: `least` each, and the rest by weight up to `most`."""
    counts = np.full(len(weights), least if total else 0)
    while left := total - counts.sum():
        running = np.cumsum(weights * (counts < (most or total)))
        counts += np.diff(np.rint(running / running[-1] * left).astype(np.int64), prepend=0)
        counts = np.minimum(counts, most or total)
    return counts


def smooth_noise(rng: np.random.Generator, adjacency: sparse.csr_array) -> np.ndarray:
    """A standard normal for each county, strongly correlated with its neighbours'."""
    average = sparse.diags_array(1 / adjacency.sum(axis=1)) @ adjacency
    blur = average @ average @ average
    return blur @ rng.standard_normal(blur.shape[1]) / np.sqrt(blur.power(2).sum(axis=1))


def _scatter(rng: np.random.Generator, county_state: np.ndarray) -> np.ndarray:
    """Counties over a grid of square states."""
    count = len(county_state)
    across = int(np.ceil(np.sqrt(county_state[-1] + 1)))
    points = np.column_stack(np.divmod(county_state, across)) + rng.random((count, 2))
    # Codes run west to east in a state, so a run of codes, such as a district, is a strip.
    return points[np.lexsort((points[:, 1], county_state))]


def _neighbours(points: np.ndarray) -> sparse.csr_array:
    """Join each county to its five nearest."""
    count = len(points)
    nearest = KDTree(points).query(points, k=min(6, count))[1].reshape(count, -1)
    rows = np.repeat(np.arange(count), nearest.shape[1])
    links = sparse.csr_array((np.ones(rows.size), (rows, nearest.ravel())), shape=(count, count))
    return (links + links.T).sign().sorted_indices()
