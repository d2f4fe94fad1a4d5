# A nightly check in eight shards, and a merge of their reports in the morning.
# It needs Kubernetes 1.33, and two claims that every node can mount:
#
#   ocfl-store       The store. User 65532 must be able to read it.
#   ocfl-lint-state  For ledgers and reports. It needs working file locks, and user 65532 must be able to write to it.
#
# A new volume usually belongs to root, and then every shard exits with 2. Change the owner of ocfl-lint-state once,
# with "chown 65532" from a pod that mounts only that claim. Do not set fsGroup on the shards' pod instead: that can
# change the group and mode of every file in the store.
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
      # Longer than the budget, so that the last object can be finished, but ending before the merge.
      activeDeadlineSeconds: 28800
      # Without a limit for each index, one shard with findings would stop the rest.
      backoffLimitPerIndex: 2
      podFailurePolicy:
        rules:
          - action: Ignore
            onPodConditions:
              - type: DisruptionTarget
                status: "True"
          # These are results. A retry would check the next objects and replace the report.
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
            runAsUser: 65532
          containers:
            - name: ocfl-lint
              image: ghcr.io/ocfl-lint/ocfl-lint:VERSION # name a release here
              args:
                - /store
                - --shard=$(SHARD)/8
                - --run-id=$(JOB)
                - --ledger=/state/shard-$(SHARD).db
                - --require-ledger # leave this out for the first night
                - --no-cache
                - --budget=6h
                - --max-age=90d
                - --report=json=/state/shard-$(SHARD).json
              env:
                - name: SHARD
                  valueFrom:
                    fieldRef:
                      fieldPath: metadata.annotations['batch.kubernetes.io/job-completion-index']
                - name: JOB
                  valueFrom:
                    fieldRef:
                      fieldPath: metadata.labels['batch.kubernetes.io/job-name']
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
            runAsUser: 65532
          containers:
            - name: ocfl-lint
              image: ghcr.io/ocfl-lint/ocfl-lint:VERSION # the same release as above
              # If a shard did not run, its report is that of an earlier night, and the merge fails.
              args:
                - merge
                - --max-report-age=20h
                - --report=html=/state/report.html
                - --report=prometheus=/state/ocfl-lint.prom
                - /state/shard-0.json
                - /state/shard-1.json
                - /state/shard-2.json
                - /state/shard-3.json
                - /state/shard-4.json
                - /state/shard-5.json
                - /state/shard-6.json
                - /state/shard-7.json
              resources:
                requests: {cpu: "1", memory: 512Mi}
                limits: {memory: 2Gi}
              securityContext:
                allowPrivilegeEscalation: false
                readOnlyRootFilesystem: true
              volumeMounts:
                - {name: state, mountPath: /state}
                - {name: tmp, mountPath: /tmp}
          volumes:
            - name: tmp # without it, the merge keeps all findings in memory
              emptyDir: {}
            - name: state
              persistentVolumeClaim: {claimName: ocfl-lint-state}
