"""Figures from aggregates."""

import math
from pathlib import Path
from typing import Any

import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from ris_core.artifact.files import read_json
from ris_core.artifact.plots import drawings, maps, style
from ris_core.artifact.plots.lines import (
    Columns,
    align_cdfs,
    draw_curve,
    draw_errors,
    draw_over,
    has_strip,
    set_scales,
)
from ris_core.artifact.settings.curves import Figure as Spec
from ris_core.artifact.settings.user import Run
from ris_core.artifact.tables.origin import origin
from ris_core.model.scenario import Scenario

LEGEND_IN = 0.7
"""The height that a panel leaves its legend."""


def plot(spec: Spec, run: Run, result: Path | None, stem: str, code: str) -> None:
    """Draw a figure from the aggregate `result`; a drawing has none. `code` is for its origin."""
    tables = read_json(result)["tables"] if result else {}
    datasets = sorted({file for table in tables.values() for file in table["jobs"]})
    with matplotlib.style.context(
        ["default", style.RC, style.JOURNAL if spec.style == "ieee" else {}]
    ):
        if spec.drawing == "scenario":
            figure = drawings.scenario(run.scenario, spec.drawn)
        elif spec.drawing == "geometry":
            figure = drawings.angles(run.scenario)
        else:
            figure = panels(spec, run.scenario, tables)
        style.save(figure, stem, origin(run, datasets, code))


def overlay(
    spec: Spec, scenario: Scenario, tables: dict[str, Any], over: Columns, stem: str
) -> None:
    """Draw a figure with the authors' tables [row, xy] over ours."""
    with matplotlib.style.context(["default", style.RC]):
        style.save(panels(spec, scenario, tables, over), stem)


def panels(
    spec: Spec, scenario: Scenario, tables: dict[str, Any], over: Columns | None = None
) -> Figure:
    is_narrow = spec.style == "ieee"
    columns = 1 if is_narrow else min(spec.columns, len(spec.panels))
    rows = math.ceil(len(spec.panels) / columns)
    width = style.PAGE_WIDTH_IN if columns > 1 else style.COLUMN_WIDTH_IN if is_narrow else 4.8
    is_map = all(panel.z_label for panel in spec.panels)
    height = (0.72 * width / columns + 0.45) if is_map else 3.2 if columns < 3 else 2.9
    height -= 0.4 * (is_narrow and not is_map)
    height += 0.9 * any(map(has_strip, spec.panels))
    figure = Figure((width, height * rows), layout="constrained")
    FigureCanvasAgg(figure)  # One renderer measures each text once, for the layout and the PNG.
    # Two cells to a row, for the panels that have a strip below them.
    grid = figure.add_gridspec(2 * rows, columns, height_ratios=[3, 2] * rows)
    if spec.title:
        figure.suptitle(spec.title, wrap=False)
    drawn = []
    for index, (letter, panel) in enumerate(spec.lettered.items()):
        row, column = divmod(index, columns)
        lowest = axes = figure.add_subplot(grid[2 * row : 2 * row + 2 - has_strip(panel), column])
        data = [
            {key: np.array(values, float) for key, values in tables[c.table]["columns"].items()}
            for c in panel.curves
        ]
        if panel.z_label:
            handles = maps.draw(axes, panel, data[0], scenario)
        else:
            handles = [draw_curve(axes, c, data[n], n) for n, c in enumerate(panel.curves)]
            theirs = [(over or {}).get(curve.table) for curve in panel.curves]
            handles += draw_over(axes, handles, theirs) if over is not None else []
            more = [{"x": xy[:, 0], "y": xy[:, 1]} for xy in theirs if xy is not None]
            set_scales(axes, panel, data + more)
            for band in axes.collections if is_narrow else ():
                band.set_alpha(0.08)  # In grey, overlapping bands would hide the curves.
        if has_strip(panel):
            lowest = figure.add_subplot(grid[2 * row + 1, column], sharex=axes)
            axes.tick_params(labelbottom=False)
            draw_errors(lowest, panel, data)
        mark = f"({letter})" if len(spec.panels) > 1 else ""
        lowest.set_xlabel(f"{panel.x_label}\n{mark} {panel.title}".strip(), linespacing=1.6)
        axes.set_ylabel(panel.y_label)
        _legend(axes, handles, width / columns - (0.1 if is_narrow else 0.55), is_narrow)
        drawn.append((axes, panel))
    align_cdfs(drawn)
    # A study's legends may have many more lines than the paper's, and must not squeeze the axes.
    legends = [
        legend.get_window_extent().height for one, _ in drawn if (legend := one.get_legend())
    ]
    excess = max(0, max(legends, default=0) / figure.dpi - LEGEND_IN)
    height = (height + excess) * rows + 0.25 * bool(spec.title)
    figure.set_figheight(min(height, style.COLUMN_HEIGHT_IN) if is_narrow and rows < 4 else height)
    return figure


def _legend(axes: Axes, handles: list[Any], room_in: float, flush_right: bool) -> None:
    """Above the axes, so that it covers no data, in as many columns as fit."""
    if labelled := [handle for handle in handles if handle.get_label().strip()]:
        place: dict[str, Any] = {"loc": "lower center", "bbox_to_anchor": (0.5, 1)}
        if flush_right:
            place = {"loc": "lower right", "bbox_to_anchor": (1, 1), "borderaxespad": 0}
        one_column = axes.legend(handles=labelled, **place)
        column_in = one_column.get_window_extent().width / axes.figure.dpi
        rows = math.ceil(len(labelled) / max(1, room_in // (column_in + 0.04)))
        if rows < len(labelled):
            axes.legend(handles=labelled, ncols=math.ceil(len(labelled) / rows), **place)
