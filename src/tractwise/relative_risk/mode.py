"""The model's likelihood and random effects, as Fisher scoring takes them."""

import numpy as np
from scipy import sparse

from tractwise.cells import Floats
from tractwise.fitting import scoring
from tractwise.fitting.scoring import Block, Mode
from tractwise.relative_risk.groups import CENTRED_WALK, CLASSES, GROUPS
from tractwise.relative_risk.likelihood import (
    BEND,
    Answers,
    area_part,
    class_part,
    log_likelihood,
    log_rate,
)
from tractwise.relative_risk.priors import leroux_precision
from tractwise.relative_risk.terms import Terms

# Turns the walk's steps into waves over age, which the data measure almost independently. It is
# a rotation, so the waves have the steps' prior.
WAVES = np.linalg.eigh(CENTRED_WALK.T @ CENTRED_WALK)[1]
_CLASSES = int(np.prod(CLASSES))


def blocks(terms: Terms) -> dict[str, Block]:
    found = {"age": Block(terms.priors.age, np.eye(len(WAVES)))}
    if terms.neighbours is not None:
        between = leroux_precision(0.5 * terms.neighbours.any(axis=1), terms.neighbours)
        found["state"] = Block(terms.priors.state, between)
    return found


def split(vector: np.ndarray, terms: Terms) -> dict[str, np.ndarray]:
    return scoring.split(vector, terms.fixed, blocks(terms))


def _basis(terms: Terms) -> sparse.csr_array:
    """The predictor is linear, so this matrix gives the classes' parts and then the areas'."""
    columns = []
    for unit in np.eye(scoring.size(terms.fixed, blocks(terms))):
        effects = split(unit, terms)
        effects["age"] = WAVES @ effects["age"]
        parts = class_part(effects).ravel(), area_part(effects, terms).ravel()
        columns.append(sparse.csr_array(np.concatenate(parts)[None, :]))
    return sparse.vstack(columns).T.tocsr()


class _Likelihood:
    def __init__(self, terms: Terms, answers: Answers) -> None:
        self._answers, self._basis = answers, _basis(terms)
        at = np.hstack([answers.cases.at, answers.others.at]) + np.array([[0], [_CLASSES]])
        self._weight = np.concatenate([answers.cases.weight, answers.others.weight])
        self._is_case = np.arange(at.shape[1]) < len(answers.cases.weight)
        self._rows = sparse.csr_array(
            (np.ones(at.size), at.T.ravel(), np.arange(0, at.size + 1, 2)),
            (at.shape[1], _CLASSES + len(terms.places) * len(GROUPS)),
        )

    def value(self, effects: Floats) -> float:
        parts = self._basis @ effects
        with np.errstate(all="ignore"):  # a step too long gives NaN, and is then halved
            return float(log_likelihood(parts[:_CLASSES], parts[_CLASSES:], self._answers))

    def slopes(self, effects: Floats) -> tuple[Floats, Floats]:
        """The score and the expected information."""
        risk = np.exp(self._rows @ (self._basis @ effects))
        capped = np.minimum(risk, BEND)
        rise = risk * np.exp((capped - risk) / (1 - BEND) - log_rate(risk))
        fall = risk / (1 - capped)
        score = self._weight * np.where(self._is_case, rise, -fall)
        inner = self._rows.T @ sparse.diags_array(self._weight * rise * fall) @ self._rows
        information = (self._basis.T @ inner @ self._basis).toarray()
        return self._basis.T @ (self._rows.T @ score), information


def find_mode(terms: Terms, answers: Answers) -> Mode:
    cases, others = answers.cases.weight.sum(), answers.others.weight.sum()
    intercept = np.log((cases + 0.5) / (cases + others + 1))
    likelihood = _Likelihood(terms, answers)
    return scoring.find_mode(likelihood, terms.fixed, terms.priors.sds, blocks(terms), intercept)
