"""One simulation job: a scenario, a seed, and the estimators that share its frames."""

import importlib
import importlib.util
import sys
from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from ris_core.estimation.estimates import Estimates
from ris_core.estimation.separation import WholeEchoes, cancel_static
from ris_core.experiments.shortcut import DrawnEchoes
from ris_core.model.channel import Links
from ris_core.model.fields import Strict
from ris_core.model.scenario import Scenario, System
from ris_core.model.world import World


class Job(Strict):
    """All that decides a trial's result. `function`, `tracker` and `bundled` are a `Method`'s."""

    scenario: Scenario
    seed: int
    estimators: tuple[str, ...]
    function: str
    bundled: bool
    tracker: str | None = None
    whole_frames: bool = True

    def receive(self, world: World, echoes: Links, surfaces: int) -> dict[str, Estimates]:
        """Send one frame a trial through each estimator, for the first `surfaces`."""
        system, function = self.scenario.system, load(self.function)
        if not self.whole_frames:
            drawn = DrawnEchoes(self.scenario, world.as_timed(echoes), world.noise)
            return dict(function(drawn, system, self.estimators, surfaces))
        frames = world.frames(echoes)
        return estimate(function, self.bundled, frames, system, self.estimators, surfaces)


def estimate(
    function: Callable[..., Any],
    bundled: bool,
    frames: np.ndarray,
    system: System,
    names: Sequence[str],
    surfaces: int,
) -> dict[str, Estimates]:
    """Run an estimator of either form on whole frames."""
    if bundled:
        return dict(function(WholeEchoes(cancel_static(frames)), system, names, surfaces))
    found = function(frames, system)
    shape = (len(frames), system.surfaces, 2)
    if not isinstance(found, Estimates) or np.shape(found.position_m) != shape:
        raise ValueError(
            f"estimator {names[0]}: must return Estimates whose position_m is "
            f"[frame, surface, xy] = {shape}"
        )
    return {names[0]: found.select(np.s_[:, :surfaces])}


@cache
def load(entry: str) -> Callable[..., Any]:
    """The function named by `module:function` or `file.py:function`."""
    source, _, name = entry.rpartition(":")
    if source.endswith(".py"):
        spec = importlib.util.spec_from_file_location(f"_estimator_{Path(source).stem}", source)
        assert spec and spec.loader
        sys.path.append(str(Path(source).parent))
        module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(module)
    else:
        module = importlib.import_module(source)
    function: Callable[..., Any] = getattr(module, name)
    return function
