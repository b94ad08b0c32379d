"""The readings of the paper: config/readings.yaml, and the settings that are drawn from it."""

import math
from collections.abc import Mapping
from typing import Any, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from ris_core.artifact.datasets.sweep import changed
from ris_core.artifact.files import PROJECT, UserError, read_json, validate
from ris_core.artifact.settings.user import Settings
from ris_core.artifact.settings.yaml_files import read_yaml
from ris_core.model.fields import Positive, Real, Strict, Whole, unknown

FILE = "config/readings.yaml"
FIT_RECORD = "config/best_fit.json"
FITS = {"refined": "best_fit", "grid": "best_fit_grid"}
"""For each peak, the name of its fit's settings file."""
FIT_READINGS = {"refined": "fit", "grid": "fit_grid"}
CUBES = 200
SIDES = ("holds", "fails")
Peak = Literal["refined", "grid"]
PEAKS: tuple[Peak, ...] = ("refined", "grid")
Values = dict[str, str]
"""For each assumption, the name of a choice, or a number in its range."""


class Assumption(Strict):
    """Something that the paper leaves open, and its possible values: a range, or named choices."""

    label: str
    reason: str
    question: str
    default: str
    sets: tuple[str, ...] = ()
    """The settings that take its value, if not the scenario's key of its own name. A choice may
    also be a mapping, which gives several settings a value each."""
    choices: dict[str, Any] = Field(default_factory=dict)
    range: tuple[Real, Real] | None = None
    unit: str = ""
    log: bool = False
    steps: Whole = Field(5, ge=2, le=1000)
    """How many values of the range the search tries."""
    alone: tuple[str, ...] = ()
    """Values that `sensitivity` runs as the only change to the default reading."""
    parts: tuple[str, ...] = ()
    """The parts of the paper that it enters, if not all."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if bool(self.range) == bool(self.choices):
            raise ValueError("needs either a range or choices")
        if self.log and not (self.range and min(self.range) > 0):
            raise ValueError("log: needs a range above zero")
        for value in (self.default, *self.alone):
            if self.choices and value not in self.choices:
                raise ValueError(unknown("choice", value, self.choices))
        return self

    @property
    def span(self) -> str:
        if self.range:
            return self.told(f"{self.range[0]:g} to {self.range[1]:g}")
        return ", ".join(self.choices)

    @property
    def candidates(self) -> list[str]:
        """The values that the search tries, in order."""
        return list(self.choices) or [self.at(level) for level in np.linspace(0, 1, self.steps)]

    def at(self, level: float) -> str:
        """The value that lies so far along, from 0 to 1."""
        if not self.range:
            return list(self.choices)[int(level * len(self.choices))]
        low, high = self.range
        value = low * (high / low) ** level if self.log else low + level * (high - low)
        return f"{value:.3g}"

    def level(self, value: str) -> float:
        """How far along a value lies, from 0 to 1."""
        if not self.range:
            return (list(self.choices).index(value) + 0.5) / len(self.choices)
        low, high, at = (math.log(one) if self.log else one for one in (*self.range, float(value)))
        return (at - low) / (high - low)

    @property
    def groups(self) -> list[str]:
        """The choices, or the thirds of the range."""
        thirds = (self.told(f"{self.at(n / 3)} to {self.at((n + 1) / 3)}") for n in range(3))
        return list(self.choices or thirds)

    def group(self, level: float) -> int:
        return min(int(level * len(self.groups)), len(self.groups) - 1)

    def centred(self, level: float) -> float:
        """The one level that stands for all those with its value."""
        count = len(self.choices)
        return (int(level * count) + 0.5) / count if count else level

    def told(self, value: str) -> str:
        return f"{value} {self.unit}".strip()

    def changes(self, key: str, value: str) -> dict[str, Any]:
        if self.choices and value not in self.choices:
            raise UserError(f"{FILE}: {key}: {unknown('choice', value, self.choices)}")
        chosen = self.choices.get(value, value)
        if isinstance(chosen, dict):
            return chosen
        return dict.fromkeys(self.sets or [f"scenario.{key}"], chosen)


class Thinning(Strict):
    """What makes many readings affordable: a share of the trials, and few points of some sweeps."""

    share: Positive
    path_share: Positive
    points: Whole = Field(ge=2)
    sweeps: tuple[str, ...] = ()

    def shortened(self, settings: Settings) -> Settings:
        def few(values: tuple[float, ...]) -> tuple[float, ...]:
            rows = np.linspace(0, len(values) - 1, min(self.points, len(values)))
            return tuple(values[round(row)] for row in rows)

        sweeps = {
            name: {key: few(values) for key, values in sweep.items()}
            for name, sweep in settings.sweeps.items()
            if name in self.sweeps
        }
        return settings.model_copy(update={"sweeps": settings.sweeps | sweeps})

    def thinned(self, curve: dict[str, Any]) -> dict[str, Any]:
        share = self.path_share if curve["set"].get("path") else self.share
        return curve | {"share": curve.get("share", 1.0) * share}


class Reading(Strict):
    """Settings with a value for each assumption. The delay peak is still read in both ways."""

    name: str
    settings: Settings
    values: dict[str, str]
    """In words."""
    levels: dict[str, float] = Field(default_factory=dict)
    """For a drawn reading, its place in the design, from 0 to 1."""
    thinning: Thinning | None = None
    has_numbers: bool = True
    """Whether it is also held against the paper's printed numbers."""


class Witness(Strict):
    """Two readings that differ in one assumption. A claim holds in one, and fails in the other."""

    assumption: str
    holds: str
    fails: str
    given: Values = Field(default_factory=dict)
    """What both change from the default reading."""
    share: Positive = 0.4
    """Of the trials."""

    def values(self, side: str) -> Values:
        return self.given | {self.assumption: getattr(self, side)}


class Search(Strict):
    seed: Whole = Field(ge=0)
    rounds: Whole = Field(ge=1, le=100)
    held: Values = Field(default_factory=dict)
    """Assumptions that keep these values through the rounds, and are tried only at the end."""
    apart: dict[str, Values] = Field(default_factory=dict)
    """By part of the paper, the values that it must have in the mixed reading."""
    first: tuple[str, ...] = ()
    """The assumptions with which each round starts."""
    thinning: Thinning


class Design(Strict):
    draws: Whole = Field(ge=1, le=10_000)
    design_seed: Whole = Field(ge=0)
    assumptions: dict[str, Assumption] = Field(min_length=1)
    peak: Assumption
    parts: dict[str, tuple[Whole, ...]]
    """The parts of the paper that may each have had their own settings, with their claims."""
    witnesses: dict[str, Witness] = Field(default_factory=dict)
    """By claim."""
    thinning: Thinning
    fit_thinning: Thinning
    search: Search

    @model_validator(mode="after")
    def _check_witnesses(self) -> Self:
        for claim, witness in self.witnesses.items():
            for key in witness.values("holds").keys() - self.open_points.keys():
                raise ValueError(
                    f"witnesses.{claim}: {unknown('assumption', key, self.open_points)}"
                )
        return self

    @property
    def open_points(self) -> dict[str, Assumption]:
        return self.assumptions | {"peak": self.peak}

    @property
    def defaults(self) -> Values:
        return {key: one.default for key, one in self.open_points.items()}

    def entering(self, part: str) -> dict[str, Assumption]:
        """The assumptions that enter one part of the paper; with no part, all."""
        each = self.open_points.items()
        return {key: one for key, one in each if not (part and one.parts) or part in one.parts}

    def told(self, values: Values, part: str = "") -> str:
        """A reading's peak, and where else its `values` in words leave the default."""
        return "; ".join(
            f"{one.label}: {values[key]}"
            for key, one in self.entering(part).items()
            if key == "peak" or values[key] != one.told(one.default)
        )

    def readings(self, base: Settings) -> list[Reading]:
        """What `verdicts` judges: the drawn ones, the default, the fits and the witnesses."""
        base, drawn = base.model_copy(update={"claims": ()}), []
        for number, levels in enumerate(self._levels(), 1):
            values = {key: self.assumptions[key].at(level) for key, level in levels.items()}
            reading = self.reading(str(number), base, values, self.thinning)
            drawn.append(reading.model_copy(update={"levels": levels}))
        default = self.reading("default", base, {}, self.thinning)
        return [*drawn, default, *self._fits(base), *self._witnesses(base)]

    def _fits(self, base: Settings) -> list[Reading]:
        """One for each peak, and the mixed reading, which has one for each part of the paper."""
        record = load_fit()
        fits = [
            self.reading(
                FIT_READINGS[peak], base, record["fits"][peak]["values"], self.fit_thinning
            )
            for peak in PEAKS
        ]
        for part, claims in self.parts.items():
            own = base.model_copy(update={"claims": claims})
            fits.append(
                self.reading(f"mixed_{part}", own, record["mixed"][part], self.fit_thinning)
            )
        return fits

    def witness(self, base: Settings, claim: str, side: str) -> Reading:
        """With a seed that had no part in choosing it, and with all the curves of its claim."""
        trials = math.ceil(self.witnesses[claim].share * base.trials)
        own = base.model_copy(
            update={"claims": (int(claim),), "seed": base.seed + 1, "trials": trials}
        )
        reading = self.reading(
            witness_name(claim, side), own, self.witnesses[claim].values(side), None
        )
        return reading.model_copy(update={"has_numbers": False})

    def _witnesses(self, base: Settings) -> list[Reading]:
        return [self.witness(base, claim, side) for claim in self.witnesses for side in SIDES]

    def single_changes(self, base: Settings) -> list[Reading]:
        """The default reading, and those that differ from it in one assumption."""
        changes = [{key: value} for key, one in self.assumptions.items() for value in one.alone]
        others = [
            self.reading(f"D{n}", base, one, self.thinning) for n, one in enumerate(changes, 1)
        ]
        return [self.reading("default", base, {}, self.thinning), *others]

    def _levels(self) -> list[dict[str, float]]:
        """Of some Latin hypercubes over the assumptions, that with the least correlated columns."""
        each, generator = self.assumptions.items(), np.random.default_rng(self.design_seed)
        strata = np.broadcast_to(np.arange(self.draws), (CUBES, len(each), self.draws))
        cubes = (generator.permuted(strata, axis=-1) + generator.random(strata.shape)) / self.draws
        products = (cubes - 0.5) @ (cubes - 0.5).swapaxes(1, 2)
        cube = cubes[(np.triu(products, 1) ** 4).sum(axis=(1, 2)).argmin()]
        return [
            {key: one.centred(level) for (key, one), level in zip(each, row, strict=True)}
            for row in cube.T.tolist()
        ]

    def reading(
        self, name: str, base: Settings, values: Values, thinning: Thinning | None
    ) -> Reading:
        """An assumption that `values` lacks has its default."""
        changes: dict[str, Any] = {}
        told = {}
        for key, one in self.open_points.items():
            changes |= one.changes(key, values.get(key, one.default))
            told[key] = one.told(values.get(key, one.default))
        settings = _with_changes(base, changes, f"reading {name}")
        settings = thinning.shortened(settings) if thinning else settings
        return Reading(name=name, settings=settings, values=told, thinning=thinning)


def witness_name(claim: str, side: str) -> str:
    return f"claim{int(claim):02}_{side}"


def load_design() -> Design:
    return validate(Design, read_yaml(PROJECT / FILE), FILE)


def load_fit() -> dict[str, Any]:
    """What `snakemake fit` found, as the project keeps it."""
    return read_json(PROJECT / FIT_RECORD)


def _with_changes(settings: Settings, changes: Mapping[str, Any], name: str) -> Settings:
    """A key is `peak`, `scenario.KEY`, `receivers.NAME`, `sweeps.NAME.KEY` or `paths.NAME.KEY`."""
    content, in_scenario = settings.model_dump(exclude={"scenario"}), {}
    for key, value in changes.items():
        match key.split(".", 2):
            case ["peak"]:
                content["peak"] = value
            case ["scenario", *inner]:
                in_scenario[".".join(inner)] = value
            case ["receivers", which] if which in content["receivers"]:
                content["receivers"][which] = value
            case ["sweeps", which, inner] if which in content["sweeps"]:
                content["sweeps"][which] = content["sweeps"][which] | {inner: value}
            case ["paths", which, inner] if which in content["paths"]:
                content["paths"][which][inner] = value
            case _:
                raise UserError(f"{FILE}: {key}: names no setting")
    content["scenario"] = changed(settings.scenario, in_scenario, FILE, name)
    return validate(Settings, content, FILE, name)
