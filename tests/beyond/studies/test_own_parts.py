"""An estimator, a tracker, a profile and a gain model of one's own."""

import random
from contextlib import chdir
from pathlib import Path

import numpy as np
import pytest
from helpers import central_difference, edit, trials
from numpy.testing import assert_allclose, assert_array_equal

import ris_core
from ris_core import Estimates, Scenario, Tracks
from ris_core.artifact.files import UserError
from ris_core.beyond.own.calling import call
from ris_core.beyond.own.seeding import seeded
from ris_core.model.parts import Part

SMALL = Scenario(subcarriers=64, delay_bins=1024, doppler_bins=64, power_dbm=45)
POWER = {"sweep": {"power_dbm": [30, 40]}}
PATH = {"position_m": [2, 3], "path": {"legs": [{"steps": 3}], "missed_steps": [2]}}


def test_localize_and_track_take_functions():
    scenario = SMALL.model_copy(update=PATH)
    frames, system, seen = ris_core.simulate_path(scenario).frames, scenario.system, {}

    def estimate(frames, system):
        return Estimates(ris_core.localize(frames, system, "toa").position_m)

    def follow(estimates, system, times_s, told):
        seen.update(times_s=times_s, told=told, system=system)
        return estimates.position_m + 1

    found = ris_core.localize(frames, system, estimate).position_m
    assert_array_equal(found, ris_core.localize(frames, system, "toa").position_m)
    tracks = ris_core.track(frames, system, [1, 2, 4], estimate, missed=[2], tracker=follow)
    found[2] = np.nan
    assert_allclose(tracks.position_m, found + 1)
    assert list(seen["times_s"]) == [0, 1, 3, 7] and not isinstance(seen["system"], Scenario)
    assert_allclose(seen["told"].start_m, found[0])

    whole = Tracks(np.ones((4, 2, 4)), np.ones((4, 2, 4, 4)))
    assert ris_core.track(frames, system, 1, tracker=lambda *_: whole).velocity_m_s.all()
    by_name = (
        ris_core.track(frames, system, 0.025, "proposed", (8, 5), tracker=t) for t in ("EKF", None)
    )
    assert_array_equal(*(one.state for one in by_name))


def test_a_profile_and_a_gain_model_reach_the_simulator_and_the_bounds():
    def halved(system):
        return ris_core.surface_phases(SMALL)[0, :: system.slots_per_interval] / 2

    def lossy(system, distance_m, cosine):
        return system.wavelength_m / (4 * np.pi * distance_m) / 3

    alone = {"noise": False, "direct_path": False, "scatterers": 0}
    for own, loss in (({"profile": halved}, 2), ({"gain_model": lossy}, 9)):
        for street in ({}, {"wall_reflection": -0.5}):
            usual, changed = (SMALL.model_copy(update=alone | street | more) for more in ({}, own))
            frames = ris_core.simulate(usual).frames
            assert_allclose(ris_core.simulate(changed).frames, frames / loss, atol=1e-18)
        bounds = (ris_core.error_bounds(SMALL.model_copy(update=more)) for more in (own, {}))
        assert np.divide(*(one.position_m for one in bounds)) == pytest.approx(loss)


def test_the_public_measurement_model_and_its_jacobian():
    system = ris_core.System(orientation_deg=[30, 100])
    wanted = [18.501820, 19.798990, 21.301249, 0.869426, 0.707107, 0.589297]
    assert_allclose(ris_core.measurement(system, [7, 7]), wanted, atol=1e-6)
    numeric = central_difference(lambda p: ris_core.measurement(system, p, 1), [3, 8], 1e-5)
    assert_allclose(ris_core.measurement_jacobian(system, [[3, 8]], 1)[0], numeric, atol=1e-8)
    assert ris_core.posterior_bound(SMALL.model_copy(update=PATH))[0].shape == (4,)


def test_each_part_gets_its_keywords_in_a_study(bench):
    methods = [
        "proposed",
        {"name": "mine.py:shifted", "with": {"by": 100}, "label": "Far"},
        {"set": {"profile": "mine.py:flat"}, "label": "Flat"},
        {"set": {"profile": "mine.py:flat"}, "with": {"level": 0.1}, "label": "Dim"},
        {"set": {"gain_model": "mine.py:lossy"}, "label": "Lossy"},
    ]
    tables = bench.run(estimators=methods, **POWER)
    (far,) = (rows for name, rows in tables.items() if name.startswith("error_mine"))
    assert_allclose(far["error_m"], 100, atol=3)
    assert_allclose(tables["peb_Dim"]["peb_m"], 10 * tables["peb_Flat"]["peb_m"], rtol=1e-4)
    assert_allclose(tables["peb_Lossy"]["peb_m"], 10 * tables["peb"]["peb_m"], rtol=1e-4)
    assert (tables["error_Dim"]["error_m"] > tables["error_Flat"]["error_m"]).all()


def test_a_tracker_is_told_its_start_with_an_error_and_meets_the_papers_estimates(bench):
    scenario = PATH | {"path": PATH["path"] | {"initial_error_m": 5}}
    methods = [
        "proposed",
        {"tracker": "mine.py:follow", "label": "Frames"},
        {"tracker": "mine.py:follow", "with": {"share": 0}, "label": "Reckoned"},
    ]
    tables = bench.run(estimators=methods, scenario=scenario)
    assert_array_equal(
        tables["tracked_path_Frames"]["x_m"], tables["localized_path_proposed"]["x_m"]
    )
    starts = [tables[name]["x_m"][0] for name in ("tracked_path_Reckoned", "tracked_path_proposed")]
    assert starts[0] == starts[1] != tables["true_path"]["x_m"][0]


def test_a_sweep_of_ones_own_keyword(bench):
    tables = bench.run(estimators=["proposed", "mine.py:shifted"], sweep={"with.by": [200, 0, 100]})
    (own,) = (rows for name, rows in tables.items() if name.startswith("error_mine"))
    assert_allclose(own["error_m"], own["with_by"], atol=1)
    assert set(tables["error_proposed"]["error_m"]) == {own["error_m"][1]}


@pytest.mark.parametrize(
    "draw", ["np.random.rand(*shape)", "np.random.default_rng().random(shape)", "random.random()"]
)
def test_a_method_that_draws_random_numbers_repeats_however_the_trials_are_split(bench, draw):
    Path("lucky.py").write_text(
        "import random, numpy as np, ris_core\n"
        "def f(frames, system):\n"
        "    shape = len(frames), system.surfaces, 2\n"
        f"    return ris_core.Estimates(np.zeros(shape) + {draw})"
    )

    def errors(name, *counts, seed=0):
        for count in counts:
            bench.run(name=name, estimators=["lucky.py:f"], trials=count, seed=seed, **POWER)
        return ris_core.open_trials(next(Path("studies", name).glob("error_*.dat"))).error[0].values

    whole = errors("whole", 4)
    assert len(set(whole)) == 4 and list(errors("split", 1, 4)) == list(whole)
    assert not set(errors("other", 4, seed=1)) & set(whole)


def test_a_method_that_draws_random_numbers_is_given_a_whole_batch_only_once():
    batches = []

    def lucky(frames, system):
        batches.append(len(frames))
        return ris_core.Estimates(np.random.default_rng().random((len(frames), 2, 2)))

    scenario = ris_core.Scenario(subcarriers=8, path={"legs": [{"steps": 2}]})
    trials(scenario, 4, estimator=lucky)
    assert batches == [4] + [1] * 3 * 4


def test_seeding_leaves_the_users_generators_as_they_were():
    def states():
        return random.getstate(), np.random.get_state()[1].tolist()  # noqa: NPY002

    before = states()
    with seeded(1):
        first = np.random.default_rng().random()
    assert states() == before and first != np.random.default_rng().random()


def test_a_change_to_its_data_or_its_helpers_reruns_that_method_alone(bench):
    Path("tools/deep").mkdir(parents=True)
    files = {"tools/__init__.py": "", "tools/deep/one.py": "A = 1", "model.npz": "1"}
    files["user.py"] = "from mine import same\nimport tools"
    for name, text in files.items():
        Path(name).write_text(text)
    methods = ["proposed", "mine.py:shifted", {"name": "user.py:same", "files": ["model.npz"]}]
    before = bench.folders(estimators=methods, **POWER)
    for file in ("model.npz", "tools/deep/one.py"):
        edit(Path(file), "1", "2")
        after = bench.folders(estimators=methods, **POWER)
        assert len(before) == 3 and ["user-py" in name for name in after - before] == [True]
        before = after


def test_a_method_reads_the_files_that_its_study_lists_and_none_of_that_name_elsewhere(tmp_path):
    (folder := tmp_path / "sub").mkdir()
    for place, text in ((tmp_path, "wrong"), (folder, "right")):
        (place / "model.txt").write_text(text)
    (folder / "reads.py").write_text(
        "from pathlib import Path\nEARLY = Path('model.txt').read_text()\n"
        "def f(system): return EARLY, Path('model.txt').read_text()"
    )
    with chdir(tmp_path):
        part = Part(function="reads.py:f", files=["model.txt"], folder="sub")
        assert call(part, "profile", None) == ("right", "right") and Path.cwd() == tmp_path


def test_two_files_of_one_name_are_two_methods_each_with_its_own_helper(bench):
    for folder, x in (("a", 100), ("b", 200)):
        Path(folder).mkdir()
        Path(folder, "twin_helper.py").write_text(f"X = {x}")
        Path(folder, "mine.py").write_text(
            "import numpy as np, ris_core, twin_helper\n"
            "def f(frames, system):\n"
            "    return ris_core.Estimates(np.full((len(frames), 2, 2), [7 + twin_helper.X, 7.0]))"
        )
    tables = bench.run(estimators=["a/mine.py:f", "b/mine.py:f"], **POWER)
    errors = [rows["error_m"][0] for name, rows in tables.items() if name.startswith("error")]
    assert errors == [100, 200]


BAD = """import numpy as np, ris_core
def one(frames): ...
def flat(frames, system): return ris_core.Estimates(np.zeros((len(frames), 2)))
def raises(frames, system):
    return helper()
def helper():
    return np.linalg.inv(np.zeros((2, 2)))
def short(estimates, system, times_s, told): return estimates.position_m[1:]
def loud(system): return np.full((system.intervals, system.elements), 2.0)
def still(system): return np.ones((system.intervals, system.elements))
def fading(system, distance_m, cosine): return np.random.rand(*distance_m.shape)
"""


@pytest.mark.parametrize(
    "method, words",
    [
        ("bad.py:one", r"bad.py:one \(bad.py, line 2\).*\(frames, system\)"),
        ("bad.py:flat", r"bad.py:flat \(bad.py, line 3\).*\(1, 2, 2\)"),
        ("bad.py:raises", r"bad.py:raises \(bad.py, line 7\): LinAlgError"),
        ("bad.py:absent", "bad.py:absent"),
        ("broken.py:f", r"broken.py:f.*line 2"),
        ("mine.py:follow", "mine.py:follow.*tracker"),
        ("ekf", "ekf is a tracker"),
        ({"tracker": "bad.py:short"}, r"bad.py:short \(bad.py, line 8\).*\(4, 1, 2\)"),
        ({"tracker": "mine.py:same"}, "mine.py:same.*estimator"),
        ({"set": {"profile": "bad.py:loud"}}, r"bad.py:loud \(bad.py, line 9\)"),
        ({"set": {"profile": "bad.py:still"}}, "profile: .*element 1"),
        ({"set": {"gain_model": "bad.py:fading"}}, r"bad.py:fading \(bad.py, line 11\)"),
        ({"name": "mine.py:shifted", "with": {"bye": 1}}, "with: bye"),
        ({"name": "mine.py:same", "files": "gone.npz"}, "files: gone.npz"),
        ({"label": "x" * 201}, "label: .*200"),
        ({"label": "two\nlines"}, "label: "),
    ],
)
def test_a_bad_part_is_named_with_its_line_before_any_job(bench, method, words):
    Path("bad.py").write_text(BAD)
    Path("broken.py").write_text("import math\nmath.sqrt(-1)")
    with pytest.raises(UserError, match=words):
        bench.plan(estimators=[method], scenario=PATH)
