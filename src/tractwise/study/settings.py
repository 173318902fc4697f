"""The keys of study.yml, their types and their defaults."""

import re
from typing import Annotated, Any, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field

from tractwise import limits
from tractwise.cells import AGE_STARTS, OLDEST

YEARS = range(2005, 2025)  # of BRFSS, whose names and codes are known
COUNTY_SD = 0.25  # where it is assumed


def _as_list(value: Any) -> Any:
    return [] if value is None else [value] if isinstance(value, str) else value


def _as_sql(value: Any) -> Any:
    return str(value).lower() if isinstance(value, bool) else value


def _off_as_none(value: Any) -> Any:
    return None if value in (0, "off") else value


def age_range(text: Any) -> tuple[int, int]:
    match = re.fullmatch(r"(\d{1,3})\s*(?:-\s*(\d{1,3})|(\+))?", str(text).strip())
    if match:
        first = int(match[1])
        last = OLDEST if match[3] else int(match[2] or first)
        if AGE_STARTS[0] <= first <= last <= OLDEST:
            return first, last
    raise ValueError("should be a range of adult ages such as 18-64 or 65+")


def _as_bytes(text: Any) -> int:
    match = re.fullmatch(r"(\d{1,9}(?:\.\d+)?) ?([MGT])(I?)B", str(text).strip().upper())
    size = match and float(match[1]) * (1024 if match[3] else 1000) ** (2 + "MGT".index(match[2]))
    if not size or size < 2e9:
        raise ValueError("should be a size of 2GB or more, such as 4GB")
    return int(size)


Names = Annotated[list[str], BeforeValidator(_as_list)]
Sql = Annotated[str, BeforeValidator(_as_sql)]
Interactions = Annotated[
    list[Literal["age_by_sex", "age_by_race", "state_by_race"]], BeforeValidator(_as_list)
]
Factors = Annotated[list[Literal["education", "income"]], BeforeValidator(_as_list)]
Stops = Annotated[
    list[Literal["absent_state", "parts_over_whole", "unknown_counties", "unknown_years"]],
    BeforeValidator(_as_list),
]
Spread = Annotated[float, Field(ge=0, le=2)]
Folds = Annotated[int, Field(ge=2, le=20)]


class Expression(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, coerce_numbers_to_str=True)

    sql: str


def _as_source(value: Any) -> Any:
    """A bare number is a constant, since no column is named so."""
    if isinstance(value, int | float) and not isinstance(value, bool):
        return {"sql": value}
    if isinstance(value, str | Expression) or (isinstance(value, dict) and list(value) == ["sql"]):
        return value
    raise ValueError("should be a column's name, a number or `{sql: ...}`")


Sources = dict[str, Annotated[str | Expression, BeforeValidator(_as_source)]]
Year = Annotated[int, Field(ge=1984, le=2100)]


class Settings(BaseModel):
    """What can be set for the whole study or for one measure."""

    model_config = ConfigDict(extra="forbid", frozen=True)

    model: Literal["multilevel", "relative_risk", "incidence"] = "multilevel"
    variant: Literal[1, 2, 3, "pooled", "basic", "extended", "spatial"] | None = None
    weights: Literal["offset", "rescaled", "none"] = "offset"
    engine: Literal["nuts", "laplace"] = "nuts"
    as_published: bool = False
    draws: int = Field(1000, ge=100, le=limits.DRAWS)
    round_draws: bool = True
    seed: int = Field(20140415, ge=0, lt=2**63)
    socioeconomic: Factors | None = None  # those that the survey and the tables both have
    slopes: Literal["limited", "full"] = "limited"
    spread: Literal["learned", "assumed"] = "learned"
    county_sd: Spread | None = None  # as `spread` says
    tract_sd: Spread | None = None
    keep_totals: bool = True
    predictors: Names | None = None  # every covariate
    interactions: Interactions = ["age_by_sex", "age_by_race", "state_by_race"]
    spatial: bool = True
    year_effects: bool = True
    by_year: bool = False
    # Years that cannot be compared with those before, with the reason. Null lifts a built-in one.
    breaks: dict[Year, Annotated[str, Field(min_length=1)] | None] = {}
    benchmark: Annotated[Literal["state"] | None, BeforeValidator(_off_as_none)] = None

    @property
    def assumed_county_sd(self) -> float:
        return COUNTY_SD if self.county_sd is None else self.county_sd


Choices = dict[str, tuple[object, ...]]
_PAPER_VARIANTS = ("extended", "basic", "spatial")


def choices(model: object, variant: object, as_published: object) -> Choices:
    """The values that a model accepts, where that is not all. The first is its default."""
    if model == "relative_risk":
        return {"variant": (3, 2, 1), "weights": ("rescaled", "none"), "engine": ("nuts",)}
    if model != "incidence":
        return {"variant": (None,)}
    if as_published or variant in _PAPER_VARIANTS:
        return {"variant": _PAPER_VARIANTS, "weights": ("none", "rescaled"), "engine": ("nuts",)}
    return {"variant": ("pooled", *_PAPER_VARIANTS)}


# What `as_published: true` changes, unless the study sets the key itself.
PUBLISHED: dict[str, object] = {
    "weights": "rescaled",
    "engine": "laplace",
    "socioeconomic": [],
    "slopes": "full",
    "spread": "assumed",
    "tract_sd": 0.0,
    "keep_totals": False,
    "round_draws": False,
    "predictors": ["poverty"],
    "interactions": [],
    "spatial": False,
    "year_effects": False,
}


TRACT_TO_COUNTY_SD = 0.85  # an assumption, since no public file places respondents in tracts


class MeasureEntry(Settings):
    name: str = Field(min_length=1, max_length=200)
    like: str | None = None  # a built-in measure, under another name
    label: str | None = None
    case: Sql | None = None
    asked: Sql | None = None
    onset: Sql | None = None
    among: Sql | None = None
    among_asked: Sql | None = None
    ages: Annotated[tuple[int, int], BeforeValidator(age_range)] | None = None
    sex: Literal["female", "male"] | None = None


def _as_entries(value: Any) -> Any:
    entries = _as_list(value)
    if not isinstance(entries, list):
        return entries
    return [{"name": entry} if isinstance(entry, str) else entry for entry in entries]


class PublicFiles(BaseModel):
    model_config = ConfigDict(extra="forbid", coerce_numbers_to_str=True)

    state: str
    year: int = Field(ge=YEARS[0], le=2100)
    congress: Literal[116, 118, 119, 120] | None = None  # the one that sits, on the census's blocks


class StudyFile(Settings):
    public_files: PublicFiles | None = None  # what `tractwise download` gets
    survey: Names = ["survey"]
    population: Names = ["population"]
    covariates: Names = ["covariates"]
    geography: Names = ["geography"]
    measures: Annotated[list[MeasureEntry], BeforeValidator(_as_entries)] = Field(min_length=1)
    population_year: int | None = Field(None, ge=1990, le=2100)
    carry_population: bool | None = None  # if the smaller areas' tables state an earlier year
    survey_columns: Sources = {}
    survey_areas: Sources = {}
    unchecked_columns: Names = []
    allow: Stops = []
    levels: Names | None = None  # all that the files reach
    subgroup_levels: Names = []
    memory: Annotated[int, BeforeValidator(_as_bytes)] | None = None
    threads: int | None = Field(None, ge=1, le=256)
    min_respondents: int = Field(10, ge=1, le=1000)
    lonely_psu: Literal["adjust", "average", "certainty", "remove", "fail"] = "adjust"
    cross_validation: Annotated[Folds | None, BeforeValidator(_off_as_none)] = None
