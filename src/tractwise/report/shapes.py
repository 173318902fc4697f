"""Boundaries, made small enough for a page."""

import duckdb
import numpy as np
import shapely

STEPS_A_DEGREE = 100_000
_COARSEST = 0.004  # degrees: about a pixel on the map of a state
_DETAIL = 60  # a shape keeps features down to this fraction of its width
_FEW_SHAPES = 10_000  # a level with fewer keeps more, for a reader who zooms in
_FINER = 4


def _ring(ring: shapely.LinearRing) -> list[int]:
    """x and y in turn, each as a step from the point before."""
    points = np.rint(shapely.get_coordinates(ring)[:-1] * STEPS_A_DEGREE).astype(np.int64)
    return np.diff(points, axis=0, prepend=[[0, 0]]).ravel().tolist()


def of_level(connection: duckdb.DuckDBPyConnection, level: str) -> dict[str, list[list[int]]]:
    """Each area's rings. A hole runs the other way round, which is all that drawing needs."""
    sql = "select geoid, geometry from boundaries where level = ? order by geoid"
    table = connection.sql(sql, params=[level]).to_arrow_table()
    shapes = shapely.from_wkb(table["geometry"].to_numpy())
    tolerance = np.minimum(np.sqrt(shapely.area(shapes)) / _DETAIL, _COARSEST)
    tolerance /= _FINER if len(shapes) < _FEW_SHAPES else 1
    shapes = shapely.orient_polygons(shapely.simplify(shapes, tolerance))
    return {
        geoid: [_ring(ring) for ring in shapely.get_rings(shapely.get_parts(shape))]
        for geoid, shape in zip(table["geoid"].to_pylist(), shapes, strict=True)
    }
