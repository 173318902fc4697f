"""Move a state's strata from their pooled logits: to one year's, or to a given total."""

from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from scipy.special import betaincinv, logit

from tractwise.cells import Floats
from tractwise.places.noise import area_noise, generator
from tractwise.poststratify.areas import Cells
from tractwise.poststratify.arrays import in_order, runs, to_lists, to_matrix, to_people, to_rows
from tractwise.poststratify.drawing import odds_of
from tractwise.poststratify.kernels import weighted_cases
from tractwise.poststratify.links import StateLinks
from tractwise.study.settings import TRACT_TO_COUNTY_SD

_CLOSE = 2e-6  # in logits, which is about as near as single precision comes
_MOST_STEPS = 12


def _moved(strata: pa.StructArray, shifts: Floats) -> pa.Array:
    """`shifts` are by draw, for all strata or for each."""
    logits = to_matrix(strata.field("logits")).reshape(len(strata), -1, shifts.shape[-1])
    moved = (logits + np.atleast_2d(shifts)[:, None]).astype(np.float32).reshape(len(strata), -1)
    return to_rows(
        stratum=strata.field("stratum"), logits=to_lists(moved), tilts=strata.field("tilts")
    )


def _drifts(names: list[str], settings: dict[str, Any]) -> Floats:
    """Stratum by draw. Tracts drift from their county as counties do from their state."""
    years = settings["years"].to_numpy().astype(float)
    patterns = np.column_stack(
        [years, np.tri(len(years), len(years) - 1, -1) * np.diff(years) ** 0.5]
    )
    now = (patterns - patterns.mean(axis=0))[list(years).index(settings["year"])]
    trend, walk = (TRACT_TO_COUNTY_SD * settings[f"{sd}_sd"].to_numpy() for sd in ("trend", "walk"))
    drifts = np.empty((len(names), len(trend)))
    for drift, name in zip(drifts, names, strict=True):
        rng = generator(settings["seed"], settings["measure"], name, "drift")
        noise = rng.standard_normal((len(now), len(trend)))
        drift[:] = trend * now[0] * noise[0] + walk * (now[1:] @ noise[1:])
    return drifts - drifts.mean(axis=1, keepdims=True)


def move_strata(
    strata: pa.StructArray,
    tracts: pa.StructArray,
    counties: pa.StructArray,
    areas: pa.StructArray,
    settings: dict[str, Any],
) -> pa.Array:
    """Each stratum's logits in one year. It takes its county's change, and departs from that by its
    areas' and its own, which average 0 over the county's people."""
    strata, links = in_order(strata, "stratum"), StateLinks(areas)
    codes, homes = strata.field("stratum"), pc.utf8_slice_codeunits(strata.field("stratum"), 0, 5)
    cells = tracts.field("cells").take(pc.index_in(codes, tracts.field("stratum")))
    adults = to_people(cells).sum(axis=1)
    shifts = to_matrix(counties.field("draws"))[pc.index_in(homes, counties.field("county"))]
    for run in runs(homes):
        names = codes[run].to_pylist()
        own, linked = _drifts(names, settings), links.of(names)
        for level in linked:
            own = level.without_means(own)
        own += sum(level.effects for level in linked)
        shifts[run] += own - adults[run] @ own / adults[run].sum()
    return _moved(strata, shifts)


def _targets(direct: dict[str, Any], draws: int) -> Floats:
    """Draws of the direct rate: a beta with its mean and standard error, in a seeded order."""
    rate, variance = direct["estimate"], direct["se"] ** 2
    size = max(rate * (1 - rate) / variance - 1, 1)
    order = area_noise(direct["seed"], direct["measure"], f"{direct['name']} benchmark", draws)
    targets = betaincinv(rate * size, (1 - rate) * size, (order.argsort().argsort() + 0.5) / draws)
    return np.clip(targets + rate - targets.mean(), 1e-7, 1 - 1e-7)


def benchmark_strata(
    cells: Cells, strata: pa.StructArray, tracts: pa.StructArray, direct: dict[str, Any]
) -> pa.Array:
    """The strata, shifted alike in each draw so that their rate is a draw of the direct one."""
    if direct["estimate"] is None:
        return strata
    tracts = in_order(tracts, "stratum")
    odds, tilts, at = odds_of(cells, tracts, strata)
    odds, tilts, people = odds[at], tilts[at], to_people(tracts.field("cells")) * cells.universe
    weights = np.full((1, people.shape[1]), 1 / people.sum())
    target = logit(_targets(direct, odds.shape[2]))

    def gap(shift: Floats) -> Floats:
        shifted = odds * np.exp(shift).astype(np.float32)
        rates = weighted_cases(cells.odds, shifted, people, weights, cells.is_log, tilts)[0]
        return target - logit(np.clip(rates, 1e-9, 1 - 1e-9))

    shift, slope = np.zeros_like(target), 1.0
    left = gap(shift)
    for _ in range(_MOST_STEPS):  # secant steps, with one slope for all draws
        if np.abs(left).max() < _CLOSE:
            break
        step = np.clip(left / slope, -2, 2)
        shift, before, left = shift + step, left, gap(shift + step)
        slope = float(np.clip((before - left) @ step / (step @ step), 0.2, 5))
    return _moved(strata, shift)
