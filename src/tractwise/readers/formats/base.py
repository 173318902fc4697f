"""One layout of table, and what their readers share. `tables.FORMATS` lists the layouts."""

import re
from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tractwise.errors import InputError
from tractwise.readers.files.account import Account
from tractwise.readers.files.numbers import counts, without_marks
from tractwise.readers.files.sheet import Rows, Sheet
from tractwise.readers.formats.geoids import NESTED
from tractwise.readers.formats.pieces import Parts

Role = Literal["population", "covariates", "geography"]


@dataclass(frozen=True)
class Format:
    """A layout of table. It sees column names as `sheet.plain_name` spells them."""

    name: str
    role: Role
    expects: str  # completes "Give ..." in the message for an unknown file
    recognises: Callable[[list[str]], bool]
    read: Callable[[Sheet, int | None], Parts]  # given the study's population year
    # A fuller name than `name`, which holds the census of the areas if the file shows it.
    describe: Callable[[Sheet], str] | None = None


def file_name(label: str) -> str:
    """The name of a file, or of a zip's member, in lower case and without its folders."""
    return re.split(r"[/\\]|\.zip \(", label.lower())[-1].removesuffix(")")


def ungrouped(rows: Rows, column: str) -> Rows:
    """For Census's figures, which never have three decimals: `1.234` and `1,234` are thousands."""
    if (
        not pa.types.is_string(rows[column].type)
        or pc.all(pc.ascii_is_decimal(rows[column])).as_py()
    ):
        return rows
    text = rows.text(column)
    text = pc.replace_substring_regex(text, r"\(r\d+\)$", "")  # FactFinder's mark of a revision
    return rows.with_column(column, without_marks(text, r"^-?[1-9]\d{0,2}([.,]\d{3})+$", "[.,]"))


def census_counts(rows: Rows, column: str) -> np.ndarray:
    return counts(ungrouped(rows, column), column)


def area_level(columns: list[str]) -> str | None:
    """The smallest level. ZCTAs cut across all but blocks, so against those the first wins."""
    smallest = next((level for level in reversed(NESTED) if level in columns), None)
    if smallest == "block":
        return smallest
    return next((column for column in columns if column in (smallest, "zcta")), None)


class YearNotHeldError(InputError):
    def __init__(self, label: str, years: Collection[int], wanted: int | None) -> None:
        self.years, listed = sorted(years), ", ".join(map(str, sorted(years)))
        cause = f"The file holds the population of {listed}{f', not {wanted}' if wanted else ''}."
        super().__init__(
            label, cause, "Set `population_year` in study.yml to a year that it holds."
        )


def choose_year(
    label: str, years: Collection[int], wanted: int | None, account: Account | None = None
) -> int:
    account = account or Account()
    year, usual = wanted, account.usual_year
    if wanted is None and (len(years) == 1 or usual):
        year = min(years, key=lambda held: abs(held - (usual or 0)))
    if year is not None and year in years:
        others = f", of the years {min(years)} to {max(years)}" * (len(years) > 1)
        account.tell_year(year, f"{year}{others}")
        account.years = sorted(years)
        return year
    raise YearNotHeldError(label, years, wanted)


def plain_words(rows: Rows, column: str) -> pa.Array:
    """`Some college` as `some_college`."""
    return pc.replace_substring_regex(pc.ascii_lower(rows.text(column)), r"[ -]+", "_")
