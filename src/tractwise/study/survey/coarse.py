"""Answers that are coarser than the cells: a band of ages, or several race groups in one."""

from collections.abc import Iterable

import pyarrow as pa
import pyarrow.compute as pc

from tractwise.cells import RACES
from tractwise.readers.survey.codebook import scales
from tractwise.study.survey.words import Meaning

COLUMNS = {"#age_from": pa.int16(), "#age_to": pa.int16(), "#race": pa.string()}
# A file in CDC's full codes may lack a small group or two by chance, but hardly three.
_FEWEST_ABSENT = 3


def is_coarse(meaning: Meaning) -> bool:
    return isinstance(meaning, tuple) or (isinstance(meaning, frozenset) and len(meaning) > 1)


def label(races: Iterable[str]) -> str:
    return "+".join(race for race in RACES if race in set(races))


def split(item: str, meanings: list[Meaning]) -> tuple[list[Meaning], dict[str, pa.Array]]:
    """As near as CDC's codes come to each meaning, and the columns that hold the rest."""
    if item == "age":
        bands = [meaning if isinstance(meaning, tuple) else (None, None) for meaning in meanings]
        ends = {
            name: pa.array([band[end] for band in bands], COLUMNS[name])
            for end, name in enumerate(("#age_from", "#age_to"))
        }
        return [None if isinstance(meaning, tuple) else meaning for meaning in meanings], ends
    if item != "race":
        return meanings, {}
    code_of = {race: float(code) for code, race in scales()["RACE2"].codes.items()}
    labels = [label(meaning) if isinstance(meaning, frozenset) else None for meaning in meanings]
    codes: list[Meaning] = [text and code_of.get(text, code_of["other"]) for text in labels]
    return codes, {"#race": pa.array(labels, pa.string())}


def with_absent_races(
    name: str, codes: pa.ChunkedArray, labels: pa.Array | None, is_own: bool, in_words: bool
) -> pa.Array | None:
    """Each record's race groups, where `other` stands for those that the column has no answer for.
    None if it stands only for itself. `labels` are those that words gave already."""
    meanings = scales()[name].codes
    if labels is None:
        at = pc.index_in(codes.combine_chunks(), pa.array(list(meanings), pa.float64()))
        labels = pa.array(list(meanings.values())).take(at)
    given = pc.unique(labels.drop_null()).to_pylist()
    absent = set(RACES) - {race for text in given for race in text.split("+")}
    if not in_words and not (is_own and len(absent) >= _FEWEST_ABSENT):
        absent = set(RACES) - {*meanings.values(), "other"}
    wider = [label({*t.split("+"), *absent}) if "other" in t.split("+") else t for t in given]
    if not any("+" in text for text in wider):
        return None
    return pa.array(wider).take(pc.index_in(labels, pa.array(given)))
