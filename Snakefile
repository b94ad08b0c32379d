# The targets that a person types. Settings: config/settings.yaml, or --config trials=50 seed=3.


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
    input:
        project.outputs(*PARTS["figures"]),
    localrule: True


rule beyond:
    """Our own receiver and tracker, beside the paper's."""
    input:
        project.outputs(*PARTS["beyond"]),
    localrule: True


rule paper:
    """The replication report, with the experiments on causes and the sensitivity table."""
    input:
        project.outputs(*PARTS["paper"]),
        rules.typeset.output,
    localrule: True


rule archive:
    """One zip to deposit, and Zenodo's metadata for it."""
    input:
        rules.bag.output,
    localrule: True


rule study:
    """Your own study: --config study=FILE."""
    input:
        project.study_outputs,
    localrule: True
