#!/usr/bin/env bash
# Runs PROGRAM as the inputs ask, and writes the summary and the outputs. It
# succeeds whatever is found, so that the upload comes before the job fails.
set -euo pipefail
# shellcheck source=action/common.sh
source "$GITHUB_ACTION_PATH/action/common.sh"
# shellcheck source=action/checkout.sh
source "$GITHUB_ACTION_PATH/action/checkout.sh"

# is_on NAME VALUE: a typing mistake must not turn a check off.
is_on() {
  case $2 in
    true | True | TRUE) return 0 ;;
    false | False | FALSE) return 1 ;;
    *) refuse "The input $1 must be true or false." ;;
  esac
}

# read_paths sets paths, and top to the repository that holds them.
read_paths() {
  local path
  paths=(--)
  while read -r path; do
    if [[ -n $path ]]; then paths+=("$path"); fi
  done <<<"${INPUT_PATHS//$'\r'/}"
  top=$(repository_around "${paths[1]:-${INPUT_CONFIG:-.}}")
  if [[ -z $top && -z ${paths[1]:-}$INPUT_CONFIG ]] && path=$(only_repository) && [[ -n $path ]]; then
    paths+=("$path")
    top=$(repository_around "$path")
  fi
}

# choose_base sets base, or else gap to the reason why history cannot be compared although it should be.
choose_base() {
  local kind text
  if [[ ! $GITHUB_EVENT_NAME =~ ^(push|pull_request.*|merge_group)$ ]]; then
    echo "The event $GITHUB_EVENT_NAME has no base to compare with, so everything is checked."
  elif ! command -v git >/dev/null; then
    gap="Git is not installed. Install it before the checkout."
  elif [[ -z $top ]]; then
    gap="No git repository was found. Set working-directory to the checkout's path."
    gap+=" In a container, install git before the checkout."
  else
    read -r kind text <<<"$(cd "$top" && bash "$GITHUB_ACTION_PATH/action/base.sh")"
    case $kind in
      base) base=$text ;;
      none) echo "$text So everything is checked." ;;
      *) gap=${text:-Git failed, and the log has its reason.} ;;
    esac
  fi
}

# choose_category sets category and upload. An upload closes each alert of its category that it lacks,
# so every way of checking less has a category of its own.
choose_category() {
  local end='([^a-z-]|$)' reason=''
  local changes="--(changed-since|staged|recheck)$end" part="--(select|ignore|id|shard|budget|no-fixity)$end"
  category=$INPUT_SARIF_CATEGORY
  if [[ -n $base ]]; then category+=-changed; fi
  if [[ $fixity == false ]]; then category+=-no-fixity; fi
  if [[ $INPUT_ARGS =~ $changes || $INPUT_ARGS =~ $part ]]; then
    category+=-part-$(cksum <<<"$INPUT_ARGS" | cut -d ' ' -f 1)
  fi
  if [[ $GITHUB_EVENT_NAME == merge_group || ${GITHUB_REF:-} == refs/heads/gh-readonly-queue/* ]]; then
    reason="GitHub may delete a merge queue's branch before the upload ends"
  elif [[ $GITHUB_EVENT_NAME != pull_request && (-n $base || $INPUT_ARGS =~ $changes) ]]; then
    reason="the next change to another object would close this run's alerts as fixed"
  fi
  if [[ $upload == true && -n $reason ]]; then
    echo "The findings are not sent to code scanning, because $reason."
    upload=false
  fi
}

# run_program ARGUMENTS...: sets status. On a cancel or a timeout, the runner signals only this shell.
run_program() {
  local child
  # The checkout is the job's own, so a partial clone may fetch the files that it lacks.
  GIT_NO_LAZY_FETCH=0 "$PROGRAM" "$@" &
  child=$!
  trap 'signalled=true; kill -TERM "$child" 2>/dev/null || true' INT TERM HUP # a background job ignores INT
  signalled=true
  while [[ $signalled == true ]]; do # a signal ends the wait early
    signalled=false status=0
    wait "$child" || status=$?
  done
  trap '' INT TERM HUP
}

# summary_field KEY: the summary is one line, in which the totals come before the counts for each replica.
# Within a JSON string a quote is escaped, so no file name can look like a key.
summary_field() {
  grep -a '^  "summary": ' "$reports/report.json" | grep -aoE "\"$1\": ([0-9]+|true|false)" | sed -n '1s/.*: //p'
}

changed_only=false fixity=false upload=false require_history=false
if is_on changed-only "$INPUT_CHANGED_ONLY"; then changed_only=true; fi
if is_on fixity "$INPUT_FIXITY"; then fixity=true; fi
if is_on upload-sarif "$INPUT_UPLOAD_SARIF"; then upload=true; fi
if is_on require-history "${INPUT_REQUIRE_HISTORY:-false}"; then require_history=true; fi
CDPATH='' cd -- "${INPUT_WORKING_DIRECTORY:-.}" || refuse "The input working-directory names no directory."

reports=$(mktemp -d "$RUNNER_TEMP/ocfl-lint-reports.XXXXXX")
private=$(mktemp -d "$RUNNER_TEMP/ocfl-lint-private.XXXXXX")
trap 'rm -rf "$private"' EXIT

read_paths
if [[ -n $top ]] && command -v git >/dev/null; then configure_git "$top" "$private"; fi
unset INPUT_TOKEN
base='' gap=''
if [[ $changed_only == true ]]; then choose_base; fi
if [[ -n $gap ]]; then
  gap="A rewritten version or a deleted object would not be seen. $gap"
  annotate warning "History was not compared. $gap"
  printf '## History was not compared\n\n> [!WARNING]\n> %s\n\n' "$gap" >>"$GITHUB_STEP_SUMMARY"
fi
choose_category

arguments=(check --format=github "--report=json=$reports/report.json" "--report=sarif=$reports/report.sarif"
  "--report=markdown=$reports/report.md" "--sarif-category=$category")
if [[ -n $base ]]; then arguments+=("--changed-since=$base"); fi
if [[ $fixity == false ]]; then arguments+=(--no-fixity); fi
if [[ -n $INPUT_FAIL_ON ]]; then arguments+=("--fail-on=$INPUT_FAIL_ON"); fi
if [[ -n $INPUT_CONFIG ]]; then arguments+=("--config=$INPUT_CONFIG"); fi
if [[ $INPUT_ARGS =~ [^[:space:]] ]]; then
  # xargs knows quotes, and expands nothing.
  xargs printf '%s\0' <<<"$INPUT_ARGS" >"$private/args" 2>/dev/null ||
    refuse "The input args has a quote that is not closed."
  while IFS= read -r -d '' word; do arguments+=("$word"); done <"$private/args"
fi

run_program "${arguments[@]}" "${paths[@]}"
if [[ ! -s $reports/report.json || $status == 2 ]]; then
  output exit-status "$((status == 0 ? 2 : status))" # as after --help in args, when nothing was checked
  annotate error "ocfl-lint could not run. The log gives the reason."
  exit 0
fi

complete=$(summary_field complete) compared=${base:+true}
if [[ -n $gap ]] || grep -aq '"historyGaps": \[' "$reports/report.json"; then
  complete=false compared=false
  if [[ $require_history == true && $status == 0 ]]; then
    status=3
    annotate error "The step fails because history was not compared, and require-history is true."
  fi
fi
cat "$reports/report.md" >>"$GITHUB_STEP_SUMMARY"
output exit-status "$status"
for field in objects errors warnings notes; do output "$field" "$(summary_field "$field")"; done
output invalid-objects "$(summary_field invalidObjects)"
output complete "$complete"
output history-compared "${compared:-false}"
output json-report "$reports/report.json"
output sarif-report "$reports/report.sarif"
output markdown-report "$reports/report.md"
output checkout "${top:-$GITHUB_WORKSPACE}"
output upload "$upload"
