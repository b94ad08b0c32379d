"""What each step after simulation is told: its slice of the settings, and no more.

An order travels as JSON. When it or the step's code changes, so does its key, and the step reruns.
"""

from typing import Any

from ris_core.artifact.catalogue import on_grid
from ris_core.artifact.fingerprint import digest, fingerprint
from ris_core.artifact.plan import Plan
from ris_core.artifact.specs import Check, Claim, Evidence, Figure, Source
from ris_core.model.fields import Strict
from ris_core.model.scenario import Scenario


class Order(Strict):
    @property
    def text(self) -> str:
        return self.model_dump_json(exclude_defaults=True)


class DatasetOrder(Order):
    """An order for a step that reads datasets."""

    plan: Plan

    @property
    def sources(self) -> list[Source]:
        """Each curve that it needs."""
        raise NotImplementedError

    def key(self, step: str) -> str:
        simulation = self.plan.code(self.sources)
        return digest(self.text, simulation, fingerprint(step))


class TablesOrder(DatasetOrder):
    folder: str
    tables: dict[str, Source]
    borrowed: tuple[str, ...] = ()
    """Tables that an earlier figure shows too, and writes."""

    @property
    def sources(self) -> list[Source]:
        return list(self.tables.values())


class ClaimsOrder(DatasetOrder):
    claims: tuple[Claim, ...]
    both_readings: bool = True

    def readings(self, check: Check) -> dict[str, list[Evidence]]:
        if not self.both_readings:
            return {"measured": list(check.of)}
        return {"refined": list(check.of), "grid": [on_grid(curve) for curve in check.of]}

    @property
    def sources(self) -> list[Source]:
        return [
            curve
            for claim in self.claims
            for check in claim.checks
            for curves in self.readings(check).values()
            for curve in curves
        ]


class PlotOrder(Order):
    figure: Figure
    scenario: Scenario
    """For the anchors on a map, and for the drawings."""


class ReportOrder(Order):
    scenario: Scenario
    results: dict[str, str]
    """JSON files, by the name that the report reads them under."""
    figures: dict[str, str]
    captions: dict[str, str]


class Made(Strict):
    """Files, with the rule that made them and a digest of its code."""

    rule: str
    code: str
    files: tuple[str, ...]


class ArchiveOrder(Order):
    settings: dict[str, Any]
    made: tuple[Made, ...]
