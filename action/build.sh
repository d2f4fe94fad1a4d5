#!/usr/bin/env bash
# Builds PROGRAM from the action's own checkout.
set -euo pipefail

if [[ $HAD_GO != true ]]; then
  # The matcher of setup-go would annotate any finding on a file named like x.go.
  echo '::remove-matcher owner=go::'
fi

# The job's settings for Go are meant for its own code.
unset GOFLAGS GOOS GOARCH
cd "$GITHUB_ACTION_PATH"
GOTOOLCHAIN=auto GOWORK=off CGO_ENABLED=0 go build -buildvcs=false -trimpath -gcflags=all=-dwarf=false -o "$PROGRAM" ./cmd/ocfl-lint
