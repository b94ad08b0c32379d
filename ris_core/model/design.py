"""The surfaces' phase design: a code over slots times a profile over elements."""

import numpy as np

from ris_core.model.scenario import System

FLIPPED_ELEMENT = 1
"""The one element that Algorithm 2 reads, counted from 0."""


def codes(system: System) -> np.ndarray:
    """γ [surface, slot pair]: columns of the T/2-point DFT matrix."""
    length = system.slots_per_interval // 2
    return np.exp(-2j * np.pi * np.outer(np.arange(system.surfaces), np.arange(length)) / length)


def slot_codes(system: System) -> np.ndarray:
    """ω [surface, slot of an interval]: each entry of γ, then its negative."""
    return np.kron(codes(system), [1, -1])


def profile(system: System) -> np.ndarray:
    """Ω [interval, element], of modulus one and the same on every surface."""
    element = np.arange(system.elements)
    chirp = np.tile(np.exp(1j * np.pi * element**2 / system.elements), (system.intervals, 1))
    if system.profile == "varied":
        return chirp * np.exp(2j * np.pi * np.outer(_beams(system.intervals), element))
    chirp[1::2, FLIPPED_ELEMENT] *= -1
    return chirp


def _beams(intervals: int) -> np.ndarray:
    """The phase step between elements in each interval, in cycles."""
    interval = np.arange(intervals)
    return interval * (interval + 1) / 2 % intervals / intervals
