"""Keep a parent's total when its logit is spread over its parts."""

import numpy as np
from scipy import sparse

from tractwise.cells import Floats
from tractwise.poststratify.kernels import Singles, power_sums, to_odds

_LAST_STEP = 0.02  # Halley's method leaves an error of about a twelfth of its last step cubed
_MOST_STEPS = 50


def mean_logit(shares: Floats | sparse.csr_array, logits: Floats, rate: float) -> Floats:
    """The one shift that gives about the cases of small shifts `logits` among these `shares` of
    people with that rate. Any other people are not shifted."""
    bend = 1 - 2 * rate if abs(1 - 2 * rate) > 0.01 else 0.01
    return np.log1p(shares @ np.expm1(bend * logits)) / bend


def keep_total(
    cell_odds: Singles,
    parent: Floats,
    parts: Floats,
    people: Floats,
    covered: float,
    sd: Floats,
    settled: Floats | None = None,
    tilts: tuple[Singles, Singles] | None = None,
) -> Floats:
    """For each draw, the shift in every part's logit that gives the parts the parent's cases.

    Parts that hold only the share `covered` of the parent's people need not match it. They take
    that share of the shift, and for the rest they lose only what a spread of `sd` adds to a mean.
    Nor do they answer for their `settled` logits, which lack that spread: a poor city stays poorer
    than its county. `tilts` are factors on the cells' odds, in the parent and in each part.
    """
    if people.sum() == 0:
        return np.zeros_like(parent)
    whole, each = tilts or (np.ones(people.shape[1], np.float32), np.ones(people.shape, np.float32))
    everyone = people.sum(axis=0)[None]
    target, second, third = power_sums(cell_odds, to_odds(parent[None]), everyone, whole[None])
    # Cases grow with a small shift x about as exp(bend * x) does. That gives a start so near that
    # one pass over the cells is usually enough.
    bend = (target - 3 * second + 2 * third) / np.maximum(target - second, 1e-30)
    bend = np.where(np.abs(bend) < 0.01, 0.01, np.clip(bend, -1, 1))
    expected = people @ (cell_odds[:, 0] / (1 + cell_odds[:, 0]) ** 2)
    shift = -np.log(expected @ to_odds(bend * (parts - parent)) / expected.sum()) / bend
    for _ in range(_MOST_STEPS):
        cases, second, third = power_sums(cell_odds, to_odds(parts + shift), people, each)
        slope = np.maximum(cases - second, 1e-30)
        newton = np.clip((target - cases) / slope, -1, 1)
        step = newton / (1 + newton * np.clip((cases - 3 * second + 2 * third) / slope, -1, 1) / 2)
        shift += step
        if np.abs(step).max() < _LAST_STEP:
            break
    if covered < 1 and settled is not None:
        shift -= keep_total(cell_odds, parent, settled, people, 1, sd, tilts=tilts)
    return covered * shift - (1 - covered) * sd**2 * (1 - 2 * target / people.sum()) / 2
