"""Reads lines without ever holding one that is past the limit."""

from collections.abc import Iterator
from typing import IO, AnyStr

from tractwise import limits


def next_line(file: IO[AnyStr]) -> AnyStr:
    """Stops one character past the limit, which `check_lines` then refuses."""
    return file.readline(limits.LINE.most + 1)


def check_lines(chunk: AnyStr, first_line: int, label: str) -> None:
    end = "\n" if isinstance(chunk, str) else b"\n"
    start = 0
    while len(chunk) - start > limits.LINE.most:
        last = chunk.rfind(end, start, start + limits.LINE.most + 1)
        if last < 0:
            raise limits.LINE.refusal(label, line=first_line + chunk.count(end, 0, start))
        start = last + 1


def numbered_lines(file: IO[AnyStr], label: str) -> Iterator[tuple[int, AnyStr]]:
    number = 0
    while line := next_line(file):
        number += 1
        check_lines(line, number, label)
        yield number, line
