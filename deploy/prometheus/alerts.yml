groups:
  - name: temblor
    rules:
      - alert: TemblorServerDown
        expr: up{job="temblor"} == 0
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: The server at {{ $labels.instance }} does not answer
          description: The nodes play on without sensors. See `systemctl status temblor-server`.

      # Below -80 dBFS, while it is open and not muted. Longer than any rest in a piece.
      - alert: TemblorRoomSilent
        expr: temblor_room_level < 0.0001 and temblor_room_open == 1 and temblor_room_muted == 0
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: Room {{ $labels.room }} is silent
          description: See its nodes and its volume in `temblor status`.

      - alert: TemblorNodeGone
        expr: temblor_node_up == 0
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: Node {{ $labels.node }} of {{ $labels.group }} has gone
          description: Check its power and network. If only the network failed, it is still playing.

      # Also catches a node that stopped cleanly, or that this server has never seen.
      - alert: TemblorGroupUnplayed
        expr: temblor_group_played == 0
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: No node plays {{ $labels.group }}
          description: Run `sudo temblor doctor` on the computer that should.

      - alert: TemblorNodeOutOfSync
        expr: abs(temblor_node_sync_error_seconds) > 0.001 and temblor_node_up == 1
        for: 2m
        labels: { severity: warning }
        annotations:
          summary: Node {{ $labels.node }} is {{ $value | humanizeDuration }} out of time
          description: Its network is slow or uneven. Use a cable, or a nearer access point.

      - alert: TemblorNodeDropouts
        expr: increase(temblor_node_underruns_total[15m]) > 3
        labels: { severity: warning }
        annotations:
          summary: Node {{ $labels.node }} has gaps in its sound
          description: Run `sudo temblor doctor` and `temblor bench` on it.

      - alert: TemblorSensorStale
        expr: temblor_sensor_state{state=~"stale|stuck"} == 1
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: Sensor {{ $labels.sensor }} is {{ $labels.state }}
          description: Check its power, its network and what stands in front of it.

      # Under 1 GiB free, or none in a week at the last six hours' rate.
      - alert: TemblorDiskFilling
        expr: >-
          temblor_log_free_bytes < 2 ^ 30
          or (temblor_log_free_bytes and predict_linear(temblor_log_free_bytes[6h], 7 * 86400) < 0)
        for: 1h
        labels: { severity: warning }
        annotations:
          summary: The log's disk has {{ $value | humanize1024 }}B free
          description: Free some space, or have the server remove old sessions with --keep-days.

      - alert: TemblorLogFailing
        expr: temblor_log_writing == 0
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: The server cannot write its log
          description: The sound goes on, but cannot be replayed. See `journalctl -u temblor-server`.
