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

  - name: a job that cannot start gives one alert
    interval: 5m
    input_series:
      - {series: 'ocfl_lint_aborted{root="s"}', values: 1x2}
      - {series: 'ocfl_lint_complete{root="s"}', values: 0x2}
      - {series: 'ocfl_lint_aborted{root="t"}', values: 0x2}
      - {series: 'ocfl_lint_complete{root="t"}', values: 0x2}
    alert_rule_test:
      - eval_time: 5m
        alertname: OcflLintCouldNotRun
        exp_alerts:
          - exp_labels: {root: s, severity: critical}
            exp_annotations: {summary: "The last check of s was stopped by an error. See the job's log."}
      - eval_time: 5m
        alertname: OcflLintIncomplete
        exp_alerts:
          - exp_labels: {root: t, severity: warning}
            exp_annotations: {summary: "The last check of t could not read all that it was asked to."}

  - name: the conditions of a store
    interval: 5m
    input_series:
      - {series: 'ocfl_lint_ledger_condition_objects{root="s",condition="verified"}', values: 90x20}
      - {series: 'ocfl_lint_ledger_condition_objects{root="s",condition="failed"}', values: 0x20}
      - {series: 'ocfl_lint_ledger_condition_objects{root="s",condition="gone"}', values: 3x20}
      - {series: 'ocfl_lint_ledger_condition_objects{root="s",condition="unread"}', values: 2x20}
      - {series: 'ocfl_lint_ledger_condition_objects{root="s",condition="waived"}', values: 1x10 2x10}
      - {series: 'ocfl_lint_ledger_duplicate_ids{root="s"}', values: 1x20}
      - {series: 'ocfl_lint_ledger_overdue_objects{root="s"}', values: 4x20}
    alert_rule_test:
      - eval_time: 5m
        alertname: OcflLintObjectsDamagedOrLost
        exp_alerts:
          - exp_labels: {root: s, condition: gone, severity: critical}
            exp_annotations: {summary: "Objects in s with the condition gone: 3."}
      - eval_time: 5m
        alertname: OcflLintObjectsUnread
        exp_alerts:
          - exp_labels: {root: s, condition: unread, severity: warning}
            exp_annotations: {summary: "Objects in s that could not be checked: 2."}
      - eval_time: 5m
        alertname: OcflLintDuplicateIds
        exp_alerts:
          - exp_labels: {root: s, severity: critical}
            exp_annotations: {summary: "Ids that several objects in s have: 1."}
      - eval_time: 5m
        alertname: OcflLintFallingBehind
        exp_alerts:
          - exp_labels: {root: s, severity: warning}
            exp_annotations: {summary: "Objects in s are overdue for verification. The budget may be too small."}
      - eval_time: 30m
        alertname: OcflLintMoreObjectsWaived
      - eval_time: 90m
        alertname: OcflLintMoreObjectsWaived
        exp_alerts:
          - exp_labels: {root: s, condition: waived, severity: warning}
            exp_annotations: {summary: "More objects in s have errors that policy hides."}

  - name: a replica
    interval: 5m
    input_series:
      - {series: 'ocfl_lint_copy_invalid_objects{copy="b"}', values: 0x400}
      - {series: 'ocfl_lint_copy_differing_objects{copy="b"}', values: 1x400}
      - {series: 'ocfl_lint_copy_missing_objects{copy="b"}', values: 0x400}
      - {series: 'ocfl_lint_copy_behind_objects{copy="b"}', values: 2x400}
      - {series: 'ocfl_lint_copy_complete{copy="b"}', values: 0x400}
    alert_rule_test:
      - eval_time: 5m
        alertname: OcflLintCopyDamaged
        exp_alerts:
          - exp_labels: {copy: b, severity: critical}
            exp_annotations: {summary: "The copy b has objects that are invalid, or differ from another copy."}
      - eval_time: 5m
        alertname: OcflLintCopyIncomplete
        exp_alerts:
          - exp_labels: {copy: b, severity: warning}
            exp_annotations: {summary: "The copy b could not be checked in full."}
      - eval_time: 25h
        alertname: OcflLintCopyBehind
      - eval_time: 31h
        alertname: OcflLintCopyBehind
        exp_alerts:
          - exp_labels: {copy: b, severity: warning}
            exp_annotations: {summary: "The copy b lacks objects or versions that another copy has."}
