"""The multilevel fit on made-up cells, without dbt."""

from itertools import pairwise

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

from tractwise.cells import SHAPE
from tractwise.multilevel.fit import fit_multilevel
from tractwise.places.geography import Geography
from tractwise.project import read_seed
from tractwise.study.settings import PUBLISHED, Settings

WHITE = np.flatnonzero(np.indices(SHAPE)[2].ravel() == 0)


def counties_of(*states):
    return [f"{state}{2 * i + 1:03d}" for state in states for i in range(12)]


def answers(counties, rates, each=400, case_weight=1.0, residence="named"):
    """`each` white respondents a county, with noisy weights that are higher among cases."""
    rng = np.random.default_rng(3)
    records = pd.DataFrame({"county": np.repeat(counties, each)})
    records["is_case"] = rng.random(len(records)) < np.repeat(rates, each)
    records["weight"] = rng.gamma(3, size=len(records)) * case_weight ** records["is_case"]
    records["weight"] /= records["weight"].mean()
    records = records.assign(
        state=records["county"].str[:2],
        county=records["county"].where(pd.Series(residence == "named", records.index)),
        residence=residence,
        cell=rng.choice(WHITE, len(records)),
        respondents=1,
        squared_weight=records["weight"] ** 2,
    )
    keys = ["state", "county", "residence", "cell", "is_case"]
    return records.groupby(keys, dropna=False, as_index=False).sum()


def fit(survey, counties, **settings):
    population = pd.DataFrame(0.0, counties, range(208))
    population[WHITE] = 100.0
    poverty = pd.Series(np.resize([0.1, 0.2, 0.15], len(counties)), counties)
    chain = list(pairwise(counties[:-1]))  # the last is an island
    geography = Geography(
        survey[["state", "county", "residence"]].drop_duplicates(),
        population,
        pd.Series(1.0, sorted({county[:2] for county in counties})),
        poverty.to_frame("poverty"),
        pd.Series({"poverty": 0.1}),
        (*chain, *((b, a) for a, b in chain)),
        pd.Series(0.2, counties),
    )
    chosen = Settings(**{"engine": "laplace", **settings})
    result = fit_multilevel("m", survey, np.ones(208), geography, chosen)
    effects = {
        (effect.term, *labels): draws
        for effect in result.effects
        for labels, draws in zip(effect.labels.to_numpy(), effect.draws, strict=True)
    }
    cells = np.array(
        [
            effects["intercept",]
            + sum(effects[by, cell[by]] for by in ("age", "sex", "race"))
            + sum(effects.get((f"age_by_{by}", cell["age"], cell[by]), 0) for by in ("sex", "race"))
            for cell in read_seed("cells")
        ]
    )
    slope = effects.get(("covariate", "poverty"), 0)
    rates = {
        c: expit(cells[WHITE] + effects["state", c[:2]] + effects["county", c] + slope * poverty[c])
        for c in counties
    }
    return result, effects, pd.DataFrame({c: rate.mean(axis=0) for c, rate in rates.items()})


@pytest.mark.parametrize(
    ("weights", "rate"), [("none", 0.2), ("rescaled", 1 / 3), ("offset", 1 / 3)]
)
def test_weights_carry_the_rate_to_the_population(weights, rate):
    # Cases weigh double, so odds of 1 to 4 in the sample are 2 to 4 in the population.
    counties = counties_of("19")
    _, _, rates = fit(answers(counties, [0.2] * 12, 1500, 2.0), counties, weights=weights)
    assert rates.to_numpy().mean() == pytest.approx(rate, abs=0.012)


def test_assumed_county_spread_neither_moves_nor_widens_the_state():
    counties = counties_of("19")
    survey = answers(counties, [0.1] * 12, residence="unknown")
    result, effects, narrow = fit(survey, counties, county_sd=0.0)
    _, _, wide = fit(survey, counties, county_sd=0.6)
    np.testing.assert_allclose(wide.mean(axis=1), narrow.mean(axis=1), rtol=1e-5)
    assert (wide.std() > 5 * narrow.std()).all()
    assert ("covariate", "poverty") not in effects
    assert any("`poverty` is left out" in notice for notice in result.notices)
    assert any("names no county" in notice for notice in result.notices)


def test_respondents_with_a_blank_county_inform_the_counties_never_named():
    counties = counties_of("19")
    named = answers(counties[:8], [0.1] * 8)
    blank = answers(counties[8:], [0.2] * 4, residence="unnamed")
    _, _, rates = fit(pd.concat([named, blank]), counties, weights="none")
    for group, survey in ((counties[:8], named), (counties[8:], blank)):
        observed = np.average(survey["is_case"], weights=survey["respondents"])
        assert rates[group].to_numpy().mean() == pytest.approx(observed, abs=0.015)


@pytest.mark.parametrize("states", [("19",), ("19", "20", "21")])
def test_unsampled_counties_and_states_get_wider_intervals(states):
    sampled = [county for county in counties_of(*states) if county not in ("19005", "19023")]
    survey = answers(sampled, np.resize([0.08, 0.12, 0.1, 0.15], len(sampled)))
    _, _, rates = fit(survey, counties_of(*states, "55"))
    spread = rates.std() / rates.mean()
    assert spread.drop(sampled).min() > spread[sampled].max()


def test_groups_with_no_respondents_or_no_cases_stay_sensible():
    counties = counties_of("19")
    survey = answers(counties, [0.1] * 12)
    survey = survey[~(survey["is_case"] & (survey["cell"] < 16))]
    _, effects, _ = fit(survey, counties)
    assert np.abs(np.quantile(effects["race", "nhpi"], [0.025, 0.975])).max() < 1.6
    assert (
        0.001 < expit(effects["intercept",] + 0.15 * effects["covariate", "poverty"]).mean() < 0.05
    )


def test_a_study_of_one_county_gets_that_countys_rate():
    survey = answers(["19001"], [0.2], each=2000)
    result, _, rates = fit(survey, ["19001"], weights="none")
    observed = np.average(survey["is_case"], weights=survey["respondents"])
    assert rates["19001"].mean() == pytest.approx(observed, abs=0.005)
    assert rates["19001"].std() == pytest.approx(np.sqrt(0.2 * 0.8 / 2000), rel=0.15)
    assert result.about["terms_left_out"]


def test_as_published_gives_an_unsampled_county_its_neighbours_mean():
    counties = counties_of("19")
    sampled = [county for county in counties if county not in ("19005", "19023")]
    survey = answers(sampled, np.resize([0.05, 0.2, 0.1, 0.15], len(sampled)))
    _, effects, _ = fit(survey, counties, as_published=True, **PUBLISHED)
    neighbours = (effects["county", "19003"] + effects["county", "19007"]) / 2
    np.testing.assert_allclose(effects["county", "19005"], neighbours)
    assert not effects["county", "19023"].any()
    assert not effects["tract_sd",].any()


@pytest.mark.parametrize("states", [("19",), ("19", "20", "21")])
@pytest.mark.parametrize("residence", ["named", "unknown"])
def test_weights_that_say_nothing_change_little(states, residence):
    counties = counties_of(*states)
    survey = answers(counties, np.resize([0.08, 0.12], len(counties)), residence=residence)
    older = 1 + survey["cell"] / 100
    survey["weight"] /= older
    survey["squared_weight"] /= older**2
    plain, offset = (fit(survey, counties, weights=weights)[2] for weights in ("none", "offset"))
    np.testing.assert_allclose(offset.mean(), plain.mean(), rtol=0.1)
    assert 0.95 < (offset.std() / plain.std()).mean() < 1.3
