"""The relative risk model on made-up cells, without dbt. Only the `fits` fixture compiles."""

from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np
import pandas as pd
import pytest
from pytensor.compile.mode import Mode
from scipy import stats
from scipy.special import logit, logsumexp

from tractwise import cells
from tractwise.fitting.criteria import leave_one_out
from tractwise.places.geography import Geography
from tractwise.relative_risk import criteria, mode, model
from tractwise.relative_risk.fit import fit_relative_risk
from tractwise.relative_risk.groups import EDUCATION
from tractwise.relative_risk.likelihood import collapse, locate, log_complement, log_rate
from tractwise.relative_risk.priors import leroux_precision
from tractwise.relative_risk.terms import choose_terms
from tractwise.study.settings import Settings

STATES = ["01", "02", "03", "04", "05", "06"]  # a chain, and 06 is an island
SURVEYED = ["01", "02", "04", "05", "06"]
COUNTIES = [f"{state}{i:03d}" for state in STATES for i in (1, 3, 5)]
POVERTY = pd.Series(np.random.default_rng(0).uniform(0.05, 0.4, len(COUNTIES)), COUNTIES)
CODE = pd.Series([2, 5, 9] * len(STATES), COUNTIES)
GROUP = np.array([0, 1, 3, 3, 3, 3, 3, 2])  # of each race
INTERCEPT = {"female": -2.9, "male": -2.4}
AGE = np.linspace(-1.1, 1.1, 12)
RACE = np.array([0, 0.3, -0.2, 0.4])
LEVEL = pd.Series([0, -0.3, -0.4, -0.8], EDUCATION)
STATE = pd.Series([0.25, 0.1, 0, -0.1, -0.25, 0], STATES)
SLOPE, REMOTE = 1.0, 0.2
AGE_AT, SEX_AT, RACE_AT = (index.ravel() for index in np.indices(cells.SHAPE))
UNCOMPILED = Mode(linker="py", optimizer=None)


def true_log_rate(rows):
    cell = rows["cell"].to_numpy()
    by_county = SLOPE * POVERTY + REMOTE * (CODE == 9)
    return (
        np.array([INTERCEPT[sex] for sex in cells.SEXES])[SEX_AT[cell]]
        + AGE[np.minimum(AGE_AT[cell], 11)]
        + RACE[GROUP[RACE_AT[cell]]]
        + LEVEL[rows["education"]].to_numpy()
        + STATE[rows["state"]].to_numpy()
        + by_county[rows["county"]].to_numpy()
    )


def answers(rows=1500, each=40, states=SURVEYED):
    rng = np.random.default_rng(1)
    county = rng.choice([code for code in COUNTIES if code[:2] in states], rows)
    table = pd.DataFrame({"state": county.astype("U2"), "county": county, "residence": "named"})
    table = table.assign(cell=rng.integers(208, size=rows), education=rng.choice(EDUCATION, rows))
    cases = rng.binomial(each, np.exp(true_log_rate(table)))
    table = pd.concat(
        [
            table.assign(is_case=is_case, respondents=n)
            for is_case, n in ((True, cases), (False, each - cases))
        ],
        ignore_index=True,
    )
    table["weight"] = table["respondents"] * rng.uniform(0.9, 1.1, len(table))
    return table[table["respondents"] > 0]


def geography_of(survey):
    chain = list(pairwise(STATES[:-1]))
    return Geography(
        survey[["state", "county", "residence"]].drop_duplicates(),
        pd.DataFrame(np.outer([5, 3, 2] * len(STATES), np.ones(208)), COUNTIES),
        pd.Series(1.0, STATES),
        pd.DataFrame({"poverty": POVERTY, "rural_urban": CODE}),
        pd.Series(dtype=float),
        (),
        pd.Series(dtype=float),
        (*chain, *((b, a) for a, b in chain)),
    )


def fit(survey, geography=None, universe=None, **settings):
    chosen = Settings(**{"model": "relative_risk", "weights": "rescaled", **settings})
    universe = np.ones(208) if universe is None else universe
    return fit_relative_risk("m", survey, universe, geography or geography_of(survey), chosen, 2)


def draws_of(result):
    """By term and labels, without the sex."""
    return {
        (effect.term, *labels[:-1]): draws
        for effect in result.effects
        for labels, draws in zip(effect.labels.to_numpy(), effect.draws, strict=True)
    }


def neighbour_matrix():
    matrix = np.eye(6, k=1)
    matrix[4, 5] = 0
    return matrix + matrix.T


def test_the_joint_state_prior_has_the_published_conditionals():
    rng, neighbours, tau = np.random.default_rng(2), neighbour_matrix(), 0.3
    dependence, effects = rng.random(6) * [1, 1, 1, 1, 1, 0], rng.normal(size=6)
    covariance = tau * np.linalg.inv(leroux_precision(dependence, neighbours))
    for k in range(6):
        rest = np.arange(6) != k
        slopes = np.linalg.solve(covariance[np.ix_(rest, rest)], covariance[rest, k])
        near = np.flatnonzero(neighbours[k])
        d = 1 - dependence[k] + dependence[k] * len(near)
        mean = dependence[k] / d * np.sum(dependence[near] * effects[near])
        assert slopes @ effects[rest] == pytest.approx(mean)
        assert covariance[k, k] - slopes @ covariance[rest, k] == pytest.approx(tau / d)


def test_the_state_precision_is_positive_definite_for_extreme_dependences():
    rng = np.random.default_rng(3)
    for _ in range(200):
        upper = np.triu(rng.random((12, 12)) < rng.random(), 1)
        dependence = np.minimum(rng.beta(0.2, 0.1, 12), 1 - 1e-6)
        least = np.linalg.eigvalsh(leroux_precision(dependence, 1.0 * (upper | upper.T)))[0]
        assert least >= 0.99 * (1 - dependence.max())


def test_the_rate_is_the_risk_up_to_the_bend_and_stays_under_one():
    low, high = np.linspace(1e-6, 0.95, 50), np.linspace(0.95, 2, 50)
    assert np.exp(log_rate(low)) == pytest.approx(low, rel=1e-12)
    assert np.exp(log_rate(high)) == pytest.approx(np.minimum(high, 1), abs=0.02)
    for risk in (low, high):
        assert np.exp(log_rate(risk)) + np.exp(log_complement(risk)) == pytest.approx(1)


def _wishart(point, name, df, scale):
    """The precision, and its log density as one of the Bartlett factors."""
    squares, size = np.exp(point[f"{name}_squares_log__"]), len(scale)
    factor = np.diag(np.sqrt(squares))
    factor[np.tril_indices(size, -1)] = point.get(f"{name}_below", [])
    root = factor @ np.linalg.inv(np.linalg.cholesky(scale))
    precision = root.T @ root
    jacobian = np.arange(size) @ np.log(squares) / 2 - (size + 1) / 2 * np.linalg.slogdet(scale)[1]
    return precision, stats.wishart.logpdf(precision, df, np.linalg.inv(scale)) + jacobian


def _normal(effects, precision):
    return stats.multivariate_normal.logpdf(effects.ravel(), cov=np.linalg.inv(precision))


@pytest.mark.parametrize("variant", [1, 2, 3])
def test_the_published_log_density_matches_scipy(variant):
    survey = answers(60)
    terms, _ = choose_terms(survey, geography_of(survey), variant, as_published=True)
    built = model.build(terms, collapse(locate(survey, terms, weighted=True)))
    rng = np.random.default_rng(4)
    point = {value.name: rng.normal(0, 0.2, value.type.shape) for value in built.value_vars}
    point["intercept"] -= 3

    fixed = np.concatenate([point[name] for name in terms.fixed])
    precision, expected = _wishart(point, "age", 4, np.eye(4))
    expected += stats.norm.logpdf(fixed, 0, np.sqrt(1000)).sum()
    expected += _normal(point["age"], np.kron(np.eye(11), precision))
    walk = np.vstack([np.zeros(4), point["age"].cumsum(axis=0)])
    group = GROUP[RACE_AT[survey["cell"]]]
    eta = point["intercept"] + np.r_[0, point["group"]][group]
    eta += np.r_[0, point["education"]][LEVEL.index.get_indexer(survey["education"])]
    eta += (walk - walk.mean(axis=0))[np.minimum(AGE_AT[survey["cell"]], 11), group]
    if variant > 1:
        v, drawn = rng.uniform(0.5, 5, 2), rng.random(6)
        point |= {
            "beta_shapes_interval__": logit((v - 0.5) / 4.5),
            "lambda_logodds__": logit(drawn),
        }
        expected += stats.beta.logpdf(drawn, *v).sum() - 2 * np.log(4.5)
        if variant == 3:
            precision, density = _wishart(point, "state", 4, np.eye(4))
        else:
            precision = np.exp(point["state_squares_log__"]) * 500
            density = stats.gamma.logpdf(precision[0], 1, scale=1000) + np.log(500)
        between = leroux_precision(drawn * [1, 1, 1, 1, 1, 0], neighbour_matrix())
        expected += density + _normal(point["state"], np.kron(between, precision))
        eta += point["poverty"] * (POVERTY[survey["county"]].to_numpy() - terms.poverty.centre)
        # Code 2 is the lowest with respondents, so it is the reference.
        eta += np.insert(point["rural_urban"], 1, 0)[CODE[survey["county"]] - 1]
        states = np.broadcast_to(point["state"], (6, 4))
        eta += states[STATE.index.get_indexer(survey["state"]), group]
    expected += survey["weight"] @ stats.bernoulli.logpmf(survey["is_case"], np.exp(eta))
    assert built.compile_logp(jacobian=False, mode=UNCOMPILED)(point) == pytest.approx(expected)


@pytest.mark.parametrize("variant", [1, 2, 3])
def test_the_samplers_coordinates_keep_the_models_density(variant):
    """Up to a constant, with the Jacobian taken by finite differences."""
    survey = answers(60)
    terms, _ = choose_terms(survey, geography_of(survey), variant, as_published=False)
    data = collapse(locate(survey, terms, weighted=True))
    original = model.build(terms, data)
    rounded, values = model.rounded(terms, data, model.coordinates(terms, data))
    outputs = rounded.replace_rvs_by_values([values[rv.name] for rv in original.free_RVs])
    convert = rounded.compile_fn(
        outputs, inputs=rounded.value_vars, mode=UNCOMPILED, point_fn=False
    )
    ends = np.cumsum([value.type.shape[0] for value in rounded.value_vars])
    densities = [m.compile_logp(mode=UNCOMPILED) for m in (rounded, original)]

    def flat(z):
        return np.concatenate([part.ravel() for part in convert(*np.split(z, ends[:-1]))])

    def gap(z):
        parts, centre = np.split(z, ends[:-1]), flat(z)
        jacobian = [(flat(z + 1e-6 * unit) - centre) / 1e-6 for unit in np.eye(len(z))]
        ours, theirs = (
            density({value.name: x for value, x in zip(m.value_vars, xs, strict=True)})
            for density, m, xs in zip(
                densities, (rounded, original), (parts, convert(*parts)), strict=True
            )
        )
        return ours - theirs - np.linalg.slogdet(jacobian)[1]

    first, second = np.random.default_rng(5).normal(size=(2, ends[-1]))
    assert gap(first) == pytest.approx(gap(second), abs=1e-3)


@pytest.fixture(scope="module")
def fits():
    return fit(answers())


@pytest.mark.parametrize("sex", cells.SEXES)
def test_the_true_effects_are_recovered(fits, sex):
    draws = draws_of(fits[sex])
    truth = {("education", level): LEVEL[level] for level in EDUCATION[1:]}
    truth |= {("covariate", "poverty"): SLOPE}
    for key, value in truth.items():
        assert abs(draws[key].mean() - value) < 3 * draws[key].std() < abs(value)
    assert fits[sex].about["converged"]
    assert fits[sex].about["attempts"] == 1
    assert not fits[sex].about["terms_left_out"]
    assert {label for effect in fits[sex].effects for label in effect.labels["sex"]} == {sex}


def test_the_published_effects_sum_to_the_true_rates_and_the_deviance():
    survey, sex = answers(), "male"
    result = fit(survey, universe=1.0 * (cells.SEXES.index(sex) == SEX_AT), county_sd=0)
    assert list(result) == [sex]
    draws, about = draws_of(result[sex]), result[sex].about
    rows = survey[SEX_AT[survey["cell"]] == cells.SEXES.index(sex)]

    def log_rate_of(row):
        age, race = cells.AGES[AGE_AT[row.cell]], cells.RACES[RACE_AT[row.cell]]
        keys = [("intercept",), ("race", race), ("age_by_race", age, race), ("county", row.county)]
        keys += [("state", row.state, race), ("education", row.education)]
        return sum(draws[key] for key in keys) + POVERTY[row.county] * draws["covariate", "poverty"]

    logs = np.array([log_rate_of(row) for row in rows.itertuples()])
    errors = logs.mean(axis=1) - true_log_rate(rows)
    assert np.sqrt(np.mean(errors**2)) < 0.16
    assert np.mean(np.abs(errors) < 2 * logs.std(axis=1)) > 0.9
    chances = np.where(rows[["is_case"]], np.exp(logs), 1 - np.exp(logs))
    assert about["mean_deviance"] == pytest.approx(-2 * np.mean(rows["weight"] @ np.log(chances)))
    assert 20 < about["complexity"] < 70
    assert about["loo"] == pytest.approx(about["dic"], abs=5)
    assert about["loo_bad_share"] < 0.001


def test_an_unsurveyed_state_is_less_certain_and_an_island_has_no_dependence(fits):
    draws = draws_of(fits["male"])
    level = np.mean([draws["state", state, "asian"] for state in SURVEYED], axis=0)
    sds = {state: np.std(draws["state", state, "asian"] - level) for state in STATES}
    assert sds.pop("03") > 2 * max(sds.values())
    assert not draws["state_dependence", "06"].any()
    assert draws["state_dependence", "03"].std() > 0.1


def test_assumed_county_effects_widen_counties_but_not_their_state(fits):
    draws = draws_of(fits["male"])
    assumed = np.array(
        [draws["county", c] - draws["rural_urban", str(CODE[c])] for c in COUNTIES[:3]]
    )
    assert 0.1 < draws["county_sd",].mean() < 0.3
    assert assumed.std(axis=1).min() > 0.48 * draws["county_sd",].mean()
    assert [0.5, 0.3, 0.2] @ np.exp(assumed) == pytest.approx(1)


@pytest.fixture
def quick_fit(monkeypatch):
    """Draws from the normal approximation, since each set of terms would compile anew."""

    def approximate(terms, data, draws, rng, cores):
        found = mode.find_mode(terms, data)
        covariance = np.linalg.inv(found.information + found.prior_precision)
        vectors = rng.multivariate_normal(found.effects, covariance, draws).T
        drawn = {
            name: vectors[at] for name, at in mode.split(np.arange(len(vectors)), terms).items()
        }
        drawn["age"] = np.tensordot(mode.WAVES, drawn["age"], 1)
        for name, precision in found.precisions.items():
            drawn[f"{name}_root"] = np.linalg.cholesky(precision).T[..., None] * np.ones(draws)
        return drawn | {"dependence": np.zeros((6, draws)), "beta_shapes": np.ones((2, draws))}, {}

    monkeypatch.setattr(model, "sample", approximate)
    return partial(fit, draws=100)


def test_one_state_has_no_effect_and_the_others_get_an_assumed_one(quick_fit):
    result = quick_fit(answers(states=["01"]))["male"]
    draws = draws_of(result)
    assert result.about["terms_left_out"]
    assert "state" not in result.about["formula"]
    assert [notice[:26] for notice in result.notices] == ["State effects are left out"]
    assert not draws["state", "01", "black"].any()
    assert draws["state", "02", "black"].std() == pytest.approx(0.3)


def test_with_no_counties_poverty_is_estimated_between_states_only(quick_fit):
    many, one = (
        quick_fit(answers(states=states).assign(county=np.nan, residence="unknown"))["male"]
        for states in (SURVEYED, ["01"])
    )
    assert many.about["formula"].endswith("age_by_group + poverty + state_by_group")
    assert many.about["terms_left_out"]
    assert not many.about["has_counties"]
    assert "`rural_urban` is left out" in many.notices[0]
    assert one.about["formula"].endswith("age_by_group")
    assert len(one.notices) == 3


def test_missing_covariates_are_left_out_unless_the_variant_has_none(quick_fit):
    survey = answers()
    bare = replace(geography_of(survey), covariates=pd.DataFrame())
    first, second = (quick_fit(survey, bare, variant=variant)["male"] for variant in (1, 2))
    assert (first.about["terms_left_out"], first.notices) == (False, [])
    assert second.about["terms_left_out"]
    assert second.about["formula"].endswith("age_by_group + state")
    draws = draws_of(second)
    assert np.array_equal(draws["state", "01", "white"], draws["state", "01", "asian"])


def test_respondents_with_no_county_take_their_states_poverty_and_mix():
    survey = answers()
    terms, _ = choose_terms(survey, geography_of(survey), 3, as_published=False)
    place = terms.places.index("02")
    poverty = terms.poverty.centred[place] + terms.poverty.centre
    assert poverty == pytest.approx([0.5, 0.3, 0.2] @ POVERTY.iloc[3:6])
    assert terms.rural_urban.mix[place] == pytest.approx([0, 0.5, 0, 0, 0.3, 0, 0, 0, 0.2])


def test_as_published_a_code_with_no_respondents_follows_the_nearest(quick_fit):
    survey = answers()
    result = quick_fit(survey[CODE[survey["county"]].to_numpy() != 9], as_published=True)["male"]
    draws = draws_of(result)
    assert np.array_equal(draws["county", "01005"], draws["rural_urban", "5"])
    assert "codes with no respondents (9)" in result.notices[0]


def test_empty_groups_are_sensible_by_default_and_noticed_as_published(quick_fit):
    survey = answers()
    survey = survey[(RACE_AT[survey["cell"]] != 1) & (SEX_AT[survey["cell"]] == 1)]
    results = quick_fit(survey)
    assert draws_of(results["male"])["race", "black"].std() < 1
    assert results["female"].notices[0].startswith("No respondent is female")
    published = quick_fit(survey, universe=1.0 * SEX_AT, as_published=True)
    assert "no male case among: black." in published["male"].notices[0]


def test_smoothing_only_the_most_variable_rows_barely_changes_loo(quick_fit, monkeypatch):
    everywhere = quick_fit(answers())["male"].about["loo"]
    monkeypatch.setattr(criteria, "MOST_SMOOTHED", 100)
    assert 0 < abs(quick_fit(answers())["male"].about["loo"] - everywhere) < 3


def test_psis_gives_the_exact_left_out_density_and_the_shape_of_a_known_tail():
    rng = np.random.default_rng(6)
    y = np.r_[rng.normal(size=9), 3]
    logs = stats.norm.logpdf(y[:, None], rng.normal(y.mean(), 10**-0.5, 8000))
    exact = stats.norm.logpdf(y, (y.sum() - y) / 9, np.sqrt(10 / 9))
    assert leave_one_out(logs)[0] == pytest.approx(exact, abs=0.04)
    assert logsumexp(logs[-1], b=1 / 8000) > exact[-1] + 0.3
    for shape in (0.2, 0.9):
        weights = stats.genpareto.rvs(shape, size=(400, 8000), random_state=rng)
        assert leave_one_out(-np.log(weights))[1].mean() == pytest.approx(shape, abs=0.05)
    assert np.ravel(leave_one_out(np.full((1, 100), -2.0))) == pytest.approx([-2, 0])
