"""How a cheap step is known to be stale: by a key over its settings and whole folders of code.

A step has an empty file among its outputs that is named by its key, in a folder of its own, and
each target asks for that file. So another key means a missing file, and Snakemake runs the step
even in a copy without its records. It clears the folder first, which takes the old key away.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter

from ris_core.artifact.datasets.fingerprint import (
    BEYOND,
    SIMULATION,
    checksum,
    digest,
    in_package,
    script,
)
from ris_core.artifact.files import PACKAGE
from ris_core.artifact.settings.curves import TableSpec
from ris_core.artifact.settings.shown import QUANTITIES
from ris_core.artifact.settings.user import Settings
from ris_core.estimation.methods import ESTIMATORS

RUNS, RESULTS, KEYS = "data/runs", "data/results", "data/keys"

TABLES = (
    *SIMULATION,
    *in_package("bounds artifact/settings artifact/tables beyond/__init__.py beyond/settings.py"),
    *sorted(PACKAGE.glob("artifact/*.py")),
)
PLOTS = (*TABLES, *in_package("artifact/plots"))
JUDGING = (*TABLES, *in_package("artifact/verdicts"))
REPLICATION = (*TABLES, *in_package("artifact"))

_ANY = TypeAdapter(dict)


@dataclass(frozen=True)
class Step:
    """One job after the simulations."""

    name: str
    script: str
    code: tuple[Path, ...]
    """The folders that its script runs."""
    settings: dict[str, Any]
    """Its slice of the settings, and the keys of the steps before it."""
    keys: str = KEYS

    @property
    def checksum(self) -> str:
        return checksum(*self.code, *script(self.script))

    @cached_property
    def given(self) -> str:
        """What its script reads."""
        return as_json(**self.settings, code=self.checksum)

    @property
    def key(self) -> str:
        return digest(self.given)

    @property
    def folder(self) -> str:
        return f"{self.keys}/{self.name}"

    @property
    def stamp(self) -> str:
        return f"{self.folder}/{self.key}"


def as_json(**parts: Any) -> str:
    """Defaults are left out. Snakemake's report puts it into a <script>, which no text may end."""
    return _ANY.dump_json(parts, exclude_defaults=True).decode().replace("<", "\\u003c")


def additions(settings: Settings, specs: Iterable[TableSpec] = ()) -> tuple[Path, ...]:
    """Our half of the code, if these settings or tables ask for any of it."""
    changes = [*settings.sweeps.values(), *settings.paths.values()]
    for spec in specs:
        is_papers = spec.estimator in ESTIMATORS.papers and spec.show in QUANTITIES.papers
        if spec.tracker or not is_papers:
            return BEYOND
        changes += [spec.set, spec.sweep]
    keys = {key.partition(".")[0] for some in changes for key in some}
    return () if settings.scenario.is_papers and not keys & settings.scenario.our_keys() else BEYOND
