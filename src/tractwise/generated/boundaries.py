"""Shapes for generated tracts. The country lies in the open sea, at 0 degrees north and east."""

import json
from pathlib import Path

import numpy as np
import shapely

from tractwise.generated.country import Country
from tractwise.generated.recipe import Recipe


def _divide(shape: shapely.Geometry, points: np.ndarray) -> np.ndarray:
    """The part of the shape that is nearest to each point."""
    if len(points) == 1:
        return np.array([shape])
    cells = shapely.voronoi_polygons(shapely.multipoints(points), extend_to=shape, ordered=True)
    return shapely.intersection(shapely.get_parts(cells), shape)


def write_tract_shapes(recipe: Recipe, country: Country, folder: Path) -> Path:
    rng, points = recipe.stream("boundaries"), country.county_points[:, ::-1]
    tracts = []
    for state in range(recipe.states):
        counties = np.flatnonzero(country.county_state == state)
        corner = np.floor(points[counties[0]])
        shapes = _divide(shapely.box(*corner, *(corner + 1)), points[counties])
        for county, shape in zip(counties, shapes, strict=True):
            corners = shapely.get_coordinates(shape)[1:]
            count = int(np.count_nonzero(country.tract_county == county))
            tracts += list(_divide(shape, rng.dirichlet([0.4] * len(corners), count) @ corners))
    features = [
        {"type": "Feature", "properties": {"GEOID": geoid}, "geometry": json.loads(geometry)}
        for geoid, geometry in zip(
            country.tracts, shapely.to_geojson(shapely.set_precision(tracts, 1e-6)), strict=True
        )
    ]
    path = folder / "tracts.geojson"
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}), "utf-8")
    return path
