import json
import os
import shlex
import sys
from pathlib import Path

# The package beside this Snakefile wins over any installed one, here and in every job.
sys.path.insert(0, workflow.basedir)
os.environ["PYTHONPATH"] = os.pathsep.join(
    filter(None, [workflow.basedir, os.getenv("PYTHONPATH")])
)

from ris_core.artifact import resources as needs, store
from ris_core.artifact.files import PROJECT, one_line_errors
from ris_core.artifact.fingerprint import fingerprint
from ris_core.artifact.launcher import Launcher
from ris_core.artifact.project import PARTS, Project

with one_line_errors():
    project = Project(workflow.config_settings.config, workflow.config_settings.configfiles)
launcher = Launcher()

# The SLURM plugin leaves this path unquoted. Its jobs start in this folder, so a relative one
# gets an environment inside the folder past any space or bracket in the folder's name.
if shlex.quote(sys.executable) != sys.executable:
    sys.executable = os.path.relpath(sys.executable)


def verbatim(text):
    """A parameter in which braces are text, not wildcards."""
    return lambda wildcards: text


onstart:
    project.lock()
    launcher.warm_up()
    # Under a limit on submissions, which no flag turns off, each finished job makes the scheduler
    # wake once more a second. After some hundred jobs that takes a whole core.
    if workflow.local_exec:
        workflow.scheduler.job_rate_limiter = None
