"""An area's rates by sex and ethnic group, standardised for age, as in Congdon (2009)."""

import numpy as np
import pyarrow as pa

from tractwise.cells import CELLS, ETHNIC_GROUP_OF, ETHNIC_GROUPS, RACES, SEXES, SHAPE, Floats
from tractwise.poststratify.areas import Cells
from tractwise.poststratify.arrays import in_order, to_lists, to_people, to_rows
from tractwise.poststratify.drawing import odds_of, people_of
from tractwise.poststratify.kernels import Singles, weighted_cases

SEXES_AND_GROUPS = [(sex, group) for sex in SEXES for group in ETHNIC_GROUPS]
_AGE, _SEX, _RACE = np.indices(SHAPE).reshape(3, -1)
_GROUP = np.take(ETHNIC_GROUP_OF, _RACE)
_MEMBERS = np.eye(len(SEXES_AND_GROUPS))[_SEX * len(ETHNIC_GROUPS) + _GROUP].T
# The five races of `other` have one rate, so one of them stands for all.
_STANDS = np.isin(np.take(RACES, _RACE), ETHNIC_GROUPS)


def standardised(
    cells: Cells, odds: Singles, people: Floats, whole: Floats, standard: Floats
) -> tuple[Floats, Floats]:
    """The area's people by sex and group, and what these strata add to each one's rate by draw.

    `people` is stratum by cell, `whole` is the area's by cell, and `standard` is by age.
    """
    totals = _MEMBERS @ (whole * cells.universe)
    shares = (people * cells.universe) @ _MEMBERS.T / np.maximum(totals, 1e-300)
    weights = _MEMBERS * _STANDS * standard[_AGE] * cells.universe
    weights /= np.maximum(weights.sum(axis=1, keepdims=True), 1e-300)
    tilts = np.ones((len(people), CELLS), np.float32)
    at_every_age = shares @ _MEMBERS * _STANDS
    return totals, weighted_cases(cells.odds, odds, at_every_age, weights, cells.is_log, tilts)


def standardise_areas(
    cells: Cells,
    strata: pa.StructArray,
    tracts: pa.StructArray,
    wholes: pa.StructArray,
    standard: pa.Array,
) -> pa.Array:
    """What one state adds to each draw of its areas' standardised rates by sex and group."""
    parts = []
    for area, whole in zip(wholes, to_people(wholes.field("cells")), strict=True):
        pieces = in_order(area["pieces"].values, "stratum")
        (odds, _, at), people = odds_of(cells, pieces, strata), people_of(pieces, tracts)
        parts.append(standardised(cells, odds[at], people, whole, standard.to_numpy()))
    totals, draws = map(np.array, zip(*parts, strict=True))
    at, kind = np.nonzero(totals > 0)
    sex, race = np.array(SEXES_AND_GROUPS)[kind].T.tolist()
    return to_rows(
        geoid=wholes.field("geoid").take(at),
        sex=pa.array(sex, pa.string()),
        race=pa.array(race, pa.string()),
        population=totals[totals > 0],
        draws=to_lists(draws[totals > 0]),
    )
