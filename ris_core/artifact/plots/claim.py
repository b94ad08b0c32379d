"""A claim's curves under two readings, and its specification curve.

The latter is that of Simonsohn, Simmons and Nelson (2020): one number under every reading, sorted,
above a chart of the choices that make each reading.
"""

from typing import Any

import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure, SubFigure
from matplotlib.patches import Patch

from ris_core.artifact.plots import style
from ris_core.artifact.plots.lines import logarithmic
from ris_core.artifact.plots.matrix import RESULTS
from ris_core.artifact.settings.readings import Assumption

Curve = dict[str, Any]
Drawn = tuple[list[dict[str, Any]], str, dict[str, float]]
"""One reading: a check's numbers, the claim's result, and the level of each assumption."""
COLOURS = RESULTS | {"undecided": style.COLOURS[7]}
X_LABELS = {
    "subcarrier_spacing_hz": "Subcarrier spacing (Hz)",
    "subcarriers": "Subcarriers $N$",
    "power_dbm": "Transmit power (dBm)",
    "intervals": "Intervals $N_T$",
    "slots_per_interval": "Slots per interval $T$",
    "position_m.0": "$x$ (m)",
    "position_m.1": "$y$ (m)",
}
DOUBLING = {"subcarrier_spacing_hz", "subcarriers", "intervals", "slots_per_interval"}
Y_LABELS = {
    "peb": "PEB (m)",
    "rmse": "RMSE, PEB (m)",
    "alpha_rmse": r"RMSE of $\alpha$",
    "velocity_rmse_over_time": "Velocity RMSE (m/s)",
    "tracking_cdf": "Error (m)",
    "tracking_operations": "Count over stated order",
    "localization_operations": "Count over stated order",
}


def claim_figure(
    panels: dict[str, list[Curve]], drawn: list[Drawn], settings: dict[str, Assumption], stem: str
) -> None:
    """A panel of curves for each title, and if readings are `drawn`, their specification curve."""
    drawn = [one for one in drawn if one[0]]
    rows = sum(len(one.groups) for one in settings.values())
    with matplotlib.style.context(["default", style.RC, {"figure.dpi": 130}]):
        heights = [2.4] + ([1.5 + 0.12 * rows] if drawn else [])
        figure = Figure((style.PAGE_WIDTH_IN, sum(heights)), layout="constrained")
        FigureCanvasAgg(figure)
        parts = figure.subfigures(len(heights), height_ratios=heights, squeeze=False)[:, 0]
        is_point = all(len(curve["x"]) == 1 for curves in panels.values() for curve in curves)
        both = parts[0].subplots(1, len(panels), sharey=True, sharex=is_point)
        for axes, (title, curves) in zip(both, panels.items(), strict=True):
            axes.set_title(title)
            if curves:
                draw = _map if np.ndim(curves[0]["x"]) == 2 else _points if is_point else _lines
                draw(axes, curves)
        if any(labelled := both[0].get_legend_handles_labels()):
            parts[0].legend(*labelled, loc="outside right center")
        if drawn:
            _specification_curve(parts[1], drawn, settings)
        style.save(figure, stem)


def _lines(axes: Axes, curves: list[Curve]) -> None:
    """Those with the first one's axis. Pairs share a colour, and the second of each is dashed."""
    swept, show = curves[0]["swept"], curves[0]["show"]
    curves = [curve for curve in curves if curve["swept"] == swept]
    size = 1 if len(curves) % 2 else 2
    for n, curve in enumerate(curves):
        look: dict[str, Any] = {"color": style.COLOURS[n // size % len(style.COLOURS)]}
        axes.fill_between(curve["x"], *curve["interval"], alpha=0.2, lw=0, **look)
        line = "--" if n % size else "-"
        axes.plot(curve["x"], curve["y"], line, marker=".", label=curve["label"], **look)
    unswept = "Probability" if show == "tracking_cdf" else "Time (s)"
    axes.set(
        xlabel=X_LABELS.get(swept, swept or unswept), ylabel=Y_LABELS.get(show, "Mean error (m)")
    )
    _logarithmic(axes, "y")
    if swept in DOUBLING:
        axes.set_xscale("log")
        axes.set_xticks(curves[0]["x"], [f"{x:g}" for x in curves[0]["x"]])
        axes.minorticks_off()


def _points(axes: Axes, curves: list[Curve]) -> None:
    rows = np.arange(len(curves))[::-1]
    axes.hlines(rows, *np.hstack([curve["interval"] for curve in curves]), color=style.COLOURS[0])
    axes.plot([curve["y"][0] for curve in curves], rows, "o", color=style.COLOURS[0])
    if all(printed := [curve["printed"] for curve in curves]):
        axes.plot(printed, rows, "x", color="black", label="The paper")
    axes.set_yticks(rows, [curve["label"] for curve in curves])
    axes.set(xlabel=Y_LABELS.get(curves[0]["show"], "Mean error (m)"), ymargin=0.2)
    _logarithmic(axes, "x")


def _map(axes: Axes, curves: list[Curve]) -> None:
    (x, y), z = map(np.unique, np.transpose(curves[0]["x"])), np.array(curves[0]["y"])
    low, high = np.percentile(z, [2, 98])
    mesh = axes.pcolormesh(x, y, z.reshape(len(y), -1), vmin=low, vmax=high, rasterized=True)
    axes.figure.colorbar(mesh, label="PEB (dB re 1 m)")
    axes.set(xlabel="$x$ (m)", ylabel="$y$ (m)")
    axes.grid(False)


def _specification_curve(
    figure: SubFigure, drawn: list[Drawn], settings: dict[str, Assumption]
) -> None:
    choices = {
        f"{one.label}: {name}": [one.group(levels[key]) == group for *_, levels in drawn]
        for key, one in settings.items()
        for group, name in enumerate(one.groups)
    }
    numbers = [min(measured, key=_margin) for measured, *_ in drawn]
    value, low, high = (
        np.array([one[key] for one in numbers], float) for key in ("value", "low", "high")
    )
    place = value.argsort(kind="stable").argsort()
    colours = np.array([COLOURS[result] for _, result, _ in drawn])

    top, bottom = figure.subplots(2, sharex=True, height_ratios=[10, len(choices)])
    top.vlines(place, low, high, list(colours), lw=0.8)
    top.scatter(place, value, 9, list(colours))
    for limit in sorted({one[side] for one in numbers for side in ("least", "most")} - {None}):
        top.axhline(limit, color="black", ls="--", lw=0.6)
    top.set_ylabel(
        ",\nor ".join(sorted({one["what"] for one in numbers})), rotation=0, ha="right", va="center"
    )
    if np.nanmin(low) > 0:
        logarithmic(top, "y", top.dataLim.intervaly)
    handles = [Patch(color=colour, label=result) for result, colour in COLOURS.items()]
    top.legend(handles=handles, loc="lower right", bbox_to_anchor=(1, 1), ncols=3)
    for row, marks in enumerate(choices.values()):
        bottom.scatter(place[marks], [row] * sum(marks), 22, list(colours[marks]), marker="|")
    bottom.set_yticks(range(len(choices)), list(choices))
    bottom.set(xticks=[], xlabel="Drawn readings", ylim=(len(choices) - 0.5, -0.5))


def _margin(measured: dict[str, Any]) -> float:
    """How far a number is inside its limits."""
    value, least, most = float(measured["value"]), measured["least"], measured["most"]
    return min(np.inf if least is None else value - least, np.inf if most is None else most - value)


def _logarithmic(axes: Axes, letter: str) -> None:
    shared = getattr(axes, f"get_shared_{letter}_axes")().get_siblings(axes)
    limits = np.hstack([getattr(one.dataLim, f"interval{letter}") for one in shared])
    logarithmic(axes, letter, limits, dense=False)
