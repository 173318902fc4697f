"""The two quantile functions that Korn-Graubard intervals need and DuckDB lacks."""

import duckdb
import pyarrow as pa
from duckdb.func import PythonUDFType


def beta_quantile(share: pa.ChunkedArray, a: pa.ChunkedArray, b: pa.ChunkedArray) -> pa.Array:
    from scipy import special

    return pa.array(special.betaincinv(a.to_numpy(), b.to_numpy(), share.to_numpy()))


def t_quantile(share: pa.ChunkedArray, degrees: pa.ChunkedArray) -> pa.Array:
    from scipy import special

    return pa.array(special.stdtrit(degrees.to_numpy(), share.to_numpy()))


def register(connection: duckdb.DuckDBPyConnection) -> None:
    double, arrow = connection.sqltype("double"), PythonUDFType.ARROW
    connection.create_function("beta_quantile", beta_quantile, [double] * 3, double, type=arrow)
    connection.create_function("t_quantile", t_quantile, [double] * 2, double, type=arrow)
