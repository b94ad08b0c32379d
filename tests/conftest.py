import fcntl
import gc
import os
import shutil

import pytest
from helpers import copy_project, snakemake, thin_environment

# Each job of a workflow is a new interpreter, which would otherwise compile our package again.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
# The tests run side by side, one to a core.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# As in a job, and for the reasons that workflow/scripts/job.sh and job.py give.
os.environ |= {"MALLOC_MMAP_THRESHOLD_": str(2**25), "MALLOC_TRIM_THRESHOLD_": str(2**28)}
gc.set_threshold(200_000)
NOTE_MODULES = """
import atexit, json, os, pathlib, sys

@atexit.register
def note():
    files = (getattr(module, "__file__", None) for module in list(sys.modules.values()))
    ours = [os.path.relpath(file) for file in files if file and file.startswith(os.getcwd())]
    with open("loaded.txt", "a") as noted:
        ours = [file for file in ours if not file.startswith(".venv")]
        print(json.dumps([pathlib.Path(sys.argv[0]).stem, *ours]), file=noted)
"""
"""Each job adds a line to loaded.txt: its script, and the project's modules that it has loaded."""


@pytest.fixture(scope="session")
def shared(tmp_path_factory, worker_id):
    """`shared(name, build)` is a folder that `build` has filled once, for all processes."""
    base = tmp_path_factory.getbasetemp()
    base = base if worker_id == "master" else base.parent

    def folder(name, build):
        with (base / f"{name}.lock").open("a+") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            if not os.fstat(lock.fileno()).st_size:
                shutil.rmtree(base / name, ignore_errors=True)
                build(base / name)
                lock.write("done")
        return base / name

    return folder


@pytest.fixture(scope="session")
def built(shared):
    """A small run of the real workflow, in an awkward folder with its environment inside."""

    def build(folder):
        thin_environment(copy_project(folder) / ".venv")
        packages = next(folder.glob(".venv/lib/*/site-packages"))
        # Not as sitecustomize.py, which a system's own would hide.
        (packages / "noting.py").write_text(NOTE_MODULES)
        (packages / "noting.pth").write_text("import noting")
        snakemake(folder, "figures", env={"TZ": "Pacific/Auckland"})

    return shared("My Paper (v2)", build)


@pytest.fixture
def copied(built, tmp_path):
    """A copy of that run, to change."""
    return shutil.copytree(built, tmp_path / "copy", ignore=shutil.ignore_patterns(".venv"))


@pytest.fixture
def fresh(tmp_path):
    return copy_project(tmp_path / "fresh")
