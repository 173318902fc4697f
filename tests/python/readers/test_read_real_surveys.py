"""Real survey files, against the totals that came with them."""

import numpy as np
import pandas as pd
import pyreadstat
import pytest
from reader_checks import saved

from tractwise.errors import InputError
from tractwise.readers.files.archives import Source
from tractwise.readers.files.stat_packages import is_renumbered
from tractwise.readers.files.xpt import xpt_sheet
from tractwise.readers.survey.fixed_width import layouts
from tractwise.readers.survey.names import TWINS
from tractwise.readers.survey.records import read_survey


@pytest.fixture(scope="module")
def brfss(real_data):
    return real_data / "brfss"


def records(path, *columns):
    return read_survey(path, columns or read_survey(path, []).columns).records.to_pandas()


def with_county(table, column):
    return table[table[column].notna() & ~table[column].isin([777, 888, 999])]


@pytest.mark.parametrize(
    ("name", "shape"),
    [
        ("iowa_2012", (7166, 359)),
        ("alabama_2010_partial", (3260, 397)),
        ("national_2009_sample", (245, 408)),
        ("iowa_2013", (8157, 336)),
        ("iowa_2015", (6227, 330)),
        ("iowa_2016", (7257, 275)),
        ("iowa_2018", (9127, 275)),
        ("iowa_2021", (9625, 303)),
    ],
)
def test_every_column_is_read(brfss, name, shape):
    assert records(brfss / f"{name}.parquet").shape == shape


@pytest.mark.parametrize("name", ["iowa_2012.parquet", "iowa_2012_as_saved.csv.gz"])
def test_iowa_2012(brfss, name):
    table = records(brfss / name, "_LLCPWT", "CTYCODE1", "CHCCOPD1", "DIABETE3", "_RFSMOK3")
    assert with_county(table, "CTYCODE1")["CTYCODE1"].nunique() == 58
    for column, case, percent in (
        ("CHCCOPD1", 1, 6.24),
        ("DIABETE3", 1, 9.67),
        ("_RFSMOK3", 2, 18.12),
    ):
        known = table[table[column] < 7]
        assert (
            round(100 * np.average(known[column] == case, weights=known["_LLCPWT"]), 2) == percent
        )


def test_alabama_2010(brfss):
    table = records(brfss / "alabama_2010_partial.parquet", "CTYCODE", "DIABAGE2")
    assert with_county(table, "CTYCODE")["CTYCODE"].nunique() == 32
    assert (table["DIABAGE2"] < 98).sum() == 524


def test_the_2009_sample(brfss):
    table = records(brfss / "national_2009_sample.parquet", "_STATE", "CTYCODE")
    placed = with_county(table, "CTYCODE")
    assert (table["_STATE"].nunique(), len(placed), len(placed.drop_duplicates())) == (52, 225, 182)


def test_the_states_of_2016(brfss):
    survey = read_survey(brfss / "national_2016_partial.parquet", ["_STATE", "_LLCPWT", "DIABAGE2"])
    table = survey.records.to_pandas()
    assert (len(table), len(survey.columns)) == (274_213, 273)
    listed = pd.read_csv(brfss / "national_2016_rows_per_state.csv").query("whole")
    weights = table.groupby("_STATE")["_LLCPWT"]
    assert weights.size().tolist() == listed["rows_kept"].tolist()
    assert weights.sum().tolist() == pytest.approx(listed["weight_sum"].tolist(), abs=1)
    assert (table["DIABAGE2"] < 98).sum() == 34_644


@pytest.mark.parametrize(
    ("name", "shape"),
    [
        ("DEMO_G.xpt", (9756, 48)),
        ("DRXFCD_G.xpt", (7618, 3)),
        ("SSHSV1_A.xpt", (1426, 2)),
        ("paxraw_d_short.xpt", (100, 9)),
        ("sample.xpt", (5, 7)),
        ("sas.xpt5", (10, 1)),
        ("sas.xpt8", (10, 1)),
        ("dates_xpt_v8.xpt", (19, 9)),
    ],
)
def test_transport_values_equal_readstats(brfss, name, shape):
    path = brfss / "xpt" / name
    sheet = xpt_sheet(Source(name, path, "XPT"))
    ours = pd.DataFrame({k: v.to_pandas() for k, v in sheet.whole(sheet.columns).arrays.items()})
    theirs, _ = pyreadstat.read_xport(path, encoding="cp1252", disable_datetime_conversion=True)
    assert ours.shape == shape
    pd.testing.assert_frame_equal(ours, theirs, check_dtype=False, check_exact=True)
    with pytest.raises(InputError, match="not a BRFSS survey"):
        read_survey(path, ["_STATE"])


def test_a_real_fixed_width_record(brfss):
    record = records(brfss / "cdc_format/llcp2019_first_row.asc").iloc[0]
    assert record[["_STATE", "SEQNO", "IYEAR"]].tolist() == [1, 2019000001, 2019]
    assert record["_AGEG5YR"] == (record["_AGE80"] - 15) // 5
    assert record["_LLCPWT"] % 1 > 0


@pytest.mark.parametrize(
    ("year", "name"),
    [
        (2009, "national_2009_sample"),
        (2010, "alabama_2010_partial"),
        (2012, "iowa_2012"),
        (2016, "iowa_2016"),
    ],
)
def test_real_records_in_cdcs_layout(brfss, tmp_path, year, name):
    layout = pd.read_csv(brfss / f"cdc_format/layout_{year}.csv", index_col="variable")
    names = ["_STATE", "SEQNO", "IYEAR", "SEX", "GENHLTH", "DIABAGE2", "_AGEG5YR", "_EDUCAG"]
    table = records(brfss / f"{name}.parquet", *names).head(200)
    grid = np.full((len(table), (layout["start"] + layout["length"]).max()), " ")
    for column, values in table.items():
        start, length = layout.loc[column, ["start", "length"]]
        for row, value in values.dropna().items():
            grid[row, start - 1 : start - 1 + length] = list(f"{value:0{length}.0f}")
    path = saved(tmp_path, "".join("".join(line) + "\r\n" for line in grid))
    pd.testing.assert_frame_equal(records(path, *names), table, check_like=True)
    with pytest.raises(InputError, match="cut short"):
        records(saved(tmp_path, path.read_bytes()[:-500]))


def test_the_shipped_layouts_are_cdcs(brfss):
    files = sorted(brfss.glob("cdc_format/layout_*.csv"))
    assert [int(file.stem[-4:]) for file in files] == list(layouts())
    for file, fields in zip(files, layouts().values(), strict=True):
        assert fields == {
            row.variable: slice(row.start - 1, row.start - 1 + row.length)
            for row in pd.read_csv(file).query("in_xpt").itertuples()
        }


def test_the_twins_are_those_of_cdcs_lists(brfss):
    listed = pd.read_csv(brfss / "cdc_format/variables_by_year.csv").query("year >= 2005")
    names = set(zip(listed["year"], listed["variable"], strict=True))
    assert {name for year, name in names if (year, f"_{name}") in names} == TWINS


def test_cdcs_own_labels_are_not_taken_for_renumbered_ones(brfss):
    labels = pd.read_csv(brfss / "cdc_format/value_labels_by_year.csv", keep_default_na=False)
    variables = labels.query("year >= 2005").groupby(["year", "variable"])
    assert variables.ngroups > 1000
    assert not [k for k, v in variables if is_renumbered(dict(zip(v.code, v.label, strict=True)))]
