"""Compare models: DIC as published, and leave-one-record-out cross-validation."""

import numpy as np
import pandas as pd

from tractwise.cells import Floats
from tractwise.fitting.criteria import dic, leave_one_out
from tractwise.relative_risk.likelihood import area_part, class_part, log_complement, log_rate
from tractwise.relative_risk.terms import Terms

_MOST_DRAWS = 1000
_ROWS_AT_ONCE = 1000
# Only the rows whose log-likelihood varies most need smoothing. For the rest, leaving a record
# out gives the mean less half the variance, with an error of third order in a small SD.
MOST_SMOOTHED = 10_000
_BAD_SHAPE = 0.7


def _log_likelihoods(rows: pd.DataFrame, by_class: Floats, by_area: Floats) -> Floats:
    """Row by draw, for one record with the mean weight of its row."""
    risk = np.exp(by_class[rows["class"].to_numpy()] + by_area[rows["area"].to_numpy()])
    is_case = rows["is_case"].to_numpy()
    logs = log_complement(risk)
    logs[is_case] = log_rate(risk[is_case])
    return logs * (rows["weight"] / rows["respondents"]).to_numpy()[:, None]


def _chunks(positions: np.ndarray) -> list[np.ndarray]:
    return [positions[i : i + _ROWS_AT_ONCE] for i in range(0, len(positions), _ROWS_AT_ONCE)]


def criteria(records: pd.DataFrame, drawn: dict[str, Floats], terms: Terms) -> dict[str, float]:
    """All are on the scale of the deviance, where lower is better."""
    total = drawn["intercept"].shape[-1]
    kept = np.linspace(0, total - 1, min(total, _MOST_DRAWS)).astype(int)
    draws = [{name: values[..., i] for name, values in drawn.items()} for i in kept]
    by_class = np.stack([class_part(draw).ravel() for draw in draws], axis=1)
    by_area = np.stack([area_part(draw, terms).ravel() for draw in draws], axis=1)

    count = records["respondents"].to_numpy()
    means, variances, shapes = np.zeros((3, len(records)))
    for at in _chunks(np.arange(len(records))):
        logs = _log_likelihoods(records.iloc[at], by_class, by_area)
        means[at], variances[at] = logs.mean(axis=1), logs.var(axis=1, ddof=1)
    left_out = means - variances / 2
    for at in _chunks(np.argsort(-variances)[:MOST_SMOOTHED]):
        logs = _log_likelihoods(records.iloc[at], by_class, by_area)
        left_out[at], shapes[at] = leave_one_out(logs)

    centres = (part.mean(axis=1, keepdims=True) for part in (by_class, by_area))
    at_mean = count @ _log_likelihoods(records, *centres)[:, 0]
    respondents = max(count.sum(), 1)
    return {
        **dic(float(-2 * count @ means), float(at_mean)),
        "loo": float(-2 * count @ left_out),
        "loo_se": float(2 * np.sqrt(count @ (left_out - count @ left_out / respondents) ** 2)),
        "loo_bad_share": float(count @ (shapes > _BAD_SHAPE) / respondents),
    }
