"""Algorithm 2 and the ToA baseline, each under both readings of the delay peak."""

from collections.abc import Sequence

import numpy as np

from ris_core.estimation.alpha import estimate_alpha, interval_amplitudes
from ris_core.estimation.delay_doppler import find_peak
from ris_core.estimation.estimates import Estimates
from ris_core.estimation.position import fit_position
from ris_core.estimation.separation import Echoes, pair_differences
from ris_core.model import geometry
from ris_core.model.channel import delay_response
from ris_core.model.scenario import System


def estimate(
    echoes: Echoes, system: System, names: Sequence[str], surfaces: int
) -> dict[str, Estimates]:
    """Locate the first `surfaces` surfaces with each of the estimators in `names`.

    They are `proposed` and `toa`, with the refined peak, and `proposed_grid` and `toa_grid`, with
    the bare bin. All share one search.
    """
    differences = pair_differences(echoes, system, surfaces)
    peak = find_peak(differences, system.delay_bins, system.doppler_bins)
    doppler = peak.doppler_bin * 2 * system.doppler_limit_hz / system.doppler_bins

    # From here the axes are [frame, receiver, reading, surface]; reading 0 is refined, 1 is grid.
    bin_m = system.path_length_limit_m / system.delay_bins
    length = bin_m * np.stack([peak.delay_bin + peak.delay_offset, peak.delay_bin], axis=2)
    undelay = delay_response(system, -length.reshape(*length.shape[:2], -1))
    aligned = echoes.over_subcarriers(undelay).reshape(*length.shape, -1) / system.subcarriers
    alpha = estimate_alpha(system, interval_amplitudes(system, aligned, doppler[:, :, None]))

    samples = differences.reshape(*doppler.shape, -1)
    cells = samples.shape[-1]
    echo_energy = peak.magnitude**2 / cells
    noise = np.maximum(np.vecdot(samples, samples).real - echo_energy, 0) / (cells - 1)
    inverse_snr = (noise / np.maximum(echo_energy, 1e-300)).swapaxes(1, 2)

    # Now [reading, frame, surface, receiver]. One fit serves both readings, at little more cost.
    length, alpha = (link.transpose(2, 0, 3, 1) for link in (length, alpha))
    fits = {
        method: fit_position(system, length, alpha if method == "proposed" else None)
        for method in {name.removesuffix("_grid") for name in names}
    }

    results = {}
    for name in names:
        method, grid = name.removesuffix("_grid"), int(name.endswith("_grid"))
        position, lengths = fits[method][grid], length[grid]
        used = alpha[grid] if method == "proposed" else None
        measured = np.stack([lengths] if used is None else [lengths, used], axis=-2)
        variance = _noise_variances(system, inverse_snr, grid * bin_m)[..., : measured.shape[-2], :]
        covariance, link_covariance = _covariances(system, position, measured, variance)
        results[name] = Estimates(
            position,
            covariance,
            lengths,
            used,
            doppler.swapaxes(1, 2),
            peak.magnitude.swapaxes(1, 2) / (2 * cells),
            link_covariance,
        )
    return results


def _noise_variances(system: System, inverse_snr: np.ndarray, bin_m: float) -> np.ndarray:
    """Variances [..., (ξ, α), receiver] of fitting one tone at the measured SNR."""
    limit_m, pairs = system.path_length_limit_m, system.intervals // 2
    length = 6 * inverse_snr * (limit_m / (2 * np.pi)) ** 2 / (system.subcarriers**2 - 1)
    length += bin_m**2 / 12
    # α is read from the phase at subcarrier 0 and slot 0, so it inherits both slopes' errors.
    phase = inverse_snr / 2 * (1 + (3 * pairs**2 / (pairs**2 - 1) if pairs > 1 else 0))
    phase += length * (np.pi * (system.subcarriers - 1) / limit_m) ** 2
    alpha = phase / (2 * np.pi * system.element_spacing_wavelengths) ** 2
    return np.stack([length, alpha], axis=-2)


def _covariances(
    system: System, position: np.ndarray, measured: np.ndarray, variance: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The EKF's first M and its C, from measurements and variances [..., (ξ, α), receiver].

    Each variance grows by its squared residual in the fit, which is how leakage between surfaces
    and a wrong peak show.
    """
    *batch, kinds, receivers = measured.shape
    terms = kinds * receivers
    # A fit may end exactly on an antenna, where the angles are undefined.
    position = position + 1e-9
    predicted = geometry.measurement(system, position, system.orientation_rad)[..., :terms]
    variance = variance + (measured - predicted.reshape(measured.shape)) ** 2 + 1e-12
    jacobian = geometry.measurement_jacobian(system, position, system.orientation_rad)
    rows = jacobian[..., :terms, :].swapaxes(-1, -2)
    gain = np.linalg.solve(rows @ rows.swapaxes(-1, -2) + 1e-12 * np.eye(2), rows)
    covariance = gain * variance.reshape(*batch, 1, terms) @ gain.swapaxes(-1, -2)
    return covariance, variance.swapaxes(-1, -2)[..., None] * np.eye(kinds)
