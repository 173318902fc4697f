"""Work out the columns that a study gives as SQL or in words, and count what is left unmapped."""

from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

import duckdb
import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tractwise.errors import InputError, suggestion
from tractwise.readers.files.account import a_few
from tractwise.readers.formats.geoids import county_codes
from tractwise.readers.survey.records import SurveyFile
from tractwise.study import Study, expressions
from tractwise.study.mapping import variable_for
from tractwise.study.survey import coarse, items, measures, words

_ROW = "#record"


def evaluate(sql: str, own: pa.Table, count: int, what: str, path: Path) -> pa.Array:
    """A column of numbers or of text. `what` names the setting, for messages."""
    table = pa.table({_ROW: np.arange(count), **{n: own[n] for n in expressions.columns(sql)}})
    try:
        result = measures.relation(table).order(f'"{_ROW}"').project(sql).to_arrow_table()[0]
    except (duckdb.Error, UnicodeDecodeError):  # its text may quote a record
        raise InputError(
            path,
            f"{what} does not suit the columns' values, such as text taken for a number.",
            "Put text in single quotes, give every branch of a `case` the same type, and use "
            "`try_cast` where only some values are numbers.",
        ) from None
    if pa.types.is_boolean(result.type):
        raise InputError(path, f"{what} is true or false.", "Give a value for each, by `case`.")
    if result.type == pa.string():
        text = pc.utf8_trim_whitespace(result.combine_chunks())
        return pc.if_else(pc.equal(text, ""), None, text)
    numbers = result.combine_chunks().cast(pa.float64(), safe=False)
    return pc.if_else(pc.is_finite(numbers), numbers, None)


def lacking(name: str, survey: SurveyFile, what: str, path: Path) -> InputError:
    near = suggestion(name, survey.own_columns)
    fix = near if near.startswith("Did") else "Correct the name, or put text in single quotes."
    return InputError(path, f"It has no column {name}, which {what} needs.", fix)


def left_unmapped(what: str, shown: pa.Table, is_left: np.ndarray, fewest: int) -> list[str]:
    """A value is named only if `fewest` records share it: a rarer one could be someone's own."""
    if not is_left.any():
        return []
    rows = zip(*(column.filter(is_left).to_pylist() for column in shown.columns), strict=True)
    values = [
        " and ".join(
            f"{name} " + ("blank" if value is None else f"`{str(value)[:60]}`")
            for name, value in zip(shown.column_names, row, strict=True)
        ).strip()
        for row in rows
    ]
    counts = Counter(values)
    ranked = sorted(counts.items(), key=lambda pair: (-pair[1], pair[0]))
    named = [f"{value} in {count:,}" for value, count in ranked if count >= fewest]
    rare = [at for at, v in zip(np.flatnonzero(is_left), values, strict=True) if counts[v] < fewest]
    told = [a_few(named)] * bool(named)
    if rare:
        told.append(f"values too rare to name in {len(rare):,}, from record {rare[0] + 1:,}")
    return [
        f"has {len(values):,} records that {what} leaves unmapped, so they count as unknown: "
        f"{'; '.join(told)}."
    ]


def blanked(what: str, sql: str, result: pa.Array, own: pa.Table, fewest: int) -> list[str]:
    """Records that have some value, of which the expression makes nothing."""
    inputs = own.select(sorted(expressions.columns(sql)))
    has_value = np.any([np.asarray(column.is_valid()) for column in inputs.columns], axis=0)
    return left_unmapped(what, inputs, np.asarray(result.is_null()) & has_value, fewest)


@dataclass
class Computed:
    """A file's columns, as the study's expressions and words make them."""

    study: Study
    survey: SurveyFile
    path: Path
    names: set[str] = field(default_factory=set)  # of the columns that were worked out
    from_words: set[str] = field(default_factory=set)  # of those, which are in CDC's codes already
    extra: dict[str, pa.Array] = field(default_factory=dict)  # what CDC's codes cannot say
    notes: list[str] = field(default_factory=list)

    def _put(self, name: str, column: pa.Array, source: str) -> None:
        survey, item = self.survey, items.items().get(name)
        rivals = set(items.variables(item)) - measures.named_columns(self.study, False)
        displaced = {name, *(rivals if item else ())} & set(survey.records.column_names)
        columns = {n: survey.records[n] for n in survey.records.column_names if n not in displaced}
        self.names.add(name)
        self.survey = survey._replace(
            records=pa.table(columns | {name: column}),
            sources={n: own for n, own in survey.sources.items() if n not in displaced}
            | {name: source},
            labels={n: labels for n, labels in survey.labels.items() if n != name},
        )

    def _county_codes(self, text: pa.Array) -> pa.Array:
        """From names, in a file whose states are known by now."""
        records = self.survey.records
        if "_STATE" not in records.column_names or records["_STATE"].type == pa.string():
            return text
        states = pa.array(f"{code or 0:02.0f}" for code in records["_STATE"].to_pylist())
        return county_codes(text.fill_null(""), states)

    def _read_words(self, item: str, name: str, text: pa.Array, what: str) -> pa.Array:
        encoded = pc.dictionary_encode(self._county_codes(text) if item == "county" else text)
        given, at = encoded.dictionary.to_pylist(), encoded.indices
        meanings = [words.meaning(item, word) for word in given]
        is_odd = [
            m is None and not words.is_no_answer(w) for w, m in zip(given, meanings, strict=True)
        ]
        is_left = np.asarray(pa.array(is_odd, pa.bool_()).take(at).fill_null(False))
        told = left_unmapped(what, pa.table({"": text}), is_left, self.study.keys.min_respondents)
        self.notes += told
        self.from_words.add(name)
        if item == "income":
            return pa.array(meanings, pa.string()).take(at)
        codes, more = coarse.split(item, meanings)
        self.extra |= {key: values.take(at) for key, values in more.items()}
        return pa.array(codes, pa.float64()).take(at)

    def _refuse_shadow(self, name: str, key: str) -> None:
        if name in self.survey.own_columns and name in measures.named_columns(self.study, False):
            raise InputError(
                self.path,
                f"A measure names its column {name}, which `survey_columns` recodes for `{key}`.",
                "Give the column another name in the file, or use the measure's `ages` or `sex`.",
            )

    def _add(self, key: str, name: str, column: pa.Array, source: str) -> None:
        what, told = f"`{key}` under `survey_columns`", len(self.notes)
        if key in words.READERS and (column.type == pa.string() or key == "year"):
            self._refuse_shadow(name, key)
            column = self._read_words(key, name, column.cast(pa.string()), what)
        has_bands = key == "age" and self.extra.get("#age_from", column).null_count < len(column)
        if key in words.READERS and column.null_count == len(column) and not has_bands:
            cause = " It ".join([f"{what} gives no usable value.", *self.notes[told:]])
            raise InputError(self.path, cause, f"Have it give {items.EXPECTED[key]}.")
        self.extra |= {"#year": column} if key == "year" else {}
        self._put(name, column, source)

    def _compute(self, key: str, sql: str, count: int) -> None:
        what, own = f"`{key}` under `survey_columns`", self.survey.own
        name, inputs = variable_for(key), sorted(expressions.columns(sql))
        if missing := [column for column in inputs if column not in own.column_names]:
            # Of several files, some may be CDC's own.
            usual = {name, *items.variables(key)} & set(self.survey.columns)
            if len(self.study.files["survey"]) == 1 or not usual:
                raise lacking(missing[0], self.survey, what, self.path)
            self.notes.append(f"has no column {missing[0]}, so {what} is not applied to it.")
            return
        column = evaluate(sql, own, count, what, self.path)
        if key != name and inputs != [sql.strip('"')]:
            self._refuse_shadow(name, key)
        self.notes += blanked(what, sql, column, own, self.study.keys.min_respondents)
        self._add(
            key, name, column, f"SQL of {' and '.join(inputs)}" if inputs else f"always {sql}"
        )

    def _is_in_words(self, item: str, name: str) -> bool:
        """A mapped column with bands of age, or groups of races, which CDC's labels lack."""
        records = self.survey.records
        if name not in records.column_names or records[name].type != pa.string():
            return False
        given = pc.unique(records[name].drop_null()).to_pylist()
        return any(coarse.is_coarse(words.meaning(item, word)) for word in given)

    def apply(self) -> None:
        computed, count = self.study.mapping.computed, self.survey.length
        for key in sorted(computed, key=lambda key: key != "state"):
            self._compute(key, computed[key], count)
        for item in ("age", "race"):
            name = variable_for(item)
            if name not in self.names and self._is_in_words(item, name):
                column = self.survey.records[name].combine_chunks()
                self._add(item, name, column, self.survey.sources[name])
