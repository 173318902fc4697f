"""Random numbers that follow from names, so that no order of rows or measures can change them."""

import hashlib
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import cache

import numpy as np

from tractwise.cells import Floats


def generator(seed: int, *names: str) -> np.random.Generator:
    digest = hashlib.sha256("|".join(names).encode()).digest()
    return np.random.default_rng([seed, int.from_bytes(digest[:16], "big")])


def area_noise(seed: int, measure: str, geoid: str, draws: int) -> Floats:
    """Standard normal draws, set to mean 0 and SD 1 so that like areas get like estimates."""
    values = generator(seed, measure, geoid).standard_normal(draws)
    values -= values.mean()
    return values / np.sqrt(values @ values / draws)


# From the errors of neighbouring tracts against rates that the ACS measured: a correlation of
# about 0.4 with the next tract in order of code, which falls by an eighth with each one further.
_SHARED, _KEPT = 0.46, 0.88


def _standardised(values: Floats) -> Floats:
    values = values - values.mean(axis=-1, keepdims=True)
    values /= np.sqrt(np.vecdot(values, values) / values.shape[-1])[..., None]
    return values


def tract_noise(seed: int, measure: str, tracts: Sequence[str], draws: int) -> Floats:
    """Tract by draw, for one county's tracts in order. The Census numbers neighbours in turn, so
    each takes a part of the noise of those before it."""
    before = area_noise(seed, measure, f"{tracts[0][:5]} tracts", draws)
    own = generator(seed, measure, tracts[0][:5], "own").standard_normal((len(tracts), draws))
    rows = np.sqrt(1 - _SHARED**2) / _SHARED * own
    own *= np.sqrt(1 - _KEPT**2)
    for row, added in zip(rows, own, strict=True):
        row += before
        before *= _KEPT
        before += added
    return _standardised(rows)


def among_neighbours(
    noise: Callable[[str], Floats], pairs: Iterable[tuple[str, str]]
) -> Callable[[str], Floats]:
    """Noise of which each county takes a part from its neighbours', in the study or not."""
    own, neighbours = cache(noise), defaultdict(list)
    for county, neighbour in sorted(pairs):
        if county != neighbour:
            neighbours[county].append(neighbour)

    def shared(county: str) -> Floats:
        around = neighbours.get(county, [])
        return _standardised(own(county) + sum(map(own, around)) / np.sqrt(2 * len(around) or 1))

    return shared
