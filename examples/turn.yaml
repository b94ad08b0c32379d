# snakemake study --config study=examples/turn.yaml
name: left-turn
trials: 100 # 20 runs
scenario:
  position_m: [2, 3]
  speed_m_s: 8
  subcarriers: 256
  path:
    step_s: 0.05
    legs:
      - {steps: 8}
      - {steps: 12, acceleration_m_s2: 4, direction_deg: 90, from_heading: true}
estimators: [proposed, ml]
