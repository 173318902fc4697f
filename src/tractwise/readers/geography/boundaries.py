"""Boundary files: GeoJSON, TopoJSON, shapefiles and GeoPackage, in longitude and latitude."""

import json
import shutil
import tempfile
import warnings
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pyarrow as pa

from tractwise.errors import InputError
from tractwise.readers.files.archives import MAPS, Source, companions
from tractwise.readers.files.failures import FETCH_AGAIN
from tractwise.readers.formats.pieces import SCHEMAS
from tractwise.readers.geography.boundary_codes import candidate_codes


def among(sources: list[Source]) -> list[Source]:
    """A shapefile's index starts as the shapefile does."""
    return [
        source
        for source in sources
        if source.container in MAPS and _stem_and_suffix(source.label)[1] != "shx"
    ]


def _stem_and_suffix(label: str) -> tuple[str, str]:
    stem, _, suffix = label.removesuffix(")").lower().rpartition(".")
    return stem, suffix


def _lay_out_shapefile(source: Source, sources: list[Source], folder: Path) -> Path:
    parts = {_stem_and_suffix(other.label): other.path for other in sources}
    parts |= {_stem_and_suffix(str(other)): other for other in companions(source.path)}
    stem = _stem_and_suffix(source.label)[0]
    for suffix in ("shp", "shx", "dbf", "prj", "cpg"):
        if part := parts.get((stem, suffix)):
            shutil.copyfile(part, folder / f"layer.{suffix}")
        elif suffix in ("shp", "shx", "dbf"):
            fix = "Keep a shapefile's parts together, in one folder or one zip."
            raise InputError(source.label, f"Its .{suffix} file is missing.", fix)
    return folder / "layer.shp"


def _without_links(member: dict[str, object]) -> dict[str, object]:
    """Only a named coordinate system is kept, since GDAL would fetch a linked one."""
    for key in [key for key in member if key.lower() == "crs"]:
        crs = member[key]
        if not isinstance(crs, dict) or crs.get("type") != "name" or "//" in str(crs):
            del member[key]
    return member


def _lay_out_json(source: Source, folder: Path) -> tuple[str, Path]:
    raw = source.whole()
    try:
        try:
            text = raw.decode("utf-8-sig")
        except UnicodeDecodeError:  # as in the Census Bureau's older files
            text = raw.decode("latin-1")
        content = json.loads(text, object_hook=_without_links)
    except (ValueError, RecursionError):
        raise InputError(source.label, "The JSON is damaged or cut short.", FETCH_AGAIN) from None
    format = {"Topology": "TopoJSON", "FeatureCollection": "GeoJSON"}.get(str(content.get("type")))
    if not format:
        cause = "This JSON is not a GeoJSON feature collection or a TopoJSON topology."
        raise InputError(source.label, cause, "Save the boundaries as one of those.")
    file = folder / f"layer.{format.lower()}"
    file.write_text(json.dumps({"type": content["type"]} | content), encoding="utf-8")
    return format, file


def _in_degrees(shapes: np.ndarray, crs: str | None, label: str) -> np.ndarray:
    import pyproj
    import shapely

    if crs and not pyproj.CRS(crs).is_geographic:
        pyproj.network.set_network_enabled(False)
        to_degrees = pyproj.Transformer.from_crs(crs, "EPSG:4326", always_xy=True)
        shapes = shapely.transform(shapes, to_degrees.transform, interleaved=False)
    if not (np.abs(shapely.total_bounds(shapes)) <= [360, 90, 360, 90]).all():
        raise InputError(
            label,
            "Its coordinates are not longitude and latitude, and it names no other system.",
            "Add its .prj file, or save it again in WGS 84.",
        )
    return shapes


def _layers(file: Path, label: str) -> Iterator[pa.Table]:
    import pyogrio
    import shapely

    for layer, kind in pyogrio.list_layers(file):
        if kind is None:
            continue
        about, _, wkb, values = pyogrio.raw.read(file, layer=layer, force_2d=True)
        shapes = shapely.from_wkb(wkb, on_invalid="fix")
        is_area = (shapely.get_dimensions(shapes) == 2) & ~shapely.is_empty(shapes)
        shapes[~is_area] = None  # kept, so that a notice can count them
        if is_area.any():
            columns = dict(zip(about["fields"], values, strict=True))
            table = {
                "layer": [f"{Path(label).name}: {layer}"] * len(shapes),
                "codes": candidate_codes(columns, len(shapes)),
                "geometry": shapely.to_wkb(_in_degrees(shapes, about["crs"], label)),
            }
            yield pa.table(table, SCHEMAS["boundaries"])


def read(source: Source, sources: list[Source]) -> Iterator[tuple[str, pa.Table]]:
    """Yields the format and a table for each layer. `sources` are all the files of its zip."""
    from pyogrio.errors import DataLayerError, DataSourceError
    from pyproj.exceptions import ProjError
    from shapely.errors import ShapelyError

    with tempfile.TemporaryDirectory() as name, warnings.catch_warnings():
        warnings.simplefilter("ignore", RuntimeWarning)  # GDAL's, on rings that it closes itself
        format, file = source.container, Path(name) / "layer.gpkg"
        if format == "shapefile":
            file = _lay_out_shapefile(source, sources, file.parent)
        elif format == "GeoJSON":
            format, file = _lay_out_json(source, file.parent)
        else:
            shutil.copyfile(source.path, file)
        try:
            tables = list(_layers(file, source.label))
        except (DataSourceError, DataLayerError, ProjError, ShapelyError, ValueError):
            cause = f"The {format} is damaged or cut short."
            raise InputError(source.label, cause, FETCH_AGAIN) from None
    if not tables:
        raise InputError(source.label, "It holds no polygons.", "Give the areas' boundaries.")
    for table in tables:
        yield f"{format} boundaries", table
