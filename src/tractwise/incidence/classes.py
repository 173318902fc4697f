"""The 12 classes: 3 ages by 2 sexes by 2 race groups, numbered from 0 in that order."""

import numpy as np
import pandas as pd

from tractwise import cells
from tractwise.cells import Floats

LEVELS = {"age": ("under 45", "45-64", "65+"), "sex": cells.SEXES, "race": ("white", "all_other")}
SHAPE = tuple(map(len, LEVELS.values()))
NAMES = [", ".join(labels) for labels in pd.MultiIndex.from_product(LEVELS.values())]

AGE_OF = np.searchsorted([45, 65], cells.AGE_STARTS, side="right")
RACE_OF = np.minimum(np.arange(len(cells.RACES)), 1)
_age, _sex, _race = np.indices(cells.SHAPE).reshape(3, -1)
CLASS_OF = np.ravel_multi_index((AGE_OF[_age], _sex, RACE_OF[_race]), SHAPE)  # by cell
FIRST_CELL = np.unique(CLASS_OF, return_index=True)[1]  # by class


def by_class(people: Floats) -> Floats:
    """Add up a last axis of cells."""
    return people @ np.eye(len(NAMES))[CLASS_OF]
