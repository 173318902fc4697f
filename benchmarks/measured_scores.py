"""How well a build's map within each state matches rates that were measured.

The two surveys differ in level, so each state's estimates are scaled to the truth's mean. R2 is
then 0 for a map that gives every area its state's rate. An area is covered if the truth lies
within 1.96 times the root of both variances.
"""

from pathlib import Path

import numpy as np
import pandas as pd

from tractwise.results import open_results

_FEWEST_ADULTS = {"tract": 1_000, "county": 10_000}
_GROUP = 100_000  # adults
_AREAS = """
    select measure, level, geoid, estimates.population, adults, estimate, se
    from estimates join study_areas using (level, geoid)
    where level in ('tract', 'county') and flags not like '%no respondents in the state%'
    order by all
"""


def _mean_in_state(areas: pd.DataFrame, column: str) -> pd.Series:
    sums = areas.assign(cases=areas[column] * areas["population"])[["cases", "population"]]
    sums = sums.groupby(areas["geoid"].str[:2]).transform("sum")
    return sums["cases"] / sums["population"]


def scaled(areas: pd.DataFrame) -> pd.DataFrame:
    """`areas` has `geoid`, `population`, `estimate`, `se`, and the truth's `rate` and `rate_se`."""
    state_rate = _mean_in_state(areas, "rate")
    scale = state_rate / _mean_in_state(areas, "estimate")
    moved = {column: areas[column] * scale for column in ("estimate", "se")}
    return areas.assign(state_rate=state_rate, scale=scale, **moved)


def figures(areas: pd.DataFrame) -> dict[str, float]:
    error = areas["estimate"] - areas["rate"]
    return {
        "areas": len(areas),
        "r2": 1 - np.sum(error**2) / np.sum((areas["rate"] - areas["state_rate"]) ** 2),
        "coverage": np.mean(np.abs(error) <= 1.96 * np.hypot(areas["se"], areas["rate_se"])),
    }


def _pooled(tracts: pd.DataFrame, group: pd.Series, draws: pd.Series) -> pd.DataFrame:
    """Groups of scaled tracts, with standard errors from their joint draws."""
    rows = []
    for _, members in tracts.groupby(group):
        if members["adults"].sum() > _GROUP / 2:
            shares = (members["population"] / members["population"].sum()).to_numpy()
            joint = (shares * members["scale"].to_numpy()) @ np.stack(draws[members["geoid"]])
            means = {name: shares @ members[name] for name in ("estimate", "rate", "state_rate")}
            error = np.linalg.norm(shares * members["rate_se"])
            rows.append(means | {"se": joint.std(ddof=1), "rate_se": error})
    return pd.DataFrame(rows)


def _city_tracts(data: Path) -> pd.DataFrame:
    tracts = pd.read_csv(data / "published/cities500_2017_tract.csv.gz", dtype={"geoid": str})
    tracts = tracts[(tracts["n_cities_in_tract"] == 1) & tracts["ACCESS2"].notna()]
    width = (tracts["ACCESS2_high"] - tracts["ACCESS2_low"]) / 100
    tracts = tracts.assign(cdc=tracts["ACCESS2"] / 100, cdc_se=width / 3.92)
    return tracts[["geoid", "city_fips", "cdc", "cdc_se"]]


def score(results: Path, data: Path) -> pd.DataFrame:
    truth = pd.read_csv(data / "measured/acs_2014_2018.csv.gz", dtype={"geoid": str})
    cities, rows = _city_tracts(data), {}
    with open_results(results) as published:
        areas = published.sql(_AREAS).df().merge(truth.rename(columns={"se": "rate_se"})).dropna()
        areas = areas[areas["adults"] > areas["level"].map(_FEWEST_ADULTS)]
        for (measure, level), found in areas.groupby(["measure", "level"]):
            found = scaled(found)
            rows[measure, level] = figures(found)
            if level != "tract":
                continue
            sql = "select geoid, draws from area_draws where measure = ? and level = 'tract'"
            draws = published.execute(sql, [measure]).df().set_index("geoid")["draws"]
            state = found["geoid"].str[:2]
            turn = (found["adults"].groupby(state).cumsum() // _GROUP).astype(str)
            rows[measure, "neighbours"] = figures(_pooled(found, state + turn, draws))
            # Cities are drawn on the ground, and owe nothing to the order of tracts' codes.
            inside = found.merge(cities)
            if len(pooled := _pooled(inside, inside["city_fips"], draws)):
                rows[measure, "city"] = figures(pooled)
            if measure == "uninsured" and len(inside):
                rows[measure, "city tract"] = figures(scaled(inside))
                theirs = inside.assign(estimate=inside["cdc"], se=inside["cdc_se"])
                rows[measure, "city tract, CDC"] = figures(scaled(theirs))
    return pd.DataFrame(rows).T.astype({"areas": int})


def against_medicare(results: Path, data: Path) -> pd.DataFrame:
    """Claims are no truth, so only their correlation within states is given, and the extremes."""
    claims = pd.read_csv(data / "measured/medicare_2017_county.csv.gz", dtype={"geoid": str})
    claims = claims.set_index("geoid").rename(columns=lambda name: name.removesuffix("_65plus"))
    with open_results(results) as published:
        areas = published.sql(_AREAS).df().query("level == 'county' and adults > 10000")
    rows = {}
    for measure, found in areas.groupby("measure"):
        found = found.join(claims[str(measure).partition("_")[0]].rename("rate"), "geoid").dropna()
        ours, theirs = (found[c] / _mean_in_state(found, c) for c in ("estimate", "rate"))
        rows[measure] = {
            "counties": len(found),
            "correlation": ours.corr(theirs),
            "lowest": found["estimate"].min(),
            "highest": found["estimate"].max(),
        }
    return pd.DataFrame(rows).T.astype({"counties": int})
