#!/usr/bin/env bash
# Says where the program goes, under which key it is cached, and whether Go is at hand.
set -euo pipefail

digest() {
  if command -v sha256sum >/dev/null; then sha256sum; else shasum -a 256; fi | cut -c 1-32
}

# The key comes from the source, since a tag or a branch can move. hashFiles
# cannot do this: it sees nothing outside the workspace.
source_digest() {
  cd "$GITHUB_ACTION_PATH"
  find go.mod go.sum cmd lint report rules internal schemas \
    -name testdata -prune -o -type f ! -name '*_test.go' -print0 |
    LC_ALL=C sort -z | xargs -0 cat | digest
}

# From 1.21 on, Go fetches the toolchain that go.mod asks for.
has_go() {
  [[ $(GOTOOLCHAIN=local go env GOVERSION 2>/dev/null) =~ ^go1\.([0-9]+) ]] && ((BASH_REMATCH[1] >= 21))
}

key=ocfl-lint-$RUNNER_OS-$RUNNER_ARCH-$(source_digest)
program=$RUNNER_TEMP/$key/ocfl-lint
if [[ $RUNNER_OS == Windows ]]; then program+=.exe; fi
{
  echo "key=$key"
  echo "program=$program"
  if has_go; then echo has-go=true; else echo has-go=false; fi
} >>"$GITHUB_OUTPUT"
