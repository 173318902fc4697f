"""Time the roll-up of a built study's first measure, as it is and with more of it in SQL.

Subgroups' rates are summed over a county's tracts by a compiled function. The other way draws every
subgroup of every tract, and leaves those sums to SQL, as for the crude rate.
"""

import argparse
import re
import time
from pathlib import Path

import duckdb
from harness import machine
from threadpoolctl import threadpool_limits

from tractwise.results import sql_text
from tractwise.warehouse import functions

_BY_TRACT = """
    create temp view by_tract as
    with drawn as (
        select measure, unnest(draw_groups(
            cells, strata, tracts, list_filter(areas, lambda area: area.level = 'tract'), []
        ), max_depth := 2)
        from state_logits inner join state_areas using (state)
    )
    select drawn.* exclude (level, geoid, county), state, area.level, area.geoid, stratum as county
    from drawn inner join area_tracts as area on drawn.geoid = area.stratum
"""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("results", type=Path, help="the results folder of a study with tracts")
    parser.add_argument("states", nargs="+", help="their codes")
    arguments = parser.parse_args()
    print(machine())
    threadpool_limits(1, "blas")
    session = duckdb.connect()
    functions.register(session, 2)
    session.execute(f"attach {sql_text(arguments.results / 'work/build.duckdb')} (read_only)")
    session.execute("use build")
    session.execute("set variable measure = (select min(measure) from tract_draws)")
    session.execute(_BY_TRACT)
    [(view,)] = session.sql(
        "select sql from duckdb_views() where view_name = 'rolled_draws'"
    ).fetchall()
    rolled = view.partition(" AS ")[2].rstrip("; \n")
    in_sql = re.sub(r"\S*group_draws\b", "by_tract", rolled)
    assert in_sql != rolled
    for label, sql in {"warming up": rolled, "as it is": rolled, "by tract": in_sql}.items():
        started = time.monotonic()
        for state in arguments.states:
            session.execute("set variable first_state = ?", [state])
            session.execute("set variable last_state = ?", [state])
            session.sql(f"select sum(list_sum(draws)) from ({sql})").fetchall()
        print(f"{label}: {time.monotonic() - started:.1f} s", flush=True)


if __name__ == "__main__":
    main()
