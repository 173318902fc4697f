"""Time a finished build's steps beside other ways of doing them."""

import subprocess
import time
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd
from harness import Run
from threadpoolctl import threadpool_limits

from tractwise.multilevel.fit import fit_multilevel
from tractwise.places.geography import Geography
from tractwise.study.settings import PUBLISHED, Settings
from tractwise.warehouse import fits

HERE = Path(__file__).parent
# The model that glmmTMB and plain Bambi can fit too, with our priors.
PAPER_TERMS = PUBLISHED | {"weights": "none", "engine": "nuts"}


def cell_rows(run: Run, measure: str) -> pd.DataFrame:
    """The cases and non-cases by named county and cell that the build used."""
    return run.query(
        """select state, county, age, sex, race, value as poverty,
            sum(respondents * is_case::int) as cases, sum(respondents) - cases as non_cases
        from work.survey_cells join work.cells using (cell)
        join work.county_covariates using (county)
        where measure = ? group by all order by all""",
        measure,
    )


def glmmtmb(run: Run, measure: str) -> tuple[pd.DataFrame, float]:
    """glmmTMB's estimates, and its seconds."""
    paths = [run.results / "records.csv", run.results / "glmmtmb.csv"]
    cell_rows(run, measure).to_csv(paths[0], index=False)
    seconds = subprocess.check_output(["Rscript", HERE / "glmmtmb.R", *paths])
    return pd.read_csv(paths[1], index_col="parameter"), float(seconds)


def fit_inputs(run: Run, measure: str) -> tuple[pd.DataFrame, np.ndarray, Geography]:
    """What the build gave `fit_multilevel`."""
    with duckdb.connect(run.results / "work/build.duckdb", read_only=True) as work:
        geography = fits.to_geography({n: fits.to_frame(work.table(n)) for n in fits.GEOGRAPHY})
        survey = fits.to_frame(work.table("survey_cells"), measure).astype({"county": "str"})
        shares = fits.to_frame(work.table("measure_cells"), measure)["share"].to_numpy()
    return survey, shares, geography


def against_glmmtmb(run: Run) -> None:
    survey, universe, geography = fit_inputs(run, "copd")
    survey = survey[survey["county"].notna()]
    settings = Settings.model_validate(PAPER_TERMS | {"engine": "laplace"})
    with threadpool_limits(1, "blas"):
        ours = fit_multilevel("copd", survey, universe, geography, settings).about["engine_seconds"]
    theirs = glmmtmb(run, "copd")[1]
    print(
        f"The paper's model on {survey['respondents'].sum():,.0f} records, as the same cells: "
        f"laplace {ours:.1f} s with its draws, glmmTMB {theirs:.0f} s, "
        f"{theirs / ours:.0f} times as long."
    )


def against_long_join(run: Run, measures: int, one_in: int = 1000) -> None:
    """`measures` is how many the run built."""
    with duckdb.connect() as connection:
        connection.execute(f"attach '{run.results}/work/build.duckdb' as work (read_only)")
        connection.execute(
            """create table people as
            select geoid, stratum, cell, cells.population
            from work.population_cells as cells join work.population_units using (unit)
            where hash(stratum) % ? = 0""",
            [one_in],
        )
        started = time.monotonic()
        plain = connection.execute((HERE / "plain_rates.sql").read_text(), {"measure": "copd"}).df()
        seconds = time.monotonic() - started
    ours = run.query(
        "from estimates where measure = 'copd' and level = 'block' and geoid in ?",
        list(plain["geoid"]),
    )
    gap = (
        (ours.set_index("geoid")[plain.columns[1:]] / plain.set_index("geoid") - 1)
        .abs()
        .max()
        .max()
    )
    blocks = run.query("select count(*) from work.population_units").iloc[0, 0]
    whole = seconds * blocks / len(plain)
    built = run.stages["seconds"]["model.tractwise.block_summaries"] / measures
    print(
        f"The long join took {seconds:.0f} s for {len(plain):,} of {blocks:,} blocks, so "
        f"{whole:.0f} s for all. The build took {built:.0f} s a measure for all blocks and "
        f"block groups: {whole / built:.0f} times as fast. The largest relative gap between the "
        f"two is {gap:.0e}."
    )
