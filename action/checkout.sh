# Finds the git repository that is checked, and lets git work in it.
# shellcheck shell=bash

# repository_around PATH: prints the top of the repository that holds a path, or nothing. As in ocfl-lint, a
# submodule beneath the working directory is a part of its superproject.
repository_around() {
  local dir=$1 here
  here=$(pwd -P)
  [[ $dir != -* ]] || dir=./$dir
  until [[ -d $dir || $dir == "$(dirname "$dir")" ]]; do dir=$(dirname "$dir"); done
  dir=$(CDPATH='' cd "$dir" && pwd -P) || return 0
  while [[ -n $dir ]]; do
    if [[ -e $dir/.git ]] && ! { [[ $dir == "$here"/* ]] && grep -qs '^gitdir: .*/modules/' "$dir/.git"; }; then
      echo "$dir"
      return
    fi
    dir=${dir%/*}
  done
}

# only_repository prints the checkout that is all that the working directory holds, or nothing.
only_repository() (
  shopt -s nullglob dotglob
  local dir=. entries
  until [[ -e $dir/.git ]]; do
    entries=("$dir"/*)
    [[ ${#entries[@]} == 1 && -d ${entries[0]} && ! -L ${entries[0]} ]] || return 0
    dir=${entries[0]}
  done
  echo "${dir#./}"
)

# configure_git TOP DIR: gives git some settings for this step only, in a file beneath DIR. The file takes the
# place of a global config, since older versions of git accept safe.directory from nowhere else.
configure_git() {
  local file=$2/git/config workspace
  mkdir "$2/git"
  git config --file "$file" include.path "${GIT_CONFIG_GLOBAL:-${XDG_CONFIG_HOME:-${HOME:-}/.config}/git/config}"
  export XDG_CONFIG_HOME=$2 GIT_TERMINAL_PROMPT=0
  if [[ -n ${GIT_CONFIG_GLOBAL:-} ]]; then GIT_CONFIG_GLOBAL=$file; fi

  # In a container, the job's own checkout and its submodules belong to another user.
  workspace=$(cd "$GITHUB_WORKSPACE" && pwd -P)
  if [[ $1/ == "$workspace"/* ]]; then git config --file "$file" safe.directory '*'; fi

  # A checkout may have kept no credentials. If it has, a second header would be refused.
  local server=${GITHUB_SERVER_URL:-}
  if [[ -n ${INPUT_TOKEN:-} && -n $server ]] &&
    ! git -C "$1" config --get-urlmatch http.extraheader "$server/" >/dev/null 2>&1; then
    printf '[http "%s/"]\n\textraheader = AUTHORIZATION: basic %s\n' \
      "$server" "$(printf 'x-access-token:%s' "$INPUT_TOKEN" | base64 | tr -d '\n')" >>"$file"
    if ! git -C "$1" config core.sshCommand >/dev/null 2>&1; then
      git config --file "$file" "url.$server/.insteadOf" "git@${server#*://}:"
    fi
  fi
}
