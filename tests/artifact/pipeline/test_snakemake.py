"""The workflow behaves as Snakemake's manual says that any does."""

import os
import pty
import re
import subprocess
import termios
from contextlib import suppress

from helpers import DATASETS, FIGURE, ITS_TABLES, ROOT, command, contents, edit, snakemake

DRAWING = "figures/fig02_geometry.png"
WAITS_FOR_ALL_THE_OTHERS = """
import os, sys, time
open(f"started/{os.getpid()}", "w").close()
deadline = time.monotonic() + 120
while len(os.listdir("started")) < 20:
    assert time.monotonic() < deadline
    time.sleep(0.1)
os.makedirs(sys.argv[1])
"""


def test_another_workflow_imports_ours_with_its_own_settings(fresh, tmp_path):
    prefix = "results/ris/"
    example = (ROOT / "docs/cluster.md").read_text().split("```python\n")[1].split("```")[0]
    (outer := tmp_path / "outer").mkdir()
    fresh.rename(outer / "ris-paper")
    (outer / "config.yaml").write_text("trials: 3\nsamples: [a]\n")
    (outer / "Snakefile").write_text('configfile: "config.yaml"\n' + example)
    snakemake(outer, "ris_fig04_frame_length", "--cores", "1", "--config", "seed=5")
    assert {file.parent.name for file in outer.glob(prefix + DATASETS)} == {"0-7"}
    assert (outer / prefix / FIGURE).exists() and not (outer / "figures").exists()
    edit(outer / "Snakefile", '"trials": 7', '"trials": 9')
    assert simulated_trials(outer, "ris_fig04_frame_length") == {"7-9"}


def test_more_trials_reuse_those_with_a_storage_provider(fresh):
    env = {"PYTHONPATH": str(ROOT / "tests/fixtures/storage")}
    storage = ITS_TABLES, "--default-storage-provider", "bucket", "--default-storage-prefix", "far"
    snakemake(fresh, *storage, env=env, cold=True)
    assert list(fresh.glob(f"far/{DATASETS}")) and not list(fresh.glob(DATASETS))
    more = *storage, "--config", "trials=12"
    assert simulated_trials(fresh, *more, env=env, cold=True) == {"10-12"}


def simulated_trials(folder, *arguments, **options):
    planned = snakemake(folder, "--dry-run", *arguments, **options).stdout
    return set(re.findall(r"Simulating \S+/(\d+-\d+)", planned))


def test_as_many_jobs_start_as_there_are_cores(fresh):
    (fresh / "workflow/scripts/simulate.py").write_text(WAITS_FOR_ALL_THE_OTHERS)
    (fresh / "started").mkdir()
    (fresh / "a.yaml").write_text("sweep: {power_dbm: [20]}\ntrials: 4000000")
    snakemake(fresh, "study", "--until", "simulate", "-c20", "--config", "study=a.yaml")
    assert len(list(fresh.glob("studies/a/runs/power_dbm/*/*"))) == 20


def test_a_job_has_its_own_log_and_can_die_alone(fresh):
    (fresh / "workflow/scripts/plot.py").write_text(
        "import os, sys\n"
        "print('said', 'snakemake' in sys.modules, flush=True)\n"
        "os.write(2, b'by a library\\n')\n"
        "os.kill(os.getpid(), 9)\n"
    )
    done = snakemake(fresh, DRAWING, check=False, cold=True)
    assert done.returncode != 0 and "said False\n" in done.stdout
    assert contents(fresh / "logs/plot") == {
        "figures/fig02_geometry.log": b"said False\nby a library\n"
    }


def test_a_terminal_gets_one_bar_and_the_log_the_lines(fresh):
    ours, theirs = pty.openpty()
    termios.tcsetwinsize(theirs, (24, 100))
    run = subprocess.Popen(
        command(fresh, FIGURE, cold=False), cwd=fresh, stdout=theirs, stderr=theirs
    )
    os.close(theirs)
    shown = b""
    with suppress(OSError):  # How Linux ends a terminal.
        while part := os.read(ours, 4096):
            shown += part
    assert run.wait() == 0
    lines = shown.decode().replace("\r\n", "\n").rstrip().split("\n")
    (bar,) = [line for line in lines if "%|" in line]
    assert "4 of 4 jobs" in bar
    assert len(lines) < 12 and lines[-1] == f"Open {FIGURE}"
    assert next(fresh.glob(".snakemake/log/*")).read_text().count("Simulating") == 2


def test_a_repeated_config_is_warned_of(fresh):
    done = snakemake(fresh, "-n", FIGURE, "--config", "trials=7", "-C", "seed=3")
    assert "warning: --config is repeated" in done.stdout
