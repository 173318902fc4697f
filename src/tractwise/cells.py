"""The 208 cells: 13 ages by 2 sexes by 8 race groups, numbered from 0 in that order."""

AGE_STARTS = (18, *range(25, 85, 5))
OLDEST = 120
AGE_ENDS = (*(start - 1 for start in AGE_STARTS[1:]), OLDEST)
AGES = (*(f"{a}-{b}" for a, b in zip(AGE_STARTS[:-1], AGE_ENDS, strict=False)), "80+")
SEXES = ("female", "male")
RACES = ("white", "black", "aian", "asian", "nhpi", "other", "multiracial", "hispanic")
SHAPE = (len(AGES), len(SEXES), len(RACES))
CELLS = len(AGES) * len(SEXES) * len(RACES)

# The four groups of Congdon (2009), and the one that each race falls in.
ETHNIC_GROUPS = ("white", "black", "hispanic", "other")
ETHNIC_GROUP_OF = tuple(ETHNIC_GROUPS.index(r if r in ETHNIC_GROUPS else "other") for r in RACES)
