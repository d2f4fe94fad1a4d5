# Alerts on the metrics that --report prometheus=FILE writes for node_exporter's textfile collector.
groups:
  - name: ocfl-lint-job
    rules:
      # A job that no longer starts leaves its last file in place, even if that says "success".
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

      - alert: OcflLintCouldNotRun
        expr: ocfl_lint_aborted == 1
        labels:
          severity: critical
        annotations:
          summary: The last check of {{ $labels.root }} was stopped by an error. See the job's log.

      - alert: OcflLintFoundFaults
        expr: ocfl_lint_failed == 1
        labels:
          severity: critical
        annotations:
          summary: The last check of {{ $labels.root }} found faults.

      - alert: OcflLintIncomplete
        expr: ocfl_lint_complete == 0 unless ocfl_lint_aborted == 1
        labels:
          severity: warning
        annotations:
          summary: The last check of {{ $labels.root }} could not read all that it was asked to.

  # These need --ledger. They are about the whole store, not only the objects of the last run.
  - name: ocfl-lint-store
    rules:
      - alert: OcflLintObjectsDamagedOrLost
        expr: ocfl_lint_ledger_condition_objects{condition=~"failed|gone"} > 0
        labels:
          severity: critical
        annotations:
          summary: "Objects in {{ $labels.root }} with the condition {{ $labels.condition }}: {{ $value }}."

      - alert: OcflLintObjectsUnread
        expr: ocfl_lint_ledger_condition_objects{condition="unread"} > 0
        labels:
          severity: warning
        annotations:
          summary: "Objects in {{ $labels.root }} that could not be checked: {{ $value }}."

      - alert: OcflLintDuplicateIds
        expr: ocfl_lint_ledger_duplicate_ids > 0
        labels:
          severity: critical
        annotations:
          summary: "Ids that several objects in {{ $labels.root }} have: {{ $value }}."

      # A broad ignore entry also hides new damage, and no run fails because of that.
      - alert: OcflLintMoreObjectsWaived
        expr: >-
          ocfl_lint_ledger_condition_objects{condition="waived"}
          > min_over_time(ocfl_lint_ledger_condition_objects{condition="waived"}[2d])
        labels:
          severity: warning
        annotations:
          summary: More objects in {{ $labels.root }} have errors that policy hides.

      # This needs --max-age. It covers the unverified objects too, which count from when they were first seen.
      - alert: OcflLintFallingBehind
        expr: ocfl_lint_ledger_overdue_objects > 0
        labels:
          severity: warning
        annotations:
          summary: Objects in {{ $labels.root }} are overdue for verification. The budget may be too small.

  # These need --replica, and cover the objects of the last run. With a budget, earlier problems of a copy are in
  # ocfl_lint_copy_condition_objects, and the alerts above include them.
  - name: ocfl-lint-copies
    rules:
      - alert: OcflLintCopyDamaged
        expr: ocfl_lint_copy_invalid_objects + ocfl_lint_copy_differing_objects > 0
        labels:
          severity: critical
        annotations:
          summary: The copy {{ $labels.copy }} has objects that are invalid, or differ from another copy.

      # Replication takes time, so this waits for a second night.
      - alert: OcflLintCopyBehind
        expr: ocfl_lint_copy_missing_objects + ocfl_lint_copy_behind_objects > 0
        for: 30h
        labels:
          severity: warning
        annotations:
          summary: The copy {{ $labels.copy }} lacks objects or versions that another copy has.

      - alert: OcflLintCopyIncomplete
        expr: ocfl_lint_copy_complete == 0
        labels:
          severity: warning
        annotations:
          summary: The copy {{ $labels.copy }} could not be checked in full.
