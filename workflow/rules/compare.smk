rule compare:
    """The authors' own tables beside ours: --config authors=PATH."""

    # It names no output, so that it runs each time, whatever has happened to the bundle.
    input:
        aggregates=checked(compared_aggregates),
        stamps=[one.jobs.tabulating.stamp for one in COMPARED.values()],
    log:
        "logs/compare.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        settings=lambda _: as_json(
            authors=plan.settings.authors,
            figures={name: one.figure for name, one in COMPARED.items()},
            scenario=plan.settings.scenario,
        ),
    message:
        "Open figures/compare/compare.md."
    shell:
        'sh "$RIS_JOB" compare.py {input.aggregates:q} <<<{params.settings:q} 2>{log:q}'
