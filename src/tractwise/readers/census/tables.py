"""What each cell of a table counts, in the 2010 Summary File 1 and the 2020 DHC file.

These tables are alike in both, except that P12J to P12O exist only in 2020. The redistricting files
and earlier censuses give the same numbers to other tables.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from tractwise.cells import AGE_ENDS, AGE_STARTS, OLDEST, RACES
from tractwise.errors import InputError
from tractwise.readers.formats.pieces import Group

_RACES = RACES[:-1]  # in the order of Census's tables
_AGES = ((0, AGE_STARTS[0] - 1), *zip(AGE_STARTS, AGE_ENDS, strict=True))
# The youngest age in each of a sex's cells.
_P12_AGES = (0, 5, 10, 15, 18, 20, 21, 22, *range(25, 61, 5), 62, 65, 67, 70, 75, 80, 85)
_PCT12_AGES = (*range(100), 100, 105, 110)


@dataclass(frozen=True)
class CensusTable:
    """Cells are numbered from 1, as Census numbers them."""

    leaves: dict[Group, list[int]]  # the cells that add up to each group
    totals: dict[int, Sequence[int]]  # the cells that must add up to each total

    @property
    def cells(self) -> list[int]:
        return sorted({*self.totals, *(cell for cells in self.leaves.values() for cell in cells)})

    def people(
        self, counts: dict[int, np.ndarray], fault: Callable[[int, str], InputError]
    ) -> np.ndarray:
        """Areas by leaves. `fault` makes the error for a row that does not add up."""
        for total, cells in self.totals.items():
            added = np.sum([counts[cell] for cell in cells], axis=0)
            if (wrong := ~np.isclose(added, counts[total], rtol=1e-9)).any():
                row = int(wrong.argmax())
                stated = f"cell {total} is {counts[total][row]:.10g}"
                raise fault(row, f"{stated}, but its parts add up to {added[row]:.10g}.")
        return np.column_stack([sum(counts[c] for c in cells) for cells in self.leaves.values()])


def _sex_by_age(starts: Sequence[int], race: str | None, origin: str | None) -> CensusTable:
    male, female = 2, 3 + len(starts)
    leaves = {
        Group(youngest, oldest, sex, race, origin): [
            total + i for i, start in enumerate(starts, 1) if youngest <= start <= oldest
        ]
        for sex, total in (("male", male), ("female", female))
        for youngest, oldest in _AGES
    }
    totals = {total: range(total + 1, total + 1 + len(starts)) for total in (male, female)}
    return CensusTable(leaves, {1: (male, female), **totals})


def _races(first_cell: int, youngest: int, origin: str) -> dict[Group, list[int]]:
    return {
        Group(youngest, OLDEST, None, race, origin): [cell]
        for cell, race in enumerate(_RACES, first_cell)
    }


def _eight_groups(youngest: int) -> CensusTable:
    hispanic = Group(youngest, OLDEST, None, None, "hispanic")
    leaves = _races(5, youngest, "not_hispanic") | {hispanic: [2]}
    return CensusTable(leaves, {1: (2, 3), 3: (4, 11), 4: range(5, 11)})


TABLES = {
    "P1": CensusTable({Group(0, OLDEST, None, None, None): [1]}, {}),
    "P5": CensusTable(
        _races(3, 0, "not_hispanic") | _races(11, 0, "hispanic"),
        {1: (2, 10), 2: range(3, 10), 10: range(11, 18)},
    ),
    "P9": _eight_groups(0),
    "P11": _eight_groups(AGE_STARTS[0]),
    "P12": _sex_by_age(_P12_AGES, None, None),
    **{
        f"P12{letter}": _sex_by_age(_P12_AGES, race, None)
        for letter, race in zip("ABCDEFG", _RACES, strict=True)
    },
    "P12H": _sex_by_age(_P12_AGES, None, "hispanic"),
    "PCT12": _sex_by_age(_PCT12_AGES, None, None),
    "PCT12H": _sex_by_age(_PCT12_AGES, None, "hispanic"),
    **{
        f"{table}{letter}": _sex_by_age(ages, race, "not_hispanic")
        for table, ages in (("P12", _P12_AGES), ("PCT12", _PCT12_AGES))
        for letter, race in zip("IJKLMNO", _RACES, strict=True)
    },
}
