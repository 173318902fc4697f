"""The demo, built as a user builds it."""

import subprocess
import sys

import numpy as np
import pytest
from by_hand import ByHand
from manual import ROOT, queries

from tractwise.cells import FACTORS, GROUPS
from tractwise.commands.build import dbt_environment
from tractwise.poststratify.mixing import Mixer

TABLES = ["estimates", "subgroup_estimates", "area_draws", "parameter_draws", "build_info"]


def test_every_level_is_published_and_the_closing_message_says_where(demo, query):
    sql = """select measure, level, round(sum(population)) as n from estimates
        where measure != 'diabetes_incidence' group by all"""
    levels = query(demo, sql)
    expected = {"block", "block_group", "tract", "county", "zcta", "district", "state", "total"}
    assert set(levels["level"]) == expected
    assert levels["n"].nunique() == 1
    output = (demo / "output.txt").read_text()
    for words in ("Results are in", "copd: ", "Flagged in", "This is the demo"):
        assert words in output


def test_every_table_and_column_has_a_description(demo, query):
    for listing in ("duckdb_columns()", "duckdb_tables()"):
        comments = query(demo, f"select comment from {listing} where database_name = 'results'")
        assert (comments["comment"].str.len() > 10).all()
        assert len(comments) >= 10


@pytest.mark.parametrize(("level", "least"), [("tract", 0.9), ("county", 0.88), ("district", 0.8)])
def test_intervals_hold_the_true_rates(demo, query, level, least):
    scores = query(
        demo,
        """select avg((rate between ci_lower and ci_upper)::int) as coverage,
            avg(estimate / rate) as ratio
        from estimates join read_parquet(?) using (measure, level, geoid) where level = ?""",
        str(demo / "work/demo/truth.parquet"),
        level,
    )
    assert scores["coverage"][0] >= least
    assert scores["ratio"][0] == pytest.approx(1, abs=0.08)


def test_counties_without_respondents_get_wider_intervals(demo, query):
    widths = query(
        demo,
        """select respondents = 0 as empty, avg(se / estimate) as width,
            bool_and(flags like '%no respondents in the county%') as flagged
        from estimates where level = 'county' group by all order by 1""",
    )
    assert widths["width"][1] > widths["width"][0]
    assert widths["flagged"].tolist() == [False, True]


def test_a_second_build_gives_the_same_numbers(demo, build, query):
    def digests():
        return [query(demo, f"select sum(hash(t))::text from {n} t").iloc[0, 0] for n in TABLES]

    before = digests()
    outcome = build(None, demo)
    assert outcome.returncode == 0, outcome.stdout
    assert digests() == before


@pytest.fixture(scope="module")
def hand(demo, query):
    return ByHand(demo, query, "copd")


@pytest.mark.parametrize("level", ["block", "block_group", "tract", "district"])
def test_the_sum_over_every_kind_and_draw_gives_the_published_numbers(demo, query, hand, level):
    """The build takes a draw's part in the mix to first order. `test_reuse` holds the sums that
    follow from there to 1e-5."""
    rows = query(demo, "from estimates where measure = 'copd' and level = ? order by geoid", level)
    row = rows.iloc[len(rows) // 2]
    if level == "district":
        sql = "from work.stg_areas where target_level = 'district' and target_geoid = ?"
        members = query(demo, sql, row.geoid)
        blocks = members["geoid"]
    else:
        blocks = hand.people.index[hand.people.index.str.startswith(row.geoid)]
    for name, draws in zip(("", "adjusted_"), hand.rates(blocks), strict=True):
        assert row[f"{name}estimate"] == pytest.approx(draws.mean(), rel=0.007)
        ends = row[[f"{name}ci_lower", f"{name}ci_upper"]].tolist()
        assert ends == pytest.approx(np.quantile(draws, [0.025, 0.975]), rel=0.02)


def test_sql_and_python_take_the_same_mean_over_kinds(demo, query):
    """Published rates rest on the first, and cross-validation and incidence on the second."""

    def lists(column, table, order, where="true"):
        sql = f"select {column} from work.{table} where measure = 'copd' and {where} order by "
        return np.array(query(demo, sql + order)[column].tolist(), float)

    cells = lists("logits", "cell_logits", "cell")
    education, income = (
        lists("logits", "level_logits", "cell_group, rank", f"factor = '{factor}'").reshape(
            GROUPS, len(levels), -1
        )
        for factor, levels in FACTORS.items()
    )
    [place] = lists("draws", "effects", "term", "term = 'mean_place'")
    mixer = Mixer(lists("shares", "measure_mix", "cell"), cells, education, income, place)
    in_sql = lists("logits", "mixed_logits", "cell")
    np.testing.assert_allclose(in_sql, mixer.marginal(), atol=1e-4)
    assert np.abs(in_sql - cells).max() > 0.1


def test_each_tracts_people_have_its_shares_and_each_states_the_surveys(demo, query):
    people = """select stratum, education, income, sum(share * population) as people
        from work.stratum_mix join work.stratum_cells using (stratum, cell) group by all"""
    mix = query(demo, people)
    targets = query(demo, "from work.target_shares").set_index("geoid")
    survey = query(demo, "from work.survey_kinds")
    for factor, levels in FACTORS.items():
        by_tract = mix.pivot_table("people", "stratum", factor, "sum")[list(levels)]
        shares = by_tract.div(by_tract.sum(axis=1), axis=0)
        given = shares.index.intersection(targets[factor].dropna().index)
        assert len(given) > 0.95 * len(shares)
        gaps = np.abs(shares.loc[given].to_numpy() - np.stack(targets.loc[given, factor]))
        assert gaps.mean() < 0.003
        by_state = by_tract.groupby(by_tract.index.str[:2]).sum()
        theirs = survey.pivot_table("weight", "state", factor, "sum")[list(levels)]
        found, expected = (t.div(t.sum(axis=1), axis=0) for t in (by_state, theirs))
        np.testing.assert_allclose(found, expected, atol=0.01)


def test_campuses_are_not_taken_for_poor_places_and_dormitories_are_flagged(demo, query):
    tracts = query(
        demo,
        """select estimate, rate, flags, poverty.value as poverty, quarters.value as quarters
        from estimates join read_parquet(?) using (measure, level, geoid)
        join work.stratum_covariates as poverty on geoid = poverty.stratum
        join work.stratum_covariates as quarters on geoid = quarters.stratum
        where measure = 'smoking' and poverty.covariate = 'poverty'
            and quarters.covariate = 'group_quarters'""",
        str(demo / "work/demo/truth.parquet"),
    )
    dormitories = tracts["quarters"] > 0.5
    assert dormitories.sum() == 4
    assert tracts["flags"].str.contains("group quarters").tolist() == dormitories.tolist()
    assert tracts["poverty"][dormitories].min() > tracts["poverty"].quantile(0.95)
    assert tracts["estimate"][dormitories].max() < tracts["estimate"].quantile(0.9)
    assert tracts["estimate"].corr(tracts["rate"]) > 0.6


@pytest.mark.parametrize("measure", ["diabetes", "cvd"])
def test_the_manuals_query_gives_a_countys_estimate_from_its_tracts_draws(demo, query, measure):
    [sql] = [e.sql for e in queries(ROOT / "docs/guide/analysis.md") if "from area_draws" in e.sql]
    counties = query(demo, "from estimates where measure = ? and level = 'county'", measure)
    assert len(counties) > 10
    for county in counties.sort_values("population").iloc[::5].itertuples():
        again = query(demo, sql.replace("diabetes", measure).replace("91001", county.geoid))
        expected = [county.estimate, county.ci_lower, county.ci_upper]
        assert again.iloc[0].tolist() == pytest.approx(expected, rel=1e-12)


def test_the_functions_that_sql_calls_need_nothing_but_their_arguments(demo):
    """A process that has seen no build, and no other call, gives the stored numbers."""
    code = """
import duckdb, sys
from tractwise.warehouse.functions import register
register(session := duckdb.connect(), 2)
session.execute(f"attach '{sys.argv[1]}' as build (read_only)")
session.execute("set enable_progress_bar = false")
print(*session.sql(sys.argv[2]).fetchall()[0])
"""
    sql = """select count(*), count(*) filter (list_avg(again.draws) is distinct from estimate)
        from build.rolled_draws as again
        full join build.rolled_rates using (measure, state, level, geoid, dimension, subgroup)"""
    command = [sys.executable, "-c", code, demo / "work/build.duckdb", sql]
    rows, different = subprocess.check_output(command, env=dbt_environment(demo)).split()
    assert int(rows) > 1000
    assert int(different) == 0
