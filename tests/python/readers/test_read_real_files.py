"""Publishers' own files, against their published totals."""

import numpy as np
import pandas as pd
import pytest
from reader_checks import frame

from tractwise.project import read_seed
from tractwise.readers.survey.records import read_survey


@pytest.mark.parametrize(
    ("county", "people", "adults"), [("franklin", 1_163_414, 884_872), ("guernsey", 40_087, 30_472)]
)
def test_ohio_blocks(real_data, county, people, adults):
    folder = real_data / "census_block/sf1_2010_block_ohio"
    p12 = pd.concat(frame(folder / f"{county}_P12{letter}.csv.gz") for letter in "ABCDEFG")
    assert p12.population.sum() == people
    assert p12.query("age_from >= 18").population.sum() == adults
    for table, keys in (("P1", ["geoid"]), ("P5", ["geoid", "race"])):
        other = frame(folder / f"{county}_{table}.csv.gz")
        assert other.groupby(keys).population.sum().equals(p12.groupby(keys).population.sum())


def test_p9_agrees_with_p5(real_data):
    folder = real_data / "census_block/sf1_2010_block_ohio"
    p5, p9 = (frame(folder / f"guernsey_{table}.csv.gz") for table in ("P5", "P9"))
    p5.loc[p5.origin == "hispanic", "race"] = None
    p5, p9 = (t.groupby(["geoid", "race"], dropna=False).population.sum() for t in (p5, p9))
    assert p5.equals(p9)


@pytest.mark.parametrize(
    ("name", "year", "people"),
    [
        ("CC-EST2012-ALLDATA-19", 2010, 3_046_355),
        ("CC-EST2012-ALLDATA-19", 2012, 3_074_186),
        ("CC-EST2015-ALLDATA-19", 2012, 3_076_636),
        ("cc-est2017-alldata-06", 2010, 37_253_956),
    ],
)
def test_county_estimates(real_data, name, year, people):
    path = real_data / f"census_county/population/{name}.csv.gz"
    assert frame(path, year=year).population.sum() == people


def test_county_poverty(real_data):
    path = real_data / "census_county/poverty/ACS_14_5YR_C17002_with_ann.csv.gz"
    lines = frame(path, "covariates", "acs").astype({"estimate": int}).groupby("line").estimate
    assert (lines.sum()[1], lines.sum()[[2, 3]].sum()) == (306_226_394, 47_755_606)
    names = frame(path, "covariates", "names").set_index("geoid").name
    assert (len(names), names["35013"]) == (3142, "Doña Ana County")


@pytest.mark.parametrize(("name", "pairs", "units"), [("", 22_200, 3234), ("2023", 22_196, 3235)])
def test_adjacency(real_data, name, pairs, units):
    path = real_data / f"census_county/adjacency/county_adjacency{name}.txt.gz"
    table = frame(path, "geography", "adjacency")
    assert (len(table), table.county.nunique()) == (pairs, units)
    assert "27013" in set(table.query("county == '27165'").neighbour)


@pytest.mark.parametrize(("year", "counties", "baldwin"), [(2003, 3142, 4), (2013, 3221, 3)])
def test_rural_urban_codes(real_data, year, counties, baldwin):
    path = real_data / f"census_county/rural_urban/ruralurbancodes{year}.xls"
    codes = frame(path, "covariates").set_index("geoid").value
    assert (len(codes), set(codes), codes["01003"]) == (counties, set(range(1, 10)), baldwin)


@pytest.mark.parametrize(
    ("name", "counties", "autauga", "nation"),
    [
        ("est05ALL.txt.gz", 3141, 0.104, 0.133),
        ("est08ALL.txt.gz", 3142, 0.107, 0.132),
        ("est10ALL.txt.gz", 3143, 0.119, 0.153),
        ("est12ALL.xls", 3143, 0.127, 0.159),
        ("PovertyEstimates.xls", 3141, 0.138, 0.131),
    ],
)
def test_saipe(real_data, name, counties, autauga, nation):
    table = frame(real_data / "census_county/poverty" / name, "covariates").set_index("geoid")
    assert table.level.value_counts().to_dict() == {"county": counties, "state": 51}
    assert table.value["01001"] == pytest.approx(autauga)
    path = real_data / "census_county/zcta/zcta_county_rel_10.rebuilt.csv.gz"
    people = frame(path, "geography", "zcta_counties").groupby("county").population.sum()
    both = table.join(people, how="inner").dropna()
    assert np.average(both.value, weights=both.population) == pytest.approx(nation, abs=0.002)


def test_zcta_relationships(real_data):
    path = real_data / "census_county/zcta/zcta_county_rel_10.rebuilt.csv.gz"
    parts = frame(path, "geography", "zcta_counties")
    counties = parts.groupby("zcta").size()
    assert (len(parts), len(counties), (counties > 1).sum()) == (44_410, 33_120, 9036)
    assert parts.query("county < '72'").population.sum() == 308_739_931


def test_the_shipped_state_borders_follow_from_county_adjacency(real_data):
    path = real_data / "census_county/adjacency/county_adjacency.txt.gz"
    pairs = frame(path, "geography", "adjacency").map(lambda county: county[:2])
    shipped = {(row["state"], row["neighbour"]) for row in read_seed("state_borders")}
    assert shipped == set(pairs.query("county < neighbour").itertuples(index=False, name=None))


def test_iowa_as_r_saved_it_equals_the_parquet_file(real_data):
    columns = read_survey(real_data / "brfss/iowa_2012.parquet", []).columns
    clean, saved = (
        read_survey(real_data / "brfss" / name, columns).records.to_pandas()
        for name in ("iowa_2012.parquet", "iowa_2012_as_saved.csv.gz")
    )
    pd.testing.assert_frame_equal(clean, saved)
    assert saved.shape == (7166, 359)
    assert round(saved["_LLCPWT"].sum()) == 2_344_589
