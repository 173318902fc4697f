"""Whatever is done to one survey column, it is read as the clean one, or else it is named."""

from itertools import product
from typing import NamedTuple

import numpy as np
import pandas as pd
import pyreadstat
import pytest
import rdata
import yaml

from tractwise.errors import InputError
from tractwise.project import read_seed
from tractwise.readers.files.account import Account
from tractwise.study import load_study, survey

LABELS = {
    "_SEX": {1: "Male", 2: "Female"},
    "_AGEG5YR": {1: "Age 18 to 24", 13: "Age 80 or older", 14: "Don't know/Refused/Missing"}
    | {code: f"Age {15 + 5 * code} to {19 + 5 * code}" for code in range(2, 13)},
    "_RACE": {1: "White", 2: "Black", 3: "American Indian", 4: "Asian", 5: "Pacific Islander"}
    | {6: "Other race", 7: "Multiracial", 8: "Hispanic", 9: "Refused"},
    "EDUCA": {2: "Elementary", 3: "Some high school", 4: "High school graduate"}
    | {5: "Some college", 6: "College graduate", 9: "Refused"},
    "INCOME3": {1: "Less than $10,000", 5: "$25,000 to $34,999", 11: "$200,000 or more"}
    | {99: "Refused"},
    "DIABETE4": {1: "Yes", 2: "Only in pregnancy", 3: "No", 4: "Prediabetes", 9: "Refused"},
    "_RFSMOK3": {1: "No", 2: "Yes", 9: "Missing"},
    "MENTHLTH": {2: "2", 14: "14", 30: "30", 88: "None", 99: "Refused"},
}
random = np.random.default_rng(13)
CLEAN = pd.DataFrame(
    {"_STATE": 19.0, "_LLCPWT": random.uniform(1, 9, 400)}
    | {name: random.choice(list(codes), 400).astype(float) for name, codes in LABELS.items()}
)


class Read(NamedTuple):
    records: pd.DataFrame | None
    said: str  # the error, or the notices
    account: str


def read(folder, records, labels=None, form="dta", **keys):
    path = folder / "survey.dta"
    if form == "rds":
        rdata.write_rds(path, records)
    elif labels:
        named = {name.replace("_", "X_", 1) if name[0] == "_" else name: name for name in records}
        writer = pyreadstat.write_dta if form == "dta" else pyreadstat.write_sav
        renamed = records.set_axis(list(named), axis=1)
        writer(
            renamed,
            path,
            variable_value_labels={n: labels[o] for n, o in named.items() if o in labels},
        )
    else:
        records.to_parquet(path)
    keys = {"measures": ["diabetes", "smoking", "mental_distress"]} | keys
    (folder / "study.yml").write_text(
        yaml.safe_dump(keys | dict.fromkeys(("survey", "population"), path.name))
    )
    study = load_study(folder)
    account = Account(study.unchecked)
    try:
        tables = {
            piece.kind: piece.table.to_pandas() for piece in survey.read(study, path, account)
        }
    except InputError as error:
        return Read(None, f"{error.cause} {error.fix}", "")
    notes = "\n".join(tables["survey_notes"]["note"]) if "survey_notes" in tables else ""
    return Read(
        tables["survey"].drop(columns="#record"), notes, "\n".join(d for _, d in account.facts)
    )


def recodings(codes, rng):
    """What analysts and their programs do, as new codes for the old."""
    yield dict(zip(codes, range(len(codes)), strict=True))
    yield dict(zip(codes, range(1, len(codes) + 1), strict=True))
    yield dict(zip(codes, reversed(codes), strict=True))
    yield dict(zip(codes, map(int, rng.permutation(codes)), strict=True))
    yield {code: code + 1 for code in codes}
    for new in (0, -9, 999, codes[0]):
        yield {code: code for code in codes} | {codes[-1]: new}


@pytest.mark.parametrize(("column", "form"), list(product(LABELS, ["dta", "sav", "unlabelled"])))
def test_any_recoding_gives_the_clean_column_or_names_it(tmp_path, column, form):
    clean = read(tmp_path, CLEAN)
    assert clean.said == ""
    for new in recodings(sorted(LABELS[column]), np.random.default_rng(1)):
        labels = {column: {new[code]: label for code, label in LABELS[column].items()}}
        keeps_meaning = form != "unlabelled" and len(set(new.values())) == len(new)
        changed = CLEAN.assign(**{column: CLEAN[column].map(new).astype(float)})
        found = read(tmp_path, changed, labels if keeps_meaning else None, form)
        if keeps_meaning:
            pd.testing.assert_frame_equal(found.records, clean.records, check_like=True)
        elif found.records is None:
            assert found.said.startswith(f"{column} has values that CDC's codebook lacks: code ")
        elif not found.records.equals(clean.records):
            shown = [
                [line for line in one.account.splitlines() if line.startswith(f"{column} has ")]
                for one in (found, clean)
            ]
            # Days traded among themselves show in the measure's rate alone.
            assert shown[0] != shown[1] or column == "MENTHLTH"


@pytest.mark.parametrize("column", LABELS)
def test_labels_as_text_or_as_a_factor(tmp_path, column):
    words = CLEAN[column].map(LABELS[column])
    for form, values in (("parquet", words), ("rds", words.astype(object).astype("category"))):
        found = read(tmp_path, CLEAN.assign(**{column: values}), form=form)
        pd.testing.assert_frame_equal(found.records, CLEAN, check_like=True)
        assert column in found.said


@pytest.mark.parametrize(("days", "expected"), [("5 None", [5, 88]), ("88 None", [88, -1])])
def test_none_is_a_label_unless_its_code_is_there(tmp_path, days, expected):
    found = read(tmp_path, CLEAN[:2].assign(MENTHLTH=days.split()))
    assert list(found.records["MENTHLTH"].fillna(-1)) == expected


def test_a_stop_gives_the_column_the_code_its_count_and_a_way_on(tmp_path):
    records = CLEAN.replace({"MENTHLTH": {88: 0}})
    count = (records["MENTHLTH"] == 0).sum()
    said = read(tmp_path, records).said
    assert f"MENTHLTH has values that CDC's codebook lacks: code 0 in {count} of" in said
    assert "88 none" in said
    assert "`unchecked_columns: [MENTHLTH]`" in said
    assert read(tmp_path, records, unchecked_columns=["menthlth"]).records.equals(records)


def test_labels_that_do_not_settle_it(tmp_path):
    records = CLEAN.assign(DIABETE4=CLEAN["_SEX"])
    stopped = read(tmp_path, records, {"DIABETE4": {1: "No", 2: "Diabetic"}})
    assert stopped.records is None
    assert "DIABETE4 has value labels that contradict CDC's codes: 1 is no in" in stopped.said
    unknown = read(tmp_path, records, {"DIABETE4": {1: "Sano", 2: "Enfermo"}})
    assert "labels in DIABETE4 that are not CDC's: `Sano` on 1" in unknown.said
    grouped = read(tmp_path, CLEAN.assign(MENTHLTH=CLEAN["_SEX"]), {"MENTHLTH": {2: "14+ days"}})
    assert "labels in MENTHLTH that are not CDC's: `14+ days` on 2" in grouped.said


@pytest.mark.parametrize("value", [7654321.0, 76.54321, "Zebedee"])
@pytest.mark.parametrize("column", LABELS)
def test_no_value_of_a_record_is_quoted(tmp_path, column, value):
    records = CLEAN.astype({column: str} if value == "Zebedee" else {})
    records.loc[3, column] = value
    said = read(tmp_path, records).said
    assert column in said
    assert "54321" not in said
    assert "zebedee" not in said.lower()


def test_a_few_slips_in_a_national_file_are_told_and_do_not_stop_it(tmp_path):
    records = pd.concat([CLEAN] * 30, ignore_index=True)
    records.loc[0, "MENTHLTH"] = 45
    found = read(tmp_path, records)
    assert len(found.records) == 12_000
    assert "code 45 in 1 of" in found.said


@pytest.mark.parametrize(
    ("asked", "labels", "told"),
    [
        ("EXERANY2 in (0, 1)", None, ""),
        ("EXERANY2 in (0, 1)", {0: "No", 1: "Yes"}, ""),
        ("EXERANY2 in (1, 2)", None, "code 0 in"),
        ("EXERANY2 in (0, 1)", {0: "Yes", 1: "No"}, "1 is no in"),
    ],
)
def test_a_studys_own_sql_may_expect_its_own_codes(tmp_path, asked, labels, told):
    records = CLEAN.assign(EXERANY2=CLEAN["_SEX"] - 1)
    measures = [{"name": "m", "case": "EXERANY2 = 1", "asked": asked}]
    found = read(tmp_path, records, labels and {"EXERANY2": labels}, measures=measures)
    assert told in found.said if told else found.records["EXERANY2"].equals(records["EXERANY2"])


@pytest.mark.parametrize("key", ["race", "RACE2", "_RACE", None])
@pytest.mark.parametrize("name", ["_RACE", "_IMPRACE", "_RACEGR3", "_RACE_G1"])
def test_cdcs_race_columns_keep_their_own_codes(tmp_path, name, key):
    records = CLEAN.drop(columns="_RACE").assign(**{name: CLEAN["_SEX"] + 3})
    records = records.assign(RACE2=1.0) if key else records
    found = read(tmp_path, records, survey_columns={key: name} if key else {})
    assert [column for column in found.records if "RACE" in column] == [name]


@pytest.mark.parametrize(
    ("added", "used", "told"),
    [
        (["CTYCODE2", "_IMPCTY"], "county: CTYCODE2", "for county: _IMPCTY"),
        (["_IMPCTY"], "county: _IMPCTY", "CDC filled in"),
        (["CNTY_FIPS"], "county: none found", "`survey_columns: {county: CNTY_FIPS}`"),
        (["_LCPWTV2"], "weight: _LCPWTV2", "one version of the questionnaire"),
        (["_LCPWTV2", "_LLCPWT"], "weight: _LLCPWT", "also has the weight _LCPWTV2"),
        (["_LCPWTV1", "_LCPWTV2"], "", "`survey_columns: {weight: _LCPWTV1}`"),
        (["FINAL_WGT", "WEIGHT2"], "weight: none found", "and FINAL_WGT was passed over"),
        (["WAVE"], "year: none found", "`survey_columns: {year: WAVE}`"),
        (["YEAR"], "year: YEAR", ""),
    ],
)
def test_a_column_that_may_matter_is_read_or_named(tmp_path, added, used, told):
    found = read(tmp_path, CLEAN.drop(columns="_LLCPWT").assign(**dict.fromkeys(added, 1.0)))
    assert used in found.account
    assert told in found.said + found.account


def test_an_age_lies_in_its_group(tmp_path):
    records = CLEAN.assign(_AGE80=np.minimum(17 + 5 * CLEAN["_AGEG5YR"], 80))
    assert read(tmp_path, records).said == ""
    reversed_groups = records.assign(_AGEG5YR=15 - CLEAN["_AGEG5YR"])
    assert "_AGEG5YR and _AGE80 disagree" in read(tmp_path, reversed_groups).said


@pytest.mark.parametrize(
    "name",
    [
        *(f"iowa_{year}" for year in (2012, 2013, 2015, 2016, 2018, 2021)),
        *("alabama_2010_partial", "national_2009_sample", "national_2016_partial"),
    ],
)
def test_a_real_survey_raises_no_alarm_for_any_measure(real_data, tmp_path, name):
    path = real_data / f"brfss/{name}.parquet"
    keys = {"measures": [row["measure"] for row in read_seed("built_in_measures")]}
    (tmp_path / "study.yml").write_text(
        yaml.safe_dump(keys | dict.fromkeys(("survey", "population"), str(path)))
    )
    tables = {piece.kind: piece.table for piece in survey.read(load_study(tmp_path), path)}
    assert "survey_notes" not in tables
    records = tables["survey"].drop_columns("#record").to_pandas()
    assert records.equals(pd.read_parquet(path, columns=list(records)).astype(float))
