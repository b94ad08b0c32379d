import numpy as np
import pytest
from helpers import trials
from numpy.testing import assert_allclose, assert_array_equal
from printed import algorithm_1
from scipy.ndimage import minimum_filter
from scipy.optimize import least_squares
from scipy.stats import ks_2samp

import ris_core
from ris_core import Scenario, System
from ris_core.estimation.delay_doppler import find_peak
from ris_core.estimation.position import fit_position
from ris_core.estimation.separation import WholeEchoes, cancel_static, pair_differences
from ris_core.experiments.shortcut import DrawnEchoes
from ris_core.model import geometry, motion
from ris_core.model.world import World


def assert_printed_bins(links, delay_bins, doppler_bins):
    peak = find_peak(links, delay_bins, doppler_bins)
    expected = [algorithm_1(link.T, delay_bins, doppler_bins) for link in links]
    assert list(zip(peak.delay_bin, peak.doppler_bin, strict=True)) == expected


@pytest.mark.parametrize("power_dbm", [30, 5, -20])
def test_search_finds_the_printed_bin_at_full_size(power_dbm):
    s = Scenario(power_dbm=power_dbm)
    echoes = WholeEchoes(cancel_static(ris_core.simulate(s, seed=3).frames))
    assert_printed_bins(pair_differences(echoes, s, 1)[0, :, 0], 8192, 1024)


@pytest.mark.parametrize("seed", range(24))
def test_search_finds_the_printed_bin_for_any_shape_snr_and_unit(seed):
    rng = np.random.default_rng(seed)
    subcarriers, pairs = int(rng.integers(2, 70)), int(rng.integers(2, 17))
    delay_bins, doppler_bins = subcarriers + int(rng.integers(0, 500)), int(rng.integers(16, 90))
    links = rng.normal(size=(30, pairs, subcarriers, 2)) @ [1, 1j]
    for amplitude in rng.choice([0, 0.2, 1, 30], (2, 30, 1, 1)):  # two tones, at times equal
        slow, fast = rng.random((2, 30, 1, 1))
        cycles = slow * np.arange(pairs)[:, None] + fast * np.arange(subcarriers)
        links += amplitude * np.exp(2j * np.pi * cycles)
    assert_printed_bins(links * [1, 1e-7, 1e-25, 1e9][seed % 4], delay_bins, doppler_bins)


def test_algorithm_2_equals_its_steps_written_out():
    s = Scenario(subcarriers=64, delay_bins=1024, doppler_bins=256, speed_m_s=25)
    frame = ris_core.simulate(s, seed=2).frames[0]
    found = ris_core.localize(frame, s, "proposed_grid")
    for r, k in np.ndindex(3, 2):
        intervals = [frame[r, 16 * i : 16 * i + 16].T for i in range(8)]
        cancelled = [(y[:, 0::2] - y[:, 1::2]) / 2 for y in intervals]
        gamma = np.exp(-2j * np.pi * k * np.arange(8) / 8)
        despread = np.array([2 / 16 * y @ gamma.conj() for y in cancelled])
        delay_bin, doppler_bin = algorithm_1((despread[0::2] - despread[1::2]).T, 1024, 256)
        tau, doppler = delay_bin / (1024 * 120e3), doppler_bin / (256 * 2 * 16 * s.slot_s)
        amplitudes = []
        for i, y in enumerate(cancelled):
            turn = np.exp(2j * np.pi * doppler * s.slot_s * (16 * i + np.arange(16)))
            despread = 2 / 16 * y @ (gamma * (turn[0::2] + turn[1::2])).conj()
            amplitudes.append(np.mean(despread * np.exp(-2j * np.pi * np.arange(64) * 120e3 * tau)))
        element = np.sum(np.subtract(amplitudes[0::2], amplitudes[1::2])) / np.exp(1j * np.pi / 8)
        assert found.path_length_m[k, r] == pytest.approx(299_792_458 * tau)
        assert found.doppler_hz[k, r] == pytest.approx(doppler)
        assert found.alpha[k, r] == pytest.approx(np.angle(element) / (np.pi / 2))


def test_scatterers_60_db_above_the_echo_change_nothing():
    strong, none = (
        ris_core.simulate(s, trials=3)
        for s in (
            Scenario(scatterer_cross_section_m2=1000, direct_path=False),
            Scenario(scatterers=0, direct_path=False),
        )
    )
    echo = 1.85648e-7 / 512**0.5 * 8**0.5
    assert np.mean(abs(strong.frames - none.frames) ** 2) > 1e6 * echo**2
    with_them, without = (ris_core.localize(one.frames, System()) for one in (strong, none))
    assert_allclose(with_them.position_m, without.position_m, atol=1e-6)


def test_all_codes_separate_exactly_at_rest():
    s = Scenario(surfaces=8, speed_m_s=0, noise=False)
    together = ris_core.simulate(s)
    found = ris_core.localize(together.frames[0], s)
    for k, place in enumerate(together.position_m[0]):
        single = Scenario(surfaces=1, speed_m_s=0, noise=False, position_m=place)
        alone = ris_core.localize(ris_core.simulate(single).frames[0], single)
        assert_allclose(found.path_length_m[k], alone.path_length_m[0], atol=1e-8)
        assert_allclose(found.alpha[k], alone.alpha[0], atol=1e-8)
    assert_allclose(found.position_m, together.position_m[0], atol=2e-3)


@pytest.mark.parametrize(
    "settings",
    [
        {"heading_deg": 210},
        {"position_m": (-3, 4)},
        {"position_m": (22, 9), "heading_deg": 170},
        {"position_m": (4, 2), "orientation_deg": 250},
        {"receivers_m": [(12, 0)]},
        {"receivers_m": [(12, 0), (0, 14), (20, 20)], "position_m": (9, 5)},
    ],
)
def test_any_sign_of_doppler_and_any_place(settings):
    s = Scenario(noise=False, surfaces=1, **settings)
    found = ris_core.localize(ris_core.simulate(s).frames[0], s)
    doppler = geometry.doppler(s, s.position_m, motion.start_velocity(s))
    assert_allclose(found.doppler_hz[0], doppler, atol=1.72)  # half a bin
    assert_allclose(found.position_m[0], s.position_m, atol=0.05)


def test_two_intervals_give_no_doppler():
    record = trials(Scenario(slots_per_interval=32, intervals=2), 200)
    assert not record["doppler"].any()
    assert record["error"][:, 0].mean() == pytest.approx(0.97, rel=0.05)


@pytest.mark.parametrize("with_alpha", [True, False])
@pytest.mark.parametrize("spread_m, spread", [(0.05, 0.02), (1, 0.3), (8, 1)])
def test_fit_finds_the_global_minimum_that_scipy_finds_from_a_fine_grid(
    with_alpha, spread_m, spread
):
    rng, s, terms = np.random.default_rng(5), System(), 6 if with_alpha else 3

    def model(point):
        return geometry.measurement(s, point, s.orientation_rad)[..., :terms]

    truth = rng.uniform([-4, 0.5], [29, 24], (25, 2))
    measured = model(truth) + rng.normal(0, np.repeat([spread_m, spread], 3)[:terms], (25, terms))
    found = fit_position(s, measured[:, :3], measured[:, 3:] if with_alpha else None)
    grid = np.moveaxis(np.mgrid[-4.95:30:0.1, 0.05:25:0.1], 0, -1)
    predicted = model(grid)
    for ours, wanted in zip(found, measured, strict=True):
        cost = ((predicted - wanted) ** 2).sum(axis=-1)
        dips = cost == minimum_filter(cost, 15)
        best = min(
            least_squares(lambda p, z=wanted: model(p) - z, start, bounds=([-5, 0], [30, 25])).cost
            for start in grid[dips][cost[dips].argsort()[:4]]
        )
        assert ((model(ours) - wanted) ** 2).sum() / 2 <= best * (1 + 1e-6) + 1e-9


def drawn_and_whole(s, count):
    world = World(s, 0, range(count))
    echoes = world.links(world.start_m, motion.start_velocity(s), s.orientation_rad)
    return DrawnEchoes(s, echoes, world.noise), WholeEchoes(cancel_static(world.frames(echoes)))


def read_both_ways(echoes, over_slots, over_subcarriers):
    first = echoes.over_slots(over_slots)
    weights = np.broadcast_to(over_subcarriers, (*first.shape[:2], *over_subcarriers.shape))
    parts = first, echoes.over_subcarriers(weights)
    return np.concatenate([part.reshape(len(first), -1) for part in parts], axis=1)


def test_the_shortcut_has_the_mean_and_covariance_of_whole_frames():
    small = {"subcarriers": 3, "slots_per_interval": 4, "intervals": 2, "receivers_m": [(12, 0)]}
    rng = np.random.default_rng(0)
    slots, subcarriers = (rng.normal(size=(2, size, 2)) @ [1, 1j] for size in (4, 3))
    drawn, whole = drawn_and_whole(Scenario(noise=False, **small), 3)
    assert_allclose(*(read_both_ways(e, slots, subcarriers) for e in (drawn, whole)), rtol=1e-8)

    s = Scenario(surfaces=1, target_present=False, **small)
    samples = read_both_ways(drawn_and_whole(s, 10_000)[0], slots, subcarriers)
    linear = np.vstack(
        [np.kron(slots, np.eye(3)), np.einsum("qn,st->qstn", subcarriers, np.eye(4)).reshape(8, 12)]
    )
    exact = linear @ linear.conj().T * s.noise_variance / 2
    scale = np.sqrt(np.outer(np.diag(exact), np.diag(exact)).real)
    assert abs((samples.T @ samples.conj() / 10_000 - exact) / scale).max() < 0.04
    assert abs(samples.T @ samples / 10_000 / scale).max() < 0.05


@pytest.mark.parametrize("power_dbm", [25, 3])
def test_the_shortcut_gives_the_estimates_of_whole_frames_in_distribution(power_dbm):
    s = Scenario(subcarriers=32, delay_bins=512, doppler_bins=128, power_dbm=power_dbm)
    drawn, whole = trials(s, 1000), trials(s, 1000, seed=2, whole_frames=True)
    for name in ("error", "path_length", "alpha"):
        ours, theirs = (record[name].reshape(1000, 4, -1)[..., 0] for record in (drawn, whole))
        for column in (0, 2):
            assert ks_2samp(ours[:, column], theirs[:, column]).pvalue > 1e-3


def test_the_shortcut_refuses_a_read_for_which_it_is_not_exact():
    drawn, _ = drawn_and_whole(Scenario(subcarriers=4), 1)
    drawn.over_slots(np.ones((1, 64)))
    with pytest.raises(RuntimeError, match="whole_frames"):
        drawn.over_slots(np.ones((1, 64)))


def test_splitting_the_trials_changes_no_bit():
    s = Scenario(subcarriers=64)
    once, parts = trials(s, 130), [trials(s, 37), trials(s, 130, first=37)]
    for name, values in once.items():
        assert_array_equal(values, np.concatenate([part[name] for part in parts]))
