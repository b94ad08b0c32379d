"""The peak of the two-dimensional periodogram (the paper's Algorithm 1), by branch and bound.

    (τ̂, f̂_d) = argmax |Σ_p x_p(τ)·exp(−j2π·f·p)|,    x_p(τ) = Σ_n R[p, n]·exp(−j2π·Δf·τ·n)

No cell of a delay row x(τ) exceeds √pairs·‖x(τ)‖, by Cauchy–Schwarz. So only the rows around the
most energetic one are searched, and the result stands if no other row's bound reaches it. Where one
does, at low SNR, the rows are searched best first until none is left whose bound does. Either way
the bin is the printed one.
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ris_core.estimation.paper.delay_profile import DelayProfile
from ris_core.estimation.paper.dtft import dtft
from ris_core.model.channel import phasors

REACH_CELLS = 1 / 16
"""The share of a resolution cell that is searched to each side at first. It decides speed alone."""
SAMPLES_AT_ONCE = 2**23
BINS_AT_ONCE = 2**18


@dataclass(frozen=True)
class Peak:
    """The strongest cell of each link's spectrum; every field is [...]."""

    delay_bin: np.ndarray
    doppler_bin: np.ndarray
    """Signed."""
    delay_offset: np.ndarray
    """From the bin to the top of a parabola through it and its delay neighbours, in bins."""
    magnitude: np.ndarray


def find_peak(differences: np.ndarray, delay_bins: int, doppler_bins: int) -> Peak:
    """Search R [..., interval pair, subcarrier]. With one pair the Doppler bin is 0."""
    *batch, pairs, subcarriers = differences.shape
    links = differences.reshape(-1, pairs, subcarriers)
    doppler_bins = doppler_bins if pairs > 1 else 1
    size = max(1, SAMPLES_AT_ONCE // (pairs * max(delay_bins // 4, 2 * subcarriers)))
    parts = (links[first : first + size] for first in range(0, len(links), size))
    found = (_search(part, delay_bins, doppler_bins) for part in parts)
    delay, doppler, rows = map(np.concatenate, zip(*found, strict=True))

    cells = np.vecdot(phasors(doppler / doppler_bins, pairs)[:, None], rows)
    before, top, after = np.abs(cells).T
    curvature = before - 2 * top + after
    offset = np.divide(before - after, 2 * curvature, out=np.zeros_like(top), where=curvature < 0)
    signed = (doppler + doppler_bins // 2) % doppler_bins - doppler_bins // 2
    return Peak(*(field.reshape(batch) for field in (delay, signed, offset, top)))


def _search(links: np.ndarray, delay_bins: int, doppler_bins: int) -> tuple[np.ndarray, ...]:
    """The peak's delay and Doppler bin [link], and its row and both neighbours [link, 3, pair]."""
    _, pairs, subcarriers = links.shape
    reach = max(1, round(REACH_CELLS * delay_bins / subcarriers))
    centre, bound = DelayProfile(links, delay_bins).peak(reach)
    near = dtft(links, (centre[:, None] + np.arange(-reach, reach + 1)) / delay_bins)
    row, doppler, height = _strongest_cell(near, doppler_bins)
    delay = (centre + row - reach) % delay_bins

    # In odd units the single-precision energy may have underflowed.
    doubtful = np.flatnonzero(~(np.sqrt(pairs) * bound < height) | (height < 1e-12))
    size = max(1, BINS_AT_ONCE // delay_bins)
    for some in (doubtful[first : first + size] for first in range(0, len(doubtful), size)):
        delay[some], doppler[some] = _best_first(links[some], delay_bins, doppler_bins)

    rows = near[:, reach - 1 : reach + 2]
    if (moved := delay != centre % delay_bins).any():
        rows[moved] = dtft(links[moved], (delay[moved, None] + np.arange(-1, 2)) / delay_bins)
    return delay, doppler, rows


def _best_first(links: np.ndarray, delay_bins: int, doppler_bins: int) -> tuple[np.ndarray, ...]:
    """The peak's delay and Doppler bin [link], from ever more rows in the order of their bounds."""
    links = links / np.abs(links).max(axis=(1, 2), keepdims=True, initial=1e-300)
    bound = math.sqrt(links.shape[1]) * DelayProfile(links, delay_bins).bounds()
    (delay, doppler), height = np.zeros((2, len(links)), int), np.zeros(len(links))
    count = 4
    while (live := np.flatnonzero(bound.max(axis=1) > height)).size:
        count = min(2 * count, delay_bins, 256)
        bins = np.argpartition(bound[live], -count)[:, -count:]
        bound[live[:, None], bins] = 0
        row, at, found = _strongest_cell(dtft(links[live], bins / delay_bins), doppler_bins)
        better = found > height[live]
        won = live[better]
        delay[won], doppler[won], height[won] = bins[better, row[better]], at[better], found[better]
    return delay, doppler


def _strongest_cell(rows: np.ndarray, doppler_bins: int) -> tuple[np.ndarray, ...]:
    """Row, Doppler bin and magnitude [link] of the strongest cell over rows [link, row, pair].

    A row is transformed only if its L1 norm, which bounds its cells, is above the best so far.
    """
    bound = np.abs(rows).sum(axis=-1)
    height, doppler = np.zeros(bound.shape), np.zeros(bound.shape, int)

    def scan(link: np.ndarray, row: np.ndarray) -> None:
        power = _periodogram(rows[link, row], doppler_bins)
        doppler[link, row] = best = power.argmax(axis=1)
        height[link, row], bound[link, row] = np.sqrt(power[np.arange(len(best)), best]), 0

    each = np.arange(len(rows))
    scan(each, bound.argmax(axis=1))
    size = max(1, BINS_AT_ONCE // doppler_bins)
    while (left := np.argwhere(bound > height.max(axis=1, keepdims=True))).size:
        scan(*left[:size].T)
    row = height.argmax(axis=1)
    return row, doppler[each, row], height[each, row]


def _periodogram(rows: np.ndarray, size: int) -> np.ndarray:
    """|DFT|² [row, bin] of `size` points: the transform of the autocorrelation, which is real."""
    pairs = rows.shape[-1]
    lags = np.stack([np.vecdot(rows[:, : pairs - k], rows[:, k:]) for k in range(pairs)], axis=-1)
    return lags.view(float) @ _cosines_and_sines(pairs, size)


@lru_cache(maxsize=32)
def _cosines_and_sines(lags: int, size: int) -> np.ndarray:
    """[lag and part, bin]. Each lag but 0 also stands for its negative."""
    turns = 2 * np.exp(2j * np.pi * np.outer(np.arange(size), np.arange(lags)) / size)
    turns[:, 0] = 1
    return turns.view(float).T.copy()
