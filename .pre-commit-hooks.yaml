# pre-commit never passes on the name of a deleted file, so these hooks always
# run and ask git themselves. They are verbose so that warnings are seen.
#
# The stages have their older names, which every pre-commit accepts. The newer
# names need 3.2, and Debian 12 has 3.0.
- id: ocfl-lint
  name: ocfl-lint
  description: Check the OCFL objects that a commit touches, as they are staged.
  entry: ocfl-lint check --staged
  language: golang
  always_run: true
  pass_filenames: false
  verbose: true
  stages: [commit, merge-commit, push, manual]

- id: ocfl-lint-system
  name: ocfl-lint
  description: The same, with the ocfl-lint that is on PATH, so that Go is not needed.
  entry: ocfl-lint check --staged
  language: system
  always_run: true
  pass_filenames: false
  verbose: true
  stages: [commit, merge-commit, push, manual]

- id: ocfl-lint-all
  name: ocfl-lint (everything)
  description: Check every OCFL object in the work tree, whether or not it changed.
  entry: ocfl-lint check
  language: golang
  always_run: true
  pass_filenames: false
  verbose: true
  stages: [commit, merge-commit, push, manual]
