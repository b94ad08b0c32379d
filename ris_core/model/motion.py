"""Where the surfaces are and how they move.

The paper's state model, its (17), has a known acceleration a in each step of T_s seconds:

    x[n] = A·x[n−1] + B·a[n],    A = [[I, T_s·I], [0, I]],    B = [[T_s²/2·I], [T_s·I]]

With `process_noise_m_s2`, each step adds B·w, where w is a white acceleration drawn for each run.
"""

from dataclasses import dataclass

import numpy as np

from ris_core.model.geometry import unit
from ris_core.model.scenario import Cells, Path, Scenario


@dataclass(frozen=True)
class Trajectories:
    """Every surface's motion. A scenario without a path has one step, the start."""

    state: np.ndarray
    """(x, y, v_x, v_y) [step, surface, 4]. A surface whose start is drawn for each trial is given
    the target's here, so only its displacement counts."""
    acceleration_m_s2: np.ndarray
    """From each step to the next [step − 1, surface, xy]."""
    orientation_rad: np.ndarray
    """ψ [step, surface]."""
    present: np.ndarray
    """Whether it has entered and not yet left [step, surface]."""

    @property
    def displacement_m(self) -> np.ndarray:
        """From the start [step, surface, xy]."""
        return self.state[..., :2] - self.state[0, :, :2]

    @property
    def velocity_m_s(self) -> np.ndarray:
        return self.state[..., 2:]


def transition(step_s: float) -> tuple[np.ndarray, np.ndarray]:
    """A and B of x ← A·x + B·a, for the state (x, y, v_x, v_y)."""
    advance = np.eye(4) + step_s * np.eye(4, k=2)
    return advance, np.vstack([step_s**2 / 2 * np.eye(2), step_s * np.eye(2)])


def start_velocity(scenario: Scenario, surface: int = 0) -> np.ndarray:
    """A surface's velocity [xy]: along its own axis unless it has a heading."""
    vehicle = scenario.vehicles[surface]
    speed = scenario.speed_m_s if vehicle.speed_m_s is None else vehicle.speed_m_s
    if vehicle.heading_deg is None:
        return speed * unit(scenario.orientations_rad[surface])
    return speed * unit(np.radians(vehicle.heading_deg))


def trajectory(
    scenario: Scenario, path: Path | None, surface: int = 0
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """One surface's states [step + 1, 4], accelerations [step, xy] and ψ [step + 1].

    `path` is the target's. Without one there is only the start.
    """
    vehicle, orientation = scenario.vehicles[surface], scenario.orientations_rad[surface]
    start = vehicle.position_m or scenario.position_m
    states = [np.concatenate([start, start_velocity(scenario, surface)])]
    if path is None:
        return np.array(states), np.empty((0, 2)), np.array([orientation])
    route, accelerations = vehicle.path or path, []
    advance, control = transition(path.step_s)
    for leg in route.legs:
        for _ in range(leg.steps):
            heading = np.arctan2(states[-1][3], states[-1][2]) if leg.from_heading else 0.0
            angle = heading + np.radians(leg.direction_deg)
            accelerations.append(leg.acceleration_m_s2 * np.array([np.cos(angle), np.sin(angle)]))
            states.append(advance @ states[-1] + control @ accelerations[-1])
    state = np.array(states)
    headings = np.unwrap(np.arctan2(state[:, 3], state[:, 2]))
    turned = route.surface_turns * (headings - headings[0])
    return state, np.array(accelerations), orientation + turned


def trajectories(scenario: Scenario) -> Trajectories:
    each = [trajectory(scenario, scenario.path, surface) for surface in range(scenario.surfaces)]
    state, acceleration, orientation = (np.stack(part, axis=1) for part in zip(*each, strict=True))
    present = np.zeros(orientation.shape, bool)
    for surface, vehicle in enumerate(scenario.vehicles):
        present[vehicle.enters_step : vehicle.leaves_step, surface] = True
    return Trajectories(state, acceleration, orientation, present)


def drift(step_s: float, acceleration_m_s2: np.ndarray) -> np.ndarray:
    """What accelerations [run, step, surface, xy] add to the states [run, step + 1, surface, 4]."""
    advance, control = transition(step_s)
    states = [np.zeros((*acceleration_m_s2[:, 0].shape[:-1], 4))]
    for acceleration in acceleration_m_s2.swapaxes(0, 1):
        states.append(states[-1] @ advance.T + acceleration @ control.T)
    return np.stack(states, axis=1)


def cell_centres(cells: Cells) -> np.ndarray:
    """Positions [cell, xy], with x running fastest."""
    x, y = (cells.box_m[0][i] + cells.step_m * np.arange(cells.shape[i]) for i in (0, 1))
    return np.stack(np.meshgrid(x, y), axis=-1).reshape(-1, 2)
