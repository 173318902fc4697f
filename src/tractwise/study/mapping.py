"""`survey_columns` and `survey_areas`: where a survey of any layout keeps each thing."""

import re
from dataclasses import dataclass, field
from pathlib import Path

from tractwise.errors import InputError, suggestion
from tractwise.project import read_seed
from tractwise.readers.files.sheet import plain_name
from tractwise.readers.survey.names import cdc_name
from tractwise.study import expressions
from tractwise.study.settings import Expression, StudyFile

# A level's effects bear its name in `parameters`, beside these terms.
_TERMS = re.compile(
    r"intercept|age|sex|race|education|income|covariate|class|year|own|mean_place|weight_offset"
    r"|.*_(by_\w+|sd|spatial\w*)"
)
_FIXES = {
    "state": "Give it under `survey_columns`.",
    "county": "Give it under `survey_columns`.",
    "total": "Name the level for its areas, such as `region`.",
    "block": "Give its tract, as `tract: {sql: left(NAME::varchar, 11)}`.",
    "block_group": "Give its tract, as `tract: {sql: left(NAME::varchar, 11)}`.",
}


@dataclass(frozen=True)
class Mapping:
    """All SQL here has been checked, and names the file's own columns."""

    computed: dict[str, str] = field(default_factory=dict)  # SQL, by key of `survey_columns`
    area_columns: dict[str, str] = field(default_factory=dict)  # by level
    area_sql: dict[str, str] = field(default_factory=dict)  # by level

    @property
    def levels(self) -> list[str]:
        return sorted({*self.area_columns, *self.area_sql})

    @property
    def inputs(self) -> set[str]:
        every = (*self.computed.values(), *self.area_sql.values())
        return {name for sql in every for name in expressions.columns(sql)}


def _item_of() -> dict[str, str]:
    return {row["variable"]: row["item"] for row in read_seed("survey_variables")}


def variable_for(key: str) -> str:
    """A key of `survey_columns` is an item such as `county`, or one of CDC's column names."""
    return next((variable for variable, item in _item_of().items() if item == key), key)


def is_named(column: str, variable: str) -> bool:
    """A bare `race` is someone's own."""
    name = cdc_name(column)
    return variable == name or (variable == f"_{name}" and name not in ("RACE", "SEX"))


def find_renames(keys: StudyFile, file: Path) -> dict[str, str]:
    item_of = _item_of()
    for key in keys.survey_columns:
        if key not in item_of.values() and key != key.upper():
            raise InputError(
                file,
                f"`{key}` under `survey_columns` is not a known item.",
                f"{suggestion(key, item_of.values())} Write CDC's column names in upper case.",
            )
    renames = {c: variable_for(key) for key, c in keys.survey_columns.items() if isinstance(c, str)}
    unchecked = set(map(cdc_name, keys.unchecked_columns))
    # One of CDC's own columns for the item keeps its name, and so its own codes.
    return renames | {
        column: variable
        for column, target in renames.items()
        for variable, item in item_of.items()
        if item == item_of.get(target)
        and is_named(column, variable)
        and cdc_name(column) not in unchecked
    }


def _checked(given: dict[str, str | Expression], setting: str, file: Path) -> dict[str, str]:
    found: dict[str, str] = {}
    for key, value in given.items():
        try:
            found |= {key: expressions.checked(value.sql)} if isinstance(value, Expression) else {}
        except expressions.ExpressionError as error:
            raise InputError(
                file,
                f"`{key}` under `{setting}` {error}.",
                "Write an expression of the survey's columns alone, such as `lower(GENDER)`, or a "
                "constant, with text in single quotes.",
            ) from None
    return found


def find_mapping(keys: StudyFile, file: Path) -> Mapping:
    areas = {plain_name(level): source for level, source in keys.survey_areas.items()}
    if len(areas) < len(keys.survey_areas):
        raise InputError(file, "`survey_areas` names a level twice.", "Remove one.")
    for level in areas:
        if level in _FIXES or not level or _TERMS.fullmatch(level):
            fix = _FIXES.get(level, "Choose another name, here and in its areas table.")
            raise InputError(file, f"`{level}` cannot be a level of `survey_areas`.", fix)
    return Mapping(
        _checked(keys.survey_columns, "survey_columns", file),
        {level: cdc_name(column) for level, column in areas.items() if isinstance(column, str)},
        _checked(areas, "survey_areas", file),
    )
