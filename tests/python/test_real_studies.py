"""Whole builds on real files, against counts and direct rates worked out elsewhere."""

from functools import partial

import numpy as np
import pytest
from browser import journey, open_report
from by_hand import largest_gap
from manual import ROOT, queries
from measured import write_variant

MAPPED = ["copd", "obesity", "smoking"]
TABLES = [
    "../measured/tract_education.parquet",
    "../measured/tract_income.csv.gz",
    "../../data/measured/tract_group_quarters.csv.gz",
]
FIRST_RELEASE = [
    *([0.06100024, 0.06736371], [0.06256179, 0.09608484], [0.04688593, 0.07362383]),
    *([0.06806826, 0.07486975], [0.06404175, 0.09146367], [0.05301664, 0.07878328]),
]


@pytest.fixture(scope="module")
def iowa(built, studies):
    return built(studies / "iowa")


@pytest.fixture(scope="module")
def ohio(built, studies):
    return built(studies / "ohio_blocks")


def areas(query, results):
    sql = """select level, count(*) as areas, round(sum(population)) as adults
        from estimates where measure = 'copd' group by level"""
    return {level: tuple(rest) for level, *rest in query(results, sql).itertuples(index=False)}


def test_iowa_has_every_area(iowa, query):
    counts = {"tract": 823, "county": 99, "district": 4, "state": 1, "total": 1}
    assert areas(query, iowa) == {level: (n, 2_318_362) for level, n in counts.items()}


@pytest.mark.parametrize(
    ("measure", "rate", "se"),
    [("copd", 0.06244, 0.00337), ("diabetes", 0.09670, 0.00375), ("smoking", 0.18119, 0.00598)],
)
def test_iowa_is_near_its_direct_rates(iowa, query, measure, rate, se):
    row = query(iowa, "from estimates where level = 'state' and measure = ?", measure).iloc[0]
    assert abs(row["estimate"] - rate) < 2 * se
    assert row["se"] == pytest.approx(se, rel=0.25)


def test_iowa_counts_every_record_and_converges(iowa, query):
    sql = """select records_used + sum(records) as records
        from measures join exclusions using (measure) group by measure, records_used"""
    assert query(iowa, sql)["records"].tolist() == [7166] * 3
    assert query(iowa, "from fits")["converged"].all()
    sampled = "from estimates where level = 'county' and measure = 'copd' and respondents > 0"
    assert len(query(iowa, sampled)) == 58


def with_poverty(query, results):
    """By measure, how Polk County's age-adjusted tract rates correlate with poverty."""
    sql = """select measure, corr(adjusted_estimate, value) as correlation
        from estimates join work.stratum_covariates on geoid = stratum
        where county = '19153' and covariate = 'poverty' group by measure"""
    return query(results, sql).set_index("measure")["correlation"]


def test_polk_countys_poor_tracts_are_its_sicker_ones_by_poverty_alone(iowa, query):
    assert (with_poverty(query, iowa) > 0.3).all()
    slope = query(iowa, "from slopes where measure = 'copd'").iloc[0]
    assert (slope["opposes"], slope["share"]) == (True, 0)
    assert "the slope of `poverty` opposes" in (iowa / "output.txt").read_text()


@pytest.fixture(scope="module")
def iowa_again(built, studies, tmp_path_factory):
    def run(**keys):
        keys = {"engine": "laplace", "draws": 200, "measures": MAPPED} | keys
        return built(write_variant(studies / "iowa", tmp_path_factory.mktemp("iowa"), **keys))

    return run


@pytest.fixture(scope="module")
def with_tables(iowa_again):
    geography = [
        "tract_districts.csv",
        "../../data/census_county/adjacency/county_adjacency.txt.gz",
        "../../data/census_county/boundaries/iowa_tracts2010.geojson.gz",
    ]
    return iowa_again(covariates=TABLES, geography=geography)


def test_a_reader_goes_from_polk_county_to_a_service_area(with_tables, query):
    with open_report(with_tables) as page:
        assert page.is_visible("#map")
        journey(page, partial(query, with_tables), "19153")


def test_iowas_full_names(iowa, query):
    sql = "from study_areas where geoid in ('19', '19153', '19153001100') order by geoid"
    names = ["Iowa", "Polk County, Iowa", "Tract 11, Polk County, Iowa"]
    assert query(iowa, sql)["full_name"].tolist() == names


def test_iowas_differences_are_accounted_for_believably(iowa, query):
    sql = """select geoid, factor, contribution from contributions
        where measure = 'diabetes' and level = 'county'"""
    parts = query(iowa, sql).pivot(index="geoid", columns="factor", values="contribution")
    assert set(parts["age"].nsmallest(2).index) == {"19103", "19169"}  # the university counties
    assert (parts["education"] == 0).all()  # for want of a table
    assert largest_gap(query, iowa) < 1e-4


def test_polk_county_with_education_and_income_tables(with_tables, query):
    assert (with_poverty(query, with_tables)[MAPPED] > 0.3).all()


def test_polk_county_from_a_survey_that_names_no_county(iowa_again, query):
    results = iowa_again(survey=["../../data/brfss/iowa_2021.parquet"])
    assert (with_poverty(query, results)[MAPPED] > 0.3).all()
    assert "income_by_age" in query(results, "from fits")["formula"][0]
    # A survey that names no county is no evidence of any difference within its one state.
    assert query(results, "from contributions")["from_survey"].abs().max() < 5e-4


def test_campuses_are_not_among_iowas_worst_and_dormitories_are_flagged(with_tables, query):
    tracts = query(
        with_tables,
        """select measure, geoid, flags, value as poverty,
            percent_rank() over (partition by measure order by estimate) as place
        from estimates join work.stratum_covariates on geoid = stratum
        where covariate = 'poverty' and measure in ('copd', 'smoking')""",
    )
    campuses = tracts[tracts["geoid"].str[:5].isin(["19169", "19103"]) & (tracts["poverty"] > 0.35)]
    assert campuses["geoid"].nunique() > 10
    assert campuses["place"].max() < 0.9
    flagged = set(tracts["geoid"][tracts["flags"].str.contains("group quarters")])
    assert flagged == {"19013002303", "19103002100", "19169000800", "19169001200"}


def test_the_first_releases_numbers_are_still_to_be_had(iowa_again, query):
    """The figures are those of commit 7b873fa, on the same study less the four new settings."""
    first = {"socioeconomic": [], "slopes": "full", "spread": "assumed", "round_draws": False}
    measures = [
        {"name": "published", "like": "copd", "as_published": True},
        {"name": "first", "like": "copd", "spatial": False} | first,
    ]
    sql = """select estimate, ci_upper from estimates
        where geoid in ('19', '19001', '19153005200') order by measure, geoid"""
    results = iowa_again(measures=measures)
    np.testing.assert_allclose(query(results, sql).to_numpy(), FIRST_RELEASE, rtol=1e-5)
    # Poverty alone sets their tracts apart, and that is not the survey's evidence about them.
    spread = query(
        results,
        """select stddev(contribution) as place, stddev(from_survey) as surveyed from contributions
        where factor = 'place' and level = 'tract' and geoid[:5] = '19153' group by measure""",
    )
    assert (spread["surveyed"] < spread["place"] / 4).all()


def test_ohio_has_every_block(ohio, query):
    found = areas(query, ohio)
    assert [found[level][0] for level in ("block", "tract", "county")] == [17_312, 294, 2]
    assert {adults for _, adults in found.values()} == {915_344}


def test_ohio_says_what_it_cannot_know(ohio, query):
    flags = query(ohio, "select level, flags from estimates where level in ('county', 'state')")
    for level, text in flags.itertuples(index=False):
        assert ("partly covered" if level == "state" else "survey names no county") in text
    assert "The survey names no county" in (ohio / "output.txt").read_text()


def test_the_readme_shows_iowas_real_output(iowa, query):
    [example] = queries(ROOT / "README.md")
    example.check(query(iowa, example.sql))
