package lint_test

import (
	"archive/tar"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ledger"
	"github.com/ocfl-lint/ocfl-lint/internal/mode/audit"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/lint"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// copied returns another copy of the store, which has the same ledger.
func (k *ledgerStore) copied() *ledgerStore {
	return &ledgerStore{k.t, maps.Clone(k.tree), filepath.Join(k.t.TempDir(), "copy"), k.ledger}
}

// withReplica writes the replica, and adds it to the options.
func withReplica(o lint.Options, replica *ledgerStore) lint.Options {
	o.Replicas = replica.options(lint.Options{}).Paths
	return o
}

// flatten moves every object of a root to where another layout puts it.
func (k *ledgerStore) flatten(count int) {
	flat := ocfltest.Tree{
		"0=ocfl_1.1":       "ocfl_1.1\n",
		"ocfl_layout.json": `{"extension": "0004-hashed-n-tuple-storage-layout", "description": "Flat"}`,
		"extensions/0004-hashed-n-tuple-storage-layout/config.json": `{
			"extensionName": "0004-hashed-n-tuple-storage-layout", "tupleSize": 0, "numberOfTuples": 0}`,
	}
	for n := range count {
		flat.Add(flatPath(n), k.tree.Sub(storedPath(n)))
	}
	k.tree = flat
}

func flatPath(n int) string { return filepath.Base(storedPath(n)) }

func TestVerificationAndFailureBelongToACopy(t *testing.T) {
	t.Parallel()
	k, n := newLedgerStore(t, 4), lastOf(4)
	sound := k.copied()
	k.corrupt(n)
	k.expectFullRun("E092")
	if got := sound.expectRun(lint.Options{NoFixity: true}, "HIS005 RUN009").Ledger; got.NeverVerified != 4 {
		t.Errorf("the new copy has %+v", got)
	}
	sound.expectRun(oneObject, "")
	sound.wantCondition(n, ledger.Verified)
	if got := k.expectRun(oneObject, "HIS005").Ledger; got.Objects != 4 || got.Verified != 3 {
		t.Errorf("the first copy has %+v", got)
	}
	if copies := k.status().Copies; len(copies) != 2 || copies[0].Failed != 1 || copies[1].Failed != 0 {
		t.Errorf("the copies are %+v", copies)
	}
}

func TestHistoryBelongsToAnID(t *testing.T) {
	t.Parallel()
	k := newLedgerStore(t, 3)
	k.expectFullRun("")
	other := k.copied()
	other.expectRun(lint.Options{}, "RUN009")
	k.put(0, storedObject(0, secondVersion))
	k.put(1, storedObject(1, secondVersion))
	k.put(3, storedObject(3))
	k.expectFullRun("")
	other.put(1, storedObject(1, forgedFirst))
	other.expectFullRun("HIS001 HIS002 HIS003")
	k.expectFullRun("")
	other.tree = maps.Clone(k.tree)
	other.expectFullRun("")

	k.put(2, ocfltest.NewObject(storedID(2), forgedFirst))
	k.expectFullRun("HIS001")
	k.accept(2)
	other.expectRun(oneObject, "HIS001")
	other.tree = maps.Clone(k.tree)
	other.expectFullRun("")

	k.put(0, storedObject(0))
	k.expectFullRun("HIS002")
	k.accept(0)
	k.put(0, storedObject(0, forgedFirst))
	k.expectFullRun("")
}

func TestARenameOrALinkIsTheSameCopy(t *testing.T) {
	t.Parallel()
	k := newLedgerStore(t, 2)
	o := k.options(oneObject)
	k.run(o)
	k.run(o)
	renamed, link := k.dir+"-renamed", k.dir+"-link"
	succeeds(t, os.Rename(k.dir, renamed))
	if os.Symlink(renamed, link) != nil {
		link = renamed
	}
	for _, path := range []string{renamed, link} {
		o.Paths = []string{path}
		if got := run(t, o).expect(t, "").Ledger; got.Verified != 2 {
			t.Errorf("at %s, the ledger has %+v", path, got)
		}
	}
}

func TestABudgetTakesAnObjectWithAllItsCopies(t *testing.T) {
	t.Parallel()
	k, n := newLedgerStore(t, 4), lastOf(4)
	replica := k.copied()
	replica.corrupt(n)
	replica.flatten(4)
	for night := 1; night <= 4; night++ {
		want := map[int]string{4: "E092"}[night]
		r := k.expectRun(withReplica(lint.Options{Budget: "25%"}, replica), want).expectObjects(t, 2)
		if r.DeferredObjects != 6 || r.Ledger.Objects != 8 || r.Copies[0].Ledger.Verified != night {
			t.Errorf("night %d: %+v, %+v", night, r.Summary, r.Copies[0].Ledger)
		}
	}
	r := k.expectRun(withReplica(oneObject, replica), "HIS005")
	if !strings.HasPrefix(r.findings[0].Path, filepath.ToSlash(replica.dir)) || r.Copies[1].Ledger.Failed != 1 {
		t.Errorf("got %+v:\n%s", r.Copies[1].Ledger, r)
	}
	k.expectRun(oneObject, "")
	k.expectRun(withReplica(lint.Options{Recheck: true}, replica), "E092").expectObjects(t, 2)
}

func TestADifferenceBetweenCopiesStaysOpen(t *testing.T) {
	t.Parallel()
	for code, change := range map[string]func(*ledgerStore){
		"REP001": func(k *ledgerStore) { k.put(4, storedObject(4)) },
		"REP002": func(k *ledgerStore) { k.put(3, storedObject(3, secondVersion)) },
	} {
		k := newLedgerStore(t, 4)
		replica := k.copied()
		k.expectRun(withReplica(lint.Options{}, replica), "")
		change(k)
		k.expectRun(withReplica(oneObject, replica), code)
		k.run(k.options(withReplica(oneObject, replica))) // it is taken once more, for its listing
		k.expectRun(withReplica(oneObject, replica), "HIS005").expectText(t, code)
		k.expectRun(lint.Options{}, "")
		k.expectRun(withReplica(oneObject, replica), "HIS005")
		replica.tree = maps.Clone(k.tree)
		if got := k.expectRun(withReplica(oneObject, replica), "").Ledger; got.Failed+got.Gone+got.Unverified != 0 {
			t.Errorf("%s: the ledger has %+v", code, got)
		}
	}
}

func TestAnEmptyReplicaIsOneFinding(t *testing.T) {
	t.Parallel()
	k := newLedgerStore(t, 2)
	replica := k.copied()
	k.expectRun(withReplica(lint.Options{}, replica), "")
	replica.tree = ocfltest.Tree{}
	k.expectRun(withReplica(lint.Options{}, replica), "E003")
	k.expectRun(withReplica(oneObject, replica), "E003")
}

func TestAnObjectMovesToAnotherShard(t *testing.T) {
	t.Parallel()
	const count = 12
	k := newLedgerStore(t, count)
	night := func(o lint.Options) (failing string) {
		objects := map[string]bool{}
		for shard := range 2 {
			k.ledger, o.Shard = filepath.Join(filepath.Dir(k.ledger), fmt.Sprint(shard)), fmt.Sprint(shard, "/2")
			for _, f := range k.run(k.options(o)).findings {
				objects[f.Object] = true
				if f.Code == "HIS003" {
					t.Errorf("%s is called gone", f.Object)
				}
			}
		}
		return fmt.Sprint(len(objects))
	}
	for n := range count / 2 {
		k.corrupt(n)
	}
	night(lint.Options{})
	for n := count / 2; n < count; n++ {
		k.put(n, ocfltest.NewObject(storedID(n), forgedFirst))
	}
	k.flatten(count)
	for range 2 {
		if got := night(lint.Options{NoFixity: true}); got != fmt.Sprint(count) {
			t.Errorf("%s objects are reported, want all", got)
		}
	}
	for n := range count / 2 {
		k.tree.Add(flatPath(n), storedObject(n).Tree())
	}
	for n := count / 2; n < count; n++ {
		for shard := range 2 {
			k.ledger = filepath.Join(filepath.Dir(k.ledger), fmt.Sprint(shard))
			if slices.ContainsFunc(k.status().Problems, func(o audit.Object) bool { return o.ID == storedID(n) }) {
				k.accept(n)
			}
		}
	}
	for range 2 {
		if got := night(lint.Options{}); got != "0" {
			t.Errorf("%s restored or accepted objects are reported", got)
		}
	}
	mine := k.status().Objects
	k.ledger = filepath.Join(filepath.Dir(k.ledger), "0")
	if all := mine + k.status().Objects; all != count {
		t.Errorf("the ledgers hold %d objects", all)
	}
}

func TestAMoveWithABrokenInventoryIsNoLoss(t *testing.T) {
	t.Parallel()
	k := newLedgerStore(t, 2)
	k.expectFullRun("")
	k.flatten(2)
	sound := maps.Clone(k.tree)
	k.tree[flatPath(0)+"/inventory.json"], k.tree[flatPath(0)+"/v1/inventory.json"] = "{", "{"
	if codes := k.run(k.options(lint.Options{})).codes(); strings.Contains(codes, "HIS") {
		t.Errorf("got %s", codes)
	}
	k.tree = sound
	k.tree.Add(flatPath(0), ocfltest.NewObject(storedID(0), forgedFirst).Tree())
	k.expectRun(oneObject, "HIS001")
}

// tarOf returns a tree as the bytes of a tar file.
func tarOf(t *testing.T, tree ocfltest.Tree) string {
	t.Helper()
	var data strings.Builder
	archive := tar.NewWriter(&data)
	succeeds(t, errors.Join(archive.AddFS(os.DirFS(tree.TempDir(t))), archive.Close()))
	return data.String()
}

func TestAnObjectKeepsItsHistoryWhenItsLayerIsArchived(t *testing.T) {
	t.Parallel()
	const first, second = "1700000000000", "1700000000001"
	k := newLedgerStore(t, 3)
	k.corrupt(0)
	layer := k.tree
	k.tree = ocfltest.Tree{"archive/": ""}
	k.tree.Add("staging/"+first, layer)
	layers := lint.Options{Paths: []string{"layers:" + k.dir + "/staging," + k.dir + "/archive"}}
	k.expectRun(layers, "E092")
	k.tree = ocfltest.Tree{"archive/" + first + ".tar": tarOf(t, layer), "staging/" + second + "/": ""}
	layers.NoFixity = true
	if got := k.expectRun(layers, "HIS005").Ledger; got.Objects != 3 || got.Verified != 2 {
		t.Errorf("the ledger has %+v", got)
	}
	k.tree.Add("staging/"+second+"/"+storedPath(1), ocfltest.NewObject(storedID(1), forgedFirst).Tree())
	k.expectRun(layers, "HIS001 HIS005")
	k.wantEvents(2, "1 first seen, 1 verified")
}

func TestAProblemStaysOpenInAnUnopenedArchive(t *testing.T) {
	t.Parallel()
	k := newLedgerStore(t, 1)
	k.corrupt(0)
	damaged := tarOf(t, k.tree)
	k.tree = ocfltest.Tree{"delivery.tar": damaged}
	k.tree.Add("root", ocfltest.Root(storedObject(1)))
	k.expectRun(lint.Options{Archives: true}, "E092")
	k.expectRun(lint.Options{Archives: true, Budget: "1%"}, "E092")
	k.expectRun(lint.Options{Archives: true, Budget: "1%"}, "HIS005")
	k.expectFullRun("HIS005 RUN011")
}

func TestALinkHidesOnlyWhatLiesBehindIt(t *testing.T) {
	t.Parallel()
	k := newLedgerStore(t, 0)
	k.tree = ocfltest.Tree{"0=ocfl_1.1": "ocfl_1.1\n"}
	for n := range 3 {
		k.tree.Add(fmt.Sprint("branch/", n), storedObject(n).Tree())
	}
	k.expectFullRun("")
	k.tree.Remove("branch/1", "branch/2")
	o := k.options(lint.Options{})
	if os.Symlink("0", filepath.Join(k.dir, "branch", "1")) != nil {
		t.Skip("this test needs links")
	}
	k.run(o).expect(t, "E090 HIS003")
}

func TestARepairIsAnEvent(t *testing.T) {
	t.Parallel()
	k := newLedgerStore(t, 1)
	k.tree.Remove(storedPath(0) + "/0=ocfl_object_1.1")
	k.expectFullRun("E003")
	fix := lint.FixOptions{Apply: true, Backup: t.TempDir()}
	_, err := lint.Fix(t.Context(), k.options(lint.Options{}), fix, func(rules.Finding) error { return nil })
	succeeds(t, err)
	k.wantEvents(0, "1 first seen, 1 failed, 2 repaired, 2 mended, 2 verified")
}

func TestARunWithoutBagsClearsNoFaultOfABag(t *testing.T) {
	t.Parallel()
	k := newLedgerStore(t, 1)
	k.put(0, storedObject(0, ocfltest.Change{"bagit.txt": "not a declaration"}))
	found := k.run(k.options(lint.Options{Bags: true})).codes()
	if !strings.HasPrefix(found, "BAG") {
		t.Fatalf("got %q", found)
	}
	k.expectFullRun("HIS005").expectText(t, "only a run with the flag that checks BAG")
	k.expectRun(lint.Options{Ignore: []string{"BAG"}}, "")
	k.expectFullRun("HIS005")
}
