# For `promtool test rules`. In each case one subject has the fault, and the others only nearly.
rule_files: [../../deploy/prometheus/alerts.yml]
evaluation_interval: 1m

tests:
  - name: rooms
    interval: 1m
    input_series:
      - { series: 'temblor_room_level{room="dead"}', values: 0.2 0x9 }
      - { series: 'temblor_room_level{room="resting"}', values: 0.2 0 0 0 0.2 0 0 0 }
      - { series: 'temblor_room_level{room="closed"}', values: 0x9 }
      - { series: 'temblor_room_level{room="muted"}', values: 0x9 }
      - { series: 'temblor_room_open{room="dead"}', values: 1x9 }
      - { series: 'temblor_room_open{room="resting"}', values: 1x9 }
      - { series: 'temblor_room_open{room="closed"}', values: 0x9 }
      - { series: 'temblor_room_open{room="muted"}', values: 1x9 }
      - { series: 'temblor_room_muted{room="dead"}', values: 0x9 }
      - { series: 'temblor_room_muted{room="resting"}', values: 0x9 }
      - { series: 'temblor_room_muted{room="closed"}', values: 0x9 }
      - { series: 'temblor_room_muted{room="muted"}', values: 1x9 }
      - { series: 'temblor_group_played{group="dead"}', values: 1 0x9 }
      - { series: 'temblor_group_played{group="rebooted"}', values: 1 1 1 1 0 0 0 0 1 }
    promql_expr_test:
      - expr: &firing ALERTS{alertstate="firing"}
        eval_time: 5m
      - expr: &alerts sum without (alertstate, severity) (ALERTS{alertstate="firing"})
        eval_time: 7m
        exp_samples:
          - { labels: '{alertname="TemblorRoomSilent", room="dead"}', value: 1 }
          - { labels: '{alertname="TemblorGroupUnplayed", group="dead"}', value: 1 }

  - name: nodes
    interval: 1m
    input_series:
      - { series: 'temblor_node_up{node="gone"}', values: 1 1 0x5 }
      - { series: 'temblor_node_up{node="blinked"}', values: 1 1 1 1 0 1 }
      - { series: 'temblor_node_up{node="late"}', values: 1x5 }
      - { series: 'temblor_node_sync_error_seconds{node="late"}', values: 0.002x5 }
      - { series: 'temblor_node_sync_error_seconds{node="blinked"}', values: 0.1 0.1 0.0009x3 }
      - { series: 'temblor_node_underruns_total{node="late"}', values: 0+2x5 }
      - { series: 'temblor_node_underruns_total{node="blinked"}', values: 90 90 0 0 1 }
    promql_expr_test:
      - expr: *alerts
        eval_time: 4m
        exp_samples:
          - { labels: '{alertname="TemblorNodeGone", node="gone"}', value: 1 }
          - { labels: '{alertname="TemblorNodeOutOfSync", node="late"}', value: 1 }
          - { labels: '{alertname="TemblorNodeDropouts", node="late"}', value: 1 }
    alert_rule_test:
      - alertname: TemblorNodeOutOfSync
        eval_time: 4m
        exp_alerts:
          - exp_labels: { node: late, severity: warning }
            exp_annotations:
              summary: Node late is 2ms out of time
              description: Its network is slow or uneven. Use a cable, or a nearer access point.

  - name: sensors and servers
    interval: 1m
    input_series:
      - { series: 'temblor_sensor_state{sensor="door", state="stale"}', values: 1x6 }
      - { series: 'temblor_sensor_state{sensor="door", state="stuck"}', values: 0x6 }
      - { series: 'temblor_sensor_state{sensor="stick", state="unheard"}', values: 1x6 }
      - { series: 'up{job="temblor"}', values: 0x6 }
      - { series: 'up{job="other"}', values: 0x6 }
      - { series: temblor_log_writing, values: 0x6 }
    promql_expr_test:
      - expr: *firing
        eval_time: 1m
      - expr: *alerts
        eval_time: 6m
        exp_samples:
          - { labels: '{alertname="TemblorSensorStale", sensor="door", state="stale"}', value: 1 }
          - { labels: '{alertname="TemblorServerDown", job="temblor"}', value: 1 }
          - { labels: '{alertname="TemblorLogFailing"}', value: 1 }

  - name: disks
    interval: 5m
    input_series:
      - { series: 'temblor_log_free_bytes{instance="low"}', values: 500000000x24 }
      - { series: 'temblor_log_free_bytes{instance="falling"}', values: 20000000000-50000000x24 }
      - { series: 'temblor_log_free_bytes{instance="usual"}', values: 20000000000-100000x24 }
    promql_expr_test:
      - expr: *alerts
        eval_time: 2h
        exp_samples:
          - { labels: '{alertname="TemblorDiskFilling", instance="low"}', value: 1 }
          - { labels: '{alertname="TemblorDiskFilling", instance="falling"}', value: 1 }
