"""Put a generated study in a folder: its inputs, its study.yml and its truth."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, Literal

import numpy as np
import pandas as pd
import pyarrow as pa
import yaml

from tractwise.generated import plain, publishers
from tractwise.generated.boundaries import write_tract_shapes
from tractwise.generated.country import draw_country
from tractwise.generated.households import draw_households, group_quarters
from tractwise.generated.incidence import draw_onset
from tractwise.generated.outcomes import BUILT_IN, CVD, NEW_DIABETES, OnsetOutcome, RiskOutcome
from tractwise.generated.recipe import Recipe
from tractwise.generated.relative_risk import draw_relative_risk
from tractwise.generated.residents import draw_residents
from tractwise.generated.risk import Risk, draw_risk
from tractwise.generated.social import draw_social
from tractwise.generated.survey import draw_survey
from tractwise.generated.truth import Risks, expected_cases, true_rates, zcta_cases
from tractwise.generated.zctas import pair_tracts, pool, zcta_runs

DEMO = Recipe.unruly(
    seed=2011,
    states=4,
    counties=60,
    tracts=400,
    blocks=8_000,
    districts=8,
    zctas=150,
    records=16_000,
    boundaries=True,
    outcomes=(*BUILT_IN, CVD, NEW_DIABETES),
)

_LAYOUTS = {"plain": plain, "publishers": publishers}
_NOTICE = """\
# GENERATED DATA. Every place, person and answer in this study is invented.
# truth.parquet holds the true rates, and true_effects.parquet the terms behind them.
"""


def write_study(
    recipe: Recipe,
    folder: Path | str,
    layout: Literal["plain", "publishers"] = "plain",
    settings: Mapping[str, Any] | None = None,
    with_rates: bool = True,
) -> None:
    """Write a study whose bytes follow from the recipe. `settings` override study.yml's keys.

    Both layouts hold the same people, respondents and truth. A population by ZCTA is always a
    plain table. The true rates are most of the work, and `with_rates` can leave them out.
    """
    if layout not in _LAYOUTS:
        raise ValueError(f"layout must be plain or publishers, not {layout!r}.")
    writer, folder = _LAYOUTS[layout], Path(folder)
    for kind in ("survey", "population", "covariates", "geography"):
        (folder / kind).mkdir(parents=True, exist_ok=True)

    country = draw_country(recipe)
    zctas = pair_tracts(recipe, country) if recipe.zcta_population else None
    covariates = [writer.write_poverty(recipe, country, folder / "covariates")]
    risks: Risks = []
    social = draw_social(recipe, country, zctas)
    households = draw_households(recipe, country, social) if recipe.own_gradients else None
    if households or any(isinstance(outcome, RiskOutcome) for outcome in recipe.outcomes):
        covariates.append(writer.write_education(recipe, social, folder / "covariates"))
    for outcome in recipe.outcomes:
        if isinstance(outcome, RiskOutcome):  # a recipe has at most one
            covariates.append(writer.write_rural_urban(country, social, folder / "covariates"))
            risks.append(draw_relative_risk(recipe, country, social, outcome))
        elif isinstance(outcome, OnsetOutcome):
            drawn = {risk.outcome.name: risk for risk in risks if isinstance(risk, Risk)}
            risks.append(draw_onset(recipe, country, drawn[outcome.condition], outcome))
        else:
            risks.append(draw_risk(recipe, country, outcome, households))

    population, samples, cases, areas, incomes = [], [], [], [], []
    for state in range(recipe.states):  # so that memory holds only one state's blocks
        given = residents = draw_residents(recipe, country, state)
        if zctas:
            given, residents = pool(country, zctas, residents)
            area_zcta = zctas.codes[zctas.tract_zcta[residents.area_tract]]
        else:
            area_zcta = zcta_runs(recipe, country, residents) if recipe.zctas else None
            if recipe.districts or recipe.zctas:
                areas.append(plain.areas_table(residents, area_zcta))
        write_population = plain.write_population if zctas else writer.write_population
        population.append(write_population(recipe, country, given, folder / "population"))
        samples.append(draw_survey(recipe, country, residents, risks, households))
        if households:
            tracts, area_tract = np.unique(residents.area_tract, return_inverse=True)
            rng = recipe.stream("counted incomes", country.states[state])
            incomes.append(households.counted(rng, tracts, residents.cells_by(area_tract)))
        if with_rates:
            cases.append(expected_cases(country, residents, risks))
        if with_rates and area_zcta is not None:
            cases.append(zcta_cases(residents, area_zcta, risks))

    if households:
        covariates += [
            writer.write_income(country, np.vstack(incomes), folder / "covariates"),
            writer.write_group_quarters(group_quarters(recipe, country), folder / "covariates"),
        ]
    geography = [publishers.write_adjacency(country, folder / "geography")]
    if areas:
        geography.append(writer.write_districts(pa.concat_tables(areas), folder / "geography"))
    if recipe.boundaries:
        geography.append(write_tract_shapes(recipe, country, folder / "geography"))
    if zctas:
        geography.append(publishers.write_zcta_counties(country, zctas, folder / "geography"))
    files = {
        "survey": [writer.write_survey(pd.concat(samples, ignore_index=True), folder / "survey")],
        "population": population,
        "covariates": covariates,
        "geography": geography,
    }
    if with_rates:
        parts = pd.concat(cases).drop(columns=["tract"] if zctas else [])
        true_rates(parts).to_parquet(folder / "truth.parquet", index=False)
    effects = pd.concat(risk.effects for risk in risks)
    effects.to_parquet(folder / "true_effects.parquet", index=False)

    # Files are listed by name, so that those of an earlier recipe in this folder are not read.
    study = {
        **{kind: [f"{kind}/{path.name}" for path in paths] for kind, paths in files.items()},
        "measures": [outcome.as_measure() for outcome in recipe.outcomes],
        **(settings or {}),
    }
    (folder / "study.yml").write_bytes((_NOTICE + yaml.safe_dump(study, sort_keys=False)).encode())


def write_demo(folder: Path | str) -> None:
    """Write four invented states in the publishers' layouts."""
    write_study(DEMO, folder, layout="publishers")
