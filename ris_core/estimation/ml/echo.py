"""An echo in Y′ as a vector over slot pairs times one over subcarriers, and where to look for it.

A link's parameters are (ξ, α, f_d) in resolution cells: in those units all three are alike.
"""

import numpy as np

from ris_core.model import design, geometry
from ris_core.model.channel import phasors
from ris_core.model.scenario import System

MARGIN_CELLS = 2
"""How far the delays searched go past those of the search box."""


def cell(system: System) -> np.ndarray:
    """The size of a resolution cell in ξ (m), α and f_d (Hz)."""
    return np.array(
        [
            system.path_length_limit_m / system.subcarriers,
            1 / (system.element_spacing_wavelengths * system.elements),
            1 / (system.slot_s * system.slots),
        ]
    )


def region(system: System) -> tuple[np.ndarray, np.ndarray]:
    """The lowest and the highest parameters [3] that are searched.

    Neighbouring codes differ by a Doppler shift of N_T cells, so each surface gets that span.
    """
    (left, bottom), (right, top) = system.search_box_m
    corners = np.array([[left, bottom], [left, top], [right, bottom], [right, top]])
    antennas = geometry.antennas(system)
    baseline = np.linalg.norm(antennas[1:] - antennas[0], axis=-1).min()
    farthest = np.linalg.norm(corners[:, None] - antennas, axis=-1).max(axis=0)
    first = baseline / cell(system)[0] - MARGIN_CELLS
    last = (farthest[0] + farthest[1:].max()) / cell(system)[0] + MARGIN_CELLS
    if last - first > system.subcarriers:
        first = baseline / cell(system)[0] - 0.5
        last = first + system.subcarriers
    alpha, doppler = 2 / cell(system)[1], system.intervals / 2
    return np.array([first, -alpha, -doppler]), np.array([last, alpha, doppler])


def over_frequency(system: System, parameters: np.ndarray) -> np.ndarray:
    """Echoes and their slopes in ξ [..., 2, subcarrier], for parameters [..., 3]."""
    plain = phasors(parameters[..., 0] / system.subcarriers, system.subcarriers)
    return np.stack([plain, plain * _ramp(system.subcarriers)], axis=-2)


def over_time(system: System, parameters: np.ndarray) -> np.ndarray:
    """Echoes and their slopes in α and f_d [..., surface, 3, slot pair], for [..., surface, 3]."""
    pairs = system.slots // 2
    steering = phasors(parameters[..., 1] / system.elements, system.elements)
    profile, code = design.profile(system), np.tile(design.codes(system), system.intervals)
    carrier = code * phasors(parameters[..., 2] / pairs, pairs)
    plain, turned = (
        (vector @ profile.T).repeat(pairs // system.intervals, axis=-1) * carrier
        for vector in (steering, steering * _ramp(system.elements))
    )
    return np.stack([plain, turned, plain * _ramp(pairs)], axis=-2)


def _ramp(count: int) -> np.ndarray:
    """What multiplies a tone to give its slope per cell, less a part that the gain absorbs."""
    return 2j * np.pi * (np.arange(count) - (count - 1) / 2) / count
