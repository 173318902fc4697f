"""Rank-normalised split R-hat and the bulk effective sample size (Vehtari and others, 2021).

ArviZ takes one parameter at a time, which costs more than the sampling of a state's model.
"""

import numpy as np
from scipy import fft, special

from tractwise.cells import Floats

_AT_ONCE = 64  # parameters


def _normal_scores(chains: Floats) -> Floats:
    """Of each parameter's ranks among all its draws. Ties, as when a chain stays, share one."""
    flat = chains.reshape(len(chains), -1)
    count, order = flat.shape[1], np.argsort(flat, axis=1)
    rises = np.diff(np.take_along_axis(flat, order, axis=1), axis=1) != 0
    places = np.arange(1, count, dtype=np.int32)
    doubled = np.zeros(flat.shape, np.int32)  # the sum of the first and last place of a tie
    doubled[:, 1:] = np.maximum.accumulate(rises * places, axis=1)
    doubled += count - 1
    doubled[:, -2::-1] -= np.maximum.accumulate(rises[:, ::-1] * places, axis=1)
    scores = special.ndtri((np.arange(2 * count - 1) / 2 + 5 / 8) / (count + 1 / 4))
    result = np.empty(flat.shape)
    np.put_along_axis(result, order, scores[doubled], axis=1)
    return result.reshape(chains.shape)


def _r_hat(chains: Floats) -> Floats:
    length, within = chains.shape[2], chains.var(axis=2, ddof=1).mean(axis=1)
    return np.sqrt(chains.mean(axis=2).var(axis=1, ddof=1) / within + (length - 1) / length)


def _effective(chains: Floats) -> Floats:
    """By Geyer's initial monotone sequence of the sums of pairs of autocorrelations."""
    count, length = chains.shape[1] * chains.shape[2], chains.shape[2]
    means, padded = chains.mean(axis=2), fft.next_fast_len(2 * length)
    power = np.abs(fft.rfft(chains - means[:, :, None], padded)) ** 2
    covariance = fft.irfft(power.mean(axis=1), padded)[:, :length] / length
    variance = covariance[:, :1] + means.var(axis=1, ddof=1)[:, None]
    correlation = 1 - (covariance[:, :1] * length / (length - 1) - covariance) / variance
    correlation[:, 0] = 1
    pairs = correlation[:, : max((length - 1) // 2, 1) * 2].reshape(len(chains), -1, 2)
    sums, each = pairs.sum(axis=2), np.arange(len(chains))
    kept = np.logical_and.accumulate(sums > 0, axis=1)[:, :-1]
    last = kept.sum(axis=1)
    even = np.where(
        sums[each, last] >= 0, pairs[each, last, 0], np.maximum(pairs[each, last, 0], 0)
    )
    time = 2 * np.sum(np.minimum.accumulate(sums, axis=1)[:, :-1] * kept, axis=1) + even - 1
    return count / np.maximum(time, 1 / np.log10(count))


def r_hats_and_effective_draws(chains: Floats) -> tuple[Floats, Floats]:
    """`chains` is chain by draw by parameter."""
    half, found = chains.shape[1] // 2, []
    for first in range(0, chains.shape[2], _AT_ONCE):
        some = np.moveaxis(chains[:, :, first : first + _AT_ONCE], 2, 0)
        split = np.ascontiguousarray(np.concatenate([some[..., :half], some[..., -half:]], axis=1))
        bulk = _normal_scores(split)
        tails = _normal_scores(np.abs(split - np.median(split, axis=(1, 2), keepdims=True)))
        with np.errstate(all="ignore"):  # a chain that never moves has no variance
            found.append([np.maximum(_r_hat(bulk), _r_hat(tails)), _effective(bulk)])
    r_hats, effective = np.hstack(found)
    return r_hats, effective
