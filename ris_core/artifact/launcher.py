"""Run a job's script in a process of its own, forked from one that has the libraries imported.

A fresh interpreter would spend longer on its imports than most jobs do on their work.
"""

import gc
import multiprocessing
import multiprocessing.forkserver
import os
import runpy
import subprocess
import sys
import threading
from collections.abc import Iterable
from functools import cache
from importlib.machinery import ModuleSpec
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

from ris_core.artifact.files import PROJECT, one_line_errors

PRELOADED = (
    "ris_core.artifact.simulate",
    "ris_core.artifact.orders",
    "ris_core.estimation.paper",
    "numpy.fft",
    "numpy.random",
    "xarray",
    "matplotlib.backends.backend_agg",
    "matplotlib.backends.backend_pdf",
    "matplotlib.style",
)
ENVIRONMENT = {
    # Every rule declares one thread.
    **{f"{name}_NUM_THREADS": "1" for name in ("OMP", "OPENBLAS", "MKL")},
    "VECLIB_MAXIMUM_THREADS": "1",
    # A file in the working folder must not shadow a library.
    "PYTHONSAFEPATH": "1",
    # Or glibc returns each block's arrays to the kernel, and page faults cost a tenth of a job.
    "MALLOC_MMAP_THRESHOLD_": str(2**25),
    "MALLOC_TRIM_THRESHOLD_": str(2**28),
}

# Starting a process polls all others, and would take an exit code from a thread that awaits it.
_turn = threading.Lock()


def run_script(name: str, *arguments: str, log: Iterable[str]) -> None:
    """Run `workflow/scripts/<name>.py`. What it prints is shown, and kept in the one `log`."""
    (log_file,) = log
    argv = [str(PROJECT / f"workflow/scripts/{name}.py"), *map(str, arguments)]
    reader, writer = multiprocessing.Pipe(duplex=False)
    with _turn, writer:
        job = _context().Process(target=_run, args=(argv, writer))
        job.start()
    with (
        reader,
        os.fdopen(os.dup(reader.fileno()), "rb") as lines,
        Path(log_file).open("wb", 0) as kept,
    ):
        for line in lines:
            print(line.decode(errors="replace"), end="", flush=True)
            kept.write(line)
    with _turn:
        job.join()
    if job.exitcode:
        raise subprocess.CalledProcessError(job.exitcode, argv[0])


@cache
def _context() -> Any:
    os.environ.update(ENVIRONMENT)
    # Or each job would import the main program, Snakemake, again.
    sys.modules["__main__"].__spec__ = ModuleSpec("__main__", None)
    multiprocessing.set_forkserver_preload([__name__, *PRELOADED])
    try:
        multiprocessing.forkserver.ensure_running()
    except OSError:  # TMPDIR takes no socket, or its path is too long for one.
        return multiprocessing.get_context("spawn")
    return multiprocessing.get_context("forkserver")


def _run(argv: list[str], output: Connection) -> None:
    gc.freeze()  # Scanning the libraries' objects would copy their shared pages.
    for stream in (sys.stdout, sys.stderr):
        os.dup2(output.fileno(), stream.fileno())
    sys.argv = argv
    with one_line_errors():
        runpy.run_path(argv[0], run_name="__main__")
