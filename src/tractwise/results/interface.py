"""The results, for Python and notebooks."""

import os
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

import duckdb
import pandas as pd

from tractwise.project import results_folder
from tractwise.results import RESULTS_FILE, open_file, refuse_unknown, rows

if TYPE_CHECKING:
    from arviz import InferenceData
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class Results:
    """A published results file. It is opened read-only for each call, so a build can replace it."""

    path: Path

    def sql(self, query: str, *values: object) -> pd.DataFrame:
        """Run a query on its tables and macros. Each `?` takes one of `values`."""
        with open_file(self.path) as connection:
            return connection.execute(query, values).df()

    @property
    def measures(self) -> list[str]:
        return list(self.sql("select measure from measures order by all")["measure"])

    def estimates(self, measure: str | None = None, level: str | None = None) -> pd.DataFrame:
        """The rows of the table `estimates`, of one measure and level if they are given."""
        with open_file(self.path) as connection:
            self._refuse_unknown(connection, measure, level)
        wanted = "measure = coalesce(?, measure) and level = coalesce(?, level)"
        order = "measure, level, geoid"
        return self.sql(f"from estimates where {wanted} order by {order}", measure, level)

    def posterior(self, measure: str) -> "InferenceData":
        """The draws of the model's parameters, by chain. From ArviZ 1 on, that is a `DataTree`."""
        from tractwise.results.posterior import for_arviz

        with open_file(self.path) as connection:
            self._refuse_unknown(connection, measure)
            return for_arviz(connection, measure)

    def map(self, measure: str, level: str = "county", *, adjusted: bool = False) -> "Figure":
        """A Matplotlib figure of the crude or age-adjusted rate."""
        from tractwise.results.chart import draw_map

        with open_file(self.path) as connection:
            self._refuse_unknown(connection, measure, level)
            return draw_map(connection, self.path, measure, level, adjusted)

    def _refuse_unknown(
        self, connection: duckdb.DuckDBPyConnection, measure: str | None, level: str | None = None
    ) -> None:
        pairs = rows(connection, "select distinct measure, level from estimates")
        if measure is not None:
            refuse_unknown(self.path, "measure", measure, {pair["measure"] for pair in pairs})
        if level is not None:
            levels = {pair["level"] for pair in pairs if measure in (None, pair["measure"])}
            refuse_unknown(self.path, "level", level, levels)


def open_results(path: str | os.PathLike[str] = ".") -> Results:
    """`path` is a results file, its folder, or the study whose `results` folder holds it."""
    file = Path(path).resolve()
    if file.suffix in (".yml", ".yaml") or (file.is_dir() and not (file / RESULTS_FILE).exists()):
        file = results_folder(file) / RESULTS_FILE
    elif file.is_dir():
        file /= RESULTS_FILE
    open_file(file).close()
    return Results(file)
