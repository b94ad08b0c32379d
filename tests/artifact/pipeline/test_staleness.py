"""An edit to any module that a rule runs makes that rule stale, and one of ours no simulation."""

import ast
import json
import shutil
import subprocess
import sys
from collections import defaultdict

import pytest
from helpers import ROOT, contents, edit, planned, snakemake

# In a copy of the project: which keys change when each of the given files is edited?
MUTATE = """
import json, sys
from dataclasses import replace
from pathlib import Path
from ris_core.artifact.datasets import fingerprint
from ris_core.artifact.pipeline.plan import Plan

plan = Plan({})
jobs, series = plan.figure_jobs, plan.experiment("data/runs/figures", "intervals")
steps = [jobs["fig10_initial_error"].tabulating, jobs["fig02_geometry"].plotting, *plan.steps]
steps.append(plan.judging.judgement("claims").step)

def keys():
    fingerprint.fingerprint.cache_clear(), fingerprint.checksum.cache_clear()
    simulation = {"simulate": type(series)(datasets=series.datasets).key}
    return simulation | {step.script: step.checksum for step in steps}

before, stale = keys(), {}
for file in map(Path, json.load(sys.stdin)):
    content = file.read_bytes()
    file.write_bytes(content + b"\\nEDITED = True\\n")
    stale[str(file)] = [name for name, key in keys().items() if key != before[name]]
    file.write_bytes(content)
print(json.dumps([list(before), stale]))
"""


def imported(file, found):
    """Add a file, and all of ours that loading it imports."""
    if file.is_file() and (name := file.relative_to(ROOT).as_posix()) not in found:
        found.add(name)
        for node in ast.parse(file.read_text()).body:
            if isinstance(node, ast.ImportFrom) and node.module.startswith("ris_core"):
                for module in (node.module, *(f"{node.module}.{one.name}" for one in node.names)):
                    imported(ROOT / f"{module.replace('.', '/')}.py", found)
    return found


def test_an_edit_to_each_module_that_a_rule_runs_makes_it_stale(built, fresh):
    runs = defaultdict(set)
    for line in (built / "loaded.txt").read_text().splitlines():
        script, *modules = json.loads(line)
        runs[script].update(modules)
    del runs["__main__"]  # Snakemake itself
    assert {"ris_core/artifact/tables/quantities.py", "workflow/scripts/job.py"} < runs["tables"]
    for script in ROOT.glob("workflow/scripts/*.py"):
        imported(script, runs[script.stem])
    ours = [file.relative_to(ROOT).as_posix() for file in ROOT.glob("ris_core/beyond/**/*.py")]
    files = json.dumps(sorted(set(ours).union(*runs.values())))
    done = subprocess.run(
        [sys.executable, "-c", MUTATE], input=files, cwd=fresh, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    scripts, stale = json.loads(done.stdout)

    assert {"simulate", "tables", "plot", "judge", "claims", "typeset", "street"} < {*scripts}
    ran = {script: runs[script] for script in scripts}
    settings = {"ris_core/beyond/__init__.py", "ris_core/beyond/settings.py"}
    assert {*ours} & (ran["simulate"] | ran["tables"] | ran["plot"] | ran["judge"]) == settings
    assert [file for file in ours if "simulate" in stale[file]] == []
    ran["simulate"] -= settings
    assert [(name, file) for name in ran for file in ran[name] if name not in stale[file]] == []


def test_a_copy_and_a_touch_rerun_no_simulation(copied):
    assert planned(copied, "figures") == {}
    for file in copied.rglob("*"):
        file.touch()
    shutil.rmtree(copied / ".snakemake")
    assert "simulate" not in planned(copied, "figures")


def test_an_edit_to_the_model_reruns_every_simulation_and_a_comment_none(copied):
    file = copied / "ris_core/model/channel.py"
    edit(file, "The received OFDM frame", "A frame")
    edit(file, "    return received", "    # A comment.\n    return (\n received\n)")
    assert "simulate" not in planned(copied, "figures")
    edit(file, "variance / 2", "variance / 4")
    assert planned(copied, "figures")["simulate"] == len(list(copied.glob("data/runs/*/*/*/0-10")))


def test_a_change_of_style_or_of_a_label_reruns_only_plots(copied):
    edit(copied / "config/figures.yaml", "Tracked, path 2", "Second path")
    (copied / "ris_core/beyond/receiver/tuning.py").write_text("")
    assert planned(copied, "figures").keys() == {"figures", "plot_fig11_paths"}
    edit(copied / "ris_core/artifact/plots/style.py", "#e2e2e2", "#d0d0d0")
    rules = planned(copied, "figures").keys() - {"figures"}
    assert len(rules) == 11 and all(rule.startswith("plot_") for rule in rules)


def test_a_copy_without_snakemakes_records_redraws_what_has_changed(built, copied):
    shutil.rmtree(copied / ".snakemake")
    edit(copied / "ris_core/artifact/tables/averages.py", "1000, 201", "1000, 101")
    edit(copied / "ris_core/artifact/verdicts/claims.py", "One receiver is enough", "One will do")
    assert {"judge", "claims", "plot_fig01_scenario"} < planned(copied, "figures").keys()
    assert "Simulating" not in snakemake(copied, "fig10_initial_error").stdout
    made, before = (contents(one / "figures") for one in (copied, built))
    assert made["Fig_initial_error/CDF_initial_error_path1_sigma2_0.dat"].count(b"\n") == 102
    assert made["fig10_initial_error.png"] != before["fig10_initial_error.png"]


@pytest.mark.parametrize("call", ["proposed", "toa_grid", "tdoa"])
def test_the_papers_methods_load_nothing_of_ours_but_its_settings(call):
    code = f"""
import sys, ris_core
scenario = ris_core.Scenario(subcarriers=32, path=dict(legs=[dict(steps=1)]))
frames = ris_core.simulate_path(scenario).frames
ris_core.localize(frames, scenario.system, "{call}"), ris_core.error_bounds(scenario)
ris_core.track(frames, scenario.system, 0.025, "{call}", velocity_m_s=(8, 5))
print(*(name for name in sys.modules if name.startswith("ris_core.beyond.")))
"""
    loaded = subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True)
    assert loaded.split() == ["ris_core.beyond.settings"]
