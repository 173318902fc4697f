"""A respondent's own education and income, as terms of the model."""

import numpy as np
import pandas as pd

from tractwise.cells import (
    AGE_BANDS,
    CELLS,
    FACTORS,
    GROUP_OF,
    GROUPS,
    RACES,
    Floats,
    Indices,
)
from tractwise.effects.evidence import levels_of
from tractwise.fitting.design import Term
from tractwise.places.geography import Geography

_STEP_SD = 0.5
# The age band is what keeps a student's low income from counting as a poor adult's.
_INTERACTIONS = {"age": (AGE_BANDS, 0.3), "race": (RACES, 0.15)}


def factors_of(geography: Geography) -> tuple[str, ...]:
    return geography.mix.factors if geography.mix else ()


def _starts(factors: tuple[str, ...]) -> list[int]:
    """After the cells, the design has a row for each factor, group and level."""
    sizes = [GROUPS * len(FACTORS[factor]) for factor in factors]
    return list(np.cumsum([CELLS, *sizes]))[:-1]


def traits(survey: pd.DataFrame, factors: tuple[str, ...]) -> tuple[Indices, ...]:
    group = GROUP_OF[survey["cell"].to_numpy(np.intp)]
    return tuple(
        start + group * len(FACTORS[factor]) + levels_of(survey, factor)
        for start, factor in zip(_starts(factors), factors, strict=True)
    )


def _ladder(count: int) -> Floats:
    """A centred random walk over the known levels. The unknown one stands apart from them."""
    walk = np.tri(count - 1, count - 2, -1)
    basis = np.zeros((count, count - 1))
    basis[:-1, :-1], basis[-1, -1] = walk - walk.mean(axis=0), 1
    return basis


def _contrasts(count: int) -> Floats:
    """Independent effects, less their mean, which another term holds."""
    return np.linalg.qr(np.eye(count) - 1 / count)[0][:, :-1]


def factor_terms(factors: tuple[str, ...]) -> list[Term]:
    terms = []
    for start, factor in zip(_starts(factors), factors, strict=True):
        levels = FACTORS[factor]
        every = {"age": AGE_BANDS, "race": RACES, factor: levels}
        rows = pd.MultiIndex.from_product(list(every.values()), names=list(every)).to_frame()
        parts = [
            (factor, [factor], _ladder(len(levels)), _STEP_SD, "centred walk with steps Normal")
        ]
        for by, (groups, sd) in _INTERACTIONS.items():
            basis = np.kron(_contrasts(len(groups)), _contrasts(len(levels))).astype(float)
            parts.append((f"{factor}_by_{by}", [by, factor], basis, sd, "centred Normal"))
        for name, keys, basis, sd, form in parts:
            labels = pd.MultiIndex.from_product([every[key] for key in keys], names=keys)
            at = labels.get_indexer(pd.MultiIndex.from_frame(rows[keys]))
            membership = np.pad(np.eye(len(labels))[at], ((start, 0), (0, 0)))
            terms.append(
                Term(name, "cell", labels.to_frame(index=False), membership, basis, sd, form)
            )
    return terms
