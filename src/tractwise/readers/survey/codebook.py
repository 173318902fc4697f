"""CDC's codes for a survey variable, and which of them a label stands for."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

import yaml

from tractwise.project import read_seed

CODEBOOK = Path(__file__).with_name("codebook.yml")
NO_ANSWER = float("inf")  # stands for such a label, where the variable has no code for it


@cache
def _book() -> dict[str, Any]:
    return yaml.safe_load(CODEBOOK.read_bytes())


def _tidy(label: str) -> str:
    text = re.sub(r"['\u2019\xb4`]|(?<=\d),(?=\d{3})", "", label.lower())
    text = text.replace("<", " less than ").replace("+", " or more ")
    return re.sub(r"[\W_]+", " ", text).strip()


def _spells(text: str, meaning: str) -> bool:
    pattern = _book()["spellings"].get(meaning)
    return bool(re.search(pattern, text)) if pattern else text == _tidy(meaning)


def _spans(text: str, meaning: str) -> bool:
    """Whether a label such as `15000 to less than 20000` or `age 80 or older` is that range."""
    first, last = map(int, re.findall(r"\d+", meaning.replace("+", "-0")))
    amounts = [int(amount) for amount in re.findall(r"\d{1,9}", text)]
    if re.search(r"\b(or|and) (more|older|over|above)|^(over|more than)", text):
        return not last and amounts == [first]
    starts_right = min(amounts, default=0) in (first, last, last + 1)
    return bool(last and amounts) and starts_right and max(amounts) in (last, last + 1)


@dataclass(frozen=True)
class Scale:
    codes: Mapping[int, str] = field(default_factory=dict)
    no_answer: tuple[int, ...] = ()
    span: range = range(0)
    by_amount: bool = False

    def has(self, value: float) -> bool:
        in_span = self.span.start <= value < self.span.stop
        return in_span or value in self.codes or value in self.no_answer

    def agree(self, value: float, code: float) -> bool:
        return value == code or {value, code} <= set(self.no_answer)

    def meaning(self, value: float) -> str | None:
        return "no answer" if value in self.no_answer else self.codes.get(value)  # type: ignore[call-overload]

    def code_of(self, label: str) -> float | None:
        """None if the label does not settle it."""
        if re.fullmatch(r"\s*-?\d{1,9}(\.\d*)?\s*", label):
            return float(label)
        # Stata's `numlabel` puts the code first.
        text = _tidy(re.sub(r"^\s*\[?\d{1,2}(\]|\.|:|\s*=|\s+-)\s+(?=\D)", "", label))
        if _spells(text, "no answer"):
            return self.no_answer[-1] if self.no_answer else NO_ANSWER
        fits = _spans if self.by_amount else _spells
        found = [code for code, meaning in self.codes.items() if fits(text, meaning)]
        return found[0] if len(found) == 1 else None

    def __str__(self) -> str:
        span = [f"{self.span[0]} to {self.span[-1]}"] if self.span else []
        codes = [f"{code} {meaning}" for code, meaning in self.codes.items()]
        none = [" or ".join(map(str, self.no_answer)) + " no answer"] if self.no_answer else []
        return ", ".join(span + codes[:14] + ["and so on"] * (len(codes) > 14) + none)


@cache
def scales() -> dict[str, Scale]:
    states = {int(row["state"]): row["name"].removeprefix("U.S. ") for row in read_seed("states")}
    found = {"_STATE": Scale(states, span=range(1, 100))}
    for entry in _book()["scales"]:
        first, last = entry.get("span", (0, -1))
        scale = Scale(
            entry.get("codes", {}),
            tuple(entry.get("no_answer", ())),
            range(first, last + 1),
            entry.get("by_amount", False),
        )
        found |= dict.fromkeys(entry["variables"].split(), scale)
    return found
