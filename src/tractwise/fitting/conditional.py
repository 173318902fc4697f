"""The normal approximation to the effects' posterior for given SDs.

Each area's own effect touches only that area's rows, so its block of the Hessian is diagonal.
Eliminating it leaves a Schur complement no larger than the number of shared coefficients.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import linalg

from tractwise.cells import Floats
from tractwise.fitting.design import Design, Rows
from tractwise.fitting.likelihoods import Likelihood

# The log posterior at a point, and its slope there.
_Expansion = Callable[[Floats], tuple[float, Floats]]
_MOST_STEPS, _MOST_CHEAP_STEPS = 100, 20
_TOLERANCE = 1e-6  # on the log posterior
# Areas times coefficients. Below it, and without education or income, Newton's steps cost little.
_DEAR_CURVATURE = 100_000


@dataclass(frozen=True)
class Curvature:
    root: Floats  # lower Cholesky factor of the shared coefficients' marginal precision
    own_precision: Floats  # given the shared coefficients
    pull: Floats  # how far each own effect falls for a unit rise in each shared coefficient

    def solve(self, shared: Floats, own: Floats) -> tuple[Floats, Floats]:
        step = linalg.cho_solve((self.root, True), shared - own @ self.pull, check_finite=False)
        return step, own / self.own_precision - self.pull @ step

    def deviations(self, rng: np.random.Generator, draws: int) -> tuple[Floats, Floats]:
        noise = rng.standard_normal((len(self.root), draws))
        shared = linalg.solve_triangular(self.root, noise, lower=True, trans="T")
        own = rng.standard_normal((len(self.own_precision), draws))
        return shared, own / np.sqrt(self.own_precision)[:, None] - self.pull @ shared

    @property
    def inverse_root(self) -> Floats:
        return linalg.solve_triangular(self.root, np.eye(len(self.root)), lower=True).T


@dataclass(frozen=True)
class Conditional:
    shared: Floats
    own: Floats
    curvature: Curvature
    log_evidence: float
    converged: bool


def predictor(design: Design, rows: Rows, shared: Floats, own: Floats) -> Floats:
    return rows.pattern(design).members @ np.concatenate(design.parts(shared, own))


def _project(design: Design, by_part: Floats) -> tuple[Floats, Floats]:
    """Slopes in the coefficients, from those in the cells' and areas' parts."""
    by_cell, by_area = np.split(by_part, [len(design.cell_columns)])
    shared = np.concatenate([by_cell @ design.cell_columns, by_area @ design.area_columns])
    return shared, by_area * design.own_scale


def _curvature(
    design: Design, rows: Rows, information: Floats, sds: Floats, own_sd: float
) -> Curvature:
    cells, areas, scale = design.cell_columns, design.area_columns, design.own_scale
    among_cells, with_areas = rows.pattern(design).sums(information)
    by_area = np.bincount(rows.area, information, len(scale))
    mixed, own_precision = with_areas @ cells, scale**2 * by_area + own_sd**-2
    left = own_sd**-2 / own_precision  # the share of an area's information that its effect leaves
    taken = mixed * (scale / np.sqrt(own_precision))[:, None]
    kept = areas * np.sqrt(left * by_area)[:, None]
    half = cells.T @ (among_cells @ cells)
    corner, side = half + half.T - taken.T @ taken, mixed.T @ (areas * left[:, None])
    schur = np.block([[corner, side], [side.T, kept.T @ kept]]) + np.diag(sds**-2)
    pull, weight = np.empty((len(scale), len(sds))), (scale / own_precision)[:, None]
    np.multiply(mixed, weight, out=pull[:, : cells.shape[1]])
    np.multiply(areas, weight * by_area[:, None], out=pull[:, cells.shape[1] :])
    return Curvature(linalg.cholesky(schur, lower=True, check_finite=False), own_precision, pull)


def _approach(posterior: _Expansion, point: Floats, near: Curvature) -> Floats:
    """Steps towards the mode by L-BFGS, from the curvature of a mode nearby. A few cost less than
    one new curvature, and usually leave Newton's method nothing to do."""
    (value, slope), count = posterior(point), len(near.root)
    history: list[tuple[Floats, Floats]] = []  # each step, and the fall in slope over it
    for _ in range(_MOST_CHEAP_STEPS):
        step, weights = slope, []
        for move, fall in reversed(history):
            weights.append(move @ step / (move @ fall))
            step = step - weights[-1] * fall
        step = np.concatenate(near.solve(step[:count], step[count:]))
        for (move, fall), weight in zip(history, reversed(weights), strict=True):
            step += (weight - fall @ step / (move @ fall)) * move
        if step @ slope < _TOLERANCE / 10:
            break
        higher, next_slope = posterior(point + step)
        if not step @ (slope - next_slope) > 0:
            break
        history.append((step, slope - next_slope))
        if higher >= value:
            point, value, slope = point + step, higher, next_slope
    return point


def find_mode(
    design: Design, data: Likelihood, learned: Floats, start: Conditional | None = None
) -> Conditional:
    """Newton's method, halving any step that lowers the posterior."""
    sds, own_sd = design.prior_sds(learned)
    count, prior = len(sds), np.append(sds, np.full(len(design.own_scale), own_sd)) ** -2.0

    likelihood = data.of_parts(data.rows.pattern(design))

    def posterior(point: Floats) -> tuple[float, Floats]:
        value, slope = likelihood(np.concatenate(design.parts(point[:count], point[count:])))
        pull = prior * point
        return value - float(prior @ point**2) / 2, np.concatenate(_project(design, slope)) - pull

    point = np.zeros(len(prior))
    if start:
        point = np.append(start.shared, start.own)
        if data.rows.traits or start.curvature.pull.size > _DEAR_CURVATURE:
            point = _approach(posterior, point, start.curvature)
    value, slope = posterior(point)
    for _ in range(_MOST_STEPS):
        information = data.information_at(predictor(design, data.rows, *np.split(point, [count])))
        curvature = _curvature(design, data.rows, information, sds, own_sd)
        step = np.concatenate(curvature.solve(slope[:count], slope[count:]))
        if converged := bool(step @ slope < _TOLERANCE):
            break
        for size in 0.5 ** np.arange(30):
            trial = posterior(point + size * step)
            if trial[0] >= value:
                break
        point, (value, slope) = point + size * step, trial
    log_determinants = (
        np.log(np.diag(curvature.root) * sds).sum()
        + np.log(curvature.own_precision * own_sd**2).sum() / 2
    )
    return Conditional(point[:count], point[count:], curvature, value - log_determinants, converged)


def mean(design: Design, data: Likelihood, mode: Conditional) -> tuple[Floats, Floats]:
    """The mode moved by the first skewness term. Draws about the mode overstate a rare outcome."""
    curvature, rows, split = mode.curvature, data.rows, design.cell_columns.shape[1]
    skew = data.information_slope(predictor(design, rows, mode.shared, mode.own))
    if not skew.any():
        return mode.shared, mode.own
    inverse_root = curvature.inverse_root
    by_cell = design.cell_columns @ inverse_root[:split]
    through_own = -design.own_scale[:, None] * curvature.pull
    through_own[:, split:] += design.area_columns
    by_area = through_own @ inverse_root
    area_variance = np.sum(by_area**2, axis=1) + design.own_scale**2 / curvature.own_precision
    pattern = rows.pattern(design)
    variance = area_variance[rows.area] + pattern.covariances(
        by_cell @ by_cell.T, by_area @ by_cell.T
    )
    shared, own = curvature.solve(*_project(design, -skew * variance / 2 @ pattern.members))
    return mode.shared + shared, mode.own + own
