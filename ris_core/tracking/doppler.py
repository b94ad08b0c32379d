"""Our tracker, which is not in the paper: an iterated EKF on (ξ, α, f_d) that is told no motion.

The state is (x, y, v_x, v_y, a_x, a_y, ψ, slip rate). The surface turns as the heading does, plus
a slip. docs/beyond.md gives the model and the reasons for its tuning.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ris_core.estimation.estimates import Estimates
from ris_core.estimation.ml.position import locate, wrap_alpha
from ris_core.model import geometry, motion
from ris_core.model.scenario import System
from ris_core.tracking.ekf import correct
from ris_core.tracking.tracks import Briefing, Tracks

POSITION, VELOCITY, ACCELERATION, ORIENTATION, SLIP_RATE = slice(2), slice(2, 4), slice(4, 6), 6, 7

DRIFT = np.array([0, 0, 0, 0, 1.0, 1.0, 0.001, 0.02])
"""How far each part of the state wanders in one second, as a standard deviation."""
MANOEUVRE_M_S2, MANOEUVRES_A_SECOND = 5.0, 0.5
"""A swerve or a stamp on the brake is a jump in acceleration: its size per axis, and its rate."""
START = np.array([30, 30, 50, 50, 3, 3, np.pi, 0.2])
"""Standard deviations before the first frame."""
START_SLIP_RAD = 0.1
"""The standard deviation of the angle between the surface's axis and the first heading."""
CRAWL_M_S = 1.0
"""Below about this speed the motion says nothing of the heading."""
GATE = 25.9
"""χ² of three terms: a sound link passes it once in 100,000 times."""
LOST_AFTER = 3
"""A track starts anew after this many frames in a row with most of their links gated."""
ITERATIONS = 3
START_UPDATES = 3
TRUST = np.array([1, 1, np.inf, np.inf, np.inf, np.inf, 0.3, np.inf])
"""How far one iteration may move the state before its linearization is in doubt."""


@dataclass(frozen=True)
class _Links:
    """(ξ, α, f_d) [..., receiver, 3], its covariance, and which links [..., receiver] to use."""

    measured: np.ndarray
    noise: np.ndarray
    heard: np.ndarray

    def of(self, tracks: np.ndarray) -> "_Links":
        return _Links(self.measured[tracks], self.noise[tracks], self.heard[tracks])


def track(steps: Sequence[Estimates | None], system: System, briefing: Briefing) -> Tracks:
    """Filter the estimates of successive frames, each [run, surface, ...]; None is a missed one.

    A track is NaN until a frame has two of its links, the fewest that give a start.
    """
    given = [_links(estimates) if estimates else None for estimates in steps]
    shape = next((links.heard.shape[:2] for links in given if links), None)
    if shape is None:
        raise ValueError("steps: every frame is missed, which leaves nothing to track")
    state, covariance = np.full((*shape, 8), np.nan), np.full((*shape, 8, 8), np.nan)
    doubts = np.zeros(shape, int)
    odds = MANOEUVRES_A_SECOND * briefing.step_s
    history = []
    for links in given:
        state, slopes = advance(state, briefing.step_s)
        covariance = slopes @ (covariance + process_noise(briefing.step_s)) @ slopes.mT
        if links:
            heard = links.heard
            live, passed = np.isfinite(state[..., 0]), np.zeros_like(heard)
            if live.any():
                push = MANOEUVRE_M_S2 * slopes[live][..., ACCELERATION]
                state[live], covariance[live], passed[live] = _filter(
                    system, state[live], covariance[live], push @ push.mT, odds, links.of(live)
                )
            doubts = np.where(2 * passed.sum(axis=-1) < heard.sum(axis=-1), doubts + 1, 0)
            new = (~live | (doubts >= LOST_AFTER)) & (heard.sum(axis=-1) >= 2)
            if new.any():
                state[new], covariance[new] = _start(system, links.of(new))
                doubts[new] = 0
        history.append((state[..., :4], covariance[..., :4, :4]))
    return Tracks(*(np.stack(part, axis=1) for part in zip(*history, strict=True)))


def advance(state: np.ndarray, step_s: float) -> tuple[np.ndarray, np.ndarray]:
    """The state [..., 8] one step later, and its Jacobian [..., 8, 8]."""
    linear = np.eye(8)
    linear[:4, :6] = np.hstack(motion.transition(step_s))
    linear[ORIENTATION, SLIP_RATE] = step_s
    moved, slopes = state @ linear.T, np.tile(linear, (*state.shape[:-1], 1, 1))

    # The heading turns at v × a / |v|², with v taken in the middle of the step.
    acceleration = state[..., ACCELERATION]
    velocity = state[..., VELOCITY] + step_s / 2 * acceleration
    squared = np.vecdot(velocity, velocity)[..., None] + CRAWL_M_S**2
    rate = np.vecdot(_left(velocity), acceleration)[..., None] / squared
    by_velocity = -(_left(acceleration) + 2 * rate * velocity) / squared
    by_acceleration = _left(velocity) / squared + step_s / 2 * by_velocity
    moved[..., ORIENTATION] += step_s * rate[..., 0]
    slopes[..., ORIENTATION, VELOCITY] = step_s * by_velocity
    slopes[..., ORIENTATION, ACCELERATION] = step_s * by_acceleration
    return moved, slopes


def process_noise(step_s: float) -> np.ndarray:
    """The covariance [8, 8] of the kick that the state gets just before each `advance`."""
    return np.diag(DRIFT**2 * step_s)


def observe(system: System, state: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """(ξ, α, f_d) [..., receiver, 3] of states [..., 8], and its Jacobian [..., receiver, 3, 8]."""
    position, orientation = state[..., POSITION], state[..., ORIENTATION]
    axis, velocity = geometry.unit(orientation), state[..., VELOCITY]
    gradient = geometry.path_length_gradient(system, position)
    predicted = (
        geometry.path_length(system, position),
        geometry.alpha(system, position, orientation),
        geometry.doppler(system, position, velocity),
    )
    slopes = np.zeros((*gradient.shape[:-1], 3, 8))
    slopes[..., 0, POSITION] = slopes[..., 2, VELOCITY] = gradient
    slopes[..., 1, POSITION] = geometry.directional_gradient(system, position, axis)
    slopes[..., 1, ORIENTATION] = np.vecdot(gradient, _left(axis)[..., None, :])
    slopes[..., 2, POSITION] = geometry.directional_gradient(system, position, velocity)
    slopes[..., 2, :] /= system.wavelength_m
    return np.stack(predicted, axis=-1), slopes


def sideways(state: np.ndarray) -> tuple[np.ndarray, ...]:
    """The speed across the surface's axis [..., 1], its Jacobian [..., 1, 8] and variance.

    A vehicle moves nearly along its axis, forward or in reverse, so at the start of a track this
    speed counts as a measurement of zero.
    """
    axis, velocity = geometry.unit(state[..., None, ORIENTATION]), state[..., None, VELOCITY]
    slopes = np.zeros((*axis.shape[:-1], 8))
    slopes[..., VELOCITY], slopes[..., ORIENTATION] = _left(axis), -np.vecdot(axis, velocity)
    variance = START_SLIP_RAD**2 * (np.vecdot(velocity, velocity) + CRAWL_M_S**2)
    return np.vecdot(_left(axis), velocity), slopes, variance[..., None]


def _links(estimates: Estimates) -> _Links:
    kinds = [estimates.path_length_m, estimates.alpha, estimates.doppler_hz]
    given, noise = [kind for kind in kinds if kind is not None], estimates.link_covariance
    if len(given) < 3 or noise is None or noise.shape[-1] < 3:
        raise ValueError(
            "estimator: this tracker needs its path_length_m, alpha and doppler_hz, and a "
            "link_covariance over all three"
        )
    measured = np.stack(given, axis=-1)
    heard = np.isfinite(measured).all(axis=-1) & np.isfinite(noise).all(axis=(-1, -2))
    noise = np.where(heard[..., None, None], noise, np.eye(3))
    return _Links(np.where(heard[..., None], measured, 0), noise, heard)


def _linearize(system: System, state: np.ndarray, links: _Links) -> tuple[np.ndarray, ...]:
    """The innovation [track, term], its Jacobian and its noise; an unused link counts zero."""
    tracks, receivers = links.heard.shape
    predicted, slopes = observe(system, state)
    miss = (links.measured - predicted) * links.heard[..., None]
    miss[..., 1] = wrap_alpha(system, miss[..., 1])
    slopes *= links.heard[..., None, None]
    noise = np.einsum("nrab,rs->nrasb", links.noise, np.eye(receivers))
    terms = tracks, 3 * receivers
    return miss.reshape(terms), slopes.reshape(*terms, -1), noise.reshape(*terms, -1)


def _filter(
    system: System,
    state: np.ndarray,
    calm: np.ndarray,
    jump: np.ndarray,
    odds: float,
    links: _Links,
) -> tuple[np.ndarray, ...]:
    """Updated states and covariances [track, ...], and the links that passed the gate.

    The prediction's covariance is `calm`, plus `jump` after a manoeuvre, which has prior `odds`.
    """
    # The gate allows for a manoeuvre, or it would shut just when the links are needed most.
    miss, slopes, noise = _linearize(system, state, links)
    spread = (slopes @ (calm + jump) @ slopes.mT + noise).reshape(-1, *2 * links.measured.shape[1:])
    distance = _mahalanobis(miss.reshape(links.measured.shape), np.einsum("nrarb->nrab", spread))
    links = replace(links, heard=links.heard & (distance < GATE))

    miss, slopes, noise = _linearize(system, state, links)
    spreads = slopes @ np.stack([calm, calm + jump]) @ slopes.mT + noise
    costs = _mahalanobis(miss, spreads) + np.linalg.slogdet(spreads)[1]
    log_odds = np.log(odds) + (costs[0] - costs[1]) / 2
    chance = (1 + np.tanh(log_odds / 2)) / 2
    return *_update(system, state, calm + chance[:, None, None] * jump, links, state), links.heard


def _mahalanobis(miss: np.ndarray, spread: np.ndarray) -> np.ndarray:
    return np.vecdot(miss, np.linalg.solve(spread, miss[..., None])[..., 0])


def _update(
    system: System, state: np.ndarray, covariance: np.ndarray, links: _Links, guess: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """An iterated Kalman update of tracks [track, ...], first linearized at `guess`."""
    spread = covariance
    for iteration in range(ITERATIONS):
        miss, slopes, noise = _linearize(system, guess, links)
        if iteration:  # The prior is far wider than the error that is left.
            noise += _curvature_noise(system, guess, spread, links.heard)
        innovation = miss + np.vecdot(slopes, (guess - state)[:, None])
        aim, spread = correct(state, covariance, innovation, slopes, noise)
        excess = np.abs((aim - guess) / TRUST).max(axis=-1, keepdims=True)
        guess = guess + (aim - guess) / np.maximum(excess, 1)
    return guess, spread


def _curvature_noise(
    system: System, state: np.ndarray, covariance: np.ndarray, heard: np.ndarray
) -> np.ndarray:
    """The covariance [track, term, term] of the second-order terms that linearizing leaves out.

    Without it the filter trusts a thin, straight error ellipse where the true one is bent.
    """
    values, vectors = np.linalg.eigh(covariance)
    root = vectors * np.sqrt(values.clip(0))[:, None]
    change = (
        observe(system, state[:, None] + 1e-3 * root.mT)[1] - observe(system, state)[1][:, None]
    )
    bend = np.moveaxis(change @ root[:, None, None], 1, -1) / 1e-3 * heard[..., None, None, None]
    rows = bend.reshape(len(state), 3 * heard.shape[-1], -1)
    return rows @ rows.mT / 2


def _start(system: System, links: _Links) -> tuple[np.ndarray, np.ndarray]:
    """States and covariances [track, ...] from one frame's links."""
    # Without ψ, α is of no use yet, so the first position comes from ξ alone. It is kept off the
    # box's walls: on the line of the antennas, nothing tells which way to go.
    weight = links.heard / links.noise[..., 0, 0]
    information = weight[..., None, None] * np.diag([1.0, 0.0])
    position = locate(system, links.measured[..., :2], information, 0.0)[0]
    low, high = np.array(system.search_box_m)
    state = np.zeros((len(position), 8))
    state[:, POSITION] = position.clip(low + (high - low) / 50, high - (high - low) / 50)
    # α is linear in the axis.
    rows = np.sqrt(weight[..., None]) * geometry.path_length_gradient(system, state[:, POSITION])
    axis = np.vecdot(np.linalg.pinv(rows), (np.sqrt(weight) * links.measured[..., 1])[:, None])
    state[:, ORIENTATION] = np.arctan2(axis[:, 1], axis[:, 0])

    guess = state
    for _ in range(START_UPDATES):
        guess, covariance = _update(system, state, np.diag(START**2), links, guess)
    across, slopes, variance = sideways(guess)
    return correct(guess, covariance, -across, slopes, variance)


def _left(vector: np.ndarray) -> np.ndarray:
    """[..., xy] turned a quarter to the left."""
    return vector[..., ::-1] * [-1, 1]
