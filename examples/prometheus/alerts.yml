# Alerts on the file that --report prometheus=FILE writes for the textfile collector.
groups:
  - name: ocfl-lint
    rules:
      # A job that no longer starts leaves its last file in place, green or not.
      - alert: OcflLintStoppedRunning
        expr: time() - ocfl_lint_last_run_timestamp_seconds > 36 * 3600
        labels:
          severity: critical
        annotations:
          summary: No check of {{ $labels.root }} has ended for 36 hours.

      - alert: OcflLintMetricsMissing
        expr: absent(ocfl_lint_last_run_timestamp_seconds)
        for: 1h
        labels:
          severity: critical
        annotations:
          summary: There are no metrics from ocfl-lint.

      - alert: OcflLintFoundFaults
        expr: ocfl_lint_failed == 1
        labels:
          severity: critical
        annotations:
          summary: The last check of {{ $labels.root }} found faults.

      - alert: OcflLintIncomplete
        expr: ocfl_lint_complete == 0
        labels:
          severity: warning
        annotations:
          summary: The last check of {{ $labels.root }} could not read all that it was asked to.

      # HIS004 needs --max-age, and also counts the objects that were never verified.
      - alert: OcflLintFallingBehind
        expr: ocfl_lint_rule_findings{code="HIS004"} > 0
        labels:
          severity: warning
        annotations:
          summary: Objects in {{ $labels.root }} are overdue; the budget is too small.
