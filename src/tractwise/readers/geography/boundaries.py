"""Boundary files: GeoJSON, TopoJSON, shapefiles and GeoPackage, in longitude and latitude."""

import json
import re
import shutil
import tempfile
import warnings
from collections.abc import Iterator, Mapping
from pathlib import Path

import numpy as np
import pyarrow as pa

from tractwise.errors import InputError
from tractwise.readers.files.archives import MAPS, Source, companions
from tractwise.readers.files.code_pages import decoded
from tractwise.readers.files.failures import damaged
from tractwise.readers.files.sheet import plain_name
from tractwise.readers.formats.geoids import SUMMARY_LEVELS
from tractwise.readers.formats.pieces import SCHEMAS

_SUMMARY_LEVELS = SUMMARY_LEVELS | {"160": "place", "500": "district"}
_ANY_LEVEL = re.compile(r"(aff)?geo_?id(fq)?_?\d*|id|\w*fips|code|name")
_ZCTA = re.compile(r"zcta\w*|zip\w*")
_PREFIXED = re.compile(r"(\d{3})\w{4}US(\w+)")
_NESTED = (("state", 2), ("county", 3), ("tract", 6))

Codes = list[str | None]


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
    # The Census Bureau's older files are in Latin-1.
    text = decoded(source.whole(), "latin-1").removeprefix("\ufeff")
    try:
        content = json.loads(text, object_hook=_without_links)
    except (ValueError, RecursionError):
        raise damaged(source.label, "JSON") from None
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
            raise damaged(source.label, format) from None
    if not tables:
        raise InputError(source.label, "It holds no polygons.", "Give the areas' boundaries.")
    for table in tables:
        yield f"{format} boundaries", table


def _as_text(values: np.ndarray) -> Codes:
    numbers = (int(v) if isinstance(v, float) and v.is_integer() else v for v in values.tolist())
    return [None if v is None or v != v else str(v).strip() for v in numbers]


def _tells_apart(codes: Codes) -> bool:
    return len(set(codes) - {None}) > len(codes) / 2


def _counts_rows(codes: Codes) -> bool:
    rows = [str(row) for row in range(len(codes) + 1)]
    return set(codes) in (set(rows[:-1]), set(rows[1:]))


def _level_of(name: str, codes: Codes) -> str | None:
    """The only level that the column may stand for, an empty text for any, or None for none."""
    if _ZCTA.fullmatch(name):
        return "zcta"
    if not _ANY_LEVEL.fullmatch(name):
        return name
    given = [code for code in codes if code]
    if not all(code.isdecimal() for code in given):
        return ""
    if name == "name" or _counts_rows(codes):
        return None
    return "state" if max(map(len, given)) <= 2 else ""


def _candidates(columns: dict[str, Codes]) -> Iterator[tuple[str, str | None, Codes]]:
    for name, codes in columns.items():
        if not _tells_apart(codes):
            continue
        prefixed = [_PREFIXED.fullmatch(code or "") for code in codes]
        if first := next(filter(None, prefixed), None):
            yield name, _SUMMARY_LEVELS.get(first[1], ""), [m[2] if m else None for m in prefixed]
        else:
            yield name, _level_of(name, codes), codes
    whole: Codes = []
    for level, digits in _NESTED:  # older Census files give a code only in parts
        found = [n for n in columns if re.fullmatch(rf"{level}(fp|ce)?\d*", n)]
        if not found:
            return
        parts = [(code or "").zfill(digits) for code in columns[found[0]]]
        whole = [f"{a}{b}" for a, b in zip(whole or [""] * len(parts), parts, strict=True)]
        if _tells_apart(whole):
            yield f"parts of {level}", level, whole


def candidate_codes(columns: Mapping[str, np.ndarray], count: int) -> list[list[dict[str, str]]]:
    """For each feature, its code in each such column. SQL picks the one that meets the study."""
    texts = {plain_name(name): _as_text(values) for name, values in columns.items()}
    features: list[list[dict[str, str]]] = [[] for _ in range(count)]
    for field, level, codes in _candidates(texts):
        for feature, code in zip(features, codes, strict=True):
            if code and level is not None:
                feature.append({"field": field, "level": level, "code": code})
    return features
