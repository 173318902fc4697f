"""The paper's three variants in PyMC.

basic     logit rate = class + county
extended  logit rate = class + county[class] + state[class]
spatial   adds an intrinsic CAR effect for each class
"""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import pymc as pm
import pytensor.tensor as pt

from tractwise.cells import Floats
from tractwise.fitting import sampler
from tractwise.fitting.design import Diagnostics
from tractwise.fitting.variables import variable, wishart_root
from tractwise.incidence.terms import CLASS_SD, NAMES, PRECISION, Layer

EFFORTS = (sampler.Effort(400, 500, 0.85), sampler.Effort(800, 2000, 0.9))
_MOST_PLACES_TO_RETRY = 1000  # beyond which a second attempt takes hours


def _effects(layer: Layer) -> Any:
    """Area by class, as standard normals times the root of their covariance."""
    name = layer.name
    count = layer.basis.shape[1] if layer.pairs else len(layer.areas)
    pm.modelcontext(None).add_coord(f"{name}_row", range(count))
    if layer.by_class:
        scale = pt.linalg.inv(wishart_root(name, PRECISION, "class"))
    else:
        scale = pm.HalfCauchy(f"{name}_sd", 1).reshape((1, 1))
    columns = "class" if layer.by_class else "everyone"
    standard = variable(pm.Normal, f"{name}_standard", 0, 1, dims=(f"{name}_row", columns))
    effects = standard @ pm.Deterministic(f"{name}_scale", scale).T
    effects = layer.basis @ effects if layer.pairs else effects
    return effects if layer.by_class else effects[:, 0, None]


def build(layers: tuple[Layer, ...], places: tuple[tuple[str, str], ...]) -> pm.Model:
    """`places` are (state, county), with an empty county for respondents who have none."""
    codes = pd.DataFrame(places, columns=["state", "county"])
    with pm.Model(coords={"class": NAMES, "everyone": ["all"]}, check_bounds=False) as model:
        shape = (2, len(places), len(NAMES))
        counts = pt.specify_shape(pm.Data("counts", np.zeros(shape)), shape)
        cases, totals = counts[0], counts[1]
        logit = variable(pm.Normal, "intercept", 0, CLASS_SD, dims=("class",))[None, :]
        for layer in layers:
            at = pd.Index(layer.areas).get_indexer(codes[layer.level])
            logit = logit + _effects(layer)[np.maximum(at, 0)] * (at >= 0)[:, None]
        pm.Potential("answers", pt.sum(cases * logit - totals * pt.softplus(logit)))
    return model


def _published(layers: tuple[Layer, ...], chains: dict[str, Floats]) -> Iterator[Floats]:
    """Effects and their SDs. Many scales and standard normals give the same ones."""
    yield chains["intercept"]
    for layer in layers:
        scale = chains[f"{layer.name}_scale"]
        yield chains[f"{layer.name}_standard"] @ scale.swapaxes(-1, -2)
        yield np.linalg.norm(scale, axis=-1)


def sample(
    layers: tuple[Layer, ...],
    places: tuple[tuple[str, str], ...],
    counts: Floats,
    draws: int,
    seed: int,
    cores: int,
) -> tuple[dict[str, Floats], Diagnostics]:
    """`counts` holds cases and then totals, each place by class."""
    names = ["intercept"]
    names += [f"{layer.name}_{part}" for layer in layers for part in ("standard", "scale")]
    compiled = sampler.compile_once(
        (layers, places), lambda: build(layers, places), {"counts": counts}
    )
    efforts = EFFORTS if len(places) <= _MOST_PLACES_TO_RETRY else EFFORTS[:1]
    return sampler.sample(compiled, names, draws, seed, cores, efforts, partial(_published, layers))
