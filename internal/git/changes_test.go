package git_test

import (
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/git"
	"github.com/ocfl-lint/ocfl-lint/internal/git/gittest"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/internal/store/storetest"
)

func TestBeforeTheFirstCommit(t *testing.T) {
	r := gittest.New(t)
	wantContents(t, must(open(t, r.Dir).Index()), files{})
	r.Stage(files{"a/b": "", "a.b": "1"})
	repo := open(t, r.Path("a"))
	if _, found, err := repo.Resolve("HEAD"); found || err != nil || repo.Top != r.Dir {
		t.Errorf("HEAD gives %v, %v in %s", found, err, repo.Top)
	}
	wantChanges(t, must(repo.StagedChanges()), "A a.b", "A a/b")
}

func TestChangesSince(t *testing.T) {
	r := gittest.New(t)
	base := r.Commit(files{
		".gitignore": "*.tmp\n", "committed": "1", "staged": "1", "edited": "1", "touched": "1", "moved": "moves",
		"removed": "1", "untracked again": "1", "now a directory": "1",
	})
	r.Git("mv", "moved", "new name")
	r.Commit(files{"committed": "2"})
	r.Stage(files{"staged": "2", "came and went": "1"})
	r.Git("rm", "--cached", "untracked again")
	r.Remove("removed", "came and went", "now a directory")
	r.Write(files{
		"edited": "22", "new/deep/é": "1", "a.tmp": "1", "announced": "1", "now a directory/a": "1", "nested/a": "1",
	})
	r.Git("add", "-N", "announced")
	r.At("nested").Git("init")
	if err := os.Chtimes(r.Path("touched"), time.Time{}, time.Now().Add(-time.Hour)); err != nil {
		t.Fatal(err)
	}
	r.Git("config", "status.showUntrackedFiles", "no")
	r.Git("config", "diff.relative", "true")

	before := ocfltest.Read(t, r.Path(".git"))
	repo := open(t, r.Path("new"))
	wantChanges(t, must(repo.ChangesSince(base)),
		"A announced", "M committed", "M edited", "D moved", "A nested/a", "A new name", "A new/deep/é",
		"D now a directory", "A now a directory/a", "D removed", "M staged", "M untracked again")
	must(repo.Index())
	must(repo.Ignored([]string{""}))
	must(repo.Conversion("", []string{"edited"}, true))
	if !maps.Equal(before, ocfltest.Read(t, r.Path(".git"))) {
		t.Error("the repository was written to")
	}
}

func TestAwkwardNames(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("other systems refuse these names")
	}
	r := gittest.New(t)
	base := r.Commit(nil)
	tree := files{"-x": "1", ":(top)*": "2", "a\tb\nc": "3", "\xff \"q\"": "4"}
	r.Stage(tree)
	repo := open(t, r.Dir)
	wantContents(t, must(repo.Index()), tree)
	want := []string{"A -x", "A :(top)*", "A a\tb\nc", "A \xff \"q\""}
	wantChanges(t, must(repo.StagedChanges()), want...)
	r.Git("reset")
	wantChanges(t, must(repo.ChangesSince(base)), want...)
}

func TestResolve(t *testing.T) {
	r := gittest.New(t)
	fork := r.Commit(files{"a": "1"})
	ahead := r.Commit(files{"b": "1"})
	r.Git("tag", "-a", "-m", "A release", "v1")
	r.Git("switch", "--orphan", "unrelated")
	unrelated := r.Commit(files{"z": "1"})
	r.Git("switch", "-c", "topic", fork)
	head := r.Commit(files{"c": "1"})
	repo := open(t, r.Dir)
	for ref, want := range map[string]string{
		"HEAD": head, "HEAD~1": fork, "HEAD~2": "", "nowhere": "", "": "", "HEAD:a": "",
		strings.Repeat("0", 40): "", strings.Repeat("1", 40): "",
		"main": fork, "main...": fork, "main...HEAD": fork, ahead + "...": fork,
		ahead: ahead, "main^0": ahead, "v1": ahead, "unrelated": unrelated,
	} {
		if got, found, err := repo.Resolve(ref); got != want || found != (want != "") || err != nil {
			t.Errorf("Resolve(%q) = %q, %v, %v; want %q", ref, got, found, err, want)
		}
	}
	for _, ref := range []string{"--output=x", "-h", "main..topic", "^main", "main...topic"} {
		if _, _, err := repo.Resolve(ref); err == nil {
			t.Errorf("%q is accepted", ref)
		}
	}

	r.Git("clone", "--depth=1", "--no-single-branch", "file://"+filepath.ToSlash(r.Dir), "shallow")
	repo = open(t, r.Path("shallow"))
	for _, ref := range []string{"HEAD~1", fork, "origin/main"} {
		if got, found, err := repo.Resolve(ref); found || err != nil {
			t.Errorf("in a shallow clone, Resolve(%q) = %q, %v", ref, got, err)
		}
	}
}

func TestAPartialCloneFetchesNothing(t *testing.T) {
	origin := gittest.New(t)
	base := origin.Commit(files{"a": "1"})
	origin.Commit(files{"a": "2"})
	origin.Git("config", "uploadpack.allowFilter", "true")
	origin.Git("clone", "--filter=blob:none", "file://"+filepath.ToSlash(origin.Dir), "clone")
	if got, err := storetest.ReadFile(must(open(t, origin.Path("clone")).Tree(base)), "a"); err == nil {
		t.Errorf("fetched %q", got)
	}
	t.Setenv("GIT_NO_LAZY_FETCH", "0")
	wantContents(t, must(open(t, origin.Path("clone")).Tree(base)), files{"a": "1"})
}

func TestTheVariablesOfAHook(t *testing.T) {
	r := committed(t, files{"dir/a": "1"})
	other := committed(t, files{"other": "1"})
	linked := r.At(filepath.Join(t.TempDir(), "linked"))
	r.Git("worktree", "add", linked.Dir)
	linked.Stage(files{"dir/a": "linked"})
	apart := r.At(files{"dir/a": "1"}.TempDir(t))
	r.Write(files{".git/partial": string(must(os.ReadFile(r.Path(".git/index"))))})
	r.Stage(files{"dir/a": "staged"})

	partial, linkedGitDir := r.Path(".git/partial"), r.Path(".git/worktrees/linked")
	type variables = map[string]string
	for name, test := range map[string]struct {
		working, dir string
		env          variables
		want         files
	}{
		"a linked work tree":  {linked.Dir, "dir", nil, files{"dir/a": "linked"}},
		"GIT_DIR, from below": {linked.Path("dir"), ".", variables{"GIT_DIR": linkedGitDir}, files{"dir/a": "linked"}},
		"a relative index":    {r.Path("dir"), ".", variables{"GIT_INDEX_FILE": ".git/partial"}, files{"dir/a": "1"}},
		"an absolute index":   {r.Dir, "dir", variables{"GIT_INDEX_FILE": partial}, files{"dir/a": "1"}},
		"another repository's": {
			r.Dir, other.Dir, variables{"GIT_DIR": ".git", "GIT_INDEX_FILE": partial}, files{"other": "1"},
		},
		"a work tree without .git": {
			apart.Dir, "dir", variables{"GIT_DIR": r.Path(".git"), "GIT_WORK_TREE": "."}, files{"dir/a": "staged"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Chdir(test.working)
			for name, value := range test.env {
				t.Setenv(name, value)
			}
			repo := open(t, test.dir)
			wantContents(t, must(repo.Index()), test.want)
			for name := range test.want {
				if !repo.InWorkTree(name) {
					t.Errorf("the top is %s", repo.Top)
				}
			}
		})
	}
}

func TestLocate(t *testing.T) {
	r := committed(t, files{"dir/a": "1"})
	repo := open(t, r.Dir)
	t.Chdir(r.Path("dir"))
	for name, want := range map[string]string{".": "dir", "..": "", "gone/b": "dir/gone/b", r.Path("dir/a"): "dir/a"} {
		if got, inside := repo.Locate(name); got != want || !inside {
			t.Errorf("Locate(%q) = %q, %v", name, got, inside)
		}
	}
	if _, inside := repo.Locate("../.."); inside {
		t.Error("the directory above the top is inside")
	}
}

func TestWithoutARepositoryOrGit(t *testing.T) {
	bare := gittest.New(t, "--bare")
	refused := func(dir, says string) {
		_, err := git.Open(t.Context(), dir)
		if err == nil || !strings.Contains(err.Error(), says) || strings.Contains(err.Error(), "\n") {
			t.Errorf("got %v, want one line with %q", err, says)
		}
	}
	refused(t.TempDir(), "is not in a git work tree")
	refused(bare.Dir, "is not in a git work tree")
	t.Setenv("PATH", t.TempDir())
	refused(".", "not on PATH")
}
