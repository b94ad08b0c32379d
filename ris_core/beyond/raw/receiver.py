"""A recording of raw samples as rows of positions, one frame at a time."""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from ris_core.beyond.raw.frame import Frame
from ris_core.beyond.raw.front_end import FrontEnd
from ris_core.beyond.raw.lock import Gap, Radio
from ris_core.beyond.raw.reader import Samples
from ris_core.beyond.raw.waveform import checked_pilots
from ris_core.beyond.receiver import clock
from ris_core.beyond.receiver.calibration import Calibration
from ris_core.beyond.receiver.consistency import against_pattern
from ris_core.beyond.receiver.faults import Fault
from ris_core.beyond.receiver.model import model_of, ramp
from ris_core.beyond.receiver.observation import screen
from ris_core.beyond.receiver.response import Response
from ris_core.estimation.estimates import Estimates, joined
from ris_core.estimation.gaps import estimate_around_gaps
from ris_core.estimation.methods import method
from ris_core.estimation.reasons import Cause
from ris_core.model.parts import Choice
from ris_core.model.system import System

UNTIMED = 1 / 32
"""The clock offset, in symbols, that an estimator must allow for in a frame that is not timed. The
direct path is aligned far better, but a calibration may move it by a cable's delay."""
FEWEST_SLOTS = 8


class Receiver:
    """For `samples` [receiver, sample] at N·Δf. Making one only checks the arguments."""

    def __init__(
        self,
        samples: Samples,
        system: System,
        pilots: ArrayLike | None = None,
        frames_per_s: float | None = None,
        radios: Sequence[Radio] = (),
    ) -> None:
        self.samples, self.system = samples, system.system
        self._pilots = checked_pilots(pilots, system)
        _check(samples, system, repeated=len(self._pilots) == 1)
        if frames_per_s is not None and not 0 < frames_per_s < math.inf:
            raise ValueError(f"frames_per_s: must be a positive number; got {frames_per_s}")
        frame_s = system.slots * system.slot_s
        self._stride = max(1, 1 / (frames_per_s * frame_s)) if frames_per_s else 1
        self._radios = radios or [Radio()] * samples.shape[0]
        self.gaps: list[list[Gap]] = [list(radio.gaps) for radio in self._radios]
        """Each receiver's, as far as `frames` has come."""
        self.retimed = 0
        """How many frames had clocks that were off by more than `clock_offset_s`."""
        self._has_direct_path = False

    def __len__(self) -> int:
        """How many rows there are. Samples that were lost without a mark may add more."""
        return math.ceil((self._count() - 0.5) / self._stride)

    def _count(self, slots: float = 0) -> int:
        """The frames in the recording's length, or in so many slots if those are more."""
        slots = max(slots, self.samples.shape[1] / self.system.slot_samples)
        # A slow sampling clock may leave the last frame a little short.
        count = int((slots + 0.5) / self.system.slots)
        # The frame of a free-running surface reaches into the next.
        return count if self.system.surfaces_synchronized else max(1, count - 1)

    def localize(
        self,
        estimator: Choice,
        calibration: Calibration | None = None,
        first: int = 0,
        surfaces: int | None = None,
    ) -> Iterator[tuple[np.ndarray, Estimates]]:
        """From row `first` on, the times [surface] and the estimates [1, surface, ...]."""
        for frames in self.frames(first, surfaces):
            yield self.estimate(frames, estimator, calibration)

    def frames(self, first: int = 0, surfaces: int | None = None) -> Iterator[list[Frame]]:
        """Each row's frame for each of the first `surfaces`. Synchronized ones share a frame."""
        # A row is held back until the next has shown that no slots slipped between their middles.
        held: tuple[int, list[Frame]] | None = None
        for number, frames in self._numbered(first, range(surfaces or self.system.surfaces)):
            if held and (slipped := frames[0].slipped) and number == held[0] + 1:
                yield [held[1][0].without(slipped)] * len(frames)
                frames = [frames[0].without(slipped)] * len(frames)
            elif held:
                yield held[1]
            held = number, frames
        yield from held[1:] if held else ()

    def _numbered(self, first: int, wanted: range) -> Iterator[tuple[int, list[Frame]]]:
        front_end, count = FrontEnd(self.samples, self.system, self._pilots, self._radios), 0
        self.gaps = [lock.gaps for lock in front_end.locks]
        # Frame 0 ties the later ones to the moment of sending, and numbers the surfaces' frames.
        for row in itertools.chain([0], itertools.count(max(first, 1))):
            count = max(count, self._count(front_end.slots_held))
            if row * self._stride >= count - 0.5:
                return
            number = math.floor(row * self._stride + 0.5)
            if self.system.surfaces_synchronized:
                frames = [front_end.synchronized(number)] * len(wanted)
            else:
                frames = [front_end.free_running(number, surface) for surface in wanted]
            if row >= first:
                yield number, frames

    def estimate(
        self, frames: list[Frame], estimator: Choice, calibration: Calibration | None = None
    ) -> tuple[np.ndarray, Estimates]:
        """One row of `localize`, from one of `frames`."""
        parts: list[Estimates] = []
        for surface, frame in enumerate(frames):
            if not surface or frame is not frames[surface - 1]:
                found = self._estimate(frame, estimator, calibration)
            parts.append(found.select(0).select(np.s_[surface : surface + 1]))
        return np.array([frame.time_s for frame in frames]), joined(parts).select(np.newaxis)

    def calibration_frames(self, most: int = 32) -> tuple[np.ndarray, System]:
        """Up to so many frames of surface 0, and the system that `calibrate` must be given."""
        kept = []
        reason: Cause = Fault.SAMPLES_LOST
        for (frame,) in self.frames(surfaces=1):
            if isinstance(frame.samples, Cause):
                reason = frame.samples
            elif doubts := [doubt for doubt, where in frame.doubts.items() if where[0]]:
                reason = doubts[0]
            else:
                kept.append(frame)
            if len(kept) == most:
                break
        if not kept:
            raise ValueError(f"samples: they hold no frame of surface 0 ({reason.text})")
        timed = [frame for frame in kept if frame.timed]
        return np.array([frame.samples for frame in timed or kept]), self._told(bool(timed))

    def _estimate(self, frame: Frame, name: Choice, calibration: Calibration | None) -> Estimates:
        if isinstance(frame.samples, Cause):
            nothing = np.zeros((1, *self.system.frame_shape), complex)
            empty = estimate_around_gaps(name, nothing, self._told(frame.timed))
            return replace(empty, reason=np.array(""), cause=frame.samples)
        retimed = self._retimed(frame, calibration)
        found = self._located(retimed or frame, name, calibration)
        if not (retimed and frame.timed):
            return found
        self._has_direct_path |= bool(found.trusted.any())
        # The clocks may be right after all, and the strongest path not the direct one.
        if not self._has_direct_path:
            as_stated = self._located(frame, name, calibration)
            if as_stated.trusted.any():
                return as_stated
        self.retimed += 1
        return found

    def _retimed(self, frame: Frame, calibration: Calibration | None) -> Frame | None:
        """With its direct paths where they belong, if they are further off than is allowed for."""
        # A frame that is not timed has lost the cables' delay, which a calibration may hold.
        if not (frame.clocks_in_doubt or (calibration and not frame.timed)):
            return None
        model, samples = model_of(self._told(frame.timed)), np.asarray(frame.samples)
        screened, size = screen(model, samples), self.system.subcarriers
        response = Response.given(model, screened.carriers, calibration)
        late, variance = clock.direct_offsets(model, screened, response, size / 2)
        limit = model.clock_limit * (2 if calibration else 1)
        if not clock.is_beyond(late, variance + response.delay_variance, limit).any():
            return None
        samples = samples * np.exp(-late[:, None, None] * ramp(size))
        return replace(frame, samples=samples, timed=False)

    def _located(self, frame: Frame, name: Choice, calibration: Calibration | None) -> Estimates:
        system, samples = self._told(frame.timed), np.asarray(frame.samples)[None]
        found = estimate_around_gaps(name, samples, system, 0, calibration)
        found = against_pattern(found, samples, system, method(name).detects)
        for reason, where in frame.doubts.items():
            found = found.doubted(where[None], reason)
        return found

    def _told(self, timed: bool) -> System:
        """The system as it holds for the frames."""
        offset_s = self.system.clock_offset_s
        if not timed:
            offset_s = UNTIMED / self.system.subcarrier_spacing_hz
        update = {"clock_offset_s": offset_s, "surfaces_synchronized": True}
        return self.system.model_copy(update=update)


def _check(samples: Samples, system: System, repeated: bool) -> None:
    receivers, length = len(system.receivers_m), system.slots * system.slot_samples
    if len(samples.shape) != 2 or samples.shape[0] != receivers:
        raise ValueError(
            f"samples: expected [receiver, sample] with the system's {receivers} receivers; got "
            f"{tuple(samples.shape)}"
        )
    if samples.shape[1] < length - system.slot_samples / 2:
        raise ValueError(
            f"samples: {samples.shape[1]:,} are fewer than the {math.ceil(length):,} of one frame"
        )
    if system.slots < FEWEST_SLOTS:
        raise ValueError(f"intervals: raw samples need at least {FEWEST_SLOTS} slots a frame")
    if repeated and system.surfaces_synchronized and system.clock_offset_s >= system.slot_s / 2:
        raise ValueError(
            "clock_offset_s: with pilots that repeat, slots cannot be told apart once it reaches "
            f"half a slot, {system.slot_s / 2:.3g} s; set surfaces_synchronized: false"
        )
