"""Fit the measures side by side, or reuse the fit on disk that has the same data and settings."""

import json
from collections.abc import Callable, Mapping
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq
from duckdb import DuckDBPyRelation
from threadpoolctl import threadpool_limits

from tractwise.errors import InputError, say, suggestion
from tractwise.project import source_digest
from tractwise.study import Study
from tractwise.study.measures import Measure
from tractwise.warehouse.build import Build
from tractwise.warehouse.ledger import digest

CODE = (
    *("multilevel", "relative_risk", "incidence", "logistic", "effects", "fitting"),
    *("poststratify", "places", "compiling", "cells.py", "study/settings.py"),
    *("warehouse/fits.py", "warehouse/kept_fits.py"),
)
_MEMORY_A_FIT = 900_000_000  # of DuckDB's share of the memory, which lies idle meanwhile
_SLOPE = pa.struct(
    dict.fromkeys(("covariate", "learned_between"), pa.string())
    | dict.fromkeys(("effective_places", "lowest", "highest", "share", "reach"), pa.float64())
    | {"opposes": pa.bool_(), "centre": pa.float64()}
)
_FITS = pa.schema(
    dict.fromkeys(("measure", "fit", "kind", "path", "formula", "priors"), pa.string())
    | dict.fromkeys(("r_hat", "effective_draws", "engine_seconds"), pa.float64())
    | dict.fromkeys(("mean_deviance", "complexity", "dic"), pa.float64())
    | dict.fromkeys(("loo", "loo_se", "loo_bad_share"), pa.float64())
    | dict.fromkeys(("goodness_of_fit", "penalty", "predictive_loss", "p_value"), pa.float64())
    | dict.fromkeys(("divergences", "attempts"), pa.int32())
    | dict.fromkeys(("converged", "has_counties", "terms_left_out"), pa.bool_())
    | {"notices": pa.list_(pa.string()), "slopes": pa.list_(_SLOPE)}
)


def settings_of(measure: Measure) -> str:
    """Those that bear on the fit."""
    return measure.settings.model_dump_json(exclude={"benchmark", "round_draws"})


def _sums(relation: DuckDBPyRelation) -> dict[str | None, int]:
    """A digest of each measure's rows, or under None of a table that has no measures."""
    key = "measure" if "measure" in relation.columns else "null"
    sums = relation.query("own", f"select {key}, sum(hash(hash(own))) from own group by all")
    assert sums is not None
    return dict(sums.fetchall())


def _check_predictors(study: Study, covariates: list[str]) -> None:
    for measure in study.measures:
        optional = ["poverty"] if measure.settings.as_published else []
        for name in measure.settings.predictors or ():
            if name not in covariates + optional:
                raise InputError(
                    study.file,
                    f"`predictors` names `{name}`, which no covariates file gives.",
                    suggestion(name, covariates) if covariates else "List one under `covariates`.",
                )


def _fit(
    build: Build,
    wanted: Mapping[Path, Measure],
    tables: tuple[DuckDBPyRelation, DuckDBPyRelation],
    shared: Mapping[str, DuckDBPyRelation],
) -> None:
    from tractwise.warehouse.fits import Fitter, to_frame, write_fits

    def store(fit: Callable[[], Any], name: str, path: Path) -> None:
        write_fits(fit(), name, path)

    fitter, running = Fitter(build, "fits", shared), set[Future[None]]()
    count = min(build.threads, max(build.sql_memory // _MEMORY_A_FIT, 1))
    with threadpool_limits(1, "blas"), ThreadPoolExecutor(count) as pool:
        for path, measure in wanted.items():
            survey, universe = (to_frame(table, measure.name) for table in tables)
            if len(running) == count:
                done, running = wait(running, return_when=FIRST_COMPLETED)
                for future in done:
                    future.result()
            say(f"Fitting {measure.name} to {survey['respondents'].sum():,.0f} records")
            fit = fitter.prepared(measure, survey, universe)
            running.add(pool.submit(store, fit, measure.name, path))
        for future in running:
            future.result()


def fit_measures(
    build: Build,
    survey_cells: DuckDBPyRelation,
    measure_cells: DuckDBPyRelation,
    shared: Mapping[str, DuckDBPyRelation],
) -> pa.Table:
    """One row for each fit, with the path of its draws."""
    covariates = shared["fit_covariates"].select("covariate").distinct().fetchall()
    _check_predictors(build.study, sorted(name for (name,) in covariates))
    folder, paths = build.work / "fits", {}
    sums = [_sums(table) for table in (survey_cells, measure_cells, *shared.values())]
    for measure in build.study.measures:
        data = [own.get(measure.name, own.get(None)) for own in sums]
        name = digest(measure.name, data, settings_of(measure), source_digest(*CODE))
        paths[folder / f"{name}.parquet"] = measure
    if wanted := {path: measure for path, measure in paths.items() if not path.exists()}:
        _fit(build, wanted, (survey_cells, measure_cells), shared)
    for unused in set(folder.iterdir()) - set(paths):
        unused.unlink()
    rows = [
        about | {"measure": measure.name, "path": str(path), "kind": "draws"}
        for path, measure in paths.items()
        for about in json.loads(pq.read_schema(path).metadata[b"about"])
    ]
    return pa.Table.from_pylist(rows, _FITS)
