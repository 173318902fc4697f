"""What a profile needs of each place: its names and parents, rates, years and contributions."""

from collections.abc import Iterator, Mapping, Set
from typing import Any

import duckdb

from tractwise.report import contents
from tractwise.results import has_column

Columns = dict[str, list[Any]]

_PLACES = """
    with named as (select distinct level, geoid, name from estimates where level = $1),
    homes as (
        select geoid, name, coalesce(own.state, left(geoid, 2)) as state, own.adults,
            if(level in ('tract', 'block_group', 'block'), left(geoid, 5), {county}) as county,
            {full_name} as full_name
        from named left join (select * exclude (name) from study_areas) as own using (level, geoid)
    )
    select p.geoid, p.name || if(contains(p.name, ',') or $1 != 'tract', '',
            coalesce(', ' || c.name, '')) as name,
        p.full_name, p.state, p.county, round(p.adults) as adults
    from homes as p left join study_areas as c on c.level = 'county' and p.county = c.geoid
    order by p.geoid
"""
# Of a ZIP area, say: the county that holds most of its adults, if one does.
_COUNTY = """(
    select min(parent_geoid) from area_parents as p
    where p.level = $1 and p.geoid = named.geoid and parent_level = 'county' and share > 0.5
)"""
_WHY = """
    select geoid, {factors}, round(max(from_survey) filter (factor = 'place'), 5) as from_survey
    from contributions where measure = $1 and level = $2 group by geoid order by geoid
"""
_FACTORS = ("age", "sex", "race", "education", "income", "place")


def _columns(connection: duckdb.DuckDBPyConnection, sql: str, *values: object) -> Columns:
    return connection.sql(sql, params=values).to_arrow_table().to_pydict()


def of_level(connection: duckdb.DuckDBPyConnection, level: str) -> Columns:
    is_new = has_column(connection, "study_areas", "full_name")
    county, full_name = (_COUNTY, "own.full_name") if is_new else ("null", "null::varchar")
    return _columns(connection, _PLACES.format(county=county, full_name=full_name), level)


def _contributions(connection: duckdb.DuckDBPyConnection, measure: str, level: str) -> Columns:
    if not has_column(connection, "contributions", "factor"):
        return {"geoid": []}
    factors = (f"round(max(contribution) filter (factor = '{f}'), 5) as {f}" for f in _FACTORS)
    return _columns(connection, _WHY.format(factors=", ".join(factors)), measure, level)


def _years(connection: duckdb.DuckDBPyConnection, measure: str, level: str) -> Columns:
    """Each of an area's values is a list of its rows."""
    by_area: dict[str, list[dict[str, Any]]] = {}
    for row in contents.years(connection, measure, level):
        by_area.setdefault(row.pop("geoid"), []).append(row)
    return {"geoid": list(by_area), "years": list(by_area.values())}


def parts(
    connection: duckdb.DuckDBPyConnection,
    study: dict[str, Any],
    only: Mapping[str, Set[str]] | None = None,
) -> Iterator[tuple[str, Columns]]:
    """Named for the positions of their measure and level. `only` gives the codes of each level."""

    def tables(at: int, level: str) -> Iterator[tuple[str, Columns]]:
        yield f"places-{at}", of_level(connection, level)
        for number, measure in enumerate(study["measures"]):
            if level in measure["levels"]:
                asked = (connection, measure["measure"], level)
                rates = contents.rates(*asked)
                del rates["name"], rates["state"]
                yield f"rates-{number}-{at}", rates
                yield f"why-{number}-{at}", _contributions(*asked)
                yield f"years-{number}-{at}", _years(*asked)

    for at, level in enumerate(row["level"] for row in study["levels"]):
        for name, table in tables(at, level) if only is None or level in only else ():
            if only is not None:
                kept = [i for i, geoid in enumerate(table["geoid"]) if geoid in only[level]]
                table = {column: [values[i] for i in kept] for column, values in table.items()}
            if table["geoid"]:
                yield name, table
