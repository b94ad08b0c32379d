"""A fork server: an interpreter that has the libraries loaded, so that a test starts at once.

Importing them is most of a small run of the workflow. `start(folder)` gives a program that stands
in for `python SCRIPT` and `python -m MODULE`, with the caller's folder, environment and streams.
Nothing of our package is loaded beforehand, so each copy of the project runs its own code. What
acts as an interpreter starts, such as PYTHONPATH or a resource limit, needs a real one.

Imports stand in the functions, so that the program itself starts in a few milliseconds.
"""

import marshal
import os
import socket
import sys

LIBRARIES = """
bagit fontTools.subset jinja2 matplotlib.backends.backend_agg matplotlib.backends.backend_pdf
matplotlib.figure matplotlib.style netCDF4 numpy.random pydantic.main requests rocrate.rocrate
scipy.optimize scipy.signal scipy.special scipy.stats smart_open snakemake.cli xarray yaml
"""


def start(folder):
    """The program, and the server, which ends when its standard input is closed."""
    import shlex
    import subprocess

    program = folder / "python"
    client = shlex.join([sys.executable, "-I", "-S", __file__, "ask", str(folder)])
    program.write_text(f'#!/bin/sh\nexec {client} "$@"\n')
    program.chmod(0o755)
    with socket.create_server(str(folder / "socket"), family=socket.AF_UNIX) as listening:
        serving = [sys.executable, "-P", __file__, "serve", str(folder), str(listening.fileno())]
        return program, subprocess.Popen(
            serving, stdin=subprocess.PIPE, pass_fds=[listening.fileno()]
        )


def ask(folder, *words):
    with socket.socket(socket.AF_UNIX) as server:
        server.connect(f"{folder}/socket")
        socket.send_fds(server, [b"."], [0, 1, 2])
        server.sendall(marshal.dumps((os.getcwd(), dict(os.environ), words)))  # noqa: PTH109
        sys.exit(server.recv(1)[0])


def serve(folder, descriptor):
    import atexit
    import gc
    import importlib
    import select

    status = [1]
    atexit.register(leave, status)
    for name in LIBRARIES.split():
        importlib.import_module(name)
    sys.modules["snakemake.cli"].get_argument_parser()  # It loads the plugins.
    gc.freeze()
    sys.executable, listening = f"{folder}/python", socket.socket(fileno=int(descriptor))
    while sys.stdin not in select.select([listening, sys.stdin], [], [])[0]:
        with listening.accept()[0] as caller:
            if os.fork():
                continue
            if not (child := os.fork()):
                try:
                    sys.exit(become(caller))
                except SystemExit as end:
                    status[0] = end.code if isinstance(end.code, int) else bool(end.code)
                    raise
            code = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
            caller.send(bytes([code if code >= 0 else 128 - code]))
            os._exit(0)


def leave(status):
    """After all other exit handlers. Taking the libraries apart would take 0.2 s."""
    sys.stdout.flush()
    sys.stderr.flush()
    os._exit(*status)


def become(caller):
    """Run what the caller asks for, as if it had started this process."""
    import runpy
    import time
    from pathlib import Path

    import numpy as np

    for stream, descriptor in enumerate(socket.recv_fds(caller, 1, 3)[1]):
        os.dup2(descriptor, stream)
        os.close(descriptor)
    folder, environment, words = marshal.load(caller.makefile("rb"))
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(environment)
    time.tzset()
    np.random.seed()  # noqa: NPY002 (or all forks would draw alike, and hide a lack of seeding)
    if words[0] == "-m":
        sys.argv, sys.path[:0] = list(words[1:]), [folder]
        runpy.run_module(words[1], run_name="__main__", alter_sys=True)
    else:
        sys.argv, sys.path[:0] = list(words), [str(Path(words[0]).resolve().parent)]
        runpy.run_path(words[0], run_name="__main__")


if __name__ == "__main__":
    {"ask": ask, "serve": serve}[sys.argv[1]](*sys.argv[2:])
