"""The manual's queries run, and its links lead somewhere."""

import re

import pytest
from manual import PAGES, queries

# The demo has one year and no areas of its own, so that guide's queries run on its own study.
EXAMPLES = [example for page in PAGES if page.stem != "own_survey" for example in queries(page)]


@pytest.mark.parametrize("example", EXAMPLES, ids=str)
def test_a_query_runs_and_has_the_columns_shown(demo, query, example):
    found = query(demo, example.sql)
    assert len(found)
    if example.table:
        assert list(found.columns) == example.table[0]
    if example.is_of_demo:
        example.check(found)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_a_file_and_a_heading(page):
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text().lower(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).replace(" ", "-") for h in headings]
