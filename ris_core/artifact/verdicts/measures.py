"""Curves with their bootstrap draws, and the numbers that a criterion takes from them.

"Clearly" means that a 95 % interval is wholly on one side. Every curve is resampled with the same
trials, which keeps comparisons on shared randomness paired.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np

from ris_core.model.system import System

Result = Literal["holds", "partly", "fails", "undecided", "not comparable", "measured"]
SLIGHT = 0.05
"""A relative difference that the paper's plots would not show."""


class NotComparable(Exception):
    """The curves lack what the test needs, as after a user has shortened a sweep."""


@dataclass(frozen=True)
class Resampled:
    label: str
    x: np.ndarray
    """[row], or [row, xy] for a map."""
    y: np.ndarray
    """[draw, row]: the measurement, then its bootstrap draws. A bound has no draws."""
    printed: float | None = None
    system: System = field(default_factory=System)
    places: Sequence[str] = ()
    """Each row's swept settings, in words."""

    def at(self, row: int) -> str:
        return f" at {self.places[row]}" if self.places else ""


class Measured(NamedTuple):
    what: str
    of: str
    """The curve or the point."""
    value: float
    low: float
    high: float
    result: Result = "measured"
    printed: float | None = None
    """The paper's value."""
    least: float | None = None
    most: float | None = None
    """The limits that it is held to."""

    def between(self, least: float | None, most: float | None) -> "Measured":
        above, below = -np.inf if least is None else least, np.inf if most is None else most
        holds = above < self.low and self.high < below
        fails = self.high <= above or self.low >= below
        result: Result = "holds" if holds else "fails" if fails else "undecided"
        return self._replace(result=result, least=least, most=most)

    def under(self, limit: float) -> "Measured":
        return self.between(None, limit)

    def over(self, limit: float) -> "Measured":
        return self.between(limit, None)

    def within(self, factor: float, of: float) -> "Measured":
        return self.between(of / factor, of * factor)


Criterion = Callable[..., list[Measured]]


def measure(what: str, of: str, draws: np.ndarray) -> Measured:
    finite = draws[np.isfinite(draws)]
    low, high = np.percentile(finite, [2.5, 97.5]) if np.isfinite(draws[0]) else draws[[0, 0]]
    return Measured(what, of, float(draws[0]), float(low), float(high))


def value(curves: Sequence[Resampled]) -> list[Measured]:
    """Each curve's least value is reported, and nothing is judged."""
    return [measure("value", c.label, c.y.min(axis=1))._replace(printed=c.printed) for c in curves]


def worst_excess(what: str, places: Sequence[str], ratios: np.ndarray) -> Measured:
    """The worst of ratios [draw, point] that should not exceed 1. It can only count against."""
    worst = int(np.percentile(ratios, 2.5, axis=0).argmax())
    found = measure(what, places[worst], ratios[:, worst]).under(1 + SLIGHT)
    return found if found.result == "fails" else found._replace(result="measured")


def combined(results: Iterable[Result]) -> Result:
    """The whole from its parts. What cannot be decided neither hides a failure nor becomes one."""
    parts = set(results)
    if parts & {"partly", "fails"}:
        return "partly" if parts & {"partly", "holds"} else "fails"
    order: tuple[Result, ...] = ("not comparable", "undecided", "holds")
    return next((result for result in order if result in parts), "measured")


def pairs(curves: Sequence[Resampled]) -> list[tuple[Resampled, Resampled]]:
    return list(zip(curves[::2], curves[1::2], strict=True))


def ascending(curve: Resampled, at_least: int) -> Resampled:
    if len(set(curve.x)) < at_least:
        raise NotComparable(f"its sweep has fewer than {at_least} points")
    order = curve.x.argsort()
    places = [curve.places[row] for row in order] if curve.places else ()
    return Resampled(curve.label, curve.x[order], curve.y[:, order], places=places)
