# Three rules for each figure of config/, as in tables_fig05_baseline, plot_fig05_baseline, and
# fig05_baseline for both. Its grid twin is made by the same two jobs.
from ris_core.artifact import markup

CATEGORIES = {
    "figures": "The paper's figures",
    "grid": "Grid twins",
    "causes": "Causes",
    "beyond": "Beyond the paper",
    "study": "Study",
}


def datasets(drawings):
    return list(dict.fromkeys(file for one in drawings for file in plan.datasets(one.name)))


def reported(drawing):
    caption = f"../captions/{'twin' if drawing.group == 'grid' else 'figure'}.rst"
    category, labels = CATEGORIES[drawing.group], {"figure": drawing.name}
    return report(drawing.pictures[0], caption=caption, category=category, labels=labels)


for name, drawing in plan.figures.items():

    rule:
        name:
            name
        input:
            drawing.files,
        localrule: True
        message:
            "Open {input[0]}."


for name, jobs in plan.figure_jobs.items():
    drawing, *twins = both = jobs.drawings

    for twin in twins:

        rule:
            name:
                f"tables_{twin.name}"
            input:
                twin.tabulated,
            localrule: True

    if drawing.aggregates:

        rule:
            name:
                f"tables_{name}"
            input:
                checked(datasets, both),
            output:
                **stamped(jobs.tabulating),
                aggregates=[one.aggregates[0] for one in both],
                tables=[file for one in both for file in one.written.values()],
                sidecars=[file for one in both for file in one.sidecars],
            log:
                f"logs/tables/{drawing.stem}.log",
            priority: 1  # Before any drawing, or a last table job leaves the other cores idle.
            localrule: True
            conda:
                ENVIRONMENT
            resources:
                login_node=1,
            params:
                settings=lambda _, step=jobs.tabulating: step.given,
            message:
                "Tabulating {output.aggregates}"
            shell:
                'sh "$RIS_JOB" tables.py --aggregates {output.aggregates:q}'
                " --tables {output.tables:q} --datasets {input:q} <<<{params.settings:q} &>{log:q}"

    rule:
        name:
            f"plot_{name}"
        input:
            [file for one in both for file in one.aggregates],
        output:
            **stamped(jobs.plotting),
            pngs=[reported(one) for one in both],
            pdfs=[one.pictures[1] for one in both],
        log:
            f"logs/plot/{drawing.stem}.log",
        localrule: True
        conda:
            ENVIRONMENT
        resources:
            login_node=1,
        params:
            settings=lambda _, step=jobs.plotting: step.given,
            caption=lambda _, text=drawing.figure.caption: markup.rst(text),
        message:
            "Drawing {output.pngs}"
        shell:
            'sh "$RIS_JOB" plot.py --pdfs {output.pdfs:q} --aggregates {input:q}'
            " <<<{params.settings:q} &>{log:q}"
