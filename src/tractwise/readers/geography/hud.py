"""The ZIP code crosswalks of the Department of Housing and Urban Development."""

import numpy as np
import pandas as pd

from tractwise.readers.files.numbers import shares
from tractwise.readers.files.sheet import Sheet
from tractwise.readers.formats.area_codes import area_codes, areas_part
from tractwise.readers.formats.base import Format
from tractwise.readers.formats.census_areas import level_of_ids
from tractwise.readers.formats.geoids import geoids
from tractwise.readers.formats.pieces import Parts

_ROUNDING = 0.01
_FIX = "Use HUD's TRACT_ZIP file, or COUNTY_ZIP for a population by county."


def _read(sheet: Sheet, _year: int | None) -> Parts:
    column = next(iter(sheet.present("tract", "county", "geoid")), None)
    if column is None:
        cause = "This HUD crosswalk links ZIP codes to neither tracts nor counties."
        raise sheet.fault(cause, _FIX)
    rows = sheet.whole([column, "zip", "res_ratio"])
    level = level_of_ids(rows, column) if column == "geoid" else column
    geoid, code = geoids(rows, level, column), area_codes(rows, "zip", "zcta")
    share = np.nan_to_num(shares(rows, "res_ratio"))
    of_area, of_zip = (
        pd.Series(share).groupby(key.fill_null("").to_pylist()).transform("sum").to_numpy()
        for key in (geoid, code)
    )
    # The ratios add to 1 within whichever kind of area the file shares out.
    misses = [np.mean((total > 0) & (abs(total - 1) > _ROUNDING)) for total in (of_area, of_zip)]
    if misses[1] < misses[0] or of_area.max() > 1 + _ROUNDING:
        cause = (
            f"This HUD crosswalk runs from ZIP code to {level}: RES_RATIO does not say what part "
            f"of a {level} lies in each ZIP code."
        )
        raise sheet.fault(cause, _FIX)
    sheet.use("zip", "ZIP code")
    sheet.use("res_ratio", f"share of the {level}'s homes, taken for that of its adults")
    yield areas_part(level, geoid, "zip", code, share / np.maximum(of_area, 1))


FORMAT = Format(
    "HUD ZIP code crosswalk",
    "geography",
    "HUD's crosswalk from tracts or counties to ZIP codes",
    lambda columns: {"zip", "res_ratio"} <= set(columns),
    _read,
)
