"""One invented study in South Dakota's codes: three survey years, of which one names counties, and
census blocks that the county estimates carry forward. Its checks are then run on spoiled tables."""

import zipfile
from itertools import product

import numpy as np
import pandas as pd
import pytest
import yaml
from awkward import Built
from scipy.special import expit

from tractwise.cli import main
from tractwise.errors import InputError
from tractwise.study import load_study
from tractwise.warehouse.inputs import load_inputs

# The last is Shannon County in the census, and has a new code in the estimates.
COUNTIES = ["46003", "46005", "46007", "46009", "46011", "46013", "46015", "46113"]
BLOCKS = [f"{county}9{tract}01001000" for county in COUNTIES for tract in "45"]
LOGITS = {2012: -1.5, 2016: -0.9, 2021: -0.3}
RECORDS = 2500
ADULTS, PEOPLE = 2 * 19 * 100, 2 * 23 * 100  # of a block: P12 has 19 adult ages of 23


def growth(county, age_code):
    """The old double, and so does everyone in the renamed county."""
    return 2 if age_code >= 14 or county == "46113" else 1


def write_survey(folder):
    rng = np.random.default_rng(5)
    for year, logit in LOGITS.items():
        records = {
            "_STATE": 46,
            "YEAR": year,
            "_LLCPWT": 34.5,
            "_AGEG5YR": rng.integers(1, 14, RECORDS),
            "SEX": rng.integers(1, 3, RECORDS),
            "_IMPRACE": rng.choice([1, 4], RECORDS),
            "_BMI5CAT": np.where(rng.random(RECORDS) < expit(logit), 4, 2),
        }
        if year == 2012:
            records["CTYCODE2"] = rng.choice([int(county[2:]) for county in COUNTIES], RECORDS)
        pd.DataFrame(records).to_csv(folder / f"survey/{year}.csv", index=False)


def write(folder):
    for role in ("survey", "population", "covariates", "geography"):
        (folder / role).mkdir()
        for leftover in ("desktop.ini", "Thumbs.db"):
            (folder / role / leftover).write_text("[.ShellClassInfo]")
    write_survey(folder)
    cells = [PEOPLE, *([PEOPLE // 2] + [100] * 23) * 2]
    p12 = {f"P012{n:03}": count for n, count in enumerate(cells, 1)}
    pd.DataFrame({"GEOID": BLOCKS} | p12).to_csv(folder / "population/p12.csv", index=False)
    lines = (
        f"{year}SD{county.replace('46113', '46102')}99{race}0{sex}{age:02}"
        f"{125 * (growth(county, age) if year == 2016 else 1):08}\n"
        for year, county, race, sex, age in product((2010, 2016), COUNTIES, "13", "12", range(19))
    )
    (folder / "population/seer.txt").write_text("".join(lines))
    svi = {"FIPS": COUNTIES, "svi": [-999, *np.linspace(0.1, 0.7, 7)], "svi_moe": 0.1, "year": 2016}
    pd.DataFrame(svi).to_csv(folder / "covariates/svi.csv", index=False)
    for name, member, column, districts in (
        ("BlockAssign_ST46_SD", "BlockAssign_ST46_SD_CD", "DISTRICT", "77"),
        ("cd116", "National_CD116", "CD116", "12"),
    ):
        table = pd.DataFrame({"BLOCKID": BLOCKS, column: list(districts) * len(COUNTIES)})
        with zipfile.ZipFile(folder / f"geography/{name}.zip", "w") as archive:
            archive.writestr(f"{member}.txt", table.to_csv(index=False))
    (folder / "geography/wards.csv").write_text("county,ward,region\n46003,,east\n")
    (folder / "geography/adjacency.txt").write_text('"Todd County, SD"\t46003\t"B, SD"\t46005\n')
    keys = {"engine": "laplace", "draws": 400, "population_year": 2016}
    keys["measures"] = ["obesity", {"name": "as before", "like": "obesity", "year_effects": False}]
    (folder / "study.yml").write_text(yaml.safe_dump(keys))


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    folder = tmp_path_factory.mktemp("account") / "Study #2, final?"
    folder.mkdir()
    write(folder)
    return folder


@pytest.fixture(scope="module")
def built(build, study):
    run = build(study, study / "results")
    assert run.returncode == 0, run.stdout
    return Built(study / "results", run)


def test_a_folder_of_any_name_builds_and_nothing_is_left_beside_it(built, study):
    assert list(study.parent.iterdir()) == [study]
    assert (study / "results/report.html").exists()


def test_pooled_years_give_the_pooled_rate_in_every_county(built, query):
    sql = "select measure, estimate from estimates where level = 'county'"
    means = query(built.results, sql).groupby("measure")["estimate"]
    truth = expit(list(LOGITS.values())).mean()
    assert means.min()["obesity"] > truth - 0.035
    assert means.max()["obesity"] < truth + 0.035
    assert means.max()["as before"] < truth - 0.035
    [(gap, se)] = query(
        built.results,
        """select e.estimate - d.estimate, d.se from estimates as e join direct_estimates as d
        using (measure, level, geoid) where level = 'state' and measure = 'obesity'""",
    ).to_numpy()
    assert abs(gap) < 2 * se


def test_blocks_are_carried_by_their_countys_change_at_each_age(built, query):
    sql = "select geoid, population from estimates where level = 'block' and measure = 'obesity'"
    blocks = query(built.results, sql).set_index("geoid")["population"]
    old = 2 * 6 * 100  # P12 has six ages from 65
    assert blocks[BLOCKS[0]] == pytest.approx(ADULTS + old, abs=0.01)
    assert blocks[BLOCKS[-1]] == pytest.approx(2 * ADULTS, abs=0.01)
    assert query(built.results, "select population_year from build_info").iloc[0, 0] == 2016
    assert "The population is that of 2016. Each area's people of 2010" in built.output


@pytest.mark.parametrize(
    ("keys", "is_carried"),
    [({}, True), ({"carry_population": False}, False), ({"population_year": 2010}, False)],
)
def test_the_population_is_carried_only_if_that_is_wanted(study, tmp_path, keys, is_carried):
    other = study / "other.yml"
    other.write_text(yaml.safe_dump(yaml.safe_load((study / "study.yml").read_text()) | keys))
    kinds = load_inputs(load_study(other), tmp_path, 1).to_pandas().dropna(subset="role")["kind"]
    assert ("later_population" in set(kinds)) == is_carried


def test_carrying_without_estimates_is_refused(study, tmp_path):
    other = study / "other.yml"
    other.write_text("measures: [obesity]\npopulation: population/p12.csv\ncarry_population: true")
    with pytest.raises(InputError, match="needs county estimates"):
        load_inputs(load_study(other), tmp_path, 1)


def test_names_districts_and_people_of_all_ages(built, query, tmp_path):
    areas = query(built.results, "from study_areas").set_index(["level", "geoid"])
    assert areas.loc[("county", "46003"), "name"] == "Aurora County"
    assert list(areas.loc["district", "name"]) == [
        f"District 460{n} (116th Congress)" for n in (1, 2)
    ]
    carried = PEOPLE * (7 * 24 / 19 + 2)  # 5 of the estimates' 19 ages double
    assert list(areas.loc["district", "people"]) == pytest.approx([carried] * 2)
    to = ["--to", str(tmp_path / "out.csv"), "--level", "state"]
    for layout in ("places", "places-gis"):
        assert main(["export", "--results", str(built.results), "--format", layout, *to]) == 0
        assert set(pd.read_csv(tmp_path / "out.csv")["TotalPopulation"]) == {round(2 * carried)}


def test_the_account_is_in_the_results_and_in_the_report(built, query):
    account = query(built.results, "from account order by line")
    lines = set(account["subject"] + " | " + account["topic"] + " | " + account["detail"])
    survey = pd.concat(map(pd.read_csv, built.results.parent.glob("survey/*.csv")))
    obese, aian = (survey["_BMI5CAT"] == 4).mean(), (survey["_IMPRACE"] == 4).sum()
    assert lines >= {
        "covariates/svi.csv | column | county code: FIPS",
        "covariates/svi.csv | passed over | not a predictor, as margins of error: svi_moe",
        "covariates/svi.csv | total | 7 values of svi by county, from 0.1 to 0.7; missing: 1",
        "population/p12.csv | year | 2010",
        f"population/p12.csv | total | {16 * ADULTS:,} adults by block in P12, in 2010",
        "population/seer.txt | total | 57,600 adults by county, in 2010",
        "population | year | 2016, carried from 2010",
        "survey/2012.csv | column | county: CTYCODE2",
        "survey/2016.csv | column | county: none found",
        "survey | respondents by year | 2012: 2,500; 2016: 2,500; 2021: 2,500",
        f"survey | respondents by race | aian: {aian:,}; white: {len(survey) - aian:,}",
        "survey | counties | found for 2,500 of 7,500 records, which name 8",
        f"obesity | weighted rate | {100 * obese:.1f}% of 7,500 answers",
        "obesity | predictors | age, sex, race, svi (covariates/svi.csv)",
    }
    page = (built.results / "report.html").read_text(encoding="utf-8")
    assert all(f"<td>{detail}</td>" in page for detail in account["detail"] if "'" not in detail)


def test_a_level_with_no_areas_and_a_plan_passed_over_are_told(built):
    assert "wards.csv should give the level ward, but no area" in built.output
    assert "level region" not in built.output
    assert "BlockAssign_ST46_SD.zip are passed over" in built.output
    assert "CHECK THE CODES" not in built.output


def spoiled(change):
    return {"respondents": f"select * replace ({change}) from build.respondents"}


FLAGGED = [
    (
        {"given_answers": "select * replace (not is_case as is_case) from build.given_answers"},
        r"survey/2012.csv for 2012 is [78]\d\.\d%.*_BMI5CAT",
    ),
    (spoiled("if(age_from >= 65, null, age_from) as age_from"), r"aged 65\+.* Check _AGEG5YR"),
    (spoiled("nullif(sex, 'male') as sex"), "Every respondent is female.* Check SEX"),
    (spoiled("if(year = 2016, null, weight) as weight"), "All 2,500 records of 2016 are left out"),
    (spoiled("nullif(race, 'aian') as race"), "left out for no race. Check the codes of _IMPRACE"),
]


@pytest.mark.parametrize(("tables", "told"), FLAGGED, ids=lambda value: str(value)[:9])
def test_a_wild_rate_or_a_lost_group_is_flagged_and_its_column_named(built, tables, told):
    doubts = built.run("thin_data", keep=["coverage"], **tables)
    assert doubts["message"].str.contains(told).any()
    assert built.run("thin_data").empty


@pytest.mark.parametrize(
    ("change", "told"),
    [
        ("weight * 1.4 as weight", "weights add up to 120,750 adults in South Dakota"),
        ("replace(race, 'aian', 'nhpi') as race", "CODES of _IMPRACE.* are nhpi, against 0%"),
        ("18 + age_from % 2 as age_from", "CHECK THE CODES of _AGEG5YR"),
        ("year + 10 as year", "population is of 2016, and the survey of about 2026"),
        ("2025 as year", "2025 is newer than the codebook"),
    ],
)
def test_a_survey_that_does_not_fit_the_population_is_told(built, change, told):
    keep = ["coverage", "county_cells", "population_year", "misplaced_records"]
    assert (
        built.run("match_notices", keep=keep, **spoiled(change))["message"].str.contains(told).any()
    )
    assert built.run("match_notices").empty


def allowing(name):
    return f"select * replace (['{name}'] as allow) from build.build_facts"


STOPS = {
    "unknown_counties": (
        "placing_problems",
        spoiled("'46' || lpad((record % 8 + 1)::varchar, 3, '0') as county"),
        "CTYCODE2",
    ),
    "parts_over_whole": (
        "excess_problems",
        {
            "wholes_and_parts": "select * replace (1.32 * adults as in_parts) "
            "from build.wholes_and_parts"
        },
        "p12.csv Its blocks add up to 132%",
    ),
    "unknown_years": (
        "placing_problems",
        spoiled("null as year")
        | {
            "files_survey_columns": "select file, unnest(['_BMI4CAT', '_BMI5CAT']) as name "
            "from build.files.survey_columns",
            "given_answers": "from build.given_answers where record % 2 = 0",
        },
        "survey_columns: {year: NAME}",
    ),
}


@pytest.mark.parametrize("name", STOPS)
def test_a_stop_names_the_setting_that_lifts_it(built, name):
    model, tables, told = STOPS[name]
    keep = ["population_codes", "survey_items"]
    message = " ".join(built.run(model, keep=keep, **tables).iloc[0])
    assert told in message
    assert f"`allow: [{name}]`" in message
    assert built.run(model, keep=keep, build_facts=allowing(name), **tables).empty


def test_acs_lines_over_their_total_stop_the_build(built):
    lines = """select 'a.csv' as file, 'county' as level, '46003' as geoid,
        'B15003' as source_table, unnest([1, 2, 3]) as line, unnest([1000, 600, {}]) as estimate"""
    assert built.run("excess_problems", stg_acs=lines.format(400)).empty
    assert (
        "B15003 add up to more" in built.run("excess_problems", stg_acs=lines.format(500)).cause[0]
    )
