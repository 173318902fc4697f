"""A measure's parameters in ArviZ's form: a variable for each term, with named dimensions."""

import warnings
from collections.abc import Iterator
from typing import Any

import duckdb
import numpy as np
import pandas as pd
import xarray as xr

from tractwise.cells import AGE_BANDS, AGES, CHAINS, FACTORS, RACES
from tractwise.results import rows

_LABELS = ("fit", "geoid", "age", "sex", "race", "education", "income", "covariate", "year")
_ORDER = {"age": AGES, "age_band": AGE_BANDS, "race": RACES, **FACTORS}
_DRAWS = """
    select * from parameters
    join (
        select fit, parameter, list(value order by draw) as draws from parameter_draws
        where measure = $1 group by all
    ) using (fit, parameter)
    where measure = $1 order by term, fit, parameter
"""


def by_chain(count: int, chains: int) -> np.ndarray:
    """Chain by draw: positions among draws that were thinned evenly from the chains laid end to
    end. Chains are cut to one length."""
    starts = -(-np.arange(chains) * count // chains)
    return starts[:, None] + np.arange(count // chains)


def _terms(table: pd.DataFrame) -> Iterator[tuple[str, pd.DataFrame, np.ndarray]]:
    """Each term's name, labels and draws. One whose rows differ in their labels is split. `fit` is
    a label of a term that several fits have, unless those are the sexes'."""
    labels = table[[name for name in _LABELS if name in table]].copy()
    labels["fit"] = labels["fit"].str.rpartition(": ")[2]
    is_shared = table.groupby("term")["fit"].transform("nunique") > 1
    labels["fit"] = labels["fit"].where(is_shared & (not labels["fit"].equals(labels["sex"])))
    used = labels.notna().apply(lambda row: tuple(row.index[row]), axis=1)
    for (term, names), own in table.groupby([table["term"], used]):
        is_split = used[table["term"] == term].nunique() > 1
        name = "_".join([term, *names]) if is_split else term
        yield name, labels.loc[own.index, list(names)], np.stack(own["draws"])


def _dimension(term: str, label: str, values: pd.Series) -> tuple[str, list[Any]]:
    if label == "geoid":  # such terms are named for their level, but for a few
        level = term.partition("_by_")[0]
        is_nested = level.startswith(("state", "county")) or level.endswith("class")
        label = ("state" if values.str.len().max() == 2 else "county") if is_nested else level
    elif label == "age" and not set(values) <= set(AGES):
        label = "age_band" if set(values) <= set(AGE_BANDS) else "age_class"
    order = _ORDER.get(label, ())
    known = [value for value in order if value in set(values)]
    rest = sorted(set(values) - set(order))
    return label, known + ([int(year) for year in rest] if label == "year" else rest)


def to_dataset(table: pd.DataFrame, chains: int) -> xr.Dataset:
    """A variable that would have a dimension's name ends in `_effect`."""
    kept = by_chain(len(table["draws"].iloc[0]), chains)
    coordinates: dict[str, list[Any]] = {}
    variables = {}
    # The largest first, so that a dimension's plain name goes to its fullest set of labels.
    for term, labels, draws in sorted(_terms(table), key=lambda found: -len(found[1])):
        names, positions = [], []
        for label, values in labels.items():
            name, ticks = _dimension(term, str(label), values)
            if coordinates.setdefault(name, ticks) != ticks:
                coordinates[name := f"{name}_of_{term}"] = ticks
            names.append(name)
            positions.append(pd.Index(ticks).get_indexer(values))
        grid = np.full((*(len(coordinates[name]) for name in names), *kept.shape), np.nan)
        grid[tuple(positions)] = draws[:, kept] if names else draws[0, kept]
        variables[term] = (["chain", "draw", *names], np.moveaxis(grid, (-2, -1), (0, 1)))
    taken = {*coordinates, "chain", "draw"}
    named = {term + "_effect" * (term in taken): variables[term] for term in sorted(variables)}
    return xr.Dataset(named, coordinates | {"chain": range(chains), "draw": range(kept.shape[1])})


def for_arviz(connection: duckdb.DuckDBPyConnection, measure: str) -> Any:
    """The draws of `laplace` are independent, so they make one chain."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "(?s).*major refactor", FutureWarning)
        import arviz

    engine = rows(connection, "from fits where measure = ?", measure)[0]["engine"]
    table = connection.sql(_DRAWS, params=[measure]).to_arrow_table().to_pandas()
    dataset = to_dataset(table, CHAINS if engine == "nuts" else 1)
    dataset.attrs = {"measure": measure, "engine": engine}
    if arviz.__version__.startswith("0."):
        return arviz.InferenceData(posterior=dataset)
    return xr.DataTree.from_dict({"posterior": dataset})
