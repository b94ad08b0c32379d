import sys

import job  # noqa: F401

from ris_core.artifact.files import read_json
from ris_core.artifact.verdicts.pages import write_statements

page, result = sys.argv[1:]
write_statements("claims", page.removesuffix(".md"), read_json(result))
