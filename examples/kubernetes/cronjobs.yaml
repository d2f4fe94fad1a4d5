# A nightly check in eight shards, and a merge of their reports in the morning.
# It needs Kubernetes 1.33, an image with ocfl-lint and a shell, and two claims
# that every node can mount: ocfl-store, and ocfl-lint-state with working file locks.
apiVersion: batch/v1
kind: CronJob
metadata:
  name: ocfl-lint-shards
spec:
  schedule: "0 22 * * *"
  timeZone: Etc/UTC
  concurrencyPolicy: Forbid
  jobTemplate:
    spec:
      completionMode: Indexed
      # Keep these two the same as the N of --shard.
      completions: 8
      parallelism: 8
      # Room beyond the budget for the last object, and an end before the merge.
      activeDeadlineSeconds: 28800
      # Without a limit for each index, one shard with findings would stop the rest.
      backoffLimitPerIndex: 2
      podFailurePolicy:
        rules:
          - action: Ignore
            onPodConditions:
              - type: DisruptionTarget
                status: "True"
          # These are verdicts. A retry would check the next slice and replace the report.
          - action: FailIndex
            onExitCodes:
              containerName: ocfl-lint
              operator: In
              values: [1, 2, 3]
      template:
        spec:
          restartPolicy: Never
          automountServiceAccountToken: false
          securityContext:
            runAsNonRoot: true
            runAsUser: 1000
          containers:
            - name: ocfl-lint
              image: ocfl-lint:0.1.0
              command: [ocfl-lint]
              args:
                - /store
                - --shard=$(SHARD)/8
                - --ledger=/state/shard-$(SHARD).db
                - --budget=6h
                - --max-age=90d
                - --report=json=/state/shard-$(SHARD).json
              env:
                - name: SHARD
                  valueFrom:
                    fieldRef:
                      fieldPath: metadata.annotations['batch.kubernetes.io/job-completion-index']
              resources:
                requests: {cpu: "2", memory: 512Mi}
                limits: {memory: 2Gi}
              securityContext:
                allowPrivilegeEscalation: false
                readOnlyRootFilesystem: true
              volumeMounts:
                - {name: store, mountPath: /store, readOnly: true}
                - {name: state, mountPath: /state}
          volumes:
            - name: store
              persistentVolumeClaim: {claimName: ocfl-store, readOnly: true}
            - name: state
              persistentVolumeClaim: {claimName: ocfl-lint-state}
---
apiVersion: batch/v1
kind: CronJob
metadata:
  name: ocfl-lint-merge
spec:
  schedule: "30 6 * * *"
  timeZone: Etc/UTC
  concurrencyPolicy: Forbid
  jobTemplate:
    spec:
      backoffLimit: 0
      template:
        spec:
          restartPolicy: Never
          automountServiceAccountToken: false
          securityContext:
            runAsNonRoot: true
            runAsUser: 1000
          containers:
            - name: ocfl-lint
              image: ocfl-lint:0.1.0
              command: [sh, -euc]
              # The reports are moved away, so that an old one never stands in for
              # a shard that did not run.
              args:
                - |
                  night=/state/nights/$(date -u +%Y-%m-%dT%H%M%S)
                  mkdir -p "$night"
                  mv /state/shard-*.json "$night"
                  exec ocfl-lint merge --report "html=$night/report.html" \
                    --report prometheus=/state/ocfl-lint.prom "$night"/shard-*.json
              resources:
                requests: {cpu: "1", memory: 512Mi}
                limits: {memory: 2Gi}
              securityContext:
                allowPrivilegeEscalation: false
                readOnlyRootFilesystem: true
              volumeMounts:
                - {name: state, mountPath: /state}
          volumes:
            - name: state
              persistentVolumeClaim: {claimName: ocfl-lint-state}
