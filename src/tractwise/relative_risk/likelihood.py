"""The weighted Bernoulli likelihood with a log link, on records collapsed to rows.

A row's log risk is its class's part plus its area's part, where an area is a place and a group.
The rate is the risk up to `BEND`. Beyond it the rate nears 1 exponentially, with the same value
and slope at the join, since the paper's min(1, risk) has a wall that stops a gradient sampler.
The parts and the likelihood take arrays or tensors.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from tractwise import cells
from tractwise.relative_risk.groups import AGE_OF, CENTRED_WALK, CLASSES, GROUP_OF, GROUPS
from tractwise.relative_risk.terms import Terms, place_of

BEND = 0.95

# The first group and the first level are the references.
GROUP_BASIS = np.eye(len(GROUPS))[:, 1:]
EDUCATION_BASIS = np.eye(len(cells.EDUCATION))[:, 1:]


@dataclass(frozen=True)
class Rows:
    """Arrays or tensors."""

    at: Any  # two rows: the class, and the area
    weight: Any


@dataclass(frozen=True)
class Answers:
    cases: Rows
    others: Rows


def log_rate(risk: Any, ops: Any = np) -> Any:
    """`ops` is NumPy or pytensor.tensor."""
    capped = ops.minimum(risk, BEND)
    return ops.log(capped - (1 - BEND) * ops.expm1((capped - risk) / (1 - BEND)))


def log_complement(risk: Any, ops: Any = np) -> Any:
    """The log of 1 minus the rate."""
    capped = ops.minimum(risk, BEND)
    return ops.log(1 - capped) + (capped - risk) / (1 - BEND)


def log_likelihood(class_part: Any, area_part: Any, answers: Answers, ops: Any = np) -> Any:
    # There are far fewer classes and areas than rows, so exponentiate before indexing.
    by_class, by_area = ops.exp(class_part).ravel(), ops.exp(area_part).ravel()
    return sum(
        (rows.weight * log_chance(by_class[rows.at[0]] * by_area[rows.at[1]], ops)).sum()
        for rows, log_chance in ((answers.cases, log_rate), (answers.others, log_complement))
    )


def locate(survey: pd.DataFrame, terms: Terms, weighted: bool) -> pd.DataFrame:
    """The survey's rows by sex, class and area, in an order that their own does not affect."""
    age, sex, race = np.unravel_index(survey["cell"].to_numpy(np.intp), cells.SHAPE)
    education = pd.Index(cells.EDUCATION).get_indexer(survey["education"])
    place = pd.Index(terms.places).get_indexer(place_of(survey))
    columns = {
        "sex": np.array(cells.SEXES)[sex],
        "area": place * len(GROUPS) + GROUP_OF[race],
        "class": np.ravel_multi_index((AGE_OF[age], GROUP_OF[race], education), CLASSES),
        "is_case": survey["is_case"].to_numpy(bool),
        "respondents": survey["respondents"].to_numpy(float),
        "weight": survey["weight" if weighted else "respondents"].to_numpy(float),
    }
    return pd.DataFrame(columns).sort_values(list(columns), ignore_index=True)


def collapse(records: pd.DataFrame) -> Answers:
    def rows(chosen: pd.DataFrame) -> Rows:
        totals = chosen.groupby(["area", "class"], as_index=False)["weight"].sum()
        at = np.array([totals["class"], totals["area"]], dtype=np.intp)
        return Rows(at, np.array(totals["weight"], dtype=float))

    return Answers(rows(records[records["is_case"]]), rows(records[~records["is_case"]]))


def class_part(effects: Mapping[str, Any]) -> Any:
    """Age by group by education."""
    return (
        effects["intercept"][0]
        + (GROUP_BASIS @ effects["group"])[None, :, None]
        + (EDUCATION_BASIS @ effects["education"])[None, None, :]
        + (CENTRED_WALK @ effects["age"])[:, :, None]
    )


def area_part(effects: Mapping[str, Any], terms: Terms) -> Any:
    """Place by group."""
    part = np.zeros((len(terms.places), len(GROUPS)))
    if terms.poverty:
        part = part + effects["poverty"][0] * terms.poverty.centred[:, None]
    if terms.rural_urban:
        by_code = terms.rural_urban.basis @ effects["rural_urban"]
        part = part + (terms.rural_urban.mix @ by_code)[:, None]
    if terms.neighbours is not None:
        part = part + effects["state"][terms.state_of]
    return part
