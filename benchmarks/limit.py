"""Time the blocks' inner products on one core, beside the least that this machine would allow.

The machine's arithmetic is that of its BLAS on a large single-precision product, and its memory's
speed that of copying a large array. It uses a built study's first measure.
"""

import argparse
import time
import timeit
from collections import Counter
from pathlib import Path

import duckdb
import numpy as np
import pyarrow as pa
from harness import machine
from threadpoolctl import threadpool_limits

from tractwise.cells import AGES, CELLS
from tractwise.poststratify.blocks import summarise_blocks
from tractwise.results import sql_text
from tractwise.warehouse import functions

_GROUPS = CELLS // len(AGES)
_GIVEN = (
    """select list(struct_pack(measure, held := cells, strata, plain_levels, round_draws))
    from state_logits where measure = getvariable('measure')""",
    """select list(struct_pack(stratum, units, sizes, cells, people)) from tract_blocks
    where state = getvariable('first_state')""",
)
# For each draw. A cell's rate is two products, a sum and a quotient. A summary needs a
# multiply-add for the SD, and a comparison for each end of the interval.
_FOR_A_RATE, _FOR_A_TERM, _FOR_A_SUMMARY = 4, 2, 4


def _speeds() -> tuple[float, float]:
    """Operations, and bytes read or written, a second."""
    square, source, copy = np.ones((2000, 2000), "f"), np.ones(10**8, "f"), np.ones(10**8, "f")
    product = min(timeit.repeat(lambda: square @ square, number=1))
    copying = min(timeit.repeat(lambda: np.copyto(copy, source), number=1))
    return 2 * len(square) ** 3 / product, 2 * source.nbytes / copying


def _count(tracts: pa.StructArray) -> dict[str, int]:
    """An age-adjusted rate has a term for each age of each sex and race that stands in."""
    sizes, cells = (tracts.field(name).flatten().to_numpy() for name in ("sizes", "cells"))
    held = np.zeros((len(sizes), len(AGES), _GROUPS), bool)
    held.reshape(-1, CELLS)[np.repeat(np.arange(len(sizes)), sizes), cells] = True
    adjusted = held | (~held.any(axis=2, keepdims=True) & held.any(axis=1, keepdims=True))
    by_tract = np.logical_or.reduceat(adjusted, tracts.field("units").offsets.to_numpy()[:-1])
    return {"areas": len(sizes), "terms": held.sum() + adjusted.sum(), "rates": by_tract.sum()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("results", type=Path, help="the results folder of a study with blocks")
    work = parser.parse_args().results / "work/build.duckdb"
    threadpool_limits(1, "blas")
    arithmetic, traffic = _speeds()
    print(f"{machine()}. One core: {arithmetic / 1e9:.0f} GFLOP/s, {traffic / 1e9:.0f} GB/s")
    totals: Counter[str] = Counter()
    seconds = 0.0
    with duckdb.connect() as session:
        functions.register(session, 1)
        session.execute(f"attach {sql_text(work)} (read_only); use build")
        session.execute("set variable measure = (select min(measure) from tract_draws)")
        [(draws,)] = session.sql("select len(draws) from tract_draws limit 1").fetchall()
        for (state,) in session.sql("select distinct state from tract_blocks").fetchall():
            for end in ("first", "last"):
                session.execute(f"set variable {end}_state = ?", [state])
            measures, tracts = (session.sql(q).to_arrow_table()[0][0].values for q in _GIVEN)
            summarise_blocks(measures, tracts[:1])  # loads the compiled code
            started = time.monotonic()
            found = summarise_blocks(measures, tracts)
            seconds += time.monotonic() - started
            totals.update(_count(tracts), bytes=measures.nbytes + tracts.nbytes + found.nbytes)
    operations = draws * (
        _FOR_A_RATE * totals["rates"]
        + _FOR_A_TERM * totals["terms"]
        + _FOR_A_SUMMARY * 2 * totals["areas"]
    )
    limits = operations / arithmetic, totals["bytes"] / traffic
    print(
        f"{totals['areas']:,} blocks and block groups have {totals['terms']:,} terms and "
        f"{totals['rates']:,} cells' rates, in each of {draws:,} draws.\n"
        f"Arithmetic: {operations / 1e9:.0f} billion operations, {limits[0]:.1f} s.\n"
        f"Memory: {totals['bytes'] / 1e9:.1f} GB, {limits[1]:.1f} s.\n"
        f"Measured: {seconds:.1f} s, {seconds / max(limits):.1f} times the limit."
    )


if __name__ == "__main__":
    main()
