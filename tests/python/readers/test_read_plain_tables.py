import gzip
import zipfile

import openpyxl
import pandas as pd
import pytest
from reader_checks import frame, refusal, rows, saved

from tractwise.readers.files import text

CLEAN = (
    "county,age,sex,race,population\n"
    "01001,18-24,male,white,1592.5\n"
    "01001,80+,female,hispanic,7\n"
    "91003,37,male,black,12\n"
)
EXPECTED = [
    ("county", "01001", "plain", 18, 24, "male", "white", "not_hispanic", 1592.5),
    ("county", "01001", "plain", 80, 120, "female", None, "hispanic", 7),
    ("county", "91003", "plain", 37, 37, "male", "black", "not_hispanic", 12),
]
AS_SAVED = {
    "clean": CLEAN,
    "gzip": gzip.compress(CLEAN.encode()),
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "unicode text": CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "unmarked utf-16": CLEAN.encode("utf-16-be"),
    "carriage returns": CLEAN.replace("\n", "\r"),
    "decimal comma": CLEAN.replace(",", ";").replace(".", ","),
    "thousands points": CLEAN.replace(",", ";").replace("1592.5", "1.592,5"),
    "thousands commas": CLEAN.replace("1592.5", '"1,592.5"'),
    "capitals": CLEAN.upper(),
    "spaces": CLEAN.replace(",", " , "),
    "title": "County,2010\n\n" + CLEAN,
    "empty rows": CLEAN.replace("\n", "\n\n,,,,\n"),
    "trailing separator": CLEAN.replace("\n", ",\n"),
    "lost zeros": CLEAN.replace("01001", "1001"),
    "codes as floats": CLEAN.replace("01001", "1001.0"),
    "row numbers": "," + CLEAN.strip().replace("\n", "\n1,"),
}


@pytest.mark.parametrize("form", AS_SAVED)
def test_text_reads_the_same_however_it_was_saved(tmp_path, form):
    assert rows(saved(tmp_path, AS_SAVED[form])) == EXPECTED


@pytest.mark.parametrize("code_type", ["int64", "float64", "str", "category"])
def test_parquet_codes_of_any_type(tmp_path, code_type):
    table = pd.read_csv(saved(tmp_path, CLEAN)).astype({"county": code_type, "sex": "category"})
    table.to_parquet(tmp_path / "table")
    assert rows(tmp_path / "table") == EXPECTED


def test_long_codes_stored_as_floats_keep_every_digit(tmp_path):
    pd.DataFrame({"block": [10010201001001.0], "population": [3]}).to_parquet(tmp_path / "t")
    assert list(frame(tmp_path / "t").geoid) == ["010010201001001"]


def test_workbook_with_notes_and_a_title(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["About these figures"])
    sheet = book.create_sheet("people")
    table = pd.read_csv(saved(tmp_path, CLEAN))
    for row in [["Adults"], [], list(table.columns), *table.to_numpy().tolist()]:
        sheet.append(row)
    book.save(tmp_path / "book")
    assert rows(tmp_path / "book") == EXPECTED
    book.copy_worksheet(sheet)
    book.save(tmp_path / "book")
    assert "More than one sheet" in refusal(tmp_path / "book")


def test_notes_in_a_zip_are_passed_over(tmp_path):
    with zipfile.ZipFile(tmp_path / "download", "w") as archive:
        archive.writestr("a_notes.txt", "Some notes, on two\nlines.")
        archive.writestr("data.csv", CLEAN)
    assert rows(tmp_path / "download") == EXPECTED


def test_line_numbers_and_quoted_line_breaks_survive_chunking(tmp_path, monkeypatch):
    monkeypatch.setattr(text, "CHUNK_CHARACTERS", 10)
    good = 'county,name,population\n01001,"Two\nlines",1\n\n01003,Baldwin,2\n01005,Barbour,3\n'
    assert list(frame(saved(tmp_path, good)).population) == [1, 2, 3]
    assert "Line 7" in refusal(saved(tmp_path, good + "01007,Bibb,-1\n"))


def test_an_empty_tract_keeps_one_zero_and_an_empty_block_none(tmp_path, monkeypatch):
    monkeypatch.setattr(text, "CHUNK_CHARACTERS", 1)
    body = "{0}1,male,0\n{0}2,male,0\n{0}1,female,0\n{0}2,female,4\n"
    tracts = frame(saved(tmp_path, "tract,sex,population\n" + body.format("1900196010")))
    assert sorted(zip(tracts.geoid, tracts.population, strict=True)) == [
        ("19001960101", 0),
        ("19001960102", 4),
    ]
    assert set(zip(tracts.age_from, tracts.age_to, strict=True)) == {(18, 120)}
    blocks = frame(saved(tmp_path, "block,sex,population\n" + body.format("19001960100100")))
    assert list(blocks.population) == [4]


def test_years_are_never_added_together(tmp_path):
    path = saved(tmp_path, "county,year,population\n01001,2010,5\n01001,2011,6\n")
    assert list(frame(path, year=2011).population) == [6]
    assert "2010, 2011" in refusal(path)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN.replace(",7", ",-7"), "Line 3: `population` is `-7`"),
        (CLEAN.replace(",7", ","), "Line 3: `population` is blank"),
        (CLEAN.replace(",7", ",seven"), "Line 3: `population` is `seven`"),
        (CLEAN.replace(",7", ",inf"), "Line 3: `population` is `inf`"),
        (CLEAN.replace("80+", "24-18"), "Line 3: `age` is `24-18`"),
        (CLEAN.replace("black", "total"), "Line 4: `race` is `total`"),
        (CLEAN.replace("91003", "003"), "Line 4: `county` is `003`"),
        (CLEAN.replace("91003", "9.1E+04"), "not a county code"),
        (CLEAN.replace("91003", "83003"), "a state's code"),
        (CLEAN.replace("1592.5", "1592,5"), "line 2 has 6"),
        (CLEAN[:-10], "cut short"),
        (CLEAN.replace("80+", '"80+'), "never closed"),
        (CLEAN.replace("race", "ethnicity"), "`ethnicity`"),
        (CLEAN.replace("race", "SEX"), "More than one column"),
        (gzip.compress(CLEAN.encode(), mtime=0)[:-12], "cut short"),
        (b"PAR1 and no more", "cut short"),
        (b"\xd0\xcf\x11\xe0 and no more", "workbook is damaged"),
        ("county;population\n01001;1.234\n", "decimal mark or a thousands separator"),
        ("county;population\n01001;1,5\n01003;2.5\n", "decimal commas and decimal points"),
        ("county,population\n", "no rows"),
        ("", "empty"),
        ("fips,people\n01001,5\n", "Its columns are fips, people. Give"),
        ("county,poverty\n01001,0.1\n", "List it under `covariates`"),
        ("county,district\n01001,1\n", "List it under `geography`"),
        ("X_STATE,AGE\n19,44\n", "List it under `survey`"),
    ],
)
def test_bad_population_files_say_why(tmp_path, content, message):
    assert message in refusal(saved(tmp_path, content))


def test_a_missing_file(tmp_path):
    assert "does not exist" in refusal(tmp_path / "absent.csv")


def test_a_row_of_data_is_never_shown_as_column_names(tmp_path):
    assert "7654" not in refusal(saved(tmp_path, "19,7654,1\n19,8765,2\n"))


def test_covariates(tmp_path):
    content = "Tract,Poverty,Median Income,note\n1001020100,0.25,5100,ok\n01001020200,,NA,\n"
    assert rows(saved(tmp_path, content), "covariates") == [
        ("tract", "01001020100", "plain", "poverty", 0.25),
        ("tract", "01001020200", "plain", "poverty", None),
        ("tract", "01001020100", "plain", "median_income", 5100),
        ("tract", "01001020200", "plain", "median_income", None),
    ]


@pytest.mark.parametrize("value", ["12.5", "150%", "-666666666"])
def test_poverty_must_be_a_share(tmp_path, value):
    path = saved(tmp_path, f"county,poverty\n01001,{value}\n")
    assert "not a share" in refusal(path, "covariates")


def test_areas_keep_their_targets_as_written(tmp_path):
    content = "zcta,hospital_area,share\n601,007,0.25\n601,Doña,0.75\n50010,,\n"
    assert rows(saved(tmp_path, content.encode("cp1252")), "geography", "areas") == [
        ("zcta", "00601", "hospital_area", "007", 0.25),
        ("zcta", "00601", "hospital_area", "Doña", 0.75),
        ("zcta", "50010", "hospital_area", None, 1),
    ]


def test_targets_that_look_alike_are_one_area(tmp_path):
    path = saved(tmp_path, "county,district\n01001,Doña Ana\n01003,Don\u0303a\xa0Ana\n")
    assert set(frame(path, "geography", "areas").target_geoid) == {"Doña Ana"}


def test_a_column_of_remarks_is_passed_over(tmp_path):
    path = saved(tmp_path, "county,population,Remarks\n01001,5,checked\n")
    assert list(frame(path).population) == [5]
