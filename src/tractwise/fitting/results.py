"""What every model family hands back."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from tractwise.cells import Floats

LABELS = ("age", "sex", "race", "education", "income", "geoid", "covariate", "year")


@dataclass(frozen=True)
class Effect:
    """Draws of one term. A label that is absent means that it applies whatever that label is."""

    term: str
    labels: pd.DataFrame  # a row for each parameter, with columns from LABELS
    draws: Floats  # parameter by draw


@dataclass(frozen=True)
class Fit:
    effects: list[Effect]
    about: dict[str, Any]  # a row of the `fits` table
    notices: list[str] = field(default_factory=list)


def unlabelled(term: str, draws: Floats) -> Effect:
    return Effect(term, pd.DataFrame(index=[0]), draws.reshape(1, -1))


def labelled(term: str, draws: Floats, **levels: Sequence[str]) -> Effect:
    """`draws` has an axis for each of `levels`, and then one for the draws."""
    labels = pd.MultiIndex.from_product(list(levels.values()), names=list(levels))
    return Effect(term, labels.to_frame(index=False), draws.reshape(-1, draws.shape[-1]))
