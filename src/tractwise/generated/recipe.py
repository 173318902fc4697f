"""Everything that decides a generated study."""

import zlib
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.polynomial.hermite_e import hermegauss

from tractwise.generated.outcomes import COPD, CVD, OnsetOutcome, Outcome, RiskOutcome

# What the codes have room for. County codes are odd, and BRFSS reserves 777.
MOST_STATES = 51
MOST_COUNTIES_IN_STATE = 340
MOST_DISTRICTS_IN_STATE = 99
MOST_TRACTS_IN_COUNTY = 9_799
MOST_BLOCKS_IN_TRACT = 9_000
MOST_ZCTAS = 99_000

_QUADRATURE_NODES = 7


@dataclass(frozen=True)
class Recipe:
    """A country, its survey, and how far its truth departs from the model that is fitted.

    Sizes are totals for the country.
    """

    seed: int = 1
    states: int = 10
    counties: int = 400
    tracts: int = 4_000
    blocks: int = 0  # 0 makes tracts the finest areas
    districts: int = 30  # 0 for none
    zctas: int = 0  # 0 for none
    # Gives the population by ZCTA. `tracts` then counts the parts of ZCTAs, one or two each.
    zcta_population: bool = False
    boundaries: bool = False  # a GeoJSON file of tracts
    records: int = 80_000
    outcomes: tuple[Outcome | RiskOutcome | OnsetOutcome, ...] = (COPD,)
    tract_sd_ratio: float = 0.75  # of the outcome's county SD
    # One SD of a trait that no file records adds this to the log odds of every outcome, and
    # takes it from the log chance of answering. Unweighted rates run low by about its square.
    hidden_trait: float = 0.35
    weight_noise: float = 0.35  # SD of the log of a factor that multiplies each weight
    spatial_share: float = 0.5  # of the county variance, smooth over the adjacency
    interactions: bool = True  # small age-by-sex and age-by-race terms
    tract_poverty: bool = True  # risk follows the tract's poverty, or else the county's
    blank_counties: bool = True  # hide small counties, and lose a few other county codes
    # Risk follows people's own education and income. Places' poverty then has two slopes of its
    # own, between counties and within them, which are drawn for each outcome and may oppose that.
    own_gradients: bool = False
    campuses: float = 0.0  # the share of tracts that are full of students, poor and healthy
    regional_strata: bool = False  # nine regions of each state, and not four sizes of county
    tract_spatial_share: float = 0.0  # of the tract variance, smooth over a county's map
    tract_sd_range: tuple[float, float] | None = None  # each outcome's own, in place of the ratio

    def __post_init__(self) -> None:
        self._check("states", 1, MOST_STATES)
        self._check("counties", self.states, self.states * MOST_COUNTIES_IN_STATE)
        self._check("tracts", self.counties, self.counties * MOST_TRACTS_IN_COUNTY)
        self._check("records", self.states, self.states * 800_000)  # SEQNO has six digits
        self._check("spatial_share", 0, 1)
        self._check("tract_spatial_share", 0, 1)
        self._check("campuses", 0, 0.5 * self.own_gradients)
        if self.own_gradients and self.zcta_population:
            raise ValueError("own_gradients needs tracts, and so no zcta_population.")
        if self.blocks:
            self._check("blocks", self.tracts, self.tracts * MOST_BLOCKS_IN_TRACT)
        if self.districts:
            self._check("districts", self.states, self.states * MOST_DISTRICTS_IN_STATE)
        if self.zcta_population:
            self._check("zctas", -(-self.tracts // 2), min(self.tracts, MOST_ZCTAS))
            self._check("blocks", 0, 0)
            self._check("districts", 0, 0)
        elif self.zctas:
            self._check("zctas", self.states, MOST_ZCTAS)
        names = {outcome.name for outcome in self.outcomes}
        columns = {outcome.column.upper() for outcome in self.outcomes}
        if not 0 < len(self.outcomes) == len(names) == len(columns):
            raise ValueError("outcomes must be one or more, each with its own name and column.")

    def _check(self, field: str, least: float, most: float) -> None:
        value = getattr(self, field)
        if not least <= value <= most:
            raise ValueError(f"{field} must be from {least:,} to {most:,} here, not {value:,}.")

    @classmethod
    def as_paper(cls, **changes: Any) -> "Recipe":
        """A recipe whose truth is exactly the model of Zhang and others (2014)."""
        paper: dict[str, Any] = {
            "tract_sd_ratio": 0.0,
            "hidden_trait": 0.0,
            "spatial_share": 0.0,
            "interactions": False,
            "tract_poverty": False,
            "blank_counties": False,
        }
        return cls(**(paper | changes))

    @classmethod
    def unruly(cls, **changes: Any) -> "Recipe":
        """A recipe that does what real places do to a map, and the model does not assume."""
        faults: dict[str, Any] = {
            "own_gradients": True,
            "campuses": 0.02,
            "tract_spatial_share": 0.5,
            "tract_sd_range": (0.08, 0.35),
        }
        return cls(**(faults | changes))

    @classmethod
    def national(cls, scale: float = 1.0, **changes: Any) -> "Recipe":
        """The United States of the 2010 census and BRFSS 2011, every size times `scale`."""
        full = {
            "states": 51,
            "counties": 3_143,
            "tracts": 72_500,
            "blocks": 6_200_000,
            "districts": 436,
            "records": 486_000,
        }
        return cls(**(_scaled(full, scale) | changes))

    @classmethod
    def relative_risk_paper(cls, scale: float = 1.0, **changes: Any) -> "Recipe":
        """The final model of Congdon (2009) as the truth, with its sizes times `scale`.

        A quarter of the ZCTAs cross a county line.
        """
        full = {"states": 51, "counties": 3_143, "zctas": 32_000, "records": 336_000}
        paper = _scaled(full, scale) | {
            "districts": 0,
            "zcta_population": True,
            "outcomes": (replace(CVD, county_sd=0),),
        }
        zctas = (paper | changes)["zctas"]
        return cls.as_paper(**(paper | {"tracts": zctas + zctas // 4} | changes))

    def stream(self, *purpose: str) -> np.random.Generator:
        """Random numbers for one purpose, so that adding an outcome changes nothing else."""
        return np.random.default_rng([self.seed, *(zlib.crc32(p.encode()) for p in purpose)])


def _scaled(full: dict[str, int], scale: float) -> dict[str, Any]:
    sizes = {field: max(1, round(n * scale)) for field, n in full.items()}
    return sizes | {"states": min(sizes["states"], MOST_STATES)}


def trait_nodes(effect: float) -> list[tuple[float, float]]:
    """Values of the hidden trait, with weights that add to 1. One will do if it has no effect."""
    nodes, weights = hermegauss(_QUADRATURE_NODES if effect else 1)
    return list(zip(nodes, weights / weights.sum(), strict=True))
