"""What one dataset holds: a scenario's trials at each value of a sweep."""

import json
import math
from collections.abc import Iterable
from functools import cache, cached_property
from itertools import pairwise
from pathlib import Path

from pydantic import Field

from ris_core.artifact.datasets import fingerprint, layout, older
from ris_core.artifact.datasets.sweep import Sweep, changed, coordinate, rows
from ris_core.artifact.files import validate
from ris_core.estimation.methods import ESTIMATORS
from ris_core.experiments.point import Estimator, SweepPoint, Tracker
from ris_core.model.fields import Positive, Strict
from ris_core.model.parts import PORTABLE, Choice, Part, swept
from ris_core.model.scenario import Scenario
from ris_core.registry import addition

TRIALS_PER_RUN = 5
"""A path gets one run for this many trials: 200 for 1,000."""


class Series(Strict):
    """A dataset's attribute `job`."""

    scenario: Scenario
    """At the sweep's first value."""
    seed: int
    estimators: tuple[Estimator, ...]
    whole_frames: bool = True
    """Otherwise a point draws only what its receiver reads, if its scenario allows that."""
    sweep: Sweep = Field(default_factory=dict)
    share: Positive = 1.0
    """The fraction of the setting `trials` that it gets."""
    tracker: Tracker | None = None

    @classmethod
    def from_text(cls, text: str, version: int = layout.FORMAT_VERSION) -> "Series":
        stored = older.described(json.loads(text), version)
        return cls(**{key: stored[key] for key in cls.model_fields.keys() & stored})

    @property
    def text(self) -> str:
        """Defaults are left out, so that a new setting changes no old dataset's description."""
        return self.model_dump_json(exclude_defaults=True, context=PORTABLE)

    @cached_property
    def points(self) -> list[SweepPoint]:
        shared = self.seed, self.estimators, self.whole_frames, self.tracker
        return [_point(self.scenario, tuple(row.items()), *shared) for row in rows(self.sweep)]

    @property
    def code(self) -> str:
        """The fingerprint of the code that computes it."""
        further = dict.fromkeys(place for point in self.points for place in further_code(point))
        return fingerprint.fingerprint(*fingerprint.SIMULATION, *further)

    @property
    def axis(self) -> str | None:
        """The name of the swept dimension. CF asks that a coordinate of that name be monotonic."""
        for key, values in self.sweep.items():
            return coordinate(key) if all(a < b for a, b in pairwise(values)) else layout.POINT
        return None

    def count(self, trials: int) -> int:
        """How many trials each point gets when the setting `trials` has this value."""
        if not trials:
            return 0
        wanted = trials * self.share / (TRIALS_PER_RUN if self.scenario.path else 1)
        count = math.ceil(round(wanted, 6)) or 1
        if not (cells := self.scenario.cells):
            return count
        is_random = self.scenario.noise or self.scenario.surfaces > 1 or self.scenario.random_phase
        return math.prod(cells.shape) * (count if is_random else 1)


def further_code(point: SweepPoint) -> tuple[Path, ...]:
    """What a point runs beside the paper's half."""
    is_papers = all(name in ESTIMATORS.papers for name in point.estimators) and not point.tracker
    is_papers &= point.scenario.is_papers and (point.is_fast or point.whole_frames)
    return (() if is_papers else fingerprint.BEYOND) + code_of_own(point.own_parts)


def code_of_own(parts: Iterable[Part]) -> tuple[Path, ...]:
    """Their code and their data, with all that our public functions run, as they may call those."""
    own = [file for part in parts for file in addition("own_files")(part)]
    return (*fingerprint.in_package("api.py arguments.py bounds beyond"), *own) if own else ()


@cache
def identity(point: SweepPoint, estimator: Choice) -> str:
    """The same for two points exactly if this estimator has the same trials at both."""
    content = point.model_dump(mode="json", exclude_defaults=True, context=PORTABLE)
    name = content.pop("estimators")[point.estimators.index(estimator)]
    text = name if isinstance(name, str) else json.dumps(name, sort_keys=True)
    return fingerprint.digest(json.dumps(content, sort_keys=True), text)


@cache
def _point(
    first: Scenario,
    changes: tuple[tuple[str, float], ...],
    seed: int,
    estimators: tuple[Choice, ...],
    whole_frames: bool,
    tracker: Choice | None,
) -> SweepPoint:
    scenario = changed(first, row := dict(changes))
    content = {
        "scenario": scenario,
        "seed": seed,
        "estimators": [swept(one, row) for one in estimators],
        "whole_frames": whole_frames or not scenario.allows_fast_path,
        "tracker": swept(tracker, row),
    }
    return validate(SweepPoint, content)
