"""Slopes, spreads, shared noise and the mix, on made-up cells and without dbt."""

from itertools import pairwise

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit, logit

from tractwise.cells import FACTORS, GROUP_OF
from tractwise.effects.area_rates import area_rates
from tractwise.effects.slopes import judge_slope
from tractwise.effects.spread import choose_spread, weigh_evidence
from tractwise.multilevel.fit import fit_multilevel
from tractwise.places.geography import Geography, Mix
from tractwise.places.noise import among_neighbours, area_noise, tract_noise
from tractwise.poststratify.kernels import to_odds
from tractwise.poststratify.mixing import Mixer
from tractwise.poststratify.totals import keep_total
from tractwise.study.settings import Settings

INCOMES = np.array(FACTORS["income"][:5])
WHITE_WOMEN = np.arange(0, 208, 16)


def records(count, by_income=0.0, by_region=0.0, by_telephone=0.0, states=("19",), seed=0):
    """Logits are -1.5 plus a step for each level of income, and effects of 40 regions a state."""
    rng = np.random.default_rng(seed)
    state = rng.integers(len(states), size=count)
    income, region, telephone = (rng.integers(n, size=count) for n in (5, 40, 2))
    regions = by_region * rng.standard_normal((len(states), 40))
    logits = -1.5 + by_income * (income - 2) + regions[state, region] + by_telephone * telephone
    codes = np.take(states, state)
    return pd.DataFrame(
        {
            "state": codes,
            "county": None,
            "residence": "unknown",
            "stratum": (codes.astype(int) * 10_000 + 1000 * telephone + 10 * region).astype(str),
            "cell": rng.choice(WHITE_WOMEN, count),
            "income": INCOMES[income],
            "is_case": rng.random(count) < expit(logits),
            **dict.fromkeys(("respondents", "weight", "squared_weight"), 1.0),
        }
    )


@pytest.mark.parametrize("sd", [0.0, 0.3])
def test_the_spread_of_regions_is_recovered_whatever_the_telephone_does(sd):
    survey = records(60_000, by_region=sd, by_telephone=0.8, states=("19", "20", "21"))
    found = weigh_evidence(survey).strata_sds(1000, np.random.default_rng(0))
    assert found.mean() == pytest.approx(sd, abs=0.05)


@pytest.mark.parametrize(("step", "direction"), [(-0.4, -1), (0, 0), (0.2, 1)])
def test_the_gradient_is_the_sd_of_incomes_effects(step, direction):
    evidence = weigh_evidence(records(20_000, by_income=step))
    assert evidence.gradient == pytest.approx(abs(step) * np.sqrt(2), abs=0.05)
    assert evidence.direction == direction


def test_the_spread_follows_the_measure_unless_it_is_given():
    def spread(survey, **settings):
        chosen, rng = Settings(**settings), np.random.default_rng(0)
        found = choose_spread(weigh_evidence(survey), 2, None, chosen, rng)
        return np.array([found.county.mean(), found.tract.mean()])

    flat, steep = records(30_000), records(30_000, by_income=-0.6, by_region=0.2)
    assert (spread(steep) > 2.5 * spread(flat)).all()
    assert spread(steep, county_sd=0.1, tract_sd=0.2) == pytest.approx([0.1, 0.2])
    assert spread(steep, spread="assumed") == pytest.approx([0.25, 0.85 * 0.25])


def judged(values, slope=1.0, by_income=-0.4, **settings):
    survey = records(100 * len(values), by_income)
    survey["place"] = np.arange(len(survey)) % len(values)
    evidence, draws = weigh_evidence(survey), np.array([slope])
    places = pd.Series(values)
    return judge_slope("poverty", draws, places, survey, True, evidence, Settings(**settings))


def test_a_slope_is_carried_by_the_number_of_places_that_it_rests_on():
    even = judged(np.resize([0.1, 0.2], 150))
    assert (even.effective_places, even.share, even.reach) == pytest.approx((150, 0.75, 0.1))
    odd = judged([0.5, 0.5] + [0.1] * 148)
    assert odd.effective_places == pytest.approx(2, abs=0.1)
    assert odd.share < 0.05


@pytest.mark.parametrize(
    ("slope", "by_income", "opposes"), [(-1, -0.4, True), (1, 0.4, True), (-1, 0.4, False)]
)
def test_a_slope_against_respondents_own_gradient_is_told_and_not_carried(
    slope, by_income, opposes
):
    limited, full = (
        judged(np.resize([0.1, 0.2], 60), slope, by_income, slopes=s) for s in ("limited", "full")
    )
    assert (limited.share == 0, full.share) == (opposes, 1)
    assert len(limited.notices()) == len(full.notices()) == opposes


def geography(survey, poverty, mix=None):
    counties = [code for code in poverty if len(code) == 5]
    population = pd.DataFrame(0.0, counties, range(208))
    population[WHITE_WOMEN] = 100.0
    return Geography(
        survey[["state", "county", "residence"]].drop_duplicates(),
        population,
        pd.Series(1.0, sorted({county[:2] for county in counties})),
        pd.Series(poverty).to_frame("poverty"),
        pd.Series({"poverty": 0.1}),
        (),
        pd.Series(0.2, counties),
        mix=mix,
    )


def rates(survey, places, **settings):
    chosen = Settings(engine="laplace", draws=200, **settings)
    fit = fit_multilevel("m", survey, np.ones(208), places, chosen)
    return area_rates(fit, places, np.ones(208)).set_index("geoid")["estimate"]


def test_a_slope_between_states_does_not_make_a_very_poor_county_very_ill():
    states = [str(code) for code in range(10, 40)]
    poverty = dict(zip(states, np.linspace(0.1, 0.2, 30), strict=True))
    survey = records(30_000, states=states)
    risk = expit(-2 + 8 * (survey["state"].map(poverty) - 0.15))
    survey["is_case"] = np.random.default_rng(1).random(len(survey)) < risk
    poverty |= {f"{state}001": poverty[state] for state in states} | {"25003": 0.5}
    limited, full = (
        rates(survey, geography(survey, poverty), slopes=slopes) for slopes in ("limited", "full")
    )
    assert full["25003"] / full["25001"] > 2.5
    assert 1 < limited["25003"] / limited["25001"] < 1.1
    assert limited["25"] == pytest.approx(full["25"], rel=0.02)


@pytest.mark.parametrize("engine", ["laplace", "nuts"])
def test_a_county_of_one_income_gets_that_incomes_rate(engine):
    survey = records(20_000, by_income=-0.4)
    shares = np.zeros((208, 5, 6))
    shares[:, -1, :5] = 0.2
    only = 1e-9 + np.tile(np.eye(6), 5)
    leans = pd.DataFrame([only[0], only[4]], ["19001", "19003"])
    mix = Mix(("income",), shares.reshape(208, 30), leans)
    places = geography(survey, {"19001": 0.1, "19003": 0.1}, mix)
    chosen = Settings(engine=engine, draws=400, county_sd=0, predictors=[])
    fit = fit_multilevel("m", survey, np.ones(208), places, chosen, cores=2)
    found = area_rates(fit, places, np.ones(208)).set_index("geoid")["estimate"]
    direct = survey.groupby("income")["is_case"].mean()[INCOMES[[0, 4]]]
    assert found[["19001", "19003"]].tolist() == pytest.approx(direct.tolist(), abs=0.006)
    assert fit.about["converged"]


def test_a_race_groups_rate_may_differ_by_state():
    survey = records(30_000, states=("19", "20", "21", "22"))
    is_black = survey.index % 3 == 0
    survey.loc[is_black, "cell"] += 1
    higher = is_black & (survey["state"] == "20")
    survey.loc[higher, "is_case"] = np.random.default_rng(1).random(higher.sum()) < 0.3
    places = geography(survey, dict.fromkeys(["19001", "20001", "20003", "21001", "22001"], 0.1))
    places.population.loc["20003"] = np.roll(places.population.loc["20003"], 1) / 2
    found = rates(survey, places, county_sd=0)
    assert found[["20001", "20003"]].tolist() == pytest.approx([expit(-1.5), 0.3], abs=0.025)
    alike = rates(survey, places, county_sd=0, interactions=[])
    assert alike["20003"] - alike["20001"] < 0.05


@pytest.mark.parametrize("seed", range(5))
def test_the_mixer_is_near_the_sum_over_every_kind_and_draw(seed):
    rng = np.random.default_rng(seed)

    def drawn(shape, spread, error):
        return rng.normal(0, spread, (*shape, 1)) + rng.normal(0, error, (*shape, 400))

    cells = drawn((208,), 0.8, 0.15) + rng.uniform(-4, 1)
    education, income = (drawn((1, n), 0.5, 0.08) + drawn((32, n), 0.2, 0.12) for n in (5, 6))
    place, county = drawn((), 0.5, 0.05), drawn((), 0.5, 0.25)
    shares, leans = rng.dirichlet(np.ones(30), 208), rng.lognormal(0, 1, (4, 30))
    people = rng.poisson(3, (4, 208)).astype(float)
    mixer = Mixer(shares, cells, education, income, place)
    tilts, logits = mixer.lean(county, leans, people)
    found = np.einsum(
        "tc,tcd->td", people, expit(mixer.marginal() + tilts[..., None] + logits[:, None])
    )

    kinds = (education[:, :, None] + income[:, None]).reshape(32, 30, -1)[GROUP_OF]
    mix = shares * leans[:, None]
    mix *= (people / mix.sum(axis=2))[..., None]
    exact = np.einsum("tck,ckd->td", mix, expit(cells[:, None] + kinds + county))
    np.testing.assert_allclose(found.mean(axis=1), exact.mean(axis=1), rtol=0.007)
    np.testing.assert_allclose(found.std(axis=1), exact.std(axis=1), rtol=0.02)


def test_part_of_a_county_keeps_what_sets_it_apart_from_the_rest():
    cells, people = to_odds(np.full((208, 50), logit(0.1))), np.ones((3, 208))
    poorer, zero = np.full((3, 50), 0.6), np.zeros(50)
    assert keep_total(cells, zero, poorer, people, 0.4, zero, poorer) == pytest.approx(0, abs=1e-6)
    assert keep_total(cells, zero, poorer, people, 1, zero, poorer) == pytest.approx(-0.6, abs=1e-4)


def test_neighbours_share_noise_and_far_areas_do_not():
    tracts = [f"19001{n:06d}" for n in range(60)]
    correlations = np.corrcoef(tract_noise(1, "m", tracts, 4000))
    assert np.diag(correlations, 1).mean() == pytest.approx(0.38, abs=0.02)
    assert np.diag(correlations, 40).mean() == pytest.approx(0, abs=0.03)

    chain = list(pairwise("abcdef"))
    noise = among_neighbours(
        lambda name: area_noise(1, "m", name, 4000), [*chain, *(pair[::-1] for pair in chain)]
    )
    correlations = np.corrcoef([noise(name) for name in "bcf"])[0]
    assert correlations[1:] == pytest.approx([1 / 1.5, 0], abs=0.04)
    assert noise("an island").std() == pytest.approx(1)
