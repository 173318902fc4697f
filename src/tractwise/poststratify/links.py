"""How the effects of the survey's own areas reach the strata of one county."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from scipy import sparse

from tractwise.cells import Floats
from tractwise.poststratify.arrays import in_order, to_matrix


@dataclass(frozen=True)
class Links:
    """Of one level."""

    draws: Floats  # area by draw
    trust: Floats  # by area: how much of its effect the survey has settled, from 0 to 1
    of_strata: sparse.csr_array  # stratum by area: the share of the stratum's people
    of_areas: sparse.csr_array  # area by stratum: the share of the area's people, in any county

    @property
    def effects(self) -> Floats:
        return self.of_strata @ self.draws

    def without_means(self, values: Floats, only_settled: bool = False) -> Floats:
        """Strata's values, less the part that their areas' effects stand for."""
        means = self.of_areas @ values
        return values - self.of_strata @ (means * self.trust[:, None] if only_settled else means)


class StateLinks:
    def __init__(self, areas: pa.StructArray) -> None:
        self._rows: dict[str, list[pd.DataFrame]] = defaultdict(list)
        if not len(areas):
            return
        areas = in_order(areas, "level", "geoid")
        self._draws, self._trust = to_matrix(areas.field("draws")), areas.field("trust").to_numpy()
        lists = areas.field("strata")
        rows = pa.Table.from_struct_array(lists.flatten()).to_pandas()
        rows["area"] = np.repeat(np.arange(len(areas)), pc.list_value_length(lists))
        levels = areas.field("level").to_numpy(zero_copy_only=False)[rows["area"]]
        for (county, _), own in rows.groupby([rows["stratum"].str[:5], levels]):
            self._rows[county].append(own)

    def of(self, strata: Sequence[str]) -> list[Links]:
        """For the strata of one county, in that order."""
        found = []
        for rows in self._rows.get(strata[0][:5], ()):
            used, area = np.unique(rows["area"], return_inverse=True)
            at = pd.Index(strata).get_indexer(rows["stratum"]), area
            of_strata, of_areas = (
                sparse.csr_array((rows[name].to_numpy(), at), (len(strata), len(used)))
                for name in ("share", "area_share")
            )
            found.append(Links(self._draws[used], self._trust[used], of_strata, of_areas.T.tocsr()))
        return found
