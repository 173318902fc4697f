"""A map of one measure and level, as a figure that a notebook shows."""

import io
import textwrap
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd
import shapely
from matplotlib import colormaps
from matplotlib.collections import PathCollection
from matplotlib.colors import BoundaryNorm
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator
from pyproj import Proj
from shapely.plotting import patch_from_polygon

from tractwise.errors import InputError
from tractwise.results import rows

_AREAS = """
    select * from estimates left join boundaries using (level, geoid)
    where measure = ? and level = ? order by geoid
"""
_WHOLE = "from measures join estimates using (measure) where measure = ? and level = 'total'"
_SURE = 0.975
_GREY = "#a9a9a9"


class Map(Figure):
    """IPython shows a plain figure only once pyplot has been set up."""

    def _repr_png_(self) -> bytes:
        self.savefig(picture := io.BytesIO(), format="png")
        return picture.getvalue()


def _projected(areas: pd.DataFrame) -> np.ndarray:
    """So that areas keep their true sizes."""
    project = Proj(proj="laea", lon_0=areas["longitude"].median(), lat_0=areas["latitude"].median())
    shapes = shapely.transform(shapely.from_wkb(areas["geometry"]), project, interleaved=False)
    return shapely.orient_polygons(shapes)


def _is_unclear(areas: pd.DataFrame, kind: str, whole: float) -> pd.Series:
    """By the report's rule: joint draws where there are some, and otherwise the interval."""
    by_interval = (areas[f"{kind}ci_lower"] <= whole) & (whole <= areas[f"{kind}ci_upper"])
    if kind or "chance_above_study" not in areas:
        return by_interval
    chance = areas["chance_above_study"]
    return by_interval.where(chance.isna(), np.maximum(chance, 1 - chance) < _SURE)


def _classes(rates: pd.Series, widths: pd.Series) -> np.ndarray:
    """As in the report, they are never so narrow that noise would fill the colour scale."""
    low, high = rates.quantile([0.02, 0.98])
    half = max(high - low, widths.median() / 2, 1e-6) / 2
    ticks = MaxNLocator(6).tick_values(max((low + high) / 2 - half, 0), (low + high) / 2 + half)
    return np.asarray(ticks)


def draw_map(
    connection: duckdb.DuckDBPyConnection, file: Path, measure: str, level: str, adjusted: bool
) -> Map:
    every = connection.sql(_AREAS, params=[measure, level]).to_arrow_table().to_pandas()
    if (areas := every.dropna(subset="geometry")).empty:
        fix = "List them under `geography` in study.yml, and build again."
        raise InputError(file, f"It has no boundaries of the level `{level}`.", fix)
    whole, kind = rows(connection, _WHOLE, measure)[0], "adjusted_" * adjusted
    per, unit = (100, "percent") if whole["unit"] == "proportion" else (1000, "per 1,000 a year")
    rates, low, high = (per * areas[kind + name] for name in ("estimate", "ci_lower", "ci_upper"))
    paths = np.array([patch_from_polygon(shape).get_path() for shape in _projected(areas)], object)
    is_small = areas["flags"].str.contains("fewer than 50").to_numpy()
    is_unclear = _is_unclear(areas, kind, whole[f"{kind}estimate"]).to_numpy(bool) & ~is_small

    figure = Map(figsize=(8, 6), layout="constrained")
    axes = figure.add_subplot(aspect="equal")
    counted = ~is_small if not is_small.all() else is_small
    scale = BoundaryNorm(_classes(rates[counted], (high - low)[counted]), 256, extend="both")
    filled = PathCollection(
        list(paths), norm=scale, cmap=colormaps["YlGnBu"].with_extremes(bad=_GREY)
    )
    filled.set(array=rates.mask(is_small), edgecolor="#5a6470", linewidth=min(30 / len(areas), 0.4))
    axes.add_collection(filled)
    is_pale = np.asarray(scale(rates.to_numpy())) < 100
    for chosen, colour in ((is_pale, "#39414d80"), (~is_pale, "#fffc")):
        own = list(paths[is_unclear & chosen])
        axes.add_collection(PathCollection(own, fc="none", ec=colour, linewidth=0, hatch="///"))
    axes.autoscale_view()
    axes.set_axis_off()
    label = f"{'Age-adjusted' if adjusted else 'Crude'} rate, {unit}"
    figure.colorbar(filled, orientation="horizontal", shrink=0.6, pad=0.02, label=label)
    unclear = "Cannot be told from the study area"
    keys = [Patch(facecolor="#41b6c4", edgecolor="white", hatch="///", label=unclear)]
    keys += [Patch(color=_GREY, label="Under 50 people")] * int(is_small.any())
    figure.legend(handles=keys, loc="outside lower center", ncols=2, frameon=False)
    notes = [
        rows(connection, "from build_info")[0]["is_demo"] and "Demo: every figure is invented",
        len(areas) < len(every) and f"{len(every) - len(areas):,} areas have no boundary",
        whole["flags"] and f"Flags: {whole['flags']}",
    ]
    title = [textwrap.fill(line, 80) for line in (whole["label"], *filter(None, notes))]
    axes.set_title("\n".join(title), loc="left", parse_math=False)
    return figure
