"""What a dashboard filters on, against the macros, SciPy and the demo's own files."""

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from scipy.stats import rankdata

from tractwise.poststratify.ranking import stand_areas

RANKS = ["area_rank", "area_rank_ci_lower", "area_rank_ci_upper"]


@pytest.mark.parametrize(
    ("measure", "level", "prefix"),
    [
        ("copd", "tract", "92"),
        ("cvd", "county", "91"),
        ("diabetes_incidence", "county", "94"),
        ("smoking", "district", "93"),
        ("diabetes", "state", ""),
    ],
)
def test_ranks_and_chances_are_the_macros(demo, query, measure, level, prefix):
    own = "from estimates where measure = ? and level = ? and starts_with(geoid, ?) order by geoid"
    found = query(demo, own, measure, level, prefix)
    ranks = query(demo, "from rank_areas(?, ?, prefix := ?) order by geoid", measure, level, prefix)
    assert len(found) > 1
    assert found[RANKS].to_numpy().tolist() == ranks.filter(like="rank").to_numpy().tolist()
    assert (found["areas_ranked"] == len(found)).all()
    last = found.iloc[-1]
    for column, whole in {"study": ("total", "total"), "state": (prefix, "state")}.items():
        if whole[0]:
            asked = (measure, level, last["geoid"], *whole)
            chance = query(demo, "from compare_areas(?, ?, ?, ?, other_level := ?)", *asked)
            assert last[f"chance_above_{column}"] == pytest.approx(chance["chance_higher"][0])
    assert found["chance_above_state"].isna().all() == (level == "state")


def test_ties_share_a_rank_and_a_whole_is_not_set_against_itself():
    draws = np.random.default_rng(1).integers(0, 6, (7, 130)).astype(np.float32) / 10
    areas = [{"geoid": str(at), "estimate": at // 2, "draws": row} for at, row in enumerate(draws)]
    found = pd.DataFrame(stand_areas(pa.array(areas), pa.array(draws[0]), pa.array([])).to_pylist())
    ends = np.quantile(rankdata(-draws, "min", axis=0), [0.025, 0.975], 1, method="inverted_cdf")
    np.testing.assert_array_equal(found[RANKS].T, [[6, 6, 4, 4, 2, 2, 1], *ends])
    assert found["chance_above_state"].isna().tolist() == [True] + [False] * 6
    assert found["chance_above_study"].isna().all()


def test_each_share_is_that_of_the_blocks_adults(demo, query):
    blocks = pd.read_csv(demo / "work/demo/geography/districts.csv", dtype=str)
    sql = """select geoid as block, population from estimates
        where measure = 'copd' and level = 'block'"""
    blocks = blocks.merge(query(demo, sql))
    for level, digits in {"block_group": 12, "tract": 11, "county": 5, "state": 2}.items():
        blocks[level] = blocks["block"].str[:digits]
    order = ["block", "block_group", "tract", "zcta", "county", "district", "state"]
    found = query(demo, "from area_parents order by all").groupby(["level", "parent_level"])
    assert set(found.groups) == {(a, b) for at, a in enumerate(order) for b in order[at + 1 :]}
    for (level, parent), rows in found:
        adults = blocks.groupby([level, parent])["population"].sum()
        assert list(zip(rows["geoid"], rows["parent_geoid"], strict=True)) == list(adults.index)
        shares = adults / adults.groupby(level=0).transform("sum")
        np.testing.assert_allclose(rows["share"], shares, atol=1e-5)
