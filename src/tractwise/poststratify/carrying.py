"""The part of a covariate's difference from the area around it that a slope is applied to."""

import numpy as np

from tractwise.poststratify.kernels import Doubles


def carried(difference: Doubles, share: float, reach: float) -> Doubles:
    """A small difference counts by `share`, and a large one levels off at `share` of `reach`."""
    return share * reach * np.tanh(difference / reach)
