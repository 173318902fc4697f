"""Join the pieces of each area's boundary."""

from itertools import groupby

import pyarrow as pa
import shapely

_SHAPES = pa.schema(
    [("level", pa.string()), ("geoid", pa.string()), ("geometry", pa.binary())]
    + [(name, pa.float64()) for name in ("longitude", "latitude")]
)


def merge_shapes(pieces: pa.Table) -> pa.Table:
    """`pieces` is sorted by level and geoid. Each area gets one multipolygon, and a point in it."""
    shapes = shapely.from_wkb(pieces["geometry"].to_numpy())
    shapes = shapely.make_valid(shapes, method="structure", keep_collapsed=False)
    areas = zip(pieces["level"].to_pylist(), pieces["geoid"].to_pylist(), shapes, strict=True)
    merged = []
    for (level, geoid), group in groupby(areas, key=lambda area: area[:2]):
        parts = [area[2] for area in group]
        whole = parts[0] if len(parts) == 1 else shapely.union_all(parts)
        if whole.area:
            point = whole.representative_point()
            geometry = shapely.multipolygons(shapely.get_parts(whole)).wkb
            row = (level, geoid, geometry, point.x, point.y)
            merged.append(dict(zip(_SHAPES.names, row, strict=True)))
    return pa.Table.from_pylist(merged, _SHAPES)
