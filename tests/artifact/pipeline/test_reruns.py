"""Nothing stale, nothing lost."""

import os
import re
import resource
import shutil
import signal
import subprocess
import sys

import numpy as np
import pytest
from helpers import (
    FIGURE,
    ITS_TABLES,
    assert_one_line_error,
    command,
    contents,
    planned,
    snakemake,
    wait_for,
)

from ris_core.artifact.datasets.experiment import shards

STALLS_IN_THE_SECOND_JOB = """
import glob, sys, time
if sys.orig_argv[1].endswith("simulate.py") and glob.glob("data/runs/*/*/*/0-10"):
    sys.path.insert(0, ".")
    import ris_core.experiments.monte_carlo as loop
    loop.run = lambda *_: time.sleep(600)
"""
COUNTS_THREADS = """
import atexit, psutil, sys
if sys.orig_argv[1].endswith("simulate.py"):
    atexit.register(lambda: print("threads", psutil.Process().num_threads()))
"""


def at_each_start(folder, code):
    """An environment in which every interpreter first runs `code`."""
    (folder / "site").mkdir()
    (folder / "site/sitecustomize.py").write_text(code)
    return {"PYTHONPATH": str(folder / "site")}


def assert_as_undisturbed(folder, built):
    for part in ("figures", "data/runs"):
        made, wanted = contents(folder / part), contents(built / part)
        assert made and [name for name in made if made[name] != wanted.get(name)] == []


def test_a_longer_sweep_runs_only_its_own_job(copied):
    longer = "sweeps={slots: {slots_per_interval: [8, 16, 64]}}"
    plan = snakemake(copied, "-n", "figures", "--config", longer).stdout
    assert re.findall(r"Simulating data/runs/figures/(\w+)", plan) == ["slots_per_interval"]
    assert "Tabulating data/results/fig04" in plan and "Tabulating data/results/fig05" not in plan


def test_more_and_fewer_trials_reuse_what_there_is(built, copied):
    before = contents(copied / "data/runs")
    snakemake(copied, ITS_TABLES, "--config", "trials=25")
    added = contents(copied / "data/runs").keys() - before.keys()
    assert added and all("/10-25/" in name for name in added)
    table = next(copied.glob("figures/Fig_loc_error_vs_T_fix_N_T/loc_error*.dat"))
    assert set(np.genfromtxt(table, names=True)["counted"]) == {25}
    # Without Snakemake's own records, too, the tables of 25 trials are known to be out of date.
    shutil.rmtree(copied / ".snakemake")
    assert "Simulating" not in snakemake(copied, ITS_TABLES).stdout
    assert contents(copied / "figures") == contents(built / "figures")


def test_another_seed_keeps_the_first_ones_datasets(built, copied):
    snakemake(copied, ITS_TABLES, "--config", f"seed={2**70}")
    assert contents(copied / "figures", "*/*.dat") != contents(built / "figures", "*/*.dat")
    assert contents(built / "data/runs").items() < contents(copied / "data/runs").items()
    assert "simulate" not in planned(copied, "figures")


def test_shards_fill_the_gaps_between_those_on_disk():
    def names(trials):
        return shards(["0-10", "0-40", "130-160", ".40-100.7.part"], trials, size=100)

    assert shards([], 250, size=100) == ["0-100", "100-200", "200-250"]
    assert names(5) == ["0-10"]
    assert names(250) == ["0-40", "40-100", "100-130", "130-160", "160-200", "200-250"]


def test_a_second_run_is_refused_and_a_killed_one_resumes(built, fresh, tmp_path):
    env = os.environ | at_each_start(tmp_path, STALLS_IN_THE_SECOND_JOB)
    arguments = command(fresh, ITS_TABLES, "--cores", "1", "--no-hooks")
    run = subprocess.Popen(
        arguments, cwd=fresh, env=env, stderr=subprocess.DEVNULL, start_new_session=True
    )
    runs = fresh / "data/runs/figures"
    wait_for(lambda: list(runs.glob("*/*/0-10")) and list(runs.glob("*/*/.*.part")))
    second = snakemake(fresh, ITS_TABLES, "--no-hooks", check=False)
    assert list(runs.glob("*/*/.*.part"))
    os.killpg(run.pid, signal.SIGKILL)
    run.wait()
    assert second.returncode and "Directory cannot be locked" in second.stdout
    assert not contents(fresh, "figures/**/*.dat")
    snakemake(fresh, ITS_TABLES, "--unlock")
    assert snakemake(fresh, ITS_TABLES).stdout.count("Simulating") == 1
    assert_as_undisturbed(fresh, built)


def test_the_same_command_resumes_after_a_failed_write(built, copied):
    def small_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (30_000, 30_000))

    shutil.rmtree(copied / ".snakemake")
    shutil.rmtree(folder := copied / "data/runs/figures/intervals")
    target = ITS_TABLES, "--force"
    failed = snakemake(copied, *target, check=False, cold=True, preexec_fn=small_files)
    assert_one_line_error(failed, "0-10: cannot be written")
    assert not contents(folder)
    snakemake(copied, *target)
    assert_as_undisturbed(copied, built)


def test_a_bad_dataset_stops_its_job_with_one_line(copied):
    file = next(copied.glob("data/runs/figures/intervals/*/*/*.nc"))
    file.write_bytes(file.read_bytes()[:-2000])
    done = snakemake(copied, ITS_TABLES, "--force", check=False)
    assert_one_line_error(done, f"{re.escape(str(file.relative_to(copied)))}: .*delete its folder")


@pytest.mark.skipif(not shutil.which("cc") or sys.platform != "linux", reason="needs cc on Linux")
def test_works_where_files_cannot_be_locked(built, fresh, tmp_path):
    source = tmp_path / "nolock.c"
    source.write_text(
        "#include <errno.h>\nint flock(int f, int o) { errno = ENOLCK; return -1; }\n"
    )
    subprocess.run(["cc", "-shared", "-fPIC", "-o", tmp_path / "nolock.so", source], check=True)
    env = {"LD_PRELOAD": str(tmp_path / "nolock.so"), "HDF5_USE_FILE_LOCKING": "TRUE"}
    plain = [sys.executable, "-c", "import netCDF4; netCDF4.Dataset('plain.nc', 'w')"]
    assert subprocess.run(plain, cwd=tmp_path, env=os.environ | env, capture_output=True).returncode
    snakemake(fresh, ITS_TABLES, env=env, cold=True)
    assert_as_undisturbed(fresh, built)


def test_a_job_starts_no_threads(fresh, tmp_path):
    env = {"OPENBLAS_NUM_THREADS": "8", "OMP_NUM_THREADS": "8"}
    env |= at_each_start(tmp_path, COUNTS_THREADS)
    snakemake(fresh, FIGURE, "--until", "simulate", env=env, cold=True)
    logs = contents(fresh / "logs/simulate", "**/*.log").values()
    assert {log.splitlines()[-1] for log in logs} == {b"threads 1"}
