"""Algorithm 1 as printed: two whole two-dimensional transforms. Slow, and plainly right."""

import numpy as np
import scipy.fft


def algorithm_1(matrix: np.ndarray, delay_bins: int, doppler_bins: int) -> tuple[int, int]:
    """The delay bin and the signed Doppler bin of R [subcarrier, interval pair]."""
    rows = scipy.fft.fft(matrix, delay_bins, axis=0)
    forward = np.abs(scipy.fft.fft(rows, doppler_bins, axis=1))
    backward = np.abs(scipy.fft.ifft(rows, doppler_bins, axis=1))
    delay, up = divmod(int(forward.argmax()), doppler_bins)
    down = int(backward.argmax()) % doppler_bins
    return delay, up if up < down else -down
