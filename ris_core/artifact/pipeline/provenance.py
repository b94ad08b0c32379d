"""What goes into the archive, and what made each file from which."""

from pathlib import Path
from typing import Any

from ris_core.artifact.datasets import restored
from ris_core.artifact.pipeline.judging import CLAIMS, FINDINGS, VERDICTS
from ris_core.artifact.pipeline.plan import PAGES, STREET, STUDY, Plan
from ris_core.artifact.pipeline.steps import Step
from ris_core.artifact.publish.action import Action, OwnStudy
from ris_core.registry import addition


def deposited_settings(plan: Plan) -> dict[str, Any]:
    not_of_results = {"settings", "study", "authors", "code", "archive_parts"}
    return plan.settings.model_dump(mode="json", exclude=not_of_results)


def deposited_study(plan: Plan) -> OwnStudy | None:
    if not (plan.study and "study" in plan.settings.archive_parts):
        return None
    settings = plan.study.settings
    return OwnStudy(addition("study_files")(plan.study), settings.trials, settings.seed)


def archived_files(plan: Plan) -> list[str]:
    """What to ask for, to have all that the archive holds up to date."""
    parts = plan.settings.archive_parts
    files = [file for part in parts for file in plan.outputs(part)]
    files += plan.typeset(*plan.reports) * ("paper" in parts)
    return files + [file for action in actions(plan) for file in action.outputs]


def check_datasets(plan: Plan, made: list[Action]) -> None:
    """Raise for the first that is missing or damaged, or is not what the results were made from."""
    from ris_core.artifact.datasets.read import BadDataset, verified  # Planning needs no xarray.

    for path in (Path(one.outputs[0]) for one in made if one.code is None):
        if not path.is_dir():
            series, shard = verified(path)
            if not restored.is_listed(series, shard):
                raise BadDataset(path, "is not the dataset that was restored")
            continue
        wanted = plan.experiment(str(path.parents[2]), path.parents[1].name).files(path)
        for file in sorted({*wanted, *path.glob("*.nc")}):
            if not file.exists():
                raise BadDataset(file, "is missing")
            if file not in wanted or verified(file)[0].text != wanted[file].text:
                raise BadDataset(file, "has other settings than the results need")


def actions(plan: Plan) -> list[Action]:
    """The jobs behind the setting `archive_parts`. Simulations come first."""
    parts = plan.settings.archive_parts
    pages = {page for part in parts for page in PAGES[part]}
    found: list[Action] = []
    datasets: set[str] = set()

    def add(step: Step, inputs: list[str], outputs: list[str]) -> None:
        found.append(Action(step.script, step.checksum, inputs, outputs))

    for one in {one.name: one for part in parts for one in plan.drawn(part)}.values():
        if one.aggregates:
            datasets.update(inputs := plan.datasets(one.name))
            add(
                one.jobs.tabulating, inputs, [*one.aggregates, *one.written.values(), *one.sidecars]
            )
        add(one.jobs.plotting, one.aggregates, one.pictures)
    for files in (CLAIMS, FINDINGS, VERDICTS):
        if (page := files[0]) in pages:
            for judgement in plan.judging.judgements(page):
                datasets.update(judgement.inputs)
                add(judgement.step, judgement.inputs, [judgement.result])
            add(plan.judging.pages[page], plan.judging.results(page), files)
    if "study" in parts and plan.study:
        add(plan.comparing, plan.datasets(STUDY), plan.comparison)
    if STREET[0] in pages:
        add(plan.street, [file for one in plan.drawn("beyond") for file in one.aggregates], STREET)
    for report in plan.reports.values() if "paper" in parts else ():
        add(report.step, [*report.results.values(), *report.figures.values()], report.pdfs)
    return [Action("simulate", None, [], [path]) for path in sorted(datasets)] + found
