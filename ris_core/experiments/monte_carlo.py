"""A point's trials, a block at a time."""

import math
from collections.abc import Iterator

import numpy as np

from ris_core.experiments.localization import localization
from ris_core.experiments.point import SweepPoint
from ris_core.experiments.tracking import tracking

SAMPLES_AT_ONCE = 2**21
BLOCK_SIZES = (1000, 500, 200, 100, 50, 10, 2)


def block_size(point: SweepPoint) -> int:
    """How many trials are computed together: as many as keep the memory small."""
    scenario = point.scenario
    frames = scenario.path.steps if scenario.path else 1
    samples = frames * scenario.surfaces * len(scenario.receivers_m) * 32
    if not point.is_fast:
        samples = max(samples, math.prod(scenario.frame_shape))
    return next((size for size in BLOCK_SIZES if size * samples <= SAMPLES_AT_ONCE), 1)


def run(point: SweepPoint, trials: range) -> Iterator[dict[str, np.ndarray]]:
    """Records of `trials` in order, as arrays whose first axis is the trial."""
    experiment, size = tracking if point.scenario.path else localization, block_size(point)
    for first in range(trials.start, trials.stop, size):
        yield experiment(point, range(first, min(first + size, trials.stop)))
