"""Short ways for the readers' tests to look at what a file gave."""

import pyarrow as pa
import pytest

from tractwise.errors import InputError
from tractwise.readers.formats.pieces import SCHEMAS
from tractwise.readers.tables import read_tables


def frame(path, role="population", kind=None, year=None):
    pieces = list(read_tables(path, role, year))
    assert all(piece.table.schema == SCHEMAS[piece.kind] for piece in pieces)
    return pa.concat_tables(p.table for p in pieces if p.kind == (kind or role)).to_pandas()


def rows(path, role="population", kind=None, year=None):
    table = frame(path, role, kind, year).astype(object)
    return list(table.where(table.notna(), None).itertuples(index=False, name=None))


def refusal(path, role="population", year=None):
    with pytest.raises(InputError) as caught:
        list(read_tables(path, role, year))
    assert path.name in str(caught.value)
    return str(caught.value)


def saved(folder, content, name="table.dat"):
    path = folder / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path
