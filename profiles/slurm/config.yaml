# snakemake figures --profile profiles/slurm. docs/cluster.md says what to set.
executor: slurm
jobs: 200
# Only simulations are submitted, eight to a job. The other rules are local.
groups: [simulate=simulations]
group-components: [simulations=8]
latency-wait: 60
# A dataset appears only once it is whole, so keep those that a failed or cancelled job finished.
keep-incomplete: true
ignore-incomplete: true
keep-going: true
# squeue works with and without an accounting database.
slurm-status-command: squeue
slurm-init-seconds-before-status-checks: 10
# default-resources:
#   slurm_account: my-account
#   slurm_partition: my-partition
