"""What the plain tables' words, and CDC's labels, say of a respondent."""

import re
from collections.abc import Callable
from unicodedata import normalize

import pyarrow as pa

from tractwise.cells import AGE_STARTS, OLDEST, RACES
from tractwise.readers.formats.geoids import state_codes
from tractwise.readers.survey.codebook import NO_ANSWER, Scale, scales

# A number, a range of ages, some race groups or a range of income. None if it is not understood.
Meaning = float | tuple[int, int] | frozenset[str] | str | None
_YEARS = (1984, 2100)
# Names that would otherwise be split as if they were of two groups.
_ONE_GROUP = {r"alaskan? native|\bai/an\b": "aian", r"\bnh/o?pi\b": "nhpi", "two or more": "multi"}


def _number(text: str) -> float | None:
    return float(text) if re.fullmatch(r"-?\d{1,15}(\.\d*)?(e[-+]?\d\d?)?", text) else None


def _year(text: str) -> float | None:
    year = _number(text)
    return year if year is not None and _YEARS[0] <= year <= _YEARS[1] else None


def _state(text: str) -> float | None:
    code = _number(state_codes(pa.array([text]))[0].as_py())
    return code if code is not None and scales()["_STATE"].has(code) else None


def _age(text: str) -> Meaning:
    text = re.sub(r"^age[sd]?\b|\b(years?|yrs?)( old)?\b|[\s_]", "", text)
    if (years := _number(text)) is not None:
        return years if AGE_STARTS[0] <= years <= OLDEST else None
    if found := re.fullmatch(r"(\d{2,3})(?:[-\u2013]|to)(\d{2,3})", text):
        first, last = int(found[1]), int(found[2])
    elif found := re.fullmatch(
        r"(\d\d)(?:\+|plus|(?:or|and)(?:older|over|more|up))|>=(\d\d)", text
    ):
        first, last = int(found[1] or found[2]), OLDEST
    elif found := re.fullmatch(r"(?:under|<)(\d\d)", text):
        first, last = AGE_STARTS[0], int(found[1]) - 1
    else:
        return None
    return (first, min(last, OLDEST)) if AGE_STARTS[0] <= first <= min(last, OLDEST) else None


def _code(variable: str, text: str) -> float | None:
    scale = scales()[variable]
    code = scale.code_of(text)
    return float(code) if code is not None and code in scale.codes else None


def _one_race(text: str) -> str | None:
    race = scales()["RACE2"].meaning(_code("RACE2", text) or 0)
    is_hispanic = re.search(r"(?<!non.)(?<!not.)(?<!non)hispanic", text)
    return None if is_hispanic and race != "hispanic" else race


def _races(text: str) -> Meaning:
    if text == "all":
        return frozenset(RACES)
    for name, race in _ONE_GROUP.items():
        text = re.sub(name, race, text)
    races = {_one_race(part.strip()) for part in re.split(r"\+|/| or ", text)}
    return None if None in races else frozenset(map(str, races))


def _income(text: str) -> Meaning:
    bare = re.sub(r"[$, ]", "", text)
    if re.fullmatch(r"\d+(-\d+|\+|)", bare):
        return bare
    known = (scales()[name].meaning(_code(name, text) or 0) for name in ("INCOME2", "INCOME3"))
    return next(filter(None, known), None)


READERS: dict[str, Callable[[str], Meaning]] = {
    "state": _state,
    "county": _number,
    "weight": _number,
    "year": _year,
    "age": _age,
    "sex": lambda text: _code("SEX", text),
    "race": _races,
    "education": lambda text: _code("EDUCA", re.sub(r"^college_?grad\w*", "college", text)),
    "income": _income,
}


def is_no_answer(text: str) -> bool:
    return not text.strip() or Scale().code_of(text) == NO_ANSWER


def meaning(item: str, text: str) -> Meaning:
    return None if is_no_answer(text) else READERS[item](normalize("NFKC", text).strip().lower())
