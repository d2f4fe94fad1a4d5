#!/usr/bin/env bash
# Says where the program goes, and downloads it if the action is a release.
# Otherwise it says under which key a build is cached, and whether Go is installed.
set -euo pipefail
# shellcheck source=action/common.sh
source "$GITHUB_ACTION_PATH/action/common.sh"

# The key comes from the source, since a tag or a branch can move. hashFiles
# cannot do this: it sees nothing outside the workspace.
source_digest() {
  cd "$GITHUB_ACTION_PATH"
  find go.mod go.sum cmd lint report rules internal schemas \
    -name testdata -prune -o -type f ! -name '*_test.go' -print0 |
    LC_ALL=C sort -z | xargs -0 cat | sha256 | cut -c 1-32
}

# From 1.21 on, Go fetches the toolchain that go.mod asks for.
has_go() {
  [[ $(GOTOOLCHAIN=local go env GOVERSION 2>/dev/null) =~ ^go1\.([0-9]+) ]] && ((BASH_REMATCH[1] >= 21))
}

# release_tag prints the release that this source is, or nothing. The runner gets the source from git archive,
# which writes the nearest tag into archived.txt. So a release is also known when it is pinned by its commit id.
release_tag() {
  local described tag release='^v[0-9]+\.[0-9]+\.[0-9]+(-[0-9A-Za-z.]+)?$'
  [[ -n $ACTION_REPOSITORY ]] || return 0 # "uses: ./" runs the source in the workspace
  read -r _ described <"$GITHUB_ACTION_PATH/internal/version/archived.txt"
  for tag in "$ACTION_REF" "$described"; do
    if [[ $tag =~ $release ]]; then
      echo "$tag"
      return
    fi
  done
}

# download TAG: puts the release's program in place. It returns 1 if there is none for this runner.
download() {
  local system processor suffix=tar.gz
  case $RUNNER_OS in
    Linux) system=linux ;;
    macOS) system=darwin ;;
    Windows) system=windows suffix=zip ;;
    *) return 1 ;;
  esac
  case $RUNNER_ARCH in
    X64) processor=amd64 ;;
    ARM64) processor=arm64 ;;
    *) return 1 ;;
  esac
  local name=ocfl-lint_${1#v}_${system}_$processor work file
  local archive=$name.$suffix address=$GITHUB_SERVER_URL/$ACTION_REPOSITORY/releases/download/$1
  work=$(mktemp -d "$RUNNER_TEMP/ocfl-lint-download.XXXXXX") && cd "$work" || return 1
  for file in SHA256SUMS "$archive"; do
    curl --fail --silent --show-error --location --retry 3 --connect-timeout 20 --max-time 300 \
      --output "$file" "$address/$file" || return 1
  done
  grep -qxF "$(sha256 <"$archive")  $archive" SHA256SUMS ||
    refuse "$archive does not have the checksum that the release's SHA256SUMS gives, so it was not run."
  if [[ $suffix == zip ]]; then unzip -q "$archive"; else tar -xzf "$archive"; fi &&
    mkdir -p "${program%/*}" && mv -f "$name/${program##*/}" "$program"
}

key=ocfl-lint-$RUNNER_OS-$RUNNER_ARCH-$(source_digest)
program=$RUNNER_TEMP/$key/ocfl-lint
if [[ $RUNNER_OS == Windows ]]; then program+=.exe; fi
output program "$program"

tag=$(release_tag)
if [[ -n $tag ]]; then
  if download "$tag"; then
    echo "Downloaded ocfl-lint $tag, and verified its checksum."
    exit 0
  fi
  echo "The release $tag has no program that this runner can download, so it is built from source."
fi
output build true
output key "$key"
if has_go; then output has-go true; else output has-go false; fi
output toolchain "${GOTOOLCHAIN:-}"
output go "$(command -v go || true)"
