"""Crosswalks from Geocorr, the Missouri Census Data Center's correspondence engine."""

import re

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from tractwise.readers.files.numbers import counts, numbers
from tractwise.readers.files.sheet import Rows, Sheet
from tractwise.readers.formats.area_codes import area_codes, areas_part
from tractwise.readers.formats.base import Format
from tractwise.readers.formats.geoids import NESTED, geoids, tract_codes
from tractwise.readers.formats.pieces import Parts, part

_NAMES = {
    "bg|blockgroup": "block_group",
    "zcta5?": "zcta",
    r"cd\d{3}": "district",
    "place(fp)?": "place",
    r"sldu\d*": "state_senate",
    r"sldl\d*": "state_house",
    r"pop\d\d": "population",
}
_TARGETS = ("zcta", "district", "place", "state_senate", "state_house")
_NO_AREA = re.compile(r"\w*(name\d*|nm)|stab|afact2?|intpt\w+|\w*sqmi|hus\d*|(remark|note)s?")


def _our_name(name: str) -> str:
    return next((ours for pattern, ours in _NAMES.items() if re.fullmatch(pattern, name)), name)


def _other_areas(sheet: Sheet, nested: list[str]) -> None:
    """Rows cut by another kind of area still add up, unless that is where they come from."""
    known = (*NESTED, *_TARGETS, "population", *sheet.account.unchecked)
    others = [c for c in sheet.columns if c not in known and not _NO_AREA.fullmatch(c)]
    if others and nested == ["state"]:
        raise sheet.fault(
            f"The crosswalk is from `{others[0]}`, a kind of area that Tractwise has no rates for.",
            "Make it again from counties, tracts or blocks. To give each area its state's rate, "
            f"set `unchecked_columns: [{', '.join(others)}]`.",
        )
    if others:
        sheet.remark(f"also gives {', '.join(others)}, which is not read.")


def _without_labels(rows: Rows) -> Rows:
    """The second row describes the columns."""
    return rows.where(pc.invert(rows.matches("afact", "alloc")))


def _read(sheet: Sheet, _year: int | None) -> Parts:
    sheet.names = [_our_name(name) for name in sheet.names]
    if "county" not in sheet.columns:  # Connecticut's planning regions stand for counties
        sheet.rename({"ctregion": "county"})
    nested = sheet.present(*NESTED)
    targets = sheet.present(*_TARGETS)
    if "population" not in sheet.columns:
        cause = "The crosswalk is not weighted by population."
        raise sheet.fault(cause, "Make it again with population as the weight.")
    if not targets or not nested or ("tract" in nested and "county" not in nested):
        raise sheet.fault(
            "The crosswalk does not link areas that Tractwise knows.",
            "Link counties, tracts or blocks to ZCTAs, places or districts. For other areas, "
            "write an areas table with a `share` column.",
        )
    _other_areas(sheet, nested)
    sheet.use("afact", "not used, as shares come from the counts")
    rows = sheet.whole([*nested, *targets, "population", "afact"], _without_labels)
    if "tract" in nested:  # as 9601.00
        rows.arrays["tract"] = tract_codes(pa.array(numbers(rows, "tract"), from_pandas=True))
    level, people = nested[-1], counts(rows, "population")
    geoid = geoids(rows, level)
    codes = {target: area_codes(rows, target, target, geoid) for target in targets}
    if "zcta" in codes and level in ("state", "county"):
        zcta = codes.pop("zcta")
        if level == "county":
            own, county, total, _ = _overlaps(zcta, geoid, people)
            yield part("zcta_counties", zcta=own, county=county, population=total)
        else:
            level, geoid = "zcta", zcta
    for target, code in codes.items():
        own, other, _, share = _overlaps(geoid, code, people)
        yield areas_part(level, own, target, other, share)


def _overlaps(area: pa.Array, target: pa.Array, people: object) -> list[pa.Array]:
    """Each pair's people and share of the area. `afact` is rounded, and may run the other way."""
    table = pd.DataFrame({"area": area.to_pandas(), "target": target.to_pandas(), "people": people})
    pairs = table.dropna(subset="area").groupby(["area", "target"], dropna=False).sum()
    pairs["share"] = (pairs.people / pairs.groupby("area").people.transform("sum")).fillna(0)
    return [pa.array(v.to_numpy(), from_pandas=True) for _, v in pairs.reset_index().items()]


FORMAT = Format(
    "Geocorr crosswalk",
    "geography",
    "a Geocorr crosswalk",
    lambda columns: "afact" in columns,
    _read,
)
