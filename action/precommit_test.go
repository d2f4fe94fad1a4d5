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
	tracked, err := published.At(checkout).Try("-c", "safe.directory=*", "ls-files", "-z", "--cached", "--others", "--exclude-standard")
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
	r.Stage(files{".pre-commit-config.yaml": fmt.Sprintf(
		"repos:\n- repo: %s\n  rev: %s\n  hooks:\n  - id: ocfl-lint\n  - {id: ocfl-lint-all, stages: [manual]}\n", url, revision)})
	preCommit := func(args ...string) (string, error) {
		cmd := exec.Command(program, args...)
		cmd.Dir = r.Dir
		out, err := cmd.CombinedOutput()
		return string(out), err
	}
	if out, err := preCommit("install", "--install-hooks"); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	commit := func(passes bool, says string, args ...string) {
		t.Helper()
		out, err := r.Try(append([]string{"commit", "--message=Change the store"}, args...)...)
		if (err == nil) != passes || !strings.Contains(out, says) {
			t.Fatalf("got %v, want %q in:\n%s", err, says, out)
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

	r.Stage(damage)
	r.Git("commit", "--no-verify", "--message=Slip past the hook")
	if out, err := preCommit("run", "--hook-stage=manual", "--all-files", "ocfl-lint-all"); err == nil || !strings.Contains(out, "E092") {
		t.Errorf("the hook for everything gives %v:\n%s", err, out)
	}
}
