"""A design's log posterior and its gradient, in the coordinates that `nuts` samples.

One compiled function serves every design, since the design is its data. It is the density of
`bambi_model`, up to a constant, and a test holds it to that.

A point is three runs of standard coordinates: the learned log SDs, the shared coefficients and the
areas' own effects. Each effect is stretched by how its posterior SD follows its prior SD, which
makes those with little data non-centred and leaves those with much data centred.
"""

from typing import Any

import numba
import numpy as np
from scipy import sparse

from tractwise.cells import Floats
from tractwise.compiling import inner
from tractwise.fitting.answers import add_answers
from tractwise.fitting.design import Design
from tractwise.fitting.laplace import Peak
from tractwise.fitting.likelihoods import Binomial

# The arrays of a packed model. `_EFFECTS` and `_SDS` have a row for each of the names below them.
(
    _SDS,
    _SDS_ROOT,
    _EFFECTS,
    _GOVERNOR,
    _ROOT,
    _PULL,
    _CELL_STARTS,
    _CELL_COLUMNS,
    _CELL_VALUES,
    _AREA_COLUMNS,
    _OWN_SCALE,
    _CASES,
    _PAIRS,
    _TOTALS,
) = range(14)
_PEAK, _SHAPE, _RATE = range(3)
_MODE, _PRIOR_SHARE, _PRIOR_SD, _OWN_ROOT = range(4)
_HEADER = 2 * (_TOTALS + 1)


def pack(design: Design, data: Binomial, peak: Peak) -> Floats:
    """All in one buffer, after a header of each array's start and length."""
    curvature, names = peak.mode.curvature, list(design.learned)
    sds, own_sd = design.prior_sds(np.exp(peak.log_sds))
    share = sds**-2 / np.sum(curvature.root**2, axis=1)
    effects = np.stack([peak.mode.shared, share, sds, np.zeros_like(sds)])
    governor = np.full(len(sds), len(names))  # an SD that is not learned never changes
    for at, name in enumerate(names):
        governor[design.slices.get(name, slice(0))] = at
    areas = len(design.own_scale) if "own" in names else 0
    precision = curvature.own_precision[:areas]
    own = [peak.mode.own[:areas], own_sd**-2 / precision, np.full(areas, own_sd), precision**-0.5]
    cells, pattern = sparse.csr_array(design.cell_columns), data.rows.pattern(design)
    priors = design.learned.values()
    arrays = [
        np.array([peak.log_sds, [p.shape for p in priors], [p.rate for p in priors]], float),
        np.linalg.cholesky(peak.covariance),
        np.hstack([effects, own]),
        np.append(governor, np.full(areas, len(names) - 1)).astype(np.uint32),
        # These two only choose the coordinates, so rounding them changes no density.
        curvature.inverse_root.astype(np.float32),
        curvature.pull[:areas].astype(np.float32),
        *(cells.indptr.astype(np.uint32), cells.indices.astype(np.uint32), cells.data),
        *(design.area_columns.astype(float), design.own_scale.astype(float)),
        *(data.cases @ pattern.members, pattern.pairs, data.totals.astype(float)),
    ]
    parts = [array.tobytes().ljust(-(-array.nbytes // 64) * 64, b"\0") for array in arrays]
    starts = 8 * _HEADER + np.cumsum([0, *map(len, parts[:-1])])
    header = [(at // a.itemsize, a.size) for at, a in zip(starts, arrays, strict=True)]
    return np.frombuffer(b"".join([np.array(header, np.int64).tobytes(), *parts])).copy()


@inner
def _array(model: Any, which: int, kind: Any) -> Any:
    header = numba.carray(model, _HEADER, np.int64)
    start, end = header[2 * which], header[2 * which] + header[2 * which + 1]
    return numba.carray(model, end, kind)[start:]


@inner
def _dot(one: Any, other: Floats) -> float:
    total = 0.0
    for i in range(len(other)):
        total += one[i] * other[i]
    return total


@inner
def _add(total: Floats, factor: float, values: Any) -> None:
    for i in range(len(total)):
        total[i] += factor * values[i]


@inner
def _place(model: Any, point: Floats, values: Floats) -> tuple[Floats, Floats, Floats]:
    """Fills `values` with the log SDs and the effects. Returns the changes of the log SDs, and each
    effect's stretch and centre."""
    sds, of = _array(model, _SDS, np.float64), _array(model, _EFFECTS, np.float64)
    governor, root = _array(model, _GOVERNOR, np.uint32), _array(model, _ROOT, np.float32)
    learned, count, pull = len(sds) // 3, len(governor), _array(model, _PULL, np.float32)
    shared = round(np.sqrt(len(root)))
    change, widening = np.zeros(learned + 1), np.zeros(learned + 1)
    for i in range(learned):
        change[i] = _dot(_array(model, _SDS_ROOT, np.float64)[i * learned :], point[:learned])
        values[i], widening[i] = sds[_PEAK * learned + i] + change[i], np.expm1(-2 * change[i])
    stretch, centre, moved = np.zeros(count), np.zeros(count), np.zeros(shared)
    for i in range(count):
        stretch[i] = 1 / np.sqrt(1 + of[_PRIOR_SHARE * count + i] * widening[governor[i]])
        centre[i] = of[_MODE * count + i]
        if i < shared:
            deviation = _dot(root[i * shared + i :], point[learned + i : learned + shared])
        else:
            centre[i] -= _dot(pull[(i - shared) * shared :], moved)
            deviation = of[_OWN_ROOT * count + i] * point[learned + i]
        values[learned + i] = stretch[i] * (stretch[i] * centre[i] + deviation)
        if i < shared:
            moved[i] = values[learned + i] - centre[i]
    return change, stretch, centre


@inner
def _likelihood(model: Any, effects: Floats, shared: int, gradient: Floats) -> float:
    starts, columns = (
        _array(model, _CELL_STARTS, np.uint32),
        _array(model, _CELL_COLUMNS, np.uint32),
    )
    values, areas = (
        _array(model, _CELL_VALUES, np.float64),
        _array(model, _AREA_COLUMNS, np.float64),
    )
    scale, cases = _array(model, _OWN_SCALE, np.float64), _array(model, _CASES, np.float64)
    cells, width, has_own = len(starts) - 1, len(areas) // len(scale), len(effects) > shared
    odds, slopes, value = np.zeros(len(cases)), np.zeros(len(cases)), 0.0
    for row in range(len(cases)):
        logit, area = 0.0, row - cells
        if row < cells:
            for at in range(starts[row], starts[row + 1]):
                logit += values[at] * effects[columns[at]]
        else:
            logit = _dot(areas[area * width :], effects[shared - width : shared])
            logit += scale[area] * effects[shared + area] if has_own else 0.0
        odds[row], slopes[row] = np.exp(logit), cases[row]
        value += cases[row] * logit
    pairs, totals = _array(model, _PAIRS, np.uint32), _array(model, _TOTALS, np.float64)
    value += add_answers(pairs, totals, odds, slopes)
    for row in range(cells):
        for at in range(starts[row], starts[row + 1]):
            gradient[columns[at]] += values[at] * slopes[row]
    for area in range(len(scale)):
        _add(gradient[shared - width : shared], slopes[cells + area], areas[area * width :])
        if has_own:
            gradient[shared + area] = scale[area] * slopes[cells + area]
    return value


@inner
def _density(model: Any, point: Floats, gradient: Floats) -> float:
    sds, of = _array(model, _SDS, np.float64), _array(model, _EFFECTS, np.float64)
    governor, root = _array(model, _GOVERNOR, np.uint32), _array(model, _ROOT, np.float32)
    learned, count, pull = len(sds) // 3, len(governor), _array(model, _PULL, np.float32)
    shared, values = round(np.sqrt(len(root))), np.zeros(len(point))
    change, stretch, centre = _place(model, point, values)
    effects, by_effect, by_change = values[learned:], np.zeros(count), np.zeros(learned + 1)
    value, narrowing = _likelihood(model, effects, shared, by_effect), np.zeros(learned + 1)
    for i in range(learned + 1):
        narrowing[i] = np.exp(-2 * change[i])
    for i in range(len(gradient)):
        gradient[i] = 0
    # Last to first, since an area's own effect is centred on the shared ones.
    for i in range(count - 1, -1, -1):
        at, precision = governor[i], narrowing[governor[i]] / of[_PRIOR_SD * count + i] ** 2
        square, slope = precision * effects[i] ** 2, by_effect[i] - precision * effects[i]
        value += np.log(stretch[i]) - square / 2 - change[at]
        growth = stretch[i] ** 2 * of[_PRIOR_SHARE * count + i] * narrowing[at]  # of log stretch
        by_change[at] += square - 1 + growth
        by_change[at] += growth * slope * (effects[i] + stretch[i] ** 2 * centre[i])
        if i < shared:
            own = gradient[learned + i : learned + shared]
            _add(own, slope * stretch[i], root[i * shared + i :])
        else:
            gradient[learned + i] = slope * stretch[i] * of[_OWN_ROOT * count + i]
            _add(by_effect[:shared], -slope * stretch[i] ** 2, pull[(i - shared) * shared :])
    for i in range(learned):
        shape, rate = sds[_SHAPE * learned + i], sds[_RATE * learned + i] * np.exp(values[i])
        value += shape * values[i] - rate
        along = _array(model, _SDS_ROOT, np.float64)[i * learned :]
        _add(gradient[:learned], by_change[i] + shape - rate, along)
    return value


def log_density(size: int, point: Any, gradient: Any, value: Any, model: Any) -> int:
    """As nutpie calls it. A positive status marks a divergence."""
    slopes = numba.carray(gradient, size)
    value[0] = _density(model, numba.carray(point, size), slopes)
    for slope in slopes:
        if not np.isfinite(slope):
            return 3
    return 0 if np.isfinite(value[0]) else 4


def expand(size: int, _expanded: int, point: Any, values: Any, model: Any) -> int:
    """The log SDs, shared coefficients and own effects at a point."""
    _place(model, numba.carray(point, size), numba.carray(values, size))
    return 0
