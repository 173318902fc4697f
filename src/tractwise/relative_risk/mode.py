"""The model's likelihood and random effects, as Fisher scoring takes them."""

import numpy as np
from scipy import sparse

from tractwise.cells import Floats
from tractwise.fitting import sampler, scoring
from tractwise.fitting.scoring import Block, Mode
from tractwise.relative_risk.groups import CENTRED_WALK, CLASSES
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
    return sampler.unpack(vector, scoring.layout(terms.fixed, blocks(terms)))


def _basis(terms: Terms) -> sparse.csr_array:
    """The predictor is linear, so this matrix gives the classes' parts and then the areas'."""
    columns, like = [], scoring.layout(terms.fixed, blocks(terms))
    for unit in np.eye(len(sampler.pack(like))):
        effects = sampler.unpack(unit, like)
        effects["age"] = WAVES @ effects["age"]
        parts = class_part(effects).ravel(), area_part(effects, terms).ravel()
        columns.append(sparse.csr_array(np.concatenate(parts)[None, :]))
    return sparse.vstack(columns).T.tocsr()


def find_mode(terms: Terms, answers: Answers) -> Mode:
    basis, cases, others = _basis(terms), answers.cases.weight, answers.others.weight
    at = np.hstack([answers.cases.at, answers.others.at]) + np.array([[0], [_CLASSES]])
    weight = np.concatenate([cases, others])
    is_case = np.arange(len(weight)) < len(cases)
    rows = sparse.csr_array(
        (np.ones(at.size), at.T.ravel(), np.arange(0, at.size + 1, 2)),
        (len(weight), basis.shape[0]),
    )

    def value(effects: Floats) -> float:
        parts = basis @ effects
        with np.errstate(all="ignore"):  # a step too long gives NaN, and is then halved
            return float(log_likelihood(parts[:_CLASSES], parts[_CLASSES:], answers))

    def slopes(effects: Floats) -> tuple[Floats, Floats]:
        """The score and the expected information."""
        risk = np.exp(rows @ (basis @ effects))
        capped = np.minimum(risk, BEND)
        rise = risk * np.exp((capped - risk) / (1 - BEND) - log_rate(risk))
        fall = risk / (1 - capped)
        score = weight * np.where(is_case, rise, -fall)
        inner = rows.T @ sparse.diags_array(weight * rise * fall) @ rows
        return basis.T @ (rows.T @ score), (basis.T @ inner @ basis).toarray()

    intercept = np.log((cases.sum() + 0.5) / (cases.sum() + others.sum() + 1))
    return scoring.find_mode(value, slopes, terms.fixed, terms.priors.sds, blocks(terms), intercept)
