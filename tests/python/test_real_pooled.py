"""Real years pooled, and a real state in PLACES' layouts beside CDC's own files."""

import pandas as pd
import pytest
import yaml

from tractwise.cli import main


def study(folder, data, **keys):
    for role in ("survey", "population", "geography"):
        keys[role] = [str(data / file) for file in keys.get(role, ())]
    (folder / "study.yml").write_text(yaml.safe_dump(keys | {"engine": "laplace", "draws": 400}))
    return folder


def test_iowas_years_pool_though_only_one_names_counties(built, real_data, tmp_path, query):
    results = built(
        study(
            tmp_path,
            real_data,
            survey=[f"brfss/iowa_{year}.parquet" for year in (2012, 2016, 2021)],
            population=["census_county/population/CC-EST2015-ALLDATA-19.csv.gz"],
            population_year=2015,
            measures=["obesity", "uninsured", "smoking"],
        )
    )
    gaps = query(
        results,
        """select (e.estimate - d.estimate) / d.se as z from estimates as e
        join direct_estimates as d using (measure, level, geoid) where level = 'state'""",
    )
    assert (len(gaps), gaps["z"].abs().max() < 2) == (3, True), gaps
    assert "CHECK" not in (results / "output.txt").read_text()
    assert (
        query(results, "select people from study_areas where geoid = '19'").iloc[0, 0] == 3_123_899
    )


@pytest.fixture(scope="module")
def alabama(built, real_data, tmp_path_factory):
    folder = tmp_path_factory.mktemp("alabama")
    census = pd.read_parquet(
        real_data / "census_county/population/sf1_2010_county_P1_P5_P12.parquet"
    )
    census = census[census["fips"].str.startswith("01")]
    census.to_parquet(folder / "census.parquet")
    shares = folder / "races.csv"
    shares.write_text("state,race,population\n01,white,2516000\n01,black,1131277\n")
    results = built(
        study(
            folder,
            real_data,
            survey=["brfss/alabama_2010_partial.parquet"],
            population=[folder / "census.parquet", shares],
            geography=["census_county/boundaries/gz_2010_us_050_00_20m.json.gz"],
            measures=["obesity", "diabetes", "smoking"],
        )
    )

    def export(layout):
        words = ["--format", layout, "--level", "county", "--to", str(folder / "out.csv")]
        assert main(["export", "--results", str(results), *words]) == 0
        return text(folder / "out.csv")

    return export("places"), export("places-gis"), census.set_index("fips")["P0010001"]


def text(path):
    return pd.read_csv(path, dtype=str, keep_default_na=False)


def shapes(column):
    return set(column.str.replace(r"[ \d]?\d\.\d+|\d+", "9", regex=True))


def test_the_long_layout_column_by_column(alabama, real_data):
    ours, _, people = alabama
    theirs = text(real_data / "published/places_2023_county_long_alabama.csv.gz").iloc[:, :-1]
    assert list(ours)[: theirs.shape[1]] == list(theirs)
    keys = ["LocationID", "MeasureId", "DataValueTypeID"]
    ours = ours.set_index(keys)
    theirs = theirs.set_index(keys).loc[ours.index]
    assert len(ours) == 67 * 3 * 2
    figures = ["Year", "Data_Value", "Low_Confidence_Limit", "High_Confidence_Limit"]
    figures += ["TotalPopulation", "Geolocation"]
    own_words = ["Measure", "Data_Value_Footnote_Symbol", "Data_Value_Footnote"]
    for column in theirs.columns.difference(own_words):
        if column in figures:
            assert shapes(ours[column]) == shapes(theirs[column]), column
        else:
            assert ours[column].equals(theirs[column]), column
    total = ours["TotalPopulation"].astype(int).droplevel(keys[1:])
    assert total.equals(people[total.index].rename(total.name).rename_axis(keys[0]))
    points = [
        t["Geolocation"].str.extract(r"\((\S+) (\S+)\)").astype(float) for t in (ours, theirs)
    ]
    assert (points[0] - points[1]).abs().max(axis=None) < 0.3


def test_the_gis_layout_column_by_column(alabama, real_data):
    ours = alabama[1].drop(columns=["TotalPop18plus", "Flags"])
    theirs = text(real_data / "published/cities500_2018_city_gis.csv.gz")
    ours = ours.rename(columns=dict(zip(ours.columns[:4], theirs.columns, strict=False)))
    assert list(ours) == [column for column in theirs if column in ours]
    assert list(alabama[1])[:4] == ["StateAbbr", "CountyName", "CountyFIPS", "TotalPopulation"]
    for column in ours.columns[2:]:
        assert shapes(ours[column]) <= shapes(theirs[column]), column
