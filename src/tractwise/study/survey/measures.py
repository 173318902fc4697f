"""Check a study's measures against a survey file's columns."""

from pathlib import Path

import duckdb
import pyarrow as pa

from tractwise.errors import InputError, suggestion
from tractwise.readers.survey.records import SurveyFile
from tractwise.study import Study


def relation(records: pa.Table) -> duckdb.DuckDBPyRelation:
    return duckdb.connect(config={"enable_external_access": False}).from_arrow(records)


def named_columns(study: Study, built_in: bool) -> set[str]:
    chosen = (q for q in study.questions if (q.first_year is not None) == built_in)
    return {name for q in chosen for name in q.columns + q.onset_columns}


def takes_for_an_answer(study: Study, records: pa.Table, name: str, code: float) -> bool:
    """Whether the study's own measures use any record with that code, and so know of it."""
    conditions = [
        f"({q.among_asked or q.asked})"
        for q in study.questions
        if q.first_year is None and name in q.columns + q.onset_columns
    ]
    with_code = relation(records).filter(f'"{name}" = {code!r}')
    return bool(with_code.filter(" or ".join(conditions)).limit(1).fetchall())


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


def check(study: Study, survey: SurveyFile, path: Path) -> None:
    records = relation(survey.records)
    for measure in study.measures:
        for question in measure.questions:
            missing = sorted({*question.columns, *question.onset_columns} - set(survey.columns))
            if missing and question.first_year is None:
                near = suggestion(missing[0], survey.columns)
                raise InputError(
                    path,
                    f"It has no column {missing[0]}, which the measure `{measure.name}` needs.",
                    near if near.startswith("Did") else "Check that year's codebook for the name.",
                )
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
