"""The queries in the README and the manual, with the output shown for them."""

import re
from dataclasses import dataclass
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
_EXAMPLE = re.compile(r"```sql\n(.*?)```\n\n?((?:\|[^\n]*\n)*)", re.DOTALL)


@dataclass(frozen=True)
class Example:
    name: str
    sql: str
    table: list[list[str]]
    is_of_demo: bool

    def __str__(self):
        return self.name

    def check(self, found):
        """Numbers may move by the sampler's noise, which differs between machines."""
        assert len(found) == len(self.table) - 1
        for shown, row in zip(self.table[1:], found.itertuples(index=False), strict=True):
            for text, value in zip(shown, row, strict=True):
                if isinstance(value, str):
                    assert text == value
                else:
                    assert float(text) == pytest.approx(value, rel=0.1, abs=0.15)


def queries(page):
    text = page.read_text()
    for number, match in enumerate(_EXAMPLE.finditer(text), 1):
        lines = [line for line in match[2].splitlines() if not line.startswith("|--")]
        table = [[cell.strip() for cell in line.strip("|").split("|")] for line in lines]
        is_of_demo = bool(table) and "demo" in text[: match.start()].split("\n\n")[-2]
        yield Example(f"{page.stem} {number}", match[1], table, is_of_demo)
