"""Figs. 1 and 2, drawn from the scenario and the geometry code."""

from collections.abc import Iterable, Sequence
from itertools import product
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Arc

from ris_core.artifact.datasets.sweep import changed
from ris_core.artifact.plots import style
from ris_core.artifact.settings.curves import TableSpec
from ris_core.model import geometry, motion
from ris_core.model.scenario import Scenario
from ris_core.model.world import make_world

BLUE, RED, GREEN, PINK = style.COLOURS[:4]


def scenario(setting: Scenario, paths: Sequence[TableSpec]) -> Figure:
    """Antennas, surfaces and two scatterers with the signal's paths, beside the vehicles' paths."""
    figure = Figure((style.PAGE_WIDTH_IN, 3.3), layout="constrained")
    left, right = figure.subplots(1, 2)
    # Scatterers are drawn closer than the simulation's, to fit the page.
    world = make_world(
        changed(setting, {"scatterers": 2, "search_box_m": [[9, 6], [18, 12]]}), 0, range(1)
    )
    transmitter, *receivers = geometry.antennas(setting)

    def rays(places: Iterable[np.ndarray], **look: Any) -> Any:
        for via, end in product(places, receivers):
            (line,) = left.plot(*np.transpose([transmitter, via, end]), lw=0.6, **look)
        return line

    handles = style.mark_antennas(left, setting)
    surfaces = zip(world.start_m[0], setting.orientations_rad, strict=True)
    handles += [_surface(left, at, orientation, 0.8) for at, orientation in surfaces][:1]
    handles += left.plot(*world.scatterers_m[0].T, "X", color="grey", ms=7, label="Scatterer")
    handles.append(rays(world.start_m[0], color=BLUE, label="Over a surface"))
    handles.append(rays(world.scatterers_m[0], color="grey", ls="--", label="Scattered"))
    handles.append(rays([transmitter], color="black", ls=":", label="Direct"))
    left.legend(handles=handles, loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3)

    style.mark_antennas(right, setting)
    handles = []
    for number, spec in enumerate(paths):
        moving = changed(setting, spec.set)
        assert moving.path
        place = motion.trajectory(moving, moving.path)[0][:, :2]
        label = f"Path {number + 1}, {moving.speed_m_s:g} m/s"
        look = {"color": style.COLOURS[number], "marker": style.MARKERS[number], "markevery": [0]}
        handles += right.plot(*place.T, label=label, **look)
    right.legend(handles=handles, loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2)
    for axes, caption in (
        (left, "(a) Signal paths"),
        (right, "(b) Vehicle paths, from the marker"),
    ):
        axes.set_xlabel(f"$x$ (m)\n{caption}", linespacing=1.6)
        axes.set_ylabel("$y$ (m)")
        axes.set_aspect("equal", adjustable="datalim")
    return figure


def angles(setting: Scenario) -> Figure:
    """φ, θ and ψ of the target and the first receiver."""
    setting = setting.model_copy(update={"receivers_m": setting.receivers_m[:1]})
    figure = Figure((4.8, 3.7), layout="constrained")
    axes = figure.subplots()
    at, orientation = np.array(setting.position_m), setting.orientations_rad[0]
    axis_deg = np.degrees(orientation)
    distance, direction = geometry.hops(setting, at)
    size = distance.min() / 2

    def ray(angle_deg: float, **look: Any) -> None:
        tip = at + size * geometry.unit(np.radians(angle_deg))
        axes.plot(*np.transpose([at, tip]), lw=0.7, **look)

    def arc(name: str, start_deg: float, end_deg: float, radius: float, colour: str) -> None:
        turn = (end_deg - start_deg + 180) % 360 - 180
        low, high = sorted([start_deg, start_deg + turn])
        width = 2 * radius * size
        axes.add_patch(Arc(tuple(at), width, width, theta1=low, theta2=high, color=colour))
        spot = at + (radius + 0.1) * size * geometry.unit(np.radians(low + abs(turn) * 0.6))
        axes.text(spot[0], spot[1], f"${name}$", color=colour, ha="center", va="center", size=10)

    ray(0, color="grey", ls=":")
    ray(axis_deg, color="black", ls="-.")
    arc(r"\psi", 0, axis_deg, 0.75, "black")
    for name, antenna, unit, radius, colour in zip(
        (r"\phi", r"\theta"), geometry.antennas(setting), direction, (0.8, 0.4), (RED, GREEN),
        strict=True,
    ):  # fmt: skip
        bearing = np.degrees(np.arctan2(unit[1], unit[0]))
        axes.plot(*np.transpose([antenna, at]), color=colour)
        ray(bearing, color=colour, ls="--")
        arc(name, axis_deg, bearing, radius, colour)
    handles = [*style.mark_antennas(axes, setting), _surface(axes, at, orientation, size / 4)]
    alpha = geometry.alpha(setting, at, orientation)[0]
    title = rf"$\alpha = \cos\phi + \cos\theta = {alpha:.3f}$"
    axes.legend(handles=handles, loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3, title=title)
    axes.set(xlabel="$x$ (m)", ylabel="$y$ (m)", aspect="equal")
    return figure


def _surface(axes: Axes, at: np.ndarray, orientation_rad: float, half_length_m: float) -> Any:
    half = half_length_m * geometry.unit(orientation_rad)
    ends = np.transpose([at - half, at + half])
    return axes.plot(*ends, color=PINK, lw=3.5, zorder=4, label="Surface")[0]
