"""The least-squares fit of all surfaces' echoes to what one receiver heard in one frame.

Doppler shift makes one code leak into another, so the surfaces are fitted jointly. A weak one can
hide under that leakage, so the search is repeated with the others subtracted until nothing changes.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ris_core.estimation.ml import echo
from ris_core.estimation.ml.search import Grid
from ris_core.model.scenario import System

MAX_SEARCHES = 4
MAX_STEPS = 12
LONGEST_STEP_CELLS = 0.25
TOLERANCE = 1e-3
"""A gain in log-likelihood that is not worth another step: that of 0.045 standard deviations."""
RESIDUAL_FLOOR = 1e-10
"""The share of the energy that counts as noise even if there is none: below it lies rounding."""
RIDGE = 1e-12

_grid = lru_cache(maxsize=2)(Grid)


@dataclass(frozen=True)
class LinkFit:
    """The fitted echoes, each field [fit, surface, ...], in the cells of `echo`."""

    parameters: np.ndarray
    """[..., 3]."""
    covariance: np.ndarray
    """[..., 3, 3], with every gain and the other surfaces unknown."""
    gain: np.ndarray
    log_ratio: np.ndarray
    """The log-likelihood ratio against the same fit without this surface: about its SNR."""


def fit_links(system: System, samples: np.ndarray) -> LinkFit:
    """Fit Y′ [fit, slot pair, subcarrier]."""
    grid, shape = _grid(system), (len(samples), system.surfaces)
    fit = LinkFit(
        np.zeros((*shape, 3)), np.zeros((*shape, 3, 3)), np.zeros(shape, complex), np.zeros(shape)
    )
    flat = samples.reshape(len(samples), -1)
    energy, spectra = np.vecdot(flat, flat).real, grid.over_delays(samples)

    live = np.arange(len(samples))
    for search in range(MAX_SEARCHES):
        found, strength, held = _search(system, spectra[live], fit.parameters[live], fit.gain[live])
        better = (strength > 1.001 * held + RIDGE * energy[live, None]) | (search == 0)
        fit.parameters[live] = np.where(better[..., None], found, fit.parameters[live])
        live = live[better.any(axis=1)]
        if not live.size:
            break
        _refine(system, samples, energy, fit, live)
    return fit


def _search(
    system: System, spectra: np.ndarray, parameters: np.ndarray, gain: np.ndarray
) -> tuple[np.ndarray, ...]:
    """Each surface's best match without the others, its energy, and that of its present fit."""
    grid = _grid(system)
    time = echo.over_time(system, parameters)[..., 0, :] * gain[..., None]
    delay = grid.over_delays(echo.over_frequency(system, parameters)[..., 0, :])
    residual = spectra - time.mT @ delay
    matches = [
        grid.strongest(residual + time[:, surface, :, None] * delay[:, surface, None], surface)
        for surface in range(system.surfaces)
    ]
    found, strength = (np.stack(part, axis=1) for part in zip(*matches, strict=True))
    return found, strength, np.vecdot(time, time).real * system.subcarriers


def _refine(
    system: System, samples: np.ndarray, energy: np.ndarray, fit: LinkFit, live: np.ndarray
) -> None:
    """Gauss–Newton steps on the fits `live`, in place, with the gains solved for at each step."""
    count, surfaces = samples[0].size, system.surfaces
    freedom = max(count - 2.5 * surfaces, 1)
    low, high = echo.region(system)
    low[1], high[1] = -np.inf, np.inf  # The echo is periodic in α.
    parameters = fit.parameters[live]
    for _ in range(MAX_STEPS):
        gram, heard = _products(system, [samples[index] for index in live], parameters)
        plain, slopes = slice(surfaces), slice(surfaces, None)
        inverse = np.linalg.inv(gram[:, plain, plain] + RIDGE * np.eye(surfaces))
        gain, cross = _apply(inverse, heard[:, plain]), gram[:, slopes, plain]
        left = energy[live] - count * np.vecdot(heard[:, plain], gain).real
        left = np.maximum(left, RESIDUAL_FLOOR * energy[live] + 1e-300)[:, None]
        noise = left / freedom / count

        # In the unknowns |gain|·parameter, a weak echo is as well conditioned as a strong one.
        phase = np.tile(np.exp(1j * np.angle(gain)), 3)
        size = np.tile(np.maximum(np.abs(gain), 1e-6 * np.sqrt(noise)), 3)
        curvature = gram[:, slopes, slopes] - cross @ inverse @ cross.conj().mT
        curvature = (phase.conj()[..., None] * curvature * phase[:, None]).real
        spread = np.linalg.inv(curvature + 1e3 * RIDGE * np.eye(3 * surfaces))
        gradient = (phase.conj() * (heard[:, slopes] - _apply(cross, gain))).real

        deviation = np.sqrt(noise / 2) / size
        joint = deviation[..., None] * spread * deviation[:, None]
        own = count * np.abs(gain) ** 2 / np.diagonal(inverse, axis1=1, axis2=2).real
        fit.parameters[live], fit.gain[live] = parameters, gain
        fit.covariance[live] = np.einsum("nakbk->nkab", joint.reshape(-1, *2 * (3, surfaces)))
        fit.log_ratio[live] = freedom * np.log1p(own / left)

        step = (_apply(spread, gradient) / size).reshape(-1, 3, surfaces).mT
        step /= np.maximum(np.abs(step).max(axis=-1, keepdims=True) / LONGEST_STEP_CELLS, 1)
        moved = np.clip(parameters + step, low, high)
        taken = (moved - parameters).mT.reshape(size.shape) * size
        going = np.vecdot(taken, _apply(curvature, taken)) > TOLERANCE * noise[:, 0]
        live, parameters = live[going], moved[going]
        if not live.size:
            break


def _products(
    system: System, samples: list[np.ndarray], parameters: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Mean products of the echoes and their slopes: with each other, and with the samples.

    They are [fit, term, term] and [fit, term]. The terms are every surface's echo, then the slopes
    in ξ, in α and in f_d. Each is an outer product, which is never formed.
    """
    surfaces = np.arange(system.surfaces)
    time, frequency = (
        factor(system, parameters).reshape(len(samples), -1, length)
        for factor, length in zip(
            (echo.over_time, echo.over_frequency), samples[0].shape, strict=True
        )
    )
    in_time = np.add.outer([0, 0, 1, 2], 3 * surfaces).ravel()
    in_frequency = np.add.outer([0, 1, 0, 0], 2 * surfaces).ravel()
    untime, undelay = time.conj(), frequency.conj()
    gram = (untime @ time.mT)[:, in_time[:, None], in_time]
    gram *= (undelay @ frequency.mT)[:, in_frequency[:, None], in_frequency]
    aligned = np.stack([one @ weights.T for one, weights in zip(samples, undelay, strict=True)])
    heard = (untime @ aligned)[:, in_time, in_frequency]
    return gram / samples[0].size, heard / samples[0].size


def _apply(matrix: np.ndarray, vector: np.ndarray) -> np.ndarray:
    return (matrix @ vector[..., None])[..., 0]
