"""One reading's tables as series with bootstrap draws (Efron's percentile method)."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from ris_core.artifact.datasets.sweep import changed, rows
from ris_core.artifact.settings.curves import TableSpec
from ris_core.artifact.settings.figures import load_figures, on_grid
from ris_core.artifact.settings.shown import Rows
from ris_core.artifact.settings.user import Settings
from ris_core.artifact.tables.table import Table
from ris_core.artifact.tables.text import rounded
from ris_core.artifact.verdicts.evidence import WantedCurve
from ris_core.artifact.verdicts.measures import Resampled

Tables = Callable[[TableSpec], Table]
DRAWS = 2000
ROOT_MEANS = {"rmse", "delay_rmse", "alpha_rmse", "rmse_over_time", "velocity_rmse_over_time"}
SYMBOLS = {
    "subcarrier_spacing_hz": ("Δf = {:g} kHz", 1e-3),
    "subcarriers": ("N = {:g}", 1),
    "power_dbm": ("{:g} dBm", 1),
    "slots_per_interval": ("T = {:g}", 1),
    "intervals": ("N_T = {:g}", 1),
    "position_m.0": ("x = {:g} m", 1),
    "position_m.1": ("y = {:g} m", 1),
}


class Results:
    """Reads each table once."""

    def __init__(self, settings: Settings, table: Tables) -> None:
        self._settings, self._table = settings, table
        self._read: dict[str, tuple[TableSpec, np.ndarray, np.ndarray]] = {}

    def series(self, curve: WantedCurve) -> Resampled:
        spec = curve.spec
        if (key := spec.model_dump_json()) not in self._read:
            self._read[key] = spec, *_resampled(spec, self._table(spec))
        _, x, y = self._read[key]
        places = [", ".join(map(_symbol, row, row.values())) for row in rows(spec.sweep) if row]
        return Resampled(curve.label, x, y, curve.printed, self._settings.scenario, places)

    def figure_tables(self) -> dict[str, Any]:
        """[x, y] of the figures' sweeps for each peak, at the points that have been read."""
        known = {
            point: rounded(value)
            for spec, _, y in self._read.values()
            for point, value in zip(self._points(spec), y[0], strict=False)
        }
        found: dict[str, Any] = {"refined": {}, "grid": {}}
        for figure in load_figures(self._settings)["figures"].values():
            for name, spec in figure.tables.items():
                x = [rounded(x * spec.x_scale) for x in next(iter(spec.sweep.values()), ())]
                for peak, curve in (("refined", spec), ("grid", on_grid(spec))):
                    points = zip(x, self._points(curve), strict=False)
                    if read := [(x, known[point]) for x, point in points if point in known]:
                        found[peak][name] = [list(column) for column in zip(*read, strict=True)]
        return found

    def _points(self, spec: TableSpec) -> list[object]:
        scenarios = (changed(self._settings.scenario, spec.set | row) for row in rows(spec.sweep))
        return [(spec.show, spec.estimator, scenario) for scenario in scenarios]


def _symbol(key: str, value: float) -> str:
    text, scale = SYMBOLS.get(key, (key + " = {:g}", 1))
    return text.format(scale * value)


def _resampled(spec: TableSpec, table: Table) -> tuple[np.ndarray, np.ndarray]:
    columns = list(table.columns.values())
    if spec.quantity.rows is Rows.QUANTILES:
        return _quantiles(spec, *columns)
    x, y = (
        (np.stack(columns[:2], 1), columns[2]) if spec.quantity.rows is Rows.CELLS else columns[:2]
    )
    if table.groups is None or table.groups.shape[1] == 1:
        return x, y[None]
    means = _weights(table.groups.shape[1]) @ table.groups.T
    return x, np.vstack([y, np.sqrt(means) if spec.show in ROOT_MEANS else means])


def _quantiles(
    spec: TableSpec, error: np.ndarray, probability: np.ndarray, se: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The error at each twentieth of a CDF, with draws by its standard error (Woodruff's method).

    The two kinds of CDF get independent draws, which errs towards "undecided".
    """
    at = np.linspace(0.05, 0.95, 19)
    normal = np.random.default_rng(int(spec.quantity.tracked)).standard_normal((DRAWS, 1))
    shifts = np.vstack([[0], normal]) * np.nan_to_num(np.interp(at, probability, se))
    return at, np.interp(at + shifts, probability, error)


@cache
def _weights(groups: int) -> np.ndarray:
    """The same for every curve, which keeps comparisons on shared random numbers paired."""
    return np.random.default_rng(0).multinomial(groups, [1 / groups] * groups, DRAWS) / groups
