"""Education, SAIPE, rural-urban codes and ZCTAs."""

import numpy as np
import pytest
from reader_checks import frame, refusal, rows, saved

SAIPE = (
    "00   0 46215956 45975650 46456262 15.3 15.2 15.4 15749129 United States  US\r\n"
    "01   0   883078   867106   899050 25.0 18.6 19.2   305292 Alabama        AL\r\n"
    "01   1     6459     5075     7843 12.5  9.3 14.5     2530 Autauga County AL\r\n"
    "15   5        .        .        .   .    .    .         . Kalawao County HI\r\n"
)
POVERTY = [
    ("state", "01", "SAIPE", "poverty", 0.25),
    ("county", "01001", "SAIPE", "poverty", 0.125),
    ("county", "15005", "SAIPE", "poverty", None),
]


@pytest.mark.parametrize(
    "content",
    [
        SAIPE,
        'State FIPS Code,County FIPS Code,"Poverty Percent, All Ages",CI,CI\n'
        "00,000,15.3,,\n01,000,25,,\n1,1,12.5,,\n15,005,.,,\n",
        "FIPStxt,Rural-urban_Continuum_Code_2013,PCTPOVALL_2018\n"
        "0,,15.3\n01000,,25\n1001,2,12.5\n15005,3,\n",
    ],
)
def test_saipe_gives_shares_for_states_and_counties(tmp_path, content):
    assert rows(saved(tmp_path, content), "covariates") == POVERTY


def test_a_saipe_file_cut_inside_a_percentage_is_refused(tmp_path):
    cut = SAIPE[: SAIPE.index("12.5") + 1]
    assert "Line 3: this is not a SAIPE record" in refusal(saved(tmp_path, cut), "covariates")


def test_the_later_rural_urban_code_is_read(tmp_path):
    header = "FIPS Code,State,1993 Rural-urban Continuum Code,2003 Rural-urban Continuum Code\n"
    assert rows(saved(tmp_path, header + "1003,AL,0,4\n"), "covariates") == [
        ("county", "01003", "RUCC", "rural_urban", 4)
    ]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("FIPS,RUCC_2013\n01001,10\n", "`10`, which is not a rural-urban code"),
        ("county,rural_urban\n01001,2.5\n", "`2.5`, which is not a rural-urban code"),
        ("state,rural_urban\n01,2\n", "by state"),
        ("county,education,count\n01001,college,5\n", "needs the column `population`"),
        ("county,sex,education,count\n01001,male,college,5\n", "needs the column `population`"),
        ("county,sex,education,population\n01001,male,total,5\n", "`education` is `total`"),
        ("county,sex,race,education,population\n01001,male,white,college,5\n", "column `race`"),
        ("ZCTA5,GEOID,POPPT\n50010,19169,5\n", "List it under `geography`"),
    ],
)
def test_refusals(tmp_path, content, words):
    assert words in refusal(saved(tmp_path, content), "covariates")


def test_plain_education(tmp_path):
    content = "zcta,Sex,education,population\n601,Male,High school,5\n601,female,college,0\n"
    assert rows(saved(tmp_path, content), "covariates", "education") == [
        ("zcta", "00601", "male", "high_school", 5),
        ("zcta", "00601", "female", "college", 0),
    ]


def b15002(column, third_label):
    lines = range(1, 36)
    table = [
        ["GEO_ID", *(column.format(line) for line in lines)],
        ["Id", *(third_label if line == 3 else "Estimate" for line in lines)],
        ["8600000US50010", *(str(10 * line) for line in lines)],
    ]
    return "".join(",".join(row) + "\n" for row in table)


@pytest.mark.parametrize("column", ["B15002_{:03}E", "HD01_VD{:02}"])
def test_b15002_in_both_layouts(tmp_path, column):
    path = saved(tmp_path, b15002(column, "Estimate; Male: - No schooling completed"))
    assert rows(path, "covariates", "acs") == [
        ("zcta", "50010", "B15002", line, 10 * line) for line in range(1, 36)
    ]


def test_another_factfinder_table_of_35_lines_is_refused(tmp_path):
    path = saved(tmp_path, b15002("HD01_VD{:02}", "Estimate; Male: - Under 5 years"), "B15002.csv")
    assert "does not hold all of table" in refusal(path, "covariates")


def test_zcta_relationships_give_the_people_of_each_part(tmp_path):
    content = "ZCTA5,STATE,COUNTY,GEOID,POPPT,ZPOP\n601,72,1,72001,18,20\n601,72,141,72141,2,20\n"
    assert rows(saved(tmp_path, content), "geography", "zcta_counties") == [
        ("00601", "72001", 18),
        ("00601", "72141", 2),
    ]


@pytest.mark.parametrize(
    ("columns", "codes", "level"),
    [
        ("GEO_ID", "8600000US50013", "zcta"),
        ("SUMLEV,ZCTA5", "860,50013", "zcta"),
        ("GEOID,ZCTA5", "50013,50013", "zcta"),
        ("GEOID,ZCTA5", "50013,", "county"),
    ],
)
def test_census_tables_tell_zctas_from_counties(tmp_path, columns, codes, level):
    table = frame(saved(tmp_path, f"{columns},P0010001\n{codes},7\n"))
    assert np.ravel(table[["level", "geoid", "population"]]).tolist() == [level, "50013", 7]


def test_zctas_in_an_areas_table_get_back_their_zeros(tmp_path):
    path = saved(tmp_path, "tract,zcta\n72001956300,601\n")
    assert frame(path, "geography", "areas").target_geoid.tolist() == ["00601"]
