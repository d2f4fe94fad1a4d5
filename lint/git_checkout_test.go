package lint_test

import (
	"os"
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/git/gittest"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/lint"
)

var sinceParent = lint.Options{ChangedSince: "HEAD~1"}

func TestASparseCheckoutIsCheckedLikeAFullOne(t *testing.T) {
	write := func(name string) func(workTree) { return func(r workTree) { r.Write(ocfltest.Tree{name: "new"}) } }
	put := func(dir string, o ocfltest.Object) func(workTree) { return func(r workTree) { r.put(dir, o) } }
	for name, test := range map[string]struct {
		change  func(workTree)
		objects int
		codes   string
	}{
		"a new version":            {put("store/near/a", trackedObject("a", 3)), 1, ""},
		"altered content":          {write("store/near/a/v1/content/a.txt"), 1, "E092"},
		"a stray in an object":     {write("store/near/a/v1/content/stray"), 1, "E023"},
		"a stray in the hierarchy": {write("store/near/stray"), 0, "E084"},
		"a rewritten version":      {put("store/near/a", forgedObject("a")), 1, "HIS001"},
		"a deleted object":         {func(r workTree) { r.Remove("store/near/a") }, 0, "HIS003"},
		"a duplicate id":           {put("store/far/copy", trackedObject("a", 1)), 1, "E037"},
	} {
		t.Run(name, func(t *testing.T) {
			r := newWorkTree(t)
			test.change(r)
			r.Commit(nil)
			for _, patterns := range []string{
				"--cone --sparse-index store/far", "--no-cone inventory.json", "--no-cone docs",
			} {
				r.Git(strings.Fields("sparse-checkout set " + patterns)...)
				run(t, sinceParent).expect(t, test.codes).expectObjects(t, test.objects)
			}
			r.Git("reset", "--soft", "HEAD~1")
			run(t, staged).expect(t, test.codes).expectObjects(t, test.objects)
		})
	}
}

func TestAGlobMatchesAStoreThatIsNotCheckedOut(t *testing.T) {
	r := newWorkTree(t)
	r.put("stores/1", trackedObject("x", 1))
	r.put("stores/2", trackedObject("y", 1))
	r.Commit(ocfltest.Tree{"config.yaml": "paths: ['stores/*']"})
	r.Commit(ocfltest.Tree{"stores/1/v1/content/stray": ""})
	r.Git("sparse-checkout", "set", "stores/2")
	run(t, lint.Options{ChangedSince: "HEAD~1", Config: "config.yaml"}).expect(t, "E023")
}

func TestAPartialCloneDoesNotPassWhatItLacks(t *testing.T) {
	origin := newWorkTree(t)
	origin.Commit(ocfltest.Tree{"store/near/a/v1/content/stray": ""})
	origin.Git("config", "uploadpack.allowFilter", "true")
	clone := origin.At(t.TempDir())
	clone.Git("clone", "--sparse", "--filter=blob:none", "file://"+origin.Dir, ".")
	t.Chdir(clone.Dir)
	if got := run(t, sinceParent); got.Complete {
		t.Errorf("the run is complete:\n%s", got)
	}
	t.Setenv("GIT_NO_LAZY_FETCH", "0")
	run(t, sinceParent).expect(t, "E023")
}

func (r result) withGap(tb testing.TB, words string) {
	tb.Helper()
	if len(r.HistoryGaps) != 1 || !strings.Contains(r.HistoryGaps[0], words) {
		tb.Errorf("the gaps in history are %q, want one with %q", r.HistoryGaps, words)
	}
}

func TestAStoreInASubmodule(t *testing.T) {
	origin := newWorkTree(t)
	r := workTree{gittest.New(t)}
	t.Chdir(r.Dir)
	r.Git("submodule", "add", "file://"+origin.Dir, "sub")
	r.Commit(nil)
	if got := run(t, lint.Options{ChangedSince: "HEAD"}); len(got.HistoryGaps) > 0 {
		t.Errorf("the gaps in history are %q", got.HistoryGaps)
	}
	origin.put("store/near/a", forgedObject("a"))
	origin.Commit(nil)
	r.At("sub").Git("pull")
	r.inEachMode(t, paths("sub/store"), 1, "HIS001")
	r.Git("sparse-checkout", "set", "--no-cone", "sub")
	run(t, sinceParent).expect(t, "HIS001")

	clone := r.At(t.TempDir())
	clone.Git("clone", r.Dir, ".")
	t.Chdir(clone.Dir)
	run(t, sinceParent).expect(t, "").withGap(t, "lacks its files")
	clone.Git("submodule", "update", "--init", "--depth=1")
	run(t, sinceParent).expect(t, "").expectObjects(t, 3).withGap(t, "lacks its earlier commit")
	clone.Git("reset", "--soft", "HEAD~1")
	run(t, staged).expect(t, "").expectObjects(t, 3).withGap(t, "lacks its earlier commit")
}

func TestANamedSubmoduleMustBeCheckedOut(t *testing.T) {
	r := newWorkTree(t)
	succeeds(t, os.Mkdir("vault", 0o777))
	r.Git("update-index", "--add", "--cacheinfo", "160000,"+strings.Repeat("1", 40)+",vault")
	got, err := tryRun(t, lint.Options{Staged: true, Paths: []string{"vault"}})
	if err == nil || !strings.Contains(err.Error(), "lacks its files") {
		t.Errorf("got %v and:\n%s", err, got)
	}
}

func TestWhatPreCommitAsksFor(t *testing.T) {
	r := newWorkTree(t)
	r.Git("switch", "--create", "topic")
	r.Commit(ocfltest.Tree{"store/near/a/v1/content/a.txt": "altered"})
	r.Git("switch", "main")
	r.put("store/far/d", trackedObject("d", 1))
	main := r.Commit(nil)
	for name, test := range map[string]struct {
		env     string
		objects int
		codes   string
	}{
		"a commit with nothing staged": {"GIT_INDEX_FILE=.git/index", 0, ""},
		"a run with nothing staged":    {"", 4, ""},
		"a range":                      {"PRE_COMMIT_FROM_REF=" + main + " PRE_COMMIT_TO_REF=topic", 1, "E092"},
		"a range without its base":     {"PRE_COMMIT_FROM_REF=lost PRE_COMMIT_TO_REF=topic", 3, "E092"},
		"a first push":                 {"PRE_COMMIT_REMOTE_NAME=origin PRE_COMMIT_LOCAL_BRANCH=topic", 3, "E092"},
		"a forced push": {
			"PRE_COMMIT_REMOTE_NAME=origin PRE_COMMIT_FROM_REF=" + main + " PRE_COMMIT_TO_REF=topic", 1, "E092 HIS003",
		},
	} {
		t.Run(name, func(t *testing.T) {
			for variable := range strings.FieldsSeq("PRE_COMMIT=1 " + test.env) {
				key, value, _ := strings.Cut(variable, "=")
				t.Setenv(key, value)
			}
			got := run(t, staged).expect(t, test.codes).expectObjects(t, test.objects)
			if (len(got.HistoryGaps) > 0) != strings.Contains(test.env, "lost") {
				t.Errorf("the gaps in history are %q", got.HistoryGaps)
			}
		})
	}
}
