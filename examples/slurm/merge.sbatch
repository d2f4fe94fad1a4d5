#!/bin/sh
# Merges the night's shards, and fails if one has findings or is missing.
#SBATCH --job-name=ocfl-lint-merge
#SBATCH --mem=2G
#SBATCH --time=0:30:00
set -eu

exec ocfl-lint merge \
  --report "json=$NIGHT/report.json" \
  --report "html=$NIGHT/report.html" \
  --report "prometheus=$STATE/ocfl-lint.prom" \
  "$NIGHT"/shard-*.json
