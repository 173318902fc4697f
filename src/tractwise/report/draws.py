"""The joint draws that the report holds, to combine and compare areas.

A draw takes one byte, as a step between its area's least and greatest draws. That is about a
fortieth of a standard error, well under the noise of an interval's end.
"""

from collections.abc import Iterator
from typing import Any

import duckdb
import numpy as np

from tractwise.results import rows

MOST_BYTES = 24_000_000  # so that the page still opens at once
FEWEST_DRAWS = 200
_AREAS_A_PART = 500
_STEPS = 255

_STORED = """
    select level, count(*) as areas, max(len(draws)) as draws from area_draws
    where list_contains($1, measure) group by level order by areas, level
"""


def plan(connection: duckdb.DuckDBPyConnection, study: dict[str, Any]) -> dict[str, Any]:
    """The levels that have draws, and the most that an area has. The largest levels are the first
    to go without."""
    shown = {"total", *(level["level"] for level in study["levels"])}
    stored = rows(connection, _STORED, [measure["measure"] for measure in study["measures"]])
    levels, areas, most = [], 0, 0
    for level in (row for row in stored if row["level"] in shown):
        if (areas + level["areas"]) * min(level["draws"], FEWEST_DRAWS) > MOST_BYTES:
            break
        levels.append(level["level"])
        areas += level["areas"]
        most = max(most, level["draws"])
    return {"levels": levels, "most": min(most, MOST_BYTES // max(areas, 1))}


def parts(
    connection: duckdb.DuckDBPyConnection, study: dict[str, Any]
) -> Iterator[tuple[str, bytes | dict[str, Any]]]:
    """For each measure and level: an index, and the bytes of a few hundred areas at a time."""
    positions = {row["level"]: at for at, row in enumerate(study["levels"])} | {"total": "total"}
    sql = "select geoid, population, draws from area_draws where measure = ? and level = ?"
    for number, measure in enumerate(study["measures"]):
        for level in study["draws"]["levels"]:
            name = f"draws-{number}-{positions[level]}"
            index: dict[str, list[Any]] = {"geoid": [], "population": [], "least": [], "step": []}
            found = connection.sql(f"{sql} order by geoid", params=[measure["measure"], level])
            for at, areas in enumerate(found.to_arrow_reader(_AREAS_A_PART)):
                draws = areas["draws"].flatten().to_numpy().reshape(len(areas), -1)
                stored, count = draws.shape[1], min(draws.shape[1], study["draws"]["most"])
                draws = draws[:, np.arange(count) * stored // count].astype(float)
                least = np.floor(draws.min(axis=1) * 1e7) / 1e7
                step = np.floor((draws.max(axis=1) - least) / _STEPS * 1e9 + 1) / 1e9
                steps = np.rint((draws - least[:, None]) / step[:, None]).astype(np.uint8)
                yield f"{name}-{at}", steps.tobytes()
                people = areas["population"].to_numpy().round(6)
                for column, values in zip(
                    index, (np.array(areas["geoid"]), people, least, step), strict=True
                ):
                    index[column] += values.tolist()
            if index["geoid"]:
                about = {"count": count, "stored": stored, "areas_a_part": _AREAS_A_PART}
                yield name, {**index, "about": about}
