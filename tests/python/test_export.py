"""Each export of the demo, read back by another library."""

import re
import sqlite3

import duckdb
import openpyxl
import pandas as pd
import pytest
import shapely

from tractwise.cli import main
from tractwise.results import sql_name

COUNTIES = "from estimates where measure = 'copd' and level = 'county' order by geoid"


@pytest.fixture
def export(demo, tmp_path):
    def run(format, *more):
        words = ["export", "--results", str(demo), "--format", format, "--to", str(tmp_path)]
        assert main([*words, *more]) == 0
        [path] = tmp_path.iterdir()
        assert path.name.startswith("demo_")
        return path

    return run


def text(path):
    return pd.read_csv(path, dtype=str, keep_default_na=False)


@pytest.mark.parametrize("format", ["csv", "parquet", "excel"])
def test_a_table_comes_back_whole_with_its_codes_as_text(export, demo, query, format):
    path = export(format, "--measure", "copd", "--level", "county")
    if format == "excel":
        names, *rows = openpyxl.load_workbook(path)["estimates"].values
        table = pd.DataFrame(rows, columns=names)
    else:
        table = (
            pd.read_csv(path, dtype={"geoid": str}) if format == "csv" else pd.read_parquet(path)
        )
    expected = query(demo, COUNTIES)
    pd.testing.assert_frame_equal(
        table.fillna({"flags": ""}), expected, check_dtype=False, rtol=1e-12
    )


@pytest.mark.parametrize("table", ["build_info", "fits", "boundaries"])
def test_lists_and_shapes_fit_a_sheet(export, demo, query, table):
    rows = list(openpyxl.load_workbook(export("excel", "--table", table))[table].values)
    assert len(rows) == 1 + len(query(demo, f"from {table}"))


def test_a_geopackage_has_a_layer_for_each_drawn_level(export, demo, query):
    database = sqlite3.connect(export("geopackage", "--measure", "copd"))
    layers = {name for (name,) in database.execute("select table_name from gpkg_contents")}
    assert layers == {"state_copd", "county_copd", "tract_copd"}
    rows = database.execute("select geoid, estimate, geom from county_copd").fetchall()
    expected = query(demo, COUNTIES)
    assert [row[:2] for row in rows] == list(zip(expected.geoid, expected.estimate, strict=True))
    # Each of the four states is a square degree. A 40-byte header precedes the shape.
    assert sum(shapely.from_wkb(row[2][40:]).area for row in rows) == pytest.approx(4, 1e-4)


def test_the_long_layout_suppresses_small_areas(export, demo, query):
    table = text(export("places", "--measure", "copd", "--level", "block"))
    blocks = query(demo, "from estimates where measure = 'copd' and level = 'block' order by geoid")
    for kind, column in (("CrdPrv", "estimate"), ("AgeAdjPrv", "adjusted_estimate")):
        rows = table[table["DataValueTypeID"] == kind].reset_index()
        small = blocks["population"].round() < 50
        assert 0 < small.sum() < len(rows) == len(blocks)
        assert ((rows["Data_Value_Footnote_Symbol"] == "*") == small).all()
        values = rows[["Data_Value", "Low_Confidence_Limit", "High_Confidence_Limit"]]
        assert (values[small] == "").all(axis=None)
        shown = rows["Data_Value"][~small].astype(float).tolist()
        assert shown == pytest.approx(100 * blocks[column][~small], abs=0.0501)


def test_the_long_layout_is_that_of_places(export, real_data):
    theirs = text(real_data / "published/places_2023_county_long_alabama.csv.gz").iloc[:, :-1]
    ours = text(export("places", "--level", "county"))
    assert list(ours.columns[: theirs.shape[1]]) == list(theirs.columns)
    keys = ["MeasureId", "CategoryID", "Category", "DataValueTypeID", "Data_Value_Type"]
    keys += ["Data_Value_Unit", "Short_Question_Text"]
    shared = ours[ours["MeasureId"].isin(["COPD", "DIABETES", "CSMOKING"])][keys].drop_duplicates()
    assert len(shared.merge(theirs[keys].drop_duplicates())) == 6
    assert ours["Geolocation"].str.fullmatch(r"POINT \(-?[\d.]+ -?[\d.]+\)").all()
    yearly = ours[ours["MeasureId"] == "DIABETES_INCIDENCE"]
    assert set(yearly["Data_Value_Unit"]) == {"per 1,000 a year"}


def test_the_gis_layout_has_a_row_an_area_and_padded_intervals(export, demo, query):
    table, expected = text(export("places-gis", "--level", "county")), query(demo, COUNTIES)
    assert table["CountyFIPS"].tolist() == expected["geoid"].tolist()
    ends = [re.fullmatch(r"\((....), (....)\)", ci).groups() for ci in table["COPD_Crude95CI"]]
    assert [float(low) for low, _ in ends] == pytest.approx(100 * expected.ci_lower, abs=0.0501)
    assert {"COPD_CrudePrev", "COPD_AdjPrev", "COPD_Adj95CI", "Geolocation"} < set(table.columns)


@pytest.mark.parametrize(
    ("words", "told"),
    [
        (["--measure", "copd", "--measure", "diabtes"], "Did you mean `diabetes`?"),
        (["--measure", "diabetes_incidence", "--level", "tract"], "no level `tract`"),
        (["--table", "estimate"], "Did you mean `estimates`?"),
        (["--table", "fits", "--level", "state"], "Leave out --level"),
        (["--format", "places-gis"], "holds one level"),
        (["--format", "geopackage", "--level", "district"], "no boundaries"),
        (["--format", "excel", "--table", "parameter_draws"], "a sheet holds"),
    ],
)
def test_a_wrong_request_is_refused_and_writes_nothing(demo, tmp_path, capsys, words, told):
    assert main(["export", "--results", str(demo), "--to", str(tmp_path), *words]) == 1
    assert told in capsys.readouterr().err
    assert not list(tmp_path.iterdir())


def test_a_users_table_of_any_name_and_types_is_exported_with_its_text_as_text(tmp_path):
    name = 'columns of "mine", which has a long name'
    with duckdb.connect(tmp_path / "estimates.duckdb") as results:
        results.execute(
            f"""create table build_info as select 1 as format_version, false as is_demo;
            create table measures (measure text); create table notices (message text);
            create table {sql_name(name)} as select date '2012-03-04' as "=day", 1.5 as "{{a}}",
                '=1'::enum('=1') as kind, {{'a': 1}} as pair, 7::utinyint as count"""
        )
    words = ["export", "--results", str(tmp_path), "--table", name, "--format"]
    assert main([*words, "excel", "--to", str(tmp_path / "t.xlsx")]) == 0
    sheet = openpyxl.load_workbook(tmp_path / "t.xlsx").worksheets[0]
    assert list(sheet.values)[1] == ("2012-03-04", 1.5, "=1", "{'a': 1}", 7)
    assert "f" not in {cell.data_type for row in sheet for cell in row}
    assert main([*words, "csv", "--to", str(tmp_path / "t.csv")]) == 0
    assert text(tmp_path / "t.csv")["kind"].tolist() == ["'=1"]
