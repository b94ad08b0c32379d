import atexit
import gc
import os
import sys
from copy import deepcopy
from pathlib import Path

# A plan is thousands of small objects that stay. Searching them for garbage is a fifth of its time.
gc.set_threshold(200_000)
atexit.register(gc.freeze)

# The package beside the Snakefile wins over any installed one. No other file there may be taken for
# a module, although Snakemake has put that folder first, too.
root = str(Path(str(workflow.current_basedir)).parents[1])
sys.path.insert(0, root)
import ris_core

sys.path[:] = [folder for folder in sys.path if folder != root] + [root]

from ris_core.artifact.files import PROJECT, one_line_errors
from ris_core.artifact.pipeline.options import warn_of_repeats
from ris_core.artifact.pipeline.plan import Plan
from ris_core.artifact.pipeline.steps import as_json
from ris_core.artifact.settings.user import DEFAULTS

# Kept apart from the defaults, as a study's settings go between the two.
given, given_files = deepcopy(config), list(workflow.configfiles)


configfile: DEFAULTS


warn_of_repeats()
with one_line_errors():
    plan = Plan(given, given_files, lambda folder: stored_in(folder))

ENVIRONMENT = "../envs/run.yaml"
# In the environment and not in the rules, or a copy of the folder would rerun them all.
os.environ.update(
    RIS_JOB=str(PROJECT / "workflow/scripts/job.sh"), RIS_SNAKEMAKE_PYTHON=sys.executable
)


def checked(function, *arguments):
    """An input function in which a bad setting ends the run with one line, before any job."""

    def inputs(wildcards):
        with one_line_errors():
            return function(*arguments or [wildcards])

    return inputs


def stamped(step):
    """The outputs by which a step is known to be stale; see ris_core/artifact/pipeline/steps.py."""
    return {"stamps": directory(step.folder), "stamp": touch(step.stamp)}
