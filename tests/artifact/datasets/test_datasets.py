"""Writing a sweep's trials, finding them again, and those of the older formats."""

import json
import re
import shutil
from pathlib import Path

import numpy as np
import pytest
import xarray as xr
from cf_units import Unit
from helpers import ROOT, point_for, trials

from ris_core import Scenario, open_dataset
from ris_core.artifact.datasets import restored
from ris_core.artifact.datasets.read import Datasets, describe
from ris_core.artifact.datasets.series import identity
from ris_core.artifact.datasets.units import unit_of
from ris_core.artifact.datasets.write import simulate
from ris_core.artifact.files import NotArchived, UserError
from ris_core.artifact.pipeline.simulations import Simulations
from ris_core.artifact.settings.curves import TableSpec
from ris_core.artifact.settings.user import Run
from ris_core.artifact.tables.quantities import tabulate
from ris_core.model.scenario import Cells, Leg
from ris_core.model.scenario import Path as Route

SMALL = Scenario(subcarriers=64, delay_bins=1024, doppler_bins=64)
PATH = {"path": {"legs": [{"steps": 2}], "track_others": True}}
CURVES = [
    TableSpec(sweep={"power_dbm": [30, 20, 25, 20]}),
    TableSpec(sweep={"power_dbm": [20, 40]}, share=0.3),
    TableSpec(
        sweep={"path.legs.0.steps": [1, 3], "surfaces": [3, 2]}, set=PATH, show="tracking_error"
    ),
    TableSpec(show="error_map", set={"cells": {"box_m": [[4, 4], [5, 5]], "step_m": 1}}, share=0.1),
]


def written(folder, run, sources, edges):
    """The folders of all jobs, split at these values of `trials`."""
    folders = []
    for name, experiment in Simulations(run, sources, "").experiments.items():
        for first, stop in zip([0, *edges], [*edges, run.trials], strict=True):
            folders.append(folder / name / experiment.key / f"{first}-{stop}")
            simulate(experiment, folders[-1])
    return folders


def test_the_tables_do_not_depend_on_how_the_trials_are_split(tmp_path):
    run = Run(trials=23, seed=4, scenario=SMALL)
    whole = Datasets(written(tmp_path / "whole", run, CURVES, []))
    split = Datasets(written(tmp_path / "split", run, CURVES, [1, 2, 9, 20]))
    for source in CURVES:
        ours, theirs = (tabulate(run, datasets, source).columns for datasets in (whole, split))
        np.testing.assert_allclose(list(ours.values()), list(theirs.values()), rtol=1e-6)


def test_each_row_has_the_trials_of_its_point(tmp_path):
    run = Run(trials=10, seed=1, scenario=SMALL)
    sweeps, paths = written(tmp_path, run, CURVES[:3], [])
    data = open_dataset(sweeps / "proposed-vs-power_dbm.nc")
    assert list(data.power_dbm) == [20, 25, 30]
    for power in (20, 25, 30):
        alone = trials(SMALL.model_copy(update={"power_dbm": power}), 10)
        np.testing.assert_array_equal(data.position.sel(power_dbm=power), alone["position"])
    errors = open_dataset(next(paths.iterdir())).error.isel(trial=0, estimator=0)
    assert errors.dims == ("path_legs_0_steps", "step", "surface")
    assert list(errors.count(["step", "surface"])) == [2 * 3, 4 * 2]


def test_a_swept_setting_is_a_monotonic_coordinate_with_units(tmp_path):
    repeats = {"subcarrier_spacing_hz": [12e4, 6e4, 12e4], "position_m.0": [5, 6, 4]}
    curves = [CURVES[0], TableSpec(sweep=repeats)]
    run = Run(trials=2, seed=1, scenario=SMALL)
    rising, repeating = (
        open_dataset(next(f.iterdir())) for f in written(tmp_path, run, curves, [])
    )
    assert rising.power_dbm.units == "dBm" and rising.indexes["power_dbm"].is_monotonic_increasing
    assert repeating.error.dims[0] == "point" and "point" not in repeating.coords
    assert (repeating.subcarrier_spacing_hz.units, repeating.position_m_0.units) == ("Hz", "m")
    np.testing.assert_array_equal(repeating.true_position[:, 0, 0], repeating.position_m_0)


def test_each_setting_has_the_unit_that_its_name_ends_in():
    ends = {"_m_s2": "m s-2", "_m_s": "m s-1", "_m2": "m2", "_m": "m", "_s": "s", "_deg": "degree"}
    ends |= {"_dbm_hz": "0.1 lg(re 1 mW/Hz)", "_hz": "Hz", "_dbm": "dBm", "_db": "0.1 lg(re 1)"}
    for key in (key for model in (Scenario, Route, Leg, Cells) for key in model.model_fields):
        wanted = next((unit for end, unit in ends.items() if key.endswith(end)), "1")
        assert unit_of(f"others.0.{key}") == ("ppm" if key.endswith("_ppm") else wanted), key
        assert not Unit(unit_of(key)).is_unknown()


@pytest.mark.parametrize("damage", ["truncated", "foreign", "misplaced"])
def test_a_bad_dataset_is_named_with_the_remedy(tmp_path, damage):
    (folder,) = written(tmp_path, Run(trials=2, seed=1, scenario=SMALL), CURVES[:2], [])
    file, other = folder.iterdir()
    if damage == "truncated":
        file.write_bytes(file.read_bytes()[:-2000])
    elif damage == "foreign":
        xr.Dataset({"error": ("trial", [1.0])}).to_netcdf(file)
    else:
        shutil.copy(other, file)
    with pytest.raises(UserError, match=f"{re.escape(str(file))}: .*delete its folder"):
        Datasets([folder])


def test_a_missing_dataset_is_an_error_and_no_gap(tmp_path):
    run = Run(trials=2, seed=1, scenario=SMALL)
    (folder,) = written(tmp_path, run, CURVES[:2], [])
    (folder / "proposed-vs-power_dbm.nc").unlink()
    with pytest.raises(UserError, match="a dataset is missing"):
        tabulate(run, Datasets([folder]), CURVES[0])
    with pytest.raises(NotArchived):
        tabulate(run, Datasets([folder], complete=False), CURVES[0])


@pytest.mark.parametrize("version", [1, 2])
@pytest.mark.parametrize("kind", ["localization", "tracking"])
def test_a_restored_dataset_of_an_older_format_gives_its_table(
    version, kind, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    file = Path(
        shutil.copy(ROOT / f"tests/fixtures/format{version}/{kind}.nc", f"{kind}{version}.nc")
    )
    restored.remember(Path(), [describe(file)])
    data = open_dataset(file)
    job = json.loads(data.attrs["job"])
    count = data.sizes["trial"] * (5 if kind == "tracking" else 1)
    source = TableSpec(set=job["scenario"], whole_frames=job.get("whole_frames", True))

    def inputs(**settings):
        run = Run(**{"trials": count, "seed": job["seed"], "scenario": Scenario()} | settings)
        return run, Simulations(run, [source], "new").inputs([source], "curve")

    run, files = inputs(code="archived")
    assert files == [str(file)]
    errors = data.error.sel(estimator="proposed")
    expected = errors.isel(surface=0).mean() if kind == "tracking" else errors.mean()
    assert tabulate(run, Datasets(files), source).columns["error_m"] == pytest.approx(
        [float(expected)]
    )
    assert inputs(code="current")[1][0].startswith("new/")
    assert inputs(code="archived", seed=99)[1][0].startswith("new/")
    with pytest.raises(UserError, match="code has changed"):
        inputs()
    with pytest.raises(UserError, match="fewer trials"):
        inputs(code="archived", trials=count + 5)


@pytest.mark.parametrize(
    "estimator, settings, name",
    [
        ("toa", {"clock_offset_s": 1e-07}, "087f2c0b73cf"),
        ("ml", {"path": {"legs": [{"steps": 2}]}}, "702cddf0dad2"),
    ],
)
def test_a_point_keeps_its_identity_in_the_index_of_restored_datasets(estimator, settings, name):
    assert identity(point_for(Scenario(**settings), estimator), estimator) == name


def test_named_paths_share_a_job_and_keep_their_trials(tmp_path):
    run = Run(trials=10, seed=1, scenario=SMALL)
    starts = {"near": (3, 4), "far": (9, 8)}
    specs = [TableSpec(path=name, set=PATH | {"position_m": at}) for name, at in starts.items()]
    (folder,) = written(tmp_path, run, specs, [])
    for spec in specs:
        (file,) = folder.glob(f"{spec.path}-*")
        alone = trials(SMALL.model_copy(update=spec.set), 2)
        np.testing.assert_array_equal(open_dataset(file).position, alone["position"])
