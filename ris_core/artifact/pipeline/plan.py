"""What the workflow can make under one set of settings: each figure's files, steps and datasets."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache, cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from ris_core.artifact.datasets.experiment import Experiment
from ris_core.artifact.datasets.fingerprint import BEYOND
from ris_core.artifact.datasets.series import code_of_own
from ris_core.artifact.files import UserError, warn
from ris_core.artifact.pipeline.judging import CLAIMS, FINDINGS, VERDICTS, Judging
from ris_core.artifact.pipeline.simulations import Listing, Simulations, on_disk
from ris_core.artifact.pipeline.steps import (
    KEYS,
    PLOTS,
    REPLICATION,
    RESULTS,
    RUNS,
    TABLES,
    Step,
    additions,
)
from ris_core.artifact.settings.curves import Figure, TableSpec
from ris_core.artifact.settings.figures import load_figures
from ris_core.artifact.settings.user import (
    RESTORED,
    Run,
    Settings,
    load_settings,
    merged,
    user_layers,
)
from ris_core.artifact.settings.yaml_files import read_yaml
from ris_core.artifact.tables.text import sidecar
from ris_core.model.parts import Part
from ris_core.registry import addition

if TYPE_CHECKING:
    from ris_core.beyond.studies.study import Study

GROUPS = {
    "figures": ("figures", "grid"),
    "verdicts": (),
    "beyond": ("beyond",),
    "article": ("figures", "grid", "causes"),
    "paper": ("figures", "grid", "beyond", "causes"),
    "study": ("study",),
}
"""The groups of figures that each target draws."""
STUDY = "study_figure"
STREET = ["figures/beyond/doubling.md", "figures/beyond/doubling.json"]
REPORTS = {
    "article": ["paper/replication.pdf", "paper/supplement.pdf"],
    "beyond": ["paper/receiver.pdf"],
}
"""What is typeset from the results of these targets."""
PAGES = {
    "figures": CLAIMS,
    "verdicts": VERDICTS,
    "beyond": STREET,
    "article": CLAIMS + VERDICTS + FINDINGS,
    "paper": CLAIMS + VERDICTS + STREET + FINDINGS,
    "study": [],
}
"""What each target writes beside its figures and tables."""


@dataclass(eq=False)
class Drawing:
    """A figure, the settings that it shows, and where its files go."""

    name: str
    figure: Figure
    group: str
    settings: Settings
    stem: str
    runs: str
    results: str = RESULTS
    written: dict[str, str] = field(default_factory=dict)
    """The file of each table that no earlier figure shows."""
    jobs: "FigureJobs" = field(init=False)

    @property
    def pictures(self) -> list[str]:
        return [f"{self.stem}.png", f"{self.stem}.pdf"]

    @property
    def tables(self) -> list[str]:
        return [f"{self.figure.folder}/{table}" for table in self.figure.tables]

    @property
    def sidecars(self) -> list[str]:
        return list(map(sidecar, self.written.values()))

    @property
    def aggregates(self) -> list[str]:
        """One file, or none for a drawing of the scenario."""
        return [f"{self.results}/{self.name}.json"] if self.figure.panels else []

    @property
    def tabulated(self) -> list[str]:
        """What to ask for, to have its tables up to date."""
        stamp = [self.jobs.tabulating.stamp] if self.figure.panels else []
        return self.aggregates + self.tables + self.sidecars + stamp

    @property
    def files(self) -> list[str]:
        """The same for all of it."""
        return self.pictures + self.tabulated + [self.jobs.plotting.stamp]


@dataclass
class FigureJobs:
    """The two jobs of a figure. Its grid twin shares them, as starting one costs the most."""

    name: str
    settings: Settings
    keys: str = KEYS
    parts: tuple[Part, ...] = ()
    """The user's own, that its curves name."""
    drawings: list[Drawing] = field(default_factory=list)

    @cached_property
    def tabulating(self) -> Step:
        figures = [{"specs": one.figure.tables, "written": [*one.written]} for one in self.drawings]
        own = code_of_own([*self.parts, *self.settings.scenario.own_parts])
        code = *TABLES, *additions(self.settings, self.drawings[0].figure.tables.values()), *own
        given = {"run": self.settings.run, "figures": figures}
        return Step(f"tables_{self.name}", "tables", code, given, self.keys)

    @cached_property
    def plotting(self) -> Step:
        figures = [one.figure for one in self.drawings]
        given = {"figures": figures, "run": self.settings.run, "after": self.tabulating.key}
        return Step(f"plot_{self.name}", "plot", PLOTS, given, self.keys)


class Report(NamedTuple):
    """Documents, with the JSON files and the figures that they read by name."""

    step: Step
    results: dict[str, str]
    figures: dict[str, str]
    pdfs: list[str]


class Plan:
    def __init__(
        self,
        config: Mapping[str, Any],
        config_files: Iterable[str] = (),
        listing: Listing = on_disk,
    ) -> None:
        self._listing = listing
        layers = user_layers(config, config_files)
        restored = [read_yaml(RESTORED)] if RESTORED.exists() else []
        if restored:
            warn(f"using the restored archive's settings; delete {RESTORED} to stop")
        self.settings = load_settings(*restored, *layers)
        self.given = merged(*layers) | {"settings": None}
        """The user's changes, from which another process gets the same plan."""

        self.figures: dict[str, Drawing] = {}
        self.figure_jobs: dict[str, FigureJobs] = {}
        for group, figures in load_figures(self.settings).items():
            prefix, runs = ("grid_", "figures") if group == "grid" else ("", group)
            for name, figure in figures.items():
                place = f"{figure.folder}/{name}", f"{RUNS}/{runs}"
                drawing = Drawing(prefix + name, figure, group, self.settings, *place)
                self._add(drawing, FigureJobs(name, self.settings))
        self.study: Study | None = None
        if self.settings.study:
            below = next(iter(restored), None)
            self.study = study = addition("load_study")(self.settings.study, *layers, below=below)
            folder = study.figure.folder
            own = f"{folder}/figure", f"{folder}/runs", folder
            drawing = Drawing(STUDY, study.figure, "study", study.settings, *own)
            self._add(drawing, FigureJobs(STUDY, study.settings, f"{folder}/.keys", study.parts))
        self.simulations, self.datasets = cache(self._simulations), cache(self._datasets)
        self.judging = Judging(self.settings, self.simulations, listing)

    def _add(self, drawing: Drawing, jobs: FigureJobs) -> None:
        taken = {file for one in self.figures.values() for file in one.written.values()}
        files = zip(drawing.figure.tables, drawing.tables, strict=True)
        drawing.written = {table: file for table, file in files if file not in taken}
        drawing.jobs = self.figure_jobs.setdefault(jobs.name, jobs)
        drawing.jobs.drawings.append(drawing)
        self.figures[drawing.name] = drawing

    def outputs(self, target: str) -> list[str]:
        """The pages, figures and tables of a target, and the files that keep them up to date."""
        if target == "study" and not self.settings.study:
            raise UserError("study: name its file, as in --config study=examples/power.yaml")
        files = PAGES[target] + [file for one in self.drawn(target) for file in one.files]
        files += [*self.comparison, self.comparing.stamp] if target == "study" else []
        files += [self.street.stamp] * (STREET[0] in files)
        return files + self.judging.behind(PAGES[target])

    def drawn(self, target: str) -> list[Drawing]:
        return [one for one in self.figures.values() if one.group in GROUPS[target]]

    def experiment(self, runs: str, name: str) -> Experiment:
        """What the folder `runs`/`name` is to hold."""
        return self.jobs_with(runs, name).experiments[name]

    def jobs_with(self, runs: str, name: str) -> Simulations:
        """The jobs that this experiment is among."""
        with suppress(KeyError):
            is_reading = runs == f"{RUNS}/readings"
            jobs = self.judging.of_reading(name) if is_reading else self.simulations(runs)
            if name in jobs.experiments:
                return jobs
        raise UserError(f"{runs}/{name}: nothing uses it under the present settings")

    @property
    def steps(self) -> list[Step]:
        """Those that write pages and reports."""
        return [
            *self.judging.pages.values(),
            self.street,
            *(one.step for one in self.reports.values()),
        ]

    @property
    def comparison(self) -> list[str]:
        """The files of a study's paired table."""
        folder = self.figures[STUDY].figure.folder
        return [f"{folder}/comparison.{kind}" for kind in ("md", "tex", "csv")]

    @cached_property
    def comparing(self) -> Step:
        jobs = self.figure_jobs[STUDY]
        given = jobs.plotting.settings | {"reference": self.study and self.study.reference}
        return Step("comparison", "paired", (*REPLICATION, *BEYOND), given, jobs.keys)

    @cached_property
    def street(self) -> Step:
        after = [one.jobs.tabulating.key for one in self.drawn("beyond")]
        return Step("doubling", "street", (*REPLICATION, *BEYOND), {"after": after})

    @cached_property
    def reports(self) -> dict[str, Report]:
        """By the target whose results they tell."""
        return {target: self._report(target) for target in REPORTS}

    def typeset(self, *targets: str) -> list[str]:
        """What to ask for, to have their reports up to date."""
        reports = (self.reports[target] for target in targets)
        return [file for one in reports for file in (*one.pdfs, one.step.stamp)]

    def _report(self, target: str) -> Report:
        drawn = self.drawn(target)
        results, figures = (
            {Path(file).stem: file for file in PAGES[target] if file.endswith(kind)}
            for kind in (".json", ".pdf")
        )
        results |= {one.name: one.aggregates[0] for one in drawn if one.group == "beyond"}
        figures |= {one.name: one.pictures[1] for one in drawn}
        given = {
            "scenario": self.settings.scenario,
            "results": list(results),
            "figures": list(figures),
            "captions": {one.name: one.figure.caption for one in drawn},
        }
        step = Step(f"typeset_{target}", "typeset", REPLICATION, given)
        return Report(step, results, figures, REPORTS[target])

    def _datasets(self, name: str) -> list[str]:
        """The folders or restored files that a figure's tables are made from."""
        drawing = self.figures[name]
        jobs, specs = self.simulations(drawing.runs), drawing.figure.tables.values()
        jobs.check(specs, name)
        papers = [spec for spec in specs if self._is_papers(drawing, spec)]
        own = jobs.inputs([spec for spec in specs if spec not in papers], name)
        return self._as_in_figures(jobs.run).inputs(papers, name) + own if papers else own

    def _is_papers(self, drawing: Drawing, spec: TableSpec) -> bool:
        """Whether a study's curve has the trials of one of the paper's figures, in any number."""
        if not (drawing.name == STUDY and self.study and self.study.extends and spec.simulated):
            return False
        return self._as_in_figures(drawing.settings.run).has(spec)

    def _as_in_figures(self, run: Run) -> Simulations:
        """The jobs of `figures`, for a study's number of trials."""
        return self.simulations(f"{RUNS}/figures").for_run(run)

    def _simulations(self, runs: str) -> Simulations:
        """The jobs whose datasets go below `runs`. Claims and findings share them with figures."""
        drawings = [drawing for drawing in self.figures.values() if drawing.runs == runs]
        each = ((one, spec) for one in drawings for spec in one.figure.tables.values())
        specs = [spec for one, spec in each if not self._is_papers(one, spec)]
        run = (drawings[0].settings if drawings else self.settings).run
        return Simulations(run, specs + self.judging.specs(runs), runs, listing=self._listing)
