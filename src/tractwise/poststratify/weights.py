"""How an area's cells make up its crude, age-adjusted and subgroup rates."""

import numpy as np

from tractwise.cells import AGES, CELLS, RACES, SEXES, SHAPE, Floats
from tractwise.compiling import compiled

_DIMENSIONS = {"age": AGES, "sex": SEXES, "race": RACES}
_SUBGROUPS = [(name, label) for name, labels in _DIMENSIONS.items() for label in labels]
STATISTICS = [("crude", ""), ("adjusted", ""), *_SUBGROUPS]
MEMBERS = np.vstack(
    [
        np.ones((2, CELLS)),
        *(np.eye(n)[:, at] for n, at in zip(SHAPE, np.indices(SHAPE).reshape(3, -1), strict=True)),
    ]
)
_AGES, _OF_AGE = len(AGES), CELLS // len(AGES)


@compiled
def weigh(whole: Floats, standard: Floats, count: int) -> tuple[Floats, Floats, np.ndarray]:
    """For an area with `whole` people in each cell, and the first `count` statistics: their people,
    their weights for a person of each cell, and the ages at which the area has nobody."""
    people, weights, at_age = np.zeros(count), np.zeros((count, CELLS)), np.zeros(_AGES)
    for cell in range(CELLS):
        if whole[cell] > 0:
            at_age[cell // _OF_AGE] += whole[cell]
            for row in range(count):
                people[row] += MEMBERS[row, cell] * whole[cell]
    for row in range(count):
        for age in range(_AGES if people[row] > 0 else 0):
            if row == 1:
                weight = standard[age] / (at_age[age] if at_age[age] > 0 else people[row])
            else:
                weight = (at_age[age] > 0) / people[row]
            for cell in range(age * _OF_AGE, (age + 1) * _OF_AGE):
                weights[row, cell] = weight * MEMBERS[row, cell]
    return people, weights, at_age == 0


@compiled
def stand_ins(people: Floats, empty: np.ndarray) -> Floats:
    """An age-adjusted rate needs a rate at every age. Where an area has nobody of an age, all its
    people stand in, with their own sex and race. `people` is stratum by cell."""
    filled = people.copy()
    for stratum in range(len(people) if empty.any() else 0):
        for group in range(_OF_AGE):
            everyone = 0.0
            for age in range(_AGES):
                everyone += people[stratum, age * _OF_AGE + group]
            for age in range(_AGES if everyone > 0 else 0):
                if empty[age]:
                    filled[stratum, age * _OF_AGE + group] = everyone
    return filled


def crude_and_adjusted(people: Floats, standard: Floats) -> Floats:
    """Area by cell by the two: the weights of cells' rates, for areas within one stratum."""
    by_age = people.reshape(len(people), _AGES, _OF_AGE)
    filled = np.where(by_age.any(axis=2, keepdims=True), by_age, by_age.sum(axis=1, keepdims=True))
    adjusted = standard[:, None] * filled / filled.sum(axis=2, keepdims=True)
    crude = people / people.sum(axis=1, keepdims=True)
    return np.stack([crude, adjusted.reshape(people.shape)], axis=2)
