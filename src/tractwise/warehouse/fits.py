"""Give a model family its inputs, and store the fit."""

import hashlib
import json
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import cache, partial
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
from duckdb import ColumnExpression, ConstantExpression, DuckDBPyRelation
from threadpoolctl import threadpool_limits

from tractwise.cells import CELLS, Floats
from tractwise.fitting.results import LABELS, Fit
from tractwise.incidence.fit import fit_incidence
from tractwise.multilevel.fit import fit_multilevel
from tractwise.places.geography import Geography, Mix
from tractwise.poststratify.arrays import to_lists
from tractwise.project import source_digest
from tractwise.relative_risk.fit import fit_relative_risk
from tractwise.results.drafts import replacing
from tractwise.study.measures import Measure
from tractwise.study.settings import Settings
from tractwise.warehouse.build import Build
from tractwise.warehouse.kept_fits import CODE, settings_of

# Each family returns its fits by part, such as by sex.
Family = Callable[[str, pd.DataFrame, Floats, Geography, Settings, int], dict[str, Fit]]
FAMILIES: dict[str, Family] = {
    "multilevel": lambda *arguments: {"": fit_multilevel(*arguments)},
    "relative_risk": fit_relative_risk,
    "incidence": fit_incidence,
}
GEOGRAPHY = (
    "survey_areas",
    "county_cells",
    "county_concentration",
    "coverage",
    "fit_covariates",
    "stg_adjacency",
    "state_neighbours",
    "answer_areas",
    "area_links",
)


def to_frame(relation: DuckDBPyRelation, measure: str | None = None) -> pd.DataFrame:
    if measure is not None:
        relation = relation.filter(ColumnExpression("measure") == ConstantExpression(measure))
    return relation.order("columns(*)").to_arrow_table().to_pandas()


def _digest(*frames: pd.DataFrame) -> str:
    rows = (pd.util.hash_pandas_object(frame, index=False).to_numpy() for frame in frames)
    return hashlib.sha256(b"|".join(part.tobytes() for part in rows)).hexdigest()


def to_geography(tables: Mapping[str, pd.DataFrame]) -> Geography:
    population = tables["county_cells"].pivot(index="county", columns="cell", values="population")
    covariates = tables["fit_covariates"]
    return Geography(
        survey_areas=tables["survey_areas"].astype("str"),
        population=population.reindex(columns=range(CELLS)).fillna(0),
        covered=tables["coverage"].query("level == 'state'").set_index("geoid")["share"],
        covariates=covariates.pivot(index="geoid", columns="covariate", values="value"),
        covariate_sds=covariates.groupby("covariate")["sd"].first(),
        neighbours=tuple(tables["stg_adjacency"].itertuples(index=False, name=None)),
        state_neighbours=tuple(tables["state_neighbours"].itertuples(index=False, name=None)),
        concentration=tables["county_concentration"].set_index("county")["concentration"],
        **{name: tables[name] for name in ("answer_areas", "area_links") if name in tables},
    )


def to_mix(shared: Mapping[str, DuckDBPyRelation], measure: str) -> Mix | None:
    """From the tables `measure_mix` and `county_leans`, if they are given and have the measure."""
    if "measure_mix" not in shared or (cells := to_frame(shared["measure_mix"], measure)).empty:
        return None
    counties = to_frame(shared["county_leans"])
    leans = pd.DataFrame(np.stack(counties["leans"]), counties["county"])
    return Mix(tuple(cells["factors"][0]), np.stack(cells.sort_values("cell")["shares"]), leans)


def write_fits(fits: dict[str, Fit], measure: str, path: Path) -> None:
    named = {f"{measure}: {part}" if part else measure: fit for part, fit in fits.items()}
    effects = [(name, effect) for name, fit in named.items() for effect in fit.effects]
    labels = pd.concat(
        e.labels.assign(measure=measure, fit=name, term=e.term) for name, e in effects
    )
    names = ["measure", "fit", "term", *LABELS]
    text = labels.reindex(columns=names).astype("string")
    table = pa.Table.from_pandas(text, pa.schema([(n, pa.string()) for n in names]), False)
    draws = to_lists(np.vstack([effect.draws for _, effect in effects]))
    about = json.dumps([f.about | {"fit": name, "notices": f.notices} for name, f in named.items()])
    table = table.append_column("draws", draws).replace_schema_metadata({"about": about})
    with replacing(path) as draft:
        pq.write_table(table, draft, compression="none", use_dictionary=False)


class Fitter:
    """Fits measures to one study's geography, and names the files that keep the results."""

    def __init__(self, build: Build, folder: str, shared: Mapping[str, DuckDBPyRelation]) -> None:
        tables = {name: to_frame(shared[name]) for name in GEOGRAPHY}
        self.geography, self._digest = to_geography(tables), _digest(*tables.values())
        self._mixes = cache(partial(to_mix, shared))
        self._threads, self._folder = build.threads, build.work / folder
        self._folder.mkdir(exist_ok=True)

    def path(
        self, measure: Measure, survey: pd.DataFrame, universe: pd.DataFrame, *code: str
    ) -> Path:
        """`code` names any further modules that the file's content rests on."""
        key = [self._digest, _digest(survey, universe), settings_of(measure)]
        if mix := self._mixes(measure.name):
            key += [*mix.factors, _digest(pd.DataFrame(mix.shares), mix.leans)]
        name = hashlib.sha256(" ".join([*key, source_digest(*CODE, *code)]).encode()).hexdigest()
        return self._folder / f"{name[:32]}.parquet"

    def geography_for(self, measure: Measure) -> Geography:
        return replace(self.geography, mix=self._mixes(measure.name))

    def prepared(
        self, measure: Measure, survey: pd.DataFrame, universe: pd.DataFrame
    ) -> Callable[[], dict[str, Fit]]:
        """The fit, which any thread may then make, since it no longer needs the database."""
        given = survey.astype({"county": "str"}), universe["share"].to_numpy()
        family, geography = FAMILIES[measure.settings.model], self.geography_for(measure)
        return partial(family, measure.name, *given, geography, measure.settings, self._threads)

    def fit(self, measure: Measure, survey: pd.DataFrame, universe: pd.DataFrame) -> dict[str, Fit]:
        with threadpool_limits(1, "blas"):
            return self.prepared(measure, survey, universe)()

    def keep_only(self, paths: Iterable[Path]) -> None:
        for unused in set(self._folder.iterdir()) - set(paths):
            unused.unlink()
