"""The tables that readers hand to SQL, whatever the file's layout."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tractwise.readers.files import account

_AREA = [("level", pa.string()), ("geoid", pa.string())]

SCHEMAS = {
    # One count of people. A null age, sex, race or origin means that the table is not split by it.
    "population": pa.schema(
        [
            *_AREA,
            ("source_table", pa.string()),  # a Census table such as P12A, or `estimates`, `plain`
            ("age_from", pa.int16()),
            ("age_to", pa.int16()),  # inclusive; an open group ends at cells.OLDEST
            ("sex", pa.string()),
            ("race", pa.string()),  # one of cells.RACES other than hispanic
            ("origin", pa.string()),  # hispanic or not_hispanic
            ("population", pa.float64()),
        ]
    ),
    # A Census table that a file gives for a county's areas, even if it counts nobody there.
    "census_tables": pa.schema(
        [("level", pa.string()), ("county", pa.string()), ("source_table", pa.string())]
    ),
    # One estimate of an ACS table that SQL makes use of. It is null where Census gives none.
    "acs": pa.schema(
        [*_AREA, ("source_table", pa.string()), ("line", pa.int16()), ("estimate", pa.float64())]
    ),
    "covariates": pa.schema(
        [
            *_AREA,
            ("source_table", pa.string()),  # SAIPE, RUCC, plain or an ACS table
            ("covariate", pa.string()),
            ("value", pa.float64()),
        ]
    ),
    # A null sex means both.
    "education": pa.schema(
        [*_AREA, ("sex", pa.string()), ("education", pa.string()), ("population", pa.float64())]
    ),
    # Households with at least `income_from` dollars a year. `income_under` is null at the top.
    "income": pa.schema(
        [*_AREA, *((name, pa.float64()) for name in ("income_from", "income_under", "households"))]
    ),
    # The people of all ages in the part of a ZCTA that lies in one county.
    "zcta_counties": pa.schema(
        [("zcta", pa.string()), ("county", pa.string()), ("population", pa.float64())]
    ),
    "adjacency": pa.schema([("county", pa.string()), ("neighbour", pa.string())]),
    # `share` of the area lies in `target_geoid`.
    "areas": pa.schema(
        [
            *_AREA,
            ("target_level", pa.string()),
            ("target_geoid", pa.string()),
            ("share", pa.float64()),
        ]
    ),
    # A feature, with its code in each column that may hold one. An empty level means any.
    "boundaries": pa.schema(
        [
            ("layer", pa.string()),
            ("codes", pa.list_(pa.struct(dict.fromkeys(("field", "level", "code"), pa.string())))),
            ("geometry", pa.binary()),
        ]
    ),
    "names": pa.schema([*_AREA, ("name", pa.string())]),
    "account": account.SCHEMA,
}

Part = tuple[str, pa.Table]  # a kind in SCHEMAS, and rows of one level and source table
Parts = Iterator[Part]
_SMALL_LEVELS = ("block", "block_group")


class Group(NamedTuple):
    """Whom a count is of."""

    age_from: int
    age_to: int
    sex: str | None
    race: str | None
    origin: str | None


def part(kind: str, **columns: object) -> Part:
    """A table in its kind's schema. A single value is repeated for every row."""
    length = next(len(v) for v in columns.values() if isinstance(v, pa.Array | np.ndarray))
    arrays = []
    for field in SCHEMAS[kind]:
        values = columns[field.name]
        if isinstance(values, np.ndarray):
            values = pa.array(values, from_pandas=True)
        elif not isinstance(values, pa.Array):
            values = pa.repeat(pa.scalar(values, field.type), length)
        arrays.append(values.cast(field.type))
    return kind, pa.table(arrays, schema=SCHEMAS[kind])


def population_part(
    level: str, geoid: pa.Array, source_table: str, groups: Sequence[Group], people: np.ndarray
) -> Part:
    """Melts a matrix of areas by groups."""
    keep = people > 0
    keep[:, 0] |= ~keep.any(axis=1)  # `without_zeros` decides whether an empty area stays
    area, group = np.nonzero(keep)
    described = {
        name: pa.array(values, SCHEMAS["population"].field(name).type).take(group)
        for name, values in zip(Group._fields, zip(*groups, strict=True), strict=True)
    }
    return part(
        "population",
        level=level,
        geoid=geoid.take(area),
        source_table=source_table,
        population=people[keep],
        **described,
    )


def covariate_part(level: str, geoid: pa.Array, source: str, name: str, value: np.ndarray) -> Part:
    labels = {"source_table": source, "covariate": name}
    return part("covariates", level=level, geoid=geoid, value=value, **labels)


def names_part(level: str, geoid: pa.Array, name: pa.Array) -> Part:
    """One name for each area that has one."""
    named = pa.table({"geoid": geoid, "name": name}).filter(pc.not_equal(name, "")).drop_null()
    first = named.group_by("geoid", use_threads=False).aggregate([("name", "first")])
    geoid, name = (first[column].combine_chunks() for column in ("geoid", "name_first"))
    return part("names", level=level, geoid=geoid, name=name)


def without_state(name: pa.Array) -> pa.Array:
    """`Adair County, Iowa` as `Adair County`."""
    return pc.replace_substring_regex(name, r"\s*[,;][^,;]*$", "")


def without_zeros(parts: Iterable[Part]) -> Parts:
    """Drops counts of zero, but for one row that says that a tract or larger area is empty."""
    peopled: dict[tuple[str, str], set[str]] = {}
    zeros: dict[tuple[str, str], list[pa.Table]] = {}
    for kind, table in parts:
        if kind == "population" and len(table):
            key = table["level"][0].as_py(), table["source_table"][0].as_py()
            is_zero = pc.equal(table["population"], 0)
            counted = table.filter(pc.invert(is_zero)) if pc.any(is_zero).as_py() else table
            if key[0] not in _SMALL_LEVELS:
                peopled.setdefault(key, set()).update(pc.unique(counted["geoid"]).to_pylist())
                zeros.setdefault(key, []).append(_first_of_each_area(table.filter(is_zero)))
            table = counted
        if len(table):
            yield kind, table
    for key, tables in zeros.items():
        table = _first_of_each_area(pa.concat_tables(tables))
        has_people = pc.is_in(table["geoid"], pa.array(list(peopled[key]), pa.string()))
        if len(table := table.filter(pc.invert(has_people))):
            yield "population", table


def _first_of_each_area(table: pa.Table) -> pa.Table:
    return table.take(pc.index_in(pc.unique(table["geoid"]), table["geoid"].combine_chunks()))


class Piece(NamedTuple):
    format: str
    kind: str  # a key of SCHEMAS
    table: pa.Table
