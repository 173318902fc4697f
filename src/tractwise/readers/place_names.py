"""The codes of states and counties that a table gives by name."""

import re
import unicodedata
from collections import Counter
from functools import cache

import pyarrow as pa
import pyarrow.compute as pc

from tractwise.project import read_seed

_KIND = r" (county|parish|borough|census area|city and borough|municipio|municipality|city)$"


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
    bare = [(code[:2] + _key(re.sub(_KIND, "", name)), code) for code, name in rows]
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
