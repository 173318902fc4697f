"""A rough guess at the time that a build has left, which improves as it goes."""

import statistics
from collections.abc import Sequence
from dataclasses import dataclass, field

STAGES = ("Starting", "Reading files", "Preparing", "Fitting", "Estimating areas", "Publishing")
_STARTED_BY = {"fitted": "Fitting", "input_tables": "Reading files", "publish": "Publishing"}
_ENDED_BY = {"input_tables": "Preparing", "fitted": "Estimating areas"}
# Seconds on two cores, where the median node takes `_USUAL_NODE`.
_USUAL_NODE, _MEAN_NODE, _COMPILING, _AFTER_A_FIT = 0.03, 0.07, 100.0, 2.0
_A_FIT = {"nuts": 4.0, "laplace": 2.0}
_HEAVY = 1.0  # a node that takes longer is working through the population
# A measure's areas take about this share of the time that preparing the population took.
_A_MEASURE = 0.5


@dataclass
class Forecast:
    """`bulk` is what the population took in an earlier build, and `kept` counts its fits."""

    bulk: float = 0.0
    kept: int = 0
    measures: Sequence[tuple[str, str]] = ()  # each one's model and engine
    nodes: int = 0
    stage: str = STAGES[0]
    _since: dict[str, float] = field(default_factory=dict)
    _seconds: list[float] = field(default_factory=list)
    _heavy: float = 0.0
    _fits: dict[int, float] = field(default_factory=dict)  # when each began, by position

    def _enter(self, stage: str | None, now: float) -> None:
        if stage:
            self.stage = stage
            self._since[stage] = now

    def start(self, node: str, now: float) -> None:
        self._enter(_STARTED_BY.get(node), now)

    def finish(self, node: str, seconds: float, now: float) -> None:
        self._seconds.append(seconds)
        if self.stage == "Preparing" and seconds > _HEAVY:
            self._heavy += seconds
            self.bulk = max(self.bulk, self._heavy)
        self._enter(_ENDED_BY.get(node), now)

    def fit(self, position: int, now: float) -> None:
        self._fits[position] = now

    def _usual(self, position: int) -> float:
        """The first measure of each model that PyMC holds compiles it."""
        own = self.measures[position]
        made = [self.measures[at] for at in self._wanted() if at < position]
        return _A_FIT[own[1]] + _COMPILING * (own[0] == "relative_risk" and own not in made)

    def _wanted(self) -> list[int]:
        """The measures that have been fitted anew, and those that seem still to need it."""
        if STAGES.index(self.stage) > STAGES.index("Fitting"):
            return list(self._fits)
        first = max(self._fits) + 1 if self._fits else self.kept
        return [*self._fits, *range(first, len(self.measures))]

    def _fitting(self, pace: float, now: float) -> float:
        """Finished fits set the pace of the rest."""
        usual, starts = [self._usual(at) for at in self._wanted()], list(self._fits.values())
        if (done := max(len(starts) - 1, 0)) > 0:
            pace = (starts[-1] - starts[0]) / sum(usual[:done])
        running = now - starts[-1] if starts else 0
        own = max(pace * sum(usual[done : done + 1]) - running, running / 4)
        return own + pace * sum(usual[done + 1 :])

    def left(self, now: float) -> float | None:
        """None until the files are read, since their size decides it."""
        at = STAGES.index(self.stage)
        if at < STAGES.index("Preparing") or not self.measures:
            return None
        pace = statistics.median(self._seconds) / _USUAL_NODE if len(self._seconds) > 20 else 1
        is_fitted = at > STAGES.index("Fitting")
        areas = len(self._wanted()) * (_AFTER_A_FIT * pace + _A_MEASURE * self.bulk)
        spent = now - self._since["Estimating areas"] if is_fitted else 0
        light = max(self.nodes - len(self._seconds), 1) * _MEAN_NODE * pace
        fitting = 0 if is_fitted else self._fitting(pace, now)
        least = spent / (20 if self.stage == "Publishing" else 5)  # once the guess is overrun
        return light + fitting + max(areas - spent, least)
