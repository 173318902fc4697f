"""CDC's variable names, from the spellings that other programs give them."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

# One of these without its underscore shows that the file's names have lost theirs, or have an X.
_TELLING = ("LLCPWT", "FINALWT", "CNTYWT", "STSTR", "AGEG5YR")
# Any one of these marks a file as BRFSS.
SURVEY_MARKS = frozenset(
    {"_STATE", "_PSU", "GENHLTH", *(lead + name for name in _TELLING for lead in ("_", "X", ""))}
)
# The names that one year's file has both with and without an underscore, from 2005 to 2024.
TWINS = frozenset({"MRACE", "CHOLCHK"})


def cdc_name(name: str) -> str:
    """`_STATE` from R's `X_STATE` or `x.state`, SPSS's `@_STATE` or ArcGIS's `F__STATE`."""
    return re.sub(r"^([X@]|F_)_", "_", re.sub(r"[.\s]", "_", name.strip().upper()))


@dataclass
class Naming:
    sources: dict[str, str] = field(default_factory=dict)  # the column that each name reads
    restored: list[str] = field(default_factory=list)  # names that got their underscore back
    ambiguous: list[str] = field(default_factory=list)  # columns that could be either twin


def name_columns(own: list[str], wanted: Collection[str], renames: Mapping[str, str]) -> Naming:
    """`own` and the keys of `renames` are spelled by `cdc_name`."""
    naming = Naming()
    mapped = {renames[column] for column in own if column in renames}
    for column in own:
        if column in renames:
            naming.sources[renames[column]] = column
        elif column not in mapped:
            naming.sources[column] = column
    lead = next((x for x in ("", "X") if any(x + name in own for name in _TELLING)), None)
    if lead is None:
        return naming
    for column in own:
        name = "_" + column.removeprefix(lead)
        if column in renames or not column.startswith(lead) or name in naming.sources:
            continue
        if column in TWINS:
            if column in wanted or name in wanted:
                naming.ambiguous.append(column)
        elif name in wanted and _is_calculated(column, own):
            naming.sources[name] = column
            naming.restored.append(name)
    return naming


def _is_calculated(column: str, own: list[str]) -> bool:
    """Whether a bare name stands for CDC's calculated variable, where it might be another."""
    if column == "SEX":  # a name in its own right up to 2017; SEXVAR came with _SEX
        return "SEXVAR" in own
    if column == "RACE":  # someone's own, beside another year's variable or an intact name
        return not any(name in ("RACE2", "RACE1") or name.startswith("_") for name in own)
    return True
