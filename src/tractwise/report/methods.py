"""A methods paragraph that fits a measure's settings, and the works that it cites."""

from typing import Any

from tractwise.readers.files.sheet import plain_name
from tractwise.study.settings import COUNTY_SD

_WORKS = {
    "Zhang et al. 2014": "Zhang X, Holt JB, Lu H, et al. Multilevel regression and "
    "poststratification for small-area estimation of population health outcomes. "
    "Am J Epidemiol 2014;179(8):1025-33.",
    "Congdon 2009": "Congdon P. A multilevel model for cardiovascular disease prevalence in the "
    "US and its application to micro area prevalence estimates. Int J Health Geogr 2009;8:6.",
    "Barker et al. 2013": "Barker LE, Thompson TJ, Kirtland KA, et al. Bayesian small area "
    "estimates of diabetes incidence by United States county, 2009. J Data Sci 2013.",
}
_MODELS = {
    "multilevel": "multilevel logistic regression and poststratification (Zhang et al. 2014)",
    "relative_risk": "a relative risk model with a log link, fitted to men and women apart "
    "(Congdon 2009, variant {variant}), and poststratification",
    "incidence": "two logistic models, one of prevalence and one of the share of cases that "
    "began in the past year (Barker et al. 2013, {variant} variant), and poststratification",
}
_WEIGHTS = {
    "offset": "The model was fitted without survey weights, and then shifted by the log ratio of "
    "the mean weight of cases to that of other respondents like them.",
    "rescaled": "Survey weights, rescaled to each state's number of records, multiplied the "
    "log-likelihood.",
    "none": "Survey weights were not used.",
}
_ENGINES = {"nuts": "the No-U-Turn sampler", "laplace": "a Laplace approximation"}


def _in_words(formula: str) -> str:
    terms = [term for term in formula.partition("=")[2].split("+") if "offset" not in term]
    words = [term.strip().replace("_", " ") for term in terms if term.strip() != "intercept"]
    return ", ".join(words)


def _matched(fits: list[dict[str, Any]]) -> str:
    factors = [
        f for f in ("education", "income") if any(f"{f}_by_age" in x["formula"] for x in fits)
    ]
    text = f"The survey's mix of {' and '.join(factors)} in those groups was raked to each area's."
    return text if factors else ""


def _source(settings: dict[str, Any]) -> str:
    """A file whose columns are worked out need not be BRFSS."""
    is_own = any(isinstance(value, dict) for value in settings.get("survey_columns", {}).values())
    return "the study's survey" if is_own else "the Behavioral Risk Factor Surveillance System"


def _afterwards(settings: dict[str, Any]) -> str:
    said = []
    if settings.get("by_year") and settings["model"] == "multilevel":
        said.append(
            "Each year's rates depart from the pooled ones by a smooth trend, with shrunken "
            "departures for states and smaller areas."
        )
    if settings.get("benchmark") and settings["model"] != "incidence":
        said.append(
            "In each draw, the areas of each wholly covered state were shifted to a draw of its "
            "direct estimate."
        )
    return " ".join(said)


def _below_the_survey(settings: dict[str, Any], has_counties: bool, has_areas: bool) -> str:
    said, is_learned = [], settings.get("spread") == "learned"  # earlier results have no such key
    inferred = "inferred from how the measure varies in the survey"
    if settings["model"] != "incidence" and settings["tract_sd"] != 0:
        how = inferred if is_learned and settings["tract_sd"] is None else "assumed"
        said.append(
            f"The survey's own areas had effects, and the spread of tracts within them was {how}."
            if has_areas
            else f"No survey places people in tracts, so the spread among them was {how}."
        )
    if not has_counties and not has_areas:
        sd = COUNTY_SD if settings["county_sd"] is None else settings["county_sd"]
        is_inferred = is_learned and settings["county_sd"] is None
        is_inferred &= settings["variant"] not in ("basic", "extended", "spatial")
        size = f"a spread {inferred}" if is_inferred else f"an assumed SD of {sd:g}"
        said.append(
            "The survey names no county, so counties differ only by their people and covariates, "
            f"and their intervals allow for {size}."
        )
    return " ".join(said)


def describe(
    measure: dict[str, Any], settings: dict[str, Any], fits: list[dict[str, Any]]
) -> dict[str, object]:
    terms = dict.fromkeys(_in_words(fit["formula"]) for fit in fits)
    levels = {"metro", *map(plain_name, settings.get("survey_areas", ()))}
    has_areas = any(levels.intersection(fit["formula"].split(" + ")) for fit in fits)
    sentences = [
        f"Rates were estimated with Tractwise from {measure['records_used']:,} of "
        f"{measure['records_read']:,} records of {_source(settings)}"
        + (f" ({measure['survey_years']})" if measure["survey_years"] else "")
        + f", by {_MODELS[settings['model']].format(**settings)}.",
        "The method was followed as published." if settings["as_published"] else "",
        f"The terms were: {'; and in the second model: '.join(terms)}.",
        _WEIGHTS[settings["weights"]],
        f"Each of {settings['draws']:,} draws, made by {_ENGINES[settings['engine']]}, was "
        "weighted by the population's counts by age, sex and race.",
        _matched(fits),
        _below_the_survey(settings, all(fit["has_counties"] for fit in fits), has_areas),
        _afterwards(settings),
        "An estimate is the mean over the draws, and its 95% interval runs between their 2.5th "
        "and 97.5th percentiles. Age-adjusted rates use the 2000 US standard population. The "
        "intervals leave out error in the population counts, the covariates and self-report.",
    ]
    text = " ".join(filter(None, sentences))
    return {"methods": text, "works": [work for name, work in _WORKS.items() if name in text]}
