"""The data files of SAS, Stata and SPSS. Values are read as codes, with their labels apart."""

from functools import partial
from typing import Any

import numpy as np
import pyarrow as pa
import pyreadstat

from tractwise import limits
from tractwise.readers.files.archives import Source
from tractwise.readers.files.failures import damaged
from tractwise.readers.files.sheet import Batches, Labels, Sheet

READERS: dict[str, Any] = {
    "sas7bdat": pyreadstat.read_sas7bdat,
    "Stata": pyreadstat.read_dta,
    # SPSS may declare codes such as 7 and 9 missing. They stay codes, as in CDC's file.
    "SPSS": partial(pyreadstat.read_sav, user_missing=True),
}


def stat_package_sheet(source: Source) -> Sheet:
    _, about = _read(source, metadataonly=True, output_format="dict")
    stored = list(about.column_names)
    if not all(stored):
        raise damaged(source.label, f"{source.container} file")
    limits.RECORDS.check(about.number_rows or 0, source.label)  # pyreadstat makes room for all

    def scan(positions: list[int]) -> Batches:
        columns = [stored[position] for position in positions]
        records, _ = _read(source, usecols=columns)
        if (about.number_rows or 0) > len(records) or not set(columns) <= set(records):
            raise damaged(source.label, f"{source.container} file")
        count = len(records)
        arrays = [_array(records.pop(column).to_numpy()) for column in columns]
        yield arrays, np.arange(1, count + 1)

    def labels(position: int) -> Labels:
        given = about.variable_value_labels.get(stored[position], {}).items()
        return {float(code): str(label) for code, label in given if not isinstance(code, str)}

    return Sheet(source.label, source.container, stored, scan, value_labels=labels)


def is_renumbered(labels: Labels) -> bool:
    """Whether codes 1, 2, 3... carry labels that BRFSS never gives to those codes."""
    if not labels or set(labels) != set(range(1, len(labels) + 1)):
        return False
    said = {int(code): label.strip().lower() for code, label in labels.items()}
    if all(label.isdecimal() for label in said.values()):
        return any(int(label) != code for code, label in said.items())
    return said[1] == "female" or any(said[code] == "refused" for code in said if code != 9)


def _array(values: np.ndarray) -> pa.Array:
    array = pa.array(values, from_pandas=True)
    return array.cast(pa.float64()) if pa.types.is_null(array.type) else array


def _read(source: Source, **options: Any) -> tuple[Any, Any]:
    read = partial(READERS[source.container], str(source.path), disable_datetime_conversion=True)
    # CDC's labels hold bytes that the declared encoding may lack. Latin-1 accepts any byte.
    for encoding in (None, "ISO-8859-1"):
        try:
            return read(encoding=encoding, **options)
        except MemoryError:
            raise
        except Exception:  # on a damaged file, pyreadstat raises Python's errors beside its own
            continue
    raise damaged(source.label, f"{source.container} file")
