"""What several test files share."""

import atexit
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import time
import venv
from functools import cache
from importlib.util import cache_from_source
from pathlib import Path

import numpy as np
import warm
import yaml

from ris_core.artifact.files import source_files
from ris_core.artifact.settings.curves import TableSpec
from ris_core.artifact.settings.points import series_of
from ris_core.artifact.settings.user import Run
from ris_core.artifact.settings.yaml_files import read_yaml
from ris_core.experiments import monte_carlo

ROOT = Path(__file__).parents[1]
FIGURE = "figures/fig04_frame_length.png"
"""A target of two simulation jobs."""
ITS_TABLES = "tables_fig04_frame_length"
"""The same without the drawing."""
DATASETS = "data/runs/**/*.nc"


def point_for(scenario, estimator="proposed", seed=1, whole_frames=False):
    run = Run(trials=1, seed=seed, scenario=scenario, whole_frames=whole_frames)
    return series_of(run, TableSpec(estimator=estimator), "test").points[0]


def trials(scenario, count, first=0, **options):
    """Records of the real Monte Carlo loop, joined."""
    blocks = list(monte_carlo.run(point_for(scenario, **options), range(first, count)))
    return {name: np.concatenate([block[name] for block in blocks]) for name in blocks[0]}


def central_difference(function, point, steps):
    """The Jacobian [..., parameter]."""
    point = np.asarray(point, float)
    moves = np.diag(np.broadcast_to(steps, point.shape))
    columns = [(function(point + h) - function(point - h)) / (2 * h.sum()) for h in moves]
    return np.stack(columns, axis=-1)


def copy_project(folder):
    """The source without any results, as a fresh clone has it, with short sweeps and paths."""
    for name, file in source_files().items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy2(file, folder / name)
        if file.suffix == ".py" and Path(compiled := cache_from_source(file)).exists():
            (folder / name).with_name("__pycache__").mkdir(exist_ok=True)
            shutil.copy(compiled, cache_from_source(folder / name))  # Saves a second a test.
    settings = read_yaml(ROOT / "config/settings.yaml") | {"trials": 10}
    for name, sweep in settings["sweeps"].items():
        keep = slice(6, 8) if name in ("x", "y", "wide_power") else slice(1, 3)
        settings["sweeps"][name] = {key: values[keep] for key, values in sweep.items()}
    for changes in settings["paths"].values():
        changes["path"] = {"legs": [changes["path"]["legs"][-1] | {"steps": 3}]}
    (folder / "config/settings.yaml").write_text(yaml.safe_dump(settings, sort_keys=False))
    design = read_yaml(ROOT / "config/readings.yaml") | {"draws": 1}
    design["witnesses"] = {"13": design["witnesses"]["13"]}
    for assumption in design["assumptions"].values():
        assumption.pop("alone", None)
    (folder / "config/readings.yaml").write_text(yaml.safe_dump(design, sort_keys=False))
    return folder


def thin_environment(folder):
    """A new virtual environment that borrows our dependencies, but not our package."""
    venv.create(folder, symlinks=True)
    packages = next(folder.glob("lib/python*/site-packages"))
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    return folder / "bin/python"


def ready_to_run(folder):
    """Let `./run` find a thin environment in `folder`. Returns its site-packages."""
    python = thin_environment(folder / ".venv")
    program = python.with_name("snakemake")
    program.write_text("#!/usr/bin/env python\nfrom snakemake.cli import main\nmain()\n")
    program.chmod(0o755)
    stamp = 'echo "$PWD $(cat requirements/*.txt | cksum)" >.venv/stamp; : >.venv/has-run'
    subprocess.run(stamp, shell=True, cwd=folder, check=True)
    packages = next(folder.glob(".venv/lib/python*/site-packages"))
    (packages / "editable.pth").write_text(str(folder))
    return packages


@cache
def warm_python():
    """See warm.py. Only Linux can safely fork a process that has loaded the libraries."""
    if sys.platform != "linux":
        return sys.executable
    folder = tempfile.TemporaryDirectory()  # Not one of pytest's, as a socket needs a short path.
    program, server = warm.start(Path(folder.name))
    atexit.register(lambda: (server.communicate(), folder.cleanup()))
    return program


def command(folder, *arguments, cold=True):
    """With the folder's own interpreter if it has one, and else with ours or a fork of it."""
    python = folder / ".venv/bin/python"
    if not python.exists():
        python = sys.executable if cold else warm_python()
    return [str(python), "-m", "snakemake", *arguments]


def wait_for(condition, seconds=600):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return found


def assert_one_line_error(done, words):
    lines = [line for line in done.stdout.splitlines() if line.startswith("error: ")]
    assert done.returncode != 0
    assert len(lines) == 1 and re.search(words, lines[0]), done.stdout
    assert "Traceback" not in done.stdout


def snakemake(folder, *arguments, check=True, env=None, cold=False, **options):
    """Run the workflow of `folder`; the result's `stdout` has both streams.

    If `cold`, Snakemake and each job start a new interpreter, as they do for a user.
    """
    done = subprocess.run(
        command(folder, *arguments, cold=cold),
        cwd=folder,
        env=os.environ | (env or {}),
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        timeout=1500,
        **options,
    )
    assert not check or done.returncode == 0, done.stdout[-4000:]
    return done


def planned(folder, *arguments):
    """How many jobs of each rule a dry run plans."""
    lines = snakemake(folder, "--dry-run", *arguments).stdout.splitlines()
    rows = [line.split() for line in lines]
    return {
        r[0]: int(r[1])
        for r in rows
        if len(r) == 2 and r[1].isdigit() and r[0] not in ("total", "jobid:")
    }


def contents(folder, pattern="**/*"):
    files = sorted(file for file in folder.glob(pattern) if file.is_file())
    return {file.relative_to(folder).as_posix(): file.read_bytes() for file in files}


def edit(file, old, new):
    text = file.read_text()
    assert old in text
    file.write_text(text.replace(old, new))
