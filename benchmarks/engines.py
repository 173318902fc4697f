"""Compare `laplace` with `nuts`, and `nuts` with plain Bambi on records.

It uses a generated national survey, and any study folders given, which must have `copd`.
"""

import argparse
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import bambi as bmb
import numpy as np
import nutpie
from harness import Run, build, machine, variant
from peers import PAPER_TERMS, cell_rows, fit_inputs
from threadpoolctl import threadpool_limits

from tractwise.fitting import sampler
from tractwise.generated import Recipe, write_study
from tractwise.multilevel.fit import fit_multilevel
from tractwise.study.settings import Settings


def _survey_recipe(scale: float) -> Recipe:
    """The national survey and counties, with few tracts since only the fit is compared."""
    recipe = Recipe.national(scale, blocks=0, districts=0)
    return replace(recipe, tracts=2 * recipe.counties)


def _build_copd(study: Path, engine: str, folder: Path) -> Run:
    return build(variant(study, folder, measures=["copd"], engine=engine), folder / "results")


def compare_engines(study: Path, folder: Path) -> None:
    counties = {}
    for engine in ("laplace", "nuts"):
        run = _build_copd(study, engine, folder)
        counties[engine] = run.query(
            "select estimate, se, ci_upper - ci_lower as width from estimates "
            "where level = 'county' order by geoid"
        )
        fit = run.query("select converged, attempts, r_hat, effective_draws from fits")
        seconds = run.stages["seconds"]["model.tractwise.fitted"]
        print(f"{study.name}, {engine}: {seconds:.0f} s to fit,", fit.iloc[0].to_dict(), flush=True)
    laplace, nuts = counties["laplace"], counties["nuts"]
    gap, ratio = (
        (laplace["estimate"] - nuts["estimate"]) / nuts["se"],
        laplace["width"] / nuts["width"],
    )
    print(
        f"{len(gap)} counties: means differ by {gap.abs().mean():.3f} posterior SD on average. "
        f"Widths differ by {(ratio - 1).abs().mean():.1%} on average, with a mean ratio of "
        f"{ratio.mean():.3f}.",
        flush=True,
    )


def _plain_bambi(run: Run) -> tuple[float, float]:
    rows = cell_rows(run, "copd").melt(
        ["state", "county", "age", "sex", "race", "poverty"], var_name="answer", value_name="count"
    )
    records = rows.loc[rows.index.repeat(rows["count"])].reset_index(drop=True)
    records["case"] = (records["answer"] == "cases").astype(int)
    formula = "case ~ age + sex + race + poverty + (1|state) + (1|county)"
    model = bmb.Model(formula, records, family="bernoulli")
    model.build()
    names = [variable.name for variable in model.backend.model.free_RVs]
    compiled = nutpie.compile_pymc_model(model.backend.model, var_names=names)
    effort, started = sampler.EFFORTS[0], time.monotonic()
    trace = nutpie.sample(
        compiled, chains=2, tune=effort.tune, draws=effort.draws, seed=1, progress_bar=False
    )
    seconds = time.monotonic() - started
    chains = [trace.posterior[name].to_numpy().reshape(2, effort.draws, -1) for name in names]
    effective = sampler.diagnose(np.concatenate(chains, axis=2), 0)["effective_draws"]
    return float(effective or 0), seconds


def compare_with_bambi(scale: float, folder: Path) -> None:
    recipe = replace(_survey_recipe(scale), blank_counties=False)
    write_study(recipe, folder, settings={"engine": "laplace", "draws": 100})
    run = build(folder, folder / "results")
    with threadpool_limits(1, "blas"):
        for _ in range(2):  # the first compiles
            settings = Settings.model_validate(PAPER_TERMS)
            about = fit_multilevel("copd", *fit_inputs(run, "copd"), settings, cores=2).about
        plain = _plain_bambi(run)
    ours = about["effective_draws"], about["engine_seconds"]
    for name, (effective, seconds) in (("nuts", ours), ("plain Bambi", plain)):
        print(f"{name}: {effective:.0f} effective draws of the worst parameter in {seconds:.0f} s")
    ratio = (ours[0] / ours[1]) / (plain[0] / plain[1])
    print(f"On {recipe.records:,} records: {ratio:.0f} times as many a second.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("studies", nargs="*", type=Path)
    parser.add_argument("--bambi-scale", type=float, default=0.1, help="0 leaves plain Bambi out")
    parser.add_argument("--scale", type=float, default=1.0, help="0 leaves the national survey out")
    arguments = parser.parse_args()
    print(machine())
    with tempfile.TemporaryDirectory() as name:
        folder, studies = Path(name), arguments.studies
        if arguments.scale:
            studies.append(folder / "national")
            write_study(replace(_survey_recipe(arguments.scale), own_gradients=True), studies[-1])
        for i, study in enumerate(studies):
            compare_engines(study, folder / str(i))
        if arguments.bambi_scale:
            compare_with_bambi(arguments.bambi_scale, folder / "bambi")


if __name__ == "__main__":
    main()
