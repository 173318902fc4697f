"""The part of a covariate's difference from the area around it that a slope is applied to."""

import numpy as np

from tractwise.cells import Floats


def carried(difference: Floats, share: float, reach: float) -> Floats:
    """A small difference counts by `share`, and a large one levels off at `share` of `reach`."""
    return share * reach * np.tanh(difference / reach)
