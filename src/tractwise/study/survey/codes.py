"""Check a survey's columns against CDC's codebook, and read their labels where they settle it.

A message may name a code, which is a category, but never text or a long number from a record.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tractwise.cells import FACTORS
from tractwise.errors import InputError
from tractwise.readers.files.account import Account, a_few
from tractwise.readers.files.sheet import Labels
from tractwise.readers.survey.codebook import NO_ANSWER, Scale, scales
from tractwise.readers.survey.records import SurveyFile

_STRAY = 1e-4  # of a file's records: CDC's own national files have a few slips
_MOST_CODES = 14  # for the account to list each
_IN_YEARS = ("AGE", "_AGE80", "_IMPAGE")
# Every state has some at these levels, so a file with none was probably regrouped.
_TOP_CODES = {"EDUCA": (5, 6), "INCOME2": (7, 8), "INCOME3": (8, 9, 10, 11)}
_ENOUGH = 200  # answers


def _counts(column: pa.ChunkedArray) -> dict:
    found = pc.value_counts(column.drop_null()).to_pylist()
    return dict(sorted((entry["values"], entry["counts"]) for entry in found))


def _is_code(value: float) -> bool:
    return bool(re.fullmatch(r"-?(\d{1,3}|7+|8+|9+)", f"{value:.15g}"))


def _listed(counts: dict[float, int]) -> str:
    named = [f"code {code:g} in {n:,}" for code, n in counts.items() if _is_code(code)]
    others = sum(n for code, n in counts.items() if not _is_code(code))
    return a_few(named + [f"other numbers in {others:,}"] * bool(others), 5) + " of its records"


def _replaced(column: pa.ChunkedArray, codes: dict) -> pa.ChunkedArray:
    new = pa.array([None if code == NO_ANSWER else code for code in codes.values()], pa.float64())
    return new.take(pc.index_in(column, pa.array(list(codes), column.type)))


def _is_itself(value: float, labels: Labels, scale: Scale) -> bool:
    """Whether a number of days or years stands for itself, as it does not if labelled `1-13`."""
    numbers = re.findall(r"\d+", labels.get(value, ""))
    return value in scale.span and numbers in ([], [f"{value:g}"])


def _is_plain(name: str, column: pa.ChunkedArray, is_mapped: bool) -> bool:
    """Education and income may be written as in a plain table, which SQL reads."""
    if name == "EDUCA" and column.type == pa.string():
        words = {re.sub(r"[ -]+", "_", text.lower()) for text in _counts(column)}
        return words <= set(FACTORS["education"])
    if name in ("INCOME2", "INCOME3") and column.type == pa.string():
        words = {re.sub(r"[$, ]", "", text.lower()) for text in _counts(column)}
        return all(re.fullmatch(r"\d+(-\d+|\+|)|unknown", word) for word in words)
    return is_mapped and name.startswith("INCOME") and (pc.quantile(column)[0].as_py() or 0) > 1000


@dataclass
class Checker:
    survey: SurveyFile
    path: Path
    account: Account
    fewest: int  # records for a count to stand in the account
    notes: list[str] = field(default_factory=list)

    def _own(self, name: str) -> str:
        return self.survey.sources[name]

    def _refusal(self, name: str, cause: str, scale: Scale) -> InputError:
        return InputError(
            self.path,
            f"{self._own(name)} {cause}",
            f"Save it with CDC's codes for {name}: {scale}. To read its numbers as they stand, "
            f"set `unchecked_columns: [{self._own(name)}]`.",
        )

    def _from_text(self, name: str, scale: Scale) -> pa.ChunkedArray:
        column = self.survey.records[name]
        counts = _counts(column)
        codes = {text: scale.code_of(text) for text in counts}
        if unknown := [text for text, code in codes.items() if code is None]:
            first = pc.index(pc.is_in(column, pa.array(unknown)), True).as_py() + 1
            raise InputError(
                self.path,
                f"{self._own(name)} holds text that is none of CDC's labels, in "
                f"{sum(counts[text] for text in unknown):,} of its records, from record {first:,}.",
                f"Save it with CDC's codes for {name}: {scale}.",
            )
        self.notes.append(f"has text in {self._own(name)}, which was read as CDC's labels.")
        return _replaced(column, codes)

    def _from_labels(self, name: str, scale: Scale, may_recode: bool) -> pa.ChunkedArray:
        column, labels = self.survey.records[name], self.survey.labels.get(name, {})
        counts = _counts(column)
        read = {value: scale.code_of(labels[value]) for value in counts if value in labels}
        wrong = [v for v, code in read.items() if code is not None and not scale.agree(v, code)]
        unsettled = [v for v in counts if read.get(v) is None and not _is_itself(v, labels, scale)]
        # A study's own SQL may be written for codes that are not CDC's, but CDC's are ambiguous.
        wrong = [value for value in wrong if may_recode or scale.has(value)]
        if not wrong:
            if unknown := [f"`{labels[v][:60]}` on {v:g}" for v in unsettled if v in labels]:
                self.notes.append(
                    f"has labels in {self._own(name)} that are not CDC's: {a_few(unknown, 4)}. It "
                    f"was read by CDC's codes: {scale}."
                )
            return column
        # A label that is a number is a record's value, and so is not shown.
        told = [
            f"{v:g} is {scale.meaning(read[v] or 0) or 'another number'} in {counts[v]:,}"
            for v in wrong
            if _is_code(v)
        ]
        cause = f"has value labels that contradict CDC's codes: {a_few(told, 5)} of its records."
        if unsettled or not may_recode:
            raise self._refusal(name, cause, scale)
        self.notes.append(f"is read by its labels, since {self._own(name)} {cause}")
        return _replaced(column, {v: v if read.get(v) is None else read[v] for v in counts})

    def _check_codes(
        self, name: str, column: pa.ChunkedArray, scale: Scale, expects: Callable[[float], bool]
    ) -> None:
        counts = _counts(column)
        odd = {
            value: count
            for value, count in counts.items()
            if not (scale.has(value) and (name in _IN_YEARS or value.is_integer()))
        }
        if odd and not all(map(expects, odd)):
            cause = f"has values that CDC's codebook lacks: {_listed(odd)}."
            if sum(odd.values()) > _STRAY * len(column):
                raise self._refusal(name, cause, scale)
            self.notes.append(f"has a few slips, which count as no answer. {name} {cause}")
        top = _TOP_CODES.get(name)
        if top and sum(counts.values()) >= _ENOUGH and counts.keys().isdisjoint(top):
            self.notes.append(
                f"has nobody at the highest levels of {self._own(name)}, so it may have been "
                f"regrouped. It was read by CDC's codes: {scale}."
            )

    def tell(self, name: str, column: pa.ChunkedArray, scale: Scale | None = None) -> None:
        """How many records have each meaning, which shows what no check can."""
        if column.type == pa.string():
            self.account.tell("codes", f"{self._own(name)} has text")
            return
        counts, labels = _counts(column), self.survey.labels.get(name, {})
        is_short = len(counts) <= _MOST_CODES and all(map(_is_code, counts))
        groups: dict[str, int] = {}
        for value, count in counts.items():
            if scale and (meaning := scale.meaning(value)):
                group = f"{value:g} ({meaning})"
            elif scale and scale.has(value):
                group = f"{scale.span[0]} to {scale.span[-1]}"
            elif is_short and count >= self.fewest:
                group = f"{value:g}" + (f" ({labels[value][:60]})" if value in labels else "")
            else:
                group = "other numbers"
            groups[group] = groups.get(group, 0) + count
        groups |= {"blank": column.null_count} if column.null_count else {}
        told = (
            f"{group}: " + (f"{count:,}" if count >= self.fewest else f"under {self.fewest}")
            for group, count in groups.items()
        )
        self.account.tell("codes", f"{self._own(name)} has {'; '.join(told)}")

    def leave(self, name: str) -> None:
        self.notes.append(f"has {self._own(name)} read as it stands, by `unchecked_columns`.")
        self.tell(name, self.survey.records[name])

    def decoded(self, name: str, is_mapped: bool) -> pa.ChunkedArray:
        """A column that is taken to have CDC's codes, in those codes."""
        column = self.survey.records[name]
        if _is_plain(name, column, is_mapped):
            self.account.tell("codes", f"{self._own(name)} has a plain table's words or dollars")
            return column
        scale = scales()["INCOME3" if is_mapped and name == "INCOME2" else name]
        if column.type == pa.string():
            column = self._from_text(name, scale)
        elif name == "RACE2" and is_mapped and name not in self.survey.labels:
            self.notes.append(
                f"gives race by {self._own(name)}, which was read by RACE2's codes: {scale}. For "
                f"those of 2013 and later, set `survey_columns: {{_RACE: {self._own(name)}}}`."
            )
        else:
            column = self._from_labels(name, scale, may_recode=True)
        self._check_codes(name, column, scale, lambda _: False)
        if name != "_STATE":
            self.tell(name, column, scale)
        return column

    def check_own(self, name: str, expects: Callable[[float], bool]) -> None:
        """A column in the study's own SQL, which `expects` any code that it takes for an answer."""
        column, scale = self.survey.records[name], scales().get(name)
        if scale and column.type != pa.string():
            self._from_labels(name, scale, may_recode=False)
            self._check_codes(name, column, scale, expects)
        self.tell(name, column, scale)

    def check_ages(self, records: pa.Table, name: str) -> None:
        """Where a file gives both, an age lies in its group."""
        age, group = (records[column].to_numpy() for column in (name, "_AGEG5YR"))
        both = (age >= 18) & (group <= 13)
        apart = int(np.sum(both & (np.clip(age // 5 - 3, 1, 13) != group)))
        if apart > 0.05 * both.sum():
            cause = f"and {self._own(name)} disagree in {apart:,} of its records."
            raise self._refusal("_AGEG5YR", cause, scales()["_AGEG5YR"])
