"""Stretches of a recording, read for all receivers at once."""

from typing import Any, Protocol

import numpy as np

from ris_core.beyond.raw.demodulation import Stretch


class Samples(Protocol):
    """Complex [receiver, sample], with NaN for a lost one. It is only sliced."""

    @property
    def shape(self) -> tuple[int, ...]: ...

    def __getitem__(self, index: Any, /) -> Any: ...


class Reader:
    """Reads a `margin` more to each side, as the other receivers' stretches are mostly close."""

    def __init__(self, samples: Samples, margin: int) -> None:
        self._samples, self._margin = samples, margin
        self._start, self._held = 0, np.empty((samples.shape[0], 0), complex)

    def read(self, receiver: int, first: int, stop: int) -> Stretch:
        """One receiver's samples, with NaN beyond the recording."""
        if first < self._start or stop > self._start + self._held.shape[1]:
            start, stop = first - self._margin, stop + self._margin
            held = np.full((len(self._held), stop - start), np.nan, complex)
            low, high = max(start, 0), min(stop, self._samples.shape[1])
            if low < high:
                part = np.ma.filled(self._samples[:, low:high], np.nan)
                held[:, low - start : high - start] = part
            self._start, self._held = start, held
        return Stretch(self._start, self._held[receiver])
