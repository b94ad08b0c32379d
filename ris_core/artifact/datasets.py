"""Reading datasets, and refusing those that are damaged or are not what their path says."""

import json
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import xarray as xr

from ris_core.artifact import schema, store
from ris_core.artifact.files import UserError
from ris_core.artifact.plan import Point

# NFS and Lustre refuse HDF5's locks. It reads this when xarray first imports netCDF4.
os.environ["HDF5_USE_FILE_LOCKING"] = "FALSE"


def open_dataset(file: Path | str) -> xr.Dataset:
    """A dataset of this or any earlier release, in memory, with estimators selectable by name."""
    with _opened(file) as dataset:
        return dataset.load()


def read(point: Point, estimator: str, names: Sequence[str]) -> list[np.ndarray]:
    """Variables [trial, ...] of one estimator, over all of a point's trials and for the target."""
    assert point.job
    wanted = json.loads(store.job_text(point.job))
    parts = []
    for file in point.files:
        with _opened(file) as dataset:
            trials = store.shard_trials(file)
            if (
                json.loads(dataset.attrs["job"]) != wanted
                or dataset.attrs["code_fingerprint"] != file.parent.name
                or not np.array_equal(dataset["trial"], trials)
            ):
                raise _refusal(file, "holds other trials, settings or code than its path says")
            if missing := [name for name in names if name not in dataset]:
                raise UserError(f"{file}: estimator {estimator} gives no {missing[0]} to show")
            index = {
                "trial": slice(point.trials - trials.start),
                "estimator": point.job.estimators.index(estimator),
                "surface": 0,
            }
            chosen = [dataset.variables[name].isel(index, "ignore") for name in names]
            parts.append([variable.to_numpy() for variable in chosen])
    return [np.concatenate(part, dtype=float) for part in zip(*parts, strict=True)]


@contextmanager
def _opened(file: Path | str) -> Iterator[xr.Dataset]:
    if not Path(file).is_file():
        raise UserError(f"{file}: no such dataset; run the workflow to make it")
    try:
        with xr.open_dataset(file, engine="netcdf4", decode_timedelta=False) as dataset:
            if dataset.attrs.get("format") != schema.FORMAT:
                raise _refusal(file, "is not a dataset of this project")
            if (version := dataset.attrs["format_version"]) > schema.FORMAT_VERSION:
                raise UserError(f"{file}: has the newer format {version}; upgrade ris-paper")
            yield dataset.assign_coords(estimator=dataset["estimator_name"].variable)
    except (OSError, RuntimeError, KeyError) as error:
        cause = getattr(error, "strerror", None) or error
        raise _refusal(file, f"is truncated or damaged ({cause})") from None


def _refusal(file: Path | str, problem: str) -> UserError:
    return UserError(f"{file}: {problem}; delete it, and the next run simulates it again")
