"""A rough guess at the time that a build has left, which improves as it goes."""

import statistics
from collections.abc import Sequence
from dataclasses import dataclass, field

STAGES = ("Starting", "Reading files", "Preparing", "Fitting", "Estimating areas", "Publishing")
_STARTED_BY = {"fitted": "Fitting", "input_tables": "Reading files", "publish": "Publishing"}
_ENDED_BY = {"input_tables": "Preparing", "fitted": "Estimating areas"}
# Seconds on two cores, where the median node takes `_USUAL_NODE`.
_USUAL_NODE, _MEAN_NODE, _COMPILING, _AFTER_A_FIT = 0.06, 0.13, 55.0, 3.0
_A_FIT = {"nuts": 10.0, "laplace": 3.0}
_HEAVY = 1.0  # a node that takes longer is working through the population
# A measure's areas take about this share of the time that preparing the population took.
_A_MEASURE = 0.8


@dataclass
class Forecast:
    """`bulk` is what the population took in an earlier build, and `kept` counts its fits."""

    bulk: float = 0.0
    kept: int = 0
    engines: Sequence[str] = ()  # of each measure
    nodes: int = 0
    stage: str = STAGES[0]
    _since: dict[str, float] = field(default_factory=dict)
    _seconds: list[float] = field(default_factory=list)
    _heavy: float = 0.0
    _fits: list[float] = field(default_factory=list)  # when each began
    _waiting: int | None = None  # measures after the one being fitted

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
        """Later measures are expected to need fits too, unless the earlier ones' were kept."""
        self._fits.append(now)
        self._waiting = len(self.engines) - position - 1

    def _fitting(self, new: int, pace: float, now: float) -> float:
        usual = statistics.fmean(_A_FIT[engine] for engine in self.engines) * pace
        first = (usual + _COMPILING * pace * ("nuts" in self.engines)) * (new > 0)
        if not self._fits:
            return first + usual * max(new - 1, 0)
        taken = [end - start for start, end in zip(self._fits[1:], self._fits[2:], strict=False)]
        each, running = statistics.fmean(taken or [usual]), now - self._fits[-1]
        expected = first if len(self._fits) == 1 else each
        return max(expected - running, running / 4) + each * (self._waiting or 0)

    def left(self, now: float) -> float | None:
        """None until the files are read, since their size decides it."""
        at = STAGES.index(self.stage)
        if at < STAGES.index("Preparing") or not self.engines:
            return None
        pace = statistics.median(self._seconds) / _USUAL_NODE if len(self._seconds) > 20 else 1
        is_fitted = at > STAGES.index("Fitting")
        if self._fits or is_fitted:
            new = len(self._fits) + (0 if is_fitted else self._waiting or 0)
        else:
            new = max(len(self.engines) - self.kept, 0)
        areas = new * (_AFTER_A_FIT * pace + _A_MEASURE * self.bulk)
        spent = now - self._since["Estimating areas"] if is_fitted else 0
        light = max(self.nodes - len(self._seconds), 1) * _MEAN_NODE * pace
        fitting = 0 if is_fitted else self._fitting(new, pace, now)
        least = spent / (20 if self.stage == "Publishing" else 5)  # once the guess is overrun
        return light + fitting + max(areas - spent, least)
