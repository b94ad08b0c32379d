"""Settings for what the paper's model leaves out. All are off by default; see docs/street.md."""

import math
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from ris_core.model.fields import Coordinate, NonNegative, Real, Strict, Whole
from ris_core.model.system import System

WithheldSettings = Annotated[
    tuple[Literal["heights", "phase_bits", "orientation_error_deg"], ...],
    BeforeValidator(lambda given: [given] if isinstance(given, str) else given or ()),
]
"""What a receiver could be told, but is not. One name needs no list."""
SURFACE_KEYS = ("profile", "gain_model", "phase_bits", "surfaces_synchronized")


class Street(Strict):
    """What stands and moves around the surfaces."""

    ground_reflection: Real = Field(0.0, ge=-1, le=1)
    wall_reflection: Real = Field(0.0, ge=-1, le=1)
    wall_y_m: Coordinate = 14.0
    body_cross_section_m2: NonNegative = Field(0.0, le=1e6)
    cars: Whole = Field(0, ge=0, le=1000)
    car_cross_section_m2: NonNegative = Field(10.0, le=1e6)
    car_speed_m_s: NonNegative = Field(15.0, le=1e4)
    canyon: Literal["level", "poles", "parked", "sectors"] | None = None
    canyon_places: Literal["development", "held_apart"] = "development"

    @property
    def multipath(self) -> bool:
        """Whether a hop has more rays than the straight one."""
        return bool(self.ground_reflection or self.wall_reflection or self.canyon)

    @property
    def clutter(self) -> bool:
        """Whether anything moves that carries no code."""
        return bool(self.body_cross_section_m2 or self.cars)


class Radio(Strict):
    """How the hardware falls short."""

    carrier_offset_hz: NonNegative = Field(0.0, le=1e9)
    linewidth_hz: NonNegative = Field(0.0, le=1e9)
    guard_band: Real = Field(0.0, ge=0, lt=0.5)
    amplitude_dip_db: NonNegative = Field(0.0, le=100)


Level = Annotated[Real, Field(ge=-200, le=-10)] | None
"""In decibels against the signal; None is no such fault."""


class Sampling(Strict):
    """What only raw samples can show. Any of these sends a trial through continuous time."""

    front_end: Literal["plain", "full"] | None = None
    changing_pilots: bool = False
    pll_noise: bool = False
    image_db: Level = None
    dc_db: Level = None
    compression_db: Level = None
    transmitter_noise_db: Level = None
    converter_bits: Annotated[Whole, Field(ge=2, le=32)] | None = None
    surface_delay_slots: Annotated[Real, Field(ge=-1e6, le=1e6)] | None = None
    surface_drift_ppm: Real = Field(0.0, ge=-1000, le=1000)


class Effects(Sampling, Radio, Street, System):
    """What a `Scenario` has beyond the paper's model."""

    untold: WithheldSettings = ()

    @property
    def world(self) -> str:
        """The name of the `World` that simulates it. The paper's has only the designed echoes on
        straight rays, static paths and noise."""
        hardware = self.phase_bits or any(getattr(self, key) for key in Radio.model_fields)
        return "street" if hardware or self.multipath or self.clutter or self.sampled else "paper"

    @property
    def is_papers(self) -> bool:
        """Whether simulating it runs nothing of ours."""
        return self.world == "paper" and self.profile == "paper"

    @staticmethod
    def our_keys() -> set[str]:
        """The keys that can make it otherwise."""
        return {*Sampling.model_fields, *Radio.model_fields, *Street.model_fields, *SURFACE_KEYS}

    @property
    def system(self) -> System:
        """What a receiver is told: the settings of a `System`, less the `untold`."""
        told = super().system
        fields = System.model_fields
        hidden: dict[str, Any] = {key: fields[key].default for key in self.untold if key in fields}
        return (told.planar if "heights" in self.untold else told).model_copy(update=hidden)

    @property
    def sampled(self) -> bool:
        """Whether it takes raw samples to simulate, and not only frames."""
        faults = any(getattr(self, key) for key in Sampling.model_fields)
        return faults or not self.surfaces_synchronized

    @property
    def guard_subcarriers(self) -> int:
        """How many are empty at each edge."""
        return math.ceil(round(self.guard_band * self.subcarriers, 6))

    @model_validator(mode="after")
    def _check_effects(self) -> Self:
        if self.canyon:
            from ris_core.beyond.model import canyon  # late, as the paper's half loads this file

            canyon.check(self.canyon, vars(self))
        antennas = self.transmitter_m, *self.receivers_m
        lowest = min(self.surface_height_m, *((*place, 0)[2] for place in antennas))
        if self.ground_reflection and lowest <= 0:
            raise ValueError(
                "ground_reflection: all must be above the ground at z = 0; set surface_height_m, "
                "and give transmitter_m and receivers_m as [x, y, z]"
            )
        if self.guard_band and self.subcarriers - 2 * self.guard_subcarriers < 3:
            raise ValueError(f"guard_band: leaves fewer than 2 of {self.subcarriers} subcarriers")
        return self
