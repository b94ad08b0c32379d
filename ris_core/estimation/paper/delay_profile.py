"""The power delay profile ‖x(τ)‖² of a link, and bounds on it from a few samples.

It is a trigonometric polynomial of degree N − 1, so 2N samples determine it, and it can be
interpolated to every bin. That is needed only near the largest sample. Elsewhere Bernstein's
inequality, ‖x″‖ ≤ π²·max ‖x‖ with τ in resolution cells, limits how far the norm can rise between
two samples that are h cells apart:

    ‖x(τ)‖ ≤ the larger of the two + (πh)²/8 · max ‖x‖,    max ‖x‖ ≤ the largest sample / cos(πh/2)

The inequality is 14.9.3 in Davidson and Donsig, Real Analysis with Real Applications. These bounds
are all that is computed in single precision.
"""

import math
from functools import lru_cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

SLACK = 5e-5
"""Allowance for rounding, as a share of the largest energy. It is far above what occurs."""
NEAR = 2
"""How many samples to each side of the largest are interpolated."""
SAMPLES_AT_ONCE = 2**16
"""Few enough to stay in the processor's cache."""


class DelayProfile:
    """Of R [link, pair, subcarrier], from its rows at some of the `delay_bins`."""

    def __init__(self, links: np.ndarray, delay_bins: int) -> None:
        count, pairs, subcarriers = links.shape
        strides = range(delay_bins // (2 * subcarriers), 1, -1)
        self._stride = next((n for n in strides if delay_bins % n == 0), 1)
        self._samples = delay_bins // self._stride
        self._cells_apart = subcarriers / self._samples if self._stride > 1 else 0

        self._energy = np.empty((count, self._samples), np.float32)
        size = max(1, min(count, SAMPLES_AT_ONCE // (pairs * self._samples)))
        padded: np.ndarray = np.zeros((size, pairs, self._samples), np.complex64)
        for some in (slice(first, first + size) for first in range(0, count, size)):
            rows = padded[: len(links[some])]
            rows[..., :subcarriers] = links[some]
            # NumPy keeps single precision only in a scaled transform.
            parts = np.fft.fft(rows, norm="forward").view(np.float32)
            squares = np.einsum("lpk,lpk->lk", parts, parts)
            np.add(squares[:, 0::2], squares[:, 1::2], out=self._energy[some])

    def peak(self, reach: int) -> tuple[np.ndarray, np.ndarray]:
        """[link]: the most energetic bin, and a bound on the norm of all rows beyond `reach`."""
        top = self._energy.argmax(axis=1)
        turns = sliding_window_view(np.tile(self._energy, 2), self._samples, axis=1)
        from_top = turns[np.arange(len(top)), top]
        # A product for each link, so that no rounding depends on which others come with it.
        near = (_interpolator(self._samples, self._stride) @ from_top[..., None])[..., 0]
        best, largest = near.argmax(axis=1), from_top[:, 0]

        beyond = abs(np.arange(near.shape[1]) - best[:, None]) > reach
        near_bound = np.sqrt(near.max(axis=1, where=beyond, initial=0) + SLACK * largest)
        angle = math.pi * self._cells_apart
        rise = angle**2 / 8 / math.cos(angle / 2)
        far = from_top[:, NEAR : 1 - NEAR].max(axis=1, initial=0)
        far_bound = np.sqrt(far + SLACK * largest) + rise * np.sqrt(largest)
        bound = self._samples * np.maximum(near_bound, far_bound).astype(float)
        return (top - NEAR) * self._stride + best, bound

    def bounds(self) -> np.ndarray:
        """[link, bin]: a bound on the norm of each row."""
        delay_bins = self._samples * self._stride
        lags = np.fft.rfft(self._energy, norm="forward")
        energy = delay_bins * np.fft.irfft(lags, delay_bins)
        return self._samples * np.sqrt(energy + SLACK * energy.max(axis=1, keepdims=True))


@lru_cache(maxsize=32)
def _interpolator(samples: int, stride: int) -> np.ndarray:
    """Weights [bin, sample] for the bins within `NEAR` samples of sample 0: a Dirichlet kernel."""
    kernel = stride * np.fft.irfft(np.ones(samples // 2 + 1), samples * stride)
    apart = np.arange(-NEAR * stride, NEAR * stride + 1)[:, None] - stride * np.arange(samples)
    return kernel[apart % len(kernel)].astype(np.float32)
