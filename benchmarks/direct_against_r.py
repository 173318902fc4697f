"""Compare direct estimates of smoking with R's survey package, on real BRFSS files, and of
diabetes by area and year on King County's own file.

python benchmarks/direct_against_r.py FOLDER_OF_BRFSS_FILES SCRATCH
"""

import json
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd

from tractwise.commands.build import dbt_command
from tractwise.project import read_seed

STATES = ["01", "19"]
POOLED = ["iowa_2012", "iowa_2013", "alabama_2010_partial", "national_2009_sample"]
CASES = [(POOLED, policy) for policy in ("adjust", "average", "certainty", "remove")]
CASES += [(["national_2016_partial"], "adjust")]
KEYS = ["level", "geoid", "subgroup"]
AGES = ["18-24", *(f"{age}-{age + 4}" for age in range(25, 80, 5)), "80+"]
RACES = ["white", "black", "aian", "asian", "nhpi", "other", "multiracial", "hispanic"]
RACES_TO_2012 = [*RACES[:2], "asian", "nhpi", "aian", *RACES[5:]]


def recode(path: Path) -> pd.DataFrame:
    """The records for R, recoded apart from the SQL that is being checked."""
    raw = pd.read_parquet(path)
    state = raw["_STATE"].map("{:02.0f}".format)
    county = raw.get("CTYCODE1", raw.get("CTYCODE", pd.Series(np.nan, raw.index))).astype(float)
    race, races = (raw["RACE2"], RACES_TO_2012) if "RACE2" in raw else (raw["_RACE"], RACES)
    records = {
        "state": state,
        "county": (state + county.map("{:03.0f}".format)).where(
            county.between(1, 998) & ~county.isin([777, 888])
        ),
        "year": raw["SEQNO"].astype(float) // 1e6,
        "stratum": raw["_STSTR"],
        "psu": raw.get("_PSU", raw["SEQNO"]),
        "weight": raw.get("_LLCPWT", raw.get("_FINALWT")),
        "age": raw["_AGEG5YR"].map(dict(enumerate(AGES, 1))),
        "sex": raw["SEX"].map({1: "male", 2: "female"}),
        "race": race.map(dict(enumerate(races, 1))),
        "case": raw["_RFSMOK3"].map({1: 0, 2: 1}),
    }
    return pd.DataFrame(records)[state.astype(int) <= 56]


def by_r(files: list[Path], policy: str, folder: Path) -> pd.DataFrame:
    records, rates = folder / "records.csv", folder / "r.csv"
    pd.concat(map(recode, files)).to_csv(records, index=False)
    script = Path(__file__).with_name("survey.R")
    subprocess.run(["Rscript", script, records, policy, ",".join(STATES), rates], check=True)
    return pd.read_csv(rates, dtype={"geoid": str}).fillna({"subgroup": ""})


def by_tractwise(files: list[Path], policy: str, folder: Path) -> pd.DataFrame:
    cells = pd.DataFrame(read_seed("cells"))[["age", "sex", "race"]].assign(population=1)
    pd.concat(cells.assign(state=s) for s in STATES).to_csv(folder / "people.csv", index=False)
    study = {"survey": list(map(str, files)), "population": "people.csv", "measures": "smoking"}
    (folder / "study.yml").write_text(json.dumps(study | {"lonely_psu": policy}))
    return _direct_rates(folder, folder)


def _direct_rates(study: Path, folder: Path) -> pd.DataFrame:
    command = [*dbt_command(study, folder), "--quiet", "--select", "+direct_rates"]
    command += ["--exclude-resource-type", "unit_test", "--indirect-selection", "empty"]
    subprocess.run(command, check=True)
    with duckdb.connect(folder / "work/build.duckdb", read_only=True) as connection:
        return connection.sql("from direct_rates").df()


def compare(ours: pd.DataFrame, theirs: pd.DataFrame) -> dict[str, float]:
    """The largest relative difference in each column."""
    ours, theirs = (table.set_index(KEYS).sort_index() for table in (ours, theirs))
    counts = ["respondents", "degrees_of_freedom"]
    pd.testing.assert_frame_equal(ours[counts], theirs[counts], check_dtype=False)
    pd.testing.assert_series_equal(ours["se"].isna(), theirs["se"].isna())
    # R does not cap the effective size at the respondents, and has no interval without variance.
    uncapped = (ours["design_effect"] >= 1) & (ours["degrees_of_freedom"] > 0)
    gaps = {}
    for column in ("estimate", "se", "design_effect", "ci_lower", "ci_upper"):
        gap = (ours[column] - theirs[column]).abs() / theirs[column].clip(lower=1e-6)
        gaps[column] = gap[uncapped].max() if column.startswith("ci") else gap.max()
    return gaps


def king_county(data: Path, folder: Path) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Ours and R's, with the year in place of the subgroup."""
    file, script = data / "king_county_2009_2013.csv.gz", Path(__file__).with_name("own_survey.R")
    subprocess.run(["Rscript", script, file, folder / "r.csv"], check=True)
    ours = _direct_rates(data.parents[1] / "studies/king_county", folder)
    ours = ours.query("measure == 'diabetes' and level != 'total'")
    theirs = pd.read_csv(folder / "r.csv", dtype={"geoid": str, "subgroup": str})
    years = ours["year"].astype("string").fillna("").astype(str)
    return ours.assign(subgroup=years), theirs.fillna({"subgroup": ""})


def _pairs(data: Path, scratch: Path) -> Iterator[tuple[str, pd.DataFrame, pd.DataFrame]]:
    yield "King County", *king_county(data, scratch)
    for names, policy in CASES:
        files = [data / f"{name}.parquet" for name in names]
        ours = by_tractwise(files, policy, scratch)
        yield f"{', '.join(names)}; {policy}", ours, by_r(files, policy, scratch)


def main(data: Path, scratch: Path) -> None:
    scratch.mkdir(parents=True, exist_ok=True)
    worst = 0.0
    for name, ours, theirs in _pairs(data, scratch):
        gaps = compare(ours, theirs)
        worst = max(worst, *gaps.values())
        print(
            f"{name}: {len(ours)} rows, {(ours['lonely_strata'] > 0).sum()} with lonely strata;",
            ", ".join(f"{column} {gap:.0e}" for column, gap in gaps.items()),
            flush=True,
        )
    if worst > 5e-7:
        raise SystemExit("They differ within six digits.")


if __name__ == "__main__":
    main(*(Path(argument).resolve() for argument in sys.argv[1:3]))
