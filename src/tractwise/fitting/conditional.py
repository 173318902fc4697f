"""The normal approximation to the effects' posterior for given SDs.

Each area's own effect touches only that area's rows, so its block of the Hessian is diagonal.
Eliminating it leaves a Schur complement no larger than the number of shared coefficients.
"""

from dataclasses import dataclass
from itertools import combinations, product

import numpy as np
from scipy import linalg, sparse

from tractwise.cells import Floats
from tractwise.fitting.design import Design, Rows
from tractwise.fitting.likelihoods import Likelihood

_MOST_STEPS = 100
_TOLERANCE = 1e-6  # on the log posterior


@dataclass(frozen=True)
class Curvature:
    root: Floats  # lower Cholesky factor of the shared coefficients' marginal precision
    own_precision: Floats  # given the shared coefficients
    pull: Floats  # how far each own effect falls for a unit rise in each shared coefficient

    def solve(self, shared: Floats, own: Floats) -> tuple[Floats, Floats]:
        step = linalg.cho_solve((self.root, True), shared - self.pull.T @ own, check_finite=False)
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
    cell_part, area_part = design.parts(shared, own)
    return sum((cell_part[at] for at in rows.personal), area_part[rows.area])


def _project(design: Design, rows: Rows, values: Floats) -> tuple[Floats, Floats]:
    """The transposed design matrix times a value for each row."""
    by_cell = sum(np.bincount(at, values, len(design.cell_columns)) for at in rows.personal)
    by_area = np.bincount(rows.area, values, len(design.own_scale))
    shared = np.concatenate([by_cell @ design.cell_columns, by_area @ design.area_columns])
    return shared, by_area * design.own_scale


def _among_cells(cells: Floats, rows: Rows, information: Floats) -> Floats:
    """The information that the cells' coefficients share."""
    count = len(cells)
    corner = (cells.T * sum(np.bincount(at, information, count) for at in rows.personal)) @ cells
    if not rows.traits:
        return corner
    pairs = (a * count + b for a, b in combinations(rows.personal, 2))
    between = sum(np.bincount(pair, information, count**2) for pair in pairs)
    crossed = cells.T @ (sparse.csr_array(np.reshape(between, (count, count))) @ cells)
    return corner + crossed + crossed.T


def _curvature(
    design: Design, rows: Rows, information: Floats, sds: Floats, own_sd: float
) -> Curvature:
    cells, areas, scale = design.cell_columns, design.area_columns, design.own_scale
    size = len(scale) * len(cells)
    table = sum(np.bincount(rows.area * len(cells) + at, information, size) for at in rows.personal)
    mixed = np.reshape(table, (len(scale), -1)) @ cells
    by_area = np.bincount(rows.area, information, len(scale))
    own_precision = scale**2 * by_area + own_sd**-2
    left = (
        own_sd**-2 / own_precision
    )  # the share of an area's information that its own effect leaves
    taken = mixed * (scale / np.sqrt(own_precision))[:, None]
    kept = areas * np.sqrt(left * by_area)[:, None]
    corner = _among_cells(cells, rows, information) - taken.T @ taken
    side = (mixed * left[:, None]).T @ areas
    schur = np.block([[corner, side], [side.T, kept.T @ kept]]) + np.diag(sds**-2)
    pull = np.hstack([mixed, areas * by_area[:, None]])
    pull *= (scale / own_precision)[:, None]
    return Curvature(linalg.cholesky(schur, lower=True), own_precision, pull)


def find_mode(
    design: Design, data: Likelihood, learned: Floats, start: Conditional | None = None
) -> Conditional:
    """Newton's method, halving any step that lowers the posterior."""
    sds, own_sd = design.prior_sds(learned)

    def expand(shared: Floats, own: Floats) -> tuple[float, Floats, Floats]:
        value, slope, information = data.expand(predictor(design, data.rows, shared, own))
        penalty = np.sum((shared / sds) ** 2) + np.sum((own / own_sd) ** 2)
        return value - penalty / 2, slope, information

    shared = start.shared if start else np.zeros(len(sds))
    own = start.own if start else np.zeros(len(design.own_scale))
    value, slope, information = expand(shared, own)
    for _ in range(_MOST_STEPS):
        curvature = _curvature(design, data.rows, information, sds, own_sd)
        by_shared, by_own = _project(design, data.rows, slope)
        by_shared, by_own = by_shared - shared / sds**2, by_own - own / own_sd**2
        step, own_step = curvature.solve(by_shared, by_own)
        if converged := bool(step @ by_shared + own_step @ by_own < _TOLERANCE):
            break
        for size in 0.5 ** np.arange(30):
            trial = expand(shared + size * step, own + size * own_step)
            if trial[0] >= value:
                break
        shared, own = shared + size * step, own + size * own_step
        value, slope, information = trial
    log_determinants = (
        np.log(np.diag(curvature.root) * sds).sum()
        + np.log(curvature.own_precision * own_sd**2).sum() / 2
    )
    return Conditional(shared, own, curvature, value - log_determinants, converged)


def mean(design: Design, data: Likelihood, mode: Conditional) -> tuple[Floats, Floats]:
    """The mode moved by the first skewness term. Draws about the mode overstate a rare outcome."""
    curvature, rows, split = mode.curvature, data.rows, design.cell_columns.shape[1]
    inverse_root = curvature.inverse_root
    by_cell = design.cell_columns @ inverse_root[:split]
    through_own = -design.own_scale[:, None] * curvature.pull
    through_own[:, split:] += design.area_columns
    by_area = through_own @ inverse_root
    area_variance = np.sum(by_area**2, axis=1) + design.own_scale**2 / curvature.own_precision
    among_cells, with_area = by_cell @ by_cell.T, by_area @ by_cell.T
    variance = (
        sum(among_cells[a, b] for a, b in product(rows.personal, repeat=2))
        + area_variance[rows.area]
        + 2 * sum(with_area[rows.area, at] for at in rows.personal)
    )
    skew = data.information_slope(predictor(design, rows, mode.shared, mode.own))
    shared, own = curvature.solve(*_project(design, rows, -skew * variance / 2))
    return mode.shared + shared, mode.own + own
