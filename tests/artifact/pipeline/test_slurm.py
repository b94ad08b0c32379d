"""The SLURM profile, on the two-node cluster that .ci/with-slurm starts."""

import os
import shutil
import signal
import subprocess
from contextlib import contextmanager
from pathlib import Path

import pytest
from helpers import (
    FIGURE,
    ROOT,
    assert_one_line_error,
    contents,
    copy_project,
    edit,
    ready_to_run,
    snakemake,
    wait_for,
)

ON_CLUSTER = os.environ.get("RIS_TEST_SLURM") == "1"
HAS_ACCOUNTS = ON_CLUSTER and Path("/etc/slurm/slurmdbd.conf").exists()
pytestmark = pytest.mark.skipif(
    not ON_CLUSTER,
    reason="needs the test cluster: as root, .ci/with-slurm ./run pytest -n0 -k slurm",
)
with_accounts = pytest.mark.skipif(not HAS_ACCOUNTS, reason="needs a cluster with accounts")
without_accounts = pytest.mark.skipif(HAS_ACCOUNTS, reason="needs .ci/with-slurm --no-accounts")

TARGET = [FIGURE, "--config", f"seed={2**70}"]
PROFILE = [
    *("--profile", "profiles/slurm", "--slurm-init-seconds-before-status-checks", "2"),
    *("--seconds-between-status-checks", "2"),
]
HOLD = """\
import os, pathlib, sys, time
if any(word.endswith("simulate.py") for word in sys.orig_argv):
    pathlib.Path(f"started.{os.uname().nodename}.{time.time_ns()}").touch()
    if os.path.exists("greedy"):
        held = b"x" * 1100 * 2**20
        time.sleep(4)
    while os.path.exists("hold"):
        time.sleep(0.1)
"""
"""Each simulation says where it starts, and waits while there is a file `hold`."""


def slurm(*words):
    return subprocess.run(words, capture_output=True, text=True, check=True).stdout.split()


def jobs(*options):
    return slurm("squeue", "--noheader", "--format=%i", *options)


class Cluster:
    """A project in an awkward folder, started as the manual says."""

    def __init__(self, scratch):
        self.folder = copy_project(scratch / "My Paper (v2)")
        packages = ready_to_run(self.folder)
        (packages / "hold.py").write_text(HOLD)
        (packages / "hold.pth").write_text("import hold")
        self.env = os.environ | {"XDG_CACHE_HOME": str(scratch / "cache")}
        self.earlier = set(jobs("--states=all"))
        if HAS_ACCOUNTS:
            self.set("slurm_account", "physics")

    def set(self, name, value):
        edit(self.folder / "profiles/slurm/config.yaml", f"{name}:", f"{name}: {value} #")

    def start(self, *options, **streams):
        words = ["./run", "snakemake", *TARGET, *PROFILE, *options]
        return subprocess.Popen(words, cwd=self.folder, env=self.env, text=True, **streams)

    def run(self, *options):
        run = self.start(*options, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        output = run.communicate(timeout=600)[0]
        return subprocess.CompletedProcess(run.args, run.returncode, output)

    @contextmanager
    def held(self, *options):
        """A run whose two simulations have started, and go on after the block."""
        (self.folder / "hold").touch()
        run = self.start(*options)
        wait_for(lambda: len(self.starts()) == 2 or run.poll() is not None)
        yield run
        (self.folder / "hold").unlink()

    def starts(self):
        return sorted(file.name.split(".")[1] for file in self.folder.glob("started.*"))

    def ended(self, form):
        new = ",".join(set(jobs("--states=all")) - self.earlier)
        return sorted(jobs("--states=all", "--jobs", new, f"--format={form}"))

    def results(self):
        return results(self.folder)


def results(folder):
    return contents(folder, "figures/**/*") | contents(folder, "data/runs/**/*.nc")


@pytest.fixture
def cluster(tmp_path):
    yield Cluster(tmp_path)
    slurm("scancel", "--me")


@pytest.fixture(scope="module")
def local(tmp_path_factory):
    snakemake(folder := copy_project(tmp_path_factory.mktemp("local")), *TARGET)
    return results(folder)


@with_accounts
def test_two_nodes_give_the_bytes_of_a_local_run(cluster, local):
    (cluster.folder / "signal.py").write_text("raise SystemExit('not the standard module')")
    cluster.set("slurm_partition", "scavenge")
    with cluster.held() as run:
        assert cluster.starts() == ["node1", "node2"]
    assert run.wait(600) == 0
    assert cluster.ended("%a/%P/%T") == ["physics/scavenge/COMPLETED"] * 2
    assert cluster.results() == local


@with_accounts
@pytest.mark.parametrize("name", ["account", "partition"])
@pytest.mark.parametrize("place", ["profile", "command"])
def test_a_wrong_site_stops_the_run_at_once(cluster, name, place):
    if place == "profile":
        cluster.set(f"slurm_{name}", "wrong")
    done = cluster.run(*["--default-resources", f"slurm_{name}=wrong"] * (place == "command"))
    assert_one_line_error(done, f"--{name}=wrong.*Invalid {name}")
    assert not (cluster.folder / ".snakemake").exists()


def test_an_interpreter_that_jobs_cannot_start_is_refused(cluster):
    done = snakemake(cluster.folder, *TARGET, *PROFILE, check=False, cold=True)
    assert_one_line_error(done, "My Paper.*start with ./run")


def test_a_node_dies(cluster, local):
    with cluster.held() as run:
        subprocess.run([ROOT / ".ci/with-slurm", "--crash", "node2"], check=True)
    try:
        assert run.wait(600) == 0
    finally:
        subprocess.run([ROOT / ".ci/with-slurm", "--boot", "node2"], check=True)
        wait_for(lambda: slurm("sinfo", "-h", "-pbatch", "--format=%T:%D") == ["idle:2"])
    assert cluster.starts() == ["node1", "node1", "node2"]
    assert cluster.results() == local


@pytest.mark.parametrize("partition", ["batch", "scavenge"])
def test_a_job_is_preempted(cluster, local, partition):
    cluster.set("slurm_partition", partition)
    with cluster.held() as run:
        slurm("srun", "--partition=urgent", "true")
    assert run.wait(600) == 0
    assert len(cluster.starts()) == 3 and cluster.results() == local


def test_a_job_is_cancelled(cluster, local):
    with cluster.held() as run:
        slurm("scancel", jobs()[0])
        wait_for(lambda: len(cluster.starts()) == 3)
    assert run.wait(600) == 0
    assert cluster.ended("%T") == ["CANCELLED", "COMPLETED", "COMPLETED"]
    assert cluster.results() == local


def test_a_job_that_is_killed_for_its_memory_asks_for_more(cluster, local):
    (cluster.folder / "greedy").touch()
    assert cluster.run().returncode == 0
    *first, third, fourth = cluster.ended("%m/%l/%T")
    assert len(first) == 2
    assert all(job.startswith("1000M/4:00/") and "COMPLETED" not in job for job in first)
    assert third == fourth == "2000M/8:00/COMPLETED"
    assert cluster.results() == local


def test_the_jobs_of_a_killed_run_are_kept(cluster, local):
    with cluster.held() as run:
        run.send_signal(signal.SIGKILL)
    wait_for(lambda: not jobs())
    assert cluster.run("--unlock").returncode == cluster.run().returncode == 0
    assert len(cluster.starts()) == 2 and cluster.results() == local


@with_accounts
def test_a_cluster_that_soon_forgets_its_jobs_is_asked_for_its_accounts(cluster, local):
    with min_job_age(2):
        assert cluster.run().returncode == 0
    assert cluster.results() == local


@contextmanager
def min_job_age(seconds):
    def change(old, new):
        edit(Path("/etc/slurm/slurm.conf"), f"MinJobAge={old}", f"MinJobAge={new}")
        slurm("scontrol", "reconfigure")

    change(300, seconds)
    try:
        yield
    finally:
        change(seconds, 300)


@without_accounts
def test_a_cluster_that_never_forgets_its_jobs_works(cluster, local, tmp_path):
    # SLURM 22.05 raises a MinJobAge of 0 to 2, so the cluster's answer is edited instead.
    real = shutil.which("scontrol", path=os.defpath)
    (tmp_path / "scontrol").write_text(f'#!/bin/sh\n{real} "$@" | sed "/^MinJobAge/s/300/0/"\n')
    (tmp_path / "scontrol").chmod(0o755)
    cluster.env["PATH"] = f"{tmp_path}{os.pathsep}{os.environ['PATH']}"
    assert cluster.run().returncode == 0
    assert cluster.results() == local


@without_accounts
def test_a_cluster_that_forgets_its_jobs_too_soon_is_refused(cluster):
    with min_job_age(30):
        assert_one_line_error(cluster.run(), "MinJobAge: it is 30 s.*MinJobAge=300")
    assert not jobs()
