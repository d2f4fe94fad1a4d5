#!/usr/bin/env bash
# Prints what the event's changes are to be compared with, or nothing if the
# event is not about changes. Fetches that commit if the checkout lacks it.
set -euo pipefail

# A failure is no error here: without its base, ocfl-lint checks everything and says so.
fetch() {
  if [[ $1 =~ ^0*$ ]] || git cat-file -e "$1^{commit}" 2>/dev/null; then return; fi
  local flags=(--quiet --no-tags --no-recurse-submodules)
  if [[ $(git rev-parse --is-shallow-repository) == true ]]; then flags+=(--depth=1); fi
  git fetch "${flags[@]}" origin "$1" >&2 || true
}

# Read from the commit itself, since a shallow clone hides its parents.
parents() {
  git cat-file commit HEAD | sed -n '/^$/,$d; s/^parent //p' | tr '\n' ' '
}

pull_request_base() {
  local first second
  read -r first second _ <<<"$(parents)"
  if [[ $second == "$PULL_REQUEST_HEAD" ]]; then
    # This is GitHub's trial merge. The event's base may be older than its first parent.
    fetch "$first"
    echo "$first"
  elif [[ $(git rev-parse HEAD) == "$PULL_REQUEST_HEAD" ]]; then
    fetch "$PULL_REQUEST_BASE"
    echo "$PULL_REQUEST_BASE..."
  fi
}

case $GITHUB_EVENT_NAME in
  push)
    fetch "$PUSH_BEFORE"
    echo "$PUSH_BEFORE"
    ;;
  merge_group)
    fetch "$MERGE_GROUP_BASE"
    echo "$MERGE_GROUP_BASE"
    ;;
  pull_request | pull_request_target) pull_request_base ;;
esac
