#!/bin/sh
# One shard of the night's check. submit.sh sets the variables. The time limit is
# longer than the budget, so that the last object can be finished.
#SBATCH --job-name=ocfl-lint-shard
#SBATCH --cpus-per-task=2
#SBATCH --mem=1G
#SBATCH --time=8:00:00
set -eu

shard=$SLURM_ARRAY_TASK_ID

# exec, so that Slurm's SIGTERM reaches ocfl-lint, which then writes its report.
exec ocfl-lint "$STORE" \
  --shard "$shard/$SHARDS" \
  --run-id "$(basename "$NIGHT")" \
  --ledger "$STATE/ledgers/shard-$shard.db" \
  --require-ledger="$REQUIRE_LEDGER" \
  --no-cache \
  --budget "$BUDGET" \
  --max-age "$MAX_AGE" \
  --jobs "$SLURM_CPUS_PER_TASK" \
  --report "json=$NIGHT/shard-$shard.json"
