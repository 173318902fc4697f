"""A model whose linear predictor is a cell's part plus an area's part, with normal effects."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np
import pandas as pd
from scipy import sparse

from tractwise.cells import CELLS, Floats, Indices
from tractwise.fitting.patterns import Pattern

Diagnostics = dict[str, float | bool | None]


@dataclass(frozen=True)
class Gamma:
    """The prior of an SD that is learned. Shape 2 keeps it off zero, which no real spread is."""

    rate: float
    shape: float = 2.0

    def __str__(self) -> str:
        return f"Gamma({self.shape:g}, {self.rate:g})"


@dataclass(frozen=True)
class Term:
    """Effects `basis @ x` for the rows of `labels`, where each x is Normal(0, sd)."""

    name: str
    over: Literal["cell", "area"]
    labels: pd.DataFrame
    membership: Floats | sparse.csr_array  # how much of each effect each cell or area takes
    basis: Floats
    sd: float | Gamma
    form: str = "Normal"  # for the printed priors


@dataclass(frozen=True)
class Design:
    """Terms that are shared among areas, and one more effect that is each area's own."""

    terms: tuple[Term, ...]  # those over cells first
    own_scale: Floats  # an area's own effect is this times a Normal(0, own_sd)
    own_sd: float | Gamma = 1.0

    @cached_property
    def slices(self) -> dict[str, slice]:
        ends = np.cumsum([term.basis.shape[1] for term in self.terms])
        return {
            term.name: slice(end - term.basis.shape[1], end)
            for term, end in zip(self.terms, ends, strict=True)
        }

    def _columns(self, over: str, rows: int) -> Floats:
        parts = [term.membership @ term.basis for term in self.terms if term.over == over]
        padded = (np.pad(part, ((0, rows - len(part)), (0, 0))) for part in parts)
        return np.hstack([np.empty((rows, 0)), *padded])

    @cached_property
    def cell_columns(self) -> Floats:
        """A row for each cell, and then for each trait that a term reaches, as in `Rows`."""
        reached = [term.membership.shape[0] for term in self.terms if term.over == "cell"]
        return self._columns("cell", max([CELLS, *reached]))

    @cached_property
    def area_columns(self) -> Floats:
        return self._columns("area", len(self.own_scale))

    @cached_property
    def learned(self) -> dict[str, Gamma]:
        sds = {term.name: term.sd for term in self.terms} | {"own": self.own_sd}
        return {name: sd for name, sd in sds.items() if isinstance(sd, Gamma)}

    def with_cell_term(self, term: Term) -> "Design":
        count = sum(term.over == "cell" for term in self.terms)
        return replace(self, terms=(*self.terms[:count], term, *self.terms[count:]))

    def prior_sds(self, learned: Floats) -> tuple[Floats, float]:
        """The SD of each shared coefficient, and of the areas' own, given the learned ones."""
        known = dict(zip(self.learned, learned, strict=True))
        shared = [np.full(t.basis.shape[1], known.get(t.name, t.sd)) for t in self.terms]
        return np.concatenate(shared), known.get("own", self.own_sd)

    def parts(self, shared: Floats, own: Floats) -> tuple[Floats, Floats]:
        """The cells' and the areas' parts of the predictor. Draws may lie along a second axis."""
        split = self.cell_columns.shape[1]
        own_part = (self.own_scale * own.T).T
        return self.cell_columns @ shared[:split], self.area_columns @ shared[split:] + own_part


@dataclass(frozen=True)
class Rows:
    """The pairs of area and cell that have data, sorted by area.

    A trait, such as income, splits a cell. Each names one more row of the cells' part to add.
    """

    area: Indices
    cell: Indices
    traits: tuple[Indices, ...] = ()

    @property
    def personal(self) -> tuple[Indices, ...]:
        return (self.cell, *self.traits)

    @cached_property
    def _patterns(self) -> dict[tuple[int, int], Pattern]:
        return {}

    def pattern(self, design: Design) -> Pattern:
        sizes = len(design.cell_columns), len(design.own_scale)
        if sizes not in self._patterns:
            self._patterns[sizes] = Pattern(self.personal, self.area, *sizes)
        return self._patterns[sizes]


@dataclass(frozen=True)
class Posterior:
    """Draws lie along the last axis."""

    shared: Floats
    own: Floats
    sds: dict[str, Floats]
    diagnostics: Diagnostics

    def effects(self, design: Design, term: Term) -> Floats:
        return term.basis @ self.shared[design.slices[term.name]]
