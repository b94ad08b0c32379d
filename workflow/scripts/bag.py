import json
import sys
from pathlib import Path

from ris_core.artifact.archive import archive
from ris_core.artifact.deposit import deposit_order
from ris_core.artifact.project import Project

settings, zip_file, zenodo_file = sys.argv[1:]
archive(deposit_order(Project(json.loads(settings))), Path(zip_file), Path(zenodo_file))
