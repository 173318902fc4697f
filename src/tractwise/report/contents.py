"""What the report shows, all from the published file."""

import json
from typing import Any

import duckdb

from tractwise.report.methods import describe
from tractwise.results import has_column, rows

MOST_AREAS = 100_000  # in a level: every US tract fits, and a large state's blocks do not
_FEWEST_TO_OPEN_WITH = 10

_LEVELS = """
    with counted as (select level, measure, count(*) as areas from estimates group by all)
    select level, max(areas) as areas, list(measure order by measure) as measures,
        level in (select level from boundaries) as drawn
    from counted where level != 'total' group by level order by areas, level
"""
_MEASURES = """
    select measures.*, population, cases, estimate, ci_lower, ci_upper, flags,
        adjusted_estimate, adjusted_ci_lower, adjusted_ci_upper
    from measures join estimates using (measure) where level = 'total' order by measure
"""
_RATES = """
    select e.geoid, e.name || if(contains(e.name, ','), '', coalesce(', ' || c.name, '')) as name,
        coalesce(a.state, left(e.geoid, 2)) as state, e.respondents, e.flags,
        round(e.population) as population, round(e.cases) as cases,
        round(columns('^(adjusted_)?(estimate|ci_lower|ci_upper)$'), 5) as '\\0', {standing}
    from estimates as e left join study_areas as a on e.level = a.level and e.geoid = a.geoid
    left join study_areas as c
        on e.level = 'tract' and c.level = 'county' and left(e.geoid, 5) = c.geoid
    where e.measure = ? and e.level = ? order by e.geoid
"""
# Ratios against the reference group. Incidence classes are set against white women aged 45-64,
# or against the first class where a measure leaves them out. Education and income are set against
# their highest levels.
_EFFECTS = """
    with own as (from parameters where measure = $1),
    ratios as (
        select fit, term, replace(if(term = 'class', concat_ws(', ', age, sex, race),
                term || ': ' || regexp_extract(parameter, '\\[(.*)\\]', 1)), '_', ' ') as label,
            exp(value - first(value) over (
                partition by fit, term, draw
                order by label in ('45-64, female, white', 'education: college', 'income: 75000+')
                    desc, parameter
            )) as ratio
        from own join parameter_draws using (fit, parameter)
        where term = 'class' or (term in ('education', 'income') and sex is null)
    ),
    scaled as (
        select *, if(covariate = 'poverty', 0.1, 1) as step from own
        where term in ('age', 'sex', 'race', 'covariate')
            and measure not in (select measure from relative_risks)
    )
    select fit, term, replace(coalesce(age, sex, race, covariate || if(step = 1, ', one unit more',
        ', 10 points more')), '_', ' ') as label,
        exp(step * estimate) as ratio, exp(step * ci_lower) as low, exp(step * ci_upper) as high
    from scaled
    union all
    select fit, term, label, median(ratio), quantile_cont(ratio, 0.025), quantile_cont(ratio, 0.975)
    from ratios group by all
    union all
    select sex, factor, replace(factor || ': ' || category, '_', ' '), estimate, ci_lower, ci_upper
    from relative_risks where measure = $1
    order by fit, term, label
"""
_EVIDENCE = {
    "effects": _EFFECTS,
    "groups": """select dimension, replace(subgroup, '_', ' ') as label, estimate, ci_lower,
            ci_upper
        from subgroup_estimates where measure = $1 and level = 'total' order by all""",
    "direct": """select level, name, d.respondents, d.estimate, d.ci_lower, d.ci_upper,
            reliability, e.estimate as modelled
        from direct_estimates as d join estimates as e using (measure, level, geoid)
        where measure = $1 and d.estimate is not null and not contains(flags, 'partly covered')
        order by level, geoid""",
    "unlinked": """select level, geoid as label, estimate, ci_lower, ci_upper from direct_estimates
        where measure = $1 and reliability != 'suppress' and level not in ('state', 'county')
            and level not in (select level from study_areas)
        order by level, estimate desc, geoid""",
    "validation": "from validation where measure = $1 and pairs > 1 order by level, comparison",
    "fits": "from fits where measure = $1 order by fit",
    "exclusions": "from exclusions where measure = $1 order by records desc, reason",
    "onset_exclusions": "from onset_exclusions where measure = $1 order by records desc, reason",
    "notices": "select message from notices where coalesce(measure = $1, true) order by all",
}
_YEARS = """
    select geoid, year, flags,
        round(columns('^(adjusted_)?(estimate|ci_lower|ci_upper)$'), 5) as '\\0'
    from yearly_estimates where measure = $1 and level = $2 order by geoid, year
"""
_YEARLY_DIRECT = """
    select year, estimate, ci_lower, ci_upper from yearly_direct_estimates
    where measure = $1 and level = 'total' and estimate is not null and not exists (
        from estimates
        where measure = $1 and level = 'total' and contains(flags, 'no respondents in')
    ) and (
        not exists (from estimates where level = 'state' and contains(flags, 'partly covered'))
        or not exists (from direct_estimates where level = 'state')
    )
    order by year
"""
# The Aleutians cross the date line.
_EXTENT = """
    select min(east) as west, max(east) as east, min(latitude) as south, max(latitude) as north
    from (select if(longitude > 170, longitude - 360, longitude) as east, latitude from boundaries)
"""


def _for_profiles(connection: duckdb.DuckDBPyConnection, measure: str) -> dict[str, Any]:
    """`lacks` are the factors that the model has no term for."""
    found = rows(connection, "select distinct model from fits where measure = ?", measure)[0]
    found["breaks"] = []
    if has_column(connection, "year_breaks", "year"):
        sql = "select year, reason from year_breaks where measure = ? order by all"
        found["breaks"] = rows(connection, sql, measure)
    sql = "select distinct term from parameters where measure = ?"
    terms = {row["term"] for row in rows(connection, sql, measure)}
    found["lacks"] = [factor for factor in ("education", "income") if factor not in terms]
    return found


def study(connection: duckdb.DuckDBPyConnection) -> dict[str, Any]:
    build, levels = rows(connection, "from build_info")[0], rows(connection, _LEVELS)
    shown = [level for level in levels if level["areas"] <= MOST_AREAS]
    measures = rows(connection, _MEASURES)
    for measure in measures:
        measure["levels"] = [x["level"] for x in shown if measure["measure"] in x["measures"]]
        measure |= _for_profiles(connection, measure["measure"])
    places = """select geoid, name from study_areas where level = ? order by name, geoid"""
    states = rows(connection, places, "state")
    counties = rows(connection, places, "county")
    names = [state["name"] for state in states]
    cut = "from estimates where level = 'state' and contains(flags, 'partly covered')"
    if len(names) == 1 and rows(connection, cut):
        few = " and ".join(county["name"] for county in counties) + ","
        names = [f"{few if 0 < len(counties) <= 2 else 'part of'} {names[0]}"]
    # It opens with the largest areas that make a map worth seeing.
    opening = min(
        shown,
        key=lambda x: (not x["drawn"], x["level"] != "county", x["areas"] < _FEWEST_TO_OPEN_WITH),
        default={"level": None},
    )
    return {
        "title": ", ".join(names)
        if len(names) <= 4
        else f"{len(names)} states"
        if len(names) < 51
        else "the United States",
        "is_demo": build["is_demo"],
        "inputs": build["inputs"],
        "population_year": build.get("population_year"),
        "versions": json.loads(build["package_versions"]),
        "vintage": build["geography_vintage"],
        "levels": shown,
        "left_out": [level for level in levels if level not in shown],
        "opening": opening["level"],
        "measures": measures,
        "states": states,
        "counties": counties,
        "extent": rows(connection, _EXTENT)[0],
    }


def account(connection: duckdb.DuckDBPyConnection) -> list[dict[str, Any]]:
    if not has_column(connection, "account", "line"):
        return []
    facts = "list([topic, detail] order by line) as facts"
    return rows(connection, f"select subject, {facts} from account group by all order by min(line)")


def rates(connection: duckdb.DuckDBPyConnection, measure: str, level: str) -> dict[str, list[Any]]:
    is_ranked = has_column(connection, "estimates", "area_rank")
    sql = _RATES.format(standing="columns('rank|chance')" if is_ranked else "")
    return connection.sql(sql, params=[measure, level]).to_arrow_table().to_pydict()


def years(connection: duckdb.DuckDBPyConnection, measure: str, level: str) -> list[dict[str, Any]]:
    is_yearly = has_column(connection, "yearly_estimates", "year")
    return rows(connection, _YEARS, measure, level) if is_yearly else []


def _trend(connection: duckdb.DuckDBPyConnection, measure: str) -> dict[str, Any]:
    """Direct rates stand beside it only if they are of the same ground as the study."""
    if not (whole := years(connection, measure, "total")):
        return {"years": [], "yearly_direct": []}
    return {"years": whole, "yearly_direct": rows(connection, _YEARLY_DIRECT, measure)}


def evidence(connection: duckdb.DuckDBPyConnection, measure: str) -> dict[str, Any]:
    found: dict[str, Any] = {key: rows(connection, sql, measure) for key, sql in _EVIDENCE.items()}
    about = rows(connection, "from measures where measure = ?", measure)[0]
    settings = json.loads(rows(connection, "from build_info")[0]["settings"])
    settings |= settings["measures"][measure]
    return found | _trend(connection, measure) | describe(about, settings, found["fits"])
