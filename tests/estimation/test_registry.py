from dataclasses import replace

import numpy as np
import pytest

from ris_core.estimation.methods import ESTIMATORS, canonical
from ris_core.registry import load


@pytest.mark.parametrize("known", ESTIMATORS.values(), ids=ESTIMATORS)
def test_every_function_that_is_named_exists(known):
    for entry in (known.function, known.tracker, known.joint_function or known.function):
        assert callable(load(entry))


def test_a_grid_twin_differs_only_in_how_it_reads_the_peak():
    twins = [(one, ESTIMATORS[one.grid_twin]) for one in ESTIMATORS.values() if one.grid_twin]
    assert len(twins) == 3
    for one, twin in twins:
        assert twin == replace(one, function=twin.function, refines_peak=False, grid_twin=None)


def test_a_name_may_be_an_array_of_no_axes_as_a_dataset_gives_it():
    assert canonical(np.array("toa")) == "toa"
