"""Time the report of a large study in headless Chromium: opening it, and moving in it.

So that it needs no file of every US tract's boundary, tracts get invented shapes inside their
counties' real ones, with three times as many corners as Iowa's real tracts keep.
"""

import argparse
import gzip
import json
import shutil
import tempfile
import time
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd
import shapely
from harness import machine
from playwright.sync_api import Page, sync_playwright
from shapely.geometry import shape

from tractwise.report import shapes, write_report

_FRAMES = """() => {
    window.frames_at = [];
    const count = (now) => { window.frames_at.push(now); requestAnimationFrame(count); };
    requestAnimationFrame(count);
}"""
# The time of the first frame after the map has its tiles.
_MAP_SHOWN = """
    const look = () => document.querySelector(".leaflet-tile-loaded")
        ? requestAnimationFrame(() => { window.map_at = performance.now(); })
        : requestAnimationFrame(look);
    look();
"""


def _tracts(county: shapely.Geometry, count: int, rng: np.random.Generator) -> np.ndarray:
    """Crowded towards one town, and with borders that wander."""
    west, south, east, north = county.bounds
    spots = rng.uniform((west, south), (east, north), (200 * count, 2))
    town = np.array(county.point_on_surface().coords[0])
    spots = town + (spots - town) * rng.uniform(0.05, 1, (len(spots), 1))
    spots = spots[shapely.contains_xy(county, *spots.T)][:count]
    cells = shapely.voronoi_polygons(shapely.multipoints(spots), extend_to=county)
    cells = shapely.intersection(shapely.get_parts(cells), county) if count > 1 else [county]
    size = np.sqrt(shapely.area(cells))
    return np.array(
        [
            shapely.transform(cell, lambda at, w=w: at + w / 30 * np.sin(at[:, ::-1] * 18 / w))  # type: ignore[misc]
            for cell, w in zip(shapely.segmentize(cells, size / 20), size, strict=True)
        ]
    )


def _add_boundaries(file: Path, counties: Path) -> None:
    text = counties.read_bytes()
    text = gzip.decompress(text) if counties.suffix == ".gz" else text
    outlines = pd.Series(
        {
            county["properties"]["GEO_ID"][-5:]: shapely.make_valid(shape(county["geometry"]))
            for county in json.loads(text.decode("latin1"))["features"]
        }
    )
    rng, found = np.random.default_rng(1), []
    with duckdb.connect(file) as results:
        tracts = results.sql("from study_areas where level = 'tract' order by geoid").df()["geoid"]
        for county, own in tracts.groupby(tracts.str[:5]):
            if county in outlines:
                drawn = _tracts(outlines[county], len(own), rng)
                found += [("tract", *pair) for pair in zip(own, drawn, strict=False)]
                found.append(("county", county, outlines[county]))
        for state, own in outlines.groupby(outlines.index.str[:2]):
            found.append(("state", state, shapely.union_all(own)))
        rows = pd.DataFrame(found, columns=["level", "geoid", "geometry"])
        rows[["longitude", "latitude"]] = shapely.get_coordinates(
            shapely.centroid(rows["geometry"])
        )
        results.register("drawn", rows.assign(geometry=shapely.to_wkb(rows["geometry"])))
        results.execute(
            "insert into boundaries by name from drawn semi join study_areas using (level, geoid)"
        )
        kept = shapes.of_level(results, "tract")
    corners = sum(len(ring) for rings in kept.values() for ring in rings) / 2 / len(kept)
    print(f"{len(kept):,} tracts are drawn, with {corners:.0f} corners each")


def _settled(page: Page, since: float) -> float:
    page.wait_for_selector("body[aria-busy=false]", timeout=120_000)
    return time.monotonic() - since


def _pan(page: Page, label: str) -> None:
    """Four drags across the map and back, with a step for each frame."""
    box = page.locator("#map").bounding_box()
    assert box
    page.evaluate("frames_at.length = 0")
    y = box["y"] + box["height"] / 2
    for start, end in ((0.8, 0.2), (0.8, 0.2), (0.2, 0.8), (0.2, 0.8)):
        page.mouse.move(box["x"] + start * box["width"], y)
        page.mouse.down()
        page.mouse.move(box["x"] + end * box["width"], y, steps=60)
        page.wait_for_timeout(150)  # so that the map is not flung
        page.mouse.up()
    gaps = np.diff(page.evaluate("frames_at"))
    print(
        f"Panning {label}: {1000 / gaps.mean():.0f} frames a second, "
        f"99% within {np.quantile(gaps, 0.99):.0f} ms, the slowest {gaps.max():.0f} ms"
    )


def _browse(report: Path, place: str, picture: Path | None) -> None:
    with sync_playwright() as playwright:
        for view in ("", "level=tract"):
            seconds = []
            for _ in range(3):
                browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
                page = browser.new_page(viewport={"width": 1280, "height": 900})
                page.add_init_script(_MAP_SHOWN)
                started = time.monotonic()
                page.goto(f"{report.as_uri()}#{view}")
                seconds.append((_settled(page, started), page.evaluate("map_at / 1000")))
                if not view or len(seconds) < 3:
                    browser.close()
            whole, mapped = np.median(seconds, axis=0)
            print(f"Opening on {view or 'counties'}: map {mapped:.1f} s, all {whole:.1f} s")
        if picture:
            page.screenshot(path=picture)
        page.evaluate(_FRAMES)
        _pan(page, "the country")
        for _ in range(2):
            page.click(".leaflet-control-zoom-in")
            page.wait_for_timeout(1500)
        _pan(page, "at four times that")
        started = time.monotonic()
        page.fill("#search", place)
        page.click("#matches [role=option]")
        page.click("#down")
        print(f"From a first search to the tracts of {place}: {_settled(page, started):.1f} s")
        _pan(page, "there")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("results", type=Path, help="of a study with no boundaries")
    parser.add_argument("counties", type=Path, help="the Census Bureau's counties, as GeoJSON")
    parser.add_argument("--place", default="Los Angeles County")
    parser.add_argument("--picture", type=Path, help="keep a screenshot here")
    parser.add_argument("--folder", type=Path, help="keep the results here, and use them again")
    arguments = parser.parse_args()
    print(machine())
    with tempfile.TemporaryDirectory() as scratch:
        folder = (arguments.folder or Path(scratch)).resolve()
        folder.mkdir(exist_ok=True)
        if not (file := folder / "estimates.duckdb").exists():
            shutil.copy(arguments.results / file.name, file)
            _add_boundaries(file, arguments.counties)
        started = time.monotonic()
        report = write_report(folder)
        print(
            f"{report.stat().st_size / 1e6:.0f} MB, written in {time.monotonic() - started:.0f} s"
        )
        _browse(report, arguments.place, arguments.picture)


if __name__ == "__main__":
    main()
