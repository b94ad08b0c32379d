"""From curves to the simulation jobs behind them, and to each curve's input files."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from copy import copy
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter

from ris_core.artifact.datasets import restored
from ris_core.artifact.datasets.experiment import Experiment, shards
from ris_core.artifact.datasets.fingerprint import digest
from ris_core.artifact.datasets.series import Series
from ris_core.artifact.datasets.sweep import rows
from ris_core.artifact.files import UserError, slug, warn
from ris_core.artifact.settings.curves import TableSpec
from ris_core.artifact.settings.points import scenarios, series_of
from ris_core.artifact.settings.user import Run
from ris_core.model.limits import cautions
from ris_core.model.parts import PORTABLE, Choice, Part, own

LONGEST_NAME = 120
SHARED_JOBS = {"subcarriers": "bandwidth", "subcarrier_spacing_hz": "bandwidth"}
SHARED_JOBS |= {"position_m.0": "position", "position_m.1": "position"}
"""Sweeps that cross in many points are one job, which simulates each of those once."""
Listing = Callable[[str], list[str]]
"""The names in a folder of the workflow's outputs, wherever those are stored."""


def on_disk(folder: str) -> list[str]:
    return [found.name for found in Path(folder).glob("*")]


class Simulations:
    """The curves along the same settings make one experiment, and so do those on the same path."""

    def __init__(
        self,
        run: Run,
        specs: Iterable[TableSpec],
        store: str,
        together: str = "",
        listing: Listing = on_disk,
    ) -> None:
        """Experiments go below `store`. With `together`, all curves make one of that name."""
        self.run, self.store = run, store
        self._specs, self._together = specs, together
        self.folders, self._listing = cache(self._folders), cache(listing)

    def inputs(self, specs: Iterable[TableSpec], name: str) -> list[str]:
        """The folders or restored files that hold these curves' trials. An error names `name`."""
        found, asked_for = [], cache(self._asked_for)
        for spec in (spec for spec in specs if spec.simulated):
            series = series_of(self.run, spec, name)
            experiment = self._placed[_trials_of(series)]
            folders = self.folders(experiment)
            is_simulated = all(map(self._is_stored, folders))
            stand_ins = restored.choose(series, self.run.trials, self.run.code, is_simulated)
            # An archive of this very code is read as the run was, so tables name the same files.
            if stand_ins and not (is_simulated and all(map(restored.is_restored, folders))):
                found += stand_ins
            else:
                found += [path for one in folders for path in asked_for(experiment, one)]
        return list(dict.fromkeys(found))

    def for_run(self, run: Run) -> "Simulations":
        """The same jobs, as a run with another number of trials or other settings finds them."""
        other = copy(self)
        other.experiments, other._placed, other.run = self.experiments, self._placed, run
        other.folders = cache(other._folders)
        return other

    def has(self, spec: TableSpec) -> bool:
        """Whether one of the jobs has a curve's trials."""
        return _trials_of(series_of(self.run, spec, "")) in self._placed

    def is_archived(self, spec: TableSpec, name: str) -> bool:
        """Whether a restored archive has all the trials of a curve."""
        series = series_of(self.run, spec, name) if spec.simulated else None
        return bool(series and restored.archived(series, self.run.trials))

    def check(self, specs: Iterable[TableSpec], name: str) -> None:
        """Warn of curves that will mislead, and raise for one that cannot be computed."""
        for spec in specs:
            for scenario in scenarios(self.run, spec, name):
                if not spec.simulated and not scenario.noise:
                    raise UserError(f"{name}: noise: a bound needs noise, so set it to true")
                try:
                    for caution in _cautions(scenario) if spec.simulated else ():
                        warn(f"{name}: {caution}")
                except ValueError as error:
                    raise UserError(f"{name}: {error}") from None

    @cached_property
    def experiments(self) -> dict[str, Experiment]:
        planned: dict[Any, tuple[TableSpec, Series]] = {}
        for spec in (spec for spec in self._specs if spec.simulated):
            with suppress(UserError):  # `inputs` reports it, if a target needs that curve.
                series = series_of(self.run, spec, "")
                first, earlier = planned.get(trials := _trials_of(series), (spec, series))
                planned[trials] = first, max(earlier, series, key=lambda one: one.share)
        datasets: dict[str, dict[str, Series]] = {}
        for spec, series in planned.values():
            files = datasets.setdefault(self._together or _experiment_name(spec, series), {})
            stem = f"{spec.path}-" * bool(spec.path) + _dataset_name(self.run, series)
            free = (f"{stem}{f'-{n + 1}' * (n > 0)}.nc" for n in range(len(files) + 1))
            files[next(file for file in free if file not in files)] = _ascending(series)
        return {name: Experiment(datasets=files) for name, files in datasets.items()}

    @cached_property
    def _placed(self) -> dict[Any, str]:
        """Each series' experiment."""
        each = self.experiments.items()
        return {_trials_of(one): name for name, all_ in each for one in all_.datasets.values()}

    def _folders(self, name: str) -> list[Path]:
        experiment = self.experiments[name]
        folder = Path(self.store, name, experiment.key)
        names = shards(self._listing(str(folder)), self.run.trials, experiment.shard_size)
        return [folder / name for name in names]

    def _is_stored(self, folder: Path) -> bool:
        return folder.name in self._listing(str(folder.parent))

    def _asked_for(self, experiment: str, folder: Path) -> list[str]:
        """A restored folder's files are no rule's output, so Snakemake never deletes them."""
        if not (restored.is_restored(folder) and self._is_stored(folder)):
            return [str(folder)]
        files = self.experiments[experiment].files(folder)
        for file in (file for file in files if not file.exists()):
            raise UserError(f"{file}: is missing; restore its archive again, or delete its folder")
        return list(map(str, sorted(files)))


_cautions = cache(cautions)


def _trials_of(series: Series) -> Any:
    """Equal for series that differ only in their share, or in the order of their points."""
    return frozenset(series.points)


def _ascending(series: Series) -> Series:
    """With its points in order and each once, as a coordinate needs them."""
    points = {
        tuple(row.values()): one for row, one in zip(rows(series.sweep), series.points, strict=True)
    }
    ordered = sorted(points)
    sweep = dict(zip(series.sweep, zip(*ordered, strict=True), strict=True))
    kept = {key: getattr(series, key) for key in Series.model_fields.keys() - {"scenario", "sweep"}}
    return Series.model_construct(scenario=points[ordered[0]].scenario, sweep=sweep, **kept)


def _experiment_name(spec: TableSpec, series: Series) -> str:
    """As `power_dbm`, `paths` or `path1-ml`. Another method has other code, so another job."""
    swept = {SHARED_JOBS.get(key, key) for key in list(series.sweep)[:2]}
    name = spec.path or "+".join(sorted(swept))
    name = name or ("path" if series.scenario.path else "single_points")
    parts = [series.estimators[0], series.tracker, *series.scenario.own_parts]
    if parts == [TableSpec().estimator, None]:
        return "paths" if spec.path else name  # These are quick, and mostly draw the same noise.
    if not series.tracker and not own(*parts):
        return f"{name}-{parts[0]}"
    written = TypeAdapter(list).dump_json(parts, context=PORTABLE).decode()
    return f"{name}-{_named(series.estimators[0])}-{digest(written)[:6]}"


def _named(estimator: Choice) -> str:
    return slug(Path(str(estimator)).name)


def _dataset_name(run: Run, series: Series) -> str:
    """As `proposed-vs-power_dbm,subcarriers=256`: the sweep, and what else differs from the run."""
    swept = "+".join(list(series.sweep)[:2])
    name = _named(series.estimators[0]) + f"-vs-{swept}" * bool(swept)
    base, its = (one.model_dump() for one in (run.scenario, series.scenario))
    for key, value in its.items():
        # Settings that change in step differ from the run's in where they start.
        if value != base[key] and key != next(iter(series.sweep), None):
            name += "".join(f",{part}" for part in _described(key, value, series.scenario))
    return name[:LONGEST_NAME]


def _described(key: str, value: Any, scenario: Any) -> list[str]:
    """A setting in a few characters: a list of places by their number, a path by its options."""
    if isinstance(getattr(scenario, key), Part):
        return [f"{key}={_named(getattr(scenario, key))}"]
    if isinstance(value, dict):
        options = getattr(scenario, key).model_dump(exclude_defaults=True).items()
        return [key, *(f"{k}={_short(v)}" for k, v in options if not isinstance(v, tuple | dict))]
    return [f"{key}={_short(value)}"]


def _short(value: Any) -> str:
    if not isinstance(value, tuple):
        return f"{value:g}" if isinstance(value, float) else str(value)
    is_flat = not any(isinstance(item, tuple | dict) for item in value)
    return "_".join(map(_short, value)) if is_flat else str(len(value))
