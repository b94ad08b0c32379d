"""A user's estimator, with its result checked and its random numbers seeded."""

from collections.abc import Sequence

import numpy as np

from ris_core.beyond.own.calling import call, fault
from ris_core.beyond.own.seeding import seeded
from ris_core.estimation.estimates import Estimates, joined
from ris_core.estimation.methods import estimate_all
from ris_core.model.parts import Choice, Part, own
from ris_core.model.system import System
from ris_core.model.world import World

_known_to_draw: set[tuple[Choice, ...]] = set()


def estimate(estimator: Part, frames: np.ndarray, system: System) -> Estimates:
    found = call(estimator, "estimator", frames, system)
    if not isinstance(found, Estimates):
        problem = f"must return Estimates(position_m), and not {type(found).__name__}"
        raise fault(estimator, "estimator", problem)
    links = len(frames), system.surfaces, len(system.receivers_m)
    shapes = {"position_m": (*links[:2], 2), "covariance_m2": (*links[:2], 2, 2)}
    shapes |= dict.fromkeys(("path_length_m", "alpha", "doppler_hz", "amplitude"), links)
    for field, shape in shapes.items():
        if (values := getattr(found, field)) is not None and np.shape(values) != shape:
            problem = f"its {field} must be [frame, surface, ...] = {shape}; got {np.shape(values)}"
            raise fault(estimator, "estimator", problem)
    return found


def estimate_repeatably(
    names: Sequence[Choice], frames: np.ndarray, world: World, step: int, surfaces: int
) -> dict[Choice, Estimates]:
    """An estimator that draws random numbers gets a frame at a time, seeded by its trial."""
    system = world.scenario.system
    if tuple(names) not in _known_to_draw:
        with seeded(0) as has_drawn:
            found = estimate_all(names, frames.copy() if own(*names) else frames, system, surfaces)
            if not has_drawn():
                return found
        _known_to_draw.add(tuple(names))
    parts = []
    for frame, trial in zip(frames, world.trials, strict=True):
        with seeded(world.seed, trial, step):
            parts.append(estimate_all(names, frame[None], system, surfaces))
    return {name: joined([part[name] for part in parts]) for name in names}
