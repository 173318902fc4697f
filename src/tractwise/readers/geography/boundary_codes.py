"""Finds the columns of a boundary file that may hold its areas' codes."""

import re
from collections.abc import Iterator, Mapping

import numpy as np

from tractwise.readers.files.sheet import plain_name

_SUMMARY_LEVELS = {
    "040": "state",
    "050": "county",
    "100": "block",
    "140": "tract",
    "150": "block_group",
    "160": "place",
    "500": "district",
    "860": "zcta",
}
_ANY_LEVEL = re.compile(r"(aff)?geo_?id(fq)?_?\d*|id|\w*fips|code|name")
_ZCTA = re.compile(r"zcta\w*|zip\w*")
_PREFIXED = re.compile(r"(\d{3})\w{4}US(\w+)")
_NESTED = (("state", 2), ("county", 3), ("tract", 6))

Codes = list[str | None]


def _as_text(values: np.ndarray) -> Codes:
    numbers = (int(v) if isinstance(v, float) and v.is_integer() else v for v in values.tolist())
    return [None if v is None or v != v else str(v).strip() for v in numbers]


def _tells_apart(codes: Codes) -> bool:
    return len(set(codes) - {None}) > len(codes) / 2


def _counts_rows(codes: Codes) -> bool:
    rows = [str(row) for row in range(len(codes) + 1)]
    return set(codes) in (set(rows[:-1]), set(rows[1:]))


def _level_of(name: str, codes: Codes) -> str | None:
    """The only level that the column may stand for, an empty text for any, or None for none."""
    if _ZCTA.fullmatch(name):
        return "zcta"
    if not _ANY_LEVEL.fullmatch(name):
        return name
    given = [code for code in codes if code]
    if not all(code.isdecimal() for code in given):
        return ""
    if name == "name" or _counts_rows(codes):
        return None
    return "state" if max(map(len, given)) <= 2 else ""


def _candidates(columns: dict[str, Codes]) -> Iterator[tuple[str, str | None, Codes]]:
    for name, codes in columns.items():
        if not _tells_apart(codes):
            continue
        prefixed = [_PREFIXED.fullmatch(code or "") for code in codes]
        if first := next(filter(None, prefixed), None):
            yield name, _SUMMARY_LEVELS.get(first[1], ""), [m[2] if m else None for m in prefixed]
        else:
            yield name, _level_of(name, codes), codes
    whole: Codes = []
    for level, digits in _NESTED:  # older Census files give a code only in parts
        found = [n for n in columns if re.fullmatch(rf"{level}(fp|ce)?\d*", n)]
        if not found:
            return
        parts = [(code or "").zfill(digits) for code in columns[found[0]]]
        whole = [f"{a}{b}" for a, b in zip(whole or [""] * len(parts), parts, strict=True)]
        if _tells_apart(whole):
            yield f"parts of {level}", level, whole


def candidate_codes(columns: Mapping[str, np.ndarray], count: int) -> list[list[dict[str, str]]]:
    """For each feature, its code in each such column. SQL picks the one that meets the study."""
    texts = {plain_name(name): _as_text(values) for name, values in columns.items()}
    features: list[list[dict[str, str]]] = [[] for _ in range(count)]
    for field, level, codes in _candidates(texts):
        for feature, code in zip(features, codes, strict=True):
            if code and level is not None:
                feature.append({"field": field, "level": level, "code": code})
    return features
