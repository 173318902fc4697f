"""The incidence model's statistics, and its place in a study file."""

from itertools import pairwise

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from scipy.special import expit, logit

from tractwise.errors import InputError
from tractwise.fitting.criteria import predictive_checks
from tractwise.fitting.design import Rows
from tractwise.fitting.likelihoods import Binomial
from tractwise.incidence import model
from tractwise.incidence.fit import fit_incidence
from tractwise.incidence.terms import CLASS_OF, NAMES, PRECISION, Layer
from tractwise.places.geography import Geography
from tractwise.project import read_seed
from tractwise.study.measures import define
from tractwise.study.settings import MeasureEntry, Settings

COUNTIES = [f"19{2 * i + 1:03d}" for i in range(8)]


def test_cells_fall_in_the_papers_classes():
    for row in read_seed("cells"):
        start = int(row["age_from"])
        age = "under 45" if start < 45 else "45-64" if start < 65 else "65+"
        race = "white" if row["race"] == "white" else "all_other"
        assert NAMES[CLASS_OF[int(row["cell"])]] == f"{age}, {row['sex']}, {race}"


def test_the_loss_is_that_of_simulated_replicates():
    rng = np.random.default_rng(1)
    data = Binomial(Rows(np.arange(3), np.zeros(3, int)), np.array([1.5, 4, 0]), np.full(3, 20.0))
    logits = rng.normal(-2, 0.4, (300, 3))
    checks = predictive_checks(data, logits, 0.5, rng)
    rates = expit(logits)[:, :, None]
    luck = rng.random((100, 300, 3, 20))
    replicates = np.select([luck < rates / 2, luck < 1.5 * rates], [1, 0.5]).sum(axis=3)
    squares = (replicates - data.cases) ** 2
    assert checks["penalty"] == pytest.approx(replicates.var(axis=(0, 1)).sum(), rel=0.03)
    assert checks["predictive_loss"] == pytest.approx(squares.mean(axis=(0, 1)).sum(), rel=0.03)


@pytest.mark.parametrize(("extra_sd", "low", "high"), [(0, 0.1, 0.9), (0.5, 0, 0.01)])
def test_the_p_value_notices_a_missing_effect(extra_sd, low, high):
    rng = np.random.default_rng(2)
    cases = rng.binomial(200, expit(rng.normal(-2, extra_sd, 300))).astype(float)
    data = Binomial(Rows(np.arange(300), np.zeros(300, int)), cases, np.full(300, 200.0))
    logits = np.full((200, 300), logit(cases.mean() / 200))
    assert low <= predictive_checks(data, logits, 0, rng)["p_value"] <= high


def test_the_extended_prior_is_the_papers_wishart():
    import pymc as pm

    built = model.build((Layer("county", ("19001",)),), (("19", "19001"),))
    scales = pm.draw(built["county_by_class_scale"], 2000, random_seed=3, mode="FAST_COMPILE")
    precisions = np.linalg.inv(scales @ scales.swapaxes(1, 2))
    wishart = stats.wishart(14, np.linalg.inv(PRECISION.scale))
    assert precisions.mean(axis=0) == pytest.approx(wishart.mean(), abs=0.5)
    assert precisions.var(axis=0) == pytest.approx(wishart.var(), rel=0.25)


def fit(records, counties, variant):
    records = records.assign(
        state="19",
        residence="named",
        **dict.fromkeys(["respondents", "weight", "squared_weight"], 1.0),
    )
    chain = list(pairwise(counties))
    geography = Geography(
        records[["state", "county", "residence"]].drop_duplicates(),
        pd.DataFrame(10.0, counties, range(208)),
        pd.Series({"19": 1.0}),
        pd.DataFrame(),
        pd.Series(dtype=float),
        (*chain, *((b, a) for a, b in chain)),
        pd.Series(0.0, counties),
    )
    spatial = variant == "spatial"
    settings = Settings(
        variant=variant, engine="laplace", weights="none", draws=400, spatial=spatial
    )
    return fit_incidence("m", records, np.ones(208), geography, settings)


def test_half_cases_do_not_hide_the_spread_among_counties():
    rng, counties = np.random.default_rng(5), [f"19{i:03d}" for i in range(900)]
    share = np.repeat(expit(rng.normal(-2.2, 0.2, len(counties))), 100)
    luck = rng.random(len(share))
    newness = np.select([luck < share / 2, luck < 1.5 * share], [1, 0.5])
    records = pd.DataFrame({"county": np.repeat(counties, 100), "cell": 0, "newness": newness})
    records = pd.concat(
        [records.assign(is_case=True), records.assign(is_case=False, newness=np.nan)]
    )
    fitted = fit(records, counties, "pooled")["share new"]
    sd = next(effect.draws for effect in fitted.effects if effect.term == "county_sd")
    assert sd.mean() == pytest.approx(0.2, abs=0.04)
    assert 0.05 < fitted.about["p_value"] < 0.95


@pytest.mark.parametrize("variant", ["pooled", "spatial"])
def test_a_known_truth_is_recovered_and_an_empty_county_is_wider(variant):
    """Prevalence is 0.2, and a quarter of cases are new: an eighth whole and a quarter halves."""
    rng = np.random.default_rng(4)
    records = pd.DataFrame({"county": np.repeat(COUNTIES[:-1], 2000)})
    is_case = rng.random(len(records)) < 0.2
    newness = rng.choice([1, 0.5, 0, np.nan], len(records), p=[0.1, 0.2, 0.5, 0.2])
    records = records.assign(
        cell=rng.choice(np.unique(CLASS_OF, return_index=True)[1], len(records)),
        is_case=is_case,
        newness=np.where(is_case, newness, np.nan),
    )
    fits = fit(records, COUNTIES, variant)
    for part, truth in (("prevalence", 0.2), ("share new", 0.25)):
        logits = np.zeros((len(COUNTIES), len(NAMES), 400))
        for effect in fits[part].effects:
            if effect.term == "class":
                logits += effect.draws
            elif effect.term.startswith("county") and "geoid" in effect.labels:
                logits += effect.draws.reshape(len(COUNTIES), -1, 400)
        rates = expit(logits).mean(axis=1)
        assert rates[:-1].mean() == pytest.approx(truth, abs=0.02)
        assert rates[-1].std() > rates[:-1].std(axis=1).mean()
        assert fits[part].about["converged"]


def measure(**keys):
    return define(MeasureEntry(**keys), Settings(), "study.yml")


def test_an_age_at_onset_selects_the_model():
    assert measure(name="diabetes_incidence").settings.variant == "pooled"
    paper = measure(name="paper", like="diabetes_incidence", as_published=True)
    assert (paper.settings.variant, paper.settings.weights) == ("extended", "none")
    assert paper.ages[0] == 20
    own = measure(name="new_asthma", case="A = 1", asked="A < 3", onset="ASTHMAGE")
    assert own.settings.model == "incidence"


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"name": "diabetes", "model": "incidence"}, "no age at onset"),
        ({"name": "diabetes_incidence", "model": "multilevel"}, "an age at onset"),
        ({"name": "diabetes_incidence", "variant": 3}, "variant: pooled"),
        ({"name": "diabetes_incidence", "variant": "basic", "engine": "laplace"}, "engine: nuts"),
    ],
)
def test_settings_that_do_not_suit_are_refused(keys, words):
    with pytest.raises(InputError, match=words):
        measure(**keys)


def test_numpy_gets_the_demos_county_and_state(demo, query):
    draws = query(demo, "from parameter_draws where measure = 'diabetes_incidence'")
    draws = draws.pivot(index=["fit", "parameter"], columns="draw", values="value")
    people = query(demo, "from work.county_cells where state = '91'")
    people["population"] *= np.where(people["cell"] < 16, 18_257_225 / 26_258_428, 1)
    poverty = query(demo, "from work.county_covariates where covariate = 'poverty'")
    poverty = poverty.set_index("county")["value"]

    def rate(part, county, name):
        own = draws.loc[f"diabetes_incidence: {part}"]
        logit = own.loc[[f"class[{name}]", "state[91]", f"county[{county}]"]].sum()
        if part == "prevalence":
            logit += own.loc["covariate[poverty]"] * poverty[county]
        return expit(logit.to_numpy())

    counts = {}
    classes = people.groupby(["county", CLASS_OF[people["cell"]]])["population"].sum()
    for (county, at), n in classes.items():
        p, q = (rate(part, county, NAMES[at]) for part in ("prevalence", "share new"))
        for geoid in (county, "91"):
            counts[geoid] = counts.get(geoid, 0) + n * np.array([p * q, 1 - p * (1 - q)])
    sql = """select population, cases, ci_lower, ci_upper from estimates
        where measure = 'diabetes_incidence' and geoid = ? and level in ('county', 'state')"""
    for geoid in (county, "91"):
        new, at_risk = counts[geoid]
        by_hand = [at_risk.mean(), new.mean(), *np.quantile(new / at_risk, [0.025, 0.975])]
        assert query(demo, sql, geoid).iloc[0].tolist() == pytest.approx(by_hand, rel=1e-5)


def test_a_survey_with_no_ages_at_diagnosis_is_told_where_to_find_them(real_data, build, tmp_path):
    (tmp_path / "people.csv").write_text("state,age,sex,race,population\n19,50-54,male,white,9\n")
    (tmp_path / "study.yml").write_text(
        f"survey: [{real_data}/brfss/iowa_2012.parquet]\npopulation: [people.csv]\n"
        "measures: [diabetes_incidence]"
    )
    outcome = build(tmp_path, tmp_path / "results", "+survey_problems")
    assert outcome.returncode != 0
    assert "needs ages at diagnosis" in outcome.stdout
    assert "such as that of 2016" in outcome.stdout
