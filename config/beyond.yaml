# Our own receiver and tracker, which are no part of the paper. Every link has a random phase,
# except where a label says that the paper's method is told it.

ml_accuracy:
  caption: >-
    Our estimator ml beside the paper's: position RMSE against (a) power, (b) speed and (c) the
    number of surfaces. Every link has a random phase, unless the label says otherwise.
  all: {show: rmse}
  panels:
    - x_label: Transmit power (dBm)
      y_label: RMSE, PEB (m)
      log: y
      all: {sweep: wide_power}
      curves:
        - {label: ml, table: rmse_ml_vs_power.dat, estimator: ml, set: &unknown {random_phase: true}}
        - {label: PEB of ml, table: peb_ml_vs_power.dat, estimator: ml, set: *unknown, show: peb, colour: 0}
        - {label: "Proposed, told the phase", table: rmse_proposed_known_vs_power.dat, colour: 1}
        - {label: Proposed, table: rmse_proposed_vs_power.dat, set: *unknown, colour: 3}
        - {label: ToA, table: rmse_toa_vs_power.dat, estimator: toa, set: *unknown, colour: 2}
    - x_label: Speed (m/s)
      y_label: RMSE, PEB (m)
      log: y
      all: {sweep: speed}
      curves:
        - {label: ml, table: rmse_ml_vs_speed.dat, estimator: ml, set: *unknown}
        - {label: PEB of ml, table: peb_ml_vs_speed.dat, estimator: ml, set: *unknown, show: peb, colour: 0}
        - {label: "Proposed, told the phase", table: rmse_proposed_known_vs_speed.dat, colour: 1}
        - {label: Proposed, table: rmse_proposed_vs_speed.dat, set: *unknown, colour: 3}
        - {label: ToA, table: rmse_toa_vs_speed.dat, estimator: toa, set: *unknown, colour: 2}
    - x_label: Surfaces $K$
      y_label: RMSE, PEB (m)
      log: y
      all: {sweep: surfaces, share: 0.5}
      curves:
        - {label: ml, table: rmse_ml_vs_surfaces.dat, estimator: ml, set: *unknown}
        - {label: PEB of ml, table: peb_ml_vs_surfaces.dat, estimator: ml, set: *unknown, show: peb, colour: 0}
        - {label: "Proposed, told the phase", table: rmse_proposed_known_vs_surfaces.dat, colour: 1}
        - {label: Proposed, table: rmse_proposed_vs_surfaces.dat, set: *unknown, colour: 3}
        - {label: ToA, table: rmse_toa_vs_surfaces.dat, estimator: toa, set: *unknown, colour: 2}

ml_links:
  caption: >-
    Errors of ml against their bounds: (a) delay and (b) α, over the three links; (c) position, when
    each receiver's clock is off by up to 100 ns.
  all: {estimator: ml, sweep: wide_power, set: *unknown}
  panels:
    - x_label: Transmit power (dBm)
      y_label: RMSE of $\tau$ (ns)
      log: y
      curves:
        - {label: ml, table: delay_rmse_ml_vs_power.dat, show: delay_rmse}
        - {label: CRLB, table: delay_crlb_ml_vs_power.dat, show: delay_crlb, colour: 6}
    - x_label: Transmit power (dBm)
      y_label: RMSE of $\alpha$
      log: y
      curves:
        - {label: ml, table: alpha_rmse_ml_vs_power.dat, show: alpha_rmse}
        - {label: CRLB, table: alpha_crlb_ml_vs_power.dat, show: alpha_crlb, colour: 6}
    - x_label: Transmit power (dBm)
      y_label: RMSE, PEB (m)
      log: y
      all: {set: {clock_offset_s: 100e-9}, sweep: {power_dbm: [0, 10, 20, 30, 40]}, share: 0.5}
      curves:
        - {label: ml, table: rmse_ml_clocks_vs_power.dat, show: rmse}
        - {label: PEB, table: peb_ml_clocks_vs_power.dat, show: peb, colour: 6}

ml_confidence:
  caption: >-
    What ml says of itself: (a) how often it detects the surface, and how often its 95 % ellipse
    then covers the truth; (b) how often it detects a surface that is absent.
  all: {estimator: ml, set: *unknown}
  panels:
    - x_label: Transmit power (dBm)
      y_label: Share of trials
      all: {sweep: wide_power}
      curves:
        - {label: Detected, table: detection_ml_vs_power.dat, show: detection}
        - {label: Covered, table: coverage_ml_vs_power.dat, show: coverage}
    - x_label: Stated false-alarm rate
      y_label: Share of trials
      curves:
        - label: Detected though absent
          table: false_alarms_ml.dat
          show: detection
          sweep: {false_alarm_rate: [0.001, 0.03, 0.1]}
          set: {target_present: false}

ml_map:
  caption: >-
    Mean error over the plane at 20 m/s, from a hundredth of the trials in each cell. The paper's
    method is told the phase; ml and the baseline are not.
  columns: 2
  all:
    show: error_map
    share: 0.01
    set: {speed_m_s: 20, cells: {box_m: [[0, 1], [16, 13]], step_m: 0.5}}
  panels:
    - title: ml
      z_label: Mean error (m)
      z_range: [0.001, 1]
      log: z
      curves: [{table: map_ml.dat, estimator: ml, set: *unknown}]
    - title: Proposed
      z_label: Mean error (m)
      z_range: [0.001, 1]
      log: z
      curves: [{table: map_proposed.dat}]
    - title: ToA
      z_label: Mean error (m)
      z_range: [0.001, 1]
      log: z
      curves: [{table: map_toa.dat, estimator: toa, set: *unknown}]
    - title: PEB of ml
      z_label: PEB (dB re 1 m)
      z_range: [-30, 0]
      curves: [{table: map_peb_ml.dat, estimator: ml, set: *unknown, show: peb_map}]

tracker_bounds:
  caption: >-
    Our tracker at 25 dBm against the posterior bound: (a–c) position and (d–f) velocity. Path 5
    turns, loses five frames and brakes.
  all: {estimator: ml, set: *unknown}
  panels:
    - x_label: Time (s)
      y_label: Position RMSE (m)
      log: y
      curves:
        - {label: Path 1, table: position_rmse_path1.dat, path: path1, show: rmse_over_time, colour: 0}
        - {label: Bound, table: position_bound_path1.dat, path: path1, show: position_bound_over_time, colour: 0}
        - {label: Path 3, table: position_rmse_path3.dat, path: path3, show: rmse_over_time, colour: 2}
        - {label: Bound, table: position_bound_path3.dat, path: path3, show: position_bound_over_time, colour: 2}
    - x_label: Time (s)
      y_label: Position RMSE (m)
      log: y
      curves:
        - {label: Path 2, table: position_rmse_path2.dat, path: path2, show: rmse_over_time, colour: 1}
        - {label: Bound, table: position_bound_path2.dat, path: path2, show: position_bound_over_time, colour: 1}
        - {label: Path 4, table: position_rmse_path4.dat, path: path4, show: rmse_over_time, colour: 3}
        - {label: Bound, table: position_bound_path4.dat, path: path4, show: position_bound_over_time, colour: 3}
    - x_label: Time (s)
      y_label: Position RMSE (m)
      log: y
      curves:
        - {label: Path 5, table: position_rmse_path5.dat, path: path5, show: rmse_over_time, colour: 4}
        - {label: Bound, table: position_bound_path5.dat, path: path5, show: position_bound_over_time, colour: 4}
    - x_label: Time (s)
      y_label: Velocity RMSE (m/s)
      log: y
      curves:
        - {label: Path 1, table: velocity_rmse_path1.dat, path: path1, show: velocity_rmse_over_time, colour: 0}
        - {label: Bound, table: velocity_bound_path1.dat, path: path1, show: velocity_bound_over_time, colour: 0}
        - {label: Path 3, table: velocity_rmse_path3.dat, path: path3, show: velocity_rmse_over_time, colour: 2}
        - {label: Bound, table: velocity_bound_path3.dat, path: path3, show: velocity_bound_over_time, colour: 2}
    - x_label: Time (s)
      y_label: Velocity RMSE (m/s)
      log: y
      curves:
        - {label: Path 2, table: velocity_rmse_path2.dat, path: path2, show: velocity_rmse_over_time, colour: 1}
        - {label: Bound, table: velocity_bound_path2.dat, path: path2, show: velocity_bound_over_time, colour: 1}
        - {label: Path 4, table: velocity_rmse_path4.dat, path: path4, show: velocity_rmse_over_time, colour: 3}
        - {label: Bound, table: velocity_bound_path4.dat, path: path4, show: velocity_bound_over_time, colour: 3}
    - x_label: Time (s)
      y_label: Velocity RMSE (m/s)
      log: y
      curves:
        - {label: Path 5, table: velocity_rmse_path5.dat, path: path5, show: velocity_rmse_over_time, colour: 4}
        - {label: Bound, table: velocity_bound_path5.dat, path: path5, show: velocity_bound_over_time, colour: 4}

tracker_paths:
  caption: >-
    (a) The first run of path 5. (b) Errors of our tracker and of the paper's filter, which is told
    the phase and the motion. (c) Our mean NEES, with its 95 % band dashed.
  panels:
    - all: {path: path5, estimator: ml, set: *unknown}
      curves:
        - {label: "True", table: true_path5.dat, show: true_path}
        - {label: Tracked, table: tracked_path5.dat, show: tracked_path, colour: 4}
    - x_label: Tracking error (m)
      y_label: CDF
      log: x
      all: {show: tracking_cdf}
      curves:
        - {label: "Ours, 1", table: cdf_ml_path1.dat, path: path1, estimator: ml, set: *unknown}
        - {label: "Ours, 2", table: cdf_ml_path2.dat, path: path2, estimator: ml, set: *unknown}
        - {label: "Ours, 3", table: cdf_ml_path3.dat, path: path3, estimator: ml, set: *unknown}
        - {label: "Ours, 4", table: cdf_ml_path4.dat, path: path4, estimator: ml, set: *unknown}
        - {label: "Ours, 5", table: cdf_ml_path5.dat, path: path5, estimator: ml, set: *unknown}
        - {label: "Paper's, 1", table: cdf_ekf_path1.dat, path: path1, colour: 0, dashed: true}
        - {label: "Paper's, 2", table: cdf_ekf_path2.dat, path: path2, colour: 1, dashed: true}
        - {label: "Paper's, 3", table: cdf_ekf_path3.dat, path: path3, colour: 2, dashed: true}
        - {label: "Paper's, 4", table: cdf_ekf_path4.dat, path: path4, colour: 3, dashed: true}
    - x_label: Time (s)
      y_label: Mean NEES
      all: {estimator: ml, set: *unknown, show: nees_over_time}
      curves:
        - {label: Path 1, table: nees_path1.dat, path: path1}
        - {label: Path 2, table: nees_path2.dat, path: path2}
        - {label: Path 3, table: nees_path3.dat, path: path3}
        - {label: Path 4, table: nees_path4.dat, path: path4}
        - {label: Path 5, table: nees_path5.dat, path: path5}
