"""The functions that SQL calls. Each depends on its arguments alone, and is loaded when called."""

import inspect
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pkgutil import resolve_name
from typing import Any

import duckdb
import pyarrow as pa
from duckdb.func import PythonUDFType

from tractwise.project import product_digest
from tractwise.warehouse.signatures import CELLS, OF_COLUMNS, OF_ROWS


@cache
def _loaded(name: str) -> Any:
    return resolve_name(f"tractwise.poststratify.{name}")


def _value(scalar: pa.Scalar) -> Any:
    if isinstance(scalar, pa.StructScalar):
        return {name: _value(field) for name, field in scalar.items()}
    return scalar.values if isinstance(scalar, pa.ListScalar) else scalar.as_py()


def _by_row(name: str, takes_cells: bool, threads: int) -> Callable[..., pa.Array]:
    def call(row: tuple[pa.Scalar, ...], **each: Any) -> pa.Array:
        first, *rest = map(_value, row)
        first = _loaded("drawing:to_cells")(**first) if takes_cells else first
        return _loaded(name)(first, *rest, **each)

    def vectorised(*columns: pa.ChunkedArray) -> pa.Array:
        rows, nest = zip(*columns, strict=True), _loaded("arrays:nest")
        with ThreadPoolExecutor(threads) as pool:
            if "each" in inspect.signature(_loaded(name)).parameters:
                # A row is a whole state, which the function shares out.
                return nest([call(row, each=pool.map) for row in rows])
            return nest(list(pool.map(call, rows)))

    return vectorised


def _by_column(name: str) -> Callable[..., pa.Array]:
    def vectorised(*columns: pa.ChunkedArray) -> pa.Array:
        return _loaded(name)(
            *(c.combine_chunks() if c.num_chunks > 1 else c.chunk(0) for c in columns)
        )

    return vectorised


def register(connection: duckdb.DuckDBPyConnection, threads: int) -> None:
    connection.execute(f"create or replace macro library_version() as '{product_digest()}'")
    for name, (takes, gives) in (OF_ROWS | OF_COLUMNS).items():
        function: Any = (
            _by_row(name, takes[0] == CELLS, threads) if name in OF_ROWS else _by_column(name)
        )
        function.__signature__ = inspect.Signature(  # DuckDB counts its parameters
            [
                inspect.Parameter(f"x{i}", inspect.Parameter.POSITIONAL_ONLY)
                for i in range(len(takes))
            ]
        )
        connection.create_function(
            name.partition(":")[2],
            function,
            [connection.sqltype(kind) for kind in takes],
            connection.sqltype(gives),
            type=PythonUDFType.ARROW,
        )
