import bz2
import gzip
import lzma
import tempfile
import zipfile

import pandas as pd
import pyarrow as pa
import pyreadstat
import pytest
import rdata
from reader_checks import refusal, rows, saved

from tractwise.errors import InputError
from tractwise.readers.survey.records import read_survey
from tractwise.warehouse.working_folder import claim

RECORDS = pd.DataFrame(
    {
        "_STATE": [19.0, 19.0, 1.0] * 10,
        "_LLCPWT": [207.25, 0.0, None] * 10,
        "IMONTH": ["02", "", "11"] * 10,
        "REGION": ["north", "", "south"] * 10,
        "AGE": [44.0, 71.0, 18.0] * 10,
    }
)
WANTED = ["_STATE", "_LLCPWT", "IMONTH", "REGION", "NOT_ASKED"]
FOR_R = RECORDS.astype({"IMONTH": "category", "REGION": object, "_STATE": "Int32"})
WRITERS = {
    "stata": lambda path: RECORDS.rename(columns=str.lower).to_stata(path, write_index=False),
    "stata 118": lambda path: RECORDS.to_stata(path, write_index=False, version=118),
    "spss": lambda path: pyreadstat.write_sav(
        RECORDS.rename(columns=lambda name: name.replace("_", "X_")),
        path,
        variable_value_labels={"X_STATE": {1: "Alabama", 19: "Iowa"}},
        missing_ranges={"X_STATE": [1]},
    ),
    "rds": lambda path: rdata.write_rds(path, FOR_R, compression=None),
    "rdata": lambda path: rdata.write_rda(
        path, {"other": pd.DataFrame({"a": [1.0]}), "brfss": FOR_R}, compression=None
    ),
    "xpt5": lambda path: pyreadstat.write_xport(RECORDS, path, file_format_version=5),
    "xpt8": lambda path: pyreadstat.write_xport(RECORDS, path, file_format_version=8),
    "parquet": RECORDS.to_parquet,
    "excel": lambda path: RECORDS.to_excel(path, index=False),
    "csv": lambda path: RECORDS.to_csv(path, index=False),
    "r": lambda path: RECORDS.rename(columns={"_STATE": "X_STATE", "_LLCPWT": "x.llcpwt"}).to_csv(
        path, na_rep="NA"
    ),
    "sas": lambda path: RECORDS.to_csv(path, index=False, na_rep=".", sep=";", decimal=","),
}


def written(folder, form):
    WRITERS[form](folder / "survey.xlsx")
    return (folder / "survey.xlsx").read_bytes()


PACKINGS = {"none": bytes, "gzip": gzip.compress, "bzip2": bz2.compress, "xz": lzma.compress}


@pytest.mark.parametrize("packing", [*PACKINGS, "zip"])
@pytest.mark.parametrize("form", WRITERS)
def test_every_form_gives_the_same_records(tmp_path, form, packing):
    content = written(tmp_path, form)
    path = saved(tmp_path, PACKINGS.get(packing, bytes)(content))
    if packing == "zip":
        with zipfile.ZipFile(path, "w") as archive:
            archive.writestr("LLCP2012.XPT ", content)
    survey = read_survey(path, WANTED)
    assert survey.columns == list(RECORDS.columns)
    assert survey.records.schema.types == [pa.float64()] * 3 + [pa.string()]
    assert survey.records.to_pydict() == {
        "_STATE": [19, 19, 1] * 10,
        "_LLCPWT": [207.25, 0, None] * 10,
        "IMONTH": [2, None, 11] * 10,
        "REGION": ["north", None, "south"] * 10,
    }


@pytest.mark.parametrize(
    ("form", "lost"),
    [
        *[("xpt5", 100), ("xpt5", 160), ("xpt8", 160), ("parquet", 9), ("excel", 99), ("csv", 9)],
        *[("stata", 40), ("stata 118", 200), ("spss", 40), ("spss", 12), ("rds", 40)],
    ],
)
def test_a_truncated_file_is_refused(tmp_path, form, lost):
    with pytest.raises(InputError, match="cut short"):
        read_survey(saved(tmp_path, written(tmp_path, form)[:-lost]), WANTED)


def test_a_renamed_column_replaces_the_one_of_that_name(tmp_path):
    path = saved(tmp_path, "st,CTYCODE1,Cnty_Fips\n19,777,153\n")
    survey = read_survey(path, ["CTYCODE1"], {"ST": "_STATE", "cnty_fips": "CTYCODE1"})
    assert survey.columns == ["_STATE", "CTYCODE1"]
    assert survey.records.to_pydict() == {"CTYCODE1": [153]}


def test_a_record_with_no_wanted_answer_is_still_a_record(tmp_path):
    path = saved(tmp_path, "_STATE,AGE\n19,\n\n19,40\n")
    assert read_survey(path, ["AGE"]).records.to_pydict() == {"AGE": [None, 40]}


def test_faults_that_pandas_adds_to_a_transport_file_are_undone(tmp_path):
    path = saved(tmp_path, "_STATE,IMONTH,AGE\n1,b'12',5.40E-79\n")
    assert read_survey(path, ["IMONTH", "AGE"]).records.to_pylist() == [{"IMONTH": 12, "AGE": 0}]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("19,7654\n19,7654\n", "not a BRFSS survey"),
        ("county,age,sex,population\n01001,37,male,7654\n", "not a BRFSS survey"),
        ("_STATE,AGE\n19,7654,1\n", "line 2 has 3"),
        ("_STATE,AGE\n19,40\n19,41\n19,7654x\n", "Line 4: `AGE` holds text among numbers"),
        ("_STATE;AGE\n19;7,654\n", "thousands separator"),
        ("_STATE;AGE;TRACT\n19;7.654;9601.02\n", "thousands separator"),
        ("_STATE,AGE,age\n19,7654,1\n", "More than one column"),
        ("_STATE,AGE\n", "no rows"),
    ],
)
def test_messages_give_the_cause_and_never_a_record(tmp_path, content, message):
    with pytest.raises(InputError, match=message) as caught:
        read_survey(saved(tmp_path, content), ["_STATE", "AGE", "TRACT"])
    assert "654" not in caught.value.cause + caught.value.fix


def test_a_column_stored_as_text_may_be_mostly_digits(tmp_path):
    codes = ["01", "02", "2A"]
    pd.DataFrame({"_STATE": 19, "CLINIC": codes}).to_parquet(tmp_path / "survey")
    assert read_survey(tmp_path / "survey", ["CLINIC"]).records["CLINIC"].to_pylist() == codes


@pytest.mark.parametrize("content", [b"_STATE,AGE\n19,40\n", b"_STATE,AGE\n19,40,1\n"])
def test_records_are_unpacked_in_the_working_folder_and_removed(tmp_path, monkeypatch, content):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "no such folder"))
    path, work = saved(tmp_path, gzip.compress(content)), tmp_path / "work"
    try:
        with claim(work):
            assert read_survey(path, ["AGE"]).records["AGE"].to_pylist() == [40]
    except InputError as error:
        assert "line 2 has 3" in error.cause
    assert not list((work / "scratch").iterdir())


def test_a_fault_in_an_unwanted_column_is_not_read(tmp_path):
    path = saved(tmp_path, "_STATE,AGE\n19,40\n19,41\n1,forty\n")
    assert read_survey(path, ["_STATE"]).records.to_pydict() == {"_STATE": [19, 19, 1]}


@pytest.mark.parametrize("lead", ["_", "X_", "x.", "X.", "@_", "F__", "X", ""])
def test_mangled_names(tmp_path, lead):
    path = saved(tmp_path, f"{lead}state,{lead}llcpwt,{lead}race,sex\n19,2.5,8,1\n")
    survey = read_survey(path, ["_STATE", "_LLCPWT", "_RACE", "SEX", "_SEX"])
    assert survey.records.to_pylist() == [{"_STATE": 19, "_LLCPWT": 2.5, "_RACE": 8, "SEX": 1}]
    assert bool(survey.restored) == (lead in ("X", ""))


@pytest.mark.parametrize("others", ["state,llcpwt,race2", "_state,finalwt,age"])
def test_someones_own_race_column_is_not_taken_for_cdcs(tmp_path, others):
    path = saved(tmp_path, f"{others},race\n19,2.5,1,4\n")
    assert read_survey(path, ["_STATE", "_RACE"]).records.column_names == ["_STATE"]


def test_a_bare_name_that_could_be_either_of_two_is_refused_until_mapped(tmp_path):
    path = saved(tmp_path, "state,llcpwt,cholchk\n19,2.5,1\n")
    with pytest.raises(InputError, match="`CHOLCHK` or `_CHOLCHK`"):
        read_survey(path, ["_CHOLCHK"])
    assert read_survey(path, ["_CHOLCHK"], {"cholchk": "_CHOLCHK"}).records.num_columns == 1


@pytest.mark.parametrize("levels", [["1", "2", "7", "9"], ["Female", "Male"], ["Yes", "Refused"]])
def test_codes_that_an_export_renumbered_are_refused(tmp_path, levels):
    answers = pd.DataFrame({"_STATE": 19, "Q": pd.Categorical(levels, levels).codes + 1})
    labels = {"Q": dict(enumerate(levels, 1))}
    pyreadstat.write_dta(answers, tmp_path / "survey", variable_value_labels=labels)
    with pytest.raises(InputError, match="renumbered"):
        read_survey(tmp_path / "survey", ["Q"])


def test_transport_numbers_of_every_size_and_sign(tmp_path):
    values = [0.0, 1.0, -1.0, 0.1, -1234.5678, 1e-30, 3e40, 2012000001.0, None]
    pyreadstat.write_xport(pd.DataFrame({"_STATE": 19, "X": values}), tmp_path / "survey")
    assert read_survey(tmp_path / "survey", ["X"]).records["X"].to_pylist() == values


def test_a_transport_file_of_two_tables_is_refused(tmp_path):
    content = written(tmp_path, "xpt5")
    with pytest.raises(InputError, match="more than one table"):
        read_survey(saved(tmp_path, content + content[240:]), WANTED)


@pytest.mark.parametrize(
    "content",
    [
        "_STSTR;_LLCPWT\n19.021;1.234,5\n",
        "_LLCPWT\t_STSTR\n1234,5\t19.021\n",
        "_STSTR,_LLCPWT\n-,-\n19021,1234.5\n",
        "```csv\n_STSTR,_LLCPWT\n19021,1234.5\n```\n",
        "_STSTR,_LLCPWT\n\uff11\uff19021,1234\uff0e5\n",
    ],
    ids=["marks from a later column", "from an earlier one", "ruled line", "fence", "full width"],
)
def test_numbers_and_rows_as_people_save_them(tmp_path, content):
    survey = read_survey(saved(tmp_path, content), ["_STSTR", "_LLCPWT"])
    assert survey.records.to_pylist() == [{"_STSTR": 19021, "_LLCPWT": 1234.5}]


@pytest.mark.parametrize(
    ("cells", "numbers"),
    [
        (["19.021", "1.234,5"], [19021, 1234.5]),
        (["19,021", "1,234.5"], [19021, 1234.5]),
        ([19.021, "1.234,5"], [19.021, 1234.5]),
    ],
)
def test_numbers_that_a_workbook_holds_as_text(tmp_path, cells, numbers):
    table = pd.DataFrame([["-", "-"], cells], columns=["_STSTR", "_LLCPWT"])
    table.to_excel(tmp_path / "survey.xlsx", index=False)
    (record,) = read_survey(tmp_path / "survey.xlsx", list(table)).records.to_pylist()
    assert list(record.values()) == numbers


def fixed_width(year, shift=0):
    """A woman of 40 to 44, at the positions of CDC's layout table for 2012."""
    line = bytearray(b" " * 1800)
    values = {1: 19, 21: year, 34: f"{year}000001", 141: 2, 1449: " 207.25"}
    for start, value in (values | {1629 + shift: "05", 1651 + shift: 4}).items():
        line[start - 1 : start - 1 + len(str(value))] = str(value).encode()
    return line.decode() + "\r\n"


def test_fixed_width_records(tmp_path):
    path = saved(tmp_path, fixed_width(2012) + fixed_width(2012).rstrip() + "\n\x1a")
    survey = read_survey(path, ["_STATE", "SEX", "_LLCPWT", "_AGEG5YR", "EDUCA"])
    record = {"_STATE": 19, "SEX": 2, "_LLCPWT": 207.25, "_AGEG5YR": 5, "EDUCA": None}
    assert (survey.format, survey.records.to_pylist()) == ("ASC 2012", [record] * 2)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (fixed_width(2014), "unknown layout"),
        (fixed_width(2012, shift=1), "Line 1 does not fit"),
        (fixed_width(2012) + fixed_width(2011), "Line 2 does not fit"),
        (fixed_width(2012) + fixed_width(2012)[:900], "Line 2 is cut short"),
    ],
    ids=["year", "shifted", "two years", "cut"],
)
def test_fixed_width_records_in_another_layout_are_refused(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        read_survey(saved(tmp_path, content), ["SEX"])


NAMES = ["Doña Ana", "Cañon City", "Bayamón"]


def districts(encoding):
    lines = [f"3500{2 * number + 1},{name}\n" for number, name in enumerate(NAMES)]
    return "".join(["county,district\n", *lines]).encode(encoding)


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252", "utf-16"])
def test_accented_names_are_read(tmp_path, encoding):
    found = rows(saved(tmp_path, districts(encoding)), "geography", "areas")
    assert all(name in row for name, row in zip(NAMES, found, strict=True))


@pytest.mark.parametrize("encoding", ["cp437", "cp850", "mac_roman"])
def test_another_code_page_is_refused_and_not_garbled(tmp_path, encoding):
    assert "not UTF-8" in refusal(saved(tmp_path, districts(encoding)), "geography")
