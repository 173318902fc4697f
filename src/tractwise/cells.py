"""The 208 cells: 13 ages by 2 sexes by 8 race groups, numbered from 0 in that order.

Within a cell there are 30 kinds of person: 5 levels of education by 6 of household income, numbered
likewise. The last level of each is for those who did not say.
"""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]

CHAINS = 4  # of the sampler. Stored draws are theirs, laid end to end

AGE_STARTS = (18, *range(25, 85, 5))
OLDEST = 120
AGE_ENDS = (*(start - 1 for start in AGE_STARTS[1:]), OLDEST)
AGES = (*(f"{a}-{b}" for a, b in zip(AGE_STARTS[:-1], AGE_ENDS, strict=False)), "80+")
SEXES = ("female", "male")
RACES = ("white", "black", "aian", "asian", "nhpi", "other", "multiracial", "hispanic")
SHAPE = (len(AGES), len(SEXES), len(RACES))
CELLS = len(AGES) * len(SEXES) * len(RACES)
CELL_AGE, CELL_SEX, CELL_RACE = np.indices(SHAPE).reshape(3, -1)  # positions, by cell

# The four groups of Congdon (2009), and the one that each race falls in.
ETHNIC_GROUPS = ("white", "black", "hispanic", "other")
ETHNIC_GROUP_OF = tuple(ETHNIC_GROUPS.index(r if r in ETHNIC_GROUPS else "other") for r in RACES)

UNKNOWN = "unknown"
EDUCATION = ("less_than_high_school", "high_school", "some_college", "college")
FACTORS = {
    "education": (*EDUCATION, UNKNOWN),
    "income": ("0-14999", "15000-24999", "25000-49999", "50000-74999", "75000+", UNKNOWN),
}
KIND_SHAPE = tuple(map(len, FACTORS.values()))
KINDS = KIND_SHAPE[0] * KIND_SHAPE[1]

# A kind's effect differs by age band and race, which together make a cell's group.
AGE_BANDS = ("18-24", "25-44", "45-64", "65+")
GROUPS = len(AGE_BANDS) * len(RACES)
_BAND_OF = np.searchsorted([25, 45, 65], AGE_STARTS, side="right")
GROUP_OF = _BAND_OF[CELL_AGE] * len(RACES) + CELL_RACE
