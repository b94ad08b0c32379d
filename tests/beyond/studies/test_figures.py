"""A study's methods in the paper's figures, and their paired table."""

import csv
import re
from pathlib import Path

import numpy as np
import pytest
import xarray as xr
import yaml
from helpers import ROOT, trials
from numpy.testing import assert_allclose
from scipy import stats

from ris_core import Scenario, open_trials
from ris_core.artifact.files import UserError, read_json
from ris_core.artifact.pipeline.plan import STUDY
from ris_core.artifact.plots.panels import panels, plot
from ris_core.beyond.studies.frames import completed
from ris_core.beyond.studies.pages import write_comparison
from ris_core.beyond.studies.paired import compare, score
from ris_core.estimation.methods import estimate_all
from ris_core.model.world import World

SHORT = {
    "sweeps": {"slots": {"slots_per_interval": [8, 4]}, "intervals": {"intervals": [4]}},
    "paths": {"path1": {"position_m": [2, 3], "path": {"legs": [{"steps": 8}]}}},
}
SAME = {"name": "mine.py:same", "label": "Same"}


@pytest.mark.parametrize("changes", [{}, {"random_phase": True, "power_dbm": 0, "surfaces": 3}])
def test_completed_frames_give_the_papers_receiver_the_fast_paths_very_trials(changes):
    scenario = Scenario(subcarriers=64, delay_bins=1024, doppler_bins=64, **changes)
    world = World(scenario, 1, range(20))
    (frames,) = completed(world, world.scenes(), 1)
    fast = trials(scenario, 20)
    found = estimate_all(("proposed", "proposed_grid"), frames, scenario.system, 1)
    for column, one in zip((0, 2), found.values(), strict=True):
        assert_allclose(one.alpha[:, 0], fast["alpha"][:, column], atol=1e-6)
        assert_allclose(one.path_length_m[:, 0], fast["path_length"][:, column], rtol=1e-9)


def test_completed_frames_have_white_noise_of_the_stated_variance():
    sizes = {"subcarriers": 4, "delay_bins": 16, "slots_per_interval": 4, "intervals": 2}
    scenario = Scenario(**sizes, receivers_m=[(12, 0)], power_dbm=-10)
    world, quiet = (
        World(scenario.model_copy(update={"noise": on}), 1, range(3000)) for on in (1, 0)
    )
    (frames,) = completed(world, world.scenes(), 1)
    noise = (frames - quiet.frames(next(quiet.scenes()))).reshape(3000, -1)
    covariance = noise.T @ noise.conj() / len(noise) / scenario.noise_variance
    assert_allclose(covariance, np.eye(32), atol=0.07)


@pytest.mark.parametrize("name", ["fig04_frame_length", "fig10_initial_error"])
def test_an_extended_figure_reuses_the_papers_datasets_and_meets_their_trials(bench, name):
    tables = bench.run(SHORT, extends=name, estimators=[SAME])
    shared = {folder for folder in bench.last.datasets(STUDY) if folder.startswith("data/")}
    assert {Path(one).parent for one in shared} == {
        Path(one).parent for one in bench.last.datasets(name)
    }
    own = {key: rows for key, rows in tables.items() if "_mine-py" in key}
    assert len(own) == (4 if name == "fig04_frame_length" else 3)
    for key, rows in own.items():
        papers = tables[key.partition("_mine-py")[0]]
        assert_allclose(rows.tolist(), papers.tolist(), rtol=1e-3, atol=1e-6)
        # Beside the PEB, the RMS error.
        assert ("rmse_m" in rows.dtype.names) == (name == "fig04_frame_length")


@pytest.mark.parametrize("number", [3, 5, 6, 7, 9, 11])
def test_every_panel_of_each_figure_gets_the_method(bench, number):
    name = next(one for one in bench.plan(sweep="power").figures if f"fig{number:02}" in one)
    plan = bench.plan(SHORT | {"scenario": {}}, extends=name, estimators=[SAME])
    for ours, papers in zip(
        *(plan.figures[one].figure.panels for one in (STUDY, name)), strict=True
    ):
        places = [one for one in papers.curves if one.simulated and one.estimator == "proposed"]
        assert [one.method for one in ours.curves].count("Same") == len(places) > 0
        assert len(ours.curves) == len(papers.curves) + len(places)


def test_a_figure_of_tracks_refuses_an_estimator_that_cannot_be_tracked(bench):
    with pytest.raises(UserError, match=r"mine.py:shifted.*tracker"):
        bench.plan(SHORT, extends="fig10_initial_error", estimators=["mine.py:shifted"])


def test_curves_named_sweeps_and_shows(bench):
    tables = bench.run(SHORT, sweep="slots", curves={"subcarriers": [16, 64]}, show=["rmse", "peb"])
    assert len(tables) == 4 and list(tables["peb_subcarriers_16"]["slots_per_interval"]) == [8, 4]
    assert (tables["peb_subcarriers_16"]["peb_m"] > tables["peb_subcarriers_64"]["peb_m"]).all()
    assert tables["rmse_proposed_subcarriers_64"].size == 2


@pytest.mark.parametrize(
    "study, table, column",
    [
        ({"sweep": {"power_dbm": [30, 20]}}, "error_proposed", "error_m"),
        ({"path": "path1", "show": "error_over_time"}, "error_over_time_proposed", "error_m"),
        ({"path": "path1", "sweep": {"speed_m_s": [5, 9]}}, "tracking_error_proposed", "error_m"),
        ({"cells": {"box_m": [[4, 4], [6, 5]], "step_m": 1}}, "error_map_proposed", "error_m"),
        ({"panels": [{"curves": [{"sweep": "slots"}]}]}, "panel1_curve1_proposed", "error_m"),
    ],
)
def test_the_mean_over_a_tables_trials_is_its_curve(bench, study, table, column, monkeypatch):
    rows = bench.run(SHORT, trials=10, **study)[table]
    monkeypatch.chdir("studies")
    found = open_trials(f"a/{table}.dat")
    assert_allclose(found.error.mean("trial"), rows[column], rtol=1e-5)
    assert found.error.units == "m" and "true_position" in found


def test_the_paired_interval_is_scipys():
    rng = np.random.default_rng(0)
    reference = rng.random((3, 40))
    errors = reference + rng.normal(0.05, 0.1, (3, 40))
    errors[:, :4] = np.nan
    labelled = (
        xr.DataArray(one, dims=("point", "trial")) for one in (errors, reference, reference > 0)
    )
    found = score(*labelled)
    wanted = stats.ttest_rel(errors.mean(0)[4:], reference.mean(0)[4:]).confidence_interval()
    assert (found.low_m, found.high_m) == pytest.approx(wanted)
    assert (found.missed, found.far) == pytest.approx((0.1, np.mean(errors > 1)))
    assert (found.trials, found.rmse_m) == pytest.approx((36, np.nanmean(errors**2) ** 0.5))


def test_the_paired_table_and_the_figure_for_a_journal(bench):
    far = {"name": "mine.py:shifted", "with": {"by": 50}, "label": "50 % [off] $_"}
    study = {"sweep": {"power_dbm": [40]}, "style": "ieee", "reference": "Same"}
    bench.run(estimators=["proposed", SAME, far], **study)
    drawing = bench.last.figures[STUDY]
    run, figure = drawing.settings.run, drawing.figure
    write_comparison("A", list(compare(run, figure, bench.datasets, "Same")), "comparison")
    rows = [
        row
        for row in csv.DictReader(Path("comparison.csv").read_text().splitlines())
        if not row["at"]
    ]
    assert [float(row["difference_m"]) for row in rows] == pytest.approx([0, 0, 50], abs=1)
    assert [float(row["far"]) for row in rows] == [0, 0, 1] and float(rows[0]["seconds"]) > 0
    assert r"50 \% {[}off{]} \$\_" in Path("comparison.tex").read_text()
    assert r"50 % \[off\] \$\_" in Path("comparison.md").read_text()

    plot(figure, run, Path(drawing.aggregates[0]), "figure", "")
    pdf = Path("figure.pdf").read_bytes()
    assert re.search(rb"/MediaBox \[ 0 0 (\d+)", pdf)[1] == b"252"  # 3.5 inches
    assert b"/FontFile2" in pdf and b"/Type3" not in pdf


def test_a_map_has_an_empty_line_after_each_scanline(bench):
    bench.run(cells={"box_m": [[4, 4], [6, 5]], "step_m": 1}, show="peb_map")
    header, body = Path("studies/a/peb_map.dat").read_text().split("\n", 1)
    scanlines = [np.loadtxt(block.splitlines()) for block in body.split("\n\n")]
    assert [list(rows[:, 1]) for rows in scanlines] == [[4] * 3, [5] * 3] and len(
        header.split()
    ) == 3


def test_the_manuals_parts_and_studies_run(bench):
    page = (ROOT / "docs/studies.md").read_text()
    (code,), (first, written) = (
        re.findall(rf"```{kind}\n(.*?)```", page, re.S) for kind in ("python", "yaml")
    )
    Path("manual.py").write_text(code)
    first = yaml.safe_load(first.replace("mine.py", "manual.py"))
    assert len(bench.plan({"scenario": {}}, **first).figures[STUDY].figure.tables) == 24
    method = {"tracker": "manual.py:track", "set": {"gain_model": "manual.py:gain_model"}}
    tables = bench.run(SHORT, estimators=[method], **yaml.safe_load(written))
    assert 0 < tables["panel2_curve1_proposed"]["error_m"][-1] < 3


def test_more_panels_than_letters_are_all_drawn_and_compared(bench):
    cells = {"box_m": [[4, 4], [5, 5]], "step_m": 1}
    powers = {"power_dbm": list(range(20, 27))}
    four = ["toa", "proposed", "toa_grid", "proposed_grid"]
    bench.run(estimators=four, cells=cells, show="error_map", curves=powers, trials=1)
    drawing = bench.last.figures[STUDY]
    run, figure = drawing.settings.run, drawing.figure
    drawn = panels(figure, run.scenario, read_json(drawing.aggregates[0])["tables"])
    letters = [re.search(r"\((\w+)\) ", axes.get_xlabel())[1] for axes in drawn.axes]
    assert len(set(letters)) == 28
    assert len(list(compare(run, figure, bench.datasets, None))) == 28
