package lint_test

import (
	"os"
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/lint"
)

func TestHistoryFollowsObjectsInGit(t *testing.T) {
	rename := func(t *testing.T, from, to string) { t.Helper(); succeeds(t, os.Rename(from, to)) }
	t.Run("moved, and its place taken", func(t *testing.T) {
		r := track(t)
		rename(t, "store/near/a", "store/far/a")
		r.put("store/near/a", trackedObject("new", 1))
		r.inEachMode(t, lint.Options{}, 2, "")
	})
	t.Run("swapped", func(t *testing.T) {
		r := track(t)
		r.put("store/near/a", trackedObject("b", 2))
		r.put("store/near/b", forgedObject("a"))
		r.inEachMode(t, lint.Options{}, 2, "HIS001")
	})
	t.Run("moved in from another root, as a twin", func(t *testing.T) {
		r := track(t)
		r.put("other/x/a", trackedObject("a", 2))
		r.Commit(ocfltest.Tree{"other/0=ocfl_1.1": "ocfl_1.1\n"})
		rename(t, "other/x", "store/x")
		r.inEachMode(t, lint.Options{}, 1, "E037")
	})
	t.Run("forged while its inventory is mended", func(t *testing.T) {
		r := track(t)
		r.Commit(ocfltest.Tree{"store/near/a/inventory.json": "{"})
		r.put("store/near/a", forgedObject("a"))
		r.inEachMode(t, lint.Options{}, 1, "HIS001")
	})
	t.Run("forged under another algorithm, without the evidence", func(t *testing.T) {
		r, forged := track(t), forgedObject("a")
		forged.Algorithm = "sha256"
		r.put("store/near/a", forged)
		r.Remove("store/near/a/v1/inventory.json", "store/near/a/v1/inventory.json.sha256", "store/near/a/v2/inventory.json", "store/near/a/v2/inventory.json.sha256")
		r.inEachMode(t, lint.Options{Ignore: []string{"W"}}, 1, "HIS001")
	})
	t.Run("early draft rolled back", func(t *testing.T) {
		r := track(t)
		draft := earlyDraft(draftID)
		r.Commit(draft)
		r.Remove("book-17/v2", "book-17/v1/inventory.jsonld")
		r.Write(ocfltest.Tree{"book-17/inventory.jsonld": draft["book-17/v1/inventory.jsonld"]})
		r.inEachMode(t, lint.Options{}, 1, "DFT001 HIS002")
	})
	t.Run("early draft migrated", func(t *testing.T) {
		r := track(t)
		r.Commit(earlyDraft(draftID))
		r.put("book-17", ocfltest.NewObject(draftID, trackedVersions[:2]...))
		r.inEachMode(t, lint.Options{}, 1, "")
	})
}

func TestWhatIsNotCheckedOutNeitherPassesNorIsGone(t *testing.T) {
	refused := func(t *testing.T, options lint.Options, says string) {
		t.Helper()
		if got, err := tryRun(t, options); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("got %v and:\n%s", err, got)
		}
	}
	t.Run("sparse", func(t *testing.T) {
		r := track(t)
		r.Commit(ocfltest.Tree{"store/near/a/v1/content/a.txt": "altered"})
		r.Git("sparse-checkout", "set", "store/far")
		refused(t, lint.Options{ChangedSince: "HEAD~1"}, "not checked out")
	})
	t.Run("submodule", func(t *testing.T) {
		r := track(t)
		succeeds(t, os.Mkdir("vault", 0o777))
		r.Git("update-index", "--add", "--cacheinfo", "160000,"+strings.Repeat("1", 40)+",vault")
		refused(t, lint.Options{Staged: true, Paths: []string{"vault"}}, "not at hand")
		if got := run(t, staged); len(got.Remarks) != 1 {
			t.Errorf("the remarks are %q", got.Remarks)
		}
	})
}
