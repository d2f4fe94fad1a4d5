package lint_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/internal/store/storetest"
	"github.com/ocfl-lint/ocfl-lint/lint"
)

var oneObject = lint.Options{Budget: "1%"}

func TestAFailureStaysOpenUntilItsCheckIsRepeated(t *testing.T) {
	t.Run("moved", func(t *testing.T) {
		k := newLedgerStore(t, 1)
		k.corrupt(0)
		k.expectFullRun("E092")
		k.tree.Move(storedPath(0), "elsewhere")
		k.expectRun(lint.Options{NoFixity: true}, "E083 HIS005")
	})
	t.Run("stopped by a fault of the root", func(t *testing.T) {
		k := newLedgerStore(t, 1)
		k.tree.Move(storedPath(0), "elsewhere")
		k.expectFullRun("E083")
		k.tree["ocfl_layout.json"] = "{"
		k.expectFullRun("E070 HIS005")
	})
}

func TestAMoveIsNoLoss(t *testing.T) {
	bare := func(t *testing.T) *ledgerStore {
		t.Helper()
		k := newLedgerStore(t, 0)
		k.tree = ocfltest.Tree{"0=ocfl_1.1": "ocfl_1.1\n"}
		k.tree.Add("a", storedObject(0).Tree())
		k.tree.Add("b", storedObject(1).Tree())
		k.expectFullRun("")
		k.tree.Remove("a", "b")
		return k
	}
	update := ocfltest.Change{"b.txt": "b"}
	t.Run("with a new version, beyond the budget", func(t *testing.T) {
		k := bare(t)
		k.tree.Add("c", storedObject(0, update).Tree())
		k.tree.Add("d", storedObject(1, update).Tree())
		k.expectRun(oneObject, "")
		k.tree.Remove("d")
		k.tree.Add("d", storedObject(1).Tree())
		k.expectFullRun("")
	})
	t.Run("swapped, and one checked by id", func(t *testing.T) {
		k := bare(t)
		k.tree.Add("a", storedObject(1).Tree())
		k.tree.Add("b", storedObject(0).Tree())
		k.expectRun(lint.Options{IDs: []string{storedID(0)}}, "")
		k.expectFullRun("")
	})
	t.Run("duplicates that have changed are still duplicates", func(t *testing.T) {
		k := bare(t)
		k.tree.Add("a", storedObject(0).Tree())
		k.tree.Add("b", storedObject(1).Tree())
		k.tree.Add("c", storedObject(1).Tree())
		k.expectFullRun("E037")
		for dir, n := range map[string]int{"a": 0, "b": 1, "c": 1} {
			k.tree.Add(dir, storedObject(n, update).Tree())
		}
		k.expectRun(oneObject, "E037")
	})
	t.Run("back in its place, and checked by id", func(t *testing.T) {
		k := newLedgerStore(t, 1)
		k.tree.Move(storedPath(0), "elsewhere")
		k.expectFullRun("E083")
		k.tree.Move("elsewhere", storedPath(0))
		byID := lint.Options{IDs: []string{storedID(0)}}
		if got := k.expectRun(byID, "").Ledger; got.Objects != 1 || got.Failed != 0 {
			t.Errorf("the ledger is %+v", got)
		}
	})
}

func TestALedgerOverSeveralRoots(t *testing.T) {
	k := newLedgerStore(t, 0)
	k.tree = ocfltest.Tree{}
	k.tree.Add("one", ocfltest.Root(storedObject(0), storedObject(1)))
	k.tree.Add("two", ocfltest.Root(storedObject(2), storedObject(3)))
	k.expectFullRun("")
	part := lint.Options{Paths: []string{filepath.Join(k.dir, "one")}}
	if got := k.expectRun(part, "").expectObjects(t, 2).Ledger; got.Objects != 4 {
		t.Errorf("the ledger is %+v", got)
	}
	k.tree.Move("two/"+storedPath(3), "one/"+storedPath(3))
	k.expectRun(part, "")
	k.tree.Move("one/"+storedPath(3), "two/"+storedPath(3))
	k.expectFullRun("")
	k.dir += "-moved"
	part.Paths[0] = filepath.Join(k.dir, "one")
	k.expectRun(part, "RUN009")
	k.tree.Remove("two")
	k.tree["two/.keep"] = ""
	k.expectFullRun("E003 E063 RUN013")
	k.tree.Remove("one/" + storedPath(0)[:3])
	k.expectRun(part, "HIS003")
}

func TestAnUnopenedObjectIsListedUntilItIsRead(t *testing.T) {
	k := newLedgerStore(t, 2)
	k.expectFullRun("")
	spy := &storetest.Spy{Before: func(call storetest.Call) error {
		if strings.HasSuffix(call.Path, storedPath(0)) {
			return errDiskFault
		}
		return nil
	}}
	k.expectRun(lint.Options{}.WithStorage(spy.Wrap), "RUN001")
	if status := k.status(); len(status.Problems) != 1 || status.Problems[0].Condition != "incomplete" {
		t.Errorf("the status is %+v", status)
	}
}

func TestAPartialRunReportsAReplacedObject(t *testing.T) {
	k := newLedgerStore(t, 2)
	k.expectFullRun("")
	k.put(0, storedObject(7))
	k.expectRun(lint.Options{Paths: []string{filepath.Join(k.dir, storedPath(0))}}, "E083 HIS003")
}

func TestAnIgnoredRewriteHidesNoLaterRollback(t *testing.T) {
	k := newLedgerStore(t, 1)
	k.expectFullRun("")
	forged := []ocfltest.Change{{"a.txt": "forged"}, {"b.txt": "beta"}}
	ignoring := lint.Options{Ignore: []string{"HIS001"}}
	k.put(0, ocfltest.NewObject(storedID(0), forged...))
	k.expectRun(ignoring, "")
	k.put(0, ocfltest.NewObject(storedID(0), forged[0]))
	k.expectRun(ignoring, "HIS002")
	k.expectFullRun("HIS001 HIS002")
}

func TestRestoringAForgedObjectIsNoRollback(t *testing.T) {
	k := newLedgerStore(t, 1)
	k.expectFullRun("")
	k.put(0, ocfltest.NewObject(storedID(0), ocfltest.Change{"a.txt": "forged"}, ocfltest.Change{"b.txt": "beta"}))
	k.expectFullRun("HIS001")
	k.expectRun(lint.Options{Select: []string{"E092"}}, "")
	k.put(0, storedObject(0))
	k.expectFullRun("")
}
