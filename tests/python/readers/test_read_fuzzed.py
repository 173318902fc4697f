"""Whatever a file holds, a reader gives a result or an InputError.

Set TRACTWISE_FUZZ to multiply the number of cases.
"""

import os
from random import Random

import numpy as np
import pyarrow as pa
import pytest
from damage import ODD_VALUES, damaged, read, read_or_refuse, samples, zip_of
from hypothesis import example, given, settings
from hypothesis import strategies as st
from reader_checks import saved

from tractwise.errors import InputError
from tractwise.readers.files.numbers import parse_numbers
from tractwise.readers.files.sheet import Rows, Sheet

EFFORT = int(os.environ.get("TRACTWISE_FUZZ", 1))
SEEDED = settings(derandomize=True, database=None, deadline=None, max_examples=100 * EFFORT)
SLOW = ("excel", "workbook parts", "SF1", "DHC", "DHC zip", "estimates")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("fuzz")


@pytest.mark.filterwarnings("ignore")
def test_damaged_files_of_every_format(folder, tmp_path):
    refused = 0
    for name, (role, content) in samples(folder).items():
        whole = zip_of(content) if isinstance(content, dict) else content
        assert read(saved(tmp_path, whole, "a.zip"), role), name
        for seed in range((4 if name in SLOW else 15) * EFFORT):
            print(name, seed)
            path = saved(tmp_path, damaged(content, Random(seed)), "a.zip")
            refused += bool(read_or_refuse(path, role))
    assert refused > 150


HEADINGS = "state county tract block zcta name age sex race population share district poverty"
HEADINGS += " education _STATE AGE GEO_ID P001001 B17001_001E GEOID variable value BLOCKID CD113"
CELLS = st.sampled_from([*ODD_VALUES, "01", "01001", "01001020100", "18-24", "male", "white"])


@SEEDED
@given(
    st.lists(st.sampled_from(HEADINGS.split()), min_size=1, max_size=5),
    st.lists(st.lists(CELLS | st.text(max_size=4), min_size=5, max_size=5), max_size=3),
    st.sampled_from(",;\t|"),
    st.sampled_from(["utf-8", "utf-16", "utf-16-be", "utf-32", "cp1252"]),
    st.sampled_from(["survey", "population", "covariates", "geography"]),
)
@example(["county", "age", "population"], [["01001", "1" * 5000, "5"]], ",", "utf-8", "population")
def test_any_table_of_text(folder, header, rows, separator, encoding, role):
    text = "\n".join(separator.join(row[: len(header)]) for row in [header, *rows])
    refusal = read_or_refuse(saved(folder, text.encode(encoding, "replace")), role)
    assert refusal is None or "table.dat" in str(refusal)


@SEEDED
@given(st.lists(st.text("0123456789.,-+eE '\xa0\u2212\uff11²٣", max_size=9) | CELLS, max_size=3))
@example([])
@example(["1" * 400])
def test_any_text_is_a_number_or_a_blank_or_marked(cells):
    sheet = Sheet("a", "CSV", ["n"], None, separator=";")
    rows = Rows(sheet, {"n": pa.array(cells, pa.string())}, np.arange(len(cells)))
    try:
        values, marked = parse_numbers(rows, "n")
    except InputError:
        return
    for cell, value, is_marked in zip(cells, values, marked, strict=True):
        assert is_marked or np.isfinite(value) or cell.strip() in ("", ".", "nan", "null")
