"""The fork server of these tests behaves as an interpreter does."""

import subprocess
import sys

import pytest
from helpers import warm_python

SCRIPT = """
import atexit, os, sys
atexit.register(print, "at exit")
print(sys.argv, os.getcwd(), os.environ["GIVEN"], input(), "ris_core" in sys.modules, flush=True)
"""


@pytest.mark.parametrize(
    "end", ["", "sys.exit(3)", "sys.exit('why')", "os._exit(2)", "1 / 0", "os.kill(os.getpid(), 9)"]
)
def test_a_fork_says_and_ends_as_an_interpreter_does(tmp_path, end):
    (tmp_path / "a.py").write_text(SCRIPT + end)

    def run(python):
        shell = ["sh", "-c", 'echo typed | GIVEN=1 "$0" a.py "a b" 2>errors; echo $?', python]
        return subprocess.check_output(shell, cwd=tmp_path)

    assert run(warm_python()) == run(sys.executable)
