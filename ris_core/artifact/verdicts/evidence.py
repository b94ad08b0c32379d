"""What a claim is written with: it asks for curves, and puts them to checks."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar

import numpy as np

from ris_core.artifact.files import NotArchived, validate
from ris_core.artifact.markdown import number
from ris_core.artifact.settings.curves import TableSpec
from ris_core.artifact.settings.figures import fill, on_grid
from ris_core.artifact.settings.readings import Peak, Thinning
from ris_core.artifact.settings.user import Settings
from ris_core.artifact.verdicts.measures import Criterion, Measured, NotComparable, Resampled, value
from ris_core.model.scenario import Path

T = TypeVar("T")
CURVE_KEYS = {*TableSpec.model_fields, "path", "receivers"}
ABSENT = "(not in this run)"


class WantedCurve(NamedTuple):
    label: str
    spec: TableSpec
    printed: float | None
    """The paper's value."""


@dataclass(frozen=True)
class Check:
    """A criterion applied to some curves. In a sentence it stands for its first number."""

    about: str
    criterion: Criterion
    given: dict[str, float]
    decides: bool
    meaning: str
    """Which meaning of a sentence it tests, if that has several."""
    curves: list[tuple[TableSpec, Resampled]]
    measured: list[Measured]
    lacking: str = ""
    """Why nothing was measured."""

    def __getitem__(self, row: int) -> str:
        return number(self.measured[row].value, digits=2) if self.measured else ABSENT

    @property
    def worst(self) -> str:
        """The greatest of its numbers."""
        return self[int(np.argmax([one.value for one in self.measured] or [0]))]

    def __str__(self) -> str:
        return self[0]


@dataclass
class Evidence:
    """The results of one reading, and a record of what one claim asks of them."""

    settings: Settings
    series: Callable[[WantedCurve], Resampled] | None
    """None in a rehearsal."""
    peak: Peak = "refined"
    thinning: Thinning | None = None
    """Set in the many readings, which have fewer trials and curves than the figures."""
    curves: list[WantedCurve] = field(default_factory=list)
    checks: list[Check] = field(default_factory=list)
    paths: dict[str, Path] = field(default_factory=dict)

    def curve(self, label: str, printed: float | None = None, **keys: Any) -> WantedCurve:
        """`keys` are those of a figure's curve, and any others are changes to the scenario."""
        given = {key: keys.pop(key) for key in CURVE_KEYS & keys.keys()}
        given = fill(self.settings, given, {"set": keys})
        spec = validate(TableSpec, self.thinning.thinned(given) if self.thinning else given, label)
        spec = on_grid(spec) if self.peak == "grid" else spec
        self.curves.append(WantedCurve(label, spec, printed))
        return self.curves[-1]

    def methods(self, label: str, **keys: Any) -> list[WantedCurve]:
        """A curve of the proposed method, and the same of the ToA baseline."""
        proposed = self.curve(f"proposed, {label}", **keys)
        return [proposed, self.curve(f"ToA, {label}", estimator="toa", **keys)]

    def both(self, first: T, second: T) -> list[T]:
        """The two cases that a figure shows. A thinned reading has only the first."""
        return [first] if self.thinning else [first, second]

    def check(
        self,
        about: str,
        criterion: Criterion,
        *curves: WantedCurve,
        decides: bool = True,
        meaning: str = "",
        **given: float,
    ) -> Check:
        """Apply `criterion` with the thresholds `given`. Unless it `decides`, it is only shown."""
        read = []
        try:
            if not self.series:
                raise NotComparable
            read = [(curve.spec, self.series(curve)) for curve in curves]
            with np.errstate(divide="ignore", invalid="ignore"):
                measured, lacking = criterion([series for _, series in read], **given), ""
        except (NotComparable, NotArchived) as lack:
            measured, lacking = [], str(lack)
        self.checks.append(
            Check(about, criterion, given, decides, meaning, read, measured, lacking)
        )
        return self.checks[-1]

    def values(self, about: str, *curves: WantedCurve) -> list[str]:
        """Show each curve's least value, and give it for a sentence."""
        measured = self.check(about, value, *curves, decides=False).measured
        return [number(one.value, digits=2) for one in measured] or [ABSENT] * len(curves)


Examine = Callable[[Evidence], str]


@dataclass(frozen=True)
class Statement:
    """A claim or a finding. Its function makes the checks, and returns what we find."""

    name: str
    where: str
    says: str
    why: str
    figure: str
    causes: tuple[str, ...]
    """Our own figures that explain it."""
    theirs: str
    """The paper's number, or its word in place of one."""
    by_construction: bool
    """Whether the model makes it true, so that it is no evidence."""
    examine: Examine


class Statements(list[Statement]):
    def add(
        self,
        name: int | str,
        where: str = "",
        figure: str = "",
        causes: str = "",
        theirs: str = "",
        by_construction: bool = False,
    ) -> Callable[[Examine], Examine]:
        """List a function. Its docstring's two paragraphs are the statement and our comment."""

        def listed(examine: Examine) -> Examine:
            text = inspect.getdoc(examine) or ""
            says, _, why = (" ".join(part.split()) for part in text.partition("\n\n"))
            about = str(name), where, says.removesuffix("."), why, figure, tuple(causes.split())
            self.append(Statement(*about, theirs, by_construction, examine))
            return examine

        return listed
