OURS = [step for step in project.tables if step.group != "study"]
# The paper's figures always; the others where they have been built with these settings.
VERIFIED = [s for s in OURS if s.group in PARTS["figures"] or os.path.exists(s.result)]


rule verify:
    """Compare the results with the reference aggregates; fails on a mismatch."""
    localrule: True
    input:
        [[step.result, *step.files] for step in VERIFIED],
    log:
        "logs/verify.log",
    params:
        results=json.dumps({step.name: [step.result, step.order.folder] for step in VERIFIED}),
    shell:
        "{SCRIPTS}/verify.py {params.results:q} 2>&1 | tee {log:q}"


REFERENCE = {step.result: f"data/reference/{step.name}.json" for step in OURS}
REFERENCE |= {
    f"{picture.stem}.png": f"docs/results/{picture.name}.png"
    for picture in project.pictures
    if picture.group not in ("grid", "study")
}
REFERENCE |= {
    f"figures/{page}.md": f"docs/results/{os.path.basename(page)}.md"
    for page in ("claims", "causes/findings", "causes/sensitivity")
}


rule reference:
    """Make this run the reference: rewrites data/reference/ and docs/results/."""
    localrule: True
    input:
        list(REFERENCE),
    log:
        "logs/reference.log",
    params:
        copies=json.dumps(REFERENCE),
    shell:
        "{SCRIPTS}/reference.py {params.copies:q} 2>&1 | tee {log:q}"
