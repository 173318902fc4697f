"""Four states of the measured benchmark, and a city of one of them built alone."""

import pandas as pd
import pytest
import yaml
from measured import write_variant
from measured_scores import figures, scaled, score

STATES = ["02", "19", "26", "35"]
DETROIT = 2622000


def test_the_score_on_a_hand_worked_case():
    # Doubled, the estimates are 0.15 and 0.25: each is 0.05 off, where the state's rate is 0.1 off.
    areas = pd.DataFrame(
        {
            "geoid": ["19001", "19003"],
            "population": 100,
            "estimate": [0.075, 0.125],
            "se": [0.01, 0.01],
            "rate": [0.1, 0.3],
            "rate_se": [0.02, 0.01],
        }
    )
    assert figures(scaled(areas)) == pytest.approx({"areas": 2, "r2": 0.75, "coverage": 0.5})


@pytest.fixture(scope="module")
def cut(studies, tmp_path_factory):
    return write_variant(studies / "measured", tmp_path_factory.mktemp("cut"), STATES, draws=200)


@pytest.fixture(scope="module")
def results(built, cut):
    return built(cut)


@pytest.fixture(scope="module")
def scores(results, real_data):
    return score(results, real_data)


@pytest.mark.parametrize(
    ("measure", "level", "least"),
    [
        ("uninsured", "tract", 0.25),
        ("uninsured", "county", 0.08),
        ("disability", "tract", 0.25),
        ("disability", "county", 0.55),
        ("never_married", "county", 0.8),
    ],
)
def test_the_map_explains_what_the_acs_measured(scores, measure, level, least):
    """The first release's method gives -0.12, -0.42, 0.16, 0.45 and 0.89 in these states."""
    assert scores.loc[(measure, level), "r2"] > least


def test_intervals_hold_what_the_acs_measured(scores):
    rows = scores.query("areas > 100").drop(index="city tract, CDC", level=1)
    assert len(rows) >= 7
    assert rows["coverage"].between(0.88, 0.995).all(), rows


def test_states_agree_with_their_direct_rates(results, query):
    sql = """select (ours.estimate - direct.estimate) / direct.se as z
        from estimates as ours join direct_estimates as direct using (measure, level, geoid)
        where level = 'state' and measure in ('uninsured', 'disability')"""
    gaps = query(results, sql)["z"]
    assert len(gaps) == 8
    assert gaps.abs().max() < 2.5


@pytest.fixture(scope="module")
def detroit(cut, real_data, tmp_path_factory):
    """Writes the study with only Detroit's people, and the other tables cut to them or not."""
    cities = pd.read_csv(real_data / "published/cities500_2017_tract.csv.gz", dtype={"geoid": str})
    tracts = cities["geoid"][cities["city_fips"] == DETROIT]

    def write(*roles):
        folder, keys = tmp_path_factory.mktemp("detroit"), {}
        study = yaml.safe_load((cut / "study.yml").read_text())
        for role in roles:
            keys[role] = []
            for i, table in enumerate(map(pd.read_parquet, study[role])):
                level, digits = ("tract", 11) if "tract" in table else ("county", 5)
                codes = table[level].astype(str).str.zfill(digits)
                keys[role].append(str(folder / f"{role}{i}.parquet"))
                table[codes.isin(tracts.str[:digits])].to_parquet(keys[role][-1], index=False)
        return write_variant(cut, folder, measures=study["measures"][:2], **keys)

    return write


def test_a_city_built_alone_gets_the_rates_that_it_has_among_all(built, detroit, results, query):
    sql = "select measure, geoid, population, estimate from estimates where level = 'tract'"
    alone = query(built(detroit("population")), sql)
    both = alone.merge(query(results, sql), on=["measure", "geoid"])
    assert len(both) == len(alone) > 550
    ratio = both["estimate_x"] / both["estimate_y"]
    assert ratio.groupby(both["measure"]).mean().tolist() == pytest.approx([1, 1], abs=0.02)
    assert ratio.between(0.94, 1.06).all()


def test_tables_cut_to_the_city_stop_the_build_and_say_what_is_missing(build, detroit, tmp_path):
    outcome = build(detroit("population", "covariates"), tmp_path, "+centre_problems")
    assert outcome.returncode == 1
    for words in ("of the adults of Michigan", "every tract or county", "`socioeconomic: []`"):
        assert words in outcome.stdout
