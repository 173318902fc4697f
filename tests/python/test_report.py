"""The demo's report, in a browser with no network."""

import filecmp
import hashlib
import io
import re
import shutil
import subprocess
import sys
from collections import Counter
from functools import partial
from itertools import product

import duckdb
import numpy as np
import pytest
from browser import (
    SHOWN,
    choose,
    find,
    journey,
    numbers,
    open_report,
    percents,
    press,
    settle,
    table,
)
from matplotlib.image import imread

from tractwise.cli import main
from tractwise.report import contents, draws, leaflet, write_report
from tractwise.report.methods import describe
from tractwise.study.settings import Settings

WORKS = {"Cardiovascular Disease": "Congdon", "New Diabetes": "Barker", "COPD": "Zhang"}


def largest_county(demo, query):
    return query(demo, "from study_areas where level = 'county' order by adults desc")["geoid"][0]


@pytest.fixture
def page(demo):
    with open_report(demo) as opened:
        yield opened


def test_a_reader_goes_from_a_county_to_a_service_area(page, demo, query):
    assert "invented" in page.inner_text("header")
    journey(page, partial(query, demo), largest_county(demo, query))


def test_the_table_has_crude_and_adjusted_rates(page, demo, query):
    choose(page, measure="Diabetes", level="Tract")
    sql = "from estimates where measure = 'diabetes' and level = 'tract' and population >= 50"
    for rate, start in (("Crude", ""), ("Age-adjusted", "adjusted_")):
        choose(page, kind=rate)
        highest, row = (
            query(demo, f"{sql} order by {start}estimate desc").iloc[0],
            table(page, "areas")[0],
        )
        assert (row[0].partition(",")[0], row[1]) == (highest["name"], highest["geoid"])
        assert "County" in row[0]
        assert numbers(" ".join(row[4:6])) == pytest.approx(percents(highest, start), abs=SHOWN)


def patch_at(page, x, y):
    """The colours of a few pixels of the screen, the commonest first."""
    picture = page.screenshot(clip={"x": x - 4, "y": y - 4, "width": 8, "height": 8})
    pixels = np.rint(255 * imread(io.BytesIO(picture))[:, :, :3]).astype(int).reshape(-1, 3)
    return [colour for colour, _ in Counter(map(tuple, pixels.tolist())).most_common()]


def test_the_map_paints_each_area_as_its_legend_says_and_hatches_the_unclear(page, demo, query):
    rates = query(demo, "from estimates where measure = 'copd' and level = 'county'")
    rates, box, seen = rates.set_index("name"), page.locator("#map").bounding_box(), {}
    legend = page.eval_on_selector_all(
        "#legend li",
        "all => all.slice(0, 6).map(li => [li.innerText, li.firstChild.style.backgroundColor])",
    )
    breaks = [numbers(label)[0] for label, _ in legend[1:]]
    colours = [tuple(map(int, re.findall(r"\d+", colour))) for _, colour in legend]
    for across, down in product(np.linspace(0.2, 0.8, 7), np.linspace(0.2, 0.7, 5)):
        x, y, names = box["x"] + across * box["width"], box["y"] + down * box["height"], set()
        for right, lower in product((-6, 6), repeat=2):
            page.mouse.move(x + right, y + lower)
            names.add(page.text_content("#pointed").partition(":")[0])
        if len(names) == 1 and all(names):  # well inside one county
            seen[names.pop()] = patch_at(page, x, y)
    assert len(seen) > 8
    kinds = set()
    for name, found in seen.items():
        rate, chance = round(100 * rates["estimate"][name], 1), rates["chance_above_study"][name]
        assert found[0] == colours[np.searchsorted(breaks, rate, "right")], name
        assert (len(found) > 1) == (0.025 < chance < 0.975), name
        kinds.add(len(found) > 1)
    assert kinds == {True, False}


def test_the_address_keeps_the_view_and_back_undoes_a_step(page, demo, query):
    def view():
        return [page.inner_text(f"#{name}") for name in ("trail", "chosen", "service", "legend")]

    choose(page, measure="Diabetes", show="Uncertainty")
    find(page, largest_county(demo, query))
    at_county = view()
    press(page, "#down")
    press(page, "#areas tbody tr:first-child a")
    press(page, "#join")
    page.click(".leaflet-control-zoom-in")
    page.wait_for_url(re.compile("at="))
    page.locator("#map").hover(position={"x": 300, "y": 200})
    before, pointed = view(), page.inner_text("#pointed")
    page.reload()
    settle(page)
    page.locator("#map").hover(position={"x": 300, "y": 201})
    assert (view(), page.inner_text("#pointed")) == (before, pointed)
    for _ in range(3):
        page.go_back()
        settle(page)
    assert view() == at_county


def test_an_address_of_another_report_is_not_passed_over_in_silence(demo):
    with open_report(demo, "measure=gout&place=county:19153&service=tract:1&at=x") as page:
        told = page.inner_text("#warnings")
        assert all(name in told for name in ("gout", "county:19153", "tract:1"))
        assert page.is_visible("#map")


def test_the_keyboard_alone_finds_moves_and_chooses(page, demo, query):
    def tab_to(name):
        for _ in range(40):
            page.keyboard.press("Tab")
            if page.evaluate("document.activeElement.id") == name:
                return
        pytest.fail(f"Tab does not reach {name}")

    tab_to("search")
    page.keyboard.type(largest_county(demo, query))
    page.wait_for_selector("#matches [role=option]")
    for key in ("ArrowDown", "ArrowUp", "Enter"):
        page.keyboard.press(key)
    page.wait_for_selector("#down")
    settle(page)
    tab_to("down")
    page.keyboard.press("Enter")
    settle(page)
    assert page.evaluate("document.activeElement.id") == "chosen"
    page.focus("#search")
    tab_to("map")
    page.keyboard.press("+")
    page.wait_for_url(re.compile("at="))
    zoomed = page.url
    page.keyboard.press("ArrowLeft")
    page.wait_for_url(lambda url: url != zoomed)
    name = page.inner_text("#pointed").partition(":")[0]
    page.keyboard.press("Enter")
    page.wait_for_url(re.compile("place=tract"))
    settle(page)
    assert "Tract" in name
    assert page.inner_text("#chosen h2").startswith(name)


def test_a_phone_needs_no_sideways_scrolling_and_a_tap_chooses(demo):
    phone = {"viewport": {"width": 360, "height": 740}, "is_mobile": True, "has_touch": True}
    with open_report(
        demo, "level=tract&state=91&other=state:91&place=county:91001", **phone
    ) as page:
        page.tap("#map")
        page.wait_for_url(re.compile("place=tract"))
        settle(page)
        assert page.is_visible("#comparison")
        assert page.evaluate("document.documentElement.scrollWidth") == 360


def test_quick_picks_are_all_kept_and_a_block_has_a_profile(page, demo, query):
    choose(page, level="Tract")
    press(page, "#gather")
    page.eval_on_selector_all("#areas tbody a", "all => all.slice(0, 7).forEach(a => a.click())")
    page.wait_for_selector("#service h2:text('7 tracts')")
    press(page, "#gather")
    block = query(demo, "from estimates where level = 'block' order by measure, population desc")
    find(page, block["geoid"][0])
    rates = table(page, "#profile .rates")
    assert numbers(rates[0][1]) == pytest.approx(percents(block.iloc[0]), abs=SHOWN)
    assert page.locator("#join, #profile .why").count() == 0


def test_a_service_area_has_a_profile_whose_parts_add_up(demo, query):
    tracts = query(demo, "select geoid from study_areas where level = 'tract' order by all")[
        "geoid"
    ]
    codes = list(tracts[:: len(tracts) // 5])
    view = "&".join(f"service=tract:{code}" for code in codes)
    with open_report(demo, f"{view}&place=service") as page:
        gap = query(demo, "from compare_areas('copd', 'tract', ?, 'total', 'total')", codes)
        together = numbers(table(page, "#profile .why")[0][7])
        assert together == pytest.approx([100 * gap["difference"][0]], abs=0.055)
        press(page, "#map")
        press(page, "#join")
        assert "made of tracts" in page.inner_text("#refusal")


@pytest.mark.parametrize(
    ("most", "told"), [(160_000, "of the 1,000 draws"), (30_000, "no interval")]
)
def test_a_report_too_large_for_all_its_draws_says_so(
    demo, query, tmp_path, monkeypatch, most, told
):
    monkeypatch.setattr(draws, "MOST_BYTES", most)
    assert main(["report", "--results", str(demo), "--measure", "copd", "--to", str(tmp_path)]) == 0
    area = query(demo, "from combine_areas('copd', 'tract', ['91001000100', '92001000100'])").iloc[
        0
    ]
    with open_report(tmp_path, "service=tract:91001000100&service=tract:92001000100") as page:
        assert page.locator("#measure option").count() == 1
        assert told in page.inner_text("#service")
        shown = numbers(page.inner_text("#service .figure"))
        assert shown == pytest.approx(
            percents(area)[: 1 if "no" in told else 3], abs=60 * area["se"]
        )


def test_the_map_library_is_leaflets_own_release():
    """The checksums are those of dist/ in Leaflet 1.9.3, as its makers publish it."""
    assert [hashlib.sha256(leaflet(f"leaflet.{end}")).hexdigest() for end in ("js", "css")] == [
        "5819285cec137b229c94e1ee5ad73e8b6b84345a4367d60f75fe477fe0fb7b03",
        "90b693d86392a4779c861b28cf307e7e59c3fb35328c4d8b95f58f814d38c722",
    ]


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
        has_map = page.is_visible("#map")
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


def test_results_are_read_within_a_limit_of_memory(demo, tmp_path, monkeypatch):
    held, account = [], contents.account

    def watched(connection):
        sql = "select parse_formatted_bytes(current_setting('memory_limit'))"
        held.extend(connection.sql(sql).fetchall()[0])
        return account(connection)

    monkeypatch.setattr(contents, "account", watched)
    write_report(demo, to=tmp_path)
    assert 0 < held[0] <= 10**9


def test_results_open_with_no_progress_bar(demo):
    """DuckDB takes `python -c`, which runs the build, for a prompt, and would draw a bar."""
    code = """
import pathlib, sys
from tractwise.results import open_results
results = open_results(pathlib.Path(sys.argv[1]))
print(*results.execute("select current_setting('enable_progress_bar')").fetchall()[0])
"""
    assert subprocess.check_output([sys.executable, "-c", code, demo]).split() == [b"False"]
