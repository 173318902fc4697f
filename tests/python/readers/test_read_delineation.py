"""The Census Bureau's List 1, in its layout of 2013 on."""

import pandas as pd
import pytest

from tractwise.errors import InputError
from tractwise.readers.tables import read_tables

HEADER = ["CBSA Code", "Metropolitan Division Code", "CSA Code", "CBSA Title"]
HEADER += ["Metropolitan Division Title", "State Name", "FIPS State Code", "FIPS County Code"]
ROWS = [
    ["10100", "", "", "Aberdeen, SD", "", "South Dakota", "46", "013"],
    ["31080", "11244", "348", "Los Angeles, CA", "Anaheim, CA", "California", "06", "059"],
]
ABOVE = [["Table with row headers in column A"], ["List 1. CORE BASED STATISTICAL AREAS"]]
BELOW = [[], ["Note: The standards are at an address."], ["Internet Release Date: April 2016"]]


def read(path, grid):
    frame = pd.DataFrame([row + [""] * (len(HEADER) - len(row)) for row in grid])
    (frame.to_excel if path.suffix == ".xlsx" else frame.to_csv)(path, header=False, index=False)
    return {piece.kind: piece.table.to_pydict() for piece in read_tables(path, "geography")}


@pytest.mark.parametrize(
    ("name", "grid"),
    [
        ("list1.xlsx", [*ABOVE, HEADER, *ROWS, *BELOW]),
        ("list1.csv", [*ABOVE, HEADER, *ROWS, *BELOW]),
        (
            "from_stata.csv",
            [
                [c.lower().replace(" ", "") for c in HEADER],
                *([c.lstrip("0") for c in r] for r in ROWS),
            ],
        ),
    ],
)
def test_a_county_lies_in_its_division_or_else_its_cbsa(tmp_path, name, grid):
    found = read(tmp_path / name, grid)
    assert found["areas"]["geoid"] == ["46013", "06059"]
    assert found["areas"]["target_geoid"] == found["names"]["geoid"] == ["10100", "11244"]
    assert found["names"]["name"] == ["Aberdeen, SD", "Anaheim, CA"]


@pytest.mark.parametrize("at", [0, 1, 6, 7])
def test_a_damaged_code_is_no_note(tmp_path, at):
    row = [*ROWS[1][:at], "see note 4", *ROWS[1][at + 1 :]]
    with pytest.raises(InputError, match="Line 2"):
        read(tmp_path / "list1.csv", [HEADER, row, ROWS[0]])
