package action_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/git/gittest"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
)

// publish returns a repository with what a commit of all of this checkout would hold.
func publish(t *testing.T) (url, revision string) {
	t.Helper()
	published := gittest.New(t)
	tracked, err := published.At(checkout).Try("-c", "safe.directory=*",
		"ls-files", "-z", "--cached", "--others", "--exclude-standard")
	if err != nil {
		t.Skip("this is no git checkout: ", tracked)
	}
	source := files{}
	for name := range strings.SplitSeq(tracked, "\x00") {
		if data, err := os.ReadFile(filepath.Join(checkout, name)); err == nil {
			source[name] = string(data)
		}
	}
	return "file://" + filepath.ToSlash(published.Dir), published.Commit(source)
}

const hooksConfig = `repos:
- repo: %s
  rev: %s
  hooks:
  - id: ocfl-lint
  - {id: ocfl-lint-all, stages: [manual]}
`

func TestPreCommitInstallsTheHook(t *testing.T) {
	program := ocfltest.Need(t, "pre-commit")
	if testing.Short() {
		t.Skip("pre-commit builds the program afresh")
	}
	// pre-commit has a GOPATH of its own, and would download every module again.
	t.Setenv("GOMODCACHE", strings.TrimSpace(string(must(exec.Command("go", "env", "GOMODCACHE").Output()))))
	t.Setenv("PRE_COMMIT_HOME", t.TempDir())
	url, revision := publish(t)

	r := gittest.New(t)
	r.Stage(files{".pre-commit-config.yaml": fmt.Sprintf(hooksConfig, url, revision)})
	preCommit := func(args ...string) (string, error) {
		cmd := exec.Command(program, args...)
		cmd.Dir = r.Dir
		out, err := cmd.CombinedOutput()
		return string(out), err
	}
	install := []string{"install", "--install-hooks"}
	for _, hook := range []string{"pre-commit", "pre-merge-commit", "pre-push", "commit-msg", "post-commit"} {
		install = append(install, "--hook-type="+hook)
	}
	if out, err := preCommit(install...); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	commit := func(passes bool, says string, args ...string) {
		t.Helper()
		out, err := r.Try(append([]string{"commit", "--message=Change the store"}, args...)...)
		if (err == nil) != passes || !strings.Contains(out, says) || strings.Count(out, "hook id:") != 1 {
			t.Fatalf("got %v, want one run of the hook, and %q in:\n%s", err, says, out)
		}
		r.Git("reset", "--hard")
	}

	r.Stage(store("urn:x:1", "urn:x:2"))
	commit(true, "2 objects")
	r.Stage(damage)
	commit(false, "E092")
	r.Write(damage)
	commit(false, "E092", "--all")
	r.Git("rm", "-r", objectDir("urn:x:2"))
	commit(false, "HIS003")

	refused := func(out string, err error) {
		t.Helper()
		if err == nil || !strings.Contains(out, "E092") {
			t.Errorf("got %v, want E092 in:\n%s", err, out)
		}
	}
	r.Git("init", "--bare", ".git/remote")
	r.Git("remote", "add", "origin", ".git/remote")
	r.Git("push", "origin", "main")
	r.Git("switch", "--create", "topic")
	r.Stage(damage)
	r.Git("commit", "--no-verify", "--message=Skip the hook")
	refused(preCommit("run", "--hook-stage=manual", "--all-files", "ocfl-lint-all"))
	refused(preCommit("run", "--all-files"))
	refused(preCommit("run", "--from-ref=main", "--to-ref=HEAD"))
	r.Git("switch", "main")
	refused(r.Try("push", "origin", "topic:main"))
	refused(r.Try("merge", "--no-ff", "--no-edit", "topic"))
}
