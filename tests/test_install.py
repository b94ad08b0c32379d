"""The `ris-paper` command, installed outside the checkout, with borrowed dependencies."""

import ast
import os
import re
import shutil
import subprocess
import sys
import tomllib
from importlib.metadata import packages_distributions

import pytest
from helpers import FIGURE, ROOT, contents, ready_to_run, thin_environment

from ris_core.artifact.files import source_files

PIP = ["-m", "pip", "--quiet", "--disable-pip-version-check"]
OFFLINE = ["--no-deps", "--no-build-isolation", "--no-index"]
GIT = ["git", "-c", "user.name=Test", "-c", "user.email=test@example.org"]


def commit(folder):
    for step in (["init", "-q"], ["add", "."], ["commit", "-qm", "Test", "--no-gpg-sign"]):
        subprocess.run([*GIT, *step], cwd=folder, check=True)


def installed(package, folder):
    """The interpreter of a new environment with the package, and the package's files there."""
    python = thin_environment(folder)
    options = "--ignore-installed", "--no-compile", *OFFLINE
    subprocess.run([python, *PIP, "install", *options, package], check=True)
    assert python.with_name("ris-paper").exists()
    packages = next(folder.glob("lib/*/site-packages"))
    globs = "ris_core/**/*", "snakemake_logger_plugin_ris/*", "*/entry_points.txt"
    return python, [contents(packages, glob) for glob in globs]


def test_a_wheel_and_a_git_url_install_a_command_that_runs_the_same_workflow(
    built, fresh, tmp_path
):
    subprocess.run([sys.executable, *PIP, "wheel", *OFFLINE, fresh], cwd=tmp_path, check=True)
    python, files = installed(next(tmp_path.glob("*.whl")), tmp_path / "an env")
    commit(fresh)
    assert installed(f"git+{fresh.as_uri()}", tmp_path / "other")[1] == files
    shutil.rmtree(fresh)

    (work := tmp_path / "work").mkdir()
    env = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}
    for arguments in ([FIGURE], ["archive", "--dry-run", "--quiet", "all"]):
        subprocess.run([python.with_name("ris-paper"), *arguments], cwd=work, env=env, check=True)
    assert (work / FIGURE).exists()
    listing = "from ris_core.artifact.files import source_files as f; print(*f(), sep='\\n')"
    found = subprocess.check_output([python, "-c", listing], cwd=work, env=env, text=True)
    assert found.splitlines() == list(source_files())
    assert contents(work / "figures").items() <= contents(built / "figures").items()


def imports(file):
    for node in ast.walk(ast.parse(file.read_text())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield node.module


def test_every_import_is_a_declared_dependency():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    declared = {re.split("[<>=]", line)[0] for line in project["dependencies"]}
    used = {name.split(".")[0] for file in ROOT.glob("ris_core/**/*.py") for name in imports(file)}
    owners = packages_distributions()
    used -= sys.stdlib_module_names | {"ris_core", *project["optional-dependencies"]["filters"]}
    assert {owners[name][0].lower() for name in used} <= declared


@pytest.mark.parametrize("beside", ["python3.12", None])
def test_run_passes_over_a_python_that_is_too_new(tmp_path, beside):
    """Our interpreter, under two names. One claims to be 3.14, and both stop at making a venv."""
    shutil.copytree(ROOT / "requirements", tmp_path / "requirements")
    shutil.copy(ROOT / "run", tmp_path)
    (tools := tmp_path / "bin").mkdir()
    for name in ("cat", "cksum", "dirname"):
        (tools / name).symlink_to(shutil.which(name))
    for name, minor in (("python3", 14), (beside or "unused", 12)):
        (site := tmp_path / name).mkdir()
        (site / "sitecustomize.py").write_text(f"import sys; sys.version_info = (3, {minor}, 0)")
        (site / "venv.py").write_text(f"raise SystemExit('chose {name}')")
        start = f'PYTHONPATH="{site}" exec "{sys.executable}" "$@"'
        (tools / name).write_text(f'#!/bin/sh\n[ "$1" = -I ] && shift\n{start}\n')
        (tools / name).chmod(0o755)
    done = subprocess.run(
        ["./run", "snakemake"],
        cwd=tmp_path,
        env={"PATH": str(tools)},
        capture_output=True,
        text=True,
    )
    (line,) = done.stderr.splitlines()
    assert line.startswith(f"chose {beside}" if beside else "run: install Python 3.11, 3.12 or")


def test_run_shuts_out_the_python_of_other_projects(fresh, tmp_path):
    ready_to_run(fresh)
    (tmp_path / "yaml.py").write_text("raise SystemExit('another project')")
    env = {"PYTHONPATH": str(tmp_path), "PYTHONHOME": str(tmp_path), "PYTHONOPTIMIZE": "2"}
    check = ["fresh/run", "python", "-P", "-c", "import yaml; exit(not yaml.load.__doc__)"]
    subprocess.run(check, cwd=tmp_path, env=os.environ | env | {"CDPATH": "."}, check=True)


def test_a_clone_has_the_same_bytes_whatever_autocrlf_says(tmp_path):
    (origin := tmp_path / "origin").mkdir()
    for name in (".gitattributes", "run", "Snakefile"):
        shutil.copy(ROOT / name, origin)
    commit(origin)
    subprocess.run([*GIT, "clone", "-qc", "core.autocrlf=true", origin, "clone"], cwd=tmp_path)
    assert contents(tmp_path / "clone", "[!.]*") == contents(origin, "[!.]*")
