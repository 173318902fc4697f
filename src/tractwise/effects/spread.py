"""How much counties and tracts differ beyond all that the model knows of them.

That follows from what a survey shows of how much a measure varies, whichever model is then fitted.
One plain logistic fit serves: place, age, sex, race, education and income, with no weights.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import expit, logit, softmax

from tractwise.cells import FACTORS, SHAPE, UNKNOWN, Floats, Indices
from tractwise.fitting.results import Effect, unlabelled
from tractwise.study.settings import TRACT_TO_COUNTY_SD, Settings

_PASSES = 20
_SDS = np.linspace(0.005, 0.8, 160)
_STRATA_RATE = 16  # of a Gamma(2) prior: the SD of strata was 0.06 to 0.23 in BRFSS 2016
_CLEAR = 2  # standard errors

# A measure that education and income divide sharply also varies more among places that are alike
# in them. These shares of its gradient are left over, with none, one and both of them matched.
_LEFT_IN_COUNTIES = (0.32, 0.23, 0.2)
_LEFT_IN_TRACTS = (0.45, 0.35, 0.3)
_USUAL_GRADIENT = 0.5  # for a survey that asks neither
# How far a tract's ages lie from its county's, as a share of how far people's do. It was 0.33 in
# Franklin County, Ohio, in 2010, and a tract's races account for some of that.
_AGES_IN_TRACTS = 0.25


@dataclass(frozen=True)
class Evidence:
    """SDs are of logits, among people, and net of sampling noise."""

    age_sd: float
    gradient: float | None  # the SD of education's and income's effects, if the survey has either
    direction: int  # 1 if the better off have higher rates, -1 if lower, and 0 if it is unclear
    strata: Floats  # the posterior weight of each of `_SDS`, for sampling strata

    def strata_sds(self, draws: int, rng: np.random.Generator) -> Floats:
        at = np.searchsorted(np.cumsum(self.strata), (np.arange(draws) + 0.5) / draws)
        return rng.permutation(_SDS[at])


def backfit(
    groups: dict[str, Indices], count: Floats, is_case: Floats
) -> tuple[dict[str, Floats], Floats]:
    """Each group's effects, under Normal(0, 1) priors, and each row's rate."""
    effects = {name: np.zeros(at.max() + 1) for name, at in groups.items()}
    logits = np.full(len(count), logit((count @ is_case + 0.5) / (count.sum() + 1)))
    for _ in range(_PASSES):
        for name, at in groups.items():
            rate = expit(logits)
            slope = np.bincount(at, count * (is_case - rate)) - effects[name]
            step = np.clip(slope / (np.bincount(at, count * rate * (1 - rate)) + 1), -1, 1)
            effects[name] += step
            logits += step[at]
    return effects, expit(logits)


def _spread(values: Floats, weight: Floats, noise: float) -> float:
    centred = values - np.average(values, weights=weight)
    return float(np.sqrt(max(np.average(centred**2, weights=weight) - noise, 0)))


def _direction(effects: Floats, information: Floats) -> int:
    """The trend over the known levels."""
    information = information[: len(effects)]
    rank = np.arange(len(effects)) - np.average(np.arange(len(effects)), weights=information + 1e-9)
    score = (information * rank) @ effects / np.sqrt(information @ rank**2 + 1e-9)
    return int(np.sign(score)) if abs(score) > _CLEAR else 0


def _strata(survey: pd.DataFrame, surprise: Floats, information: Floats) -> Floats:
    """Since 2011, the last four digits of CDC's code are the kind of telephone, two for the region,
    and one for how densely numbers are listed. Only regions are compared, for a like telephone."""
    label = survey.get("stratum", pd.Series("", survey.index)).astype(object).fillna("")
    code = pd.to_numeric(label, errors="coerce")
    is_cdcs = code // 10_000 == pd.to_numeric(survey["state"])
    frame = (code // 1000).where(is_cdcs, 0)
    region = (code // 10).astype(object).where(is_cdcs, label).astype(str)
    sums = pd.DataFrame({"surprise": surprise, "information": information}, survey.index)
    sums = sums.groupby([survey["state"], frame, region]).sum()
    within = sums.groupby(level=[0, 1]).ngroup().to_numpy()
    gap = (sums["surprise"] / sums["information"]).to_numpy()
    likelihood = []
    for sd in _SDS:  # restricted: each frame's own mean is integrated out
        precision = 1 / (1 / sums["information"].to_numpy() + sd**2)
        total = np.bincount(within, precision)
        squares = precision @ (gap - (np.bincount(within, precision * gap) / total)[within]) ** 2
        likelihood.append((np.log(precision).sum() - np.log(total).sum() - squares) / 2)
    return softmax(np.array(likelihood) + np.log(_SDS) - _STRATA_RATE * _SDS)


def weigh_evidence(survey: pd.DataFrame) -> Evidence:
    """`survey` has the columns of `survey_cells`."""
    count, is_case = survey["respondents"].to_numpy(float), survey["is_case"].to_numpy(float)
    groups = dict(zip(("age", "sex", "race"), np.unravel_index(survey["cell"], SHAPE), strict=True))
    groups["state"] = pd.factorize(survey["state"], sort=True)[0]
    levels = {factor: levels_of(survey, factor) for factor in FACTORS}
    given = [f for f, at in levels.items() if count @ (at < len(FACTORS[f]) - 1) > count.sum() / 2]
    effects, rate = backfit(groups | {factor: levels[factor] for factor in given}, count, is_case)

    information, weight = count * rate * (1 - rate), survey["weight"].to_numpy(float)
    noise = 1 / (information.sum() + 1)  # that each free effect adds to a variance
    age_sd = _spread(effects["age"][groups["age"]], weight, noise * (len(effects["age"]) - 1))
    gradient, trends = None, 0
    if given:
        together = np.sum([effects[factor][levels[factor]] for factor in given], axis=0)
        gradient = _spread(together, weight, noise * sum(len(effects[f]) - 1 for f in given))
    for factor in given:
        known = effects[factor][: len(FACTORS[factor]) - 1]
        trends += _direction(known, np.bincount(levels[factor], information).astype(float))
    strata = _strata(survey, count * (is_case - rate), information)
    return Evidence(age_sd, gradient, int(np.sign(trends)), strata)


def levels_of(survey: pd.DataFrame, factor: str) -> Indices:
    labels = survey.get(factor, pd.Series(UNKNOWN, survey.index))
    at, distinct = pd.factorize(labels)  # a blank is -1, and so takes the last
    return pd.Index(FACTORS[factor]).get_indexer([*distinct, UNKNOWN])[at]


@dataclass(frozen=True)
class Spread:
    """SDs of logits, by draw."""

    county: Floats
    tract: Floats
    tract_ages: Floats  # more, for a tract whose ages are only its county's

    @property
    def ratio(self) -> float:
        return float(self.tract.mean() / max(self.county.mean(), 0.05))

    def effects(self) -> list[Effect]:
        sds = {"county_sd": self.county, "tract_sd": self.tract, "tract_age_sd": self.tract_ages}
        return [unlabelled(name, draws) for name, draws in sds.items()]


def choose_spread(
    evidence: Evidence,
    matched: int,
    fitted_sd: Floats | None,
    settings: Settings,
    rng: np.random.Generator,
) -> Spread:
    """`matched` counts the model's factors, and `fitted_sd` is its county SD, if it has one."""
    ones, is_learned = np.ones(settings.draws), settings.spread == "learned"
    gradient = _USUAL_GRADIENT if evidence.gradient is None else evidence.gradient
    if fitted_sd is not None:
        county = fitted_sd
    elif is_learned and settings.county_sd is None:
        strata = evidence.strata_sds(settings.draws, rng)
        county = np.hypot(strata, _LEFT_IN_COUNTIES[matched] * gradient)
    else:
        county = settings.assumed_county_sd * ones
    if settings.tract_sd is not None:
        return Spread(county, settings.tract_sd * ones, 0 * ones)
    tract = np.hypot(TRACT_TO_COUNTY_SD * county, is_learned * _LEFT_IN_TRACTS[matched] * gradient)
    return Spread(county, tract, is_learned * _AGES_IN_TRACTS * evidence.age_sd * ones)


def no_county_notice(spread: Spread, settings: Settings) -> str:
    if settings.spread == "learned" and settings.county_sd is None:
        size = (
            f"an SD of {spread.county.mean():.2f} that is inferred from the survey's regions and "
            "its gradient by education and income"
        )
    else:
        size = f"an assumed SD of {settings.assumed_county_sd:g}"
    return (
        "The survey names no county, so differences between counties are not measured. They "
        f"follow population and covariates alone, with {size}."
    )
