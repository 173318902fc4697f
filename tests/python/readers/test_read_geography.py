"""Block assignment files, relationship files and crosswalks."""

import zipfile

import pandas as pd
import pytest
from reader_checks import frame, refusal, rows, saved

from tractwise.errors import InputError

BLOCKS = ("010010201001000", "010010201001001")


def areas(path):
    return rows(path, "geography", "areas")


def zipped(folder, name, members):
    with zipfile.ZipFile(folder / name, "w") as archive:
        for member, content in members.items():
            archive.writestr(member, content)
    return folder / name


def assignments(header, *codes):
    return "\r\n".join([header, *map(",".join, zip(BLOCKS, codes, strict=True))]) + "\r\n"


STATE_FILES = {
    "CD": ("BLOCKID,DISTRICT", "02", "ZZ", "district", "0102"),
    "SLDU": ("BLOCKID,DISTRICT", "030", "ZZZ", "state_senate", "01030"),
    "SLDL": ("BLOCKID,DISTRICT", "42A", "ZZZ", "state_house", "0142A"),
    "INCPLACE_CDP": ("BLOCKID,PLACEFP", "03076", "", "place", "0103076"),
    "SDUNI": ("BLOCKID,DISTRICT", "00240", "99997", "school_district", "0100240"),
    "SDELM": ("BLOCKID,DISTRICT", "00013", "", "school_district", "0100013"),
    "SDSEC": ("BLOCKID,DISTRICT", "05490", "", "secondary_school_district", "0105490"),
    "VTD": ("BLOCKID,COUNTYFP,DISTRICT", "001,000010", ",", "voting_district", "01001000010"),
    "MCD": ("BLOCKID,COUNTYFP,COUSUBFP", "001,00275", ",", "county_subdivision", "0100100275"),
    "AIANNH": ("BLOCKID,AIANNHCE,COMPTYP", "0140,R", ",", "tribal_area", "0140"),
}


@pytest.mark.parametrize("separator", ",|")
def test_a_states_zip_gives_districts_and_places(tmp_path, separator):
    members = {
        f"BlockAssign_ST01_AL_{entity}.txt": assignments(*file[:3]).replace(",", separator)
        for entity, file in STATE_FILES.items()
    }
    found = areas(zipped(tmp_path, "BlockAssign_ST01_AL.zip", members))
    assert {row[2]: row[3] for row in found if row[1] == BLOCKS[0]} == {
        "district": "0102",
        "state_senate": "01030",
        "state_house": "0142A",
        "place": "0103076",
    }


@pytest.mark.parametrize("entity", STATE_FILES)
@pytest.mark.parametrize("zeros", [True, False])
def test_each_assignment_file_gives_full_codes(tmp_path, entity, zeros):
    header, code, none, level, geoid = STATE_FILES[entity]
    content = assignments(header, code if zeros else code.lstrip("0"), none)
    content = content if zeros else content.replace("\n0", "\n")
    assert areas(saved(tmp_path, content, f"BlockAssign_ST01_AL_{entity}.txt")) == [
        ("block", BLOCKS[0], level, geoid, 1),
        ("block", BLOCKS[1], level, None, 1),
    ]


@pytest.mark.parametrize("header", ["BLOCKID,CD113", "GEOID,CDFP", "GEOID, CDFP"])
def test_a_congress_zip_gives_each_block_once(tmp_path, header):
    content = assignments(header, "00", "07")
    path = zipped(tmp_path, "cd.zip", {"01_AL_CD.txt": content, "National_CD.txt": content})
    assert [row[3] for row in areas(path)] == ["0100", "0107"]


def test_name_tables_name_the_same_codes(tmp_path):
    members = {
        "NAMES_ST01_AL_CDP.txt": "STATEFP|PLACEFP|NAME|NAMELSAD\n01|03076|Ash|Ash CDP\n",
        "NAMES_ST01_AL_SLDU.txt": "STATEFP|DISTRICT|NAME|NAMELSAD\n01|030|30|S 30\n01|ZZZ|No|No\n",
        "NAMES_ST01_AL_VTD.txt": "STATEFP|COUNTYFP|DISTRICT|NAME|NAMELSAD\n01|001|000010|A|A\n",
    }
    assert rows(zipped(tmp_path, "names.zip", members), "geography", "names") == [
        ("place", "0103076", "Ash CDP"),
        ("state_senate", "01030", "S 30"),
        ("voting_district", "01001000010", "A"),
    ]


GEOCORR = """county,tract,zcta,cd118,CountyName,pop20,afact
County code,Tract,ZIP area,District,County name,Total population,tract-to-zcta allocation factor
01001,0201.00,36066,01,Autauga AL,10,0.1
01001,0201.00,36067,01,Autauga AL,70,0.7
01001,0201.00, ,02,Autauga AL,20,0.2
1001,202.1,36067,2,Autauga AL,5,1
"""


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (
            "ZCTA5,STATE,COUNTY,TRACT,GEOID,POPPT,ZPOP,TRPOP\n"
            "601,72,1,956300,72001956300,10,80,40\n602,72,1,990000,72001990000,0,5,0\n",
            [
                ("tract", "72001956300", "zcta", "00601", 0.25),
                ("tract", "72001990000", "zcta", "00602", 0),
            ],
        ),
        (
            "ZCTA5,STATE,CD,GEOID,POPPT,ZPOP\n50010,19,03,1903,10,80\n",
            [("zcta", "50010", "district", "1903", 0.125)],
        ),
        (
            "ZCTA5,STATE,PLACE,CLASSFP,GEOID,POPPT,ZPOP\n36067,1,3076,C1,103076,40,80\n",
            [("zcta", "36067", "place", "0103076", 0.5)],
        ),
        (
            f"GEOID_ZCTA5_20|GEOID_TABBLOCK_20|AREALAND_PART\n36067|{BLOCKS[0]}|9\n|{BLOCKS[1]}|0\n",
            [("block", BLOCKS[0], "zcta", "36067", 1), ("block", BLOCKS[1], "zcta", None, 1)],
        ),
        (
            "tabblk2020,zcta,stplc,stcd118\n10010201001000,601,9999999,102\n",
            [
                ("block", BLOCKS[0], "zcta", "00601", 1),
                ("block", BLOCKS[0], "place", None, 1),
                ("block", BLOCKS[0], "district", "0102", 1),
            ],
        ),
        (
            GEOCORR,
            [
                ("tract", "01001020100", "zcta", "36066", 0.1),
                ("tract", "01001020100", "zcta", "36067", 0.7),
                ("tract", "01001020100", "zcta", None, 0.2),
                ("tract", "01001020210", "zcta", "36067", 1),
                ("tract", "01001020100", "district", "0101", 0.8),
                ("tract", "01001020100", "district", "0102", 0.2),
                ("tract", "01001020210", "district", "0102", 1),
            ],
        ),
        ("GEOID20,District\n10010201001000,4\n", [("block", BLOCKS[0], "district", "4", 1)]),
        (
            "county,GEOID,ward,Notes\n1,1001020100,A,ok\n",
            [("tract", "01001020100", "ward", "A", 1)],
        ),
    ],
    ids=["tract", "district", "place", "2020", "LODES", "Geocorr", "plan", "GEOID"],
)
def test_crosswalks_give_each_areas_share(tmp_path, content, expected):
    assert areas(saved(tmp_path, content)) == expected


def test_adjacency_with_no_header_may_have_more_columns(tmp_path):
    path = saved(tmp_path, "A County, AL\t01001\tB County, AL\t01003\tok\n\t\tC, AL\t01005\t\n")
    assert rows(path, "geography", "adjacency") == [("01001", "01003"), ("01001", "01005")]


def test_geocorr_places_zctas_in_counties(tmp_path):
    path = saved(tmp_path, "zcta,county,pop20,afact\n601,72001,18,.9\n601,72141,2,.1\n,72141,4,1\n")
    found = rows(path, "geography", "zcta_counties")
    assert found == [("00601", "72001", 18), ("00601", "72141", 2)]


@pytest.mark.parametrize(
    ("content", "told"),
    [
        ("GEOID_ZCTA5_20|GEOID_TRACT_20|AREALAND_PART\n36067|01001020100|9\n", "land areas"),
        ("ZCTA5,TRACT,GEOID,POPPT\n36067,020100,01001020100,9\n", "lacks the column TRPOP"),
        ("ZCTA5,GEOID,POPPT,TRPOP\n36067,01001020100,9,8\n", "more than `trpop`"),
        ("ZCTA5,CBSA,POPPT,ZPOP\n36067,33860,9,9\n", "Metropolitan"),
        ("county,zcta,hus20,afact\n01001,36067,9,1\n", "not weighted by population"),
        ("county,puma22,pop20,afact\n01001,00100,9,1\n", "does not link"),
        ("TRACT,ZIP,WEIGHT\n01001020100,36067,0.4\n", "looks like a weight"),
        ("GEOID,district\n1921000,3\n", "what kind of area"),
        ("GEOID10,GEOID20,share\n01001020100,01001020101,1\n", "both `geoid10` and `geoid20`"),
        ("BLOCKID,DISTRICT\n1.00102E+13,02\n", "not a block code"),
        (f"BLOCKID,PLACEFP\n{BLOCKS[0]},#REF!\n", "not a place code"),
    ],
)
def test_what_would_misplace_people_is_refused(tmp_path, content, told):
    assert told in refusal(saved(tmp_path, content), "geography")


def test_wisconsins_blocks(real_data):
    path = real_data / "census_block/crosswalks/BlockAssign_ST55_WI_CD.txt.gz"
    table = frame(path, "geography", "areas")
    assert (table.geoid.nunique(), set(table.target_level)) == (203_059, {"district"})
    assert set(table.target_geoid) == {f"550{district}" for district in range(1, 9)}


def test_the_lodes_crosswalk_of_dc(real_data):
    path = real_data / "census_block/crosswalks/dc_xwalk.csv.gz"
    table = frame(path, "geography", "areas")
    assert (table.geoid.nunique(), table.geoid.str[:11].nunique()) == (6507, 179)
    found = table.groupby("target_level").target_geoid.nunique().to_dict()
    assert found == {"zcta": 53, "place": 1, "district": 1, "state_senate": 8, "state_house": 0}
    assert ("place", "1150000", "Washington city, DC") in rows(path, "geography", "names")


def test_iowas_districts_hold_their_published_populations(real_data):
    path = real_data / "census_block/crosswalks/ia_tract2010_to_cd113.csv"
    table = frame(path, "geography", "areas").set_index("geoid")
    assert (len(table), set(table.target_level)) == (825, {"district"})
    path = real_data / "census_county/zcta/zcta_county_rel_10.rebuilt.csv.gz"
    counties = pd.read_csv(path, dtype={"GEOID": str}).groupby("GEOID").COPOP.first()
    districts = table.target_geoid.groupby(table.index.str[:5]).first()
    people = counties[districts.index].groupby(districts).sum()
    assert people.tolist() == [761_548, 761_624, 761_612, 761_571]


def test_zcta_and_tract_pairs(real_data):
    path = real_data / "census_county/zcta/zcta_tract_pairs_2010.csv.gz"
    table = frame(path, "geography", "areas")
    assert (len(table), table.target_geoid.nunique()) == (148_897, 33_120)
    zctas = table[table.geoid.str.startswith("19")].groupby("geoid").size()
    assert (len(zctas), (zctas > 1).sum()) == (825, 500)


def test_a_member_with_only_a_header_is_passed_over_unless_it_is_alone(tmp_path):
    empty = {"BlockAssign_ST01_AL_SLDL.txt": "BLOCKID,DISTRICT\r\n"}
    full = {"BlockAssign_ST01_AL_CD.txt": assignments("BLOCKID,DISTRICT", "02", "02")}
    assert len(areas(zipped(tmp_path, "both.zip", empty | full))) == 2
    with pytest.raises(InputError, match="no rows"):
        areas(zipped(tmp_path, "alone.zip", empty))
