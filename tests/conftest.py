import shutil

import pytest
from helpers import copy_project, snakemake, thin_environment


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """A small run of the real workflow, in an awkward folder with its environment inside."""
    folder = copy_project(tmp_path_factory.mktemp("built") / "My Paper (v2)")
    thin_environment(folder / ".venv")
    snakemake(folder, "figures", env={"TZ": "Pacific/Auckland"})
    return folder


@pytest.fixture
def copied(built, tmp_path):
    """A copy of that run, to change."""
    return shutil.copytree(built, tmp_path / "copy", ignore=shutil.ignore_patterns(".venv"))


@pytest.fixture
def fresh(tmp_path):
    return copy_project(tmp_path / "fresh")
