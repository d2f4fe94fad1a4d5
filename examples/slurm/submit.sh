#!/bin/sh
# Submits one night's check: an array with a task for each shard, and a job that
# merges their reports. Prints the id of the merge job, whose state is the result.
#
#   submit.sh STORE STATE_DIR
#
# Every node must see both directories and have ocfl-lint on its PATH. Keep SHARDS
# the same from night to night: each shard has a ledger of its own.
#
# Set REQUIRE_LEDGER=false for the first night. After that, a missing ledger is an error.
set -eu

if [ $# -ne 2 ]; then
  echo "usage: $0 STORE STATE_DIR" >&2
  exit 2
fi

STORE=$1
STATE=$2
SHARDS=${SHARDS:-8}
BUDGET=${BUDGET:-6h}
MAX_AGE=${MAX_AGE:-90d}
REQUIRE_LEDGER=${REQUIRE_LEDGER:-true}

# Each night has its own directory. Its name is also the run id of the shards.
mkdir -p "$STATE/ledgers" "$STATE/nights"
NIGHT=$STATE/nights/$(date -u +%Y-%m-%dT%H%M%S)-$$
mkdir "$NIGHT"
export STORE STATE SHARDS BUDGET MAX_AGE REQUIRE_LEDGER NIGHT

here=$(dirname "$0")
array=$(sbatch --parsable --array="0-$((SHARDS - 1))" --output="$NIGHT/shard-%a.log" "$here/shard.sbatch")

# afterany, since a shard with findings exits with 1.
sbatch --parsable --dependency="afterany:${array%%;*}" --output="$NIGHT/merge.log" "$here/merge.sbatch"
