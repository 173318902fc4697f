"""Drive a report in headless Chromium."""

import re
import shutil
from contextlib import contextmanager

import pytest
from playwright.sync_api import sync_playwright

SHOWN = 0.051  # points: a figure is rounded to one decimal
FROM_BYTES = 0.1  # an interval from the report's draws, which take a byte each, is also rounded


def settle(page):
    page.wait_for_selector("body[aria-busy=false]", state="attached", timeout=120_000)


def need_browser():
    if not (program := shutil.which("chromium") or shutil.which("google-chrome")):
        pytest.skip("install Chromium to test the report")
    return program


@contextmanager
def open_page(file, view="", **device):
    """Fails on any console error, dialog or request."""
    program, faults, address = need_browser(), [], file.as_uri()
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program)
        page = browser.new_context(offline=True, **device).new_page()
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("pageerror", faults.append)
        page.on("dialog", faults.append)
        page.on("request", lambda request: request.url != address and faults.append(request.url))
        page.goto(f"{address}#{view}")
        settle(page)
        yield page
    assert faults == []


def open_report(results, view="", **device):
    return open_page(results / "report.html", view, **device)


def choose(page, **labels):
    for control, label in labels.items():
        page.select_option(f"#{control}", label=label)
    settle(page)


def press(page, selector):
    page.click(selector)
    settle(page)


def find(page, text):
    """Take the first match."""
    page.fill("#search", text)
    page.wait_for_selector("#matches [role=option]")
    page.keyboard.press("Enter")
    page.wait_for_selector("#matches", state="hidden")
    settle(page)


def table(page, name):
    """By its id, or by any selector."""
    rows = page.locator(f"{'#' * name.isalpha()}{name} tbody tr").all()
    return [row.locator("td").all_text_contents() for row in rows]


def numbers(text):
    found = re.findall(r"[−-]?\d+\.\d", text)  # noqa: RUF001
    return [float(number.replace("\N{MINUS SIGN}", "-")) for number in found]


def percents(row, start=""):
    return [100 * row[start + name] for name in ("estimate", "ci_lower", "ci_upper")]


def journey(page, ask, county):
    """From a county's name to its tracts, a profile, a comparison and a service area, with each
    figure checked against SQL. `ask` runs a query on the results."""
    measure = page.input_value("#measure")
    [(name, full_name)] = ask(
        "select name, full_name from study_areas where level = 'county' and geoid = ?", county
    ).itertuples(index=False)
    find(page, name.lower()[:-3])
    assert page.inner_text("#chosen h2") == full_name

    press(page, "#down")
    assert (page.input_value("#level"), page.input_value("#county")) == ("tract", county)
    tracts = ask(
        """from estimates join study_areas using (level, geoid)
        where measure = ? and level = 'tract' and geoid[:5] = ? order by geoid""",
        *(measure, county),
    ).set_index("geoid")
    assert f"of {len(tracts)}." in page.inner_text("#shown")
    codes = [row[1] for row in table(page, "areas")[:4]]
    press(page, "#areas tbody tr:first-child a")
    assert page.inner_text("#profile h2") == f"Profile of {tracts['full_name'][codes[0]]}"
    _check_profile(page, ask, codes[0])

    press(page, "#compare")
    find(page, codes[1])
    gap = ask("from compare_areas(?, 'tract', ?, ?)", measure, *codes[:2]).iloc[0]
    wanted = [100 * gap[f"difference{end}"] for end in ("", "_ci_lower", "_ci_upper")]
    assert numbers(table(page, "comparison")[0][3]) == pytest.approx(wanted, abs=FROM_BYTES)

    press(page, "#join")
    press(page, "#gather")
    for code in codes[1:]:
        find(page, code)
    area = ask("from combine_areas(?, 'tract', ?)", measure, codes).iloc[0]
    rate, *interval = numbers(page.inner_text("#service .figure"))
    assert rate == pytest.approx(percents(area)[0], abs=SHOWN)
    assert interval == pytest.approx(percents(area)[1:], abs=FROM_BYTES)
    assert ask(page.text_content("#service code")).iloc[0].tolist() == pytest.approx(area.tolist())
    # Adding up the tracts' own intervals would be visibly wider.
    own = tracts.loc[codes]
    assert interval[1] - interval[0] < 100 * (own["ci_upper"] - own["ci_lower"]).mean() - 0.5

    press(page, "#gather")
    press(page, "#trail li:first-child a")
    assert page.input_value("#level") in ("state", "county")


def _check_profile(page, ask, tract):
    sql = """from estimates
        where geoid = ? and measure in (select measure from estimates where geoid = ?)"""
    around = [ask(f"{sql} order by measure", tract[:digits], tract) for digits in (11, 5, 2)]
    rates, parts = table(page, "#profile .rates"), table(page, "#profile .why")
    assert len(rates) == len(parts) == len(around[0]) > 1
    for at, own in around[0].iterrows():
        for cell, rows in zip(rates[at][1:4], around, strict=True):
            assert numbers(cell) == pytest.approx(percents(rows.iloc[at]), abs=SHOWN)
        assert f" {own['area_rank']}" in f" {rates[at][5]}"
        assert ("Clearly" in rates[at][5]) == (not 0.025 < own["chance_above_state"] < 0.975)
        stored = (
            ask(
                "from contributions where measure = ? and geoid = ?", own["measure"], tract
            ).set_index("factor")["contribution"]
            * 100
        )
        wanted = stored[["age", "sex", "race", "education", "income", "place"]].tolist()
        shown = [(numbers(cell) or [0])[0] for cell in parts[at][1:8]]
        assert shown == pytest.approx([*wanted, sum(wanted)], abs=0.055)
