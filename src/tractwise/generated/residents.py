"""One state's adults, as whole people in the cells of its finest areas."""

from dataclasses import dataclass

import numpy as np

from tractwise.cells import AGES, CELLS, RACES, SEXES
from tractwise.generated.country import Country
from tractwise.generated.recipe import Recipe

# About the adults of the 2010 census, by age.
_AGE_MIX = np.array([13.1, 9.0, 8.5, 8.6, 8.9, 9.7, 9.5, 8.4, 7.2, 5.3, 4.0, 3.1, 4.8])
_MALE_SHARE = np.array([51, 50, 50, 50, 50, 49, 49, 48, 48, 47, 46, 44, 36]) / 100
_RACE_AGE_LEAN = np.array([0.2, -0.25, -0.3, -0.25, -0.5, -0.5, -0.65, -0.65])
_STUDENTS = 0.7  # of the adults on a campus
_BLOCK_SIZE_SD = 1.5  # of the log
_BLOCK_MIXING = 4.0  # Dirichlet concentration: the lower, the more a tract's blocks differ in race
_AREAS_AT_ONCE = 20_000


@dataclass(frozen=True)
class Residents:
    """The finest areas of a state, and a row for each of their cells that has somebody in it."""

    state: int
    level: str  # block or tract
    geoids: np.ndarray
    area_tract: np.ndarray  # a position in Country.tracts
    area_district: np.ndarray  # a position in `districts`
    districts: list[str]
    area: np.ndarray  # by row, in ascending order
    cell: np.ndarray
    adults: np.ndarray

    def cells_by(self, area_group: np.ndarray) -> np.ndarray:
        """Adults by group and cell, given each area's group, numbered from 0."""
        size = (area_group.max() + 1) * CELLS
        key = area_group[self.area] * CELLS + self.cell
        return np.bincount(key, self.adults, size).reshape(-1, CELLS)


def draw_residents(recipe: Recipe, country: Country, state: int) -> Residents:
    rng = recipe.stream("residents", country.states[state])
    tracts = country.tracts_of(state)
    if recipe.blocks:
        area_tract = np.repeat(tracts, country.tract_blocks[tracts])
        geoids, area_adults = _blocks(rng, country, tracts)
        mix = rng.gamma(_BLOCK_MIXING * country.tract_race_mix[area_tract]) + 1e-12
    else:
        area_tract, geoids = tracts, country.tracts[tracts]
        area_adults, mix = country.tract_adults[tracts], country.tract_race_mix[tracts]
    by_race = rng.multinomial(area_adults, mix / mix.sum(axis=1, keepdims=True))
    area, cell, adults = _cells(rng, country, area_tract, by_race)

    # Districts are runs of areas with equal numbers of adults, so they cut counties and tracts.
    count = int(country.state_districts[state])
    before = np.cumsum(area_adults) - area_adults
    area_district = np.minimum(before * count // area_adults.sum(), max(count - 1, 0))
    return Residents(
        state=state,
        level="block" if recipe.blocks else "tract",
        geoids=geoids,
        area_tract=area_tract,
        area_district=area_district,
        districts=[f"{country.states[state]}{n + 1:02d}" for n in range(count)],
        area=area,
        cell=cell,
        adults=adults,
    )


def _blocks(
    rng: np.random.Generator, country: Country, tracts: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Each block's code and adults. A few blocks come out empty, as real ones are."""
    codes, adults = [], []
    for tract in tracts:
        count = country.tract_blocks[tract]
        size = rng.lognormal(0, _BLOCK_SIZE_SD, count)
        adults.append(rng.multinomial(country.tract_adults[tract], size / size.sum()))
        group, number = np.divmod(np.arange(count), max(30, -(-count // 9)))
        codes.append((group + 1) * 1000 + number)
    prefixes = np.repeat(country.tracts[tracts], country.tract_blocks[tracts])
    return np.char.add(prefixes, np.concatenate(codes).astype("U4")), np.concatenate(adults)


def _cells(
    rng: np.random.Generator, country: Country, area_tract: np.ndarray, by_race: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Give everybody an age and a sex, and return the area, cell and count of each filled cell."""
    counties, county = np.unique(country.tract_county[area_tract], return_inverse=True)
    shares = _age_sex_shares(country.county_age_lean[counties])
    campus = (1 - _STUDENTS) * shares[0]
    campus[:, : len(SEXES)] += _STUDENTS / len(SEXES)
    shares = np.concatenate([shares, [campus]])
    county[country.tract_is_campus[area_tract]] = len(counties)
    parts = []
    for start in range(0, len(by_race), _AREAS_AT_ONCE):
        counts = by_race[start : start + _AREAS_AT_ONCE]
        area, race = np.nonzero(counts)
        drawn = rng.multinomial(counts[area, race], shares[county[start + area], race])
        filled = np.zeros((len(counts), drawn.shape[1], len(RACES)), np.int32)
        filled[area, :, race] = drawn
        key = np.flatnonzero(filled)
        area, cell = np.divmod(key, CELLS)
        parts.append(((start + area).astype(np.int32), cell.astype(np.uint8), filled.ravel()[key]))
    area, cell, adults = (np.concatenate(column) for column in zip(*parts, strict=True))
    return area, cell, adults


def _age_sex_shares(county_lean: np.ndarray) -> np.ndarray:
    """Shares by county, race, and age and sex together."""
    lean = np.add.outer(county_lean, _RACE_AGE_LEAN)[..., None]
    ages = _AGE_MIX * np.exp(lean * np.linspace(-1, 1, len(AGES)))
    ages /= ages.sum(axis=-1, keepdims=True)
    both = ages[..., None] * np.column_stack([1 - _MALE_SHARE, _MALE_SHARE])
    return both.reshape(*ages.shape[:2], len(AGES) * len(SEXES))
