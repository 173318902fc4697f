"""For a survey in a layout of its own: its columns, and a `survey_columns` to start from."""

import json
import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import pyarrow as pa

from tractwise.errors import InputError
from tractwise.readers.files.account import a_few
from tractwise.readers.survey.records import first_rows
from tractwise.study.survey import coarse, items, words

_NAMES = {
    "state": r"(.*_)?(state|st)(_?(fips|code|name))?",
    "county": r".*(county|cnty).*(?<!wt)",
    "year": r"(.*_|i|s|svy|survey)?(year|yr)|wave",
    "weight": r"(?!wtkg|weight2$)(.*(wt|wgt|wght|weight)(_.*|v?\d)?)",
    "stratum": r".*(strat(a|um)|ststr).*",
    "psu": r".*(psu|cluster).*",
    "age": r"(.*_)?age.*",
    "sex": r".*(sex|gender).*",
    "race": r".*race.*",
    "education": r".*(educ|school).*",
    "income": r".*income.*",
}
_ORIGIN = r".*(hisp|latin|ethnic).*"
_AREAS = {
    "zcta": r".*(zip|zcta).*",
    "tract": r".*tract.*",
    "district": r".*district.*",
    "region": r".*(region|area|hra|neighbou?rhood|ward).*",
}
_EDUCATION = {4: "high_school", 5: "some_college", 6: "college"}
_MOST_VALUES = 20
_MOST_COLUMNS = 100


def _matching(pattern: str, columns: list[str]) -> str | None:
    return next((name for name in columns if re.fullmatch(pattern, name, re.IGNORECASE)), None)


def _header(cells: list[str]) -> list[str] | None:
    names = list(filter(None, cells))
    known = {_matching(pattern, names) for pattern in _NAMES.values()} - {None}
    is_plain = all(re.fullmatch(r"[^\W\d][ -~\w]{0,79}", name) for name in names)
    return cells if len(known) >= 2 and is_plain else None


def _has_header(table: pa.Table) -> bool:
    """A file without one starts with a record, which is never shown."""
    recurs = any(name in table[name].to_pylist() for name in table.column_names)
    return bool(_header(table.column_names)) and not recurs


def _values(table: pa.Table, column: str, fewest: int) -> list[str]:
    """Those that enough records share to be categories. Empty if the column holds no such few."""
    counts = Counter(text for text in table[column].to_pylist() if not words.is_no_answer(text))
    shared = sorted(text for text, count in counts.items() if count >= fewest)
    return shared if len(counts) <= _MOST_VALUES else []


def _word(item: str, value: str) -> str:
    """SQL for what a value seems to mean. A bare number is someone's own code, and says nothing."""
    found = None if re.fullmatch(r"[-\d.]+", value) else words.meaning(item, value)
    if isinstance(found, frozenset):
        return _text(coarse.label(found))
    if isinstance(found, tuple):
        return _text(f"{found[0]}-{found[1]}".replace("-120", "+"))
    if isinstance(found, float) and item == "sex":
        return _text(("male", "female")[int(found) - 1])
    if isinstance(found, float) and item == "education":
        return _text(_EDUCATION.get(int(found), "less_than_high_school"))
    return _text(found) if isinstance(found, str) else "null"


def _text(value: str) -> str:
    return "'" + value.replace("'", "''") + "'"


def _sql_name(column: str) -> str:
    return column if column.isidentifier() else '"' + column.replace('"', '""') + '"'


def _branches(item: str, column: str, table: pa.Table, fewest: int) -> Iterator[str]:
    origin = _matching(_ORIGIN, [name for name in table.column_names if name != column])
    if item == "race" and origin:
        for value in _values(table, origin, fewest):
            if re.fullmatch(r"(hispanic|latin).*|y(es)?|1(\.0)?", value, re.IGNORECASE):
                yield f"when {_sql_name(origin)} = {_text(value)} then 'hispanic'"
    for value in _values(table, column, fewest):
        yield f"when {_sql_name(column)} = {_text(value)} then {_word(item, value)}"


def _lines(table: pa.Table, fewest: int) -> Iterator[str]:
    yield "survey_columns:"
    for item, pattern in _NAMES.items():
        column, hint = _matching(pattern, table.column_names), f"  # {items.EXPECTED[item]}"
        is_category = item in ("age", "sex", "race", "education", "income")
        values = _values(table, column, fewest) if column and is_category else []
        in_years = item == "age" and all(isinstance(words.meaning(item, v), float) for v in values)
        if column and values and not in_years:
            yield f"  {item}:{hint}\n    sql: >\n      case"
            yield from (f"        {branch}" for branch in _branches(item, column, table, fewest))
            yield "      end"
        elif column:
            yield f"  {item}: {json.dumps(column, ensure_ascii=False)}{hint}"
        else:
            yield f"  {'' if item in items.REQUIRED else '# '}{item}: {{sql: 'null'}}{hint}"
    for level, pattern in _AREAS.items():
        if column := _matching(pattern, table.column_names):
            yield f"survey_areas: {{{level}: {json.dumps(column, ensure_ascii=False)}}}"
            return


def with_mapping(error: InputError, path: Path, fewest: int) -> InputError:
    """The same error, with the file's columns and a mapping if it surely has a row of names."""
    table = first_rows(path, _header)
    if table is None or not _has_header(table):
        return error
    mapping = "\n".join(_lines(table, fewest))
    return InputError(
        error.file,
        error.cause,
        f"{error.fix}\nIts columns are {a_few(table.column_names, _MOST_COLUMNS)}.\nHere is a "
        f"guess to start from. Check each line, and fill in each null:\n\n{mapping}\n",
    )
