"""Estimators by name. A new one is a module and a line in `ESTIMATORS`."""

from dataclasses import dataclass
from typing import Literal

from ris_core.model.fields import unknown


@dataclass(frozen=True)
class Method:
    """Where an estimator's code is, as `module:function`, and what it needs."""

    function: str
    profile: Literal["paper", "varied"] | None = None
    """The phase profile that it is made for; None takes the scenario's."""
    tracker: str = "ris_core.tracking.ekf:track"
    bundled: bool = False
    """Whether `function` serves several names from one pass over `Echoes`, as the paper's does.
    Otherwise it is `function(frames, system) -> Estimates`."""


PAPER = Method("ris_core.estimation.paper:estimate", "paper", bundled=True)

ESTIMATORS = {
    "proposed": PAPER,
    "toa": PAPER,
    "proposed_grid": PAPER,
    "toa_grid": PAPER,
    "ml": Method("ris_core.estimation.ml:estimate", "varied", "ris_core.tracking.doppler:track"),
}


def method(name: str) -> Method:
    """The method behind a registered name, or behind `file.py:function`."""
    if name in ESTIMATORS:
        return ESTIMATORS[name]
    if name.rpartition(":")[0].endswith(".py"):
        return Method(name)
    raise ValueError(unknown("estimator", name, ESTIMATORS) + " (your own is file.py:function)")
