"""How much counties and tracts differ beyond all that the model knows of them."""

from dataclasses import dataclass

import numpy as np

from tractwise.cells import Floats
from tractwise.effects.evidence import Evidence
from tractwise.fitting.results import Effect, unlabelled
from tractwise.study.settings import TRACT_TO_COUNTY_SD, Settings

# A measure that education and income divide sharply also varies more among places that are alike
# in them. These shares of its gradient are left over, with none, one and both of them matched.
_LEFT_IN_COUNTIES = (0.32, 0.23, 0.2)
_LEFT_IN_TRACTS = (0.45, 0.35, 0.3)
_USUAL_GRADIENT = 0.5  # for a survey that asks neither
# How far a tract's ages lie from its county's, as a share of how far people's do. It was 0.33 in
# Franklin County, Ohio, in 2010, and a tract's races account for some of that.
_AGES_IN_TRACTS = 0.25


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
