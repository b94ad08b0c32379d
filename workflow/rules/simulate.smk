from ris_core.artifact.pipeline import cluster


rule simulate:
    """The trials of a sweep, a path or a reading. The key is a digest of settings and code."""
    output:
        directory("{runs}/{experiment}/{key}/{first}-{stop}"),
    log:
        "logs/simulate/{runs}/{experiment}.{key}.{first}-{stop}.log",
    benchmark:
        "logs/simulate/{runs}/{experiment}.{key}.{first}-{stop}.tsv"
    wildcard_constraints:
        runs=r"data/runs/\w+|studies/[^/]+/runs",
        experiment="[^/]+",
        key="[0-9a-f]+",
        first=r"\d+",
        stop=r"\d+",
    # The longest first, so that short jobs fill the cores at the end.
    priority: lambda wildcards: 2 + round(cluster.seconds(points(wildcards)))
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=lambda wildcards, attempt: cluster.memory_mb(points(wildcards), attempt),
        runtime=lambda wildcards, attempt: cluster.runtime_min(points(wildcards), attempt),
    params:
        settings=lambda wildcards: as_json(experiment=experiment(wildcards)),
    message:
        "Simulating {output}"
    shell:
        'sh "$RIS_JOB" simulate.py {output:q} <<<{params.settings:q} &>{log:q}'
