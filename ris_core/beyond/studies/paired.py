"""Each method against a reference on the same trials: the paired t interval.

With d_i the method's error less the reference's in trial i, over the n trials that both located,

    mean(d) ± t(0.975; n − 1) · std(d) / √n.

The points of a sweep share their random numbers, so a trial counts once, by its mean over them.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import xarray as xr
from scipy.special import stdtrit

from ris_core.artifact.datasets.layout import POINT
from ris_core.artifact.datasets.read import Datasets
from ris_core.artifact.settings.curves import Curve, Figure
from ris_core.artifact.settings.shown import Rows
from ris_core.artifact.settings.user import Run
from ris_core.artifact.tables.trials import Trials
from ris_core.beyond.studies.filling import PAPERS
from ris_core.beyond.studies.timing import seconds_a_trial

FAR_M = 1.0


class Score(NamedTuple):
    trials: int
    """In which both methods give a position. On a path they are runs."""
    error_m: float
    rmse_m: float
    difference_m: float
    low_m: float
    high_m: float
    missed: float
    """The share of frames with no position."""
    far: float
    """The share with one that is over `FAR_M` off."""


class Row(NamedTuple):
    panel: str
    curve: Curve
    reference: str
    overall: Score
    points: dict[str, Score]
    """By the swept setting's value, in words."""
    seconds: float


def name_of(curve: Curve) -> str:
    return curve.method or PAPERS


def compare(run: Run, figure: Figure, datasets: Datasets, reference: str | None) -> Iterator[Row]:
    """A row for each curve of errors, against the reference among the curves of its case."""
    for letter, curves in _cases(figure):
        trials = [Trials(run, datasets, curve) for curve in curves]
        names = list(map(name_of, curves))
        base = names.index(reference) if reference in names else 0
        for curve, one in zip(curves, trials, strict=True):
            errors, theirs, there = one.errors, trials[base].errors, _present(one)
            ((key, x),) = one.x.items()
            points = {
                f"{key} = {value:g}": score(*(a.isel({POINT: n}) for a in (errors, theirs, there)))
                for n, value in enumerate(x if curve.sweep else ())
            }
            overall, seconds = score(errors, theirs, there), seconds_a_trial(*one.points[0], curve)
            yield Row(letter, curve, names[base], overall, points, seconds)


def score(errors: xr.DataArray, reference: xr.DataArray, present: xr.DataArray) -> Score:
    """Of errors [..., trial, ...]. `present` says where there was a vehicle to find."""
    others = [axis for axis in errors.dims if axis != "trial"]
    differences = (errors - reference).mean(others).dropna("trial").values
    count, half = len(differences), np.nan
    middle = differences.mean() if count else np.nan
    if count > 1:
        half = stdtrit(count - 1, 0.975) * differences.std(ddof=1) / np.sqrt(count)
    missed, far = (
        (one & present).sum() / present.sum() for one in (errors.isnull(), errors > FAR_M)
    )
    mean, square = (float(one.mean(others).mean()) for one in (errors, errors**2))
    interval = middle - half, middle + half
    return Score(count, mean, square**0.5, middle, *interval, float(missed), float(far))


def _present(trials: Trials) -> xr.DataArray:
    truth = trials.of_all_surfaces("true_position").isel(xy=0).notnull()
    if trials.spec.quantity.of_others:
        return truth.isel(surface=slice(1, None)).any("surface")
    return truth.isel(surface=trials.spec.surface, missing_dims="ignore")


def _cases(figure: Figure) -> Iterator[tuple[str, list[Curve]]]:
    """The curves that differ only in their method. Errors that are drawn twice count once."""
    cases: dict[object, tuple[str, dict[str, Curve]]] = {}
    for letter, panel in figure.lettered.items():
        for curve in panel.curves:
            if curve.simulated and curve.quantity.rows is not Rows.PLACES:
                errors = curve.quantity.tracked, curve.quantity.of_others, curve.surface
                key = curve.label, curve.case, tuple(curve.sweep.items()), errors
                cases.setdefault(key, (letter, {}))[1].setdefault(name_of(curve), curve)
    return ((letter, list(curves.values())) for letter, curves in cases.values())
