#!/usr/bin/env bash
# Builds PROGRAM from the action's own source.
set -euo pipefail

# setup-go has changed the job for all later steps. Undo what can be undone.
if [[ $HAD_GO != true ]]; then
  echo '::remove-matcher owner=go::' # it would annotate any finding on a file named like x.go
  echo "GOTOOLCHAIN=$EARLIER_TOOLCHAIN" >>"$GITHUB_ENV"
  if [[ -n $EARLIER_GO ]]; then dirname "$EARLIER_GO" >>"$GITHUB_PATH"; fi
fi

# The job's settings for Go are meant for its own code.
unset GOFLAGS GOOS GOARCH
cd "$GITHUB_ACTION_PATH"
GOTOOLCHAIN=auto GOWORK=off CGO_ENABLED=0 \
  go build -buildvcs=false -trimpath -gcflags=all=-dwarf=false -o "$PROGRAM" ./cmd/ocfl-lint
