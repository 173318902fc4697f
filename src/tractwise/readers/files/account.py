"""What a reader understood of a file, for `tractwise check`, the results and the report."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import pyarrow as pa

SCHEMA = pa.schema(
    [("position", pa.int32()), ("topic", pa.string()), ("detail", pa.string())]
).append(pa.field("value", pa.float64()))


def a_few(names: Sequence[str], most: int = 8) -> str:
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(names[:most]) + more


@dataclass
class Account:
    unchecked: frozenset[str] = frozenset()  # columns to take as they stand, as `plain_name`s
    usual_year: int | None = None  # the nearest to it is read if `population_year` is not set
    facts: dict[tuple[str, str], float | None] = field(default_factory=dict)  # by topic and detail
    years: list[int] = field(default_factory=list)  # that `population_year` could pick

    @property
    def year(self) -> int | None:
        """That of the people or values that were read, if the file states it."""
        years = (value for (topic, _), value in self.facts.items() if topic == "year" and value)
        return next(map(int, years), None)

    def tell(self, topic: str, detail: str, value: float | None = None) -> None:
        self.facts[topic, detail] = value

    def tell_year(self, year: int, detail: str = "") -> None:
        """The year whose people or values the file gives."""
        self.tell("year", detail or str(year), year)

    def warn(self, detail: str) -> None:
        """It also becomes a notice, after the file's name."""
        self.tell("notice", detail)

    def table(self) -> pa.Table:
        rows = [(at, *key, value) for at, (key, value) in enumerate(self.facts.items())]
        return pa.Table.from_struct_array(pa.array(rows, pa.struct(SCHEMA)))
