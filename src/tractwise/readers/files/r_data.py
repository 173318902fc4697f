"""R's .rds and .RData files. Nothing in them is run."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
import pyarrow as pa

from tractwise import limits
from tractwise.errors import InputError
from tractwise.readers.files.archives import Source
from tractwise.readers.files.code_pages import decoded
from tractwise.readers.files.sheet import Batches, HeaderRule, Labels, Sheet


def r_sheet(source: Source, rule: HeaderRule) -> Sheet:
    """The one data frame that the rule knows."""
    with _reporting_damage(source.label):
        sheets = {
            name: _frame_sheet(source.label, item, rule)
            for name, item in _objects(source).items()
            if item.info.type.name == "VEC" and "data.frame" in _attribute(item, "class")
        }
    if not sheets:
        fix = "Save the table itself, with `saveRDS(as.data.frame(x), file)`."
        raise InputError(source.label, "The R file holds no data frame.", fix)
    known = [name for name, sheet in sheets.items() if sheet.recognised]
    if len(known) > 1:
        cause = f"The R file holds more than one table: {', '.join(known)}."
        raise InputError(source.label, cause, "Save each one that you need with `saveRDS`.")
    return sheets[(known or list(sheets))[0]]


@contextmanager
def _reporting_damage(label: str) -> Iterator[None]:
    """The parser has no error of its own, and gives objects of any shape for a damaged file."""
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception:
        cause = "The R file is damaged or cut short, or holds an object that cannot be read."
        raise InputError(label, cause, "Save the table alone, with `saveRDS`.") from None


def _objects(source: Source) -> dict[str, Any]:
    from rdata.parser import DEFAULT_ALTREP_MAP, parse_data  # here, as it takes a second to import

    expanded = 0

    def sequence(kind: bytes) -> Any:
        """R keeps `1:n` as three numbers, of which the first is n."""

        def expand(state: Any) -> Any:
            nonlocal expanded
            expanded += abs(state.value[0])
            limits.RECORDS.check(expanded, source.label)
            return DEFAULT_ALTREP_MAP[kind](state)

        return expand

    bounded = {kind: sequence(kind) for kind in (b"compact_intseq", b"compact_realseq")}
    content = source.whole()
    is_workspace = content.startswith(b"RD")
    top = parse_data(
        content,
        extension=".rda" if is_workspace else ".rds",
        altrep_constructor_dict={**DEFAULT_ALTREP_MAP, **bounded},
    ).object
    return _pairs(top) if is_workspace else {"": top}


def _pairs(node: Any) -> dict[str, Any]:
    """A pairlist, which is how R keeps a workspace and an object's attributes."""
    pairs = {}
    while node is not None and node.info.type.name == "LIST":
        symbol = node.tag.referenced_object or node.tag
        pairs[_string(symbol.value) or ""], node = node.value
    return pairs


def _string(item: Any) -> str | None:
    return None if item.value is None else decoded(item.value)


def _attribute(item: Any, name: str) -> list[str | None]:
    found = _pairs(item.attributes).get(name)
    return [_string(part) for part in found.value] if found else []


def _frame_sheet(label: str, frame: Any, rule: HeaderRule) -> Sheet:
    names = [(name or "").strip() for name in _attribute(frame, "names")]
    limits.COLUMNS.check(len(names), label)

    def scan(positions: list[int]) -> Batches:
        with _reporting_damage(label):
            arrays = [_column(label, names[p], frame.value[p]) for p in positions]
            count = pa.table(arrays, names=list(map(str, positions))).num_rows  # if all are as long
        yield arrays, np.arange(1, count + 1)

    def labels(position: int) -> Labels:
        """As haven keeps those of Stata and SPSS."""
        with _reporting_damage(label):
            codes = _pairs(frame.value[position].attributes).get("labels")
            if codes is None or codes.info.type.name not in ("INT", "REAL"):
                return {}
            pairs = zip(np.ma.getdata(codes.value), _attribute(codes, "names"), strict=False)
            return {float(code): name or "" for code, name in pairs}

    return Sheet(label, "R data", names, scan, rule(names) == names, value_labels=labels)


def _column(label: str, name: str, column: Any) -> pa.Array:
    kind, classes = column.info.type.name, _attribute(column, "class")
    if kind == "STR":
        return pa.array([_string(item) for item in column.value], pa.string())
    if kind not in ("INT", "REAL", "LGL") or "dim" in _pairs(column.attributes):
        cause = f"`{name}` is not a plain column of numbers or text."
        raise InputError(label, cause, "Convert it with `as.numeric`, and save the table again.")
    values, missing = np.ma.getdata(column.value), np.ma.getmaskarray(column.value)
    if "factor" in classes:
        # A factor stores positions in its list of levels. The levels are the values.
        positions = pa.array(np.where(missing, 1, values) - 1, mask=missing)
        return pa.array(_attribute(column, "levels"), pa.string()).take(positions)
    if "integer64" in classes:  # whole numbers, kept in the bits of doubles
        values = values.view(np.int64)
        missing = values == np.iinfo(np.int64).min
    return pa.array(values, mask=missing)
