"""A design as a Bambi model.

The predictor is a cell's part plus an area's part. So Bambi's table needs only one row for each
cell, trait and area, and the family adds them for every combination that has respondents.
The survey's counts are data of the family, which lets one compiled model serve every measure.
"""

from typing import Any

import bambi as bmb
import numpy as np
import pandas as pd
import pymc as pm
import pytensor.tensor as pt

from tractwise.cells import Floats
from tractwise.fitting.design import Design, Gamma, Term
from tractwise.fitting.likelihoods import Binomial


def survey_data(design: Design, data: Binomial) -> dict[str, Any]:
    """The table rows of each combination; and each table row's cases, then each one's total."""
    cells = len(design.cell_columns)
    pairs = np.stack([*data.rows.personal, cells + data.rows.area])
    cases = sum(np.bincount(at, data.cases, cells + len(design.own_scale)) for at in pairs)
    return {"pairs": pairs.astype(np.int32), "counts": np.concatenate([cases, data.totals])}


def _family(survey: dict[str, Any]) -> bmb.Family:
    def weighted_binomial(name: str, logit: Any, **_: Any) -> Any:
        pairs, counts = pm.Data("pairs", survey["pairs"]), pm.Data("counts", survey["counts"])
        rows = len(survey["counts"]) - survey["pairs"].shape[1]
        odds = pt.exp(logit)
        paired = pt.mul(*(odds[pairs[i]] for i in range(len(survey["pairs"]))))
        value = pt.sum(counts[:rows] * logit) - pt.sum(counts[rows:] * pt.log1p(paired))
        return pm.Potential(name, value)

    likelihood = bmb.Likelihood("WeightedBinomial", ["logit"], "logit", dist=weighted_binomial)
    return bmb.Family("weighted_binomial", likelihood, "identity")


def _prior(sd: float | Gamma) -> bmb.Prior:
    if not isinstance(sd, Gamma):
        return bmb.Prior("Normal", mu=0, sigma=sd)

    def pooled_normal(name: str, **shape: Any) -> Any:
        return pm.Normal(name, 0, pm.Gamma(f"{name}_sd", sd.shape, sd.rate), **shape)

    return bmb.Prior("PooledNormal", dist=pooled_normal)


def _stacked(design: Design, term: Term) -> Floats:
    columns = term.membership @ term.basis
    others = len(design.cell_columns) + len(design.own_scale) - len(columns)
    stacked = np.pad(columns, ((0, others) if term.over == "cell" else (others, 0), (0, 0)))
    return stacked[:, 0] if stacked.shape[1] == 1 else stacked


def build(design: Design, data: Binomial) -> tuple[pm.Model, dict[str, str]]:
    """The PyMC model, and the variable that holds each term and the areas' `own` effects."""
    # A term may bear a user's column name, which is no name for a formula.
    variables = {term.name: f"columns({i})" for i, term in enumerate(design.terms)}
    priors = {variables[term.name]: _prior(term.sd) for term in design.terms}
    cells = len(design.cell_columns)
    frame = pd.DataFrame(
        {
            "scale": np.pad(design.own_scale, (cells, 0)),
            "place": np.pad(np.arange(len(design.own_scale)), (cells, 0)),
            "survey": 0.0,
        }
    )
    formula = "survey ~ 0 + " + " + ".join(variables.values())
    if isinstance(design.own_sd, Gamma):
        formula += " + (0 + scale|place)"
        variables["own"] = "scale|place"
        sd = bmb.Prior("Gamma", alpha=design.own_sd.shape, beta=design.own_sd.rate)
        priors["scale|place"] = bmb.Prior("Normal", mu=0, sigma=sd)
    model = bmb.Model(
        formula,
        frame,
        family=_family(survey_data(design, data)),
        priors=priors,
        auto_scale=False,
        noncentered=False,
        extra_namespace={"columns": lambda i: _stacked(design, design.terms[i])},
    )
    model.build()
    return model.backend.model, variables
