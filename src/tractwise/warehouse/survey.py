"""Read the columns of a survey file that a study needs, and check its measures against them."""

import re
from collections.abc import Iterator
from pathlib import Path

import duckdb
import numpy as np
import pyarrow as pa

from tractwise.errors import InputError, suggestion
from tractwise.kinds import FACTORS
from tractwise.project import read_seed, source_digest
from tractwise.readers import Piece, SurveyFile, read_survey
from tractwise.readers.survey_ascii import LAYOUTS
from tractwise.study import Study

_REQUIRED_ITEMS = ("state", "age", "sex", "race")
_LABEL_ITEMS = ("stratum", "psu", "sequence", "income")  # which may be text
_GIVE_CODES = "Save the survey with CDC's numeric codes, not their labels."


def _variables(item: str) -> list[str]:
    return [row["variable"] for row in read_seed("survey_variables") if row["item"] == item]


def _wanted(study: Study) -> list[str]:
    design = {row["variable"] for row in read_seed("survey_variables")}
    questions = [question for measure in study.measures for question in measure.questions]
    asked = {name for q in questions for name in q.columns + q.onset_columns}
    return sorted(design | asked)


def choices(study: Study) -> object:
    """All that `read` takes from the study, as a cache key."""
    questions = sorted(
        {(q.case, q.asked, q.onset or "") for m in study.measures for q in m.questions}
    )
    layouts = source_digest(f"readers/{LAYOUTS.name}")
    return [_wanted(study), questions, sorted(study.renames.items()), layouts]


def schemas(study: Study) -> dict[str, pa.Schema]:
    # `#` keeps our own column apart from the survey's, since SQL names ignore case.
    records = [("#record", pa.int64()), *((name, pa.float64()) for name in _wanted(study))]
    return {
        "survey": pa.schema(records),
        "survey_columns": pa.schema([("name", pa.string())]),
        "survey_notes": pa.schema([("note", pa.string())]),
    }


def _without_rivals(study: Study, survey: SurveyFile) -> SurveyFile:
    """A column that the study names for an item displaces CDC's other columns for that item."""
    mapped = {name for own, name in study.renames.items() if own not in survey.unmatched}
    rivals = {
        name
        for names in map(_variables, ("county", "weight", "sex", "race", "education", "income"))
        if mapped.intersection(names)
        for name in names
        if name not in mapped and name in survey.records.column_names
    }
    # A measure may still need such a column, as screening among women needs `_SEX`.
    rivals -= {name for m in study.measures for q in m.questions for name in q.columns}
    return survey._replace(records=survey.records.drop_columns(list(rivals)))


def _text_columns(survey: SurveyFile) -> set[str]:
    return {field.name for field in survey.records.schema if field.type == pa.string()}


def _in_plain_words(survey: SurveyFile) -> set[str]:
    """Education may be written as in a plain table."""
    if "EDUCA" not in _text_columns(survey):
        return set()
    given = survey.records["EDUCA"].drop_null().unique().to_pylist()
    words = {re.sub(r"[ -]+", "_", text.lower()) for text in given}
    return {"EDUCA"} if words <= set(FACTORS["education"]) else set()


def _check_items(survey: SurveyFile, path: Path) -> None:
    for item in _REQUIRED_ITEMS:
        names = _variables(item)
        if not set(names) & set(survey.columns):
            raise InputError(
                path,
                f"It has no column for {item} ({' or '.join(names)}).",
                f"If it has another name, give that as `survey_columns: {{{item}: NAME}}`.",
            )
    text = _text_columns(survey) - _in_plain_words(survey)
    for row in read_seed("survey_variables"):
        if row["variable"] in text and row["item"] not in _LABEL_ITEMS:
            cause = f"The column for {row['item']}, {row['variable']}, holds text."
            raise InputError(path, cause, _GIVE_CODES)


def _check_weights(study: Study, survey: SurveyFile, path: Path) -> None:
    weights = _variables("weight")
    if set(weights) & set(survey.columns):
        return
    if "_MMSAWT" in survey.columns:
        cause = "It is a SMART metropolitan file, whose weights stand for no state or county."
        raise InputError(path, cause, "Use that year's national file, which holds its records.")
    for own in survey.unmatched:
        if study.renames[own] in weights:
            cause = f"It has no column {own}, which `survey_columns` names as the weight."
            raise InputError(path, cause, "Correct the name.")


def _notes(survey: SurveyFile) -> Iterator[str]:
    if survey.restored:
        names = ", ".join(survey.restored)
        yield f"has names without their leading underscores. They were read as {names}."
    for own in survey.unmatched:
        yield f"has no column {own}, which `survey_columns` names."
    if "_CNTYWT" in survey.columns:
        yield (
            "is a SMART county file. Its records and weights stand for the chosen counties only, "
            "so estimates for a state or for other counties may be off."
        )


def _fault(records: duckdb.DuckDBPyRelation, sql: str, is_age: bool) -> str | None:
    try:
        answer = records.aggregate(f"max({sql})")
        answer.fetchall()
    except (duckdb.Error, UnicodeDecodeError):  # its text may quote a record
        return "does not suit the columns' values, such as text taken for a number"
    kind = str(answer.types[0])
    if is_age:
        return "is not an age" if kind in ("BOOLEAN", "VARCHAR") else None
    return None if kind == "BOOLEAN" else "is not true or false"


def _check_measures(study: Study, survey: SurveyFile, path: Path) -> None:
    records = duckdb.connect(config={"enable_external_access": False}).from_arrow(survey.records)
    for measure in study.measures:
        for question in measure.questions:
            needed = question.columns + question.onset_columns
            missing = sorted(set(needed) - set(survey.columns))
            if missing and question.first_year is None:
                near = suggestion(missing[0], survey.columns)
                raise InputError(
                    path,
                    f"It has no column {missing[0]}, which the measure `{measure.name}` needs.",
                    near if near.startswith("Did") else "Check that year's codebook for the name.",
                )
            labelled = sorted(_text_columns(survey).intersection(needed))
            if labelled and not missing and question.first_year is not None:
                cause = f"{labelled[0]}, which the measure `{measure.name}` needs, holds text."
                raise InputError(path, cause, _GIVE_CODES)
            # Each part is tried alone, since a model that failed on it would quote the value.
            conditions = (question.case, question.among_asked, question.among, question.asked)
            parts = [*((sql, False) for sql in conditions), (question.onset, True)]
            for sql, is_age in () if missing else parts:
                if sql and (fault := _fault(records, sql, is_age)):
                    raise InputError(
                        path,
                        f"`{sql}` in the measure `{measure.name}` {fault}.",
                        "Write a condition that fits the column, such as `SLEPTIME < 7`.",
                    )


def read(study: Study, path: Path) -> Iterator[Piece]:
    survey = _without_rivals(study, read_survey(path, _wanted(study), study.renames))
    _check_weights(study, survey, path)
    _check_items(survey, path)
    _check_measures(study, survey, path)
    numbers = pa.array(np.arange(1, survey.records.num_rows + 1))
    yield Piece(survey.format, "survey", survey.records.append_column("#record", numbers))
    yield Piece(survey.format, "survey_columns", pa.table({"name": list(survey.columns)}))
    if notes := list(_notes(survey)):
        yield Piece(survey.format, "survey_notes", pa.table({"note": notes}))
