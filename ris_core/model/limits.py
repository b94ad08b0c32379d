"""Checks on every place that a scenario's target visits."""

import numpy as np

from ris_core.model import geometry, motion
from ris_core.model.scenario import Scenario


def cautions(scenario: Scenario) -> list[str]:
    """Why estimates of the target will mislead, a line each. Raises if it meets an antenna."""
    position, velocity = np.array([scenario.position_m]), motion.start_velocity(scenario)
    if scenario.path:
        state = motion.trajectory(scenario, scenario.path)[0]
        position, velocity = state[:, :2], state[:, 2:]
    elif scenario.cells:
        position = motion.cell_centres(scenario.cells)
    clearance = np.linalg.norm(position[:, None] - geometry.antennas(scenario), axis=-1)
    if clearance.min() < scenario.wavelength_m:
        key = "path" if scenario.path else "cells"
        raise ValueError(f"{key}: puts the surface on an antenna (within a wavelength)")

    found = []
    longest = geometry.path_length(scenario, position).max()
    if longest >= scenario.path_length_limit_m:
        found.append(
            f"a path of {longest:.0f} m is past the unambiguous delay range, c/Δf = "
            f"{scenario.path_length_limit_m:.0f} m; lower subcarrier_spacing_hz"
        )
    fastest = np.abs(geometry.doppler(scenario, position, velocity)).max()
    is_paper = scenario.profile == "paper"
    formula, factor = ("1/(4·T·T_d)", 1) if is_paper else ("1/(2·T·T_d)", 2)
    if scenario.intervals == 2:
        lost = "cannot be observed, and is taken as 0 Hz" if is_paper else "cannot be told from α"
        found.append(f"with intervals = 2 Doppler {lost}")
    elif fastest >= factor * scenario.doppler_limit_hz:
        found.append(
            f"a Doppler shift of {fastest:.0f} Hz is past the unambiguous range, {formula} = "
            f"±{factor * scenario.doppler_limit_hz:.0f} Hz; lower speed_m_s or slots_per_interval"
        )
    low, high = scenario.search_box_m
    if (position < low).any() or (position > high).any():
        found.append(f"the target leaves search_box_m = {scenario.search_box_m}")
    return found
