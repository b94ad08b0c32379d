"""The keys of a study file. docs/studies.md explains them."""

import inspect
import os
import traceback
import unicodedata
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from ris_core.artifact.settings.shown import Shown
from ris_core.beyond.own.calling import at_line
from ris_core.beyond.own.code import own_code
from ris_core.beyond.own.loading import loaded
from ris_core.estimation.methods import canonical
from ris_core.experiments.point import Estimator, Tracker
from ris_core.model.fields import Positive, Strict
from ris_core.model.parts import Part
from ris_core.tracking.follow import TRACKERS

LONGEST_TEXT = 200
SCENARIO_PARTS = ("profile", "gain_model")


def _one_line(text: str) -> str:
    if len(text) > LONGEST_TEXT:
        raise ValueError(f"has {len(text):,} characters, and the limit is {LONGEST_TEXT}")
    if any(unicodedata.category(character) == "Cc" for character in text.strip()):
        raise ValueError("has a line break or another control character; keep it to one line")
    return text.strip()


def _listed(given: Any) -> Any:
    return [given] if isinstance(given, str) else given or ()


Text = Annotated[str, AfterValidator(_one_line)]
Cases = Annotated[tuple[Any, ...], Field(min_length=1, max_length=8)]


class Entry(Strict):
    """One method of the study."""

    name: Estimator = "proposed"
    label: Text | None = None
    tracker: Tracker | None = None
    set: dict[str, Any] = Field(default_factory=dict)
    keywords: dict[str, Any] = Field(default_factory=dict, alias="with")
    files: Annotated[tuple[str, ...], BeforeValidator(_listed)] = ()

    @model_validator(mode="before")
    @classmethod
    def _from_name(cls, given: Any) -> Any:
        given = {"name": given} if isinstance(given, str) else given
        name = given.get("name", "proposed") if isinstance(given, dict) else "proposed"
        if str(name).lower() in TRACKERS:
            raise ValueError(
                f"name: {name} is a tracker, which reads no frames; give it as tracker"
            )
        canonical(name)
        return given


class StudyFile(Strict):
    name: Text = Field(min_length=1)
    estimators: tuple[Entry, ...] = Field((Entry(),), min_length=1, max_length=8)
    reference: Text | None = None
    scenario: dict[str, Any] = Field(default_factory=dict)
    trials: Any = None
    seed: Any = None
    curves: dict[str, Cases] = Field(default_factory=dict)
    style: Literal["page", "ieee"] = "page"
    # What is drawn: a figure of config/, panels as those have them, or ours for the keys below.
    extends: str | None = None
    panels: tuple[dict[str, Any], ...] = ()
    sweep: str | dict[str, Any] = Field(default_factory=dict)
    path: str = ""
    cells: dict[str, Any] | None = None
    receivers: str = ""
    show: Annotated[tuple[Shown, ...], BeforeValidator(_listed)] = ()
    share: Positive = 1.0
    x_scale: Positive = 1.0
    label: Text | None = None
    log: Literal["", "x", "y", "xy", "z"] | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        keys = list(StudyFile.model_fields)
        drawn = [key for key in keys[keys.index("extends") :] if key in self.model_fields_set]
        if (self.extends or self.panels) and drawn[1:]:
            raise ValueError(f"{drawn[1]}: `{drawn[0]}` already says what is drawn; keep one")
        if len({len(values) for values in self.curves.values()}) > 1:
            raise ValueError("curves: keys that change together need equally many values")
        return self


def placed(
    part: Part, study: Path, keywords: dict[str, Any] | None = None, files: tuple[str, ...] = ()
) -> Part:
    """A part that is found from the study's folder, with those of the `keywords` that it takes."""
    part = Part(function=part.function, files=files, folder=os.path.relpath(study.parent))
    for file in files:
        if not (study.parent / file).exists():
            raise ValueError(f"files: {file} is not in the study's folder, {study.parent}")
    try:
        taken = inspect.signature(loaded(part)).parameters
    except Exception as error:
        raise ValueError(f"cannot load {part}: {_described(error, part)}") from None
    takes_any = any(one.kind is one.VAR_KEYWORD for one in taken.values())
    own = {key: value for key, value in (keywords or {}).items() if takes_any or key in taken}
    return part.model_copy(update={"keywords": own})


def _described(error: Exception, part: Part) -> str:
    """With the last line of the user's code on the way to it. A syntax error names its own."""
    frames = traceback.extract_tb(error.__traceback__)
    lines = [one for one in frames if Path(one.filename) in own_code(str(part), part.folder)]
    place = at_line(lines[-1].filename, lines[-1].lineno) if lines else ""
    return f"{type(error).__name__}: {error}{place}"
