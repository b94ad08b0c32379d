"""The steps in their order: from a stretch of a recording to one frame.

    lock (synchronization → demodulation → mixer) → numbering or surfaces → phase_noise → switching

Every receiver acquires every frame anew, from where the one before predicts it. Delays count from
the moment of sending. For the first frame of synchronized surfaces that is sample 0, unless the
signal contradicts it, and later frames are aligned to it by their static paths. Otherwise they are
aligned by the direct path, roughly, and the estimator is told to solve for each receiver's clock.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ris_core.beyond.raw import demodulation, numbering, synchronization
from ris_core.beyond.raw.demodulation import Clock
from ris_core.beyond.raw.frame import Frame, Reception
from ris_core.beyond.raw.lock import Block, Lock, Radio
from ris_core.beyond.raw.phase_noise import passes_for_paths, remove_phase_noise
from ris_core.beyond.raw.reader import Reader, Samples
from ris_core.beyond.raw.subspace import MARGIN
from ris_core.beyond.raw.surfaces import Echo, find_echoes
from ris_core.beyond.raw.switching import mistimed
from ris_core.beyond.raw.waveform import delayed
from ris_core.beyond.receiver.faults import Fault
from ris_core.estimation.reasons import Cause, Reason
from ris_core.model import geometry
from ris_core.model.system import SPEED_OF_LIGHT_M_S, System

SPARE_SLOTS = 2
"""To each side of where a free-running surface's frame is expected."""
ALIGNED_M = 0.005
"""A frame whose static paths align less well than this with the first frame's is not timed."""
OWN_CLOCK = 1e-8
"""A radio whose frequency is further off than this does not run on the transmitter's clock."""


@dataclass(frozen=True)
class _Rows:
    """One receiver's part of a frame."""

    slots: range
    symbols: np.ndarray
    """Equalized [slot, subcarrier]."""
    pilots: np.ndarray
    scale: float


class FrontEnd:
    """Makes frames of a recording, in rising order. `pilots` are those of `checked_pilots`."""

    def __init__(
        self, samples: Samples, system: System, pilots: np.ndarray, radios: Sequence[Radio]
    ) -> None:
        self.samples, self.system = samples, system
        self._pilots = demodulation.as_windowed(pilots, system)
        self._direct = geometry.baselines(system) / SPEED_OF_LIGHT_M_S * system.sample_rate_hz
        reader = Reader(samples, margin=2 * round(system.slot_samples))
        centre, length = demodulation.window_centre(system), samples.shape[1]
        clocks = [Clock(0, centre + round(delay)) for delay in self._direct]
        self.locks = [
            Lock(partial(reader.read, r), length, clock, system, self._pilots, radio)
            for r, (clock, radio) in enumerate(zip(clocks, radios, strict=True))
        ]
        self._leader: int | None = None
        """The first receiver to have the pilots. It numbers the frames and keeps the time."""
        self._references: dict[int, np.ndarray] = {}
        self._shifted: set[int] = set()
        self._starts: dict[int, int] = {}
        """The slot in which each free-running surface began frame 0, as last seen."""

    @property
    def slots_held(self) -> float:
        """How many slots were sent until the recording ends, with those that are known as lost."""
        starts = [self._sent_at(r, 0) for r, lock in enumerate(self.locks) if lock.found]
        slots = (self.samples.shape[1] - max(starts, default=0)) / self.system.slot_samples
        # After a gap of unknown length, a frame is worth a try if its middle is there.
        is_open = any(lock.is_broken for lock in self.locks)
        return slots + is_open * (self.system.slots // 2 - synchronization.PROBED_SLOTS)

    def synchronized(self, number: int) -> Frame:
        """The frame of that number, which all surfaces share."""
        first, receivers = number * self.system.slots, range(len(self.locks))
        wanted = range(first, first + self.system.slots)
        blocks = [self._block(r, wanted) for r in receivers]
        rows = [self._rows(block, first) for block in blocks]
        leader = self.locks[self._leader or 0]
        called, known = leader.clock.slot, [len(lock.gaps) for lock in self.locks]
        for r, slip in self._slips(blocks, rows).items():
            if slip is None:
                rows[r] = Fault.UNNUMBERED
                continue
            # Receivers that join the leader must call the same frame by the same number.
            joins = 0 if self.locks[r] is leader else leader.clock.slot - called
            if self.locks[r].renumber(*slip, near=joins):
                rows[r] = self._rows(self.locks[r].block(wanted, again=True), first)
                if isinstance(one := rows[r], _Rows) and self._has_slipped(one):
                    rows[r] = Fault.SAMPLES_LOST  # It was read from before the gap.
        slipped = [r for r, lock in enumerate(self.locks) if lock.has_unplaced_gap(known[r])]
        return replace(self._frame(rows, first, 0), slipped=slipped)

    def free_running(self, number: int, surface: int, again: int = 0) -> Frame:
        """That frame of one surface, with the other surfaces' echoes taken out.

        The samples are read `again` if the receivers count the slots differently, and once more if
        the frame does not begin where it was expected.
        """
        count, size = self.system.slots, self.system.subcarriers
        expected = number * count + self._starts.get(surface, 0)
        wanted = range(expected - SPARE_SLOTS, expected + count + 1 + SPARE_SLOTS)
        blocks = _alike([self._block(r, wanted) for r in range(len(self.locks))])
        live = {r: block for r, block in enumerate(blocks) if isinstance(block, Block)}
        echoes = {}
        if live:
            windows = np.array([block.windows for block in live.values()])
            echoes = find_echoes(windows, self._pilots, self.system)
        if echoes and not again and self._count_alike([*live], echoes):
            return self.free_running(number, surface, 1)
        if surface not in echoes:
            causes = [one if isinstance(one, Cause) else Reason.NOT_DETECTED for one in blocks]
            return self._frame(causes, expected, 0)

        slot, within = divmod(echoes.pop(surface).start, size)
        late = (live[min(live)].slots.start + slot - expected) % count
        locks = [self.locks[r] for r in live]
        # If all have lost samples, only the surface can tell how many slots those were.
        slip = -late if surface in self._starts and all(one.jump for one in locks) else 0
        if any([lock.renumber(slip) for lock in locks]) and again < 2:  # noqa: C419
            return self.free_running(number, surface, 2)
        first = expected + late - count * self._is_earlier(surface, expected, late)
        self._starts[surface] = first - number * count
        if again < 2 and abs(first - expected) > SPARE_SLOTS:
            return self.free_running(number, surface, 2)
        others = sum(echo.signal for echo in echoes.values())
        for r, cleaned in zip(live, windows - others * np.sign(windows), strict=True):
            blocks[r] = replace(live[r], windows=cleaned)
        return self._frame([self._rows(block, first, within) for block in blocks], first, within)

    def _is_earlier(self, surface: int, expected: int, late: int) -> bool:
        """Whether to take the start a frame before the one that is `late` slots after `expected`.

        A surface that has been seen keeps to the nearer. A new one takes the later, unless the
        recording holds more of the earlier.
        """
        count = self.system.slots
        if surface in self._starts:
            return late > count // 2
        return self.samples.shape[1] / self.system.slot_samples - expected - late < late

    def _block(self, receiver: int, wanted: range) -> Block | Cause:
        lock = self.locks[receiver]
        if self._leader is not None and not lock.found:
            leader = self.locks[self._leader]
            if not (self.system.surfaces_synchronized and leader.as_stated):
                lock.expect(leader)
        block = lock.block(wanted)
        if self._leader is None and lock.found:
            self._leader = receiver
        return block

    def _slips(
        self, blocks: list[Block | Cause], rows: list[_Rows | Cause]
    ) -> dict[int, tuple[int, bool] | None]:
        """What `Lock.renumber` takes, for the receivers that show it. None if one would have to."""
        system, live = self.system, {r: b for r, b in enumerate(blocks) if isinstance(b, Block)}
        if not len(self._pilots) % system.slots:
            return {r: (block.slip, True) for r, block in live.items()}
        slips: dict[int, tuple[int, bool] | None] = {}
        patterns = {}
        for r, block in live.items():
            if not isinstance(one := rows[r], _Rows):  # What is left of a frame serves too.
                one = self._equalized(block, block.slots, 0)
            if len(one.slots) > 2 * system.slots_per_interval or one is rows[r]:
                patterns[r] = self._pattern(one)
        jumps = {r: jump for r in patterns if (jump := self.locks[r].jump) is not None}
        for r, pattern in patterns.items():
            if r not in jumps:
                if (slip := numbering.evident_slip(pattern)) is not None:
                    slips[r] = slip, not slip  # The gap may lie in this frame, so the next checks.
            elif r not in slips:  # Receivers that jumped alike have lost the same samples.
                group = [other for other in jumps if abs(jumps[other] - jumps[r]) < 1]
                slips |= dict.fromkeys(group, numbering.best_slip([patterns[n] for n in group]))
        return dict(sorted(slips.items(), key=lambda item: item[0] != self._leader))

    def _pattern(self, rows: _Rows) -> numbering.Pattern:
        used = np.asarray(self._pilots.all(axis=0))
        return numbering.Pattern(rows.symbols, rows.slots.start, used, self.system)

    def _has_slipped(self, rows: _Rows) -> bool:
        by_pattern = len(self._pilots) % self.system.slots
        return bool(by_pattern and numbering.evident_slip(self._pattern(rows)))

    def _count_alike(self, live: list[int], echoes: dict[int, Echo]) -> bool:
        """Make the receivers agree on where a free-running surface starts. Did that move any?"""
        locks = [self.locks[r] for r in live]
        jumps = np.array([lock.jump or 0 for lock in locks])
        sure = np.abs(jumps - jumps[np.abs(jumps).argmin()]) < 1
        shares = max(echoes.values(), key=lambda echo: echo.significance).shares
        slips = numbering.relative_slips(shares, sure, self.system)
        moved = [lock.renumber(int(n), clear=False) for lock, n in zip(locks, slips, strict=True)]
        return any(moved)

    def _rows(self, block: Block | Cause, first: int, within: int = 0) -> _Rows | Cause:
        """The frame that begins `within` samples into the window of slot `first`."""
        if isinstance(block, Cause):
            return block
        touched = range(first, first + self.system.slots + bool(within))
        held = _common(touched, block.slots)
        if held != _common(touched, block.recorded) or len(held) < self.system.slots // 4 + 2:
            return Fault.SAMPLES_LOST
        return self._equalized(block, held, within)

    def _equalized(self, block: Block, held: range, within: int) -> _Rows:
        slots = held[:-1] if within else held
        pilots = block.sent(slots) * delayed(-within, self.system.subcarriers)
        symbols = _symbols(block.only(held).windows, within, pilots, self.system)
        return _Rows(slots, symbols, pilots, block.scale)

    def _frame(self, rows: Sequence[_Rows | Cause], first: int, within: int) -> Frame:
        system, size, time_s = self.system, self.system.subcarriers, self._time_s(first, within)
        live = {r: one for r, one in enumerate(rows) if isinstance(one, _Rows)}
        frame, timed = np.zeros(system.frame_shape, complex), True
        for r, one in live.items():
            static = demodulation.static_response(one.symbols * one.pilots.all(axis=0))[1]
            delay, known = self._delay(r, static, first)
            slots = np.s_[one.slots.start - first : one.slots.stop - first]
            frame[r, slots] = one.symbols * one.scale * delayed(delay, size)
            timed &= known
        chirp = any(passes_for_paths(one.symbols, one.pilots, system) for one in live.values())
        doubts: dict[Cause, np.ndarray] = {Fault.CHIRP: np.full(system.surfaces, chirp)}
        if system.surfaces_synchronized and live:
            doubts[Fault.MISTIMED] = self._mistimed([*live.values()])
        in_doubt = any(r in self._shifted or (timed and self._has_own_clock(r)) for r in live)
        samples = np.fft.fftshift(frame, axes=-1).conj()
        return Frame(time_s, samples, self._receptions(rows), timed, doubts, in_doubt).without()

    def _mistimed(self, rows: list[_Rows]) -> np.ndarray:
        most = max(rows, key=lambda one: len(one.slots))
        same = [
            one for one in rows if one.slots == most.slots and (one.pilots == most.pilots).all()
        ]
        symbols = np.array([one.symbols for one in same])
        return mistimed(symbols, most.pilots, most.slots, self.system)

    def _receptions(self, rows: Sequence[_Rows | Cause]) -> list[Reception]:
        receptions = []
        for lock, one in zip(self.locks, rows, strict=True):
            dropped = one if isinstance(one, Cause) else None
            offset_hz = lock.clock.carrier_offset * self.system.sample_rate_hz / (2 * np.pi)
            measured = lock.found and dropped not in (Fault.NO_PILOTS, Fault.SAMPLES_LOST)
            receptions.append(Reception(lock.power, offset_hz if measured else np.nan, dropped))
        return receptions

    def _has_own_clock(self, receiver: int) -> bool:
        clock = self.locks[receiver].clock
        tied = synchronization.tied_offset(clock.carrier_offset, self.system)
        return max(abs(tied), abs(clock.sampling_offset)) > OWN_CLOCK

    def _delay(self, receiver: int, static: np.ndarray, first: int) -> tuple[float, bool]:
        """The delay that the windows' position took out of every path, and whether it is known."""
        system, lock = self.system, self.locks[receiver]
        if first == 0 and system.surfaces_synchronized and lock.as_stated:
            sent = lock.clock.slot * system.slot_samples + demodulation.window_centre(system)
            delay = lock.clock.centre / (1 + lock.clock.sampling_offset) - sent
            allowed = system.clock_offset_s * system.sample_rate_hz + MARGIN
            if abs(delay - self._direct[receiver]) > allowed:
                self._shifted.add(receiver)
            self._references[receiver] = static * delayed(delay, len(static))
            return delay, True
        if receiver in self._references:
            delay, deviation = synchronization.relative_delay(self._references[receiver], static)
            return delay, deviation * SPEED_OF_LIGHT_M_S / system.sample_rate_hz < ALIGNED_M
        peak, _ = synchronization.relative_delay(static, 1.0 * (static != 0))
        return self._direct[receiver] - peak, False

    def _sent_at(self, receiver: int, slot: float) -> float:
        """The sample at which the prefix of that slot was sent."""
        centre = self.locks[receiver].clock.centre_of(slot, self.system)
        return centre - demodulation.window_centre(self.system) - self._direct[receiver]

    def _time_s(self, first: int, within: int) -> float:
        """The middle of the frame that begins there, had the leader lost no sample."""
        system, leader = self.system, self.locks[self._leader or 0]
        sample = self._sent_at(self._leader or 0, first + system.slots / 2)
        if not system.surfaces_synchronized:
            centre = leader.clock.centre_of(first + system.slots / 2, system)
            sample = centre - system.subcarriers // 2 + within
        return float(sample + leader.lost) / system.sample_rate_hz


def _alike(blocks: list[Block | Cause]) -> list[Block | Cause]:
    """With the same slots in each, but without those that a gap leaves clearly shorter."""
    live = [block for block in blocks if isinstance(block, Block)]
    enough = max((len(block.slots) for block in live), default=0) - 2 * SPARE_SLOTS
    kept = [block.slots for block in live if len(block.slots) >= enough]
    if not kept:
        return blocks
    slots = range(max(one.start for one in kept), min(one.stop for one in kept))
    return [
        one
        if isinstance(one, Cause)
        else one.only(slots)
        if len(one.slots) >= enough and len(slots) >= synchronization.PROBED_SLOTS
        else Fault.SAMPLES_LOST
        for one in blocks
    ]


def _symbols(windows: np.ndarray, within: int, pilots: np.ndarray, system: System) -> np.ndarray:
    """Equalized [slot, subcarrier], for slots that begin `within` samples into the windows.

    With pilots that repeat, the end of one window and the start of the next are a whole symbol.
    """
    size = system.subcarriers
    spans = np.ones(size - 1)
    if within:
        windows = np.hstack([windows[:-1, within:], windows[1:, :within]])
        spans[-within] += system.slot_samples - size
    return demodulation.equalize(remove_phase_noise(windows, spans, pilots, system), pilots)


def _common(one: range, other: range) -> range:
    return range(max(one.start, other.start), min(one.stop, other.stop))
