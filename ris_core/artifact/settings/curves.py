"""Figures as data: what each curve measures (`TableSpec`), and how it is drawn."""

from string import ascii_lowercase
from typing import Any, Literal

from pydantic import Field

from ris_core.artifact.datasets.sweep import Sweep
from ris_core.artifact.settings.shown import QUANTITIES, Quantity, Shown
from ris_core.experiments.point import Estimator, Tracker
from ris_core.model.fields import Positive, Real, Strict, Whole


class TableSpec(Strict):
    """One table's worth of results."""

    show: Shown = "error"
    estimator: Estimator = "proposed"
    tracker: Tracker | None = None
    set: dict[str, Any] = Field(default_factory=dict)
    """Changes to the scenario. A dotted key reaches inside a setting, as in `position_m.0`."""
    sweep: Sweep = Field(default_factory=dict)
    path: str = ""
    """The name of the path that `set` describes, with which the names of its datasets start."""
    surface: Whole = Field(0, ge=0)
    """Which vehicle of a path; 0 is the target."""
    x_scale: Positive = 1.0
    share: Positive = 1.0
    """The fraction of `trials` to run; for a map, in each cell."""
    whole_frames: bool = False
    paired: bool = False
    """Whether an estimator that needs whole frames gets those behind the paper's curves."""

    @property
    def quantity(self) -> Quantity:
        return QUANTITIES[self.show]

    @property
    def simulated(self) -> bool:
        return self.quantity.simulated

    @property
    def spec(self) -> "TableSpec":
        """Without what only concerns the drawing."""
        return TableSpec.model_construct(
            **{key: getattr(self, key) for key in TableSpec.model_fields}
        )


class Curve(TableSpec):
    table: str
    method: str = ""
    case: str = ""
    """Both are plain text, and come before the label in the legend."""
    label: str = ""
    colour: Whole | None = None
    dashed: bool = False
    line: Whole = 0
    """Its pattern of dashes, which tells further methods apart in grey."""
    wide: bool = False
    """Broad and pale, so that it shows from under a curve that coincides with it."""

    @property
    def legend(self) -> str:
        return ", ".join(filter(None, [plain(self.method), plain(self.case), self.label]))


def plain(text: str) -> str:
    """For matplotlib, in which `$` would start a formula."""
    return text.replace("$", r"\$")


class Panel(Strict):
    curves: tuple[Curve, ...] = Field(min_length=1)
    title: str = ""
    x_label: str = "$x$ (m)"
    y_label: str = "$y$ (m)"
    z_label: str = ""
    z_range: tuple[Real, Real] | None = None
    z_levels: tuple[Real, ...] = ()
    """The edges of a map's colours, where even steps over `z_range` will not do."""
    log: Literal["", "x", "y", "xy", "z"] = ""


class Figure(Strict):
    caption: str
    folder: str = "figures"
    panels: tuple[Panel, ...] = ()
    columns: Whole = Field(3, ge=1)
    drawing: Literal["scenario", "geometry"] | None = None
    drawn: tuple[TableSpec, ...] = ()
    """For a drawing: the paths to show."""
    undrawn: tuple[Curve, ...] = ()
    """Further tables."""
    title: str = ""
    style: Literal["page", "ieee"] = "page"
    """`ieee` is one column of a journal wide."""

    @property
    def lettered(self) -> dict[str, Panel]:
        """The panels by their letters: a to z, and then aa, bb and so on."""
        each = enumerate(self.panels)
        return {ascii_lowercase[n % 26] * (1 + n // 26): panel for n, panel in each}

    @property
    def tables(self) -> dict[str, TableSpec]:
        """Each table's path below `folder`, and what it holds."""
        curves = *(curve for panel in self.panels for curve in panel.curves), *self.undrawn
        return {curve.table: curve.spec for curve in curves}
