"""Run nutpie, judge the chains, and try again with more care if they did not converge."""

import threading
import time
import warnings
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from tractwise.cells import CHAINS, Floats
from tractwise.errors import say
from tractwise.fitting.convergence import r_hats_and_effective_draws
from tractwise.fitting.design import Diagnostics

with warnings.catch_warnings():
    warnings.filterwarnings("ignore", "(?s).*major refactor", FutureWarning)
    import nutpie
    from nutpie.compile_pymc import CompiledPyMCModel

# R-hat is the largest of thousands, so chance alone takes it a little over the usual 1.01.
LARGEST_R_HAT = 1.02
FEWEST_EFFECTIVE_DRAWS = 400
LARGEST_DIVERGENT_SHARE = 0.005


@dataclass(frozen=True)
class Effort:
    tune: int
    draws: int  # for each chain
    target_accept: float


# Most failures need only longer chains. Smaller steps cost twice as much, so they come last.
EFFORTS = (Effort(300, 500, 0.8), Effort(400, 2000, 0.8), Effort(1000, 2000, 0.95))
_compiled: dict[Hashable, Any] = {}
_compiling = threading.Lock()


def compile_model(model: Any) -> Any:
    """The result's `with_data` swaps the model's data, whatever their shapes."""
    say("Compiling the model, which takes a minute or two")
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Loop fusion failed")  # a missed speed-up, no fault
        warnings.filterwarnings("ignore", "PyTensor could not link to a BLAS")  # Numba has its own
        warnings.filterwarnings("ignore", "(?s).*faster on contiguous arrays")
        return nutpie.compile_pymc_model(model, freeze_model=False)


def compile_once(key: Hashable, build: Callable[[], Any], data: dict[str, Any]) -> Any:
    """Models with the same `key` differ only in their data, so they share compiled code."""
    with _compiling:  # PyTensor is not made for threads
        if key not in _compiled:
            _compiled[key] = compile_model(build())
    return _compiled[key].with_data(**data)


def from_functions(density: Any, expand: Any, data: Floats, sizes: dict[str, int]) -> Any:
    """A model from two C functions, which are given the address of `data`. nutpie's way in for
    Python functions would hold the interpreter's lock at every step."""
    count, shapes = sum(sizes.values()), {name: (size,) for name, size in sizes.items()}
    return CompiledPyMCModel(
        compiled_logp_func=density,
        compiled_expand_func=expand,
        initial_point_func=lambda seed: np.random.default_rng(seed).uniform(-1, 1, count),
        user_data=data,
        n_expanded=count,
        shape_info=(list(shapes), None, list(shapes.values())),
        _n_dim=count,
        _shapes=shapes,
        _coords={},
        dims={},
        shared_data={},
        logp_func=None,
        expand_func=None,
    )


def pack(arrays: dict[str, Floats]) -> Floats:
    """nutpie's time to compile grows steeply with the number of data variables."""
    return np.concatenate([array.ravel() for array in arrays.values()])


def unpack(packed: Any, like: dict[str, Floats]) -> dict[str, Any]:
    ends = np.cumsum([array.size for array in like.values()])
    return {
        name: packed[end - array.size : end].reshape(array.shape)
        for (name, array), end in zip(like.items(), ends, strict=True)
    }


def _run(compiled: Any, effort: Effort, draws: int, seed: int, cores: int) -> Any:
    running = nutpie.sample(
        compiled,
        chains=CHAINS,
        cores=min(cores, CHAINS),
        tune=effort.tune,
        draws=max(effort.draws, -(-draws // CHAINS)),
        target_accept=effort.target_accept,
        seed=seed,
        save_warmup=False,
        progress_bar=False,
        blocking=False,
    )
    started = time.monotonic()
    while True:
        try:
            return running.wait(timeout=20)
        except TimeoutError:
            say(f"Still sampling after {time.monotonic() - started:.0f} s")


def diagnose(chains: Floats, divergences: int) -> Diagnostics:
    """`chains` is chain by draw by parameter. A constant, such as a fixed zero, is not judged."""
    varies = np.ptp(chains, axis=(0, 1)) != 0
    chains = chains[:, :, varies] if varies.any() else chains
    r_hats, effectives = r_hats_and_effective_draws(chains)
    r_hat, effective = float(r_hats.max()), float(effectives.min())
    converged = (
        r_hat <= LARGEST_R_HAT
        and effective >= FEWEST_EFFECTIVE_DRAWS
        and divergences <= LARGEST_DIVERGENT_SHARE * chains.shape[0] * chains.shape[1]
    )
    return {
        "r_hat": r_hat,
        "effective_draws": effective,
        "divergences": divergences,
        "converged": converged,
    }


def sample(
    compiled: Any,
    names: list[str],
    draws: int,
    seed: int,
    cores: int,
    efforts: tuple[Effort, ...] | None = None,
    judged: Callable[[dict[str, Floats]], Iterable[Floats]] = dict.values,
) -> tuple[dict[str, Floats], Diagnostics]:
    """Draws of the named variables along the last axis, thinned evenly, and the diagnostics of
    what `judged` makes of their chains."""
    for attempt, effort in enumerate(efforts or EFFORTS, 1):
        trace = _run(compiled, effort, draws, seed, cores)
        chains = {name: trace.posterior[name].to_numpy() for name in names}
        flat = [values.reshape(*values.shape[:2], -1) for values in judged(chains)]
        divergences = int(trace.sample_stats["diverging"].sum())
        diagnostics = diagnose(np.concatenate(flat, axis=2), divergences) | {"attempts": attempt}
        if diagnostics["converged"]:
            break
        say(
            f"Not converged: R-hat {diagnostics['r_hat']:.3f}, "
            f"{diagnostics['effective_draws']:.0f} effective draws, {divergences} divergences"
        )
    total = flat[0].shape[0] * flat[0].shape[1]
    kept = np.arange(draws) * total // draws
    return {
        name: np.moveaxis(values.reshape(total, *values.shape[2:])[kept], 0, -1)
        for name, values in chains.items()
    }, diagnostics
