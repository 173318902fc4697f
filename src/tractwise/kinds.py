"""The 30 kinds of person within a cell: 5 levels of education by 6 of household income, numbered
from 0 in that order. The last level of each is for those who did not say."""

import numpy as np

from tractwise.cells import AGE_STARTS, RACES
from tractwise.cells import SHAPE as CELL_SHAPE

UNKNOWN = "unknown"
EDUCATION = ("less_than_high_school", "high_school", "some_college", "college")
FACTORS = {
    "education": (*EDUCATION, UNKNOWN),
    "income": ("0-14999", "15000-24999", "25000-49999", "50000-74999", "75000+", UNKNOWN),
}
SHAPE = tuple(map(len, FACTORS.values()))
KINDS = SHAPE[0] * SHAPE[1]

# A kind's effect differs by age band and race, which together make a cell's group.
AGE_BANDS = ("18-24", "25-44", "45-64", "65+")
GROUPS = len(AGE_BANDS) * len(RACES)
_age, _, _race = np.indices(CELL_SHAPE).reshape(3, -1)
GROUP_OF = np.searchsorted([25, 45, 65], AGE_STARTS, side="right")[_age] * len(RACES) + _race
