"""The population models against raking in NumPy, one state for each way of giving the tables."""

import duckdb
import numpy as np
import pandas as pd
import pytest
import yaml

from tractwise.cells import AGE_STARTS, AGES, EDUCATION, RACES, SEXES, SHAPE
from tractwise.generated import Recipe, write_study

MODELS = "+population_notices +areas +state_covariates +state_neighbours"
LABELS = {"age": AGES, "sex": SEXES, "race": RACES}
LEVELS = {2: "state", 5: "county", 11: "tract", 12: "block_group", 15: "block"}
P12_MALE_CELLS = (7, *range(11, 19), 20, 22, 23, 24)  # one for each of our age groups
WARDS = """tract,ward,share
08001000100,whole,1
09001000100,short,0.5
09001000200,short,1
"""

random = np.random.default_rng(1)
LARGER, SMALLER, SMALLEST = (random.integers(1, most, SHAPE) for most in (900, 30, 4))
NO_OTHER = LARGER * (np.array(RACES) != "other")
ALONE = random.integers(0, 9, (*SHAPE[:2], 7, 2))  # race alone, by not Hispanic or Hispanic
ALONE_CELLS = np.concatenate([ALONE[..., 0], ALONE[..., 1].sum(2, keepdims=True)], axis=2)
SCHOOLING = pd.MultiIndex.from_product(
    [[f"01001000{tract}00{group}" for tract in "123" for group in "123"], SEXES, EDUCATION],
    names=["block_group", "sex", "education"],
).to_frame(index=False)
SCHOOLING["population"] = random.uniform(0, 99, len(SCHOOLING))


@pytest.fixture(scope="module", autouse=True)
def only_tests_of_the_selected_models():
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("DBT_INDIRECT_SELECTION", "cautious")
        yield


def margin(people, *kept):
    return people.sum(tuple(i for i, name in enumerate(LABELS) if name not in kept), keepdims=True)


def rake(seed, people, *margins):
    for _ in range(500):
        for kept in margins:
            seed = seed * margin(people, *kept) / np.maximum(margin(seed, *kept), 1e-300)
    return seed


def plain(geoid, people, *kept):
    index = pd.MultiIndex.from_product([LABELS[name] for name in kept], names=kept)
    table = pd.DataFrame({"population": margin(people, *kept).ravel()}, index).reset_index()
    return table.assign(**{LEVELS[len(geoid)]: geoid})


def p12(letter, people):
    cells = np.zeros(50, int)
    for total, sex in ((2, "male"), (26, "female")):
        cells[np.array(P12_MALE_CELLS) + total - 2] = people[:, SEXES.index(sex)]
        cells[total] = people[:, SEXES.index(sex)].sum()
    cells[1] = people.sum()
    return {f"P012{letter}{cell:03}": cells[cell] for cell in range(1, 50)}


def pct12h_to_o(people):
    row = {}
    for race, letter in enumerate("IJKLMNOH"):
        cells = np.zeros(210, int)
        for total, sex in ((2, "male"), (106, "female")):
            cells[np.array(AGE_STARTS) + total + 1] = people[:, SEXES.index(sex), race]
            cells[total] = people[:, SEXES.index(sex), race].sum()
        cells[1] = people[..., race].sum()
        row |= {f"PCT012{letter}{cell:03}": cells[cell] for cell in range(1, 210)}
    return row


def census(geoid, letters):
    people = [*np.moveaxis(ALONE.sum(3), 2, 0), ALONE_CELLS[..., 7], ALONE_CELLS[..., 0]]
    row = {"GEOID": geoid}
    for letter, counts in zip(letters, people, strict=False):
        row |= p12(letter, counts)
    *races, hispanic = ALONE_CELLS.sum((0, 1))
    p11 = [sum(races) + hispanic, hispanic, sum(races), sum(races[:6]), *races]
    return pd.DataFrame([row | {f"P011{i:04}": count for i, count in enumerate(p11, 1)}])


def tables():
    for geoid in ("01001", "02", "05001", "06001"):
        yield plain(geoid, LARGER, *LABELS)
    yield plain("01001000100", SMALLER, "race")
    yield plain("02013000100", SMALLER, "age", "sex")
    yield plain("02013000100", SMALLER, "race")
    yield plain("020130001001001", SMALLEST, "sex")
    yield plain("04001", NO_OTHER, *LABELS)
    yield plain("04001000100", SMALLER, "race")
    for kept in (("age", "sex"), ("age", "race"), ("sex", "race"), ("race",)):
        yield plain("05001000100", SMALLER, *kept)
    yield plain("06001000100", SMALLER, *LABELS)
    yield plain("06003", LARGER, "sex")
    yield plain("06003010250", SMALLER, *LABELS)
    yield plain("10", SMALLER, *LABELS)
    yield census("11001000100", "ABCDEFGHI")
    yield pd.DataFrame([{"GEOID": "11001000100"} | pct12h_to_o(ALONE_CELLS)])
    yield census("080010001001001", "ABCDEFGHI")
    yield census("090010001001001", "ABCDEFG")


def write(folder, population):
    write_study(Recipe(states=1, counties=2, tracts=4, districts=0, records=300), folder)
    (folder / "tables").mkdir()
    for number, table in enumerate(population):
        table.to_csv(folder / "tables" / f"{number:02}.csv", index=False)
    for unused in [*folder.glob("covariates/*"), *folder.glob("geography/*")]:
        unused.unlink()
    (folder / "geography" / "wards.csv").write_text(WARDS)
    settings = {"population": ["tables/*.csv"], "measures": ["copd"]}
    (folder / "study.yml").write_text(yaml.safe_dump(settings))
    return folder


def query(results, sql):
    with duckdb.connect(results / "work" / "build.duckdb", read_only=True) as database:
        return database.sql(sql).fetchall()


def built(build, study, results):
    run = build(study, results, MODELS)
    assert run.returncode == 0, run.stdout
    return results


@pytest.fixture(scope="module")
def results(build, tmp_path_factory):
    study = write(tmp_path_factory.mktemp("study"), tables())
    SCHOOLING.to_csv(study / "covariates/education.csv", index=False)
    return built(build, study, study / "results")


def expected_cells():
    tract = rake(LARGER, SMALLER, ["age", "sex"], ["race"])
    all_adults_for_other = np.where(NO_OTHER > 0, NO_OTHER, margin(NO_OTHER, "age", "sex"))
    by_share = ALONE.sum(3) * ALONE[..., 0].sum((0, 1)) / ALONE.sum((0, 1, 3))
    rest = ALONE_CELLS.astype(float)
    rest[..., 1:7] = rake(by_share[..., 1:], ALONE_CELLS[..., 1:7], ["age", "sex"], ["race"])
    hispanic = (ALONE.sum(3) - by_share).sum(2, keepdims=True)
    return {
        "01001000100": rake(LARGER, SMALLER, ["race"]),
        "020130001001001": rake(tract, SMALLEST, ["sex"]),
        "04001000100": rake(all_adults_for_other, SMALLER, ["race"]),
        "05001000100": rake(LARGER, SMALLER, ["age", "sex"], ["age", "race"], ["sex", "race"]),
        "06001000100": SMALLER,
        "10": SMALLER,
        "11001000100": ALONE_CELLS,
        "080010001001001": rest,
        "090010001001001": np.concatenate([by_share, hispanic], axis=2),
    }


@pytest.mark.parametrize("geoid", expected_cells())
def test_cells_equal_raking_in_numpy(results, geoid):
    cells = np.zeros(SHAPE)
    sql = f"select cell, population from population_cells where unit = 1{geoid}"
    for cell, population in query(results, sql):
        cells.flat[cell] = population
    expected = expected_cells()[geoid]
    np.testing.assert_allclose(cells, expected, atol=1e-3)
    assert cells.sum() == round(expected.sum())


def test_areas_are_named_and_marked_where_partly_covered(results):
    geoids = ["06003010250", "06003", "08001", "08", "10", "whole", "short"]
    sql = f"select name, partly_covered from areas where geoid in {geoids}"
    assert dict(query(results, sql)) == {
        "Tract 102.50, Alpine County": False,
        "Alpine County": True,
        "Adams County": False,
        "Colorado": True,
        "Delaware": False,
        "Ward whole": False,
        "Ward short": True,
    }


def test_notices_count_what_an_areas_table_leaves_out(results):
    notices = "\n".join(message for (message,) in query(results, "from population_notices"))
    [(adults,)] = query(results, "select sum(population) from population_units")
    assert f"{adults - 1.5 * ALONE.sum():,.0f} adults in 9 areas belong to no ward" in notices
    assert "lack 1 of the areas in geography/wards.csv: 09001000200." in notices


def test_cells_and_education_do_not_depend_on_the_order_of_rows_or_files(results, build, tmp_path):
    study = write(tmp_path, [table.sample(frac=1, random_state=1) for table in tables()][::-1])
    SCHOOLING.sample(frac=1, random_state=1).to_csv(study / "covariates/e.csv", index=False)
    shuffled = built(build, study, study / "results")
    for table in ("population_cells", "stratum_education"):
        sql = f"from {table} order by all"
        assert query(shuffled, sql) == query(results, sql) != []


def test_a_table_given_twice_stops_the_build_and_names_both_files(build, tmp_path):
    study = write(tmp_path, [plain("01001", LARGER, *LABELS)] * 2)
    run = build(study, study / "results", MODELS)
    assert run.returncode != 0
    assert "01.csv: The same count is given twice for county 01001." in run.stdout
    assert "00.csv" in run.stdout.split("The same count")[0].splitlines()[-1]


ZCTA_FILES = {
    "geography/relationships.txt": """ZCTA5,STATE,COUNTY,GEOID,POPPT
19001,10,001,10001,30
19001,24,011,24011,10
19002,10,001,10001,50
19003,24,011,24011,90
""",
    "geography/markets.csv": "zcta,market\n19001,whole\n19002,short\n19003,short\n",
    "covariates/poverty.csv": "zcta,poverty\n19001,0.25\n",
    "covariates/codes.csv": "county,rural_urban\n10001,3\n",
    "covariates/education.csv": """zcta,sex,education,population
19001,male,college,1
19001,male,high_school,3
19001,female,college,7
19002,female,some_college,2
""",
}


@pytest.fixture(scope="module")
def zctas(build, tmp_path_factory):
    """ZCTA 19001 crosses a state line, and 19003 is left out of the population."""
    population = [plain("10001", LARGER, *LABELS), plain("24", SMALLEST, *LABELS)]
    for zcta in ("19001", "19002"):
        population.append(plain(zcta, SMALLER, "race").rename(columns={"county": "zcta"}))
    study = write(tmp_path_factory.mktemp("zctas"), population)
    (study / "geography/wards.csv").unlink()
    for name, content in ZCTA_FILES.items():
        (study / name).write_text(content)
    return built(build, study, study / "results")


@pytest.mark.parametrize(
    ("part", "larger", "share"),
    [("1000119001", LARGER, 0.75), ("2401119001", SMALLEST, 0.25), ("1000119002", LARGER, 1)],
)
def test_each_part_of_a_zcta_is_raked_from_its_own_county_or_state(zctas, part, larger, share):
    sql = f"select population from stratum_cells where stratum = '{part}' order by cell"
    expected = rake(larger, share * SMALLER, ["race"])
    np.testing.assert_allclose(np.ravel(query(zctas, sql)), expected.ravel(), atol=1e-3)


def test_zctas_are_whole_again_as_areas_and_carry_their_own_levels(zctas):
    sql = """select name, population, partly_covered from areas
        where level in ('zcta', 'market') or geoid = '24011' order by name"""
    adults = SMALLER.sum()
    assert query(zctas, sql) == [
        ("Caroline County", adults / 4, True),
        ("Market short", adults, True),
        ("Market whole", adults, False),
        ("ZCTA 19001", adults, False),
        ("ZCTA 19002", adults, False),
    ]


def test_a_zctas_covariates_and_education_reach_each_of_its_parts(zctas):
    sql = "select stratum, covariate, value, filled from stratum_covariates order by all"
    assert query(zctas, sql) == [
        ("1000119001", "poverty", 0.25, False),
        ("1000119002", "poverty", 0.25, True),
        ("2401119001", "poverty", 0.25, False),
    ]
    sql = """select stratum, sex, round(share, 6), filled from stratum_education
        where education = 'college' order by all"""
    assert query(zctas, sql) == [
        ("1000119001", "female", 1, False),
        ("1000119001", "male", 0.25, False),
        ("1000119002", "female", 0, False),
        ("1000119002", "male", 0.25, True),
        ("2401119001", "female", 1, False),
        ("2401119001", "male", 0.25, False),
    ]
    assert query(zctas, "select distinct covariate from state_covariates") == [("poverty",)]
