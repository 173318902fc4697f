"""The model in PyMC.

log risk = intercept + group + education + walk[age, group]
           + slope x poverty + rural_urban + state[state, group]
"""

import hashlib
import sys
from typing import Any

import numpy as np
import pymc as pm
import pytensor.tensor as pt

from tractwise.cells import Floats
from tractwise.fitting import sampler, variables
from tractwise.fitting.design import Diagnostics
from tractwise.fitting.variables import Change, diagonal_of, variable, wishart_root
from tractwise.relative_risk.groups import AGES, EDUCATION, GROUPS
from tractwise.relative_risk.likelihood import Answers, Rows, area_part, class_part, log_likelihood
from tractwise.relative_risk.mode import WAVES, blocks, find_mode
from tractwise.relative_risk.priors import BETA_SHAPES, leroux_diagonal, leroux_precision
from tractwise.relative_risk.terms import Terms

# With hundreds of parameters, shorter chains pass an R-hat of 1.01 by chance alone.
EFFORTS = (sampler.Effort(400, 1500, 0.85), sampler.Effort(1000, 2500, 0.97))


def _matrix_normal(name: str, root: Any, dims: tuple[str, str], between: Any = None) -> Any:
    """Its precision is the Kronecker product of `between`, or else the identity, and root'root."""
    effects = variable(pm.Flat, name, dims=dims)
    rows, columns = effects.type.shape
    white = effects @ root.T
    density = (
        rows * pt.log(diagonal_of(root, columns)).sum() - rows * columns * np.log(2 * np.pi) / 2
    )
    if between is None:
        density -= (white**2).sum() / 2
    else:
        density += columns * pt.log(pt.linalg.det(between)) / 2
        density -= (white * (between @ white)).sum() / 2
    pm.Potential(f"{name}_prior", density)
    return effects


def _state_effects(terms: Terms) -> Any:
    assert terms.neighbours is not None
    shapes = variable(pm.Uniform, "beta_shapes", *BETA_SHAPES, dims=("beta_shape",))
    drawn = variable(pm.Beta, "lambda", shapes[0], shapes[1], dims=("geoid",))
    dependence = pm.Deterministic("dependence", drawn * terms.neighbours.any(axis=1))
    root = wishart_root("state", terms.priors.state, "state_group")
    between = leroux_precision(dependence, terms.neighbours)
    return _matrix_normal("state", root, ("geoid", "state_group"), between)


def build(terms: Terms, answers: Answers) -> pm.Model:
    coords = {
        "step_to_age": AGES[1:],
        "any_group": GROUPS,
        "state_group": GROUPS if terms.priors.state.size > 1 else ("all",),
        "geoid": terms.states,
        "beta_shape": ("v1", "v2"),
        **{f"{name}_level": range(size) for name, size in terms.fixed.items()},
        "group_level": GROUPS[1:],
        "education_level": EDUCATION[1:],
    }
    with pm.Model(coords=coords, check_bounds=False, model=None) as model:
        effects = {
            name: variable(pm.Normal, name, 0, terms.priors.sds[name], dims=(f"{name}_level",))
            for name in terms.fixed
        }
        age_root = wishart_root("age", terms.priors.age, "any_group")
        effects["age"] = _matrix_normal("age", age_root, ("step_to_age", "any_group"))
        if terms.neighbours is not None:
            effects["state"] = _state_effects(terms)
        log_risk = class_part(effects), area_part(effects, terms)
        pm.Potential("answers", log_likelihood(*log_risk, answers, pt))
    return model


def coordinates(terms: Terms, answers: Answers) -> dict[str, Floats]:
    return variables.coordinates(find_mode(terms, answers), terms.fixed, blocks(terms))


def _dependence(change: Change, neighbours: Floats) -> Any:
    """Each logit is measured by about the mean and SD that the Beta prior gives it."""
    low, high = BETA_SHAPES
    change.values["beta_shapes"] = pm.Flat("z_beta_shapes", shape=2)
    v = low + (high - low) * pt.sigmoid(change.values["beta_shapes"])
    pm.Deterministic("beta_shapes", v)
    means, sd = pt.log(v) - 0.5 / v, pt.sqrt((1 / v + 0.5 / v**2).sum())
    logits = means[0] - means[1] + sd * pm.Flat("z_lambda", shape=len(neighbours))
    change.values["lambda"] = logits
    change.log_jacobian += len(neighbours) * pt.log(sd)
    return pm.Deterministic("dependence", pt.sigmoid(logits) * neighbours.any(axis=1))


def _data(answers: Answers, at: dict[str, Floats]) -> dict[str, Any]:
    return {
        "coordinates": sampler.pack(at),
        "case_at": answers.cases.at,
        "case_weight": answers.cases.weight,
        "other_at": answers.others.at,
        "other_weight": answers.others.weight,
    }


def rounded(
    terms: Terms, answers: Answers, like: dict[str, Floats]
) -> tuple[pm.Model, dict[str, Any]]:
    """The model in coordinates where its posterior is nearly round. Also returns the original
    model's unconstrained values, in terms of the new ones."""
    with pm.Model(check_bounds=False) as model:
        data = {name: pm.Data(name, value) for name, value in _data(answers, like).items()}
        at = sampler.unpack(data["coordinates"], like)
        change = Change(at)
        standard = at["random_root"] @ pm.Flat("z_random", shape=len(like["random_root"]))
        count = like["age_evidence"].size
        waves = standard[:count].reshape(like["age_evidence"].shape)
        waves = change.random("age", terms.priors.age, np.ones(len(WAVES)), waves)
        effects, random = {"age": WAVES @ waves}, waves.ravel()
        if terms.neighbours is not None:
            diagonal = leroux_diagonal(_dependence(change, terms.neighbours), terms.neighbours)
            states = standard[count:].reshape(like["state_evidence"].shape)
            effects["state"] = change.random("state", terms.priors.state, diagonal, states)
            random = pt.concatenate([random, effects["state"].ravel()])
        fixed = at["fixed_root"] @ pm.Flat("z_fixed", shape=len(like["fixed"]))
        fixed += at["fixed"] - at["pull"] @ random
        effects |= sampler.unpack(fixed, {name: np.empty(n) for name, n in terms.fixed.items()})
        for name, effect in effects.items():
            pm.Deterministic(name, effect)

        rows = [Rows(data[f"{kind}_at"], data[f"{kind}_weight"]) for kind in ("case", "other")]
        original = build(terms, Answers(*rows))
        values = change.values | effects
        swaps = {original.rvs_to_values[rv]: values[rv.name] for rv in original.free_RVs}
        variables.substitute(original.logp(), swaps, change.log_jacobian)
    return model, values


def sample(
    terms: Terms, answers: Answers, draws: int, rng: np.random.Generator, cores: int
) -> tuple[dict[str, Floats], Diagnostics]:
    """Draws along the last axis, by the model's names, and their diagnostics."""
    at = coordinates(terms, answers)
    with np.printoptions(threshold=sys.maxsize, floatmode="unique"):
        key = hashlib.sha256(repr(terms).encode()).hexdigest()
    compiled = sampler.compile_once(key, lambda: rounded(terms, answers, at)[0], _data(answers, at))
    names = [*terms.fixed, "age", "age_root"]
    if terms.neighbours is not None:
        names += ["state", "state_root", "dependence", "beta_shapes"]
    return sampler.sample(compiled, names, draws, int(rng.integers(2**31)), cores, EFFORTS)
