"""The functions that take SQL from a county's logits to its strata's."""

from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tractwise.cells import CELLS, RACES
from tractwise.noise import area_noise, tract_noise
from tractwise.poststratify.carrying import carried
from tractwise.poststratify.kernels import Doubles, Singles, to_odds
from tractwise.poststratify.totals import keep_total
from tractwise.warehouse.arrays import in_order, runs, to_lists, to_matrix, to_people
from tractwise.warehouse.held import CELLS_BY_KEY, MIXERS_BY_KEY


def _own_effects(
    strata: pa.StructArray, sd: pa.Array, age_sd: pa.Array, settings: dict[str, Any]
) -> Doubles:
    """Stratum by draw. A county that stands alone as its one stratum has none."""
    names, draws = strata.field("stratum").to_pylist(), len(sd)
    seed, measure = settings["seed"], settings["measure"]
    if len(names[0]) <= 5:
        return np.zeros((1, draws))
    if settings["spread"] == "learned":
        noise = tract_noise(seed, measure, names, draws)
    else:
        noise = np.array([area_noise(seed, measure, name, draws) for name in names])
    lacks_ages = strata.field("lacks_ages").to_numpy(zero_copy_only=False)
    sds = np.stack([sd.to_numpy(), np.hypot(sd.to_numpy(), age_sd.to_numpy())])
    return sds[lacks_ages.astype(int)] * noise


def _covariates_part(strata: pa.StructArray, slopes: pa.StructArray) -> Doubles | float:
    if not len(slopes):
        return 0.0
    differences = to_matrix(strata.field("differences")).copy()
    limits = zip(slopes.field("share").to_pylist(), slopes.field("reach").to_pylist(), strict=True)
    for column, (share, reach) in zip(differences.T, limits, strict=True):
        if reach is not None:
            column[:] = carried(column, share, reach)
    return differences @ to_matrix(slopes.field("draws"))


def _by_race(effects: Doubles, cell_odds: Singles, parent: Doubles, people: Doubles) -> Doubles:
    """Area by draw: what a draw of the state's effects by race adds to their means."""
    odds = cell_odds.mean(axis=1) * to_odds(parent.mean(keepdims=True))
    weight = ((people + 1e-12) * (odds / (1.0 + odds) / (1.0 + odds))).reshape(
        len(people), -1, len(RACES)
    )
    shares = weight.sum(axis=1) / weight.sum(axis=(1, 2))[:, None]
    return shares @ (effects - effects.mean(axis=1, keepdims=True))


def spread_county(
    key: str,
    mix_key: str,
    county: pa.Array,
    races: pa.StructArray,
    strata: pa.StructArray,
    slopes: pa.StructArray,
    sd: pa.Array,
    age_sd: pa.Array,
    covered: float,
    settings: dict[str, Any],
) -> pa.Array:
    """Each stratum's logits: the county's, plus what its mix of people, its covariates and its own
    effect add. The last two are shifted so that they leave the county's cases as they were."""
    cells, strata = CELLS_BY_KEY[key], in_order(strata, "stratum")
    people, parent = to_people(strata.field("cells")) * cells.universe, county.to_numpy()
    tilts, whole = np.zeros_like(people), np.zeros(CELLS)
    logits = np.tile(parent, (len(strata), 1))
    if mix_key:
        mixer = MIXERS_BY_KEY[mix_key]
        tilts, logits = mixer.lean(parent, to_matrix(strata.field("leans")), people)
        whole, parent = mixer.pool(tilts, logits, people)
    if len(races):
        at = pc.index_in(pa.array(RACES), races.field("race")).to_numpy()
        effects = to_matrix(races.field("draws"))[at]
        means = np.resize(effects.mean(axis=1), CELLS)
        added = _by_race(effects, cells.odds, parent, np.vstack([people, people.sum(axis=0)]))
        tilts, whole, logits, parent = (
            tilts + means,
            whole + means,
            logits + added[:-1],
            parent + added[-1],
        )
    settled = logits + _covariates_part(strata, slopes)
    own = _own_effects(strata, sd, age_sd, settings)
    logits = settled + own
    if settings["keep_totals"]:
        size = np.full_like(parent, own.std()) if covered < 1 else sd.to_numpy()
        factors = to_odds(whole), to_odds(tilts)
        logits += keep_total(cells.odds, parent, logits, people, covered, size, settled, factors)
    return _strata(
        strata.field("stratum"), logits, tilts if mix_key or len(races) else tilts[:, :0]
    )


def vary_strata(
    strata: pa.StructArray, sd: pa.Array, age_sd: pa.Array, covered: float, settings: dict[str, Any]
) -> pa.Array:
    """One county's log risks by stratum and sex, each stratum with an effect of its own. As risks,
    those effects have a mean of 1 over the county's adults in every draw, of whom these strata
    hold the share `covered`."""
    strata = in_order(strata, "stratum", "sex")
    firsts = strata.take([run.start for run in runs(strata.field("stratum"))])
    names, adults = firsts.field("stratum"), firsts.field("adults").to_numpy()
    logits, own = to_matrix(strata.field("logits")), _own_effects(firsts, sd, age_sd, settings)
    mean = adults @ np.exp(own) / adults.sum()
    own -= np.log(covered * mean + (1 - covered) * mean.mean())
    logits = logits.reshape(len(names), -1, logits.shape[1]) + own[:, None]
    return _strata(names, logits, np.empty((len(names), 0)))


def _strata(names: pa.Array, logits: Doubles, tilts: Doubles) -> pa.Array:
    lists = (to_lists(part.astype(np.float32)) for part in (logits.reshape(len(names), -1), tilts))
    return pa.StructArray.from_arrays([names, *lists], ["stratum", "logits", "tilts"])
