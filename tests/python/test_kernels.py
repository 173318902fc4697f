"""The compiled loops against plain NumPy."""

import os
import subprocess
import sys

import duckdb
import numpy as np
import pyarrow as pa
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.special import expit

from tractwise.cells import CELL_SEX
from tractwise.poststratify import areas
from tractwise.poststratify.arrays import to_lists
from tractwise.poststratify.blocks import billionths
from tractwise.poststratify.draws import rounded, spread_of
from tractwise.poststratify.kernels import to_odds
from tractwise.poststratify.summaries import quantile, summarise
from tractwise.poststratify.totals import keep_total
from tractwise.poststratify.weights import MEMBERS, crude_and_adjusted

seeded = settings(max_examples=60, derandomize=True, deadline=None)


@seeded
@given(
    st.integers(0, 10**6), st.integers(100, 1200), st.sampled_from([0, 1, 7]), st.floats(0.1, 30)
)
def test_counting_finds_numpys_quantiles_despite_ties_and_poor_guesses(seed, size, digits, scale):
    values = (np.random.default_rng(seed).normal(size=size).round(digits) * scale).astype("f")
    for share, guesses in ((0.025, (-3.2, -0.4)), (0.975, (0.8, 3.6))):
        expected = np.quantile(values.astype(float), share)
        assert quantile(values, share, *guesses) == pytest.approx(expected, abs=1e-5 * scale)


@seeded
@given(st.integers(0, 10**6), st.floats(-9, 6), st.floats(0, 2), st.integers(1, 12))
def test_parts_keep_their_parents_cases_at_any_rate_and_spread(seed, level, spread, count):
    rng = np.random.default_rng(seed)
    cells, parent = rng.normal(level, 0.7, (208, 20)), rng.normal(0, 0.3, 20)
    parts = parent + rng.normal(0, spread, (count, 20))
    people = rng.poisson(0.3, (count, 208)) * rng.lognormal(0, 2, (count, 1))
    shift = keep_total(to_odds(cells), parent, parts, people, 1.0, np.zeros(20))
    cases = np.einsum("sc,scd->d", people, expit(cells + (parts + shift)[:, None]))
    np.testing.assert_allclose(cases, people.sum(axis=0) @ expit(cells + parent), rtol=1e-5)


def plain_summary(draws):
    return [draws.mean(), draws.std(ddof=1), *np.quantile(draws, [0.025, 0.975])]


@settings(max_examples=25, derandomize=True, deadline=None)
@given(st.integers(0, 10**6), st.integers(100, 250), st.booleans(), st.integers(1, 2))
def test_small_areas_have_the_summaries_of_their_draws(seed, draws, is_log, sexes):
    rng = np.random.default_rng(seed)
    cell_odds = to_odds(rng.normal(-2, 0.7, (208, draws)))
    odds = to_odds(rng.normal(0, 0.4, (3, sexes, draws)))
    tilts = to_odds(rng.normal(0, 0.2, (3, 208)))
    universe, standard = rng.choice([0, 0.4, 1], 208), rng.dirichlet(np.ones(13))
    people = rng.poisson(rng.choice([0.005, 0.05, 2], (40, 1)), (40, 208)).astype(float)
    stratum, (area, cell) = rng.integers(0, 3, 40), np.nonzero(people)
    lists = np.searchsorted(area, np.arange(41)), cell, people[area, cell]
    cells = areas.Cells(cell_odds, universe, standard, is_log)
    found = areas.summaries(cells, odds, stratum, lists, True, tilts)
    for own, at, summary in zip(people * universe, stratum, found, strict=True):
        product = cell_odds * odds[at, CELL_SEX % sexes].astype(float) * tilts[at, :, None]
        rates = np.minimum(product, 1) if is_log else product / (1 + product)
        np.testing.assert_allclose(summary[:, 0], MEMBERS @ own)
        for statistic, (weights, row) in enumerate(zip(MEMBERS * own, summary, strict=True)):
            if row[0] and statistic != 1:
                assert row[1:] == pytest.approx(plain_summary(weights @ rates / row[0]), rel=2e-5)
        if own.any():
            by_age = own.reshape(13, 16)
            mixes = [age if age.any() else by_age.sum(axis=0) for age in by_age]
            weights = np.concatenate(
                [s * mix / mix.sum() for s, mix in zip(standard, mixes, strict=True)]
            )
            assert summary[1, 1:] == pytest.approx(plain_summary(weights @ rates), rel=2e-5)
            np.testing.assert_allclose(crude_and_adjusted(own[None], standard)[0, :, 1], weights)
            alone = summarise(cell_odds, odds[at], weights[None], is_log, tilts[at])
            assert alone[0] == pytest.approx(summary[1, 1:], rel=2e-5)


@seeded
@given(st.integers(0, 10**6), st.integers(100, 3000), st.floats(-12, 8), st.floats(0, 2))
def test_rounding_keeps_a_mean_and_moves_no_draw_by_more_than_its_error(seed, count, level, sd):
    rates = expit(np.random.default_rng(seed).normal(level, sd, (3, count)))
    stored = rounded(rates).astype(float)
    assert stored.min() >= 0 and stored.max() <= 1
    np.testing.assert_allclose(stored.mean(axis=1), rates.mean(axis=1), rtol=2.6e-5)
    error = rates.std(axis=1) / np.sqrt(max(count, 1000))
    assert (np.abs(stored - rates) <= error[:, None] + 2e-7 * rates + 1e-12).all()


@pytest.mark.parametrize("level", [0, 1e-3, 0.1, 1])
def test_a_blocks_rounding_keeps_its_rate_and_never_narrows_its_interval(level):
    mean, share = np.random.default_rng(1).uniform(0.1, 1, (2, 500, 2))
    mean, sd = level * mean, level * mean * share / 4
    given = np.stack([mean, sd, mean - 2 * sd, np.minimum(mean + 2 * sd, 1)], axis=2)
    np.testing.assert_allclose(billionths(given, False).transpose(2, 0, 1), 1e9 * given, atol=1)
    found = billionths(given, True).transpose(2, 0, 1) / 1e9
    np.testing.assert_allclose(found[..., 0], mean, rtol=1e-5)
    np.testing.assert_allclose(found[..., 1], sd, rtol=0.005)
    for widening in (given[..., 2] - found[..., 2], found[..., 3] - given[..., 3]):
        assert ((widening >= 0) & (widening <= sd / 100)).all()
    assert found.max() <= 1


def test_rounded_draws_take_under_half_the_room(tmp_path):
    rng, sizes = np.random.default_rng(1), []
    rates = expit(rng.normal(-2.3, 0.4, (2000, 1)) + rng.normal(0, 0.15, (2000, 1000)))
    for name, draws in {"full": rates.astype(np.float32), "rounded": rounded(rates)}.items():
        with duckdb.connect() as session:
            session.register("given", pa.table({"draws": to_lists(draws)}))
            session.execute(f"attach '{tmp_path / name}' as file (storage_version 'v1.0.0')")
            session.execute("create table file.draws as from given")
        sizes.append((tmp_path / name).stat().st_size)
    assert sizes[1] < min(0.6 * sizes[0], 0.5 * 4 * rates.size)


def test_lists_of_draws_of_several_lengths_have_the_spread_that_sql_gives():
    rng = np.random.default_rng(1)
    lists = pa.array([rng.random(count).tolist() for count in (100, 100, 3, 1000, 100)])
    for found, draws in zip(spread_of(lists).to_pylist(), lists.to_pylist(), strict=True):
        sql = "select stddev_samp(x), quantile_cont(x, 0.025), quantile_cont(x, 0.975)"
        [expected] = duckdb.execute(f"{sql} from unnest(?) as t (x)", [draws]).fetchall()
        assert list(found.values()) == pytest.approx(expected, rel=1e-12)


def test_code_that_was_just_compiled_gives_the_bits_that_it_gives_from_the_cache(tmp_path):
    code = """
import numpy as np
from tractwise.poststratify.summaries import summarise
rng = np.random.default_rng(1)
odds = rng.random((209, 200), "f")
print(summarise(odds[1:], odds[:1], rng.random((9, 208)) / 208, False).tobytes().hex())
"""
    settings = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    first = subprocess.check_output([sys.executable, "-c", code], env=settings)
    assert list(tmp_path.rglob("*.nbc"))
    assert subprocess.check_output([sys.executable, "-c", code], env=settings) == first
