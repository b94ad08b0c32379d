"""The targets that a person types. Settings: config/settings.yaml, or --config trials=50 seed=3."""


include: "workflow/rules/common.smk"
include: "workflow/rules/simulate.smk"
include: "workflow/rules/aggregate.smk"
include: "workflow/rules/plot.smk"
include: "workflow/rules/verify.smk"
include: "workflow/rules/paper.smk"
include: "workflow/rules/archive.smk"


rule figures:
    """The paper's tables and figures, their grid twins, and the verdict on each claim."""
    default_target: True
    localrule: True
    input:
        project.outputs(*PARTS["figures"]),


rule beyond:
    """Our own receiver and tracker, beside the paper's."""
    localrule: True
    input:
        project.outputs(*PARTS["beyond"]),


rule paper:
    """The replication report, with the experiments on causes and the sensitivity table."""
    localrule: True
    input:
        project.outputs(*PARTS["paper"]),
        rules.typeset.output,


rule archive:
    """One zip to deposit, and Zenodo's metadata for it."""
    localrule: True
    input:
        rules.bag.output,


rule study:
    """Your own study: --config study=FILE."""
    localrule: True
    input:
        project.study_outputs,
