# What the action's scripts share. They keep to bash 3.2, which macOS has.
# shellcheck shell=bash

# annotate LEVEL TEXT: shows a message on the run's page.
annotate() {
  local text=${2//%/%25}
  echo "::$1 title=ocfl-lint::${text//[$'\r\n']/ }"
}

refuse() {
  annotate error "$1"
  exit 2
}

output() { echo "$1=$2" >>"$GITHUB_OUTPUT"; }

# sha256 prints the digest of its input.
sha256() {
  if command -v sha256sum >/dev/null; then sha256sum; else shasum -a 256; fi | cut -c 1-64
}
