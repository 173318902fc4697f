"""The 12 classes, and the random effects of the paper's three variants.

The classes are 3 ages by 2 sexes by 2 race groups, numbered from 0 in that order.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from tractwise import cells
from tractwise.cells import Floats
from tractwise.fitting.priors import Wishart, car_basis
from tractwise.places.geography import Geography

LEVELS = {"age": ("under 45", "45-64", "65+"), "sex": cells.SEXES, "race": ("white", "all_other")}
SHAPE = tuple(map(len, LEVELS.values()))
NAMES = [", ".join(labels) for labels in pd.MultiIndex.from_product(LEVELS.values())]

AGE_OF = np.searchsorted([45, 65], cells.AGE_STARTS, side="right")
RACE_OF = np.minimum(np.arange(len(cells.RACES)), 1)
_LEVELS_OF = (AGE_OF[cells.CELL_AGE], cells.CELL_SEX, RACE_OF[cells.CELL_RACE])
CLASS_OF = np.ravel_multi_index(_LEVELS_OF, SHAPE)  # by cell
FIRST_CELL = np.unique(CLASS_OF, return_index=True)[1]  # by class

# The paper's class intercepts are flat, which gives no answer for a class with no cases.
CLASS_SD = 5.0
# It gives both 12 and 14 degrees of freedom. Only with 14 has the covariance a mean.
PRECISION = Wishart(0.001 + 0.999 * np.eye(len(NAMES)), 14, "Wishart(0.999 I + 0.001 J, 14)")


def by_class(people: Floats) -> Floats:
    """Add up a last axis of cells."""
    return people @ np.eye(len(NAMES))[CLASS_OF]


@dataclass(frozen=True)
class Layer:
    """An effect for each of `areas`: one number, or one for each class."""

    level: str  # county or state
    areas: tuple[str, ...]
    by_class: bool = True
    pairs: tuple[tuple[str, str], ...] = ()  # neighbours, in a spatial layer

    @property
    def name(self) -> str:
        return self.level + ("_spatial" if self.pairs else "") + "_by_class" * self.by_class

    @property
    def basis(self) -> Floats:
        return car_basis(self.areas, self.pairs, scaled=False)

    @property
    def prior(self) -> str:
        if not self.by_class:
            return f"{self.name} ~ Normal(0, sd), sd ~ HalfCauchy(1)"
        form = "intrinsic CAR" if self.pairs else "Normal"
        return f"{self.name} ~ {form}, precision ~ {PRECISION.text}"


def choose_layers(
    survey: pd.DataFrame, geography: Geography, variant: str
) -> tuple[tuple[Layer, ...], list[str]]:
    """Also returns notices of what was left out."""
    surveyed = {level: tuple(sorted(set(survey[level].dropna()))) for level in ("county", "state")}
    levels = [level for level, areas in surveyed.items() if len(areas) > 1]
    if variant == "basic":  # with no counties, states are the small areas
        return tuple(Layer(level, surveyed[level], by_class=False) for level in levels[:1]), []
    layers = tuple(Layer(level, surveyed[level]) for level in levels)
    if variant == "extended":
        return layers, []
    # The paper's text puts the spatial effect on states. One state has only its counties.
    for level in levels[-1:]:
        pairs = geography.state_neighbours if level == "state" else geography.neighbours
        peopled = geography.covered.index if level == "state" else geography.population.index
        areas = {*surveyed[level], *peopled}
        if pairs := tuple(sorted((a, b) for a, b in pairs if a in areas and b in areas)):
            return (*layers, Layer(level, tuple(sorted(areas)), pairs=pairs)), []
    return layers, ["The spatial effect is left out of the model: no areas are known to touch."]
