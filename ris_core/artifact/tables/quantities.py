"""A function for each `show` of a curve: from its trials, or from a bound, to a table."""

import warnings
from collections.abc import Callable
from functools import partial

import numpy as np

from ris_core.artifact.datasets.layout import POINT
from ris_core.artifact.datasets.read import Datasets
from ris_core.artifact.settings.curves import TableSpec
from ris_core.artifact.settings.user import Run
from ris_core.artifact.tables.averages import (
    along_sweep,
    cdf,
    mean,
    over_cells,
    over_time,
    root_mean,
)
from ris_core.artifact.tables.operations import over_stated_order
from ris_core.artifact.tables.table import Table
from ris_core.artifact.tables.trials import Trials
from ris_core.bounds.crlb import Bounds, crlb
from ris_core.model.system import SPEED_OF_LIGHT_M_S
from ris_core.model.world import make_world, world_type
from ris_core.registry import load


def tabulate(run: Run, datasets: Datasets, spec: TableSpec) -> Table:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RuntimeWarning)  # A point with no detection gives NaN.
        return load(f"{spec.quantity.module}:{spec.show}")(Trials(run, datasets, spec))


def error(trials: Trials) -> Table:
    """The mean, with the RMS and the median beside it."""
    errors = trials.errors
    frames = errors.dims[1:]
    rms, middle = np.sqrt((errors**2).mean(frames).values), errors.median(frames).values
    return along_sweep(trials, "error_m", errors, mean, rmse_m=rms, median_m=middle)


tracking_error = others_error = others_tracking_error = error


def rmse(trials: Trials) -> Table:
    return along_sweep(trials, "rmse_m", trials["error"] ** 2, root_mean)


def delay_rmse(trials: Trials) -> Table:
    squares = (trials.deviation("path_length") / SPEED_OF_LIGHT_M_S * 1e9) ** 2
    return along_sweep(trials, "rmse_ns", squares.mean("receiver", skipna=False), root_mean)


def alpha_rmse(trials: Trials) -> Table:
    squares = trials.deviation("alpha") ** 2
    return along_sweep(trials, "rmse", squares.mean("receiver", skipna=False), root_mean)


def peb(trials: Trials) -> Table:
    return _bound(trials, "peb_m", lambda bounds: bounds.position_m)


def delay_crlb(trials: Trials) -> Table:
    return _bound(trials, "bound_ns", lambda bounds: bounds.delay_s * 1e9)


def alpha_crlb(trials: Trials) -> Table:
    return _bound(trials, "bound", lambda bounds: bounds.alpha)


def localization_operations(trials: Trials, tracking: bool = False) -> Table:
    ratios = [over_stated_order(scenario, tracking) for scenario in trials.scenarios]
    return Table(trials.x | {"ratio": np.array(ratios)})


tracking_operations = partial(localization_operations, tracking=True)


def peb_map(trials: Trials) -> Table:
    places = np.stack(list(trials.cells.values()), axis=-1)
    bound = crlb(trials.scenarios[0], places[:, None]).position_m[:, 0]
    return Table(trials.cells | {"peb_db": 10 * np.log10(bound)})


def amplitude_map(trials: Trials) -> Table:
    """The weakest link's peak over its true amplitude."""
    shares = trials["amplitude"] / trials["true_amplitude"]
    return over_cells(trials, "amplitude", shares.min("receiver", skipna=False))


def true_path(trials: Trials) -> Table:
    """Of the first run, which matters for a vehicle whose start is drawn at random."""
    world = make_world(trials.scenarios[0], trials.run.seed, range(1))
    places = np.where(world.motion.present[..., None], world.position_m[0], np.nan)
    return _path(trials, places[:, trials.spec.surface])


def localized_path(trials: Trials) -> Table:
    return _path(trials, trials["position"].isel({POINT: 0, "trial": 0}).values)


def tracked_path(trials: Trials) -> Table:
    return _path(trials, trials["tracked_position"].isel({POINT: 0, "trial": 0}).values)


def localization_cdf(trials: Trials) -> Table:
    return cdf(trials["error"])


def tracking_cdf(trials: Trials) -> Table:
    return cdf(trials["tracking_error"])


def error_over_time(trials: Trials) -> Table:
    return over_time(trials, "error_m", trials["tracking_error"], mean)


def rmse_over_time(trials: Trials) -> Table:
    return over_time(trials, "rmse_m", trials["tracking_error"] ** 2, root_mean)


def velocity_rmse_over_time(trials: Trials) -> Table:
    squares = trials.deviation("tracked_velocity", "velocity") ** 2
    return over_time(trials, "rmse_m_s", squares.sum("xy", skipna=False), root_mean)


def _bound(trials: Trials, name: str, pick: Callable[[Bounds], np.ndarray]) -> Table:
    """Its RMS over the target's places."""
    bounds = (crlb(one, world_type(one).target_places(one)[:, None]) for one in trials.scenarios)
    return Table(trials.x | {name: np.array([np.sqrt(np.mean(pick(b) ** 2)) for b in bounds])})


def _path(trials: Trials, places: np.ndarray) -> Table:
    return Table({"x_m": places[:, 0], "y_m": places[:, 1]} | trials.times)
