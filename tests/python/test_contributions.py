"""Contributions against a hand-worked case, every order of the factors, and the demo's rates."""

from itertools import permutations

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from by_hand import largest_gap
from scipy.optimize import brentq
from scipy.special import expit

from tractwise.cells import CELLS, KIND_SHAPE, KINDS, SHAPE
from tractwise.poststratify.explaining import FACTORS, explain_pieces, place_people, share_rates

YOUNG, OLD = 0, 160  # cells of white women
PIECE = pa.struct(
    dict.fromkeys(("level", "geoid", "stratum"), pa.string())
    | {"cells": pa.list_(pa.struct({"cell": pa.uint8(), "population": pa.float64()}))}
)


def listed(stratum, people, level="tract"):
    cells = [{"cell": cell, "population": float(count)} for cell, count in people.items()]
    return {"level": level, "geoid": level + stratum, "stratum": stratum, "cells": cells}


def explain(logits, shares, states, is_log=False, pieces=(), is_local=True):
    """Each state maps its strata's names to their `people` by cell, `estimate` and so on."""
    rows = zip(range(CELLS), shares.tolist(), logits.tolist(), strict=True)
    cells = [{"cell": cell, "share": 1.0, "shares": s, "logits": x} for cell, s, x in rows]
    kinds, given = {"cells": pa.array(cells), "is_log": is_log}, []
    for strata in states:
        about = [
            {"stratum": name, "population": float(sum(own["people"].values()))}
            | {"covariates": 0.0, "leans": [1.0] * 2 * KINDS}
            | {key: value for key, value in own.items() if key != "people"}
            for name, own in strata.items()
        ]
        tracts = [listed(name, own["people"]) for name, own in strata.items()]
        given.append((pa.array(about), pa.array(tracts, PIECE)))
    placed = [place_people(kinds, *state)[0] for state in given]
    people = [{"state": str(at), "people": row["people"].as_py()} for at, row in enumerate(placed)]
    parts = share_rates(kinds, pa.array(people))
    found = [
        explain_pieces(
            kinds, parts, *state, row["positions"].values, pa.array(pieces, PIECE), is_local
        )
        for state, row in zip(given, placed, strict=True)
    ]
    table = pd.DataFrame(pa.concat_arrays(found).to_pylist())
    return table.set_index(table["geoid"].fillna(table["stratum"]))


def two_tracts(covariates=0.0, **more):
    """The young have a rate of 10% and the old 20%. In tract b both are twice that."""
    logits = np.full((CELLS, KINDS), np.log(0.1))
    logits[OLD] = np.log(0.2)
    strata = {
        "a": {"people": {YOUNG: 75, OLD: 25}, "estimate": 0.125},
        "b": {"people": {YOUNG: 25, OLD: 75}, "estimate": 0.35, "covariates": covariates},
    }
    return explain(logits, np.full((CELLS, KINDS), 1 / KINDS), [strata], True, **more)


def test_a_hand_worked_case():
    """The study's rate is 23.75%. With b's ages it would be 17.5% x 1.5 = 26.25%, with b's place
    15% x 2 = 30%, and with both 35%. So age adds 2.5 points first or 5 second, and place adds 6.25
    first or 8.75 second. For b's old people alone, those rates are 30%, 30% and 40%."""
    found = two_tracts(pieces=[listed("b", {OLD: 10}, "ward")])
    wanted = [
        [-0.0375, 0, 0, 0, 0, -0.075],
        [0.0375, 0, 0, 0, 0, 0.075],
        [0.08125, 0, 0, 0, 0, 0.08125],
    ]
    np.testing.assert_allclose(found.loc[["a", "b", "wardb"], list(FACTORS)], wanted, atol=1e-6)
    assert found["population"].tolist() == [100, 100, 10]


def test_what_a_covariate_adds_is_not_the_surveys_evidence():
    """Were b's doubling all a slope's, its place would be a's: 15% - 23.75% first, and 17.5% -
    26.25% second."""
    assert two_tracts()["surveyed"]["b"] == pytest.approx(0.075, abs=1e-6)
    assert two_tracts(np.log(2))["surveyed"]["b"] == pytest.approx(-0.0875, abs=1e-6)


@pytest.mark.parametrize("seed", range(3))
def test_the_parts_are_the_mean_over_every_order_of_the_factors(seed):
    """People are listed one by one, in places that are solved for exactly, and across states."""
    rng, shape = np.random.default_rng(seed), (*SHAPE, *KIND_SHAPE)
    logits = rng.normal(-1.5, 0.7, shape)  # so that every factor interacts with every other
    cells, shares = rng.choice(CELLS, 6, replace=False), np.zeros((CELLS, KINDS))
    shares[:, rng.choice(KINDS, 4, replace=False)] = rng.dirichlet(np.ones(4), CELLS)
    strata, persons = {}, []
    for name in "abc":
        counts, leans = rng.integers(1, 500, len(cells)), rng.lognormal(0, 1, KINDS)
        mix = shares[cells] * leans
        weights = counts[:, None] * mix / mix.sum(axis=1, keepdims=True)
        cell, kind = np.nonzero(weights)
        traits = np.unravel_index(cells[cell] * KINDS + kind, shape)
        own, weights, rate = logits[traits], weights[cell, kind], rng.uniform(0.1, 0.35)
        place = brentq(lambda x: np.average(expit(own + x), weights=weights) - rate, -5, 5)  # noqa: B023
        strata[name] = {"people": dict(zip(cells, counts, strict=True)), "estimate": rate}
        strata[name]["leans"] = [*leans, *leans]
        columns = dict(zip(FACTORS, [*traits, place], strict=True))
        persons.append(pd.DataFrame(columns).assign(weight=weights))
    everyone = pd.concat(persons)

    def rate(own, taken):
        traits = [
            own[f].to_numpy()[:, None] if f in taken else everyone[f].to_numpy() for f in FACTORS
        ]
        weights = np.outer(own["weight"], everyone["weight"])
        return np.sum(weights * expit(logits[tuple(traits[:-1])] + traits[-1])) / weights.sum()

    states = [{"a": strata["a"]}, {name: strata[name] for name in "cb"}]
    found = explain(logits.reshape(CELLS, KINDS), shares, states)
    for name, own in zip("abc", persons, strict=True):
        rates, parts = {}, dict.fromkeys(FACTORS, 0.0)
        for order in permutations(FACTORS):
            for at, factor in enumerate(order):
                before, after = frozenset(order[:at]), frozenset(order[: at + 1])
                rates |= {taken: rate(own, taken) for taken in {before, after} - set(rates)}
                parts[factor] += (rates[after] - rates[before]) / 720
        assert found.loc[name, list(FACTORS)].to_dict() == pytest.approx(parts, abs=1e-4)


def test_every_area_of_the_demo_adds_up_to_its_difference(demo, query):
    assert largest_gap(query, demo) < 1e-6
    # Place takes what is left over, so that must be nothing where no tract is cut.
    left = query(
        demo, "select level, max(abs(remainder)) as most from work.area_contributions group by 1"
    )
    left = left.set_index("level")["most"]
    assert left[["tract", "county", "state", "total"]].max() < 1e-6
    assert left.max() < 0.005


def test_the_study_area_and_a_factor_that_a_model_lacks_have_no_part(demo, query):
    found = query(
        demo, "from contributions where level = 'total' or (measure, factor) = ('cvd', 'income')"
    )
    assert len(found) > 600
    assert (found[["contribution", "from_survey"]] == 0).all(axis=None)


def test_age_follows_the_gap_between_crude_and_adjusted_rates(demo, query):
    """Both as shares of the rate, since the gap also grows with the rate itself."""
    sql = """select corr(contribution / estimate, 1 - adjusted_estimate / estimate) as agreement
        from contributions join estimates using (measure, level, geoid)
        where level = 'county' and factor = 'age' group by measure"""
    assert (query(demo, sql)["agreement"] > 0.9).sum() == 5


def test_a_tracts_mix_does_not_leak_into_its_place(demo, query):
    """Place is what is left, so with a wrong mix it would follow education and income within a
    county. A shift is a quarter for each position."""
    sql = """with placed as (
            select *, unnest(positions) as position, generate_subscripts(positions, 1) as nth
            from (select * exclude (people) from work.placed_people)
        ), tracts as (
            select *, row_number() over (partition by measure, state order by stratum) as nth
            from work.tract_draws
        )
        select measure, stratum[:5] as county, position / 4 - covariates as shift,
            (education + income) / estimate as mix
        from placed join tracts using (measure, state, nth)
        join work.covariate_logits using (measure, stratum)
        join work.piece_contributions using (measure, stratum) where level is null"""
    found = query(demo, sql).set_index(["measure", "county"])
    within = found - found.groupby(level=[0, 1]).transform("mean")
    leaks = within.groupby("measure").apply(lambda own: np.polyfit(own["mix"], own["shift"], 1)[0])
    assert len(leaks) == 4
    assert leaks.abs().max() < 0.1


def test_incidence_is_shared_among_education_and_income_too(demo, query):
    sql = """select corr(new.contribution, old.contribution) as agreement
        from contributions as new join contributions as old using (level, geoid, factor)
        where new.measure = 'diabetes_incidence' and old.measure = 'diabetes' and level = 'county'
            and factor in ('education', 'income') group by factor"""
    assert (query(demo, sql)["agreement"] > 0.8).sum() == 2
