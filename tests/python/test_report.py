"""The demo's report, in a browser with no network."""

import filecmp
import shutil

import duckdb
import pytest
from browser import choose, open_report, table

from tractwise.cli import main
from tractwise.report.methods import describe
from tractwise.study.settings import Settings

WORKS = {"Cardiovascular Disease": "Congdon", "New Diabetes": "Barker", "COPD": "Zhang"}


@pytest.fixture
def page(demo):
    with open_report(demo) as opened:
        yield opened


def test_a_reader_switches_measure_and_level_and_finds_an_area(page, demo, query):
    assert "invented" in page.inner_text("header")
    assert page.locator("#rate-map .mark-shape path").count() == 60 + 4  # counties, and outlines
    choose(page, measure="Diabetes", level="Tract")
    assert page.locator("#margin-map .mark-shape path").count() == 400 + 4
    sql = "from estimates where measure = 'diabetes' and level = 'tract' order by geoid offset 37"
    tract = query(demo, sql).iloc[0]
    for rate, start in (("Crude", ""), ("Age-adjusted", "adjusted_")):
        choose(page, kind=rate, search=tract["geoid"])
        [row] = table(page, "areas")
        assert row[0].startswith(tract["name"])
        assert "County" in row[0]
        assert row[1] == tract["geoid"]
        shown = [float(row[4]), *map(float, row[5].split(" to "))]
        exact = [100 * tract[start + name] for name in ("estimate", "ci_lower", "ci_upper")]
        assert shown == pytest.approx(exact, abs=0.051)
    assert tract["name"] in page.inner_text("#found")


def test_every_model_and_level_draws(page):
    for measure, work in WORKS.items():
        choose(page, measure=measure)
        assert work in page.inner_text("#methods")
        assert work in page.inner_text("#works")
        for chart in ("ends", "direct", "groups", "effects"):
            assert page.locator(f"#{chart} .mark-symbol path").count() > 5, chart
        read, *left_out = (int(row[1].replace(",", "")) for row in table(page, "exclusions"))
        assert read == 16_000
        assert work == "Barker" or sum(left_out) == read
    for level in page.locator("#level option").all_inner_texts():
        choose(page, level=level)
        assert table(page, "areas")
        has_map = page.locator("#rate-map svg").count() == 1
        assert has_map == (level in ("State", "County", "Tract"))
        assert ("To add one" in page.inner_text("#maps-note")) != has_map


def test_the_command_writes_the_same_page_from_rows_in_any_order(demo, tmp_path):
    with duckdb.connect(shutil.copy(demo / "estimates.duckdb", tmp_path)) as results:
        for (name,) in results.sql("select table_name from duckdb_tables()").fetchall():
            results.execute(f"create or replace table {name} as from {name} order by hash(rowid)")
    assert main(["report", "--results", str(tmp_path)]) == 0
    assert filecmp.cmp(tmp_path / "report.html", demo / "report.html", shallow=False)


def test_the_methods_follow_the_settings():
    def text(has_counties=True, **settings):
        measure = {"records_used": 1000, "records_read": 1200, "survey_years": "2012"}
        fits = [{"formula": "rate = intercept + age_by_sex", "has_counties": has_counties}]
        return describe(measure, Settings(**settings).model_dump(), fits)["methods"]

    assert all(words in text() for words in ("1,000 of 1,200", "No-U-Turn", "were: age by sex."))
    assert "as published" not in text()
    assert "as published" in text(as_published=True)
    assert "weights were not used" in text(weights="none")
    assert "assumed SD of 0.3" in text(has_counties=False, county_sd=0.3)
    assert "assumed SD of 0.25" in text(has_counties=False, spread="assumed")
    assert "assumed" not in text(has_counties=False)
    assert "tracts" not in text(tract_sd=0)
