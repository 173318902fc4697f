"""Fit one measure's two parts: prevalence, and the share of cases that are new."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from tractwise.cells import CELLS, Floats
from tractwise.fitting.criteria import predictive_checks
from tractwise.fitting.likelihoods import Binomial
from tractwise.fitting.results import Fit
from tractwise.incidence.pooled import fit_pooled
from tractwise.incidence.published import fit_published
from tractwise.incidence.terms import CLASS_OF
from tractwise.logistic.fit import SUMS
from tractwise.places.geography import Geography
from tractwise.places.noise import generator
from tractwise.study.settings import Settings

# The share that is new varies less than prevalence does: from 0.07 to 0.12 in the paper.
_SPREAD_OF_SHARE = 0.4
_LEAST_DISPERSION = 0.5  # that of a rare event whose cases are all halves


def _among_cases(survey: pd.DataFrame) -> pd.DataFrame:
    """Cases whose onset is known, with `is_case` for the new. A half case is half of each."""
    known = survey[survey["newness"].notna()]
    mean = known.groupby("state")[["weight", "respondents"]].transform("sum")
    mean = mean["weight"] / mean["respondents"]
    known = known.assign(
        weight=known["weight"] / mean, squared_weight=known["squared_weight"] / mean**2
    )
    parts = [
        known.assign(is_case=is_new, **known[SUMS].mul(share, axis=0))[share > 0]
        for is_new, share in ((True, known["newness"]), (False, 1 - known["newness"]))
    ]
    return pd.concat(parts, ignore_index=True)


def _half_cases(cases: pd.DataFrame) -> tuple[float, float]:
    """The share of the new that came as half cases, and the variance of a record's newness over
    that of a whole yes or no. Halves vary less, which a binomial fit takes for counties that do
    not differ."""
    new = cases[cases["is_case"]]
    total = new["respondents"].sum()
    halved = new["respondents"][new["newness"] < 1].sum() / max(total, 1e-9)
    old = 1 - total / cases["respondents"].sum()
    return halved, max(1 - halved / (2 * max(old, 1e-9)), _LEAST_DISPERSION)


def _prevalence_by_cell(survey: pd.DataFrame) -> Floats:
    """Roughly, to weigh counties by their cases."""
    of_record, count = CLASS_OF[survey["cell"]], survey["respondents"]
    cases = np.bincount(of_record, count * survey["is_case"], CELLS)
    return ((cases + 0.1) / (np.bincount(of_record, count, CELLS) + 1))[CLASS_OF]


def _judge(
    halved: float,
    dispersion: float,
    rng: np.random.Generator,
    data: Binomial,
    logits: Iterable[Floats],
) -> dict[str, float]:
    """On the records' own counts, so that variants can be compared."""
    counts = Binomial(data.rows, data.cases * dispersion, data.totals * dispersion)
    return predictive_checks(counts, logits, halved, rng)


def fit_incidence(
    measure: str,
    survey: pd.DataFrame,
    universe: Floats,
    geography: Geography,
    settings: Settings,
    cores: int = 1,
) -> dict[str, Fit]:
    """`survey` has the columns of `survey_cells`; `universe` is each cell's share covered."""
    cases = _among_cases(survey)
    halved, dispersion = _half_cases(cases)
    if settings.variant != "pooled":  # the paper takes them as binomial
        dispersion = 1.0
    cases[SUMS] /= dispersion
    of_share = {"county_sd": settings.assumed_county_sd * _SPREAD_OF_SHARE, "spatial": False}
    parts = {
        "prevalence": (survey, universe, settings, 1.0, (0.0, 1.0)),
        "share new": (
            cases,
            universe * _prevalence_by_cell(survey),
            settings.model_copy(update=of_share | {"predictors": []}),
            _SPREAD_OF_SHARE,
            (halved, dispersion),
        ),
    }
    fits = {}
    for part, (records, people, chosen, spread, halves) in parts.items():
        name = f"{measure}: {part}"
        judge = partial(_judge, *halves, generator(chosen.seed, name, "checks"))
        if chosen.variant == "pooled":
            places = geography if part == "prevalence" else replace(geography, mix=None)
            fit = fit_pooled(name, records, people, places, chosen, cores, spread, judge)
        else:
            fit = fit_published(name, records, survey, people, geography, chosen, cores, judge)
        fits[part] = replace(fit, notices=[f"{part.capitalize()}: {text}" for text in fit.notices])
    return fits
