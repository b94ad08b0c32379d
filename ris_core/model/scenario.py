"""What only the simulator knows: the world around a `System`."""

import math
from typing import TYPE_CHECKING, Annotated, Any, Self

import numpy as np
from pydantic import Field, ValidationInfo, field_validator, model_validator

from ris_core.model.fields import NonNegative, Place, Point, Positive, Real, Strict, Whole
from ris_core.model.gain import GAIN_MODELS
from ris_core.model.parts import Choice, Part, one_of, own
from ris_core.model.system import PER_SURFACE, Box, System
from ris_core.registry import SETTINGS, load

if TYPE_CHECKING:
    from ris_core.beyond.settings import Effects
else:
    Effects = load(SETTINGS)

COAST_S = 1.0
"""A track ends when it has had no measurement for longer than this."""

Speed = Annotated[NonNegative, Field(le=1e4)]
Step = Annotated[Whole, Field(ge=0)]


class Leg(Strict):
    """A stretch of a path with one acceleration."""

    steps: Whole = Field(ge=1, le=10_000)
    acceleration_m_s2: NonNegative = Field(0.0, le=1e3)
    direction_deg: Real = 0.0
    from_heading: bool = False


class _Legs(Strict):
    legs: tuple[Leg, ...] = Field(min_length=1, max_length=100)

    @property
    def steps(self) -> int:
        return sum(leg.steps for leg in self.legs)


class Route(_Legs):
    """One vehicle's motion from its start."""

    surface_turns: bool = False


class Path(_Legs):
    """The target's route, and what all vehicles share: the frames' times and the filter."""

    step_s: Positive = Field(0.025, le=1e3)
    surface_turns: bool = False
    track_others: bool = False
    missed_steps: tuple[Annotated[Whole, Field(ge=1)], ...] = ()
    process_noise_m_s2: NonNegative = Field(0.0, le=1e3)
    acceleration_noise_m_s2: NonNegative = 0.1
    initial_error_m: NonNegative | None = None
    initial_error_per_axis: bool = False
    initial_doubt_m: Annotated[NonNegative, Field(le=1e7)] | None = None
    printed_jacobian: bool = False
    velocity_doubt_m_s: NonNegative = Field(0.0, le=1e4)
    orientation_given: bool = True
    coast_s: NonNegative = COAST_S

    @model_validator(mode="after")
    def _check_steps(self) -> Self:
        if self.steps > 10_000:
            raise ValueError(f"legs: {self.steps:,} steps in all are past the limit of 10,000")
        if any(step > self.steps for step in self.missed_steps):
            raise ValueError(f"missed_steps: the path has only {self.steps} steps")
        return self


class Vehicle(Strict):
    """One of `Scenario.others`. The keys have the target's meanings."""

    position_m: Point | None = None
    """Drawn for each trial, if not set."""
    speed_m_s: Speed | None = None
    """The target's, if not set."""
    heading_deg: Real | None = None
    path: Route | None = None
    """The target's, if not set."""
    enters_step: Step = 0
    leaves_step: Step | None = None

    @model_validator(mode="before")
    @classmethod
    def _without_orientation(cls, given: Any) -> Any:
        for key in PER_SURFACE:
            if isinstance(given, dict) and key in given:
                raise ValueError(f"{key}: belongs to the scenario, as a list with one per surface")
        return given


class Cells(Strict):
    """A grid of target positions, for maps."""

    box_m: Box
    step_m: Positive

    @property
    def shape(self) -> tuple[int, int]:
        """How many cells along x and along y."""
        low, high = self.box_m
        along_x, along_y = (int((high[i] - low[i]) / self.step_m + 1e-9) + 1 for i in (0, 1))
        return along_x, along_y

    @model_validator(mode="after")
    def _check_size(self) -> Self:
        if math.prod(self.shape) > 10**6:
            raise ValueError("step_m: the map is past the limit of 1,000,000 cells")
        return self


class Scenario(Effects, System):
    """A `System` and the world around it. The defaults are our reading: see docs/model.md.

    Takes any key of docs/settings.md as a keyword, in SI units unless its name says otherwise, and
    raises `ValueError` for an unknown key or an impossible value. It is immutable:
    `model_copy(update=...)` gives a changed one. `Effects` adds the keys for streets and radios,
    which the paper's model does not have. With those at their defaults, as in all of the paper's
    figures, its `world` is "paper", `sampled` is false, and `system` is the plain `System`.
    """

    position_m: Point = (7.0, 7.0)
    speed_m_s: Speed = 10.0
    heading_deg: Real | None = None
    target_present: bool = True
    others_box_m: Box = ((1.0, 1.0), (11.0, 11.0))
    power_dbm: Real = Field(30.0, ge=-100, le=150)
    noise: bool = True
    noise_density_dbm_hz: Real = Field(-174.0, ge=-250, le=-50)
    noise_figure_db: NonNegative = Field(0.0, le=100)
    gain_model: Annotated[Choice, one_of("gain_model", GAIN_MODELS)] = "friis"
    random_phase: bool = False
    direct_path: bool = True
    scatterers: Whole = Field(5, ge=0, le=1000)
    scatterer_cross_section_m2: NonNegative = 1.0
    path: Path | None = None
    enters_step: Step = 0
    leaves_step: Step | None = None
    others: tuple[Vehicle, ...] = ()
    cells: Cells | None = None
    target_box_m: Box | None = None

    @property
    def vehicles(self) -> tuple[Vehicle, ...]:
        """One for each surface. With no `others`, they all move as the target does."""
        target = {key: getattr(self, key) for key in Vehicle.model_fields}
        if self.path:
            target["path"] = Route(legs=self.path.legs, surface_turns=self.path.surface_turns)
        alike = (Vehicle(heading_deg=self.heading_deg),) * (self.surfaces - 1)
        return Vehicle.model_construct(**target), *(self.others or alike)

    @property
    def tracked_surfaces(self) -> int:
        """How many surfaces a run along a path follows and stores."""
        return self.surfaces if self.others or (self.path and self.path.track_others) else 1

    @property
    def uniform(self) -> Self:
        """With every vehicle like the target, which suits any number of surfaces."""
        targets = {key: float(np.ravel(getattr(self, key))[0]) for key in PER_SURFACE}
        return self.model_copy(update=targets | {"others": ()})

    def _for_surfaces(self, count: int) -> dict[str, Any]:
        others = self.others and (self.others + (Vehicle(),) * count)[: count - 1]
        return super()._for_surfaces(count) | {"others": others}

    @property
    def own_parts(self) -> list[Part]:
        return own(self.profile, self.gain_model)

    @property
    def allows_fast_path(self) -> bool:
        """Whether a frame holds only what the paper's model has."""
        return self.world == "paper"

    @property
    def symbol_energy(self) -> float:
        """E_s = P/N, in watts."""
        return 10 ** (self.power_dbm / 10 - 3) / self.subcarriers

    @property
    def noise_variance(self) -> float:
        """Δf·N₀ times the noise factor: the variance of one complex sample, in watts."""
        density_dbm_hz = self.noise_density_dbm_hz + self.noise_figure_db
        return self.noise * self.subcarrier_spacing_hz * 10 ** (density_dbm_hz / 10 - 3)

    @field_validator("others", mode="before")
    @classmethod
    def _without_shared_keys(cls, others: Any, info: ValidationInfo) -> Any:
        """A vehicle's path may repeat what all share, such as `step_s`, but not differ in it."""
        if not isinstance(others, list | tuple):
            return () if others is None else others
        return [_on_a_route(entry, n, info.data.get("path")) for n, entry in enumerate(others)]

    @model_validator(mode="after")
    def _check_vehicles(self) -> Self:
        if self.others and len(self.others) != self.surfaces - 1:
            raise ValueError(
                f"others: surfaces = {self.surfaces} needs a list of {self.surfaces - 1}, beside "
                f"the target; got {len(self.others)}"
            )
        self._check_vehicle(self, "")
        for n, vehicle in enumerate(self.others):
            self._check_vehicle(vehicle, f"others.{n}.")
        return self

    def _check_vehicle(self, vehicle: "Vehicle | Scenario", prefix: str) -> None:
        if vehicle.position_m:
            place = *vehicle.position_m, self.surface_height_m
            if _nearest(place, self.transmitter_m, *self.receivers_m) < self.wavelength_m:
                raise ValueError(
                    f"{prefix}position_m: the surface at {vehicle.position_m} is on an antenna "
                    "(within a wavelength), where its angles and gain are undefined"
                )
        if not self.path:
            for key, default in (("path", None), ("enters_step", 0), ("leaves_step", None)):
                if getattr(vehicle, key) != default:
                    raise ValueError(f"{prefix}{key}: needs a path for the target")
            return
        steps, enters, leaves = self.path.steps, vehicle.enters_step, vehicle.leaves_step
        if vehicle.path and vehicle.path.steps != steps:
            raise ValueError(
                f"{prefix}path: has {vehicle.path.steps} steps, and the target's path {steps}; all "
                "need as many, also a vehicle that has an enters_step or a leaves_step"
            )
        for key, step in (("enters_step", enters), ("leaves_step", leaves or 0)):
            if step > steps:
                raise ValueError(f"{prefix}{key}: the path has only {steps} steps")
        if leaves is not None and leaves <= enters:
            raise ValueError(f"{prefix}leaves_step: must come after enters_step = {enters}")

    @model_validator(mode="after")
    def _check_world(self) -> Self:
        if _nearest(self.transmitter_m, *self.receivers_m) < self.wavelength_m:
            raise ValueError("receivers_m: a receiver is on the transmitter (within a wavelength)")
        if self.path and self.cells:
            raise ValueError("cells: a scenario has a path or a map of cells, not both")
        if self.cells and self.target_box_m:
            raise ValueError("target_box_m: it places the target, and so does cells")
        if self.path and self.target_box_m:
            raise ValueError("target_box_m: a path starts at position_m, so set only one of them")
        return self


def _nearest(place: Place, *others: Place) -> float:
    return min(math.dist((*place, 0)[:3], (*other, 0)[:3]) for other in others)


def _on_a_route(entry: Any, n: int, target: Path | None) -> Any:
    """An entry of `others` whose path is cut down to the keys of a `Route`."""
    if not isinstance(entry, dict) or not isinstance(given := entry.get("path"), dict | Path):
        return entry
    keys = given if isinstance(given, dict) else given.model_dump(exclude_unset=True)
    shared = [key for key in keys if key in Path.model_fields and key not in Route.model_fields]
    for key in shared:
        if target and target.model_copy(update={key: keys[key]}) != target:
            raise ValueError(
                f"the path of entry {n} has {key} = {keys[key]}, and the target's has "
                f"{getattr(target, key)}; all vehicles share it, so set it in the target's path"
            )
    return entry | {"path": {key: value for key, value in keys.items() if key not in shared}}
