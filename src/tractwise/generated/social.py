"""Education, and how rural a county is."""

from dataclasses import dataclass

import numpy as np
from scipy.special import logit, softmax

from tractwise.generated.country import Country
from tractwise.generated.recipe import Recipe
from tractwise.generated.zctas import Zctas

# About the ACS of 2010-2014, for women and for men, from the lowest level up.
_EDUCATION_MIX = np.array([[0.13, 0.275, 0.305, 0.29], [0.145, 0.285, 0.275, 0.295]])
_POVERTY_LEAN = np.array([0.5, 0.2, 0, -0.55])
_CAMPUS_LEAN = -2.0  # those over 25 who live there have degrees, however poor it looks
_EACH_SEX_AGED_25 = 0.43  # as a share of all adults
# The share of counties with each code in 2013.
_RURAL_URBAN_MIX = np.array([432, 379, 356, 214, 92, 593, 433, 220, 424]) / 3143


@dataclass(frozen=True)
class Social:
    level: str  # of the education table: tract or zcta
    geoids: np.ndarray
    education: np.ndarray  # people by area, sex and level
    tract_area: np.ndarray  # a position in `geoids`
    county_rural_urban: np.ndarray

    @property
    def education_shares(self) -> np.ndarray:
        """By tract, sex and level. As the model assumes, they are alike at every age and race."""
        return (self.education / self.education.sum(axis=-1, keepdims=True))[self.tract_area]


def draw_social(recipe: Recipe, country: Country, zctas: Zctas | None) -> Social:
    rng = recipe.stream("education")
    lean = logit(country.tract_poverty.clip(0.01, 0.99)) - logit(0.23)
    lean[country.tract_is_campus] = _CAMPUS_LEAN
    lean += rng.normal(0, 0.5, recipe.tracts)
    mix = softmax(np.log(_EDUCATION_MIX) + lean[:, None, None] * _POVERTY_LEAN, axis=-1)
    people = np.rint(country.tract_adults * _EACH_SEX_AGED_25).astype(np.int64)
    in_tracts = rng.multinomial(people[:, None], mix)
    geoids = zctas.codes if zctas else country.tracts
    tract_area = zctas.tract_zcta if zctas else np.arange(recipe.tracts)
    education = np.zeros((len(geoids), *in_tracts.shape[1:]), np.int64)
    np.add.at(education, tract_area, in_tracts)

    size = np.log(country.county_adults) + recipe.stream("rural").normal(0, 0.7, recipe.counties)
    rank = (np.argsort(np.argsort(-size)) + 0.5) / recipe.counties
    codes = np.searchsorted(np.cumsum(_RURAL_URBAN_MIX), rank) + 1
    return Social("zcta" if zctas else "tract", geoids, education, tract_area, codes)
