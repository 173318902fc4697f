"""A department's own file, a state's own regions, CDC's metro file and six years, all real."""

import pandas as pd
import pytest
import yaml
from browser import find, open_report
from manual import ROOT, queries

GUIDE = ROOT / "docs/guide/own_survey.md"
ESTIMATES = "census_county/population/CC-EST2015-ALLDATA-19.csv.gz"
# Respondents, rate, standard error and interval, by R's survey 4.1.1 in benchmarks/own_survey.R.
BY_R = {
    ("53033", None): (16232, 0.06720597, 0.00281331, 0.06178888, 0.07294408),
    ("53033", 2009): (3297, 0.06335903, 0.00679184, 0.05066907, 0.07808616),
    ("53033", 2013): (2756, 0.06635313, 0.00564494, 0.05569287, 0.07834287),
    ("Auburn-South", None): (181, 0.23103377, 0.04900612, 0.14089231, 0.34366685),
    ("Vashon Island", None): (163, 0.03853674, 0.01637045, 0.01319367, 0.08561858),
}
# The counties of the six metros in the delineation of July 2015, as state and county codes.
METROS = {
    17140: {18: (29, 115, 161), 21: (15, 23, 37, 77, 81, 117, 191), 39: (15, 17, 25, 61, 165)},
    17460: {39: (35, 55, 85, 93, 103)},
    18140: {39: (41, 45, 49, 73, 89, 97, 117, 127, 129, 159)},
    19380: {39: (57, 109, 113)},
    26580: {21: (19, 89), 39: (87,), 54: (11, 43, 79, 99)},
    45780: {39: (51, 95, 173)},
}
AGAINST_DIRECT = """select measure, geoid, e.estimate - d.estimate as gap, gap / d.se as z,
        e.se / d.se as ratio, e.respondents, d.respondents as answers, flags
    from estimates as e join direct_estimates as d using (measure, level, geoid) where level = ?"""


def written(folder, **keys):
    keys = {
        key: list(map(str, value))
        if key in ("survey", "population", "covariates", "geography")
        else value
        for key, value in keys.items()
    }
    (folder / "study.yml").write_text(yaml.safe_dump(keys | {"engine": "laplace", "draws": 400}))
    return folder


@pytest.fixture(scope="module")
def king(built, studies):
    return built(studies / "king_county")


def test_king_county_has_its_areas_and_years_and_is_no_state(king, query):
    direct = query(king, "from direct_estimates where measure = 'diabetes' and not withheld")
    assert direct["level"].value_counts().to_dict() == {
        "reporting_area": 48,
        "county": 1,
        "total": 1,
    }
    years = query(
        king,
        """select year, round(100 * d.estimate, 1) as direct,
            abs(e.estimate - d.estimate) / d.se as z
        from yearly_estimates as e
        join yearly_direct_estimates as d using (measure, level, geoid, year)
        where measure = 'diabetes' and level = 'county' order by year""",
    )
    assert list(years["direct"]) == [6.3, 6.1, 7.3, 7.2, 6.6]
    assert years["z"].max() < 1.5
    assert set(query(king, "from year_breaks")["year"]) == {2011}
    assert (
        "the columns `tract` (or `block` or `county`) and `reporting_area`"
        in (king / "output.txt").read_text()
    )


def test_one_county_needs_no_second_attempt(king, query):
    assert (
        query(king, "select converged, attempts from fits").to_numpy().tolist() == [[True, 1]] * 2
    )


@pytest.mark.parametrize(("key", "expected"), BY_R.items())
def test_king_countys_direct_rates_match_r(king, query, key, expected):
    sql = """select respondents, estimate, se, ci_lower, ci_upper
        from (from direct_estimates union all by name from yearly_direct_estimates)
        where measure = 'diabetes' and geoid = ? and year is not distinct from ?"""
    assert tuple(query(king, sql, *key).iloc[0]) == pytest.approx(expected, abs=1e-8)


@pytest.mark.parametrize("example", list(queries(GUIDE)), ids=str)
def test_the_guide_shows_king_countys_figures(king, query, example):
    example.check(query(king, example.sql))


def test_the_report_names_the_county_and_draws_its_areas(king):
    with open_report(king) as page:
        assert "King County, Washington" in page.inner_text("header")
        assert "Auburn-South" in page.inner_text("#unlinked")
        find(page, "King County")
        assert "The study's part of Washington" in page.inner_text("#profile .rates thead")


def test_iowas_districts_in_place_of_counties_and_its_benchmark(
    built, real_data, studies, tmp_path, query
):
    tracts = pd.read_csv(studies / "iowa/tract_districts.csv")
    districts = tracts.groupby(tracts["tract"] // 10**6 % 1000)["district"].first()
    survey = pd.read_parquet(real_data / "brfss/iowa_2012.parquet")
    survey["REGION"] = survey.pop("CTYCODE1").map(districts) % 100
    survey.to_parquet(tmp_path / "survey.parquet")
    study = written(
        tmp_path,
        survey=["survey.parquet"],
        population=[real_data / ESTIMATES, studies / "iowa/tract_adults_by_race.csv"],
        population_year=2010,
        geography=[studies / "iowa/tract_districts.csv"],
        survey_areas={"district": "REGION"},
        cross_validation=2,
        measures=["smoking", {"name": "diabetes", "benchmark": "state"}],
    )
    results = built(study)
    found = query(results, AGAINST_DIRECT + " and measure = 'smoking' order by geoid", "district")
    answered = survey[survey["_RFSMOK3"] < 9]["REGION"].value_counts().sort_index()
    assert list(found["answers"]) == list(answered)
    assert (found["respondents"] / found["answers"]).between(0.97, 1).all()
    assert (found["z"].abs().max() < 1.5, found["ratio"].max() < 1, set(found["flags"])) == (
        True,
        True,
        {""},
    )
    effects = query(results, "from parameters where measure = 'smoking' and term = 'district'")
    assert list(effects.sort_values("estimate")["geoid"])[-2:] == ["1903", "1902"]
    assert len(query(results, "from validation where comparison like 'held-out%' and pairs > 0"))
    sql = """select sum(cases) / sum(population) from estimates
        where measure = 'diabetes' and level = 'county'"""
    assert query(results, sql).iloc[0, 0] == pytest.approx(0.09670, abs=1e-5)


def test_each_metro_is_near_its_direct_rate(built, real_data, studies, tmp_path, query):
    rows = [(m, s, c) for m, states in METROS.items() for s, own in states.items() for c in own]
    columns = ["CBSA Code", "FIPS State Code", "FIPS County Code"]
    pd.DataFrame(rows, columns=columns).to_csv(tmp_path / "list1.csv", index=False)
    people = pd.read_parquet(studies / "nation/county_cells.parquet")
    people[people["county"].str[:2].isin(["18", "21", "39", "54"])].to_parquet(
        tmp_path / "people.parquet"
    )
    study = written(
        tmp_path,
        survey=[real_data / "brfss/smart_2017_ohio_metros.parquet"],
        population=["people.parquet"],
        geography=["list1.csv"],
        measures=["copd", "obesity"],
    )
    results = built(study)
    found = query(results, AGAINST_DIRECT, "metro")
    assert (len(found), found["z"].abs().max() < 2, found["ratio"].max() < 1.1) == (12, True, True)
    assert set(query(results, "from direct_estimates")["level"]) == {"metro"}
    outside = query(results, "from estimates where geoid = '39001'")["flags"]
    assert outside.str.contains("outside the areas that were surveyed").all()


def test_iowas_obesity_follows_its_six_years(built, real_data, tmp_path, query):
    study = written(
        tmp_path,
        survey=[
            real_data / f"brfss/iowa_{y}.parquet" for y in (2012, 2013, 2015, 2016, 2018, 2021)
        ],
        population=[real_data / ESTIMATES],
        population_year=2010,
        by_year=True,
        measures=["obesity"],
    )
    results = built(study)
    found = query(
        results,
        """select year, population, e.estimate - d.estimate as gap from yearly_estimates as e
        join yearly_direct_estimates as d using (measure, level, geoid, year)
        where level = 'state' order by year""",
    )
    assert (len(found), found["gap"].abs().max() < 0.015) == (6, True)
    assert found["population"][0] < found["population"][1] < found["population"][2]
    rise = query(results, "from change_between('obesity', 'state', 2012, 2021)").iloc[0]
    assert (rise["difference_ci_lower"] > 0.03, rise["comparable"]) == (True, True)
