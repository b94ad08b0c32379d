# The input functions of the rules for simulations, references, comparisons and archives.
from functools import cache

from ris_core.artifact.compare.bundle import read_bundle
from ris_core.artifact.pipeline.plan import PAGES
from ris_core.artifact.pipeline.provenance import archived_files, deposited_study
from ris_core.artifact.pipeline.simulations import on_disk
from ris_core.artifact.publish.citation import load_citation


def stored_in(folder):
    """The names in a folder of outputs. The rule's own pattern has any prefix and storage."""
    pattern = rules.simulate.output[0]
    if not pattern.is_storage:
        return on_disk(f"{pattern.partition('{runs')[0]}{folder}")
    start = f"{pattern.storage_object.query.partition('{runs')[0]}{folder}/"
    found = pattern.storage_object.provider.object(f"{start}{{name}}").list_candidate_matches()
    return [str(one).partition(f"{folder}/")[2].partition("/")[0] for one in found]


def experiment(wildcards):
    with one_line_errors():
        return plan.experiment(wildcards.runs, wildcards.experiment)


def points(wildcards):
    return points_in(*wildcards)


@cache
def points_in(runs, name, key, first, stop):
    with one_line_errors():
        return plan.experiment(runs, name).points(int(first), int(stop))


TABULATED = [one for one in plan.drawn("paper") if one.aggregates]
GALLERY = [one for one in plan.drawn("paper") if one.group != "grid"]
# The paper's figures always; the others where they have been built with these settings.
VERIFIED = [
    one
    for one in TABULATED
    if one in plan.drawn("figures") or Path(one.jobs.tabulating.stamp).exists()
]


def reference_copies():
    """Each result that the project keeps, and where."""
    copies = {one.aggregates[0]: f"data/reference/{one.name}.json" for one in TABULATED}
    folders = {".json": "data/reference", ".md": "docs/results", ".png": "docs/results"}
    for file in map(Path, PAGES["paper"]):
        if file.suffix in folders:
            name = f"verdicts/{file.name}" if file.parent.name == "verdicts" else file.name
            copies[str(file)] = f"{folders[file.suffix]}/{name}"
    return copies | {one.pictures[0]: f"docs/results/{one.name}.png" for one in GALLERY}


def gallery_captions():
    captions = {}
    for one in GALLERY:
        captions.setdefault(one.group, {})[one.name] = one.figure.caption
    return captions


# The paper's figures of curves. Its source has no tables for the drawings and the map.
COMPARED = {
    name: one
    for name, one in plan.figures.items()
    if one.group == "figures" and one.aggregates
    if not any(panel.z_label for panel in one.figure.panels)
}


def compared_aggregates(wildcards):
    """Reads the bundle first, so that a wrong one is refused before anything is simulated."""
    names = {name for one in COMPARED.values() for name in one.figure.tables}
    read_bundle(plan.settings.authors, names)
    return [one.aggregates[0] for one in COMPARED.values()]


def archived_results(wildcards):
    """Reads CITATION.cff first, so that a wrong one is refused at once."""
    load_citation()
    study = deposited_study(plan)
    return archived_files(plan) + list(study.files.values() if study else ())
