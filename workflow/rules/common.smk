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
# Otherwise glibc returns each block's arrays to the kernel, and the page faults cost a tenth of a job.
os.environ.setdefault("MALLOC_MMAP_THRESHOLD_", str(2**25))
os.environ.setdefault("MALLOC_TRIM_THRESHOLD_", str(2**28))

from ris_core.artifact import resources as needs, store
from ris_core.artifact.files import PROJECT, one_line_errors
from ris_core.artifact.fingerprint import fingerprint
from ris_core.artifact.project import PARTS, Project

with one_line_errors():
    project = Project(workflow.config_settings.config, workflow.config_settings.configfiles)

# A job is `{SCRIPTS}/name.py`, in a fresh interpreter. `script:` would break on a space in its path.
SCRIPTS = shlex.join([sys.executable, os.path.join(workflow.basedir, "workflow", "scripts")])

# The SLURM plugin leaves this path unquoted too. Its jobs start in this folder, so a relative one
# gets an environment inside the folder past any space or bracket in the folder's name.
if shlex.quote(sys.executable) != sys.executable:
    sys.executable = os.path.relpath(sys.executable)


def verbatim(text):
    """A parameter in which braces are text, not wildcards."""
    return lambda wildcards: text


onstart:
    project.lock()
