"""The 2020 DHC file, and Census tables from data.census.gov, the API, tidycensus and NHGIS."""

import gzip
import json
import zipfile

import pandas as pd
import pytest
from reader_checks import frame, refusal, rows, saved
from test_read_census_layouts import BLOCK, RACES, TRACT, by_age, county_estimates, sex_by_age

from tractwise.readers.census.state_layouts import DHC, SF1
from tractwise.readers.tables import read_tables

SCALES = dict(zip("HIJKLMNO", range(1, 9), strict=True))
SEGMENTS = {9: "...." + "H", 10: "IJKLM", 11: "NO..."}  # a dot is a table that is not read
EVERYONE = sum(sex_by_age(23, scale)[0] for scale in SCALES.values())


def dhc_zip(folder, people=EVERYONE, segments=SEGMENTS):
    areas = [("040", "00", "01"), ("040", "01", "01"), ("050", "00", "01001")]
    areas += [("140", "00", TRACT), ("100", "00", BLOCK)]
    header = ""
    for record, (level, component, geoid) in enumerate(areas, 1):
        fields = {1: "DHCST", 2: "AL", 3: level, 4: "00", 5: component, 8: f"{record:07}"}
        fields |= {13: geoid[:2], 15: geoid[2:5], 33: geoid[5:11], 35: geoid[11:]}
        fields |= {88: f"Doña {level}", 91: str(people)}
        header += "|".join(fields.get(field, "") for field in range(1, 98)) + "\n"
    with zipfile.ZipFile(folder / "al2020.dhc.zip", "w") as archive:
        archive.writestr("algeo2020.dhc", header)
        for segment, letters in segments.items():
            cells = "|".join(str(n) for c in letters for n in sex_by_age(23, SCALES.get(c, 99)))
            lines = (f"DHCST|AL|000|{segment:02}|{record:07}|{cells}\n" for record in range(1, 6))
            archive.writestr(f"al{segment:05}2020.dhc", "".join(lines))
    return folder / "al2020.dhc.zip"


def test_dhc_blocks(tmp_path):
    path = dhc_zip(tmp_path)
    table = frame(path)
    assert (set(table.geoid), table.population.sum()) == ({BLOCK}, EVERYONE)
    for letter, scale in SCALES.items():
        assert by_age(table, f"P12{letter}", "female")[18, 24] == 2 * scale * (7 + 8 + 9 + 10)
    groups = {row[2]: row[6:8] for row in rows(path)}
    assert [groups[f"P12{letter}"] for letter in SCALES] == [
        (None, "hispanic"),
        *((race, "not_hispanic") for race in RACES),
    ]
    assert ("county", "01001", "Doña 050") in rows(path, kind="names")


def test_a_damaged_dhc_zip(tmp_path):
    assert "header's population" in refusal(dhc_zip(tmp_path, people=EVERYONE + 1))
    assert "lacks segment 11" in refusal(dhc_zip(tmp_path, segments={9: "....H", 10: "IJKLM"}))


def spelled(pattern):
    return [pattern.format(cell) for cell in range(1, 50)]


def forms(folder, pattern, dataset):
    cells, long_id = sex_by_age(23), f"1000000US{BLOCK}"
    names = spelled(pattern)
    wide = [["GEO_ID", *names], ["Geography", *["Total"] * 49], [long_id, *cells]]
    long = [["GEOID", "variable", "value"], *zip([BLOCK] * 49, names, cells, strict=True)]
    extract = [["GISJOIN", *spelled("U7X{:03}")], ["G01000100201001000", *cells]]
    codebook = f"Geographic level: Block (by State)\nDataset: {dataset}\n"
    saved(folder, codebook + "Source code: P12I\nNHGIS code: U7X\n", "nhgis1_block_codebook.txt")
    for name, records in {"wide": wide, "long": long, "nhgis1_block": extract}.items():
        yield saved(folder, "".join(",".join(map(str, r)) + "\n" for r in records), f"{name}.csv")
    header = [*names, "state", "county", "tract", "block"]
    yield saved(folder, json.dumps([header, [*map(str, cells), "01", "001", "020100", "1000"]]))


@pytest.mark.parametrize(
    ("year", "pattern", "dataset"),
    [
        (2010, "P012I{:03}", "2010 Census: SF 1a - P & H Tables"),
        (2020, "P12I_{:03}N", "2020 Census: DHC - P & H Tables"),
    ],
)
def test_every_form_of_a_table_gives_the_same_people(tmp_path, year, pattern, dataset):
    for path in forms(tmp_path, pattern, dataset):
        table = frame(path)
        assert (set(table.geoid), set(table.race)) == ({BLOCK}, {"white"}), path
        assert by_age(table, "P12I", "male")[80, 120] == 24 + 25
        assert table.population.sum() == sex_by_age(23)[0]
        assert rows(path, kind="census_tables") == [("block", "01001", "P12I")]
        assert next(read_tables(path, "population")).format == f"{year} Census table"


def test_tables_of_other_products_are_refused(tmp_path):
    group_quarters = ",".join(spelled("P5_{:03}N")[:10])
    assert "redistricting" in refusal(saved(tmp_path, f"GEOID,{group_quarters}\n01{',0' * 10}\n"))
    older = saved(tmp_path, "GEOID,P001001\n01,5\n", "DECENNIALSF12000.P001-Data.csv")
    assert "census of 2000" in refusal(older)


def test_a_point_in_a_count_marks_thousands(tmp_path):
    assert frame(saved(tmp_path, "GEOID\tP1_001N\n01001\t58.805\n")).population[0] == 58805


@pytest.mark.parametrize(
    ("name", "last", "years"),
    [
        ("cc-est2020-alldata.csv", 13, {2010: 1, 2019: 12, 2020: 13}),
        ("cc-est2020int-alldata.csv", 12, {2010: 1, 2011: 3, 2019: 11, 2020: 12}),
        ("co-est00int-alldata-01.csv", 13, {2005: 7, 2009: 11, 2010: 12}),
    ],
)
def test_year_codes_of_the_other_series(tmp_path, name, last, years):
    path = county_estimates(tmp_path, name, {code: code for code in range(1, last + 1)})
    if "00int" in name:  # its total is group 99, and group 0 is infants
        table = pd.read_csv(path)
        table["AGEGRP"] = table["AGEGRP"].replace(0, 99)
        infants = table[table["AGEGRP"] == 1].assign(AGEGRP=0)
        infants.iloc[:, 4:] = 0
        pd.concat([table, infants]).to_csv(path, index=False)
    assert {year: frame(path, year=year).population.max() for year in years} == years


@pytest.mark.parametrize(("layout", "name"), [(SF1, "sf1_2010"), (DHC, "dhc_2020")])
def test_positions_are_those_of_the_published_layout(real_data, layout, name):
    tables = pd.read_csv(real_data / f"census_block/layouts/{name}_tables.csv", index_col="table")
    published = {t: (tables.segment[t], tables.first_field[t]) for t in layout.positions}
    assert layout.positions == published


def test_real_redistricting_headers_which_have_the_same_layouts(real_data):
    folder = real_data / "census_block/raw_layout_samples"
    with gzip.open(folder / "ilgeo2010_excerpt.pl.gz") as file:
        state = [field.strip() for field in SF1.area(file.readline())]
    assert state == ["040", "00", "0000001", "17", "Illinois", "12830632"]
    with gzip.open(folder / "rigeo2018_2020Style.pl.gz") as file:
        blocks = [area for area in map(DHC.area, file) if area.summary_level == "750"]
    assert len({area.code for area in blocks if len(area.code) == 15}) == 569
    assert sum(int(area.people) for area in blocks) == 29_225


def test_every_county_of_2010(real_data):
    table = frame(real_data / "census_county/population/sf1_2010_county_P1_P5_P12.parquet")
    totals = table.query("geoid < '60'").groupby("source_table").population.sum()
    assert totals.to_dict() == dict.fromkeys(["P1", "P12", "P5"], 308_745_538)
