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

func TestAFailureStandsUntilItIsLookedFor(t *testing.T) {
	t.Run("moved", func(t *testing.T) {
		k := keep(t, 1)
		k.rot(0)
		k.whole("E092")
		k.tree.Move(keptPath(0), "elsewhere")
		k.night(lint.Options{NoFixity: true}, "E083 HIS005")
	})
	t.Run("stopped by a fault of the root", func(t *testing.T) {
		k := keep(t, 1)
		k.tree.Move(keptPath(0), "elsewhere")
		k.whole("E083")
		k.tree["ocfl_layout.json"] = "{"
		k.whole("E070 HIS005")
	})
}

func TestAMoveIsNoLoss(t *testing.T) {
	bare := func(t *testing.T) *keptStore {
		t.Helper()
		k := keep(t, 0)
		k.tree = ocfltest.Tree{"0=ocfl_1.1": "ocfl_1.1\n"}
		k.tree.Add("a", keptObject(0).Tree())
		k.tree.Add("b", keptObject(1).Tree())
		k.whole("")
		k.tree.Remove("a", "b")
		return k
	}
	update := ocfltest.Change{"b.txt": "b"}
	t.Run("with a new version, beyond the budget", func(t *testing.T) {
		k := bare(t)
		k.tree.Add("c", keptObject(0, update).Tree())
		k.tree.Add("d", keptObject(1, update).Tree())
		k.night(oneObject, "")
		k.tree.Remove("d")
		k.tree.Add("d", keptObject(1).Tree())
		k.whole("")
	})
	t.Run("swapped, and one checked by id", func(t *testing.T) {
		k := bare(t)
		k.tree.Add("a", keptObject(1).Tree())
		k.tree.Add("b", keptObject(0).Tree())
		k.night(lint.Options{IDs: []string{keptID(0)}}, "")
		k.whole("")
	})
	t.Run("twins that have changed are still twins", func(t *testing.T) {
		k := bare(t)
		k.tree.Add("a", keptObject(0).Tree())
		k.tree.Add("b", keptObject(1).Tree())
		k.tree.Add("c", keptObject(1).Tree())
		k.whole("E037")
		for dir, n := range map[string]int{"a": 0, "b": 1, "c": 1} {
			k.tree.Add(dir, keptObject(n, update).Tree())
		}
		k.night(oneObject, "E037")
	})
	t.Run("back in its place, and checked by id", func(t *testing.T) {
		k := keep(t, 1)
		k.tree.Move(keptPath(0), "elsewhere")
		k.whole("E083")
		k.tree.Move("elsewhere", keptPath(0))
		if got := k.night(lint.Options{IDs: []string{keptID(0)}}, "").Ledger; got.Objects != 1 || got.Failed != 0 {
			t.Errorf("the ledger is %+v", got)
		}
	})
}

func TestALedgerOverSeveralRoots(t *testing.T) {
	k := keep(t, 0)
	k.tree = ocfltest.Tree{}
	k.tree.Add("one", ocfltest.Root(keptObject(0), keptObject(1)))
	k.tree.Add("two", ocfltest.Root(keptObject(2), keptObject(3)))
	k.whole("")
	part := lint.Options{Paths: []string{filepath.Join(k.dir, "one")}}
	if got := k.night(part, "").ofObjects(t, 2).Ledger; got.Objects != 4 {
		t.Errorf("the ledger is %+v", got)
	}
	k.tree.Move("two/"+keptPath(3), "one/"+keptPath(3))
	k.night(part, "")
	k.tree.Move("one/"+keptPath(3), "two/"+keptPath(3))
	k.whole("")
	k.dir += "-moved"
	part.Paths[0] = filepath.Join(k.dir, "one")
	k.night(part, "RUN009")
	k.tree.Remove("two")
	k.tree["two/.keep"] = ""
	k.whole("E003 E063 RUN013")
	k.tree.Remove("one/" + keptPath(0)[:3])
	k.night(part, "HIS003")
}

func TestAnUnopenedObjectIsListedUntilItIsRead(t *testing.T) {
	k := keep(t, 2)
	k.whole("")
	spy := &storetest.Spy{Before: func(call storetest.Call) error {
		if strings.HasSuffix(call.Path, keptPath(0)) {
			return errDiskFault
		}
		return nil
	}}
	k.night(lint.Options{}.WithStorage(spy.Wrap), "RUN001")
	if status := k.status(); len(status.Problems) != 1 || status.Problems[0].Condition != "incomplete" {
		t.Errorf("the status is %+v", status)
	}
}

func TestAPartialRunReportsAReplacedObject(t *testing.T) {
	k := keep(t, 2)
	k.whole("")
	k.put(0, keptObject(7))
	k.night(lint.Options{Paths: []string{filepath.Join(k.dir, keptPath(0))}}, "E083 HIS003")
}

func TestAnIgnoredRewriteHidesNoLaterRollback(t *testing.T) {
	k := keep(t, 1)
	k.whole("")
	forged := []ocfltest.Change{{"a.txt": "forged"}, {"b.txt": "beta"}}
	ignoring := lint.Options{Ignore: []string{"HIS001"}}
	k.put(0, ocfltest.NewObject(keptID(0), forged...))
	k.night(ignoring, "")
	k.put(0, ocfltest.NewObject(keptID(0), forged[0]))
	k.night(ignoring, "HIS002")
	k.whole("HIS001 HIS002")
}

func TestRestoringAForgedObjectIsNoRollback(t *testing.T) {
	k := keep(t, 1)
	k.whole("")
	k.put(0, ocfltest.NewObject(keptID(0), ocfltest.Change{"a.txt": "forged"}, ocfltest.Change{"b.txt": "beta"}))
	k.whole("HIS001")
	k.night(lint.Options{Select: []string{"E092"}}, "")
	k.put(0, keptObject(0))
	k.whole("")
}
