"""Awkward data gives a flagged result or a clear error, as the manual says. Then the
laws that hold for any input, tried on the same build's SQL and functions."""

import gzip
import re
from base64 import b64decode
from itertools import pairwise

import numpy as np
import pandas as pd
import pytest
from awkward import EMPTY_COUNTY, EMPTY_TRACT, ISLAND, MEASURES, UNUSABLE_WEIGHTS, Built, write
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from tractwise.cells import AGE_STARTS, CELLS, OLDEST, RACES, SEXES, SHAPE
from tractwise.effects.area_rates import area_rates
from tractwise.multilevel.fit import fit_multilevel
from tractwise.study.settings import Settings
from tractwise.warehouse.fits import GEOGRAPHY, to_geography

FEW_CASES = "too few cases or non-cases"
SWAMPED = "a few weights swamp the rest"
FEW_RESPONDENTS = "few respondents in the state"
ONE_SEX = "no respondents of one sex"


@pytest.fixture(scope="module")
def awkward(build, tmp_path_factory):
    study = tmp_path_factory.mktemp("awkward")
    write(study)
    run = build(study, study / "results")
    assert run.returncode == 0, run.stdout
    return Built(study / "results", run)


@pytest.fixture(scope="module")
def rates(awkward, query):
    sql = """select measure, geoid, estimate, ci_lower, ci_upper, respondents, flags, level
        from estimates"""
    return query(awkward.results, sql).set_index(["measure", "geoid"]).sort_index()


def notices(awkward, query, measure=None):
    sql = "select message from notices where measure is not distinct from ?"
    return " ".join(query(awkward.results, sql, measure)["message"])


@pytest.mark.parametrize(
    ("measure", "flag", "notice"),
    [
        ("no cases", FEW_CASES, "fewer than 20 cases,"),
        ("all cases", FEW_CASES, "fewer than 20 non-cases,"),
        ("none new", FEW_CASES, "fewer than 20 new cases,"),
        ("swamped", SWAMPED, "swamp the rest in 91,"),
    ],
)
def test_a_measure_that_rests_on_little_is_flagged_in_every_row(
    awkward, query, measure, flag, notice
):
    for table in ("estimates", "subgroup_estimates"):
        flags = query(awkward.results, f"select flags from {table} where measure = ?", measure)
        assert set(flags["flags"].str.contains(flag)) == {True}
    assert notice in notices(awkward, query, measure)
    assert notice in awkward.output


def test_a_usual_measure_has_none_of_those_flags(rates):
    flags = rates.loc["usual", "flags"]
    assert not flags.str.contains(f"{FEW_CASES}|{SWAMPED}|{FEW_RESPONDENTS}|{ONE_SEX}").any()


def test_no_cases_and_all_cases_give_rates_near_the_ends_but_not_certain(rates):
    assert 0 < rates.loc[("no cases", "total"), "ci_upper"] < 0.01
    assert 0 < rates.loc[("none new", "total"), "ci_upper"] < 0.01
    assert 0.99 < rates.loc[("all cases", "total"), "ci_lower"] < 1


def test_rates_of_one_do_not_round_to_more(awkward):
    certain = """select * replace (list_transform(logits, lambda logit: 40) as logits)
        from build.cell_logits where measure = 'usual'"""
    found = awkward.run("rates", cell_logits=certain, keep=["stratum_logits"])
    found = found.query("measure == 'usual'")
    assert found["ci_lower"].min() > 0.999
    assert found[["estimate", "ci_lower", "ci_upper"]].max(axis=None) == 1
    assert (found["ci_lower"] <= found["ci_upper"]).all()


def test_a_state_with_one_respondent_is_flagged_and_no_other(rates, awkward, query):
    areas = rates.loc["one in a state"]
    assert areas.loc["92", "respondents"] == 1
    is_flagged = areas["flags"].str.contains(FEW_RESPONDENTS)
    assert list(is_flagged) == list(areas.index.str.startswith("92"))
    assert "sample in 92 is under 30" in notices(awkward, query, "one in a state")


def test_an_island_gets_a_rate_near_its_direct_one(rates, awkward, query):
    sql = "from direct_estimates where measure = 'usual' and geoid = ?"
    direct = query(awkward.results, sql, ISLAND).iloc[0]
    assert direct["ci_lower"] < rates.loc[("usual", ISLAND), "estimate"] < direct["ci_upper"]
    (formula,) = query(awkward.results, "from fits where measure = 'usual'")["formula"]
    assert "county_spatial" in formula


def test_empty_areas_have_no_rate(rates):
    areas = set(rates.index.get_level_values("geoid"))
    assert "short" in areas
    assert not areas & {EMPTY_COUNTY, EMPTY_TRACT, "empty"}


def test_shares_under_one_leave_people_out_and_say_so(awkward, query):
    sql = "select population from estimates where measure = 'usual' and geoid = ?"
    part, whole = (query(awkward.results, sql, geoid).iloc[0, 0] for geoid in ("short", "91001"))
    assert part == pytest.approx(whole / 4)
    assert "belong to no ward" in notices(awkward, query)


def test_records_without_a_positive_weight_are_counted_and_told(awkward, query):
    sql = "select records from exclusions where reason = 'no positive weight'"
    assert list(query(awkward.results, sql)["records"]) == [len(UNUSABLE_WEIGHTS)] * len(MEASURES)
    assert "blank, zero or negative in 3 of the records" in notices(awkward, query)


def test_the_report_is_written_with_the_notices(awkward):
    parts = re.findall(r">(H4sI[\w+/=]+)<", (awkward.results / "report.html").read_text())
    assert any(b"fewer than 20 non-cases" in gzip.decompress(b64decode(part)) for part in parts)


def sample(records, cases=100, heavy=0, weight=1, new=None):
    """Responses in one state. `heavy` of them have `weight`, and the others 1."""
    newness = "null" if new is None else f"if(is_case, (range < {new})::int, null)"
    return f"""select 'm' as measure, '91' as state, range < {cases} as is_case,
        if(range < {heavy}, {weight}, 1) as weight, {newness} as newness from range({records})"""


@pytest.mark.parametrize(
    ("responses", "flags"),
    [
        (sample(40, cases=20), []),
        (sample(40, cases=19), [FEW_CASES]),
        (sample(40, cases=21), [FEW_CASES]),
        (sample(200, new=20), []),
        (sample(200, new=81), [FEW_CASES]),
        (sample(30, cases=15), [FEW_CASES]),
        (sample(29, cases=15), [FEW_RESPONDENTS, FEW_CASES]),
        (sample(200, heavy=1, weight=15), []),  # 7% of the weight, but only 14 times the mean
        (sample(1000, heavy=1, weight=50), []),  # 4.8% of the weight
        (sample(1000, heavy=1, weight=55), [SWAMPED]),
        (sample(5000, heavy=40, weight=9999), [SWAMPED]),  # each has 2.5%
    ],
    ids=range(11),
)
def test_each_flag_starts_at_its_stated_limit(awkward, responses, flags):
    assert list(awkward.run("thin_data", responses=responses)["flag"].sort_values()) == flags


@pytest.mark.parametrize(
    ("model", "sex", "men", "flags"),
    [
        ("multilevel", None, 5, []),
        ("multilevel", None, 0, [ONE_SEX]),
        ("multilevel", "female", 0, []),
        ("relative_risk", None, 5, [FEW_CASES]),
        ("relative_risk", None, 0, [ONE_SEX]),
    ],
)
def test_each_sex_that_a_measure_covers_needs_respondents(awkward, model, sex, men, flags):
    found = awkward.run(
        "thin_data",
        responses=f"""select *, if(row_number() over () <= {men}, 'male', 'female') as sex
            from ({sample(200)})""",
        study_measures=pd.DataFrame({"measure": ["m"], "model": model, "sex": sex}),
    )
    assert list(found["flag"]) == flags


def test_weights_in_two_units_are_told(awkward):
    respondents = """select * replace (
        if(record % 2, 'a.csv', 'b.csv') as file, if(record % 2, 300, 1) as weight
    ) from build.respondents"""
    (message,) = awkward.run("weight_notices", respondents=respondents)["message"]
    assert message.startswith("The weights of a.csv are over 20 times those of b.csv")


def weights(sql):
    return {"stg_survey": f"select * replace ({sql} as weight) from build.stg_survey"}


def wards(*rows):
    sql = f"""select '91' as state, 'county' as level, '91001' as geoid, 'ward' as target_level, *
        from (values {", ".join(map(str, rows))}) as _ (target_geoid, share),
            (select 'a.csv' as file)"""
    return {"stg_areas": sql}


FIRST_RECORDS = """from build.responses where exclusion is null
    qualify row_number() over (partition by measure order by record) <= """
MEN_ONLY = "select * replace (share * (cell % 16 >= 8)::int as share) from build.measure_cells"
ERRORS = {
    "one respondent": ("survey", {"responses": FIRST_RECORDS + "1"}, "Fewer than 10 records"),
    "nine": ("survey", {"responses": FIRST_RECORDS + "9"}, "Fewer than 10 records"),
    "zero weights": ("survey", weights("0"), "No record can .* no positive weight"),
    "huge weight": ("weight", weights("if(record = 9, 1e15, weight)"), "1 of its .* too large"),
    "all huge": ("weight", weights("weight * 1e200"), "too large"),
    "repeated area": ("geography", wards(("a", 0.5), ("a", 0.5)), "in ward a twice"),
    "negative share": ("geography", wards(("a", -0.5), ("b", 1)), "a share of -0.5"),
    "shares over one": ("geography", wards(("a", 0.5), ("b", 0.6)), "add up to 1.100"),
    "nobody in the universe": (
        "universe",
        {"measure_cells": MEN_ONLY, "county_cells": "from build.county_cells where cell % 16 < 8"},
        "hold nobody of the ages and sex",
    ),
}


@pytest.mark.parametrize(("check", "given", "cause"), ERRORS.values(), ids=ERRORS)
def test_what_cannot_be_estimated_is_refused_before_any_fit(awkward, check, given, cause):
    assert awkward.run(f"{check}_problems", **given)["cause"].str.contains(cause).any()
    assert f"{check}_problems" in awkward.ancestors("fitted")


# An example runs dozens of models, so there are few, and they are not shrunk.
QUICK = settings(max_examples=4, derandomize=True, deadline=None, phases=[Phase.generate])
SEEDS = st.integers(0, 2**32)
KEYS = ["measure", "level", "geoid", "dimension", "subgroup"]
SUMMARY = ["population", "estimate", "se", "ci_lower", "ci_upper"]
OF_EACH_KIND = "measure in ('usual', 'none new')"


def same(one, other, **tolerance):
    assert len(one)
    pd.testing.assert_frame_equal(one, other, check_exact=not tolerance, **tolerance)


def shuffled(table, rng):
    """The rows in another order, and dealt out to files."""
    table = table.sample(frac=1, random_state=rng, ignore_index=True)
    return table.assign(file=rng.choice(["a.csv", "b.csv", "c.csv"], len(table)))


def from_survey(awkward, survey):
    columns = pd.MultiIndex.from_product([set(survey["file"]), survey], names=["file", "name"])
    return awkward.run(
        "survey_cells",
        "direct_rates",
        "state_samples",
        files_survey=survey,
        files_survey_columns=columns.to_frame(index=False),
        study_measures=f"from build.study_measures where {OF_EACH_KIND}",
        keep=["coverage", "code_matches"],
    )


@pytest.fixture(scope="module")
def survey(awkward):
    return awkward.run("files_survey")


@pytest.fixture(scope="module")
def surveyed(awkward, survey):
    return from_survey(awkward, survey)


@QUICK
@given(SEEDS)
def test_the_order_of_records_and_their_files_changes_nothing(awkward, survey, surveyed, seed):
    records = shuffled(survey, np.random.default_rng(seed))
    records["#record"] = records.groupby("file").cumcount() + 1
    for table, before in zip(from_survey(awkward, records), surveyed, strict=True):
        same(table, before)


@pytest.fixture(scope="module")
def fitted_rates(awkward):
    """County and state rates from a fit to some survey cells."""
    geography = to_geography(dict(zip(GEOGRAPHY, awkward.run(*GEOGRAPHY), strict=True)))
    chosen, everyone = Settings(engine="laplace", draws=100), np.ones(CELLS)

    def fit(cells):
        records = cells.query("measure == 'usual'").astype({"county": "str"})
        result = fit_multilevel("usual", records, everyone, geography, chosen)
        return area_rates(result, geography, everyone)

    return fit


@pytest.fixture(scope="module")
def unscaled(surveyed, fitted_rates):
    return [*surveyed, fitted_rates(surveyed[0])]


@settings(QUICK, max_examples=3)
@given(st.integers(-30, 30), st.floats(1.1, 9.9))
def test_scaling_all_weights_changes_nothing(
    awkward, survey, fitted_rates, unscaled, power, digits
):
    records = survey.assign(_LLCPWT=survey["_LLCPWT"] * digits * 10.0**power)
    scaled = from_survey(awkward, records)
    for table, before in zip([*scaled, fitted_rates(scaled[0])], unscaled, strict=True):
        same(table, before, rtol=1e-6, atol=1e-9)


@st.composite
def populations(draw, tracts):
    """Blocks in every tract, from empty to crowded, each shared out between up to three wards."""
    rng, most = np.random.default_rng(draw(SEEDS)), draw(st.sampled_from([100, 1, 100_000]))
    blocks = [t + code for t in tracts for code in ("1000", "1001", "2000")[: rng.integers(1, 4)]]
    size = draw(st.integers(20, 60)) * len(blocks)
    age, sex, race = np.unravel_index(rng.integers(CELLS, size=size), SHAPE)
    people = pd.DataFrame(
        {
            "geoid": rng.choice(blocks, size),
            "age_from": np.take(AGE_STARTS, age),
            "age_to": np.take([*np.subtract(AGE_STARTS[1:], 1), OLDEST], age),
            "sex": np.take(SEXES, sex),
            "race": np.take(RACES, race),
        }
    ).drop_duplicates()
    people = people.assign(
        population=rng.integers(0, 5, len(people)) * most * rng.random(len(people)),
        origin=np.where(people["race"] == "hispanic", "hispanic", "not_hispanic"),
        race=people["race"].where(people["race"] != "hispanic"),
        level="block",
        source_table="plain",
        file="a.csv",
    )
    shares = rng.dirichlet([0.5] * 3, len(blocks))
    wards = pd.DataFrame({"geoid": np.repeat(blocks, 3), "share": shares.ravel()}).assign(
        target_geoid=["a", "b", "c"] * len(blocks), level="block", target_level="ward", file="a.csv"
    )
    return people, wards


def from_population(awkward, people, wards):
    """The built fit's rates for other people in the same tracts."""
    fit = ("cell_logits", "county_logits", "effects")
    rates = awkward.run(
        "rates",
        files_population=people,
        files_areas=wards,
        **{name: f"from build.{name} where {OF_EACH_KIND}" for name in fit},
        keep=["stratum_covariates", "county_covariates", "education_logits", "measure_cells"],
    )
    return rates.set_index(KEYS)[SUMMARY].sort_index()


@pytest.fixture(scope="module")
def tracts(awkward):
    return sorted(set(awkward.run("stratum_cells")["stratum"]))


def add_up(rates, people):
    crude = rates.xs("crude", level="dimension").reset_index()
    crude["cases"] = crude["population"] * crude["estimate"]
    sums = ["population", "cases"]
    usual = crude[crude["measure"] == "usual"].set_index("level")
    assert usual.loc["total", "population"] == pytest.approx(people["population"].sum())
    nested = {"block": 15, "block_group": 12, "tract": 11, "county": 5, "state": 2}
    for (part, _), (whole, digits) in pairwise(nested.items()):
        parts = usual.loc[[part]]
        added = parts.groupby(parts["geoid"].str[:digits])[sums].sum()
        same(added, usual.loc[[whole]].set_index("geoid")[sums], rtol=1e-5, atol=0)
    levels = crude.groupby(["measure", "level"])[sums].sum()
    for (measure, level), added in levels.iterrows():
        assert list(added) == pytest.approx(list(levels.loc[measure, "total"]), rel=1e-5), level
    groups = rates.drop(["crude", "adjusted"], level="dimension")
    groups = groups.assign(cases=groups["population"] * groups["estimate"])
    added = groups.groupby(KEYS[:4])[sums].sum().droplevel("dimension")
    same(added, crude.set_index(KEYS[:3]).loc[added.index, sums], rtol=1e-5, atol=0)


def split(people, wards, rng):
    """Each block is cut in two, unevenly in each cell. Both parts keep its wards."""

    def other(table):
        return table.assign(geoid=table["geoid"].str[:12] + "9" + table["geoid"].str[13:])

    moved = people["population"] * rng.choice([0, 0.3, 0.5, 1], len(people))
    parts = [people.assign(population=people["population"] - moved)]
    parts += [other(people).assign(population=moved)]
    return pd.concat(parts), pd.concat([wards, other(wards)])


@QUICK
@given(st.data())
def test_parts_add_up_in_any_order_and_a_split_leaves_its_parent(awkward, tracts, data):
    people, wards = data.draw(populations(tracts))
    rng = np.random.default_rng(data.draw(SEEDS))
    rates = from_population(awkward, people, wards)
    add_up(rates, people)
    same(from_population(awkward, shuffled(people, rng), shuffled(wards, rng)), rates)
    after = from_population(awkward, *split(people, wards, rng))
    assert len(after) > len(rates)
    same(after.drop("block", level="level"), rates.drop("block", level="level"), rtol=1e-4, atol=0)
