"""Real survey files as a study takes them in."""

import gzip

import pandas as pd
import pytest
import yaml

from tractwise.errors import InputError
from tractwise.study import load_study
from tractwise.warehouse.inputs import load_file


@pytest.fixture
def study(real_data, tmp_path):
    def write(survey, **keys):
        population = real_data / "census_county/population/CC-EST2012-ALLDATA-19.csv.gz"
        keys |= {"survey": [str(real_data / "brfss" / survey)]}
        keys |= {"population": [str(population)], "population_year": 2010}
        keys |= {"measures": ["diabetes"]}
        (tmp_path / "study.yml").write_text(yaml.safe_dump(keys))
        return tmp_path

    return write


@pytest.fixture
def iowa(real_data):
    return pd.read_parquet(real_data / "brfss/iowa_2012.parquet")


def tables(study, path, cache, **keys):
    """All that a build takes from the file."""
    study = load_study(study(path, **keys))
    kept = load_file(study, cache, "survey", study.files["survey"][0], "survey")[0]
    assert list(cache.iterdir()) == [kept]
    return {file.stem: pd.read_parquet(file) for file in kept.glob("*.parquet")}


def test_iowa_as_r_saved_it_gives_the_warehouse_the_same_tables(study, tmp_path):
    clean, saved = (
        tables(study, name, tmp_path / name)
        for name in ("iowa_2012.parquet", "iowa_2012_as_saved.csv.gz")
    )
    assert (clean.keys(), len(clean["survey"])) == (saved.keys(), 7166)
    for kind, table in clean.items():
        pd.testing.assert_frame_equal(table, saved[kind], check_exact=True, check_like=True)


def loaded(study, records, folder, **keys):
    path = folder / "survey.csv.gz"
    path.write_bytes(gzip.compress(records.head(50).to_csv(index=False).encode()))
    return tables(study, path, folder / "cache", **keys)


def test_a_smart_county_file_says_what_it_stands_for(study, iowa, tmp_path):
    smart = iowa.rename(columns={"CTYCODE1": "_CNTY", "_LLCPWT": "_CNTYWT"})
    found = loaded(study, smart, tmp_path)
    assert {"_CNTY", "_CNTYWT"} <= set(found["survey"])
    assert "GENHLTH" not in found["survey"]
    assert "SMART county file" in found["survey_notes"]["note"].item()


def test_a_states_own_column_displaces_cdcs(study, iowa, tmp_path):
    own = iowa.rename(columns={"RACE2": "_RACE"}).assign(ethnic=8)
    survey = loaded(study, own, tmp_path, survey_columns={"race": "ethnic"})["survey"]
    assert set(survey["RACE2"]) == {8}
    assert "_RACE" not in survey


@pytest.mark.parametrize(
    ("weight", "columns", "message"),
    [("_MMSAWT", {}, "no column _MMSA"), ("WT", {"weight": "WGT"}, "no column WGT")],
)
def test_weights_are_not_lost_in_silence(study, iowa, tmp_path, weight, columns, message):
    with pytest.raises(InputError, match=message):
        loaded(study, iowa.rename(columns={"_LLCPWT": weight}), tmp_path, survey_columns=columns)
