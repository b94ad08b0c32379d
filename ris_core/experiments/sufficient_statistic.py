"""The fast path: drawing only the sums that the paper's receiver takes of a frame.

For that receiver they are a sufficient statistic, and they get exactly the law that they have in a
whole frame. The static paths cancel, so Y′ is the echoes E plus white noise. The receiver first
takes fixed sums over slots, R = U·Y′. With U = L·Q and Q's rows orthonormal,

    R = U·E + L·Z,    for white noise Z with as few rows as U.

It then takes sums over subcarriers, with weights V that depend on R. They are drawn given R by
Matheron's rule for conditioning a Gaussian, from a second frame Y″ with noise of its own:

    Y′·Vᵀ = Y″·Vᵀ + U⁺·(R·Vᵀ − U·Y″·Vᵀ),    where the rows of Y″·Vᵀ have the covariance V·Vᴴ.

BoTorch's `gaussian_update` has the rule, after Wilson et al., Pathwise Conditioning of Gaussian
Processes.
"""

import math
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from ris_core.estimation.estimates import Estimates
from ris_core.estimation.paper import receiver
from ris_core.estimation.paper.dtft import dirichlet, dtft, tones
from ris_core.estimation.paper.separation import cancel_static
from ris_core.model import channel
from ris_core.model.scenario import Scenario
from ris_core.model.streams import Noise
from ris_core.model.world import World

SAMPLES_AT_ONCE = 2**21


def receive(
    world: World, steps: Iterable[channel.Links], names: Sequence[str], surfaces: int
) -> Iterator[dict[str, Estimates]]:
    """`SweepPoint.receive` for the paper's estimators `names`. All steps share one position fit."""
    scenario, trials = world.scenario, len(world.trials)
    receivers, _, subcarriers = scenario.frame_shape
    rows = surfaces * scenario.intervals // 2 + scenario.surfaces
    size = max(1, SAMPLES_AT_ONCE // (receivers * rows * subcarriers))

    def batches() -> Iterator[DrawnEchoes]:
        for timed in map(world.as_timed, steps):
            fields = timed.path_length_m, timed.alpha, timed.doppler_hz, timed.amplitude
            for part in (slice(first, first + size) for first in range(0, trials, size)):
                links = channel.Links(*(field[part] for field in fields))
                yield DrawnEchoes(scenario, links, world.noise[part])

    found = receiver.receive(batches(), scenario.system, names, surfaces)
    for first in range(0, len(found[names[0]].position_m), trials):
        yield {name: found[name].select(np.s_[first : first + trials]) for name in names}


class DrawnEchoes:
    """`Echoes` that can be read once over slots, and then once over subcarriers."""

    def __init__(
        self, scenario: Scenario, echoes: channel.Links, generators: Sequence[Noise]
    ) -> None:
        elements = channel.steering(scenario, echoes.alpha)
        over_time = channel.slot_response(scenario, elements, echoes.doppler_hz).swapaxes(1, 2)
        # E is one tone over subcarriers for each [trial, receiver, surface].
        self._amplitudes = cancel_static(over_time.mT).mT * echoes.amplitude.mT[..., None]
        self._cycles = echoes.path_length_m.mT / scenario.path_length_limit_m
        self._subcarriers = scenario.subcarriers
        self._deviation = math.sqrt(scenario.noise_variance / 4)  # of a real part in Y′
        self._generators = generators
        self._reads = 0

    def over_slots(self, weights: np.ndarray) -> np.ndarray:
        self._count_read(expected=0)
        # L is diagonal. Its signs come from the factorization, and are part of what a seed gives.
        lower = np.linalg.qr(weights.conj().T).R.conj().T
        if abs(np.tril(lower, -1)).max() > 1e-9 * abs(lower).max():
            raise ValueError("weights: drawn echoes need sums over slots that are orthogonal")
        sums = tones(self._amplitudes @ weights.T, self._cycles, self._subcarriers)
        # In a trial's full shape, as a product that broadcasts is slower.
        deviations = np.full(sums.view(float).shape[1:], self._deviation)
        deviations *= np.diag(lower).real[:, None]
        for generator, trial in zip(self._generators, sums.view(float), strict=True):
            trial += deviations * generator.normal(trial.shape)
        self._weights, self._sums = weights, sums
        return sums

    def at_delays(self, cycles: np.ndarray) -> np.ndarray:
        self._count_read(expected=1)
        read = cycles[..., None]
        second = dirichlet(self._cycles[..., None, :] - read, self._subcarriers) @ self._amplitudes
        values, vectors = np.linalg.eigh(dirichlet(read.mT - read, self._subcarriers))
        root = vectors * (self._deviation * np.sqrt(values.clip(0)))[..., None, :]
        white = np.array([one.normal(second.view(float).shape[1:]) for one in self._generators])
        second += root @ vectors.conj().mT @ white.view(complex)
        residual = dtft(self._sums, cycles) - second @ self._weights.T
        return second + residual @ np.linalg.pinv(self._weights).T

    def _count_read(self, expected: int) -> None:
        if self._reads != expected:
            raise RuntimeError(
                "drawn echoes are exact for one read over slots and then one over subcarriers; "
                "set whole_frames: true for an estimator that reads more"
            )
        self._reads += 1
