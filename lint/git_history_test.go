package lint_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/lint"
)

func removeVersionInventories(t *testing.T, r workTree) {
	t.Helper()
	inventories, err := filepath.Glob("store/near/a/v*/inventory.json*")
	succeeds(t, err)
	r.Remove(inventories...)
}

func TestHistoryFollowsObjectsInGit(t *testing.T) {
	rename := func(t *testing.T, from, to string) { t.Helper(); succeeds(t, os.Rename(from, to)) }
	t.Run("moved, and its place taken", func(t *testing.T) {
		r := newWorkTree(t)
		rename(t, "store/near/a", "store/far/a")
		r.put("store/near/a", trackedObject("new", 1))
		r.inEachMode(t, lint.Options{}, 2, "")
	})
	t.Run("swapped", func(t *testing.T) {
		r := newWorkTree(t)
		r.put("store/near/a", trackedObject("b", 2))
		r.put("store/near/b", forgedObject("a"))
		r.inEachMode(t, lint.Options{}, 2, "HIS001")
	})
	t.Run("moved in from another root, with a duplicate id", func(t *testing.T) {
		r := newWorkTree(t)
		r.put("other/x/a", trackedObject("a", 2))
		r.Commit(ocfltest.Tree{"other/0=ocfl_1.1": "ocfl_1.1\n"})
		rename(t, "other/x", "store/x")
		r.inEachMode(t, lint.Options{}, 1, "E037")
	})
	t.Run("forged while its inventory is repaired", func(t *testing.T) {
		r := newWorkTree(t)
		r.Commit(ocfltest.Tree{"store/near/a/inventory.json": "{"})
		r.put("store/near/a", forgedObject("a"))
		r.inEachMode(t, lint.Options{}, 1, "HIS001")
	})
	t.Run("forged under another algorithm, without the evidence", func(t *testing.T) {
		r, forged := newWorkTree(t), forgedObject("a")
		forged.Algorithm = "sha256"
		r.put("store/near/a", forged)
		removeVersionInventories(t, r)
		r.inEachMode(t, lint.Options{Ignore: []string{"W"}}, 1, "HIS001")
	})
	for first, codes := range map[string]string{"alpha\n": "", "forged\n": "HIS001"} {
		t.Run("a new algorithm, where versions keep no inventories", func(t *testing.T) {
			r := newWorkTree(t)
			put := func(object ocfltest.Object) {
				r.put("store/near/a", object)
				removeVersionInventories(t, r)
			}
			put(trackedObject("a", 2))
			r.Commit(nil)
			next := trackedObject("a", 3)
			next.Versions = append([]ocfltest.Change{{"a.txt": first}}, next.Versions[1:]...)
			next.Algorithm = "sha256"
			put(next)
			r.inEachMode(t, lint.Options{Ignore: []string{"W"}}, 1, codes)
			run(t, lint.Options{ChangedSince: "HEAD~1", NoFixity: true}).withGap(t, "digest algorithm")
		})
	}
	t.Run("no inventory of the base is undamaged", func(t *testing.T) {
		r := newWorkTree(t)
		for _, object := range []string{"store/near/a", "store/near/b"} {
			r.Write(ocfltest.Tree{object + "/inventory.json": "{", object + "/v2/inventory.json": "{"})
		}
		r.Commit(nil)
		r.put("store/near/a", forgedObject("a"))
		r.put("store/near/b", trackedObject("b", 2))
		got := run(t, lint.Options{ChangedSince: "HEAD"}).expect(t, "")
		got.withGap(t, "no undamaged inventory for it. This holds for 2")
	})
	t.Run("early draft rolled back", func(t *testing.T) {
		r := newWorkTree(t)
		draft := earlyDraft(draftID)
		r.Commit(draft)
		r.Remove("book-17/v2", "book-17/v1/inventory.jsonld")
		r.Write(ocfltest.Tree{"book-17/inventory.jsonld": draft["book-17/v1/inventory.jsonld"]})
		r.inEachMode(t, lint.Options{}, 1, "DFT001 HIS002")
	})
	t.Run("early draft migrated", func(t *testing.T) {
		r := newWorkTree(t)
		r.Commit(earlyDraft(draftID))
		r.put("book-17", ocfltest.NewObject(draftID, trackedVersions[:2]...))
		r.inEachMode(t, lint.Options{}, 1, "")
	})
}

func TestARenamedStoreKeepsItsHistory(t *testing.T) {
	for name, test := range map[string]struct {
		change  func(workTree)
		objects int
		codes   string
	}{
		"unchanged":           {func(workTree) {}, 3, ""},
		"a rewritten version": {func(r workTree) { r.put("vault/near/a", forgedObject("a")) }, 3, "HIS001"},
		"an earlier head":     {func(r workTree) { r.put("vault/near/a", trackedObject("a", 1)) }, 3, "HIS002"},
		"a lost object":       {func(r workTree) { r.Remove("vault/far") }, 2, "HIS003"},
		"all objects lost":    {func(r workTree) { r.Remove("vault/far", "vault/near") }, 0, "HIS003 HIS003 HIS003"},
		"an object moved out": {func(r workTree) { r.Git("mv", "vault/far", "other") }, 2, ""},
	} {
		t.Run(name, func(t *testing.T) {
			r := newWorkTree(t)
			r.Git("mv", "store", "vault")
			test.change(r)
			r.inEachMode(t, paths("vault"), test.objects, test.codes)
		})
	}
	t.Run("a directory of objects without a root", func(t *testing.T) {
		r := newWorkTree(t)
		for _, name := range []string{"x", "y", "z"} {
			r.put("old/"+name, trackedObject(name, 2))
		}
		r.Commit(nil)
		r.Git("mv", "old", "new")
		r.put("new/x", forgedObject("x"))
		r.Remove("new/y")
		r.inEachMode(t, paths("new"), 2, "HIS001 HIS003")
	})
	t.Run("a loss in a store that stays outside is not reported", func(t *testing.T) {
		r := newWorkTree(t)
		r.Remove("store/near")
		r.put("taken/a", forgedObject("a"))
		r.inEachMode(t, paths("taken"), 1, "HIS001")
	})
}

func TestALinkHidesNoLoss(t *testing.T) {
	for link, codes := range map[string]string{"store/near/link": "E090 HIS003", "store/near/a": "E090 HIS003"} {
		t.Run(link, func(t *testing.T) {
			r := newWorkTree(t)
			r.Remove("store/near/a")
			if err := os.Symlink("b", link); err != nil {
				t.Skip("this system makes no links: ", err)
			}
			r.inEachMode(t, lint.Options{}, 0, codes)
		})
	}
}

func TestAMergeIsComparedWithBothParents(t *testing.T) {
	withThirdVersion := func(text string) ocfltest.Object {
		return ocfltest.NewObject("urn:example:a", trackedVersions[0], trackedVersions[1], ocfltest.Change{"c": text})
	}
	addVersion := func(text string) func(workTree) {
		return func(r workTree) { r.put("store/near/a", withThirdVersion(text)) }
	}
	addObject := func(r workTree) { r.put("store/far/d", trackedObject("d", 1)) }
	removeObject := func(r workTree) { r.Remove("store/near/b") }
	moveObject := func(r workTree) { r.Git("mv", "store/near/a", "store/far/a") }
	for name, test := range map[string]struct {
		theirs, ours    func(workTree)
		strategy, codes string
	}{
		"both changes are kept":     {addVersion("theirs"), addObject, "recursive", ""},
		"their version is replaced": {addVersion("theirs"), addVersion("ours"), "ours", "HIS001"},
		"their version is dropped":  {addVersion("theirs"), addObject, "ours", "HIS002"},
		"their object is dropped":   {addObject, addVersion("ours"), "ours", "HIS003"},
		"dropped behind our move":   {addVersion("theirs"), moveObject, "ours", "HIS002"},
		"our earlier removal":       {addObject, removeObject, "recursive", ""},
	} {
		t.Run(name, func(t *testing.T) {
			r := newWorkTree(t)
			r.Git("switch", "--create", "published")
			test.theirs(r)
			published := r.Commit(nil)
			r.Git("switch", "main")
			test.ours(r)
			r.Commit(nil)
			r.Git("merge", "--no-commit", "--strategy", test.strategy, "published")
			if got := run(t, staged).expect(t, test.codes); test.codes != "" {
				got.expectText(t, "the merged branch")
			}

			// This is all that git tells the hook pre-merge-commit.
			r.Remove(".git/MERGE_HEAD")
			t.Setenv("GITHEAD_"+published, "published")
			run(t, staged).expect(t, test.codes)
		})
	}
}

func TestANewObjectRepeatsAnIDUnderALayout(t *testing.T) {
	proper, wrong := "store/"+ocfltest.ObjectPath("urn:example:a"), "store/"+ocfltest.ObjectPath("urn:example:z")
	for name, test := range map[string]struct{ older, newer, codes string }{
		"the new one is misplaced": {proper, wrong, "E037 E083"},
		"the old one is misplaced": {wrong, proper, "E037"},
	} {
		t.Run(name, func(t *testing.T) {
			r := newWorkTree(t)
			r.Remove("store")
			ocfltest.Root(trackedObject("b", 1)).Write(t, r.Path("store"))
			r.put(test.older, trackedObject("a", 1))
			r.Commit(nil)
			r.put(test.newer, trackedObject("a", 1))
			r.inEachMode(t, lint.Options{}, 1, test.codes)
			if test.older == proper {
				r.Git("sparse-checkout", "set", "docs")
				run(t, sinceParent).expect(t, test.codes)
			}
		})
	}
}

func TestANewObjectRepeatsAnIDOutsideThePath(t *testing.T) {
	r := newWorkTree(t)
	r.put("store/far/copy", trackedObject("a", 1))
	r.inEachMode(t, paths("store/far"), 1, "E037")

	r.put("store/far/d", trackedObject("d", 1))
	r.Stage(nil)
	blob := r.Git("rev-parse", "HEAD:store/near/b/inventory.json")
	r.Remove(".git/objects/" + blob[:2] + "/" + blob[2:])
	run(t, staged).expect(t, "RUN001").expectText(t, "store/near/b", "its id is needed")
}
