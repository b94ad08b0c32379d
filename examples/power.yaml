# snakemake study --config study=examples/power.yaml
name: crossroads
trials: 200
scenario:
  receivers_m: [[12, 0], [0, 14], [16, 12]]
  position_m: [5, 8]
  subcarriers: 256
  surfaces: 3
sweep:
  power_dbm: [10, 20, 30]
label: Transmit power (dBm)
estimators:
  - proposed
  - toa
  - ml
  - {name: "robust_fit.py:estimate", label: My own}
