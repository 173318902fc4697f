"""An effect for every county of the population, whether or not the survey reached it."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from tractwise.cells import Floats
from tractwise.fitting.priors import neighbour_matrix
from tractwise.places.geography import Geography, Places
from tractwise.poststratify.kernels import to_odds
from tractwise.poststratify.totals import keep_total

Noise = Callable[[str], Floats]  # an area's standard normal draws


def mean_one(sd: float, noise: Floats) -> Floats:
    """Logs of factors that have a mean of 1."""
    return sd * noise - sd**2 / 2


def assumed_effects(
    geography: Geography, universe: Floats, sd: float | Floats, noise: Noise
) -> Floats:
    """County by draw: log factors of an assumed `sd`, for a model that cannot learn them.

    In each draw the factors average 1 over a state's people, since the survey does measure the
    state. A state that the population holds as a whole has a row too, of zeros.
    """
    areas = geography.population.index
    effects = np.array([sd * noise(area) * (len(area) > 2) for area in areas])
    effects -= effects.var(axis=1, keepdims=True) / 2
    people = geography.population.to_numpy() @ universe
    for state, members in pd.RangeIndex(len(areas)).groupby(areas.str[:2]).items():
        shares = geography.covered.get(state, 0) * people[members] / (people[members].sum() or 1)
        effects[members] -= np.log1p(shares @ np.expm1(effects[members]))
    return effects


def neighbours_mean(effects: pd.DataFrame, sampled: list[str], geography: Geography) -> Floats:
    """The paper's rule for a county with no respondents. With no sampled neighbour it is zero."""
    counties = list(effects.index)
    is_sampled = effects.index.isin(sampled)
    neighbours = neighbour_matrix(counties, list(geography.neighbours))[:, is_sampled]
    means = neighbours @ effects.to_numpy()[is_sampled]
    means /= np.maximum(neighbours.sum(axis=1), 1)[:, None]
    return np.where(is_sampled[:, None], effects.to_numpy(), means)


def own_effects(places: Places, own: Floats, sd: Floats, noise: Noise) -> pd.DataFrame:
    """County by draw: the fitted effect where the survey names the county, and else a new one."""
    at = places.table.index.get_indexer(places.counties)
    rows = [own[i] if i >= 0 else sd * noise(c) for i, c in zip(at, places.counties, strict=True)]
    effects = np.reshape(rows, (-1, len(sd))) * places.county_scales[:, None]
    return pd.DataFrame(effects, index=places.counties)


def pool_shifts(
    places: Places,
    geography: Geography,
    population: pd.DataFrame,
    cell_logits: Floats,
    place_logits: Floats,
    county_logits: pd.DataFrame,
    sd: Floats,
    settled: pd.DataFrame | None = None,
) -> pd.DataFrame:
    """What brings counties back to the total of the pool that alone measures them. `settled` is
    their logits without their own effects."""
    shifts = pd.DataFrame(0.0, county_logits.index, county_logits.columns)
    table, cell_odds = places.table, to_odds(cell_logits)
    states_with_names = set(table["state"][table["residence"] == "named"])
    hidden = population.index[population.index.isin(shifts.index.difference(table.index))]
    for state, members in hidden.groupby(hidden.str[:2]).items():
        pool = f"{state} unnamed" if state in states_with_names else state
        if pool in table.index:
            shifts.loc[members] += keep_total(
                cell_odds,
                place_logits[table.index.get_loc(pool)],
                county_logits.loc[members].to_numpy(),
                population.loc[members].to_numpy(),
                geography.covered[state],
                sd,
                None if settled is None else settled.loc[members].to_numpy(),
            )
    return shifts
