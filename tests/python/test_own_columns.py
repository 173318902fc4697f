"""A survey in a layout of its own: SQL and constants, words, coarser answers and its own areas."""

import textwrap

import numpy as np
import pandas as pd
import pytest
import yaml

from tractwise.errors import InputError
from tractwise.study import load_study, survey
from tractwise.study.survey import words

RARE = "Lives at 12 Elm Street"
RECORDS = pd.DataFrame(
    {
        "yrs": np.resize([18, 44, 45, 90], 120),
        "gender": np.resize(["F", "M"], 120),
        "grp": np.resize(["White", "Black", "Other"], 120),
        "zip": np.resize(["02138", "50010-1234", "refused", "99999"], 120),
        "svywt": np.arange(1, 121) / 4,
        "sugar": np.resize([0, 1, 1], 120),
    }
)
COLUMNS = {
    "state": 19,
    "age": "yrs",
    "weight": "svywt",
    "sex": {"sql": "gender"},
    "race": {"sql": "lower(grp)"},
}


def read(folder, records=RECORDS, columns=COLUMNS, others=(), **keys):
    """The records, and the notices as one text."""
    records.to_csv(folder / "own.csv", index=False)
    keys = {"measures": [{"name": "m", "case": "sugar = 1", "asked": "true"}]} | keys
    keys |= {"survey": ["own.csv", *others], "population": "own.csv", "survey_columns": columns}
    (folder / "study.yml").write_text(yaml.safe_dump(keys))
    pieces = survey.read(load_study(folder), folder / "own.csv")
    tables = {piece.kind: piece.table.to_pandas() for piece in pieces}
    return tables["survey"], " ".join(tables.get("survey_notes", {"note": []})["note"])


def refusal(*arguments, **keys):
    with pytest.raises(InputError) as caught:
        read(*arguments, **keys)
    return str(caught.value)


def test_expressions_and_constants_give_cdcs_codes_in_the_files_order(tmp_path):
    more = {"county": {"sql": "'Polk'"}, "weight": {"sql": "4 * svywt"}, "year": {"sql": 2019}}
    records, notes = read(tmp_path, columns=COLUMNS | more | {"state": {"sql": "'ia'"}})
    first = records[["_STATE", "CTYCODE1", "#year", "AGE", "SEX", "RACE2"]].head(3)
    assert first.to_numpy().tolist() == [
        [19, 19153, 2019, 18, 2, 1],
        [19, 19153, 2019, 44, 1, 2],
        [19, 19153, 2019, 45, 2, 6],
    ]
    assert list(records["_LLCPWT"]) == list(records["#record"]) == list(range(1, 121))
    assert "unmapped" not in notes


def test_an_expression_may_give_one_of_cdcs_own_columns(tmp_path):
    columns = COLUMNS | {"DIABETE4": {"sql": "if(sugar = 1, 1, 3)"}}
    records, _ = read(tmp_path, columns=columns, measures=["diabetes"])
    assert list(records["DIABETE4"][:3]) == [3, 1, 1]
    wrong = COLUMNS | {"DIABETE4": {"sql": "sugar"}}
    assert "code 0 in 40" in refusal(tmp_path, columns=wrong, measures=["diabetes"])


@pytest.mark.parametrize(
    ("sql", "named"),
    [
        ("lower(grp)", "`mixed up` in 12"),
        ("case when grp in ('White', 'Black', 'Other') then grp end", "GRP `Mixed up` in 12"),
    ],
)
def test_unmapped_values_are_counted_and_named_unless_they_are_rare(tmp_path, sql, named):
    odd = RECORDS.copy()
    odd.loc[:11, "grp"], odd.loc[50, "grp"], odd.loc[51, "grp"] = "Mixed up", RARE, None
    records, notes = read(tmp_path, odd, COLUMNS | {"race": {"sql": sql}})
    assert (len(records), records["RACE2"].isna().sum()) == (120, 14)
    assert "has 13 records that `race`" in notes
    assert named in notes
    assert "too rare to name in 1, from record 51" in notes
    assert "elm" not in notes.lower()


@pytest.mark.parametrize("setting", ["survey_columns", "survey_areas"])
@pytest.mark.parametrize(
    "sql", ["(select 1)", "read_text('x')", "getenv('HOME')", "1; drop table x", "sum(yrs)", "file"]
)
def test_a_measures_guard_holds(tmp_path, setting, sql):
    keys = {"survey_areas": {"ward": {"sql": sql}}} if setting == "survey_areas" else {}
    columns = COLUMNS | ({} if keys else {"age": {"sql": sql}})
    assert f"under `{setting}` m" in refusal(tmp_path, columns=columns, **keys)


@pytest.mark.parametrize(
    ("columns", "keys", "told"),
    [
        ({"sex": {"sql": "gendr"}}, {}, "Did you mean `GENDER`"),
        ({"state": {"sql": "Iowa"}}, {}, "put text in single quotes"),
        ({"sex": {"sql": "gender = 'F'"}}, {}, "is true or false"),
        ({"age": {"sql": "grp::int"}}, {}, "does not suit"),
        ({"sex": {"sql": "grp"}}, {}, "no usable value.*`Black` in 40.*'female' or 'male'"),
        ({"year": {"sql": "12"}}, {}, "no usable value.*four digits"),
        ({"sex": {"sql": "sugar"}}, {}, "code 0 in 40"),
        ({"sex": ["gender"]}, {}, "`sex` under `survey_columns` cannot be"),
        ({}, {"survey_areas": {"zcta": "zipp"}}, "Did you mean `ZIP`"),
        ({}, {"survey_areas": {"county": "zip"}}, "under `survey_columns`"),
        ({}, {"survey_areas": {"income": "zip"}}, "another name"),
    ],
)
def test_a_fault_gives_its_cause_and_fix(tmp_path, columns, keys, told):
    with pytest.raises(InputError, match=told):
        read(tmp_path, columns=COLUMNS | columns, **keys)


def test_a_measure_never_sees_a_recoded_column_for_the_files_own(tmp_path):
    records = RECORDS.assign(sex=np.resize([0, 1], 120))
    columns = COLUMNS | {"sex": {"sql": "if(sex = 1, 'female', 'male')"}}
    measure = {"name": "m", "case": "sugar = 1", "asked": "sex = 1"}
    assert "recodes for `sex`" in refusal(tmp_path, records, columns, measures=[measure])


def test_among_several_files_one_may_have_cdcs_columns_and_no_areas(tmp_path):
    (tmp_path / "other.csv").touch()
    cdcs = RECORDS.drop(columns=["gender", "zip"]).assign(SEX=2)
    records, notes = read(tmp_path, cdcs, others=["other.csv"], survey_areas={"zcta": "zip"})
    assert set(records["SEX"]) == {2}
    assert "no column GENDER" in notes
    assert "in no zcta" in notes


@pytest.mark.parametrize(
    ("item", "text", "meaning"),
    [
        ("age", "18-44", (18, 44)),
        ("age", "Ages 45 to 64 years", (45, 64)),
        ("age", "65 or older", (65, 120)),
        ("age", "under 25", (18, 24)),
        ("age", "12-17", None),
        ("age", "15-24", None),
        ("age", "9", None),
        ("race", "Asian/Pacific Islander", {"asian", "nhpi"}),
        ("race", "Native Hawaiian or Other Pacific Islander", {"nhpi"}),
        ("race", "Black or African American", {"black"}),
        ("race", "American Indian/Alaska Native", {"aian"}),
        ("race", "Other or two or more races", {"other", "multiracial"}),
        ("race", "white+black", {"white", "black"}),
        ("race", "White, non-Hispanic", {"white"}),
        ("race", "White, Hispanic", None),
        ("race", "non-white", None),
        ("race", "white+martian", None),
        ("race", "white/martian", None),
        ("education", "less_than_high_school", 3),
        ("education", "HS grad", 4),
        ("education", "some_college", 5),
        ("education", "college", 6),
        ("income", "$15,000-24,999", "15000-24999"),
        ("income", "$75,000 or more", "75000+"),
        ("sex", "Refused", None),
        ("sex", "\uff26", 2),
    ],
)
def test_words(item, text, meaning):
    assert words.meaning(item, text) == meaning


@pytest.mark.parametrize("source", ["yrs", {"sql": "yrs"}])
def test_bands_of_age_keep_their_ends(tmp_path, source):
    banded = RECORDS.assign(yrs=np.resize(["18-44", "45-64", "65+", "50"], 120))
    records, _ = read(tmp_path, banded, COLUMNS | {"age": source})
    ages = records[["#age_from", "#age_to", "AGE"]].head(4).fillna(0).to_numpy().tolist()
    assert ages == [[18, 44, 0], [45, 64, 0], [65, 120, 0], [0, 0, 50]]


@pytest.mark.parametrize(
    ("column", "values", "source", "other"),
    [
        (
            "grp",
            ["white", "black", "other"],
            {"sql": "grp"},
            "aian+asian+nhpi+other+multiracial+hispanic",
        ),
        ("grp", ["white", "asian+nhpi", "other"], "grp", "black+aian+other+multiracial+hispanic"),
        ("grp", [1, 8, 6], "grp", "black+aian+asian+nhpi+other+multiracial"),
        ("_IMPRACE", [1, 2, 6], None, "nhpi+other+multiracial"),
        ("_RACEGR3", [1, 2, 3], None, "aian+asian+nhpi+other"),
        ("_RACE", [1, 2, 6], None, None),
        ("grp", [1, 2, 6, 3, 5, 8], "grp", None),
    ],
)
def test_other_stands_for_the_groups_that_a_column_cannot_give(
    tmp_path, column, values, source, other
):
    columns = {key: value for key, value in (COLUMNS | {"race": source}).items() if value}
    records, _ = read(tmp_path, RECORDS.assign(**{column: np.resize(values, 120)}), columns)
    assert (records["#race"][2] if "#race" in records else None) == other


def test_areas_keep_their_spelling_and_lose_only_the_codes_for_no_answer(tmp_path):
    areas = {"zcta": "zip", "Old Ward": {"sql": "if(yrs < 45, yrs, null)"}}
    records, notes = read(tmp_path, survey_areas=areas)
    found = [[tuple(area.values()) for area in own] for own in records["#areas"][:2]]
    assert found == [
        [("old_ward", "18"), ("zcta", "02138")],
        [("old_ward", "44"), ("zcta", "50010-1234")],
    ]
    assert records["#areas"][2:4].isna().all()
    assert "60 records that `old_ward`" in notes


def test_the_mapping_that_is_printed_reads_the_file_once_the_state_is_filled_in(tmp_path):
    own = RECORDS.assign(hispanic=np.resize(["No", "No", "No", "No", "Yes"], 120))
    own = own.rename(columns={"grp": "race group", "yrs": "age_years"})
    own.loc[7, "race group"] = RARE
    told = refusal(tmp_path, own, {})
    assert "Its columns are age_years, gender, race group, zip, svywt, sugar, hispanic." in told
    assert "Elm" not in told
    keys = yaml.safe_load(textwrap.dedent(told[told.index("survey_columns:\n") :]))
    assert keys["survey_areas"] == {"zcta": "zip"}
    assert "no usable value" in refusal(tmp_path, own, keys["survey_columns"])
    records, _ = read(tmp_path, own, keys["survey_columns"] | {"state": 19})
    assert records[["AGE", "SEX", "RACE2"]][3:5].to_numpy().tolist() == [[90, 1, 1], [18, 2, 8]]


def test_a_record_is_never_listed_as_the_columns(tmp_path):
    headless = pd.DataFrame([["same sex", "mixed race"]] * 30, columns=["same sex", "mixed race"])
    assert "mixed race" not in refusal(tmp_path, headless, {})


def test_breaks_are_built_in_and_can_be_added_or_lifted(tmp_path):
    measures = ["uninsured", {"name": "obesity", "breaks": {2011: None, 2016: "New scales"}}]
    keys = {"by_year": True, "breaks": {2020: "Web mode"}, "measures": measures}
    (tmp_path / "study.yml").write_text(yaml.safe_dump(keys | {"survey": ".", "population": "."}))
    found = {m.name: list(m.settings.breaks) for m in load_study(tmp_path).measures}
    assert found == {"obesity": [2016, 2020], "uninsured": [2011, 2020, 2021]}


def test_a_level_with_no_codes_is_told(tmp_path):
    _, notes = read(tmp_path, RECORDS.assign(zip=None), survey_areas={"zcta": "zip"})
    assert "gives no zcta in any record" in notes


def test_constants_and_plain_names_are_enough_to_find_the_header(tmp_path):
    records, _ = read(tmp_path, columns={"state": 19, "age": "yrs", "sex": "gender", "race": "grp"})
    assert (len(records), set(records["SEX"])) == (120, {1, 2})


def test_columns_are_listed_beside_rs_unnamed_one(tmp_path):
    told = refusal(tmp_path, RECORDS.reset_index(names=""), {})
    assert "Its columns are yrs, gender" in told


def test_an_unchecked_race_column_is_not_merged(tmp_path):
    coded, columns = RECORDS.assign(grp=np.resize([1, 8, 6], 120)), COLUMNS | {"race": "grp"}
    assert "#race" not in read(tmp_path, coded, columns, unchecked_columns=["grp"])[0]
