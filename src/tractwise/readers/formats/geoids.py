"""Census area codes: text of a fixed length for each level."""

import re
import unicodedata
from collections import Counter
from functools import cache

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tractwise.project import read_seed
from tractwise.readers.files.numbers import without_marks
from tractwise.readers.files.sheet import Rows

DIGITS = {"state": 2, "county": 5, "tract": 11, "block_group": 12, "block": 15, "zcta": 5}
NESTED = ("state", "county", "tract", "block_group", "block")
SUMMARY_LEVELS = {
    "040": "state",
    "050": "county",
    "140": "tract",
    "150": "block_group",
    "100": "block",
    "101": "block",
    "860": "zcta",
}
# The level above, and the digits that this level adds to its code.
_PARTS = {
    "county": ("state", 3),
    "tract": ("county", 6),
    "block_group": ("tract", 1),
    "block": ("tract", 4),
}
# States, DC, territories, and 90 to 99 for generated data.
_STATES = pa.array(
    f"{code:02}"
    for code in (*range(1, 57), 60, 66, 69, 72, 74, 78, *range(90, 100))
    if code not in (3, 7, 14, 43, 52)
)
_TRACT_NUMBER = r"^\d{1,4}(\.\d\d?)?$"  # such as 9601.02
# NHGIS's GISJOIN, or a ZCTA's name.
_SPELLED_OUT = r"^G(\d\d)0(?:(\d{3})0(\d*))?$|^ZCTA5? (\d{5})$"
_KIND_OF_COUNTY = (
    r" (county|parish|borough|census area|city and borough|municipio|municipality|city)$"
)


def _written_out(code: str) -> str:
    """`1.9001E+04` as `19001`, but only if it has kept every digit."""
    match = re.fullmatch(r"(\d)[.,](\d+)[eE]\+(\d\d?)", code)
    return match[1] + match[2] if match and len(match[2]) == int(match[3]) else code


def bare_codes(rows: Rows, column: str) -> pa.Array:
    """The codes without Census's prefix, and without what a spreadsheet adds."""
    codes = rows.text(column)
    if pc.all(pc.ascii_is_decimal(codes)).as_py():
        return codes
    if pc.all(pc.string_is_ascii(codes)).as_py() is False:  # such as full-width digits
        codes = pa.array(unicodedata.normalize("NFKC", code) for code in codes.to_pylist())
    codes = pc.replace_substring_regex(codes, r"^'|^\w{5}(\w\w)?[Uu][Ss]", "")
    codes = pc.replace_substring_regex(codes, r'^="(\d+)"$|^(\d+)[.,]0$', r"\1\2")
    codes = pc.replace_substring_regex(codes, _SPELLED_OUT, r"\1\2\3\4")
    if pc.any(pc.match_substring(codes, "+")).as_py():
        codes = pa.array(map(_written_out, codes.to_pylist()))
    return without_marks(codes, r"^\d{1,3}([,. ]\d{3})+$", "[,. ]")


def tract_codes(numbers: pa.Array) -> pa.Array:
    """9601.02 as 960102."""
    return pc.round(pc.multiply(numbers.cast(pa.float64()), 100)).cast(pa.int64())


def _respelled(rows: Rows, level: str, column: str, codes: pa.Array) -> pa.Array:
    if level == "zcta":  # the ACS put the state first in some years
        return pc.replace_substring_regex(codes, r"^(?:0?[1-9]|[1-5]\d|72)(\d{5})$", r"\1")
    if pc.all(pc.ascii_is_decimal(codes)).as_py():
        return codes
    if level == "state":
        return state_codes(codes)
    if level == "county":
        return county_codes(codes, geoids(rows, "state") if "state" in rows.arrays else None)
    if column == "tract" and pc.all(pc.match_substring_regex(codes, _TRACT_NUMBER)).as_py():
        return pc.ascii_lpad(tract_codes(codes).cast(pa.string()), 6, "0")
    return codes


def geoids(rows: Rows, level: str, column: str | None = None) -> pa.Array:
    """Full codes with their leading zeros, from one column or from a column for each part."""
    column = column or level
    codes, width = bare_codes(rows, column), DIGITS[level]
    rows.sheet.use(column, f"{level.replace('_', ' ')} code")
    codes = _respelled(rows, level, column, codes)
    fix = f"Give the {width}-digit {level} code. In a spreadsheet, store the column as text."
    problem = f"which is not a {level} code"
    rows.refuse(pc.invert(pc.ascii_is_decimal(codes)), column, problem, fix)
    lengths = np.asarray(pc.binary_length(codes))
    parent, digits = _PARTS.get(column, ("", 0))
    if parent in rows.arrays and (lengths <= digits).all():
        if column == "tract" and pc.any(pc.match_substring_regex(codes, r"^0\d")).as_py():
            # No leading zeros were lost, so tract 0201 may be 020100.
            rows.refuse(lengths == 4, column, "which may lack its last two digits", fix)
        part = pc.ascii_lpad(codes, digits, "0")
        return pc.binary_join_element_wise(geoids(rows, parent), part, "")
    shortest = 3 if level == "zcta" else width - 1  # ZCTAs start at 00601, states at 01
    rows.refuse((lengths < shortest) | (lengths > width), column, problem, fix)
    if (lengths < width).any():
        codes = pc.ascii_lpad(codes, width, "0")
    if level != "zcta":
        states = pc.binary_slice(codes.view(pa.binary()), 0, 2).view(pa.string())
        unknown = pc.invert(pc.is_in(states, _STATES))
        rows.refuse(unknown, column, "which does not start with a state's code", fix)
    return codes


def _key(name: str) -> str:
    letters = unicodedata.normalize("NFKD", name.lower()).encode("ascii", "ignore").decode()
    return re.sub(r"[^a-z\d]", "", re.sub(r"\bsaint\b", "st", letters))


@cache
def _states() -> dict[str, str]:
    spellings = ("name", "postal_code")
    return {_key(row[by]): row["state"] for row in read_seed("states") for by in spellings}


@cache
def _counties() -> dict[str, str]:
    """By state and name. A bare name serves unless two share it, as Baltimore's city and county."""
    rows = [(row["county"], row["name"].lower()) for row in read_seed("county_names")]
    bare = [(code[:2] + _key(re.sub(_KIND_OF_COUNTY, "", name)), code) for code, name in rows]
    uses = Counter(key for key, _ in bare)
    whole = {code[:2] + _key(name): code for code, name in rows}
    return {key: code for key, code in bare if uses[key] == 1} | whole


def state_codes(given: pa.Array) -> pa.Array:
    """What is no state's name or postal code stays as it is."""
    encoded = pc.dictionary_encode(given)
    codes = [_states().get(_key(text), text) for text in encoded.dictionary.to_pylist()]
    return pa.array(codes, pa.string()).take(encoded.indices)


def county_codes(given: pa.Array, states: pa.Array | None) -> pa.Array:
    """From `Adair` beside its state's code, or from `Adair County, Iowa`."""

    def code(text: str, state: str) -> str:
        name, comma, own = text.rpartition(",")
        key = _states().get(_key(own), "") + _key(name) if comma else state + _key(text)
        return _counties().get(key, text)

    beside = [""] * len(given) if states is None else states.to_pylist()
    return pa.array(map(cache(code), given.to_pylist(), beside), pa.string())
