"""Fact sheets, from the report and from the command line."""

import re
import shutil

import duckdb
import pytest
from browser import SHOWN, need_browser, numbers, open_page, open_report, percents, press, table

from tractwise.cli import main


def pages(pdf):
    return len(re.findall(rb"/Type /Page\b", pdf))


def sheet(results, *words):
    return main(["sheet", "--results", str(results), *map(str, words)])


def test_the_command_and_the_report_give_the_same_single_page(demo, query, tmp_path):
    rates = query(
        demo, "from estimates where level = 'county' and geoid = '92001' order by measure"
    )
    assert sheet(demo, "--place", rates["name"][0].upper(), "--to", tmp_path) == 0
    with open_page(tmp_path / "demo_county_92001.html") as page:
        written = page.inner_text(".sheet")
        shown = [numbers(row[1]) for row in table(page, ".rates")]
        assert shown[0] == pytest.approx(percents(rates.iloc[0]), abs=SHOWN)
        assert len(shown) == len(rates)
        assert page.locator(".locator path").count() == 2
    assert all(words in written for words in ("invented", "does not show what causes", "per 1,000"))
    with open_report(demo, "place=county:92001") as page:
        press(page, "#to-sheet")
        assert page.inner_text(".sheet") == written
        assert [pages(page.pdf(format=size)) for size in ("Letter", "A4")] == [1, 1]
        press(page, "#back")
        assert page.is_visible("#map")


def test_a_level_prints_a_page_for_each_place(demo, query, tmp_path):
    need_browser()
    assert sheet(demo, "--level", "county", "--within", "state:93", "--to", tmp_path / "a.pdf") == 0
    counties = query(demo, "from study_areas where level = 'county' and state = '93'")
    assert pages((tmp_path / "a.pdf").read_bytes()) == len(counties) > 5


def test_forty_measures_still_fit_one_page(demo, tmp_path):
    with duckdb.connect(shutil.copy(demo / "estimates.duckdb", tmp_path)) as results:
        for name in ("measures", "fits", "estimates", "contributions"):
            copies = f"select * exclude (n) replace (measure || n as measure) from {name}"
            results.execute(f"insert into {name} {copies}, range(7) as copies (n)")
    assert sheet(tmp_path, "--place", "state:91") == 0
    with open_page(tmp_path / "sheets/demo_state_91.html") as page:
        assert len(table(page, ".rates")) == 40
        assert pages(page.pdf(format="Letter")) == 1


@pytest.mark.parametrize(
    ("words", "told"),
    [
        ([], "Give --place or --level"),
        (["--place", "Exampla"], "Did you mean `Examplia`"),
        (["--place", "Census Tract 1", "--level", "county"], "no place `Census Tract 1`"),
        (["--level", "counties"], "Did you mean `county`"),
        (["--level", "state", "--within", "91001"], "No such area lies in"),
        (["--level", "state", "--measure", "gout"], "no measure `gout`"),
        (["--level", "state", "--to", "estimates.duckdb"], "ends in .html or .pdf"),
    ],
)
def test_a_wrong_choice_is_told(demo, capsys, words, told):
    assert sheet(demo, *words) == 1
    assert told in capsys.readouterr().err


def test_a_name_that_two_places_have_is_not_guessed_at(demo, tmp_path, capsys):
    with duckdb.connect(shutil.copy(demo / "estimates.duckdb", tmp_path)) as results:
        results.execute("update estimates set name = 'Twin' where geoid in ('91001', '92001')")
    assert sheet(tmp_path, "--place", "twin") == 1
    assert re.search("2 places are.*county:91001.*county:92001", capsys.readouterr().err)
    assert sheet(tmp_path, "--place", "twin", "--within", "92") == 0
    assert (tmp_path / "sheets/demo_county_92001.html").exists()
