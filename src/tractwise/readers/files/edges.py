"""The rows that people put around a table's data: units below its header, totals and footnotes."""

import re
from collections.abc import Callable, Sequence

Remark = Callable[[str], None]

TOTAL = r"((grand|sub|state)[ -]?)?totals?\b.*|sum|all( \w+)?|both( sexes)?|overall|statewide"
_UNIT = re.compile(
    r"[(\[]\D*[)\]]|[-%$#]|\(?per [\d,]+.*|percent(age)?|pct|share|proportion|ratio|rate|usd|n"
    r"|dollars|count|number|people|persons|adults|households|years?|code|text|units?|kg|km|miles",
    re.IGNORECASE,
)
_FOOTNOTE = re.compile(r"(data )?(sources?|(foot)?notes?)\s*[:.]", re.IGNORECASE)
_MARKS = "*#\u2020\u2021"
_MOST = 20  # rows below the data


def units(cells: list[str], remark: Remark) -> list[str]:
    """The row below the header if it gives units, or else nothing."""
    filled = [cell.strip() for cell in cells if cell.strip()]
    if any(cell != "-" for cell in filled) and all(map(_UNIT.fullmatch, filled)):
        remark("has a row of units below its header, which is not read as data.")
        return cells
    return []


def _is_closing(cells: Sequence[str]) -> bool:
    first, *others = (cell.strip() for cell in cells if cell.strip())
    if re.fullmatch(r"(grand )?totals?\b.*|sum", first, re.IGNORECASE):
        return not any(re.search("[a-df-zA-DF-Z]{3}", cell) for cell in others)
    is_sentence = not others and len(first.split()) > 3 and first.endswith(".")
    is_marked = first[0] in _MARKS and not any(re.fullmatch(r"[-\d.]+", cell) for cell in others)
    return is_sentence or is_marked or bool(_FOOTNOTE.match(first))


def data_end(count: int, cells_of: Callable[[int], Sequence[str]], remark: Remark) -> int:
    """Of `count` rows, how many come before the closing totals and footnotes."""
    end, closing = count, 0
    for row in range(count - 1, max(count - _MOST, 0) - 1, -1):
        if any(cell.strip() for cell in cells_of(row)):
            if not _is_closing(cells_of(row)):
                break
            end, closing = row, closing + 1
    if closing:
        remark(f"ends with totals or footnotes, which are not read as data (rows: {closing}).")
    return end
