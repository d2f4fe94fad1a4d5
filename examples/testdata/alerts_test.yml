rule_files:
  - ../prometheus/alerts.yml
evaluation_interval: 5m
tests:
  - name: a green job that stops running
    interval: 5m
    input_series:
      - series: ocfl_lint_last_run_timestamp_seconds{root="/srv/ocfl"}
        values: 0x500
    alert_rule_test:
      - eval_time: 35h
        alertname: OcflLintStoppedRunning
      - eval_time: 37h
        alertname: OcflLintStoppedRunning
        exp_alerts:
          - exp_labels: {root: /srv/ocfl, severity: critical}
            exp_annotations: {summary: No check of /srv/ocfl has ended for 36 hours.}
      - eval_time: 37h
        alertname: OcflLintMetricsMissing
      - eval_time: 44h
        alertname: OcflLintMetricsMissing
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations: {summary: There are no metrics from ocfl-lint.}
