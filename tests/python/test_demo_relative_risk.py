"""The demo's `relative_risk` measure, against plain NumPy and the known truth."""

import numpy as np
import pandas as pd
import pytest
from by_hand import tracts_noise

from tractwise.project import read_seed

EDUCATION = ["less_than_high_school", "high_school", "some_college", "college"]
SUMMARY = ["estimate", "ci_lower", "ci_upper"]


def summary(draws):
    return pytest.approx([draws.mean(), *np.quantile(draws, [0.025, 0.975])], rel=2e-5)


@pytest.fixture(scope="module")
def effect(demo, query):
    draws = query(demo, "from parameter_draws where measure = 'cvd'")
    table = draws.pivot(index="parameter", columns="draw", values="value")
    return lambda term, *labels: table.loc[f"{term}[{', '.join(labels)}]"].to_numpy()


@pytest.fixture(scope="module")
def zcta(demo, query, effect):
    """The pieces of a ZCTA that crosses a county line, and the risk of any cell in one of them."""
    pieces = query(
        demo,
        """from work.area_pieces where level = 'zcta' and geoid = (
            select min(geoid) from (select geoid from work.area_pieces where level = 'zcta'
                group by geoid having count(distinct county) > 1))""",
    )
    shares = query(demo, "from work.stratum_education").set_index(["stratum", "sex", "education"])
    poverty = query(demo, "from work.county_covariates where covariate = 'poverty'")
    poverty = poverty.set_index("county")["value"]
    adults = query(demo, "select stratum, sum(population) as n from work.stratum_cells group by 1")
    adults, shares = adults.set_index("stratum")["n"].sort_index(), shares["share"].to_dict()
    own = {}
    for code in set(pieces["county"]):
        county = adults[adults.index.str.startswith(code)]
        noise = np.array(list(tracts_noise("cvd", list(county.index), 1000).values()))
        factors = np.exp(effect("tract_sd", "male") * noise)
        own |= zip(county.index, factors / np.average(factors, 0, county), strict=True)

    def risk(piece, age, sex, race):
        lowest = np.exp(
            effect("intercept", sex)
            + effect("race", sex, race)
            + effect("age_by_race", age, sex, race)
            + effect("state", sex, race, piece.state)
            + effect("county", sex, piece.county)
            + effect("covariate", sex, "poverty") * poverty[piece.county]
        )
        mix = sum(
            shares.get((piece.stratum, sex, level), 0) * np.exp(effect("education", sex, level))
            for level in EDUCATION
        )
        return np.minimum(lowest * mix * own[piece.stratum], 1)

    labels = pd.DataFrame(read_seed("cells"))[["age", "sex", "race"]]
    return pieces.join(labels, "cell"), risk


def test_numpy_gets_the_rate_of_a_zcta_that_crosses_a_county_line(demo, query, zcta):
    pieces, risk = zcta
    cases = 0
    for tract, own in pieces.groupby("stratum"):
        drawn = sum(p.population * risk(p, p.age, p.sex, p.race) for p in own.itertuples())
        stored = query(demo, "from area_draws where measure = 'cvd' and geoid = ?", tract).iloc[0]
        if own["population"].sum() == pytest.approx(stored["population"]):  # whole, so rounded
            assert stored["draws"] == pytest.approx(drawn / stored["population"], abs=1.01e-4)
            assert stored["draws"].mean() == pytest.approx(
                drawn.mean() / stored["population"], 2e-5
            )
            drawn = stored["population"] * stored["draws"].astype(float)
        cases += drawn
    sql = "from estimates where measure = 'cvd' and level = 'zcta' and geoid = ?"
    row = query(demo, sql, pieces["geoid"][0]).iloc[0]
    assert row[SUMMARY].tolist() == summary(cases / pieces["population"].sum())


def test_numpy_gets_a_zctas_standardised_rates_by_sex_and_group(demo, query, zcta):
    pieces, risk = zcta
    standard = {row["age"]: int(row["population"]) for row in read_seed("european_standard")}
    group = pieces["race"].where(pieces["race"].isin(["white", "black", "hispanic"]), "other")
    sql = "from standardised_zcta_rates where geoid = ?"
    found = query(demo, sql, pieces["geoid"][0]).set_index(["sex", "race"])
    groups = pieces.groupby(["sex", group])
    assert set(found.index) == set(groups.groups)
    for labels, members in groups:
        by_piece = [
            np.average([risk(p, age, p.sex, p.race) for age in standard], 0, [*standard.values()])
            for p in members.itertuples()
        ]
        rate = np.average(by_piece, 0, members["population"])
        assert found.loc[labels, SUMMARY].tolist() == summary(rate)
        assert found.loc[labels, "population"] == pytest.approx(members["population"].sum())


def test_standardised_rates_and_their_ratio(demo, query, effect):
    def rate(sex):
        base = effect("centred_intercept", sex) + effect("race", sex, "black")
        base = base + effect("education", sex, "college")
        standard = {row["age"]: int(row["population"]) for row in read_seed("european_standard")}
        risks = [np.exp(base + effect("age_by_race", age, sex, "black")) for age in standard]
        return np.average(np.minimum(risks, 1), axis=0, weights=list(standard.values()))

    sql = "from standardised_rates where (sex, race, education) = ('male', 'black', 'college')"
    (row,) = query(demo, sql).to_dict("records")
    assert [row[name] for name in SUMMARY] == summary(rate("male"))
    ratio = [row[f"male_to_female{end}"] for end in ("", "_ci_lower", "_ci_upper")]
    assert ratio == summary(rate("male") / rate("female"))


def test_relative_risks_and_age_curves(demo, query, effect):
    risks = query(demo, "from relative_risks where sex = 'female'").set_index("category")[SUMMARY]
    assert risks.loc["college"].tolist() == summary(
        np.exp(effect("education", "female", "college"))
    )
    slope = effect("covariate", "female", "poverty")
    assert risks.loc["10 points more"].tolist() == summary(np.exp(slope / 10))
    assert len(risks) == 4 + 4 + 9 + 1
    curves = query(demo, "from age_curves where sex = 'male' and race = 'other'").set_index("age")
    assert len(curves) == 12
    oldest = np.exp(effect("age_by_race", "80+", "male", "asian"))
    assert curves.loc["75+", SUMMARY].tolist() == summary(oldest)


def test_states_are_marked_and_counted(demo, query):
    states = query(demo, "from state_risks")
    assert len(states) == 4 * 2 * 4
    marked = np.select([states["ci_lower"] > 1, states["ci_upper"] < 1], ["higher", "lower"], "")
    assert states["verdict"].tolist() == marked.tolist()
    counts = query(demo, "from division_risks")[["states", "higher", "lower"]].sum().tolist()
    assert counts == [32, sum(marked == "higher"), sum(marked == "lower")]


def test_the_spread_covers_every_zcta_once(demo, query):
    spread = query(demo, "from zcta_spread where measure = 'cvd'")
    rates = query(demo, "from estimates where measure = 'cvd' and level = 'zcta'")["estimate"]
    assert spread["zctas"].sum() == len(rates)
    assert np.average(spread["mean"], weights=spread["zctas"]) == pytest.approx(rates.mean())
    assert (spread["minimum"].min(), spread["maximum"].max()) == (rates.min(), rates.max())
