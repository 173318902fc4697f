"""The most that an input may hold. Each limit is above real use: see docs/reference/limits.md."""

from pathlib import Path
from typing import NamedTuple

from tractwise.errors import InputError


class Limit(NamedTuple):
    most: int
    cause: str  # with {} for the limit
    fix: str

    def refusal(self, file: Path | str, **details: object) -> InputError:
        return InputError(file, self.cause.format(f"{self.most:,}", **details), self.fix)

    def check(self, amount: float, file: Path | str, **details: object) -> None:
        if amount > self.most:
            raise self.refusal(file, **details)


GB = 10**9
_UNPACK = "Unpack it yourself, and list the files that you need."
_SPLIT = "Split it into several files, such as one for each state or year."

UNPACKED_GB = Limit(100, "It unpacks to more than the limit of {} GB.", _UNPACK)
EXPANSION = Limit(500, "It unpacks to more than the limit of {} times its size.", _UNPACK)
ANY_EXPANSION_BYTES = 100 * 10**6  # a small file may be very repetitive
SPARE_DISK_BYTES = 100 * 10**6  # what unpacking leaves free
NESTING = Limit(4, "It has archives within archives, past the limit of {} deep.", _UNPACK)
MEMBERS = Limit(10_000, "It holds more than the limit of {} files.", _UNPACK)
WHOLE_FILE_GB = Limit(4, "A file of this format is read whole, and the limit is {} GB.", _SPLIT)

COLUMNS = Limit(20_000, "It has more than the limit of {} columns.", "Save only those you need.")
LINE = Limit(
    1_000_000,
    "Line {line} is longer than the limit of {} characters.",
    "Check that the file is a table, with each row on its own line.",
)
CELLS = Limit(
    50_000_000,
    "The workbook's sheets span more than the limit of {} cells.",
    "Delete any stray cell far from the table, or save the table as CSV.",
)
RECORDS = Limit(50_000_000, "It holds, or claims to hold, more than the limit of {} rows.", _SPLIT)

_ONLY_SETTINGS = "Keep to the keys in the manual, and put data in files of its own."
STUDY_SIZE = Limit(
    1_000_000,
    "It is longer than the limit of {} characters, with each alias written out.",
    _ONLY_SETTINGS,
)
STUDY_VALUES = Limit(
    50_000,
    "It holds more than the limit of {} values, with each alias written out.",
    _ONLY_SETTINGS,
)
STUDY_DEPTH = Limit(20, "Its lists and keys are nested past the limit of {} deep.", _ONLY_SETTINGS)
STUDY_VALUE = Limit(
    10_000, "A value on line {line} is longer than the limit of {} characters.", "Shorten it."
)
FILES = Limit(20_000, "`{role}` matches more than the limit of {} files.", "Name fewer folders.")
MEASURES = Limit(1000, "It lists more than the limit of {} measures.", "Split the study in two.")
DRAWS = 10_000

EXPRESSION_LENGTH = 4000
EXPRESSION_DEPTH = 100
EXPRESSION_BRACKETS = 20  # and functions; the parser overflows Python's stack at about 40
EXPRESSION_TERMS = 10_000  # once the parts that SQL repeats are written out
EXPRESSION_TEXT = 200  # characters between quotes
EXPRESSION_WILDCARDS = 4  # `%` in a pattern, each of which multiplies the time of a match
