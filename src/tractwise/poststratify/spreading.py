"""The functions that take SQL from a county's logits to its strata's."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tractwise.cells import CELLS, FACTORS, GROUPS, RACES, Floats
from tractwise.places.noise import area_noise, tract_noise
from tractwise.poststratify.areas import Cells
from tractwise.poststratify.arrays import (
    in_order,
    runs,
    to_lists,
    to_matrix,
    to_people,
    to_rows,
)
from tractwise.poststratify.carrying import carried
from tractwise.poststratify.drawing import Each
from tractwise.poststratify.kernels import Singles, to_odds
from tractwise.poststratify.links import Links, StateLinks
from tractwise.poststratify.mixing import Mixer
from tractwise.poststratify.totals import keep_total, mean_logit


def _mixer(cells: pa.StructArray, levels: pa.StructArray, place: pa.Array) -> Mixer:
    cells, levels = in_order(cells, "cell"), in_order(levels, "factor", "cell_group", "rank")
    factors = np.split(to_matrix(levels.field("logits")), [GROUPS * len(FACTORS["education"])])
    education, income = (logits.reshape(GROUPS, -1, len(place)) for logits in factors)
    shares, logits = (to_matrix(cells.field(name)) for name in ("shares", "logits"))
    return Mixer(shares, logits, education, income, place.to_numpy())


def _own_effects(
    strata: pa.StructArray, settings: dict[str, Any], links: Sequence[Links] = ()
) -> Floats:
    """Stratum by draw. A county that stands alone as its one stratum has none. Over each of the
    survey's own areas they average 0, but for what unknown ages add."""
    seed, measure, sd = settings["seed"], settings["measure"], settings["sd"].to_numpy()
    names, draws = strata.field("stratum").to_pylist(), len(sd)
    if len(names[0]) <= 5:
        return np.zeros((1, draws))
    if settings["spread"] == "learned":
        noise = tract_noise(seed, measure, names, draws)
    else:
        noise = np.array([area_noise(seed, measure, name, draws) for name in names])
    lacks_ages = strata.field("lacks_ages").to_numpy(zero_copy_only=False)
    if links:
        own = sd * noise
        for level in links:
            own = level.without_means(own)
        ages = np.array([area_noise(seed, measure, f"{name} ages", draws) for name in names])
        return own + lacks_ages[:, None] * settings["age_sd"].to_numpy() * ages
    sds = np.stack([sd, np.hypot(sd, settings["age_sd"].to_numpy())])
    return sds[lacks_ages.astype(int)] * noise


def _covariates_part(strata: pa.StructArray, slopes: pa.StructArray) -> Floats | float:
    if not len(slopes):
        return 0.0
    differences = to_matrix(strata.field("differences")).copy()
    limits = zip(slopes.field("share").to_pylist(), slopes.field("reach").to_pylist(), strict=True)
    for column, (share, reach) in zip(differences.T, limits, strict=True):
        if reach is not None:
            column[:] = carried(column, share, reach)
    return differences @ to_matrix(slopes.field("draws"))


def _by_race(effects: Floats, cell_odds: Singles, parent: Floats, people: Floats) -> Floats:
    """Area by draw: what a draw of the state's effects by race adds to their means."""
    odds = cell_odds.mean(axis=1) * to_odds(parent.mean(keepdims=True))
    weight = ((people + 1e-12) * (odds / (1.0 + odds) / (1.0 + odds))).reshape(
        len(people), -1, len(RACES)
    )
    shares = weight.sum(axis=1) / weight.sum(axis=(1, 2))[:, None]
    return shares @ (effects - effects.mean(axis=1, keepdims=True))


def _areas_part(
    links: Sequence[Links], sloped: Floats | float, people: Floats, rate: float
) -> Floats | float:
    """The effects of the survey's own areas, less their mean, which the county's effect holds.
    They displace the covariates' part as far as the survey has settled them."""
    shares = (people.sum(axis=1) + 1e-12) / (people.sum(axis=1) + 1e-12).sum()
    for level in links if isinstance(sloped, np.ndarray) else ():
        sloped = level.without_means(np.asarray(sloped), only_settled=True)
    for level in links:
        sloped = sloped + level.effects - mean_logit(shares @ level.of_strata, level.draws, rate)
    return sloped


def spread_county(
    cells: Cells,
    mixer: Mixer | None,
    county: pa.StructScalar,
    strata: pa.StructArray,
    races: pa.StructArray,
    slopes: pa.StructArray,
    settings: dict[str, Any],
    links: Sequence[Links] = (),
) -> pa.Array:
    """Each stratum's logits: the county's, plus what its mix of people, its covariates, its areas
    and its own effect add. All but the first are shifted to keep the county's cases."""
    parent, covered = county["logits"].values.to_numpy(), county["covered"].as_py()
    people = to_people(strata.field("cells")) * cells.universe
    tilts, whole = np.zeros_like(people), np.zeros(CELLS)
    logits = np.broadcast_to(parent, (len(strata), len(parent)))
    if mixer:
        tilts, logits = mixer.lean(parent, to_matrix(strata.field("leans")), people)
        whole, parent = mixer.pool(tilts, logits, people)
    if len(races):
        at = pc.index_in(pa.array(RACES), races.field("race")).to_numpy()
        effects = to_matrix(races.field("draws"))[at]
        means = np.resize(effects.mean(axis=1), CELLS)
        added = _by_race(effects, cells.odds, parent, np.vstack([people, people.sum(axis=0)]))
        tilts, whole = tilts + means, whole + means
        logits, parent = logits + added[:-1], parent + added[-1]
    known = _covariates_part(strata, slopes)
    if links:
        odds = cells.odds.mean(axis=1) * np.exp(parent.mean() + whole)
        rate = np.average(odds / (1 + odds), weights=people.sum(axis=0) + 1e-12)
        known = _areas_part(links, known, people, rate)
    settled, own = logits + known, _own_effects(strata, settings, links)
    logits = settled + own
    if settings["keep_totals"]:
        size = np.full_like(parent, own.std()) if covered < 1 else settings["sd"].to_numpy()
        factors = to_odds(whole), to_odds(tilts)
        logits += keep_total(cells.odds, parent, logits, people, covered, size, settled, factors)
    return _strata(strata.field("stratum"), logits, tilts if mixer or len(races) else tilts[:, :0])


def spread_counties(
    cells: Cells,
    mix: dict[str, Any],
    counties: pa.StructArray,
    strata: pa.StructArray,
    races: pa.StructArray,
    slopes: pa.StructArray,
    settings: dict[str, Any],
    areas: pa.StructArray,
    each: Each = map,
) -> pa.Array:
    links = StateLinks(areas)
    mixer = None if mix["place"] is None else _mixer(**mix)
    strata = in_order(strata, "county", "stratum")
    own = [strata[run] for run in runs(strata.field("county"))]
    names = pa.array([part.field("county")[0] for part in own])
    counties = counties.take(pc.index_in(names, counties.field("county")))

    def spread(county: pa.StructScalar, strata: pa.StructArray) -> pa.Array:
        linked = links.of(strata.field("stratum").to_pylist())
        return spread_county(cells, mixer, county, strata, races, slopes, settings, linked)

    return pa.concat_arrays(list(each(spread, counties, own)))


def vary_strata(strata: pa.StructArray, covered: float, settings: dict[str, Any]) -> pa.Array:
    """One county's log risks by stratum and sex, each stratum with an effect of its own. As risks,
    those effects have a mean of 1 over the county's adults in every draw, of whom these strata
    hold the share `covered`."""
    strata = in_order(strata, "stratum", "sex")
    firsts = strata.take([run.start for run in runs(strata.field("stratum"))])
    names, adults = firsts.field("stratum"), firsts.field("adults").to_numpy()
    logits, own = to_matrix(strata.field("logits")), _own_effects(firsts, settings)
    mean = adults @ np.exp(own) / adults.sum()
    own -= np.log(covered * mean + (1 - covered) * mean.mean())
    logits = logits.reshape(len(names), -1, logits.shape[1]) + own[:, None]
    return _strata(names, logits, np.empty((len(names), 0)))


def _strata(names: pa.Array, logits: Floats, tilts: Floats) -> pa.Array:
    singles = [to_lists(x.reshape(len(names), -1).astype(np.float32)) for x in (logits, tilts)]
    return to_rows(stratum=names, logits=singles[0], tilts=singles[1])
