"""The Fisher information of a frame: the paper's Section V-B.

For a frame of mean μ(β) in circular Gaussian noise of variance σ²,

    I_β[i, j] = 2/σ² · Re(∂μ/∂β_iᴴ · ∂μ/∂β_j).

Unknown nuisance parameters b leave for the others a the Schur complement I_aa − I_ab·I_bb⁻¹·I_ba.
"""

import numpy as np

from ris_core.model import channel, geometry
from ris_core.model.scenario import Scenario
from ris_core.model.world import world_type

PARAMETERS = ("path_length", "alpha", "doppler", "log_gain", "phase")


def link_information(scenario: Scenario, echoes: channel.Links) -> np.ndarray:
    """I_β [..., receiver, surface, parameter, surface, parameter] over `PARAMETERS`.

    Receivers have independent noise, so each has a block of its own. Every derivative of a frame
    is a vector over slots times one over subcarriers, so no frame is formed.
    """
    steering = channel.steering(scenario, echoes.alpha)
    element = 2j * np.pi * scenario.element_spacing_wavelengths * np.arange(scenario.elements)
    slot = 2j * np.pi * scenario.slot_s * np.arange(scenario.slots)
    subcarrier = 2j * np.pi * np.arange(scenario.subcarriers) / scenario.path_length_limit_m

    shifted = channel.phasors(echoes.doppler_hz * scenario.slot_s, scenario.slots)
    reflections = world_type(scenario).reflections(scenario).mT
    plain, turned = (
        echoes.amplitude[..., None] * shifted * (vector @ reflections)
        for vector in (steering, steering * element)
    )
    # Only the differences between the surfaces' delays count.
    length = echoes.path_length_m if scenario.surfaces > 1 else np.zeros((1, 1))
    used = world_type(scenario).used_subcarriers(scenario)
    delay = channel.delay_response(scenario, length) * used
    over_time = _gram([plain, turned, plain * slot])
    over_frequency = _gram([delay, delay * subcarrier])

    time_part, frequency_part = [0, 1, 2, 0, 0], [1, 0, 0, 0, 0]
    factor = np.array([1, 1, 1, 1, 1j])
    product = over_time.take(time_part, -3).take(time_part, -1)
    product *= over_frequency.take(frequency_part, -3).take(frequency_part, -1)
    return 2 / scenario.noise_variance * (factor.conj()[:, None, None] * product * factor).real


def _gram(vectors: list[np.ndarray]) -> np.ndarray:
    """Inner products [..., receiver, surface, vector, surface, vector]."""
    stacked = np.stack(vectors, axis=-2).swapaxes(-3, -4)
    flat = stacked.reshape(*stacked.shape[:-3], -1, stacked.shape[-1])
    return (flat.conj() @ flat.mT).reshape(*stacked.shape[:-1], *stacked.shape[-3:-1])


def without_nuisances(scenario: Scenario, information: np.ndarray, wanted: int) -> np.ndarray:
    """What `link_information` leaves for the first `wanted` parameters, given what is unknown."""
    links = marginalize(information, wanted, unknown=5 if scenario.random_phase else 4)
    if not scenario.clock_offset_s:
        return links
    # A receiver's offset adds to every surface's ξ, so it is one more nuisance that they share.
    cross = links[..., 0].sum(axis=-1)
    offset = cross[..., 0].sum(axis=-1) + clock_information(scenario)
    share = cross / np.where(offset > 0, offset, np.inf)[..., None, None]
    return links - share[..., None, None] * cross[..., None, None, :, :]


def clock_information(scenario: Scenario) -> np.ndarray:
    """What the direct path tells of each clock's offset as a path length [receiver], in 1/m²."""
    distance = geometry.baselines(scenario)
    gain = scenario.direct_path * scenario.wavelength_m / (4 * np.pi * distance)
    used = np.flatnonzero(world_type(scenario).used_subcarriers(scenario))
    gradient = 2 * np.pi * used / scenario.path_length_limit_m
    if scenario.random_phase:
        gradient -= gradient.mean()
    snr = scenario.symbol_energy * gain**2 / scenario.noise_variance
    return 2 * snr * scenario.slots * (gradient @ gradient)


def marginalize(information: np.ndarray, wanted: int, unknown: int) -> np.ndarray:
    """Information on each surface's first `wanted` parameters when its first `unknown` are unknown.

    Axes are [..., surface, parameter, surface, parameter], in and out.
    """
    surfaces = information.shape[-2]

    def block(rows: slice, columns: slice) -> np.ndarray:
        part = information[..., rows, :, columns]
        return part.reshape(*part.shape[:-4], surfaces * part.shape[-3], -1)

    keep, drop = slice(wanted), slice(wanted, unknown)
    nuisance = block(drop, drop)
    scale = unit_scale(nuisance)
    cross = block(keep, drop) * scale[..., None, :]
    inverse = np.linalg.pinv(nuisance * scale[..., None] * scale[..., None, :], 1e-12, True)
    left = block(keep, keep) - cross @ inverse @ cross.mT
    return left.reshape(*information.shape[:-4], surfaces, wanted, surfaces, wanted)


def unit_scale(information: np.ndarray) -> np.ndarray:
    """The factors [..., n] that give information [..., n, n] of any units a diagonal of ones."""
    diagonal = np.diagonal(information, axis1=-2, axis2=-1)
    return 1 / np.sqrt(np.where(diagonal > 0, diagonal, 1))
