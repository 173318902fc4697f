"""A generated department's survey, with its own areas and years, against its known rates."""

import json
import re

import duckdb
import numpy as np
import own_survey_study as generated
import pandas as pd
import pytest
import yaml
from browser import choose, find, numbers, open_report, percents, table

from tractwise.logistic import areas
from tractwise.multilevel.fit import fit_multilevel
from tractwise.report.sheets import write_sheets
from tractwise.study.settings import Settings
from tractwise.warehouse.fits import GEOGRAPHY, to_frame, to_geography

SIZE = generated.Size(states=2, counties=6, records=3000, changing=3, steady=1)
BANDS = "case when years_old < 45 then '18-44' when years_old < 65 then '45-64' else '65+' end"
ZONE = "Z910010"  # which keeps only three respondents
FEW = f"case when home_zone != '{ZONE}' or kept = 1 then home_zone end"


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    """The survey names zones and regions but no county, and has three ages and four races."""
    folder = tmp_path_factory.mktemp("study")
    race = "if(\"group\" in ('white', 'black', 'hispanic'), \"group\", 'other')"
    generated.write(
        *(folder, 5, SIZE, True),
        survey_columns={"age": {"sql": BANDS}, "race": {"sql": race}},
        survey_areas={"zone": {"sql": FEW}, "region": "home_region"},
        breaks={2018: "The <b>question</b> changed"},
    )
    survey = pd.read_parquet(folder / "survey.parquet")
    survey["kept"] = 1 * (survey.groupby("home_zone").cumcount() < 3)
    survey.loc[survey.eval("home_state == '92' and wave == 2015"), "changing_1"] = None
    survey.to_parquet(folder / "survey.parquet")
    counties = pd.read_parquet(folder / "counties.parquet")
    counties[counties["year"] < 2018].to_parquet(folder / "counties.parquet")
    counties[counties["year"] >= 2018].to_parquet(folder / "later.parquet")
    keys = yaml.safe_load((folder / "study.yml").read_text())
    keys["population"].append("later.parquet")  # which lacks `population_year`
    keys["measures"][1]["asked"] = "changing_1 is not null"
    keys["measures"].append(keys["measures"][0] | {"name": "benchmarked", "benchmark": "state"})
    (folder / "study.yml").write_text(yaml.safe_dump(keys))
    return folder


@pytest.fixture(scope="module")
def results(built, study):
    return built(study)


@pytest.fixture(scope="module")
def ask(results, study, query):
    return lambda sql, *values: query(
        results, f"with truth as (from '{study}/truth.parquet') {sql}", *values
    )


def test_an_areas_effect_reaches_its_tracts(ask):
    """Without the zones, only its people would set a tract apart from its county."""
    found = ask(
        """select geoid[:5] as county, measure, ln(estimate) as ours, ln(avg(rate)) as true,
            avg(rate) between ci_lower and ci_upper as holds
        from estimates join truth using (measure, level, geoid) where level = 'tract'
        group by measure, geoid, estimate, ci_lower, ci_upper"""
    )
    rates = found[["ours", "true"]]
    within = rates - rates.groupby([found["measure"], found["county"]]).transform("mean")
    assert within["ours"].corr(within["true"]) > 0.6
    assert 0.88 < found["holds"].mean() < 1


def test_a_measured_area_is_surer_than_its_tracts_spread_would_leave_it(ask):
    found = ask(
        """select e.se / d.se as ratio, (e.estimate - d.estimate) / d.se as z, level
        from estimates as e join direct_estimates as d using (measure, level, geoid)
        where level in ('zone', 'region') and not withheld"""
    )
    assert (found.groupby("level")["ratio"].median() < 1).all()
    assert found["z"].std() < 1.2


def test_each_area_has_its_respondents_and_validation(ask, study):
    counts = pd.read_parquet(study / "survey.parquet")["home_region"].value_counts().to_dict()
    for name in ("estimates", "direct_estimates"):
        found = ask(f"from {name} where level = 'region' and measure = 'steady_0'")
        assert dict(zip(found["geoid"], found["respondents"], strict=True)) == counts
    found = ask("from validation where level = 'zone' and comparison = '50+ records'")
    assert (found["pearson"] > 0.7).tolist() == [True] * 5


def test_an_area_of_three_respondents_gives_away_neither_count_nor_effect(ask):
    for name in ("estimates", "yearly_estimates", "direct_estimates", "yearly_direct_estimates"):
        found = ask(f"from {name} where geoid = ?", ZONE)
        assert len(found)
        assert found["respondents"].isna().all()
        assert found["estimate"].isna().all() == ("direct" in name)
    for name in ("parameters", "parameter_draws"):
        named = ask(f"select distinct parameter from {name}")["parameter"]
        assert named.str.contains("Z910011").any()
        assert not named.str.contains(ZONE).any()


def test_coarser_answers_are_fitted_and_told(ask):
    found = ask("from subgroup_estimates where measure = 'steady_0' and level = 'total'").set_index(
        "subgroup"
    )
    is_merged = found["flags"].str.contains("does not tell this group apart")
    assert set(found.index[~is_merged]) == {"female", "male", "white", "black", "hispanic"}
    assert found["respondents"].isna().equals(is_merged)
    assert found["flags"].str.contains("ages in bands").all()
    direct = ask("from direct_subgroup_estimates where measure = 'steady_0' and level = 'total'")
    direct = direct.set_index("subgroup")
    for band, ages in (("45-64", ["45-49", "50-54", "55-59", "60-64"]), ("65+", ["65-69", "80+"])):
        gaps = found["estimate"][ages] - direct["estimate"][band]
        assert gaps.abs().max() < 3 * direct["se"][band]
    notices = " ".join(ask("from notices")["message"])
    assert "only as bands: 18-44, 45-64, 65+" in notices
    assert "aian, asian, nhpi, other, multiracial" in notices
    assert "CHECK" not in notices


def test_each_year_has_its_own_people_and_holds_the_truth(ask):
    found = ask("from yearly_estimates join truth using (measure, level, geoid, year)")
    assert len(found) == len(ask("from truth"))
    assert found["population"].to_numpy() == pytest.approx(found["people"], rel=2e-3)
    assert 0.9 < found["rate"].between(found["ci_lower"], found["ci_upper"]).mean() < 1


def test_the_total_of_a_year_is_adjusted_across_its_states(ask):
    found = ask(
        """select min(adjusted_estimate) filter (level = 'state') as low,
            max(adjusted_estimate) filter (level = 'state') as high,
            max(adjusted_estimate) filter (level = 'total') as whole
        from yearly_estimates group by measure, year"""
    )
    assert found["whole"].between(found["low"], found["high"]).all()


def test_a_year_that_a_state_skipped_follows_the_trend_and_says_so(ask):
    found = ask("from yearly_estimates where level = 'state' and contains(flags, 'not surveyed')")
    assert found[["measure", "geoid", "year"]].to_numpy().tolist() == [["changing_1", "92", 2015]]


def test_change_is_taken_draw_by_draw_and_a_break_is_marked(ask):
    found = ask("from change_between('changing_0', 'county', 2013, 2018)")
    rows = ask(
        """from yearly_draws where measure = 'changing_0' and level = 'county'
        and year in (2013, 2018) order by year, geoid"""
    )
    early, late = np.stack(rows["draws"]).astype(float).reshape(2, len(found), -1)
    ends = np.quantile(late - early, [0.025, 0.975], axis=1).T
    assert found[["difference_ci_lower", "difference_ci_upper"]].to_numpy() == pytest.approx(ends)
    assert found["difference"].to_numpy() == pytest.approx((late - early).mean(axis=1), abs=1e-6)
    assert found["chance_higher"].to_numpy() == pytest.approx((late > early).mean(axis=1))
    assert set(found["breaks"]) == {"2018: The <b>question</b> changed"}
    assert not found["comparable"].any()
    assert ask("from change_between('changing_0', 'state', 2018, 2021)")["comparable"].all()


@pytest.mark.parametrize(
    ("arguments", "told"),
    [
        ("'none', 'county', 2012, 2013", "Choose from benchmarked"),
        ("'steady_0', 'block', 2012, 2013", "Choose from county"),
        ("'steady_0', 'county', 2012, 2014", "from 2012, 2013, 2015"),
        ("'steady_0', 'county', 2013, 2012", "earlier and then a later"),
        ("'steady_0', 'county', null, 2013", "earlier and then a later"),
    ],
)
def test_a_wrong_argument_is_an_error_and_never_an_empty_answer(ask, arguments, told):
    with pytest.raises(duckdb.Error, match=told):
        ask(f"from change_between({arguments})")


@pytest.mark.parametrize(("prefix", "keys"), [("", ""), ("yearly_", ", year")])
def test_benchmarked_tracts_add_up_to_the_direct_rate_and_carry_its_error(ask, prefix, keys):
    found = ask(
        f""", tracts as (
            select measure, 'state' as level, geoid[:2] as geoid{keys},
                sum(cases) / sum(population) as summed
            from {prefix}estimates where level = 'tract' group by all
        )
        select measure, abs(summed - d.estimate) as gap, e.se / d.se as ratio from tracts
        join {prefix}direct_estimates as d using (measure, level, geoid{keys})
        join {prefix}estimates as e using (measure, level, geoid{keys})"""
    ).set_index("measure")
    assert found["gap"]["benchmarked"].max() < 1e-5 < found["gap"]["changing_0"].min()
    assert found["ratio"]["benchmarked"].to_numpy() == pytest.approx(1, abs=0.01)


@pytest.fixture(scope="module")
def fit(results):
    with duckdb.connect(results / "work/build.duckdb", read_only=True) as work:
        geography = to_geography({name: to_frame(work.table(name)) for name in GEOGRAPHY})
        survey = to_frame(work.table("survey_cells"), "changing_0").astype({"county": "str"})

    # Those with no zone take their state's mean effect as a term, and 0 otherwise.
    survey = survey[survey["area_key"].str.contains("zone")]

    def run(**keys):
        settings = Settings(engine="laplace", **keys)
        fitted = fit_multilevel("m", survey, np.ones(208), geography, settings)
        return {effect.term: effect.draws for effect in fitted.effects}

    return run


def test_years_leave_the_pooled_fit_as_it_was(fit):
    pooled, yearly = fit(draws=100), fit(draws=100, by_year=True)
    assert "zone_by_year" in set(yearly) - set(pooled)
    assert all(np.array_equal(draws, yearly[term]) for term, draws in pooled.items())


def test_a_level_has_the_same_posterior_as_a_term_or_as_the_engines_own(fit, monkeypatch):
    as_term = fit()
    monkeypatch.setattr(areas, "_MOST_IN_A_TERM", 0)
    as_own = fit()
    for term in ("zone", "county", "region"):
        one, other = as_term[term], as_own[term]
        assert not np.array_equal(one, other)
        assert np.abs((one - other).mean(axis=1) / one.std(axis=1)).max() < 0.2
        assert other.std(axis=1) == pytest.approx(one.std(axis=1), rel=0.2)


def test_the_report_draws_the_trend_and_the_break(results, ask):
    whole = ask(
        "from yearly_estimates where measure = 'steady_0' and level = 'total' order by year"
    )
    with open_report(results) as page:
        choose(page, measure="steady_0")
        shown = [float(row[1].partition("%")[0]) for row in table(page, "years")]
        assert shown == pytest.approx(100 * whole["estimate"], abs=0.051)
        assert page.locator("#trend .mark-line path").count() == 2  # one on each side of the break
        assert "The <b>question</b> changed" in page.inner_text("#breaks")
        find(page, "91003")
        assert page.locator("#trend .mark-line path").count() == 4
        own = ask("from yearly_estimates where geoid = '91003' order by measure, year")
        [_, first, _, last, broken] = table(page, "#profile .trends")[0]
        assert numbers(first) == pytest.approx(percents(own.iloc[0]), abs=0.051)
        assert last.startswith(str(own["year"].max()))
        assert "from 2018 cannot be compared" in broken


def test_a_withheld_count_stays_out_of_the_profile_and_the_sheet(results, ask, tmp_path):
    [other] = ask("from estimates where level = 'zone' order by respondents desc limit 1")["geoid"]
    with open_report(results, f"level=zone&place=zone:{other}") as page:
        assert "respondents)" in page.inner_text("#profile")
        page.click("#more")
        assert [row[7] for row in table(page, "areas") if row[1] == ZONE] == [""]
        find(page, ZONE)
        assert "respondents)" not in page.inner_text("#profile")
    sheet = write_sheets(results, [f"zone:{ZONE}"], to=tmp_path).read_text()
    parts = json.loads(re.search(r'id="parts">(.*?)</script>', sheet)[1])
    own = [part for name, part in parts.items() if name[:5] == "rates" and ZONE in part["geoid"]]
    assert {tuple(part["respondents"]) for part in own} == {(None,)}
    assert other not in sheet


def test_each_year_has_its_own_ranks_and_chances(ask):
    found = ask(
        """from yearly_estimates join yearly_draws using (measure, level, geoid, year)
        where measure = 'changing_0' and level in ('county', 'state') and geoid[:2] = '92'
        order by year, geoid"""
    )
    assert found["year"].nunique() > 2
    for _, year in found.groupby("year"):
        state, draws = year["draws"].iloc[0], np.stack(year["draws"].iloc[1:])
        counties = year.iloc[1:]
        assert counties["area_rank"].tolist() == counties["estimate"].rank(ascending=False).tolist()
        assert counties["chance_above_state"].tolist() == (draws > state).mean(axis=1).tolist()
