"""Algorithm 3: an extended Kalman filter on (ξ, α), for all runs and surfaces at once."""

from collections.abc import Sequence

import numpy as np

from ris_core.estimation.estimates import Estimates
from ris_core.model import geometry, motion
from ris_core.model.scenario import System
from ris_core.tracking.tracks import Briefing, Tracks


def track(steps: Sequence[Estimates | None], system: System, briefing: Briefing) -> Tracks:
    """Filter the estimates of successive frames, each [run, surface, ...]; None is a missed one."""
    advance, push = motion.transition(briefing.step_s)
    process_noise = briefing.acceleration_noise_m_s2**2 * push @ push.T
    accelerations = briefing.acceleration_m_s2
    if accelerations is None or accelerations.ndim == 1:
        constant = np.zeros(2) if accelerations is None else accelerations
        accelerations = np.tile(constant, (len(steps) - 1, 1))

    state, covariance = _start(steps[0], briefing)
    history = [(state, covariance)]
    for estimates, acceleration in zip(steps[1:], accelerations, strict=True):
        state = state @ advance.T + acceleration @ push.T
        covariance = advance @ covariance @ advance.T + process_noise
        if estimates is not None:
            measured, noise = stack_links(estimates)
            terms, position = measured.shape[-1], state[..., :2]
            predicted = geometry.measurement(system, position, system.orientation_rad)
            slopes = geometry.measurement_jacobian(system, position, system.orientation_rad)
            lever = briefing.step_s * briefing.printed_jacobian
            jacobian = np.concatenate([slopes, lever * slopes], axis=-1)[..., :terms, :]
            innovation = measured - predicted[..., :terms]
            state, covariance = correct(state, covariance, innovation, jacobian, noise)
        history.append((state, covariance))
    return Tracks(*(np.stack(part, axis=1) for part in zip(*history, strict=True)))


def correct(
    state: np.ndarray,
    covariance: np.ndarray,
    innovation: np.ndarray,
    jacobian: np.ndarray,
    noise: np.ndarray,
) -> tuple[np.ndarray, np.ndarray]:
    """One Kalman update over any leading axes, in Joseph's form, which keeps M positive."""
    cross = jacobian @ covariance
    gain = np.linalg.solve(cross @ jacobian.mT + noise, cross).mT
    keep = np.eye(state.shape[-1]) - gain @ jacobian
    corrected = state + (gain @ innovation[..., None])[..., 0]
    return corrected, keep @ covariance @ keep.mT + gain @ noise @ gain.mT


def stack_links(estimates: Estimates) -> tuple[np.ndarray, np.ndarray]:
    """ν [..., term] (every ξ̂, then every α̂ if there are any) and its covariance C."""
    if estimates.path_length_m is None or estimates.link_covariance is None:
        raise ValueError("estimator: tracking needs its path_length_m and link_covariance")
    kinds = [kind for kind in (estimates.path_length_m, estimates.alpha) if kind is not None]
    measured = np.concatenate(kinds, axis=-1)
    blocks = estimates.link_covariance[..., : len(kinds), : len(kinds)]
    noise = np.einsum("...rab,rs->...arbs", blocks, np.eye(blocks.shape[-3]))
    return measured, noise.reshape(*measured.shape, -1)


def _start(first: Estimates | None, briefing: Briefing) -> tuple[np.ndarray, np.ndarray]:
    if briefing.velocity_m_s is None:
        raise ValueError("velocity_m_s: the paper's filter must be told the start velocity")
    if first is None or first.covariance_m2 is None:
        raise ValueError("estimator: tracking starts from the first frame's covariance_m2")
    position, spread = briefing.start or (first.position_m, first.covariance_m2)
    state = np.concatenate(np.broadcast_arrays(position, briefing.velocity_m_s), axis=-1)
    covariance = np.zeros((*state.shape, 4))
    covariance[..., :2, :2] = spread
    return state, covariance
