"""The pages, from the templates in workflow/pages/."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

import jinja2
import yaml

from ris_core.artifact.files import PROJECT, write_json, write_text
from ris_core.artifact.markdown import listed, number
from ris_core.artifact.settings.readings import PEAKS, load_design

Content = dict[str, Any]
TEXT = PROJECT / "workflow/pages"
TEMPLATES = jinja2.Environment(
    loader=jinja2.FileSystemLoader(TEXT),
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    keep_trailing_newline=True,
)
TEMPLATES.filters |= {"listed": listed, "number": number}


def write_page(template: str, stem: str | Path, content: Content) -> None:
    write_text(f"{stem}.md", TEMPLATES.get_template(f"{template}.md.jinja").render(content))


def sentences(kind: str, content: Content) -> Content:
    """Those of one kind in sentences.yaml, each as one line."""

    def filled(text: str | list[str]) -> str | list[Any]:
        if isinstance(text, list):
            return list(map(filled, text))
        return " ".join(TEMPLATES.from_string(text).render(content).split())

    return {key: filled(text) for key, text in _sentences()[kind].items()}


def write_statements(template: str, stem: str, content: Content) -> None:
    """Write `stem`.md and `stem`.json from the claims or the findings under one reading."""
    write_json(f"{stem}.json", content, indent=1)
    write_page(template, stem, content)


def write_sensitivity(readings: Sequence[Content], stem: str) -> None:
    """The verdicts that change with one assumption of the default reading, which is the first."""
    (default, *others), assumptions, rows = readings, load_design().assumptions, []
    for reading in others:
        ((key, value),) = reading["values"].items() - default["values"].items()
        row: Content = {
            "variant": f"{assumptions[key].label}: {value} (not {default['values'][key]})"
        }
        for peak in PEAKS:
            row[peak] = [
                {"claim": old["name"], "from": old["verdicts"][peak], "to": new["verdicts"][peak]}
                for old, new in zip(default["claims"], reading["claims"], strict=True)
                if old["verdicts"][peak] != new["verdicts"][peak]
            ]
        rows.append(row)
    write_json(f"{stem}.json", rows, indent=1)
    write_page("sensitivity", stem, {"rows": rows})


@cache
def _sentences() -> Content:
    return yaml.safe_load((TEXT / "sentences.yaml").read_bytes())
