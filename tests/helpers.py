"""What several test files share."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np

from ris_core.artifact.plan import Plan
from ris_core.artifact.settings import Run
from ris_core.artifact.specs import Source
from ris_core.experiments import monte_carlo

ROOT = Path(__file__).parents[1]
TABLE = "figures/Fig_initial_error/CDF_initial_error_path1_sigma2_0.dat"


def job_for(scenario, estimator="proposed", seed=1, whole_frames=False):
    run = Run(trials=1, seed=seed, scenario=scenario, whole_frames=whole_frames)
    return Plan(run=run).points(Source(estimator=estimator), "test")[0].job


def trials(scenario, count, first=0, **options):
    """Records of the real Monte Carlo loop, joined."""
    blocks = list(monte_carlo.run(job_for(scenario, **options), range(first, count)))
    return {name: np.concatenate([block[name] for block in blocks]) for name in blocks[0]}


def central_difference(function, point, steps):
    """The Jacobian [..., parameter]."""
    point = np.asarray(point, float)
    moves = np.diag(np.broadcast_to(steps, point.shape))
    slopes = [(function(point + h) - function(point - h)) / (2 * h.sum()) for h in moves]
    return np.stack(slopes, axis=-1)


def copy_project(folder):
    """The source without any results, as a fresh clone has it."""
    for name in ("ris_core", "workflow", "config", "profiles", "examples", "data/reference"):
        shutil.copytree(ROOT / name, folder / name)
    for name in ("Snakefile", "LICENSE", "CITATION.cff", "requirements/run.txt"):
        (folder / name).parent.mkdir(exist_ok=True)
        shutil.copy(ROOT / name, folder / name)
    return folder


def snakemake(folder, *arguments, check=True, env=None, prefix=(), **options):
    """Run the workflow of `folder`; the result's `stdout` has both streams."""
    command = [*prefix, sys.executable, "-m", "snakemake", *map(str, arguments)]
    done = subprocess.run(
        command,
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
    return {r[0]: int(r[1]) for r in rows if len(r) == 2 and r[1].isdigit() and r[0] != "total"}


def contents(folder, pattern="**/*"):
    files = sorted(file for file in folder.glob(pattern) if file.is_file())
    return {file.relative_to(folder).as_posix(): file.read_bytes() for file in files}


def edit(file, old, new):
    text = file.read_text()
    assert old in text
    file.write_text(text.replace(old, new))
