"""Sample a design's Bambi model with NUTS, in coordinates where its posterior is nearly round.

The Laplace approximation supplies the coordinates. It decides only how fast the chains mix: what
they sample is the Bambi model's own density.
"""

import hashlib
from functools import partial
from typing import Any

import numpy as np
import pymc as pm
import pytensor.tensor as pt

from tractwise.cells import Floats
from tractwise.fitting import bambi_model, laplace, sampler
from tractwise.fitting.design import Design, Posterior
from tractwise.fitting.likelihoods import Binomial
from tractwise.fitting.variables import substitute


def _coordinates(design: Design, data: Binomial) -> dict[str, Floats]:
    peak = laplace.find_peak(design, data)
    curvature = peak.mode.curvature
    sds, own_sd = design.prior_sds(np.exp(peak.log_sds))
    values: dict[str, Any] = {
        "shared_mode": peak.mode.shared,
        "shared_root": np.ascontiguousarray(curvature.inverse_root),
    }
    if design.learned:
        values |= {
            "log_sds": peak.log_sds,
            "log_sds_root": np.linalg.cholesky(peak.covariance),
            "shared_prior_share": sds**-2 / np.sum(curvature.root**2, axis=1),
        }
    if "own" in design.learned:
        values |= {
            "own_mode": peak.mode.own,
            "own_root": curvature.own_precision**-0.5,
            "own_pull": curvature.pull,
            "own_prior_share": own_sd**-2 / curvature.own_precision,
        }
    return values


def _stretch(prior_share: Any, log_sd_change: Any) -> Any:
    """The factor on an effect's posterior SD when its prior SD changes. It makes effects with
    little data non-centred and leaves those with much data centred."""
    return (1 + prior_share * pt.expm1(-2 * log_sd_change)) ** -0.5


def _rounded(design: Design, data: Binomial, coordinates: dict[str, Floats]) -> pm.Model:
    original, variables = bambi_model.build(design, data)
    density = original.logp()
    free = {rv.name: original.rvs_to_values[rv] for rv in original.free_RVs}
    with pm.Model() as model:
        at = sampler.unpack(pm.Data("coordinates", sampler.pack(coordinates)), coordinates)
        survey = bambi_model.survey_data(design, data)
        swaps = {original[name]: pm.Data(name, value) for name, value in survey.items()}
        count = len(coordinates["shared_mode"])
        stretch = pt.ones(count)
        if design.learned:
            change = at["log_sds_root"] @ pm.Flat("z_sds", shape=len(design.learned))
            log_sds = pm.Deterministic("drawn_log_sds", at["log_sds"] + change)
            governs = np.zeros((count, len(design.learned)))
            for i, name in enumerate(design.learned):
                swaps[free[variables[name] + ("_sigma" if name == "own" else "_sd")]] = log_sds[i]
                governs[design.slices.get(name, slice(0)), i] = 1
            stretch = _stretch(at["shared_prior_share"], pt.dot(governs, change))
        deviation = at["shared_root"] @ pm.Flat("z_shared", shape=count)
        shared = pm.Deterministic("shared", stretch * (stretch * at["shared_mode"] + deviation))
        log_jacobian = pt.log(stretch).sum()
        effects = {name: shared[part] for name, part in design.slices.items()}
        if "own" in design.learned:
            stretch = _stretch(at["own_prior_share"], change[-1])
            centre = at["own_mode"] - at["own_pull"] @ (shared - at["shared_mode"])
            deviation = at["own_root"] * pm.Flat("z_own", shape=len(design.own_scale))
            effects["own"] = pm.Deterministic("own", stretch * (stretch * centre + deviation))
            log_jacobian += pt.log(stretch).sum()
        for name, effect in effects.items():
            value = free[variables[name]]
            swaps[value] = effect if value.ndim else effect[0]
        substitute(density, swaps, log_jacobian)
    return model


def _identity(design: Design) -> str:
    digest = hashlib.sha256(repr([(t.sd, t.basis.shape) for t in design.terms]).encode())
    for part in (design.cell_columns, design.area_columns, design.own_scale):
        digest.update(part.tobytes())
    return f"{design.own_sd} {digest.hexdigest()}"


def sample(
    design: Design, data: Binomial, draws: int, rng: np.random.Generator, cores: int
) -> Posterior:
    coordinates = _coordinates(design, data)
    given = {"coordinates": sampler.pack(coordinates), **bambi_model.survey_data(design, data)}
    build = partial(_rounded, design, data, coordinates)
    compiled = sampler.compile_once(_identity(design), build, given)
    names = ["shared"]
    names += ["drawn_log_sds"] if design.learned else []
    names += ["own"] if "own" in design.learned else []
    drawn, diagnostics = sampler.sample(compiled, names, draws, int(rng.integers(2**31)), cores)
    return Posterior(
        drawn["shared"],
        drawn.get("own", np.zeros((len(design.own_scale), draws))),
        dict(zip(design.learned, np.exp(drawn.get("drawn_log_sds", [])), strict=True)),
        diagnostics,
    )
