"""The survey's own areas as terms of the model, and what they then say of each county."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy import sparse

from tractwise.cells import Floats
from tractwise.fitting.design import Design, Gamma, Posterior, Term
from tractwise.fitting.results import Effect, labelled, unlabelled
from tractwise.logistic.effects import Fitted, whole_logits
from tractwise.places.geography import Geography, Places
from tractwise.places.levels import Level
from tractwise.places.noise import area_noise
from tractwise.poststratify.totals import mean_logit
from tractwise.study.settings import Settings

ROW = "row "  # starts the name of a column that gives each record one more row of the design
_COUNTIES = "county"  # their own effects, as a term
# An area's own effect costs the engines almost nothing, and a term the cube of its length.
_MOST_IN_A_TERM = 150


def _sd(level: Level) -> Gamma:
    """As for counties, which vary less beside a larger level than small areas do beside them."""
    return Gamma(8 if level.is_fine else 12)


def _after_cells(design: Design, membership: Floats | sparse.csr_array) -> sparse.csr_array:
    above = sparse.csr_array((len(design.cell_columns), membership.shape[1]))
    return sparse.csr_array(sparse.vstack([above, sparse.csr_array(membership)]))


def _positions(level: Level, survey: pd.DataFrame) -> np.ndarray:
    """Each row's, among the surveyed areas. It is -1 if the area is not known."""
    return np.append(np.cumsum(level.surveyed) - 1, -1)[survey[level.column]]


def _add_term(level: Level, design: Design, survey: pd.DataFrame) -> tuple[Design, pd.DataFrame]:
    """A respondent with no area takes the mean effect of the others in the state."""
    at, count = _positions(level, survey), int(level.surveyed.sum())
    records = level.records.to_numpy(float)[:, level.surveyed]
    shares = np.vstack([np.zeros(count), records / records.sum(axis=1, keepdims=True)])
    state = level.records.index.get_indexer(survey["state"]) + 1
    labels = pd.DataFrame({"geoid": level.codes[level.surveyed]})
    membership = _after_cells(design, np.vstack([np.eye(count), shares]))
    term = Term(level.name, "cell", labels, membership, np.eye(count), _sd(level))
    rows = len(design.cell_columns) + np.where(at >= 0, at, count + state)
    return design.with_cell_term(term), survey.assign(**{ROW + level.name: rows})


@dataclass(frozen=True)
class Areas:
    """A level with more areas than there are places trades parts with them for the engine: its
    areas get the effects that are each one's own, and the places' effects become terms."""

    levels: list[Level]
    traded: Level | None

    @classmethod
    def of(cls, levels: list[Level], places: Places) -> "Areas":
        longest = max(levels, key=lambda level: level.surveyed.sum(), default=None)
        most = max(_MOST_IN_A_TERM, len(places.table))
        return cls(levels, longest if longest and longest.surveyed.sum() > most else None)

    def added_to(self, design: Design, survey: pd.DataFrame) -> tuple[Design, pd.DataFrame]:
        for level in (level for level in self.levels if level is not self.traded):
            design, survey = _add_term(level, design, survey)
        return design, survey

    def for_engine(self, design: Design, survey: pd.DataFrame) -> tuple[Design, pd.DataFrame]:
        if self.traded is None:
            return design, survey
        terms = [
            replace(term, over="cell", membership=_after_cells(design, term.membership))
            if term.over == "area"
            else term
            for term in design.terms
        ]
        scales = _after_cells(design, np.diag(design.own_scale))
        each = np.eye(len(design.own_scale))
        labels = pd.DataFrame(index=range(len(each)))
        terms.append(Term(_COUNTIES, "cell", labels, scales, each, design.own_sd))
        count, at = int(self.traded.surveyed.sum()), _positions(self.traded, survey)
        rows = {ROW + _COUNTIES: len(design.cell_columns) + survey["place"]}
        return (
            Design(tuple(terms), np.append(np.ones(count), 0), _sd(self.traded)),
            survey.assign(place=np.where(at >= 0, at, count), **rows),
        )

    def of_places(self, design: Design, drawn: Posterior) -> Posterior:
        """The engine's draws, as those of the design that `for_engine` was given."""
        if self.traded is None:
            return drawn
        end = max(part.stop for part in design.slices.values())
        sds = {name: drawn.sds[_COUNTIES if name == "own" else name] for name in design.learned}
        return Posterior(drawn.shared[:end], drawn.shared[end:], sds, drawn.diagnostics)

    def draws(self, level: Level, fitted: Fitted, drawn: Posterior) -> tuple[Floats, Floats]:
        """The effects of the surveyed areas, and their SD."""
        if level is self.traded:
            return drawn.own[:-1], drawn.sds["own"]
        return fitted.effects[level.name], fitted.sds[level.name]


def _as_measured(
    level: Level,
    logits: Floats,
    fitted: Fitted,
    survey: pd.DataFrame,
    geography: Geography,
    rate: float,
) -> Floats:
    """County by draw: what takes back the part of their assumed `logits` that their areas measure.
    An area's counties then have, together, the logit of the place that its respondents share."""
    known = survey[survey[level.column] >= 0]
    shape = (len(level.codes), len(fitted.place_logits))
    counts = sparse.csr_array((known["respondents"], (known[level.column], known["place"])), shape)
    respondents = counts.sum(axis=1)[:, None]
    gaps = counts @ fitted.place_logits / np.maximum(respondents, 1e-9)
    gaps -= mean_logit(level.of_areas, logits, rate)
    return level.of_counties(geography) @ (gaps * (respondents > 0) * level.covered[:, None])


def reach_counties(
    areas: Areas,
    effects: list[Effect],
    fitted: Fitted,
    drawn: Posterior,
    survey: pd.DataFrame,
    places: Places,
    geography: Geography,
    measure: str,
    settings: Settings,
) -> list[Effect]:
    """`effects` start with the states' and the counties'. Each county's takes in the mean of its
    areas', and each level's effects follow. An area with no respondents is drawn afresh, and so is
    all that lies in no area of its state."""
    state, county = (pd.DataFrame(e.draws, e.labels["geoid"], copy=True) for e in effects[:2])
    homes, rate = (
        geography.population.index,
        np.average(survey["is_case"], weights=survey["weight"]),
    )

    def noise(*names: str) -> Floats:
        return area_noise(settings.seed, measure, " ".join(names), settings.draws)

    def add(change: Floats) -> None:
        by_home = pd.DataFrame(change, homes)
        county.loc[:] += by_home.reindex(county.index, fill_value=0)
        state.loc[:] += by_home.reindex(state.index, fill_value=0)  # one that is not divided

    for level in () if places.by_county else areas.levels:
        logits = whole_logits(county, state, fitted, geography).reindex(homes)
        logits = logits.fillna(state.reindex(homes)).to_numpy()
        add(_as_measured(level, logits, fitted, survey, geography, rate))
    more = []
    for level in areas.levels:
        draws = np.empty((len(level.codes), settings.draws))
        draws[level.surveyed], sd = areas.draws(level, fitted, drawn)
        for at in np.flatnonzero(~level.surveyed):
            draws[at] = sd * noise(level.name, level.codes[at])
        shares = level.of_counties(geography)
        rest = np.array([sd * noise(level.name, "none", code) for code in homes.str[:2]])
        add(mean_logit(shares, draws, rate) + (1 - shares.sum(axis=1))[:, None] * rest)
        more.append(labelled(level.name, draws[level.linked], geoid=level.codes[level.linked]))
        more.append(unlabelled(f"{level.name}_effect_sd", sd))
    moved = (replace(e, draws=d.to_numpy()) for e, d in zip(effects, (state, county), strict=False))
    return [*moved, *effects[2:], *more]


def no_county_notice(levels: Sequence[Level]) -> str:
    names = " and ".join(f"`{level.name}`" for level in levels)
    return (
        f"The survey names no county. Differences are measured between the areas of {names}, and "
        "within each they follow population and covariates alone."
    )
