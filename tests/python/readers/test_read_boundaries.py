import json
import threading
import zipfile
from http.server import BaseHTTPRequestHandler, HTTPServer

import numpy as np
import pyarrow as pa
import pyogrio
import pytest
import shapely

from tractwise.errors import InputError
from tractwise.places.shapes import merge_shapes
from tractwise.readers.geography.boundaries import candidate_codes
from tractwise.readers.tables import read_tables

# In web Mercator, a degree of longitude is 111,319.49 m, and 1 degree north is 111,325.14 m.
SQUARE = shapely.box(-222_638.98, 0, -111_319.49, 111_325.14)


def read(path, role="geography"):
    return pa.concat_tables(piece.table for piece in read_tables(path, role)).to_pylist()


def written(path, crs="EPSG:3857"):
    table = pa.table({"GEOID10": ["01001"], "geometry": [SQUARE.wkb]})
    pyogrio.write_arrow(table, path, geometry_name="geometry", geometry_type="Polygon", crs=crs)
    return path


def zipped(path):
    with zipfile.ZipFile(path.with_name("all.zip"), "w") as archive:
        for part in path.parent.glob(f"{path.stem}.*"):
            archive.write(part, f"folder/{part.name}")
    return path.with_name("all.zip")


@pytest.mark.parametrize("packed", [False, True])
@pytest.mark.parametrize("name", ["a.shp", "a.gpkg", "a.geojson"])
def test_each_format_gives_codes_and_degrees(tmp_path, name, packed):
    path = written(tmp_path / name)
    [feature] = read(zipped(path) if packed else path)
    assert feature["codes"] == [{"field": "geoid10", "level": "", "code": "01001"}]
    assert shapely.from_wkb(feature["geometry"]).bounds == pytest.approx((-2, 0, -1, 1), abs=1e-6)


@pytest.mark.parametrize(
    ("lost", "words"), [(".dbf", ".dbf file is missing"), (".prj", "not longitude and latitude")]
)
def test_a_shapefile_without_a_part_is_refused(tmp_path, lost, words):
    path = written(tmp_path / "a.shp")
    path.with_suffix(lost).unlink()
    with pytest.raises(InputError, match=words):
        read(path)


@pytest.mark.parametrize("name", ["a.shp", "a.gpkg", "a.geojson"])
def test_a_file_cut_short_or_in_the_wrong_list_is_refused(tmp_path, name):
    path = written(tmp_path / name)
    with pytest.raises(InputError, match="under `geography`"):
        read(path, "population")
    path.write_bytes(path.read_bytes()[: path.stat().st_size // 2])
    with pytest.raises(InputError, match=r"damaged|no polygons"):
        read(path)


@pytest.mark.parametrize(
    "broken",
    [None, {"type": "polygon?"}, {"type": "Point", "coordinates": [0, 0]}, {"type": "Polygon"}],
)
def test_a_feature_with_no_polygon_is_kept_to_be_counted(tmp_path, broken):
    shapes = [broken, json.loads(shapely.to_geojson(shapely.box(0, 0, 1, 1)))]
    features = [{"type": "Feature", "properties": {}, "geometry": shape} for shape in shapes]
    (tmp_path / "a").write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    assert [feature["geometry"] is None for feature in read(tmp_path / "a")] == [True, False]


def test_a_linked_coordinate_system_is_not_fetched(tmp_path):
    asked = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_error(404)

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        link = {"href": f"http://127.0.0.1:{server.server_port}/crs", "type": "proj4"}
        shape = json.loads(shapely.to_geojson(shapely.box(0, 0, 1, 1)))
        features = [{"type": "Feature", "properties": {}, "geometry": shape}]
        crs = {"type": "link", "properties": link}
        content = {"type": "FeatureCollection", "crs": crs, "features": features}
        (tmp_path / "a.json").write_text(json.dumps(content))
        assert len(read(tmp_path / "a.json")) == 1
        server.shutdown()
    assert asked == []


@pytest.mark.parametrize(
    ("columns", "expected"),
    [
        ({"GEO_ID": ["0500000US01001", "0500000US01003"]}, [("county", "01001")]),
        ({"STATEFP": [1, 1], "COUNTYFP": [1.0, 3.0]}, [("countyfp", "1"), ("county", "01001")]),
        ({"ZCTA5CE10": ["50001", "50003"]}, [("zcta", "50001")]),
        ({"id": [19, 20]}, [("state", "19")]),
        ({"id": [1, 2], "NAME": ["9601", "9602"]}, []),
        ({"Hospital Area": ["1", "2"]}, [("hospital_area", "1")]),
    ],
)
def test_a_column_stands_only_for_the_level_that_it_can_be(columns, expected):
    first = candidate_codes({name: np.array(values) for name, values in columns.items()}, 2)[0]
    assert [(code["level"], code["code"]) for code in first] == expected


def test_pieces_are_joined_and_a_crossed_ring_is_mended():
    crossed = shapely.Polygon([(0, 0), (2, 2), (2, 0), (0, 2)])
    shapes = [shapely.box(0, 0, 1, 1), shapely.box(1, 0, 2, 1), crossed]
    pieces = {"level": ["x"] * 3, "geoid": ["a", "a", "b"], "geometry": [s.wkb for s in shapes]}
    merged = shapely.from_wkb(merge_shapes(pa.table(pieces))["geometry"].to_numpy())
    assert [(shape.area, len(shape.geoms)) for shape in merged] == [(2, 1), (2, 2)]


@pytest.mark.parametrize(
    ("name", "features", "code"),
    [
        ("gz_2010_us_050_00_20m.json.gz", 3221, "35013"),
        ("gz_2010_us_040_00_20m.json.gz", 52, "72"),
        ("us-congress-113.topo.json.gz", 441, "1904"),
        ("iowa_zcta2010.topo.json.gz", 935, "51001"),
        ("iowa_tracts2010.geojson.gz", 825, "19001960100"),
    ],
)
def test_real_boundaries(real_data, name, features, code):
    found = read(real_data / "census_county/boundaries" / name)
    assert len(found) == features
    assert code in {entry["code"] for feature in found for entry in feature["codes"]}
