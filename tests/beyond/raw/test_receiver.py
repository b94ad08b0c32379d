"""From raw samples to positions. The samples come from plain_radio, and not from the package."""

import gc
import tracemalloc
import weakref
from functools import cache

import numpy as np
import pytest
from plain_radio import SMALL, judged, qpsk, record
from scipy import signal

from ris_core import Scenario, System, calibrate, localize_samples
from ris_core.beyond.model import continuous
from ris_core.beyond.raw.receiver import Receiver
from ris_core.beyond.raw.waveform import default_pilots
from ris_core.beyond.receiver.faults import Fault

SYSTEM = System(profile="varied")
FREE = {"surfaces_synchronized": False}
FRAME, FRAME_S, SLOT_S = 128 * 160, 128 * 160 / 61.44e6, 160 / 61.44e6
"""Of the small system, which serves wherever the size does not matter."""
PILOTS, FEW_PILOTS = default_pilots(SYSTEM), default_pilots(System(**SMALL))
CHIRP = np.exp(-1j * np.pi * np.arange(512) ** 2 / 512)
RADIO = {"ppm": [1, -1, 0.5], "linewidth_hz": 30, "image": 0.018j, "dc": 0.03, "cubic": 0.012}
RADIO |= {"bits": 12, "cables_s": [20e-9, -15e-9, 3e-9]}
ANYWHERE = {"frames": 2, "begin_s": 0.1234, "late_s": [0.4321, 0.777], "drift_ppm": [20, -20]}


def located(settings, pilots, **faults):
    is_small = np.shape(pilots)[-1] == SMALL["subcarriers"]
    system = System(**(SMALL if is_small else {"profile": "varied"}), **settings)
    samples, places = record(system, pilots, **faults, power_w=4 if is_small else 1)
    found, times_s = localize_samples(samples, system, pilots=pilots)
    return found, times_s, *judged(found, places(times_s))


@cache
def three_frames():
    return record(System(**SMALL), FEW_PILOTS, 3, ppm=[3, -20, 1], power_w=4)


@pytest.mark.parametrize(
    ("settings", "pilots", "faults", "limit_m"),
    [
        ({}, qpsk(SYSTEM), {}, 0.012),
        ({}, qpsk(SYSTEM, 128), {"ppm": [5, -5, 40]}, 0.02),
        ({}, qpsk(SYSTEM, 7, 40), {"ppm": [5, -5, 0], "carrier_ppm": [0, 1, 5]}, 0.02),
        ({"cyclic_prefix": 0.11}, qpsk(SYSTEM, 128), {"linewidth_hz": 300}, 0.025),
        ({"clock_offset_s": 20e-9}, qpsk(SYSTEM, 128), RADIO, 0.04),
        ({"clock_offset_s": 2e-5}, qpsk(SYSTEM, 128), {"cables_s": [19e-6, -19e-6, 0]}, 0.02),
        ({}, CHIRP, {"ppm": [5, -25, 0]}, 0.02),
        (FREE, FEW_PILOTS, ANYWHERE | {"ppm": 2}, 0.025),
    ],
    ids=["ideal", "crystal", "two crystals", "phase noise", "radio", "latency", "chirp", "free"],
)
def test_a_row_for_each_surface_is_right_and_trusted(settings, pilots, faults, limit_m):
    found, times_s, error, _ = located(settings, pilots, **faults)
    assert times_s.shape == (1, 2) and found.trusted.all()
    assert np.median(error) < limit_m


def test_a_free_running_surface_has_the_time_of_its_own_frame():
    found, times_s, error, _ = located(FREE, FEW_PILOTS, **ANYWHERE, present=[True, False])
    begins_s = (0.4321 / (1 + 20e-6) - 0.1234) % (FRAME_S / (1 + 20e-6))
    assert times_s[0, 0] == pytest.approx(begins_s + FRAME_S / 2, abs=SLOT_S / 10)
    assert error[0, 0] < 0.025 and not found.detected[0, 1]


class Bursts:
    """A long recording of which only some stretches were kept."""

    dtype = np.dtype(complex)

    def __init__(self, bursts):
        self.bursts = bursts
        self.shape = 3, bursts[-1][0] + bursts[-1][1].shape[1]

    def __getitem__(self, index):
        wanted = np.arange(index[1].start, index[1].stop)
        samples = np.full((3, len(wanted)), np.nan, complex)
        for first, held, *_ in self.bursts:
            inside = (wanted >= first) & (wanted < first + held.shape[1])
            samples[:, inside] = held[:, wanted[inside] - first]
        return samples


def test_drifting_clocks_are_followed_over_long_gaps():
    path = {"step_s": 500 * FRAME_S, "legs": [{"steps": 2}]}
    faults = {"surface_drift_ppm": -100, "surface_delay_slots": 40.3, "carrier_offset_hz": 60e3}
    scenario = Scenario(**SMALL | FREE | faults, surfaces=1, speed_m_s=2, path=path, power_dbm=36)
    bursts = list(continuous.bursts(scenario, FEW_PILOTS, frames=2))
    found, times_s = localize_samples(Bursts(bursts), scenario, frames_per_s=1 / path["step_s"])
    assert found.trusted.all()
    np.testing.assert_allclose(found.position_m, [places for *_, places in bursts], atol=0.03)
    assert (np.diff(times_s[:, 0]) - path["step_s"] > 5 * SLOT_S).all()


@pytest.mark.parametrize(
    ("lost", "value", "row"),
    [(np.s_[9000:9010], np.nan, 0), (np.s_[FRAME : 2 * FRAME], np.nan, 1), (np.s_[-9000:], 0, 2)],
)
def test_a_gap_loses_only_its_frame(lost, value, row):
    samples, places = three_frames()
    samples = samples.copy()
    samples[:, lost] = value
    found, times_s = localize_samples(samples, System(**SMALL))
    np.testing.assert_allclose(times_s[:, 0], np.array([0.5, 1.5, 2.5]) * FRAME_S, atol=1e-6)
    assert (found.cause[row] == Fault.SAMPLES_LOST).all()
    assert np.delete(found.trusted, row, axis=0).all()
    assert np.delete(judged(found, places(times_s))[0], row, axis=0).max() < 0.03


def test_fewer_frames_a_second_take_no_more_memory_from_a_longer_recording():
    system, peaks = System(**SMALL), []
    samples = record(system, FEW_PILOTS, power_w=4)[0]
    for frames in (1, 3000):
        recording = Bursts([(n * FRAME, samples) for n in range(0, frames + 1, 1000)])
        tracemalloc.start()
        found, times_s = localize_samples(recording, system, frames_per_s=1 / (1000 * FRAME_S))
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    np.testing.assert_allclose(times_s[:, 0] / FRAME_S, [0.5, 1000.5, 2000.5, 3000.5], atol=0.01)
    assert found.trusted.all() and peaks[1] < 1.5 * peaks[0]


@pytest.mark.parametrize(
    ("settings", "pilots", "faults", "reason"),
    [
        ({}, FEW_PILOTS, {"late_s": 0.3 * SLOT_S}, Fault.MISTIMED),
        ({"code_spread": 1}, qpsk(System(**SMALL), 128), {"late_s": -0.2 * SLOT_S}, Fault.MISTIMED),
        ({}, CHIRP, {"linewidth_hz": 300}, Fault.CHIRP),
    ],
)
def test_what_cannot_be_mended_is_named(settings, pilots, faults, reason):
    found, *_ = located(settings, pilots, **faults)
    assert not found.trusted.any() and (found.cause == reason).all()


def test_only_the_late_surface_is_doubted():
    found, *_ = located({}, FEW_PILOTS, late_s=[0, 0.3 * SLOT_S])
    assert (found.cause[0] == Fault.MISTIMED).tolist() == [False, True]


@pytest.mark.parametrize("spoil", [np.conj, np.zeros_like, lambda y: y[:, ::-1]])
def test_samples_without_the_pilots_say_so(spoil):
    found, _ = localize_samples(spoil(three_frames()[0][:, :FRAME]), System(**SMALL))
    assert (found.cause == Fault.NO_PILOTS).all()


@pytest.mark.parametrize(
    ("settings", "arguments", "name"),
    [
        ({}, {"samples": np.ones((3, FRAME))}, "samples"),
        ({}, {"samples": np.ones((FRAME, 3), complex)}, "samples"),
        ({}, {"samples": np.ones((3, FRAME - 160), complex)}, "samples"),
        ({}, {"pilots": np.ones(64)}, "pilots"),
        ({}, {"pilots": np.zeros(128)}, "pilots"),
        ({}, {"pilots": np.full(128, np.nan)}, "pilots"),
        ({}, {"frames_per_s": 0}, "frames_per_s"),
        (FREE, {"pilots": qpsk(System(**SMALL), 2)}, "pilots"),
        ({"clock_offset_s": 1e-5}, {}, "clock_offset_s"),
    ],
)
def test_bad_arguments_are_named(settings, arguments, name):
    given = {
        "samples": np.ones((3, FRAME), complex),
        "system": System(**SMALL, **settings),
    }
    with pytest.raises(ValueError, match=f"^{name}:"):
        localize_samples(**given | arguments)


@pytest.mark.parametrize("free", [False, True])
def test_its_frames_calibrate_filters_and_cables_away(free):
    system = System(**SMALL, surfaces=1, surfaces_synchronized=not free)
    faults = {"ppm": [2, -3, 1], "cables_s": [30e-9, 5e-9, 12e-9]}
    faults |= {"frames": 2, "late_s": 0.4321} if free else {}

    def filtered(**more):
        samples, places = record(system, FEW_PILOTS, power_w=4, **faults | more)
        return signal.lfilter([1, 0.3j, -0.2, 0.1], 1, samples), places

    parked, places = filtered(speed_m_s=0)
    frames, seen = Receiver(parked, system).calibration_frames()
    calibration = calibrate(frames, seen, places(np.zeros(1))[0])
    drive, places = filtered(seed=1)
    found, times_s = localize_samples(drive, system, calibration=calibration)
    assert found.trusted.all() and judged(found, places(times_s))[0].max() < 0.05


def test_a_finished_recording_is_freed_without_the_garbage_collector():
    """A job collects seldom, and has a recording for each of thousands of trials."""
    samples = three_frames()[0].copy()
    held = weakref.ref(samples)
    gc.disable()
    try:
        localize_samples(samples, System(**SMALL))
        del samples
        assert held() is None
    finally:
        gc.enable()
