"""Text that is not Unicode does not name its code page. This tells when Windows-1252 is wrong."""

import re

# The letters of Spanish, French, Portuguese and German, which are those of US place names.
_SMALL = "áàâãäçéèêëíîïñóôõöúùûü"
_LETTERS = _SMALL + _SMALL.upper() + "ß"
_DASHES = "\u2013\u2014"
_PUNCTUATION = f"\xa0\u2018\u2019\u201c\u201d\u2026°§½±{_DASHES}"
_UNLIKELY = re.compile(
    rf"[^\x00-\x7f{_LETTERS}{_PUNCTUATION}]"
    rf"|[{_LETTERS}]{{3}}|\b[{_LETTERS}]{{2}}\b"  # another alphabet
    rf"|[a-z][{_SMALL.upper()}]"
    rf"|[A-Za-z][{_DASHES}\u2026°§½\u201c][a-z]"  # the Mac's and DOS's accented letters
    r"|[a-z]\u2019(?!s\b)[a-z]|[a-z]\xa0[a-z]"
)


def first_garbled(values: list[str]) -> int | None:
    """The first odd value of a column that was decoded as Windows-1252 for want of better.

    A wrong code page spoils most accented values. A few odd ones are the publisher's own.
    """
    accented = {value for value in values if not value.isascii()}
    odd = set(filter(_UNLIKELY.search, accented))
    if not odd or len(odd) < len(accented) / 3:
        return None
    return next(row for row, value in enumerate(values) if value in odd)


def decoded(raw: bytes, otherwise: str = "cp1252") -> str:
    try:
        return raw.decode()
    except UnicodeDecodeError:
        return raw.decode(otherwise, "replace")
