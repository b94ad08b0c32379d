import json
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path
from urllib.parse import unquote

import bagit
import numpy as np
import pytest
import xarray as xr
from compliance_checker.runner import CheckSuite, ComplianceChecker
from helpers import (
    DATASETS,
    FIGURE,
    ITS_TABLES,
    ROOT,
    assert_one_line_error,
    contents,
    edit,
    planned,
    snakemake,
)
from rocrate.rocrate import ROCrate

import ris_core
from ris_core.artifact.datasets.read import describe
from ris_core.artifact.datasets.restored import remember
from ris_core.artifact.files import UserError
from ris_core.artifact.pipeline.plan import Plan
from ris_core.artifact.pipeline.provenance import actions, check_datasets
from ris_core.artifact.publish import crate
from ris_core.artifact.publish.action import Action
from ris_core.artifact.publish.archive import archive as pack
from ris_core.artifact.publish.citation import load_citation
from ris_core.artifact.publish.restore import restore
from ris_core.artifact.settings.yaml_files import read_yaml

ONLY_FIGURES = ("--config", "archive_parts=[figures]")
FIXTURES = sorted(ROOT.glob("tests/fixtures/format*/*.nc"))


@pytest.fixture(scope="module")
def archive(built, shared):
    def build(folder):
        shutil.copytree(built, folder, ignore=shutil.ignore_patterns(".venv"))
        snakemake(folder, "archive", *ONLY_FIGURES)

    return next(shared("archived", build).glob("data/archive/*.zip"))


@pytest.fixture(scope="module")
def small(built, tmp_path_factory):
    """An archive of one job's datasets, for the tests that damage one and restore it."""
    folder = tmp_path_factory.mktemp("small")
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(built)
        patch.setattr(crate, "source_files", lambda: {"Snakefile": ROOT / "Snakefile"})
        job = Action("simulate", None, [], [str(next(Path().glob(SPOILED)).parent)])
        pack({"trials": 10}, [job], load_citation(), folder / "small.zip", folder / "zenodo.json")
    return folder / "small.zip"


def test_it_is_a_valid_bag_with_a_crate_that_explains_every_result(built, archive, tmp_path):
    zipfile.ZipFile(archive).extractall(tmp_path)
    bag = bagit.Bag(str(tmp_path / archive.stem))
    assert bag.is_valid() and bag.algorithms == ["sha512"] and bag.version_info == (1, 0)
    payload = tmp_path / archive.stem / "data"
    described = ROCrate(payload)
    assert {unquote(entity.id) for entity in described.data_entities} == contents(
        payload
    ).keys() - {"ro-crate-metadata.json"}
    made = {
        unquote(file.id): action
        for action in described.get_by_type("CreateAction")
        for file in action["result"]
        if action["instrument"]["softwareVersion"]
    }
    results = contents(built, "figures/**/*") | contents(built, "data/r[ue][ns][su]*/**/[!.]*")
    assert made.keys() == results.keys()
    # From a figure back to its trials.
    file, rules = "figures/fig04_frame_length.pdf", []
    while file != "settings.json":
        rules.append(made[file]["name"])
        file = unquote(made[file]["object"][-1].id)
    assert rules == ["plot", "tables", "simulate"]
    assert described.mainEntity.id == "source/Snakefile"
    assert "ComputationalWorkflow" in described.mainEntity.type
    assert results.items() <= contents(payload).items()
    assert (payload / "source/requirements/run.txt").exists()
    assert "`tracking_error`" in (payload / "README.md").read_text()
    zenodo = json.loads((archive.parent / "zenodo.json").read_text())["metadata"]
    assert (zenodo["resource_type"]["id"], zenodo["version"]) == ("dataset", ris_core.__version__)


def test_the_same_inputs_give_the_same_bytes_from_a_scratch_disk(archive, copied, tmp_path):
    (copied / "data").symlink_to((copied / "data").rename(tmp_path / "scratch"))
    snakemake(copied, "archive", *ONLY_FIGURES, env={"TZ": "Asia/Tokyo"}, cold=True)
    assert contents(copied / "data/archive") == contents(archive.parent)


def test_a_restored_archive_needs_no_simulation_until_the_code_changes(built, archive, fresh):
    # This clone's own settings differ from the archive's.
    shutil.copy(ROOT / "config/settings.yaml", fresh / "config")
    program = [sys.executable, "-c", "from ris_core.cli import main; main()"]
    subprocess.run([*program, "restore", archive], cwd=fresh, check=True)
    assert "simulate" not in planned(fresh, "figures")
    assert contents(fresh, DATASETS) == contents(built, DATASETS)

    edit(fresh / "ris_core/estimation/paper/alpha.py", "return np.angle(", "return -np.angle(")
    assert_one_line_error(
        snakemake(fresh, "figures", check=False), "code has changed.*code=archived"
    )
    anew = planned(fresh, "figures", "--config", "code=current")
    assert anew["simulate"] == len(list(built.glob("data/runs/figures/*")))
    assert "simulate" not in planned(fresh, "figures", "--config", "code=archived")
    tables = [f"tables_{one.stem}" for one in built.glob("data/results/fig*")]
    snakemake(fresh, "claims", *tables, "--config", "code=archived")
    for numbers in ("figures/**/*.dat", "figures/claims.*"):  # The rest says which code made it.
        assert contents(fresh, numbers) == contents(built, numbers)
    before = contents(fresh / "data/runs")
    forced = snakemake(fresh, FIGURE, "--forceall", "--config", "code=archived").stdout
    assert "Drawing" in forced and "Simulating" not in forced
    snakemake(fresh, "figures", "--delete-all-output", "--config", "code=archived")
    assert contents(fresh / "data/runs") == before and not (fresh / FIGURE).exists()


def test_restored_datasets_outlast_a_forced_run_of_more_trials(archive, fresh):
    restore(archive, fresh)
    before = {file: file.stat().st_mtime_ns for file in fresh.glob(DATASETS)}
    more = ITS_TABLES, "--config", "trials=12"
    snakemake(fresh, "--forceall", *more)
    assert {file.parent.name for file in fresh.glob(DATASETS) if file not in before} == {"10-12"}
    snakemake(fresh, "--delete-all-output", *more)
    assert {file: file.stat().st_mtime_ns for file in fresh.glob(DATASETS)} == before


def test_restoring_again_mends_damaged_files(small, tmp_path):
    restore(small, tmp_path)
    whole, (bad, good, *_) = contents(tmp_path / "data/runs"), tmp_path.glob(DATASETS)
    made_at = good.stat().st_mtime_ns
    for file in (bad, tmp_path / "data/runs/restored.json"):
        file.write_bytes(file.read_bytes()[:100])
    restore(small, tmp_path)
    assert contents(tmp_path / "data/runs") == whole and good.stat().st_mtime_ns == made_at


def spoil(file, damage):
    content, dataset = bytearray(file.read_bytes()), xr.load_dataset(file)
    other = next(one for one in file.parent.glob("*.nc") if one != file).read_bytes()
    file.unlink()
    if damage == "flipped":
        content[content.index(dataset["error"][0].to_numpy().tobytes())] ^= 1
    if damage in ("trials", "points"):
        axis = "trial" if damage == "trials" else dataset["error"].dims[0]
        dataset.isel({axis: [0]}).drop_encoding().to_netcdf(file)
    elif damage != "missing":
        file.write_bytes({"cut": content[: len(content) // 2], "other": other}.get(damage, content))


DAMAGES = ["cut", "flipped", "other", "trials", "points", "missing"]
SPOILED = "data/runs/figures/power_dbm/*/*/proposed-vs-power_dbm.nc"


@pytest.mark.parametrize("is_restored", [False, True])
@pytest.mark.parametrize("damage", DAMAGES)
def test_a_bad_dataset_is_named_before_packing(built, tmp_path, monkeypatch, damage, is_restored):
    monkeypatch.chdir(tmp_path)
    (file,) = (one.relative_to(built) for one in built.glob(SPOILED))
    shutil.copytree(built / "data/runs", "data/runs")
    if is_restored:
        remember(tmp_path, map(describe, file.parent.glob("*.nc")))
    spoil(file, damage)
    plan = Plan(read_yaml(built / "config/settings.yaml") | {"archive_parts": ["figures"]})
    with pytest.raises(UserError, match=file.name):
        made = [one for one in actions(plan) if str(file.parent) in one.outputs[0]]
        check_datasets(plan, made)


def test_a_cut_dataset_that_kept_its_date_is_not_packed(copied):
    (file,) = copied.glob(SPOILED)
    date = file.stat().st_mtime
    spoil(file, "cut")
    os.utime(file, (date, date))
    assert_one_line_error(snakemake(copied, "archive", *ONLY_FIGURES, check=False), file.name)
    assert not list(copied.glob("data/archive/*"))


@pytest.mark.parametrize("damage", DAMAGES)
def test_a_bad_dataset_with_a_good_checksum_is_not_restored(small, tmp_path, damage):
    zipfile.ZipFile(small).extractall(tmp_path)
    (file,) = (bag := tmp_path / small.stem).glob(f"data/{SPOILED}")
    spoil(file, damage)
    bagit.Bag(str(bag)).save(manifests=True)
    with zipfile.ZipFile(tmp_path / "bad.zip", "w") as out:
        for name, content in contents(bag).items():
            out.writestr(name, content)
    with pytest.raises(UserError, match=f"{file.name}.* nothing was restored"):
        restore(tmp_path / "bad.zip", tmp_path / "target")
    assert not (tmp_path / "target").exists()


@pytest.mark.parametrize(
    "folder, slash", [("{}/", "/"), ("", "/"), ("./", "/"), ("Downloads/{} 2/", "\\")]
)
def test_an_archive_that_was_zipped_again(built, small, tmp_path, folder, slash):
    folder = folder.format(small.stem)
    litter = [f"__MACOSX/{folder}._bagit.txt", f"{folder}data/.DS_Store", f"{folder}Thumbs.db"]
    for name, changed in (("whole", None), ("changed", "data/settings.json")):
        with zipfile.ZipFile(small) as good, zipfile.ZipFile(tmp_path / name, "w") as out:
            for entry in good.namelist():
                inside = entry.partition("/")[2]
                content = good.read(entry) + b" " * (inside == changed)
                out.writestr((folder + inside).replace("/", slash), content)
            for entry in (*litter, f"{folder}data/"):
                out.writestr(entry.replace("/./", "/").replace("/", slash), "")
    with pytest.raises(UserError, match="does not match its checksum"):
        restore(tmp_path / "changed", tmp_path)
    restore(tmp_path / "whole", tmp_path)
    assert contents(tmp_path, DATASETS) == contents(built, "data/runs/*/power_dbm/**/*.nc")


@pytest.mark.parametrize(
    "damage, words",
    [
        ("changed", "does not match its checksum"),
        ("missing", "has no .*nc"),
        ("bag/data/extra", "not in the manifest"),
        ("bag/../../escaped", "points outside"),
        ("/escaped", "points outside"),
        ("link", "points outside"),
        ("truncated", "cannot be opened"),
    ],
)
def test_a_bad_archive_is_refused_before_anything_is_written(small, tmp_path, damage, words):
    bad, target = tmp_path / "bad.zip", tmp_path / "inside/target"
    with zipfile.ZipFile(small) as good, zipfile.ZipFile(bad, "w") as out:
        last = [name for name in good.namelist() if "/data/runs/" in name][-1]
        for name in good.namelist():
            if name != last or damage not in ("changed", "missing"):
                out.writestr(name, good.read(name))
        if damage == "changed":
            out.writestr(last, good.read(last)[:-1] + b"?")
        elif damage == "link":
            entry = zipfile.ZipInfo("bag/data/link")
            entry.external_attr = 0o120777 << 16
            out.writestr(entry, "../..")
        elif "/" in damage:
            out.writestr(damage, "")
    if damage == "truncated":
        bad.write_bytes(bad.read_bytes()[:-100])
    with pytest.raises(UserError, match=words):
        restore(bad, target)
    assert list(tmp_path.iterdir()) == [bad]


def test_datasets_follow_cf_1_8(built, tmp_path):
    CheckSuite.load_all_available_checkers()
    kinds = ("bandwidth", "paths")
    made = [next(built.glob(f"data/runs/figures/{kind}/*/*/*.nc")) for kind in kinds]
    for file in made + FIXTURES:
        report = tmp_path / "report.txt"
        passed, crashed = ComplianceChecker.run_checker(
            str(file), ["cf:1.8"], 0, "strict", output_filename=str(report)
        )
        assert passed and not crashed, report.read_text()


@pytest.mark.parametrize("version", [1, 2, 3, 4])
@pytest.mark.parametrize("kind, error", [("localization", "error"), ("tracking", "tracking_error")])
def test_each_format_opens_whole(version, kind, error):
    file = ROOT / f"tests/fixtures/format{version}/{kind}.nc"
    data = ris_core.open_dataset(file)
    with xr.open_dataset(file) as plain:
        assert plain.attrs == data.attrs and plain.attrs["format_version"] == version
        for name, variable in plain.data_vars.items():
            np.testing.assert_array_equal(data[name], variable)
    ours = data.sel(estimator="proposed")
    place = ours["tracked_position" if kind == "tracking" else "position"]
    distance = np.linalg.norm(place - ours["true_position"], axis=-1)
    np.testing.assert_allclose(ours[error], distance, atol=2e-6)
    assert ris_core.Scenario.model_validate_json(data.attrs["scenario"]).subcarriers == 512


def test_a_flipped_bit_in_a_dataset_is_noticed(tmp_path):
    file = ROOT / "tests/fixtures/format1/localization.nc"
    content = bytearray(file.read_bytes())
    content[content.index(ris_core.open_dataset(file)["error"].to_numpy().tobytes())] ^= 1
    (tmp_path / "bad.nc").write_bytes(content)
    with pytest.raises(UserError, match=r"bad\.nc: is truncated or damaged"):
        ris_core.open_dataset(tmp_path / "bad.nc")
