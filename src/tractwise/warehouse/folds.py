"""Fit each measure without each fold, or reuse the rates on disk from the same data."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pyarrow as pa
import pyarrow.parquet as pq
from duckdb import DuckDBPyRelation

from tractwise.errors import say
from tractwise.results.drafts import replacing
from tractwise.study.measures import Measure
from tractwise.warehouse.build import Build

if TYPE_CHECKING:  # the models take seconds to import, and most studies have no folds
    import pandas as pd

    from tractwise.warehouse.fits import Fitter

_CODE = ("warehouse/folds.py",)
_RATES = pa.schema(
    [(name, pa.string()) for name in ("measure", "held_out", "level", "geoid")]
    + [("fold", pa.int32()), ("estimate", pa.float64())]
)


def _fit_folds(
    fitter: "Fitter", measure: Measure, training: "pd.DataFrame", universe: "pd.DataFrame"
) -> Iterator[Path]:
    from tractwise.effects.area_rates import area_rates

    pooled = {"engine": "laplace", "by_year": False}
    measure = replace(measure, settings=measure.settings.model_copy(update=pooled))
    for (held_out, fold), survey in training.groupby(["held_out", "fold"]):
        path = fitter.path(measure, survey, universe, *_CODE)
        if not path.exists():
            say(f"Fitting {measure.name} without fold {fold} of its {held_out}")
            fit = fitter.fit(measure, survey.reset_index(drop=True), universe)[""]
            rates = area_rates(fit, fitter.geography_for(measure), universe["share"].to_numpy())
            labels: dict[str, Any] = {"measure": measure.name, "held_out": held_out, "fold": fold}
            with replacing(path) as draft:
                pq.write_table(pa.Table.from_pandas(rates.assign(**labels), _RATES, False), draft)
        yield path


def fit_folds(
    build: Build,
    training_cells: DuckDBPyRelation,
    measure_cells: DuckDBPyRelation,
    shared: Mapping[str, DuckDBPyRelation],
) -> pa.Table:
    """One row for each training fit and county or state."""
    if not build.study.keys.cross_validation:
        return _RATES.empty_table()
    from tractwise.warehouse.fits import Fitter, to_frame

    fitter, paths = Fitter(build, "folds", shared), list[Path]()
    for measure in build.study.measures:
        training = to_frame(training_cells, measure.name)
        paths += _fit_folds(fitter, measure, training, to_frame(measure_cells, measure.name))
    fitter.keep_only(paths)
    return pa.concat_tables([_RATES.empty_table(), *map(pq.read_table, paths)])
