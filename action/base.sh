#!/usr/bin/env bash
# Runs at the top of a repository, and finds the commit that the event's changes are to be compared with.
# It fetches what the checkout lacks, and prints one of:
#   base COMMIT     the commit is there
#   none REASON     there is no earlier history to compare with
#   missing REASON  there is, but it cannot be had
set -euo pipefail

answer() {
  echo "$@"
  exit 0
}

is_shallow() { [[ $(git rev-parse --is-shallow-repository) == true ]]; }

fetch() {
  local command=(git fetch --quiet --no-tags --no-recurse-submodules "$@")
  "${command[@]}" </dev/null >&2 || { sleep 1 && "${command[@]}" </dev/null >&2; }
}

# fetch_tip NAME: fetches a commit or a branch, without its history if the clone is shallow.
fetch_tip() {
  if is_shallow; then fetch --depth=1 origin "$1"; else fetch origin "$1"; fi
}

have_commit() { GIT_NO_LAZY_FETCH=1 git cat-file -e "$1^{commit}" 2>/dev/null || fetch_tip "$1"; }

# merge_base COMMIT: prints its merge base with HEAD, and deepens a shallow clone until there is one.
merge_base() {
  local more boundary
  have_commit "$1" || return
  for more in --deepen=20 --deepen=500 --unshallow; do
    if git merge-base "$1" HEAD; then return; fi
    is_shallow || return
    # The oldest commits that we have are surely on the server. HEAD may have been made by an earlier step.
    read -r -d '' -a boundary <"$(git rev-parse --git-path shallow)" || true
    fetch "$more" origin "${boundary[@]}" || return
  done
  git merge-base "$1" HEAD
}

head_contains() { [[ $(merge_base "$1") == "$1" ]]; }

# fetch_submodules COMMIT: fetches into each changed submodule the commit that COMMIT records for it.
# ocfl-lint reports any that is still missing.
fetch_submodules() {
  local entry path old_mode new_mode old
  git cat-file -e :.gitmodules 2>/dev/null || return 0
  git diff-index --cached --raw -z --no-renames --ignore-submodules=none "$1" |
    while read -r -d '' entry && IFS= read -r -d '' path; do
      read -r old_mode new_mode old _ <<<"$entry"
      if [[ $old_mode == :160000 && $new_mode == 160000 && -e $path/.git ]]; then
        (cd "./$path" && have_commit "$old" && fetch_submodules "$old") || true
      fi
    done
}

cannot_fetch() {
  answer missing "$1 could not be fetched, and the log has git's reason." \
    "In a private repository, the job needs the permission contents: read."
}

use_base() {
  have_commit "$1" || cannot_fetch "The base commit $1"
  fetch_submodules "$1"
  answer base "$1"
}

# use_merge_base COMMIT: what another branch has gained since HEAD left it must not count as lost.
use_merge_base() {
  local commit
  if commit=$(merge_base "$1"); then use_base "$commit"; fi
  if is_shallow || ! git cat-file -e "$1^{commit}" 2>/dev/null; then cannot_fetch "The history of $1"; fi
  answer none "This branch shares no history with $1."
}

# The event's base says nothing about a checkout of another ref.
require_checkout_of() {
  head_contains "$1" || answer missing "The checkout does not contain $1, the commit that started this run." \
    "Leave out the checkout's inputs ref and repository, or turn changed-only off."
}

push_base() {
  local ref=${GITHUB_REF:-} default=${DEFAULT_BRANCH:+refs/heads/$DEFAULT_BRANCH} tip
  if [[ ! $PUSH_BEFORE =~ ^0*$ ]]; then
    require_checkout_of "${GITHUB_SHA:-$head}"
    use_base "$PUSH_BEFORE"
  fi
  [[ $ref != refs/tags/* ]] || answer none "A new tag has no base."
  [[ -z $ref || $ref != "$default" ]] || answer none "The first push of the default branch has no base."
  fetch_tip "${default:-HEAD}" || cannot_fetch "The default branch"
  tip=$(git rev-parse FETCH_HEAD)
  [[ $tip != "$head" ]] || answer none "The new branch is the same as the default branch."
  use_merge_base "$tip"
}

pull_request_base() {
  local first second
  # Read from the commit itself, since a shallow clone hides its parents.
  read -r first second _ <<<"$(git cat-file commit HEAD | sed -n '/^$/,$d; s/^parent //p' | tr '\n' ' ')"
  # This is GitHub's trial merge. The event's base may be older than its first parent.
  if [[ $second == "$PULL_REQUEST_HEAD" ]]; then use_base "$first"; fi
  head_contains "$PULL_REQUEST_HEAD" || answer missing "The checkout does not contain the pull request," \
    "so its changes were not checked. Use the event pull_request, and leave out the checkout's input ref."
  use_merge_base "$PULL_REQUEST_BASE"
}

head=$(git rev-parse --verify --quiet HEAD) ||
  answer missing "Git cannot read the checkout, and the log has its reason."
case $GITHUB_EVENT_NAME in
  push) push_base ;;
  pull_request*) pull_request_base ;;
  merge_group)
    require_checkout_of "${GITHUB_SHA:-$head}"
    use_base "$MERGE_GROUP_BASE"
    ;;
esac
