package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/git/gittest"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
)

func TestAsAPlainHook(t *testing.T) {
	main := gittest.New(t)
	files := ocfltest.Tree{".gitattributes": "* -text\n", "README.md": "1"}
	files.Add("data/object", ocfltest.NewObject("urn:example:1", ocfltest.Change{"a.txt": "alpha\n"}).Tree())
	main.Commit(files)
	main.Write(ocfltest.Tree{".git/hooks/pre-commit": "#!/bin/sh\ncd data && exec ocfl-lint --staged\n"})
	if err := os.Chmod(main.Path(".git/hooks/pre-commit"), 0o755); err != nil {
		t.Fatal(err)
	}
	linked := main.At(filepath.Join(t.TempDir(), "linked"))
	main.Git("worktree", "add", linked.Dir)

	const content = "data/object/v1/content/a.txt"
	for _, r := range []*gittest.Repo{main, linked} {
		commit := func(passes bool, args ...string) {
			t.Helper()
			out, err := r.Try(append([]string{"commit", "--allow-empty", "--message=Try"}, args...)...)
			if (err == nil) != passes || strings.Contains(out, "E092") == passes {
				t.Errorf("git commit %v in %s: %v\n%s", args, r.Dir, err, out)
			}
		}
		r.Write(ocfltest.Tree{content: "alphA\n", "README.md": "2"})
		commit(true)
		commit(false, "--all")
		commit(false, content)
		r.Git("add", content)
		commit(true, "README.md")
		commit(false)
	}
}

func TestGitThatCannotBeUsedIsOneLine(t *testing.T) {
	repo := gittest.New(t)
	repo.Commit(nil)
	refused := func(dir, says string, args ...string) {
		t.Helper()
		r := runCommand(t, dir, args...)
		if r.status != 2 || r.stdout != "" || !strings.Contains(r.stderr, says) || strings.Count(r.stderr, "\n") != 1 {
			t.Errorf("%v gives %+v, want %q", args, r, says)
		}
	}
	refused(t.TempDir(), "not in a git work tree", "--staged")
	refused(repo.Dir, "hyphen", "--changed-since=--output=planted")
	refused(repo.Dir, "range", "--changed-since", "HEAD~1..HEAD")
	refused(repo.Dir, "empty", "--changed-since=")
	refused(repo.Dir, "together", "--staged", "--changed-since=HEAD")
	repo.Write(ocfltest.Tree{".git/index": "damaged"})
	refused(repo.Dir, "index", "--staged")

	self, err := exec.LookPath("ocfl-lint")
	if err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", filepath.Dir(self))
	refused(repo.Dir, "not on PATH", "--staged")
}
