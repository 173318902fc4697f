"""Which column of a survey file gives each item, such as the county, and which are passed over."""

import re
from collections.abc import Collection, Iterator
from functools import cache
from pathlib import Path

from tractwise.errors import InputError
from tractwise.project import read_seed
from tractwise.readers.files.account import Account, a_few
from tractwise.readers.survey.records import NotRecognisedError, SurveyFile
from tractwise.study import Study

REQUIRED = ("state", "age", "sex", "race")
EXPECTED = {
    "state": "a state's FIPS code, postal code or name",
    "county": "a county's FIPS code",
    "year": "the survey year, in four digits",
    "weight": "the final survey weight",
    "stratum": "the sampling stratum",
    "psu": "the primary sampling unit",
    "age": "years, or bands such as '18-44' and '65+'",
    "sex": "'female' or 'male'",
    "race": "white, black, aian, asian, nhpi, other, multiracial, hispanic, or as 'asian+nhpi'",
    "education": "less_than_high_school, high_school, some_college or college",
    "income": "dollars a year, or ranges such as '15000-24999' and '75000+'",
}
_PARTS = {"psu": "sampling unit", "sequence": "record number, which starts with the year"}
# Names that suggest an item. BRFSS's own WEIGHT2 and WTKG3 are of bodies.
_LOOKALIKES = {
    "county": r".*(COUNTY|CNTY|CTY|FIPS).*(?<!WT)|GEOID",
    "weight": r"(?!WTKG|WTCH|WEIGHT2$)(.*(WT|WGT|WGHT|WEIGHT)(_.*|V?\d)?|_FINAL[QV]\d|_WT2.*)",
    "year": r"(.*_|S|SVY|SURVEY|DATA|FILE)?(YEAR|YR)|WAVE|CYCLE|IDATE",
    "stratum": r".*STRAT(A|UM).*",
}
_NOT_FINAL = r"_LLCPWT2|_STRWT|_WT2.*|_RAWRAKE|_POSTSTR|_C(L\w+WT\w*|HILDWT)|_H(OUSE|HOLD)WT"


@cache
def variables(item: str, spare: bool | None = None) -> list[str]:
    """CDC's names for an item. A spare one serves only where the file has no other."""
    rows = (row for row in read_seed("survey_variables") if row["item"] == item)
    return [row["variable"] for row in rows if spare in (None, row["is_spare"] == "true")]


@cache
def items() -> dict[str, str]:
    return {row["variable"]: row["item"] for row in read_seed("survey_variables")}


def _without_shadowed(names: list[str], survey: SurveyFile) -> list[str]:
    """The newest name comes first in SQL, so an older one may have nothing to add."""
    for at in reversed(range(len(names))):
        if not survey.records[names[at]].null_count:
            return names[at:]
    return names


def _columns_for(item: str, survey: SurveyFile, mapped: set[str], path: Path) -> list[str]:
    present = [name for name in variables(item) if name in survey.records.column_names]
    if mapped.intersection(present):
        return [name for name in present if name in mapped or name == "_AGEG5YR"]
    filled = [name for name in present if survey.records[name].null_count < len(survey.records)]
    usual = [name for name in present if name in variables(item, spare=False)]
    spares = [name for name in filled if name not in usual]
    if item == "year":  # of files stacked, only some may have had IYEAR
        return usual + spares[:1]
    if not spares or set(usual) & set(filled):
        return _without_shadowed(usual, survey) if item in ("sex", "race") else usual
    if item == "weight" and len(spares) > 1:
        raise InputError(
            path,
            f"It has a weight for each version of the questionnaire: {', '.join(spares)}.",
            f"Name the version that asked your measures, as `survey_columns: {{weight: "
            f"{spares[0]}}}`, or add one column of weights for all records.",
        )
    return spares[:1]


def is_metro(survey: SurveyFile, chosen: dict[str, list[str]]) -> bool:
    """Whether it is a SMART metro file, whose weights stand for metro areas."""
    return any("_MMSAWT" in (name, survey.sources[name]) for name in chosen["weight"])


def choose(
    study: Study, survey: SurveyFile, path: Path, computed: Collection[str] = ()
) -> dict[str, list[str]]:
    """The columns to read for each item. One that the study names displaces CDC's others."""
    mapped = {name for own, name in study.renames.items() if own not in survey.unmatched}
    mapped.update(computed)
    chosen = {item: _columns_for(item, survey, mapped, path) for item in items().values()}
    if not chosen["weight"] and "_MMSAWT" in survey.columns:
        chosen["weight"] = ["_MMSAWT"]
    for own in () if chosen["weight"] else survey.unmatched:
        if study.renames[own] in variables("weight"):
            cause = f"It has no column {own}, which `survey_columns` names as the weight."
            raise InputError(path, cause, "Correct the name.")
    for item in REQUIRED:
        if not chosen[item] and not (item == "state" and is_metro(survey, chosen)):
            raise NotRecognisedError(
                path,
                f"It has no column for {item} ({' or '.join(variables(item, spare=False))}).",
                f"If it has another name, give that as `survey_columns: {{{item}: NAME}}`.",
            )
    return chosen


def _lookalikes(item: str, survey: SurveyFile, chosen: dict[str, list[str]]) -> list[str]:
    used = {survey.sources[name] for names in chosen.values() for name in names}
    others = [own for own in survey.own_columns if own not in {*used, *survey.own.column_names}]
    pattern = "|".join([*variables(item), _LOOKALIKES.get(item, "")])
    return [own for own in others if re.fullmatch(pattern, own)]


def tell(
    survey: SurveyFile, chosen: dict[str, list[str]], asked: set[str], account: Account
) -> None:
    """`asked` are the columns that the measures name."""
    told = {survey.sources[name] for name in asked.intersection(survey.columns)}
    told.update(survey.own.column_names, survey.as_text.column_names)
    for item, names in chosen.items():
        own = [survey.sources[name] for name in names]
        account.tell("column", f"{_PARTS.get(item, item)}: {', '.join(own) or 'none found'}")
        if others := _lookalikes(item, survey, chosen):
            account.tell("passed over", f"for {item}: {a_few(others)}")
        told.update(own, others)
    if rest := len(set(survey.own_columns) - told):
        account.tell("passed over", f"{rest:,} other columns, which no measure names", rest)


def notes(survey: SurveyFile, chosen: dict[str, list[str]]) -> Iterator[str]:
    own = {item: [survey.sources[name] for name in names] for item, names in chosen.items()}
    if survey.restored:
        names = ", ".join(survey.restored)
        yield f"has names without their leading underscores. They were read as {names}."
    for name in survey.unmatched:
        yield f"has no column {name}, which `survey_columns` names."
    if "_CNTYWT" in survey.columns:
        yield (
            "is a SMART county file. Its records and weights stand for the chosen counties only, "
            "so estimates for a state or for other counties may be off."
        )
    for item in _LOOKALIKES:
        is_found = chosen[item] or (item == "year" and chosen["sequence"])
        if not is_found and (others := _lookalikes(item, survey, chosen)):
            yield (
                f"has none of CDC's columns for the {item}, and {a_few(others)} was passed over. "
                f"If that is the {item}, set `survey_columns: {{{item}: {others[0]}}}`."
            )
    for name in own["weight"]:
        if re.fullmatch(_NOT_FINAL, name):
            yield f"is weighted by {name}, which is not CDC's final weight for adults."
        elif name in variables("weight", spare=True):
            yield f"is weighted by {name}, CDC's weight for one version of the questionnaire."
    versions = set(variables("weight", spare=True)).intersection(survey.columns)
    if others := sorted(versions - set(own["weight"])):
        yield (
            f"also has the weight {', '.join(others)}, which was passed over. For a question that "
            f"only one version asked, set `survey_columns: {{weight: {others[0]}}}`."
        )
    for name in (name for names in own.values() for name in names):
        if name.startswith(("_IMP", "_RACEPR")):
            yield f"is read by {name}, in which CDC filled in the answers that were missing."
