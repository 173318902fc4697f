"""The model's 192 classes, 12 ages by 4 groups by 4 education levels, and how cells fold in."""

import numpy as np

from tractwise import cells

AGES = (*cells.AGES[:-2], "75+")
GROUPS = cells.ETHNIC_GROUPS
EDUCATION = cells.EDUCATION
CLASSES = (len(AGES), len(GROUPS), len(EDUCATION))
RURAL_URBAN = tuple(range(1, 10))

AGE_OF = np.minimum(np.arange(len(cells.AGES)), len(AGES) - 1)
GROUP_OF = np.array(cells.ETHNIC_GROUP_OF)

# From steps to ages. A walk's level is not identified beside the group's effect, so it is centred.
_WALK = np.tri(len(AGES), len(AGES) - 1, -1)
CENTRED_WALK = _WALK - _WALK.mean(axis=0)
