#!/usr/bin/env bash
# Runs PROGRAM as the inputs ask, and writes the summary and the outputs. It
# succeeds whatever is found, so that the upload comes before the verdict.
set -euo pipefail

refuse() {
  echo "::error title=ocfl-lint::$1"
  exit 2
}

# is_on NAME VALUE: a slip of the pen must not turn a check off.
is_on() {
  case $2 in
    true | True | TRUE) return 0 ;;
    false | False | FALSE) return 1 ;;
    *) refuse "The input $1 must be true or false." ;;
  esac
}

output() { echo "$1=$2" >>"$GITHUB_OUTPUT"; }

# summary_field KEY: within a JSON string a quote is escaped, so no name can pose as a key.
summary_field() {
  grep -aoE "\"$1\": ?([0-9]+|true|false)" "$reports/report.json" | tail -n 1 | sed 's/.*: *//'
}

reports=$(mktemp -d "$RUNNER_TEMP/ocfl-lint-reports.XXXXXX")
category=$INPUT_SARIF_CATEGORY
upload=false
arguments=(check --format=github "--report=json=$reports/report.json"
  "--report=sarif=$reports/report.sarif" "--report=markdown=$reports/report.md")

if is_on upload-sarif "$INPUT_UPLOAD_SARIF"; then upload=true; fi
if [[ -n $INPUT_FAIL_ON ]]; then arguments+=("--fail-on=$INPUT_FAIL_ON"); fi
if [[ -n $INPUT_CONFIG ]]; then arguments+=("--config=$INPUT_CONFIG"); fi

# An upload closes each alert of its category that it lacks, so every way of
# checking less has a category of its own.
if is_on changed-only "$INPUT_CHANGED_ONLY"; then
  base=$(bash "$GITHUB_ACTION_PATH/action/base.sh")
  if [[ -n $base ]]; then
    arguments+=("--changed-since=$base")
    category+=-changed
  else
    echo "This event and checkout give no base to compare with, so everything is checked."
  fi
fi
if ! is_on fixity "$INPUT_FIXITY"; then
  arguments+=(--no-fixity)
  category+=-no-fixity
fi
narrowing='--(select|ignore|id|shard|budget|no-fixity|changed-since|staged)([^a-z-]|$)'
if [[ $INPUT_ARGS =~ $narrowing ]]; then
  category+=-part-$(cksum <<<"$INPUT_ARGS" | cut -d ' ' -f 1)
fi
arguments+=("--sarif-category=$category")

if [[ $INPUT_ARGS =~ [^[:space:]] ]]; then
  # xargs knows quotes, and expands nothing.
  xargs printf '%s\0' <<<"$INPUT_ARGS" >"$reports/args" 2>/dev/null || refuse "The input args has a quote that is not closed."
  while IFS= read -r -d '' word; do arguments+=("$word"); done <"$reports/args"
fi
arguments+=(--)
while read -r path; do
  if [[ -n $path ]]; then arguments+=("$path"); fi
done <<<"${INPUT_PATHS//$'\r'/}"

# The checkout is the job's own, so a partial clone may fetch what the base needs.
status=0
GIT_NO_LAZY_FETCH=0 "$PROGRAM" "${arguments[@]}" || status=$?
output exit-status "$status"
if [[ ! -s $reports/report.json || $status == 2 ]]; then
  echo "::error title=ocfl-lint::ocfl-lint could not run. The log gives the reason."
  exit 0
fi

cat "$reports/report.md" >>"$GITHUB_STEP_SUMMARY"
for field in objects errors warnings notes complete; do output "$field" "$(summary_field "$field")"; done
output invalid-objects "$(summary_field invalidObjects)"
output json-report "$reports/report.json"
output sarif-report "$reports/report.sarif"
output markdown-report "$reports/report.md"
output upload "$upload"
