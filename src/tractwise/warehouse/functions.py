"""The vectorised functions that the poststratification models call."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import wraps
from typing import Any

import duckdb
import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from duckdb.func import PythonUDFType

from tractwise.cells import CELLS
from tractwise.poststratify import areas
from tractwise.poststratify.kernels import Singles, to_odds
from tractwise.poststratify.standardising import SEXES_AND_GROUPS, standardised
from tractwise.poststratify.weights import STATISTICS
from tractwise.project import product_digest
from tractwise.warehouse.arrays import (
    in_order,
    nest,
    runs,
    to_entries,
    to_lists,
    to_matrix,
    to_people,
)
from tractwise.warehouse.held import CELLS_BY_KEY, hold_cells, hold_mix
from tractwise.warehouse.spreading import spread_county, vary_strata

_pool: list[ThreadPoolExecutor] = []

_CELLS = "struct(cell utinyint, population double)[]"
_STRATA = "struct(stratum varchar, logits float[], tilts float[])[]"
_PIECES = f"struct(geoid varchar, stratum varchar, cells {_CELLS})[]"
_AREAS = (
    "struct(level varchar, geoid varchar, "
    f"pieces struct(county varchar, stratum varchar, cells {_CELLS})[], cells {_CELLS})[]"
)
_STATISTIC = "geoid varchar, dimension varchar, subgroup varchar, population double"
_SUMMARY = ("population", "estimate", "se", "ci_lower", "ci_upper")
_DIMENSIONS, _SUBGROUPS = (pa.array(labels) for labels in zip(*STATISTICS, strict=True))


def _odds_of(
    cells: areas.Cells, pieces: pa.StructArray, strata: pa.StructArray
) -> tuple[Singles, Singles, np.ndarray]:
    """The strata's odds by sex and draw, their factors by cell, and each piece's stratum."""
    at = pc.index_in(pieces.field("stratum"), strata.field("stratum")).to_numpy()
    odds = to_odds(to_matrix(strata.field("logits")))
    tilts = strata.field("tilts").flatten().to_numpy()
    factors = to_odds(tilts.reshape(-1, CELLS) if len(tilts) else np.zeros((len(odds), CELLS)))
    return odds.reshape(len(odds), -1, cells.odds.shape[1]), factors, at


def _statistics(geoids: pa.Array, people: np.ndarray) -> tuple[dict[str, pa.Array], np.ndarray]:
    """Labels for the statistics, area by statistic, that have people; and which those are."""
    area, statistic = np.nonzero(people > 0)
    labels = {
        "geoid": geoids.take(area),
        "dimension": _DIMENSIONS.take(statistic),
        "subgroup": _SUBGROUPS.take(statistic),
    }
    return labels, people > 0


def draw_areas(
    key: str, strata: pa.StructArray, wholes: pa.StructArray, plain_levels: pa.Array
) -> pa.Array:
    """What one state adds to each draw of the rates of the areas that reach into it."""
    cells, pieces = CELLS_BY_KEY[key], wholes.field("pieces").flatten()
    area_of = np.repeat(np.arange(len(wholes)), pc.list_value_length(wholes.field("pieces")))
    plain = pc.is_in(wholes.field("level"), plain_levels).to_pylist()
    weightings = [
        areas.weighting(cells, whole, not is_plain)
        for whole, is_plain in zip(to_people(wholes.field("cells")), plain, strict=True)
    ]
    odds, tilts, at = _odds_of(cells, pieces, strata)
    people = to_people(pieces.field("cells"))
    keys = pa.table([pieces.field("county"), area_of, pieces.field("stratum")], list("cas"))
    order = pc.sort_indices(keys, [(name, "ascending") for name in "cas"]).to_numpy()

    def in_county(run: slice) -> list[tuple[int, np.ndarray]]:
        groups = [order[run][part] for part in runs(pa.array(area_of[order[run]]))]
        members = [area_of[group[0]] for group in groups]
        parts = [(weightings[a], at[g], people[g]) for a, g in zip(members, groups, strict=True)]
        return list(zip(members, areas.part_draws(cells, odds, parts, tilts), strict=True))

    totals = np.zeros((len(wholes), len(STATISTICS)))
    for total, weighting in zip(totals, weightings, strict=True):
        total[: len(weighting.people)] = weighting.people
    labels, kept = _statistics(wholes.field("geoid"), totals)
    starts = np.cumsum([0, *kept.sum(axis=1)])
    draws = np.zeros((starts[-1], odds.shape[2]))
    for parts in _pool[0].map(in_county, runs(pieces.field("county").take(order))):
        for area, part in parts:
            draws[starts[area] : starts[area + 1]] += part[kept[area, : len(part)]]
    levels = {"level": wholes.field("level").take(np.nonzero(kept)[0])}
    columns = levels | labels | {"population": pa.array(totals[kept]), "draws": to_lists(draws)}
    return pa.StructArray.from_arrays(list(columns.values()), list(columns))


def summarise_pieces(
    key: str, strata: pa.StructArray, pieces: pa.StructArray, by_group: bool
) -> pa.Array:
    """Summaries of areas that lie within one stratum. Their draws are never stored."""
    cells, entries = CELLS_BY_KEY[key], to_entries(pieces.field("cells"))
    odds, tilts, at = _odds_of(cells, pieces, strata)
    summary = areas.summaries(cells, odds, at, entries, by_group, tilts)
    labels, kept = _statistics(pieces.field("geoid"), summary[:, :, 0])
    columns = labels | dict(zip(_SUMMARY, map(pa.array, summary[kept].T), strict=True))
    return pa.StructArray.from_arrays(list(columns.values()), list(columns))


def standardise_areas(
    key: str, strata: pa.StructArray, wholes: pa.StructArray, standard: pa.Array
) -> pa.Array:
    """What one state adds to each draw of its areas' standardised rates by sex and group."""
    cells, rows, draws = CELLS_BY_KEY[key], [], []
    odds = _odds_of(cells, strata, strata)[0]
    for area, whole in zip(wholes, to_people(wholes.field("cells")), strict=True):
        pieces = in_order(area["pieces"].values, "stratum")
        at = pc.index_in(pieces.field("stratum"), strata.field("stratum")).to_numpy()
        people = to_people(pieces.field("cells"))
        totals, parts = standardised(cells, odds[at], people, whole, standard.to_numpy())
        draws.append(parts[totals > 0])
        rows += [
            (area["geoid"].as_py(), *labels, total)
            for labels, total in zip(SEXES_AND_GROUPS, totals, strict=True)
            if total > 0
        ]
    kinds = {"geoid": "string", "sex": "string", "race": "string", "population": "double"}
    columns = [pa.array([row[i] for row in rows], kind) for i, kind in enumerate(kinds.values())]
    return pa.StructArray.from_arrays([*columns, to_lists(np.vstack(draws))], [*kinds, "draws"])


def _by_row(function: Callable[..., Any]) -> Callable[..., pa.Array]:
    def value(scalar: pa.Scalar) -> Any:
        return scalar.values if isinstance(scalar, pa.ListScalar) else scalar.as_py()

    @wraps(function)  # DuckDB counts the parameters
    def vectorised(*columns: pa.ChunkedArray) -> pa.Array:
        # A state is too large a task: that function shares out its counties itself.
        apply: Callable[..., Any] = map if function is draw_areas else _pool[0].map
        rows = list(apply(lambda row: function(*map(value, row)), zip(*columns, strict=True)))
        return nest(rows) if isinstance(rows[0], pa.Array) else pa.array(rows)

    return vectorised


_SIGNATURES: dict[Callable[..., Any], tuple[list[str], str]] = {
    hold_cells: (
        [
            "struct(cell utinyint, share double, standard_share double, logits double[])[]",
            "boolean",
        ],
        "varchar",
    ),
    hold_mix: (
        [
            "struct(cell utinyint, shares double[], logits double[])[]",
            "struct(factor varchar, cell_group integer, rank integer, logits double[])[]",
            "double[]",
        ],
        "varchar",
    ),
    spread_county: (
        [
            *("varchar", "varchar", "double[]", "struct(race varchar, draws double[])[]"),
            "struct(stratum varchar, differences double[], leans double[], lacks_ages boolean, "
            f"cells {_CELLS})[]",
            "struct(draws double[], share double, reach double)[]",
            *("double[]", "double[]", "double"),
            "struct(seed bigint, measure varchar, spread varchar, keep_totals boolean)",
        ],
        _STRATA,
    ),
    vary_strata: (
        [
            "struct(stratum varchar, sex varchar, adults double, lacks_ages boolean, "
            "logits double[])[]",
            *("double[]", "double[]", "double"),
            "struct(seed bigint, measure varchar, spread varchar)",
        ],
        _STRATA,
    ),
    standardise_areas: (
        ["varchar", _STRATA, _AREAS, "double[]"],
        "struct(geoid varchar, sex varchar, race varchar, population double, draws double[])[]",
    ),
    draw_areas: (
        ["varchar", _STRATA, _AREAS, "varchar[]"],
        f"struct(level varchar, {_STATISTIC}, draws double[])[]",
    ),
    summarise_pieces: (
        ["varchar", _STRATA, _PIECES, "boolean"],
        f"struct({_STATISTIC}, estimate double, se double, ci_lower double, ci_upper double)[]",
    ),
}


def register(connection: duckdb.DuckDBPyConnection, threads: int) -> None:
    connection.execute(f"create or replace macro library_version() as '{product_digest()}'")
    _pool[:] = [ThreadPoolExecutor(threads)]
    for function, (takes, gives) in _SIGNATURES.items():
        connection.create_function(
            function.__name__,
            _by_row(function),
            [connection.sqltype(kind) for kind in takes],
            connection.sqltype(gives),
            type=PythonUDFType.ARROW,
        )
