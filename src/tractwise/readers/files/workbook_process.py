"""A script that writes a workbook's cells to standard output, or None if there are too many.

It has a process to itself because calamine makes room for every cell up to the farthest one, and
ends the process if it cannot. It imports nothing of Tractwise, so that it starts at once.
"""

import pickle
import sys
from contextlib import suppress
from pathlib import Path

from python_calamine import CalamineWorkbook

_MOST_BYTES = 6 << 30  # room for the most cells, in calamine, in Python and on the way out


def _grids(path: Path, most_cells: int) -> dict[str, list[list]] | None:
    with path.open("rb") as file:  # given a path, calamine would go by the suffix
        book = CalamineWorkbook.from_filelike(file)
    grids, cells = {}, 0
    for title in book.sheet_names:
        sheet = book.get_sheet_by_name(title)
        last_row, last_column = sheet.end or (0, 0)
        cells += (last_row + 1) * (last_column + 1)
        if cells > most_cells:
            return None
        grids[title] = sheet.to_python(skip_empty_area=False)
    return grids


if __name__ == "__main__":
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))  # a core dump would hold records
        with suppress(ValueError, OSError):  # a lower cap is already in force
            resource.setrlimit(resource.RLIMIT_DATA, (_MOST_BYTES, _MOST_BYTES))
    pickle.dump(_grids(Path(sys.argv[1]), int(sys.argv[2])), sys.stdout.buffer)
