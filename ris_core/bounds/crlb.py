"""Cramér–Rao bounds on position, delay and α: the paper's Section V.

Let I be the Fisher information on each link's (ξ, α) that the nuisance parameters leave, and
H = ∂(ξ, α)/∂p. The position error bound is

    PEB = √trace (Hᵀ·I·H)⁻¹,

and the bounds on ξ and α are the roots of the diagonal of I⁻¹.
"""

from dataclasses import dataclass

import numpy as np

from ris_core.bounds import fisher
from ris_core.model import channel, geometry, motion
from ris_core.model.scenario import Scenario
from ris_core.model.system import SPEED_OF_LIGHT_M_S

SINGULAR = 1e-12
"""An eigenvalue this far below the links' own information is rounding, not information."""


@dataclass(frozen=True)
class Bounds:
    """Lower bounds on root-mean-square errors; infinite for what cannot be observed."""

    position_m: np.ndarray
    """The PEB [..., surface]."""
    delay_s: np.ndarray
    """[..., surface, receiver]."""
    alpha: np.ndarray
    """[..., surface, receiver]."""


def crlb(scenario: Scenario, position_m: np.ndarray) -> Bounds:
    """Bounds for surfaces at [..., surface, xy] that send together: the scenario's first so many.

    Each link's gain and Doppler shift are unknown, and its phase too if `scenario.random_phase`.
    Each surface's ψ has a Gaussian prior of `scenario.orientation_error_deg`. The clocks are known,
    unless `scenario.clock_offset_s` is positive: then the direct path, of unknown gain, must give
    them. The oscillators and all paths but the echoes on straight rays are known, and tell nothing.
    """
    scenario = scenario.with_surfaces(position_m.shape[-2])
    places = position_m.reshape(-1, *position_m.shape[-2:])
    samples = scenario.slots + scenario.subcarriers * (scenario.surfaces > 1)
    size = max(1, 2**17 // (scenario.surfaces * len(scenario.receivers_m) * samples))
    parts = [_crlb(scenario, places[first : first + size]) for first in range(0, len(places), size)]
    fields = (np.concatenate(part) for part in zip(*parts, strict=True))
    return Bounds(*(field.reshape(*position_m.shape[:-1], *field.shape[2:]) for field in fields))


def _crlb(scenario: Scenario, position_m: np.ndarray) -> tuple[np.ndarray, ...]:
    count, surfaces, _ = position_m.shape
    receivers, velocity = len(scenario.receivers_m), motion.trajectories(scenario).velocity_m_s[0]
    with np.errstate(divide="ignore", invalid="ignore"):
        echoes = channel.links(scenario, position_m, velocity, scenario.orientations_rad)
        # On an antenna the model is undefined, which leaves no information.
        full = np.nan_to_num(fisher.link_information(scenario, echoes), posinf=0, neginf=0)
        jacobian = np.nan_to_num(_jacobian(scenario, position_m))
    links = fisher.without_nuisances(scenario, full, wanted=2)
    jacobian = jacobian.reshape(count, surfaces, 2, receivers, -1)
    position = np.einsum("nkarx,nrkalb,nlbry->nkxly", jacobian, links, jacobian)
    if scenario.orientation_errors_rad.any():
        position[:, :, 2, :, 2] += np.eye(surfaces)
        position = fisher.marginalize(position, wanted=2, unknown=3)

    flat = (count, receivers, 2 * surfaces, 2 * surfaces)
    before = full[..., :2, :, :2].reshape(flat)
    scale = fisher.unit_scale(before)
    scaled = links.reshape(flat) * scale[..., None] * scale[..., None, :]
    link = (_variances(scaled, np.ones(flat[:2])) * scale**2).reshape(count, receivers, surfaces, 2)
    link = np.sqrt(link).swapaxes(1, 2)
    variance = _variances(position.reshape(count, *flat[2:]), before.max(axis=(1, 2, 3)))
    peb = np.sqrt(variance.reshape(count, surfaces, 2).sum(axis=-1))
    return peb, link[..., 0] / SPEED_OF_LIGHT_M_S, link[..., 1]


def _jacobian(scenario: Scenario, position_m: np.ndarray) -> np.ndarray:
    """∂(ξ, α)/∂(x, y) [..., 2·receiver, xy], and by an uncertain ψ in its standard deviations."""
    jacobian = geometry.measurement_jacobian(scenario, position_m, scenario.orientations_rad)
    if not scenario.orientation_errors_rad.any():
        return jacobian
    across = geometry.alpha(scenario, position_m, scenario.orientations_rad + np.pi / 2)
    by_orientation = np.concatenate([0 * across, across], axis=-1)[..., None]
    deviation = scenario.orientation_errors_rad[:, None, None]
    return np.append(jacobian, deviation * by_orientation, -1)


def _variances(information: np.ndarray, magnitude: np.ndarray) -> np.ndarray:
    """The inverse's diagonal, infinite for each unknown that a null direction touches."""
    values, vectors = np.linalg.eigh(information)
    null = (values <= SINGULAR * magnitude[..., None])[..., None, :]
    share = vectors**2
    finite = (share / np.where(null, np.inf, values[..., None, :])).sum(axis=-1)
    return np.where((share * null).sum(axis=-1) > 1e-9, np.inf, finite)
