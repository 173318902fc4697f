"""The functions that SQL calls, with their SQL types. Each depends on its arguments alone."""

import inspect
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import duckdb
import pyarrow as pa
from duckdb.func import PythonUDFType

from tractwise.poststratify.arrays import nest
from tractwise.poststratify.drawing import (
    draw_groups,
    draw_parts,
    draw_pieces,
    summarise_pieces,
    to_cells,
)
from tractwise.poststratify.explaining import FACTORS, explain_pieces, place_people, share_rates
from tractwise.poststratify.moving import benchmark_strata, move_strata
from tractwise.poststratify.ranking import stand_areas
from tractwise.poststratify.spreading import spread_counties, vary_strata
from tractwise.poststratify.standardising import standardise_areas
from tractwise.project import product_digest

_CELLS = (
    "struct(cells struct(cell utinyint, share double, standard_share double, logits double[])[], "
    "is_log boolean)"
)
_PEOPLE = "cells struct(cell utinyint, population double)[]"
_STRATA = "struct(stratum varchar, logits float[], tilts float[])[]"
_AREA = "level varchar, geoid varchar"
_AREAS = (
    f"struct({_AREA}, pieces struct(county varchar, stratum varchar, {_PEOPLE})[], {_PEOPLE})[]"
)
_PIECES = f"struct({_AREA}, stratum varchar, {_PEOPLE})[]"
_STATISTIC = "dimension varchar, subgroup varchar"
_SPREAD = "sd double[], age_sd double[], seed bigint, measure varchar, spread varchar"
_LINKS = (
    f"struct({_AREA}, draws double[], trust double, "
    "strata struct(stratum varchar, share double, area_share double)[])[]"
)
_PARTS = f"struct({_AREA}, {_STATISTIC}, county varchar, population double, draws float[])[]"
_KINDS = (
    "struct(cells struct(cell utinyint, share double, shares double[], logits double[])[], "
    "is_log boolean)"
)
_EXPLAINED = (
    "struct(stratum varchar, population double, estimate double, covariates double, "
    "leans double[])[]"
)

_SIGNATURES: dict[Callable[..., pa.Array], tuple[list[str], str]] = {
    spread_counties: (
        [
            _CELLS,
            "struct(cells struct(cell utinyint, shares double[], logits double[])[], "
            "levels struct(factor varchar, cell_group integer, rank integer, logits double[])[], "
            "place double[])",
            "struct(county varchar, logits double[], covered double)[]",
            "struct(county varchar, stratum varchar, differences double[], leans double[], "
            f"lacks_ages boolean, {_PEOPLE})[]",
            "struct(race varchar, draws double[])[]",
            "struct(draws double[], share double, reach double)[]",
            f"struct({_SPREAD}, keep_totals boolean)",
            _LINKS,
        ],
        f"struct(county varchar, strata {_STRATA})[]",
    ),
    vary_strata: (
        [
            "struct(stratum varchar, sex varchar, adults double, lacks_ages boolean, "
            "logits double[])[]",
            *("double", f"struct({_SPREAD})"),
        ],
        _STRATA,
    ),
    draw_pieces: (
        [_CELLS, _STRATA, _PIECES],
        f"struct({_AREA}, stratum varchar, population double, draws double[])[]",
    ),
    draw_groups: ([_CELLS, _STRATA, _PIECES, _AREAS, "varchar[]"], _PARTS),
    draw_parts: ([_CELLS, _STRATA, _PIECES, _AREAS], _PARTS),
    move_strata: (
        [
            *(_STRATA, _PIECES, "struct(county varchar, draws double[])[]", _LINKS),
            "struct(year smallint, years smallint[], trend_sd double[], walk_sd double[], "
            "seed bigint, measure varchar)",
        ],
        _STRATA,
    ),
    benchmark_strata: (
        [
            *(_CELLS, _STRATA, _PIECES),
            "struct(estimate double, se double, seed bigint, measure varchar, name varchar)",
        ],
        _STRATA,
    ),
    summarise_pieces: (
        [_CELLS, _STRATA, f"struct(geoid varchar, stratum varchar, {_PEOPLE})[]", "boolean"],
        f"struct(geoid varchar, {_STATISTIC}, population double, "
        "estimate double, se double, ci_lower double, ci_upper double)[]",
    ),
    standardise_areas: (
        [_CELLS, _STRATA, _PIECES, _AREAS, "double[]"],
        "struct(geoid varchar, sex varchar, race varchar, population double, draws double[])[]",
    ),
    place_people: ([_KINDS, _EXPLAINED, _PIECES], "struct(people float[], positions double[])[]"),
    share_rates: ([_KINDS, "struct(state varchar, people float[])[]"], "float[]"),
    explain_pieces: (
        [_KINDS, "float[]", _EXPLAINED, _PIECES, "double[]", _PIECES, "boolean"],
        f"struct({_AREA}, stratum varchar, population double, {' double, '.join(FACTORS)} double, "
        "surveyed double)[]",
    ),
    stand_areas: (
        ["struct(geoid varchar, estimate double, draws float[])[]", "float[]", "float[]"],
        "struct(geoid varchar, area_rank integer, area_rank_ci_lower integer, "
        "area_rank_ci_upper integer, areas_ranked integer, chance_above_state double, "
        "chance_above_study double)[]",
    ),
}


def _value(scalar: pa.Scalar) -> Any:
    if isinstance(scalar, pa.StructScalar):
        return {name: _value(field) for name, field in scalar.items()}
    return scalar.values if isinstance(scalar, pa.ListScalar) else scalar.as_py()


def _by_row(function: Callable[..., pa.Array], takes: list[str], threads: int) -> Any:
    parameters = inspect.signature(function).parameters

    def call(row: tuple[pa.Scalar, ...], **each: Any) -> pa.Array:
        first, *rest = map(_value, row)
        return function(to_cells(**first) if takes[0] == _CELLS else first, *rest, **each)

    def vectorised(*columns: pa.ChunkedArray) -> pa.Array:
        rows = zip(*columns, strict=True)
        with ThreadPoolExecutor(threads) as pool:
            if "each" in parameters:  # a row is a whole state, which the function shares out
                return nest([call(row, each=pool.map) for row in rows])
            return nest(list(pool.map(call, rows)))

    counted = inspect.Signature([*parameters.values()][: len(takes)])  # DuckDB counts them
    vectorised.__signature__ = counted  # type: ignore[attr-defined]
    return vectorised


def register(connection: duckdb.DuckDBPyConnection, threads: int) -> None:
    connection.execute(f"create or replace macro library_version() as '{product_digest()}'")
    for function, (takes, gives) in _SIGNATURES.items():
        connection.create_function(
            function.__name__,
            _by_row(function, takes, threads),
            [connection.sqltype(kind) for kind in takes],
            connection.sqltype(gives),
            type=PythonUDFType.ARROW,
        )
