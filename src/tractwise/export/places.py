"""The long and the GIS-friendly layouts of CDC PLACES."""

from pathlib import Path

import duckdb

from tractwise.errors import InputError
from tractwise.export.writers import plain_names
from tractwise.results import rows, sql_text

_CATEGORY_IDS = {
    "Health Outcomes": "HLTHOUT",
    "Health Risk Behaviors": "RISKBEH",
    "Health Status": "HLTHSTAT",
    "Prevention": "PREVENT",
    "Disability": "DISABLT",
    "Health-Related Social Needs": "SOCLNEED",
}
_LONG = """
    select
        survey_years as Year, postal_code as StateAbbr, state_name as StateDesc,
        location as LocationName, source as DataSource, category as Category,
        description as Measure, unit as Data_Value_Unit,
        if(is_adjusted, 'Age-adjusted ', 'Crude ') || kind as Data_Value_Type,
        rate as Data_Value,
        if(is_suppressed, '*', if(flags = '', null, '#')) as Data_Value_Footnote_Symbol,
        if(is_suppressed, 'Estimates suppressed for population less than 50', flags)
            as Data_Value_Footnote,
        low as Low_Confidence_Limit, high as High_Confidence_Limit,
        people as TotalPopulation, geoid as LocationID, category_id as CategoryID,
        measure_id as MeasureId, if(is_adjusted, 'AgeAdj', 'Crd') || id_end as DataValueTypeID,
        short_name as Short_Question_Text,
        format('POINT ({:.7f} {:.7f})', longitude, latitude) as Geolocation,
        adults as TotalPop18plus, level as GeographicLevel
    from places
    order by level, geoid, measure_id, is_adjusted
"""
_AREA_COLUMNS = {
    "county": ("CountyName", "CountyFIPS"),
    "place": ("PlaceName", "PlaceFIPS"),
    "tract": ("LocationName", "TractFIPS"),
    "zcta": ("LocationName", "ZCTA5"),
}


def _prepare(connection: duckdb.DuckDBPyConnection) -> list[tuple[str, bool]]:
    """Makes the view `places`. Returns each measure's id, and whether it is a prevalence."""
    measures = rows(connection, "from measures semi join chosen using (measure) order by measure")
    ids = plain_names([(row["places_id"] or row["measure"]).upper() for row in measures])
    named = [
        {"measure": row["measure"], "id": id, "category": _CATEGORY_IDS.get(row["category"], "")}
        for row, id in zip(measures, ids, strict=True)
    ]
    connection.execute("create temp table ids as select unnest(?, recursive := true)", [named])
    values = Path(__file__).with_name("places_values.sql").read_text(encoding="utf-8")
    # The first release's results count no children.
    people = "" if "people" in connection.table("study_areas").columns else ", null::int as people"
    connection.execute(f"create temp view areas as select *{people} from study_areas")
    connection.execute(f"create temp view places as {values}")
    return sorted((id, row["unit"] == "proportion") for row, id in zip(measures, ids, strict=True))


def long_layout(connection: duckdb.DuckDBPyConnection) -> duckdb.DuckDBPyRelation:
    _prepare(connection)
    return connection.sql(_LONG)


def gis_layout(connection: duckdb.DuckDBPyConnection, file: Path) -> duckdb.DuckDBPyRelation:
    levels = [row["level"] for row in rows(connection, "select distinct level from chosen")]
    if len(levels) > 1:
        fix = f"Choose one with --level: {', '.join(sorted(levels))}."
        raise InputError(file, "The GIS-friendly layout holds one level.", fix)
    columns = []
    for id, is_prevalence in _prepare(connection):
        for word, test in (("Crude", "not is_adjusted"), ("Adj", "is_adjusted")):
            own = f"filter (measure_id = {sql_text(id)} and {test})"
            columns += [
                f'any_value(rate) {own} as "{id}_{word}{"Prev" if is_prevalence else "Per1000"}"',
                f"any_value(format('({{:4.1f}}, {{:4.1f}})', low::double, high::double)) {own} "
                f'as "{id}_{word}95CI"',
            ]
    name, code = _AREA_COLUMNS.get(levels[0], ("LocationName", "LocationID"))
    return connection.sql(
        f"""select postal_code as StateAbbr, location as {name}, geoid as {code},
            people as TotalPopulation, adults as TotalPop18plus, {", ".join(columns)},
            format('({{:.7f}}, {{:.7f}})', latitude, longitude) as Geolocation,
            string_agg(measure_id || ': ' || nullif(flags, ''), ' | ' order by measure_id)
                filter (not is_adjusted) as Flags
        from places group by all order by geoid"""
    )
