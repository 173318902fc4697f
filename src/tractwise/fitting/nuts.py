"""Sample a design with NUTS, in coordinates where its posterior is nearly round.

The Laplace approximation supplies the coordinates. It decides only how fast the chains mix: what
they sample is the model's own density.
"""

import threading
from functools import cache
from typing import Any

import numpy as np
from numba import types

from tractwise.compiling import for_c
from tractwise.fitting import density, laplace, sampler
from tractwise.fitting.design import Design, Posterior
from tractwise.fitting.likelihoods import Binomial

_DOUBLES = types.CPointer(types.double)
_compiling = threading.Lock()


@cache
def _functions() -> tuple[Any, Any]:
    size, model = types.uint64, types.voidptr
    return (
        for_c(density.log_density, types.int64(size, _DOUBLES, _DOUBLES, _DOUBLES, model)),
        for_c(density.expand, types.int64(size, size, _DOUBLES, _DOUBLES, model)),
    )


def functions() -> tuple[Any, Any]:
    """The compiled density, and the map from a point to its effects."""
    with _compiling:
        return _functions()


def sample(
    design: Design, data: Binomial, draws: int, rng: np.random.Generator, cores: int
) -> Posterior:
    peak, areas = laplace.find_peak(design, data, cores=cores), len(design.own_scale)
    sizes = {
        "log_sds": len(design.learned),
        "shared": len(peak.mode.shared),
        "own": areas * ("own" in design.learned),
    }
    sizes = {name: size for name, size in sizes.items() if size}
    model = sampler.from_functions(*functions(), density.pack(design, data, peak), sizes)
    drawn, diagnostics = sampler.sample(model, list(sizes), draws, int(rng.integers(2**31)), cores)
    return Posterior(
        drawn["shared"],
        drawn.get("own", np.zeros((areas, draws))),
        dict(zip(design.learned, np.exp(drawn.get("log_sds", [])), strict=True)),
        diagnostics,
    )
