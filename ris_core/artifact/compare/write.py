"""The comparison: their curves over ours, a page, and compare.json."""

from collections import Counter
from pathlib import Path
from typing import Any

import numpy as np

from ris_core.artifact import markup
from ris_core.artifact.compare.agreement import agreement, fits
from ris_core.artifact.compare.bundle import read_bundle
from ris_core.artifact.files import PROJECT, read_json, write_json, write_text
from ris_core.artifact.markdown import folded, number, table
from ris_core.artifact.plots.panels import overlay
from ris_core.artifact.settings.curves import Figure
from ris_core.model.scenario import Scenario

LEGEND = """\
A table *agrees* if the authors' values are within a factor of 1.25 of our default reading's at
every x that both have. It has the *same shape* if that is so after scaling by one constant, and
otherwise it *differs*. The ratio is the median of theirs over ours. For a CDF it is that of the
median errors, and for an error over time that of the means; their time is stretched to ours in
the picture. Paths are drawn but *not compared*, since ours are guesses.

These files hold the authors' numbers, which are theirs to share. No archive of this project
takes them."""


def compare(
    authors: str | None,
    figures: dict[str, Figure],
    scenario: Scenario,
    aggregates: dict[str, Any],
    verdicts: Path,
    folder: Path,
) -> None:
    """Set the bundle `authors` against each figure's aggregate, and the readings in `verdicts`."""
    bundle = read_bundle(authors, {name for drawn in figures.values() for name in drawn.tables})
    entries: dict[str, dict[str, Any]] = {}
    for figure, drawn in figures.items():
        ours, over = aggregates[figure]["tables"], {}
        for name, spec in drawn.tables.items():
            mine = np.array(list(ours[name]["columns"].values())[:2], float).T
            if (theirs := bundle.tables.get(name)) is not None:
                entry = agreement(spec, theirs, mine)
                over[name] = _stretched(theirs, mine) if spec.show == "error_over_time" else theirs
            elif name in bundle.unreadable:
                entry = {"ratio": None, "status": "unreadable", "reason": bundle.unreadable[name]}
            else:
                entry = {"ratio": None, "status": "missing"}
            entries.setdefault(name, {"figure": figure} | entry)
        overlay(drawn, scenario, ours, over, str(folder / figure))

    judged = read_json(verdicts)
    whose = "our reference run" if verdicts.parent == PROJECT / "data/reference" else "your run"
    content = {
        "tables": {name: entry for name, entry in entries.items() if name in bundle.tables},
        "missing": [name for name, entry in entries.items() if entry["status"] == "missing"],
        "unreadable": bundle.unreadable,
        "damage": bundle.damage,
        "readings": fits(bundle.tables, judged["readings"]),
    }
    write_json(folder / "compare.json", content, indent=1)
    write_text(folder / "compare.md", _page(figures, entries, content, judged, whose))
    for fault in _faults(content):
        print("warning:", fault)
    print(_tally(list(entries.values())))


def _stretched(theirs: np.ndarray, ours: np.ndarray) -> np.ndarray:
    """The paper's axis of time has no unit."""
    time = np.interp(theirs[:, 0], np.percentile(theirs[:, 0], [0, 100]), ours[[0, -1], 0])
    return np.column_stack([time, theirs[:, 1]])


def _page(
    figures: dict[str, Figure], entries: dict[str, Any], content: Any, judged: Any, whose: str
) -> str:
    parts = ["# The authors' numbers beside ours", f"**{_tally(list(entries.values()))}**", LEGEND]
    if faults := _faults(content):
        parts += [
            "## What could not be read",
            "\n".join(f"- {markup.markdown(fault)}" for fault in faults),
        ]
    parts.append("## Which reading fits best")
    if ranked := content["readings"]:
        shown = ranked[:5] + [fit for fit in ranked[5:] if fit["name"] == "default"]
        rows = [[fit["name"], number(fit["factor"]), *fit["values"].values()] for fit in shown]
        labels = [one["label"] for one in judged["assumptions"].values()]
        parts += [
            f"Reading {ranked[0]['name']} fits best, with the delay peak read as"
            f" *{ranked[0]['values']['peak']}*: over {ranked[0]['points']} points of Figs. 3 to 7"
            f" it is typically a factor of {number(ranked[0]['factor'])} from the authors' values."
            f" The readings are those of {whose} of `verdicts`.",
            table(["Reading", "Factor", *labels], rows),
        ]
    else:
        parts.append("No table of Figs. 3 to 7 shares a point with the readings.")
    for figure, drawn in figures.items():
        curves = {
            curve.table: f"({letter}) " * (len(drawn.panels) > 1) + curve.legend
            for letter, panel in drawn.lettered.items()
            for curve in panel.curves
        }
        rows = [
            [label, entries[name]["status"], _ratio(entries[name]), f"`{Path(name).name}`"]
            for name, label in curves.items()
        ]
        parts += [
            f"## Fig. {int(figure[3:5])}",
            _tally([entries[name] for name in curves]),
            f"![The authors' curves over ours]({figure}.png)",
            folded("Each curve", table(["Curve", "Result", "Ratio", "Table"], rows)),
        ]
    return "\n\n".join(parts) + "\n"


def _ratio(entry: dict[str, Any]) -> str:
    if "least" not in entry:
        return ""
    if "error_ratio" in entry:
        return number(entry["error_ratio"])
    return f"{number(entry['ratio'])} ({number(entry['least'])} to {number(entry['greatest'])})"


def _tally(entries: list[dict[str, Any]]) -> str:
    counts = Counter(entry["status"] for entry in entries).most_common()
    return f"Of {len(entries)} tables: {', '.join(f'{status} {n}' for status, n in counts)}."


def _faults(content: dict[str, Any]) -> list[str]:
    return [
        *[f"the bundle was not read to its end: {content['damage']}"] * bool(content["damage"]),
        *(f"{name}: {reason}" for name, reason in content["unreadable"].items()),
        *(f"{name}: is missing" for name in content["missing"]),
    ]
