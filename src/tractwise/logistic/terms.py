"""Terms and their priors: over cells, over places, and of people's own education and income."""

import numpy as np
import pandas as pd

from tractwise import cells
from tractwise.cells import AGES, CELLS, FACTORS, RACES, SEXES, Floats, Indices
from tractwise.effects.slopes import FEWEST_PLACES, can_fit
from tractwise.effects.spread import levels_of
from tractwise.fitting.design import Design, Gamma, Term
from tractwise.fitting.priors import car_basis
from tractwise.places.geography import Geography, Places, covariate_values
from tractwise.study.settings import Settings

LEVELS = {"age": AGES, "sex": SEXES, "race": RACES}
_CELLS = pd.MultiIndex.from_product(LEVELS.values(), names=list(LEVELS)).to_frame(index=False)
# Each age's effect is the last one's plus a step, so an age with no cases follows its neighbours.
WALK = np.tril(np.ones((len(AGES), len(AGES))), -1)[:, :-1]
CENTRED_WALK = WALK - WALK.mean(axis=0)
VAGUE = 2.5  # for the paper's flat priors, which fail on a group with no cases
_POVERTY_SD = 0.1  # among US tracts
# For each SD of a covariate. Beside people's own education and income, it has less to explain.
_SLOPE_SD, _CONTEXT_SD = 0.25, 0.1
_STEP_SD = 0.5  # between levels of education or income
# The age band is what keeps a student's low income from counting as a poor adult's.
_INTERACTIONS = {"age": (cells.AGE_BANDS, 0.3), "race": (RACES, 0.15)}


def against_first(levels: tuple[str, ...]) -> Floats:
    return np.eye(len(levels))[:, 1:]


def cell_term(by: tuple[str, ...], basis: Floats, sd: float, form: str = "Normal") -> Term:
    """A term with an effect for each combination of `by`, the last varying fastest."""
    if not by:
        return Term("intercept", "cell", pd.DataFrame(index=[0]), np.ones((CELLS, 1)), basis, sd)
    labels = pd.MultiIndex.from_product([LEVELS[name] for name in by], names=by)
    membership = np.eye(len(labels))[labels.get_indexer(pd.MultiIndex.from_frame(_CELLS[[*by]]))]
    return Term("_by_".join(by), "cell", labels.to_frame(index=False), membership, basis, sd, form)


def wanted_covariates(geography: Geography, settings: Settings) -> list[str]:
    given = set(geography.covariates.columns) - {"rural_urban"}
    if settings.predictors is None:
        return sorted(given - {"group_quarters"})  # prisons and colleges have no one slope
    return sorted(given & set(settings.predictors))


def _covariate_terms(
    places: Places, geography: Geography, sampled: np.ndarray, settings: Settings
) -> tuple[list[Term], list[str]]:
    terms, notices = [], []
    if "rural_urban" in (settings.predictors or ()):
        notices.append("`rural_urban` is a category, which only `relative_risk` uses.")
    for name in wanted_covariates(geography, settings):
        values = covariate_values(places, geography, name)
        has_slope, told = can_fit(name, values[sampled])
        notices += told
        if not has_slope:
            continue
        known = ~np.isnan(values)
        centre = values[known].mean()
        unit = _POVERTY_SD if name == "poverty" else geography.covariate_sds[name]
        labels = pd.DataFrame({"covariate": [name], "centre": [centre]})
        membership = np.where(known, values - centre, 0)[:, None]
        usual = _CONTEXT_SD if geography.factors else _SLOPE_SD
        sd = (VAGUE if settings.as_published else usual) / unit
        terms.append(Term(f"covariate {name}", "area", labels, membership, np.ones((1, 1)), sd))
    return terms, notices


def state_term(places: Places, name: str, sd: Gamma, basis: Floats | None = None) -> Term:
    at, states = pd.factorize(places.table["state"], sort=True)
    identity = np.eye(len(states))
    labels = pd.DataFrame({"geoid": states})
    if basis is None:
        return Term(name, "area", labels, identity[at], identity, sd)
    return Term(name, "area", labels, identity[at], basis, sd, "scaled intrinsic CAR")


def _spatial_term(places: Places, geography: Geography) -> Term | None:
    """Over counties, or over states where the survey names no county."""
    areas = places.counties if places.by_county else sorted(set(places.table["state"]))
    length, known = len(areas[0]), set(areas)
    pairs = {(a[:length], b[:length]) for a, b in geography.neighbours}
    pairs = {(a, b) for a, b in pairs if a != b and a in known and b in known}
    if len({a for a, _ in pairs}) < max(FEWEST_PLACES, len(areas) / 2):
        return None
    basis = car_basis(tuple(areas), tuple(sorted(pairs)))
    if not places.by_county:
        return state_term(places, "state_spatial", Gamma(12), basis)
    labels = pd.DataFrame({"geoid": areas})
    form = "scaled intrinsic CAR"
    return Term("county_spatial", "area", labels, places.shares, basis, Gamma(12), form)


def _cell_terms(settings: Settings) -> list[Term]:
    intercept = cell_term((), np.ones((1, 1)), 5.0)
    if settings.as_published:
        groups = (cell_term((by,), against_first(LEVELS[by]), VAGUE) for by in LEVELS)
        terms = [intercept, *groups]
    else:
        terms = [
            intercept,
            cell_term(("age",), WALK, 0.6, "random walk with steps Normal"),
            cell_term(("sex",), against_first(SEXES), 1.0),
            cell_term(("race",), against_first(RACES), 0.7),
        ]
    for by in ("sex", "race"):
        if f"age_by_{by}" in settings.interactions:
            basis = np.kron(CENTRED_WALK, against_first(LEVELS[by]))
            terms.append(cell_term(("age", by), basis, 0.12, "centred walks with steps Normal"))
    return terms


def make_design(
    places: Places,
    geography: Geography,
    sampled: np.ndarray,
    settings: Settings,
    cell_terms: list[Term] | None = None,
    spread: float = 1.0,
) -> tuple[Design, list[str]]:
    """`sampled` marks the places with respondents, and `spread` scales the priors of the state and
    county SDs. Also returns notices of what was left out."""
    covariates, notices = _covariate_terms(places, geography, sampled, settings)
    personal = factor_terms(geography.factors)
    terms = [*(cell_terms or _cell_terms(settings)), *personal, *covariates]
    many_states = places.table["state"][sampled].nunique() > 1
    wants_spatial = settings.spatial and (places.by_county or many_states)
    spatial = _spatial_term(places, geography) if wants_spatial else None
    # With a spatial part beside it, the independent part is expected to be smaller.
    finest = Gamma((12 if spatial else 8) / spread)
    if many_states:
        sd = Gamma(8 / spread) if places.by_county else finest
        terms.append(state_term(places, "state", sd))
    if spatial:
        terms.append(spatial)
    scale = places.table["scale"].to_numpy(float)
    return Design(tuple(terms), scale, finest if places.by_county else 1.0), notices


def _starts(factors: tuple[str, ...]) -> list[int]:
    """After the cells, the design has a row for each factor, group and level."""
    sizes = [cells.GROUPS * len(FACTORS[factor]) for factor in factors]
    return list(np.cumsum([CELLS, *sizes]))[:-1]


def traits(survey: pd.DataFrame, factors: tuple[str, ...]) -> tuple[Indices, ...]:
    group = cells.GROUP_OF[survey["cell"].to_numpy(np.intp)]
    return tuple(
        start + group * len(FACTORS[factor]) + levels_of(survey, factor)
        for start, factor in zip(_starts(factors), factors, strict=True)
    )


def _ladder(count: int) -> Floats:
    """A centred random walk over the known levels. The unknown one stands apart from them."""
    walk = np.tri(count - 1, count - 2, -1)
    basis = np.zeros((count, count - 1))
    basis[:-1, :-1], basis[-1, -1] = walk - walk.mean(axis=0), 1
    return basis


def _contrasts(count: int) -> Floats:
    """Independent effects, less their mean, which another term holds."""
    return np.linalg.qr(np.eye(count) - 1 / count)[0][:, :-1]


def factor_terms(factors: tuple[str, ...]) -> list[Term]:
    terms = []
    for start, factor in zip(_starts(factors), factors, strict=True):
        levels = FACTORS[factor]
        every = {"age": cells.AGE_BANDS, "race": RACES, factor: levels}
        rows = pd.MultiIndex.from_product(list(every.values()), names=list(every)).to_frame()
        parts = [
            (factor, [factor], _ladder(len(levels)), _STEP_SD, "centred walk with steps Normal")
        ]
        for by, (groups, sd) in _INTERACTIONS.items():
            basis = np.kron(_contrasts(len(groups)), _contrasts(len(levels))).astype(float)
            parts.append((f"{factor}_by_{by}", [by, factor], basis, sd, "centred Normal"))
        for name, keys, basis, sd, form in parts:
            labels = pd.MultiIndex.from_product([every[key] for key in keys], names=keys)
            at = labels.get_indexer(pd.MultiIndex.from_frame(rows[keys]))
            membership = np.pad(np.eye(len(labels))[at], ((start, 0), (0, 0)))
            terms.append(
                Term(name, "cell", labels.to_frame(index=False), membership, basis, sd, form)
            )
    return terms
