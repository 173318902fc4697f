"""Neither bad input nor a wrong table may cost the user the last good results."""

import json
import re
import shutil
from pathlib import Path

import duckdb
import pytest
import yaml
from filelock import FileLock

from tractwise.generated import write_study
from tractwise.generated.recipe import Recipe

SMALL = Recipe(states=2, counties=6, tracts=18, blocks=120, districts=2, records=1500)
WOMEN = {"name": "women", "case": "CHCCOPD = 1", "asked": "CHCCOPD in (1, 2)"}
SETTINGS = {
    "engine": "laplace",
    "draws": 200,
    "measures": ["copd", WOMEN | {"ages": "50-62", "sex": "female"}],
}


@pytest.fixture(scope="module")
def small(build, tmp_path_factory):
    study = tmp_path_factory.mktemp("built")
    write_study(SMALL, study, settings=SETTINGS)
    (study / "elsewhere.csv").write_text("_STATE,AGE,SEX,RACE2,CHCCOPD\n19,55,2,1,1\n")
    run = build(study, study / "results")
    assert run.returncode == 0, run.stdout
    shutil.copy(Path(run.args[run.args.index("--target-path") + 1]) / "manifest.json", study)
    return study


@pytest.fixture(scope="module")
def data_tests(small):
    """The SQL of each data test, as dbt compiled it."""
    nodes = json.loads((small / "manifest.json").read_bytes())["nodes"].values()
    return {n["name"]: n["compiled_code"] for n in nodes if n["resource_type"] == "test"}


@pytest.fixture
def work(small, tmp_path):
    copy = shutil.copy(small / "results/work/build.duckdb", tmp_path)
    with duckdb.connect(copy) as connection:
        yield connection


ESTIMATES, AREAS = "estimates_are_sound_and_add_up", "estimates_keep_every_area"
SUBGROUPS, DRAWS = "subgroups_are_sound_and_add_up", "draws_are_complete"
RECORDS, PRIVATE = "records_are_used_or_excluded", "no_respondent_is_given_away"
NESTED = ("block", "block_group", "tract", "county", "state")
FEWER_CASES = "update {} set estimate = 0.99 * estimate, cases = 0.99 * cases"
FEWER_PEOPLE = "update {} set population = 0.99 * population, cases = 0.99 * cases"


def one(level):
    return f" where geoid = (select min(geoid) from {{}} where level = '{level}')"


CORRUPTIONS = [
    *(
        (ESTIMATES, "estimates", f"update {{}} set {change}" + one("block"), "rates are sound")
        for change in (
            "estimate = 1.5, cases = 1.5 * population",
            "se = 'nan'",
            "ci_lower = ci_upper + 0.01",
            "adjusted_estimate = null",
            "adjusted_ci_upper = 'nan'",
            "name = null",
        )
    ),
    *((ESTIMATES, "estimates", FEWER_CASES + one(level), "cases add up") for level in NESTED),
    (ESTIMATES, "estimates", "delete from {} where level = 'block'", "populations add up"),
    (ESTIMATES, "estimates", "delete from {}" + one("block_group"), "has its parent"),
    (ESTIMATES, "estimates", "insert into {} from {}" + one("block"), "keys are unique"),
    (ESTIMATES, "estimates", "insert into {} from {}" + one("district"), "keys are unique"),
    (ESTIMATES, "estimates", "delete from {}", "has a total"),
    (AREAS, "estimates", "delete from {} where level = 'district'", "has its people"),
    (AREAS, "estimates", FEWER_PEOPLE + " where measure = 'women'", "has its people"),
    (AREAS, "estimates", FEWER_CASES + " where level = 'district'", "less the unclaimed"),
    (AREAS, "claimed_adults", "update {} set unclaimed = 100", "less the unclaimed"),
    (AREAS, "estimates", "delete from {}", "rows to test"),
    (SUBGROUPS, "subgroup_estimates", "update {} set ci_upper = 2", "rates are sound"),
    (SUBGROUPS, "subgroup_estimates", "update {} set subgroup = 'male'", "keys are unique"),
    (SUBGROUPS, "subgroup_estimates", "delete from {}" + one("county"), "populations add up"),
    (SUBGROUPS, "subgroup_estimates", FEWER_CASES, "cases add up"),
    (SUBGROUPS, "subgroup_estimates", "delete from {}", "rows to test"),
    (RECORDS, "exclusions", "delete from {}", "equals read"),
    (RECORDS, "input_tables", "update {} set row_count = row_count + 1", "equals read"),
    (RECORDS, "study_measures", "delete from {}", "rows to test"),
    (PRIVATE, "direct_estimates", "update {} set respondents = 9", "rest on enough"),
    (PRIVATE, "direct_subgroup_estimates", "update {} set estimate = 1", "rest on enough"),
    (PRIVATE, "subgroup_estimates", "update {} set respondents = 1", "count enough"),
    (PRIVATE, "exclusions", "update {} set records = 1", "one record"),
    (DRAWS, "effects", "delete from {} where term = 'county'", "has its effect"),
    (DRAWS, "county_logits", "delete from {}", "has its logits"),
    (DRAWS, "effects", "update {} set draws = draws[2:] || ['nan'::double]", "finite"),
    (DRAWS, "area_draws", "update {} set draws = draws[2:]", "are rates"),
    (DRAWS, "county_cells", "delete from {}", "rows to test"),
]


@pytest.mark.parametrize(("test", "table", "change", "check"), CORRUPTIONS, ids=lambda v: v[:24])
def test_a_data_test_names_the_check_that_fails(data_tests, work, test, table, change, check):
    work.execute(f"create table corrupt as from {table}")
    work.execute(change.replace("{}", "corrupt"))
    sql = data_tests[test].replace(f'"build"."main"."{table}"', "corrupt")
    assert check in str(work.sql(f"select distinct failed from ({sql})").fetchall())


def refused(build, study, results, select=None):
    """The output of a build that must fail once, and leave the results as they were."""
    before = (results / "estimates.duckdb").read_bytes()
    run = build(study, results, select)
    assert run.returncode != 0
    assert "Traceback" not in run.stdout
    assert not re.search(r"ERROR=(?!1 )", run.stdout), run.stdout
    assert (results / "estimates.duckdb").read_bytes() == before
    return run.stdout


def test_a_wrong_table_is_not_published(build, small, tmp_path):
    results = Path(shutil.copytree(small / "results", tmp_path / "results"))
    with duckdb.connect(results / "work/build.duckdb") as work:
        work.execute("update block_summaries set estimate = estimate // 2 where unit > 1e15")
    output = refused(build, small, results, "block_pairs+")
    assert re.search(f"FAIL [0-9]+ {ESTIMATES}", output)
    assert re.search(r"SKIP relation \S*publish", output)


@pytest.mark.parametrize(
    ("change", "told"),
    [
        ({"drawz": 200}, r"other.yml: `drawz` is not a known key. Did you mean `draws`\?"),
        (
            {"measures": [WOMEN | {"case": "SLEPTIME < 7"}]},
            r"survey\S+: It has no column SLEPTIME, which the measure `women` needs. \w+",
        ),
        (
            {"survey": ["elsewhere.csv"], "measures": ["diabetes"]},
            r"elsewhere.csv: The measure `diabetes` needs the column DIABETE.* Use a year",
        ),
        ({"survey": ["elsewhere.csv"]}, r"elsewhere.csv: .* no area in common.* Give a survey"),
        ({"levels": ["tracts"]}, r"other.yml: `levels` names `tracts`.* Choose from block, "),
        ({"predictors": ["povrty"]}, r"other.yml: `predictors` names `povrty`.* mean `poverty`"),
        ({"model": "relative_risk", "engine": "nuts"}, r"other.yml: .* needs education .* B15002"),
    ],
    ids=[
        "mistyped key",
        "own question",
        "built-in question",
        "no area in common",
        "level",
        "predictor",
        "no education",
    ],
)
def test_bad_input_gets_one_plain_message(build, small, tmp_path, change, told):
    study = small / "other.yml"
    study.write_text(yaml.safe_dump(yaml.safe_load((small / "study.yml").read_text()) | change))
    shutil.copy(small / "results/estimates.duckdb", tmp_path)
    assert re.search(told, refused(build, study, tmp_path))


def test_a_second_build_on_the_same_results_is_refused(build, small, tmp_path):
    shutil.copy(small / "results/estimates.duckdb", tmp_path)
    (tmp_path / "work").mkdir()
    with FileLock(tmp_path / "work/build.lock"):
        assert "Another build is using it" in refused(build, small, tmp_path)


def test_results_are_not_published_without_their_tests(build, small, tmp_path):
    results = Path(shutil.copytree(small / "results", tmp_path / "results"))
    assert "only after all their tests" in refused(build, small, results, "publish")
