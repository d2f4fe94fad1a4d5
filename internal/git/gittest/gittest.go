// Package gittest makes git repositories for tests.
package gittest

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
)

// Repo is a work tree in a temporary directory.
type Repo struct {
	Dir string
	tb  testing.TB
}

// New makes a repository with the branch main and no commit. For the rest of the
// test, git sees nothing of the machine's settings, nor of a hook that runs the test.
func New(tb testing.TB, initFlags ...string) *Repo {
	tb.Helper()
	ocfltest.Need(tb, "git")
	for _, variable := range os.Environ() {
		if name, _, _ := strings.Cut(variable, "="); strings.HasPrefix(name, "GIT_") || name == "PRE_COMMIT" {
			tb.Setenv(name, "")
			os.Unsetenv(name)
		}
	}
	home := ocfltest.Tree{"config": settings}.TempDir(tb)
	tb.Setenv("GIT_CONFIG_GLOBAL", filepath.Join(home, "config"))
	tb.Setenv("GIT_CONFIG_NOSYSTEM", "1")
	dir, err := filepath.EvalSymlinks(tb.TempDir())
	if err != nil {
		tb.Fatal(err)
	}
	r := &Repo{dir, tb}
	r.Git(append([]string{"init", "--initial-branch=main"}, initFlags...)...)
	return r
}

const settings = `[user]
name = Ingest service
email = ingest@example.org
[core]
excludesFile =
attributesFile =
fsync = none
[gc]
auto = 0
[maintenance]
auto = false
[protocol "file"]
allow = always
`

// At returns the same helpers for another directory, which may be relative to this one.
func (r *Repo) At(dir string) *Repo { return &Repo{r.Path(dir), r.tb} }

// Path makes a name in the work tree absolute.
func (r *Repo) Path(name string) string {
	if filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(r.Dir, name)
}

// Try runs git, and returns all that it printed.
func (r *Repo) Try(args ...string) (string, error) {
	cmd := exec.Command("git", args...)
	cmd.Dir = r.Dir
	out, err := cmd.CombinedOutput()
	return strings.TrimSpace(string(out)), err
}

// Git is like Try, but a failure ends the test.
func (r *Repo) Git(args ...string) string {
	r.tb.Helper()
	out, err := r.Try(args...)
	if err != nil {
		r.tb.Fatalf("git %s: %v\n%s", strings.Join(args, " "), err, out)
	}
	return out
}

// Write puts files in the work tree.
func (r *Repo) Write(files ocfltest.Tree) {
	r.tb.Helper()
	files.Write(r.tb, r.Dir)
}

// Remove takes files or directories from the work tree.
func (r *Repo) Remove(names ...string) {
	r.tb.Helper()
	for _, name := range names {
		if err := os.RemoveAll(r.Path(name)); err != nil {
			r.tb.Fatal(err)
		}
	}
}

// Stage writes the files, and adds all that has changed.
func (r *Repo) Stage(files ocfltest.Tree) {
	r.tb.Helper()
	r.Write(files)
	r.Git("add", "--all")
}

// Commit is like Stage, and returns the id of a new commit.
func (r *Repo) Commit(files ocfltest.Tree) string {
	r.tb.Helper()
	r.Stage(files)
	r.Git("commit", "--quiet", "--allow-empty", "--message=Change the files")
	return r.Git("rev-parse", "HEAD")
}
