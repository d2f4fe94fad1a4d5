package lint_test

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/ledger"
	"github.com/ocfl-lint/ocfl-lint/internal/mode/audit"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/internal/store/storetest"
	"github.com/ocfl-lint/ocfl-lint/lint"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// ledgerStore is a store with a ledger. Each run first writes the tree anew.
type ledgerStore struct {
	t           *testing.T
	tree        ocfltest.Tree
	dir, ledger string
}

func storedID(n int) string { return fmt.Sprint("urn:example:", n) }

func storedPath(n int) string { return ocfltest.ObjectPath(storedID(n)) }

func storedObject(n int, more ...ocfltest.Change) ocfltest.Object {
	first := ocfltest.Change{"a.txt": strings.Repeat("a", 100_000)}
	return ocfltest.NewObject(storedID(n), append([]ocfltest.Change{first}, more...)...)
}

// newLedgerStore makes a root with the objects 0 to count-1.
func newLedgerStore(t *testing.T, count int) *ledgerStore {
	t.Helper()
	var objects []ocfltest.Object
	for n := range count {
		objects = append(objects, storedObject(n))
	}
	dir, file := filepath.Join(t.TempDir(), "store"), filepath.Join(t.TempDir(), "ledger.db")
	return &ledgerStore{t, ocfltest.Root(objects...), dir, file}
}

func (k *ledgerStore) options(o lint.Options) lint.Options {
	k.t.Helper()
	succeeds(k.t, errors.Join(os.RemoveAll(k.dir), os.Mkdir(k.dir, 0o777)))
	k.tree.Write(k.t, k.dir)
	// A file keeps its time, so that damage which keeps its size shows only when it is read.
	for name := range k.tree {
		succeeds(k.t, os.Chtimes(filepath.Join(k.dir, name), time.Time{}, time.Unix(1e9, 0)))
	}
	if o.Ledger = k.ledger; o.Paths == nil {
		o.Paths = []string{k.dir}
	}
	return o
}

func (k *ledgerStore) expectRun(o lint.Options, codes string) result {
	k.t.Helper()
	return k.run(k.options(o)).expect(k.t, codes)
}

// run leaves out the note that the ledger is new.
func (k *ledgerStore) run(o lint.Options) result {
	k.t.Helper()
	r := run(k.t, o)
	r.findings = slices.DeleteFunc(r.findings, func(f rules.Finding) bool {
		return f.Code == "RUN009" && strings.Contains(f.Message, "is new")
	})
	return r
}

func (k *ledgerStore) expectFullRun(codes string) result {
	k.t.Helper()
	return k.expectRun(lint.Options{}, codes)
}

func (k *ledgerStore) put(n int, object ocfltest.Object) {
	maps.DeleteFunc(k.tree, func(name, _ string) bool { return strings.HasPrefix(name, storedPath(n)) })
	k.tree.Add(storedPath(n), object.Tree())
}

func (k *ledgerStore) corrupt(n int) {
	k.tree[storedPath(n)+"/v1/content/a.txt"] = strings.Repeat("b", 100_000)
}

func (k *ledgerStore) accept(n int, codes ...string) {
	k.t.Helper()
	l, err := ledger.OpenExisting(k.ledger)
	if err != nil {
		k.t.Fatal(err)
	}
	defer l.Close()
	decision := audit.Decision{Time: time.Now(), Reason: "Agreed", Codes: codes}
	if _, err := audit.Accept(l, decision, storedID(n)); err != nil {
		k.t.Fatal(err)
	}
}

// failingAt makes every call on the paths that end so fail.
func failingAt(o lint.Options, end string) lint.Options {
	return o.WithStorage((&storetest.Spy{Before: func(c storetest.Call) error {
		if strings.HasSuffix(c.Path, end) {
			return fs.ErrPermission
		}
		return nil
	}}).Wrap)
}

func TestEachKindOfBudgetCoversTheStore(t *testing.T) {
	for budget, each := range map[string]int{"50%": 3, "250kB": 2, "1B": 1, "1ns": 1, "1h": 6} {
		t.Run(budget, func(t *testing.T) {
			k := newLedgerStore(t, 6)
			for done := each; done <= 6; done += each {
				r := k.expectRun(lint.Options{Budget: budget}, "")
				if r.Objects != each || r.DeferredObjects != 6-each || !r.Complete || r.Ledger.NeverVerified != 6-done {
					t.Fatalf("after %d objects: %+v, %+v", done, r.Summary, r.Ledger)
				}
			}
		})
	}
}

func TestChangedObjectIsCheckedFirst(t *testing.T) {
	k := newLedgerStore(t, 6)
	k.expectFullRun("")
	k.put(4, storedObject(4, ocfltest.Change{"b.txt": "new"}))
	k.corrupt(4)
	k.expectRun(lint.Options{Budget: "1B"}, "E092")
	k.expectRun(lint.Options{Budget: "1B"}, "HIS005")
}

func TestSecondSidecarGivesNoPriority(t *testing.T) {
	k := newLedgerStore(t, 2)
	object := storedObject(0)
	object.Algorithm = "sha256"
	k.put(0, object)
	k.tree[storedPath(0)+"/inventory.json.sha512"] = strings.Repeat("0", 128) + " inventory.json\n"
	for range 2 {
		k.run(k.options(lint.Options{Budget: "50%"}))
	}
	k.corrupt(1)
	var codes []string
	for range 2 {
		codes = append(codes, k.run(k.options(lint.Options{Budget: "50%"})).codes())
	}
	if !strings.Contains(strings.Join(codes, " "), "E092") {
		t.Errorf("a cycle gave %s", codes)
	}
}

func TestContentFailureNeedsContentToClear(t *testing.T) {
	k := newLedgerStore(t, 2)
	k.corrupt(0)
	k.expectFullRun("E092")
	k.tree[storedPath(0)+"/inventory.json"], k.tree[storedPath(0)+"/v1/inventory.json"] = "{", "{"
	if codes := k.run(k.options(lint.Options{})).codes(); !strings.Contains(codes, "HIS005") {
		t.Errorf("a broken inventory gave %s", codes)
	}
	k.put(0, storedObject(0))
	k.expectRun(lint.Options{NoFixity: true}, "HIS005")
	k.expectRun(lint.Options{Select: []string{"HIS"}}, "")
	k.expectRun(failingAt(lint.Options{}, storedPath(0)+"/v1/content/a.txt"), "HIS005 RUN001")
	k.expectRun(lint.Options{IDs: []string{storedID(1)}}, "")
	k.expectRun(lint.Options{IDs: []string{storedID(0)}}, "")
	k.expectRun(lint.Options{NoFixity: true}, "")
}

func TestRewrittenHistory(t *testing.T) {
	second := ocfltest.Change{"b.txt": "beta"}
	edit := func(from, to string) func(*ledgerStore) {
		return func(k *ledgerStore) { k.tree.ReplaceInInventories(storedPath(0), from, to) }
	}
	for name, tt := range map[string]struct {
		change func(*ledgerStore)
		codes  string
	}{
		"content": {
			func(k *ledgerStore) { k.put(0, storedObject(0, ocfltest.Change{"b.txt": "forged"})) }, "HIS001",
		},
		"logical path": {edit(`"b.txt"`, `"c.txt"`), "HIS001"},
		"metadata":     {edit(`"message": "`, `"message": "Not `), "HIS001"},
		"rollback":     {func(k *ledgerStore) { k.put(0, storedObject(0)) }, "HIS002"},
		"another":      {func(k *ledgerStore) { k.put(0, ocfltest.NewObject(storedID(0), second)) }, "HIS001 HIS002"},
		"gone":         {func(k *ledgerStore) { k.tree.Remove(storedPath(0)) }, "HIS003"},
	} {
		t.Run(name, func(t *testing.T) {
			k := newLedgerStore(t, 2)
			k.expectFullRun("")
			k.put(0, storedObject(0, second))
			k.expectFullRun("")
			tt.change(k)
			k.expectRun(lint.Options{NoFixity: true}, tt.codes)
			k.expectFullRun(tt.codes)
			k.put(0, storedObject(0, second))
			k.expectFullRun("")
			tt.change(k)
			k.expectRun(lint.Options{Budget: "1B"}, tt.codes)
			k.accept(0)
			k.expectFullRun("")
		})
	}
}

func TestRestoringDamageIsNoRewrite(t *testing.T) {
	for _, file := range []string{"inventory.json", "v1/inventory.json", "v1/inventory.json.sha512"} {
		k := newLedgerStore(t, 1)
		sound := storedObject(0, ocfltest.Change{"b.txt": "beta"})
		for range 2 {
			k.put(0, sound)
			name := storedPath(0) + "/" + file
			k.tree[name] = strings.NewReplacer("example", "exbmple", "1", "2").Replace(k.tree[name])
			if codes := k.run(k.options(lint.Options{})).codes(); codes == "" || strings.Contains(codes, "HIS") {
				t.Errorf("damage to %s gave %q", file, codes)
			}
			k.put(0, sound)
			k.expectFullRun("")
		}
	}
}

func TestOverdueObjects(t *testing.T) {
	k := newLedgerStore(t, 3)
	o := lint.Options{Budget: "1B", MaxAge: "1ns"}
	k.expectRun(o, "")
	if r := k.expectRun(o, "HIS004 HIS004"); r.Failed || !strings.Contains(r.String(), "never been verified") {
		t.Errorf("got %+v:\n%s", r.Summary, r)
	}
	k.expectRun(lint.Options{Budget: "1B", MaxAge: "1d"}, "")
}

func TestLedgerFollowsItsStore(t *testing.T) {
	k := newLedgerStore(t, 3)
	k.expectFullRun("")
	k.dir = filepath.Join(t.TempDir(), "elsewhere")
	k.expectFullRun("RUN009")

	// Another layout moves every object.
	k.tree = ocfltest.Tree{"0=ocfl_1.1": "ocfl_1.1\n"}
	for n := range 3 {
		k.tree.Add(fmt.Sprint(n), storedObject(n).Tree())
	}
	if r := k.expectRun(lint.Options{Budget: "1B"}, ""); r.Ledger.Objects != 3 || r.Ledger.NeverVerified != 0 {
		t.Errorf("the ledger has %+v", r.Ledger)
	}
	k.tree.Remove("1", "2")
	k.tree.Add("3", ocfltest.NewObject(storedID(2), ocfltest.Change{"a.txt": "forged"}).Tree())
	k.expectFullRun("HIS001 HIS003")
}

func TestUnmountedStoreIsOneFault(t *testing.T) {
	for name, tt := range map[string]struct {
		left    ocfltest.Tree
		options func(dir string) lint.Options
	}{
		"empty":           {ocfltest.Tree{}, func(string) lint.Options { return lint.Options{} }},
		"lost+found":      {ocfltest.Tree{"lost+found/": ""}, func(string) lint.Options { return oneObject }},
		"as root":         {ocfltest.Tree{}, func(string) lint.Options { return lint.Options{As: "root"} }},
		"from a level up": {ocfltest.Tree{}, func(dir string) lint.Options { return paths(filepath.Dir(dir)) }},
	} {
		t.Run(name, func(t *testing.T) {
			k := newLedgerStore(t, 3)
			o, mounted := tt.options(k.dir), k.tree
			k.expectRun(o, "")
			k.tree = tt.left
			if r := k.run(k.options(o)); !r.Failed || len(r.findings) > 2 || strings.Contains(r.codes(), "HIS") {
				t.Errorf("got\n%s", r)
			}
			k.tree = mounted
			k.expectRun(o, "")
		})
	}
}

func TestReplicasUnderOneDirectory(t *testing.T) {
	k := newLedgerStore(t, 2)
	root := k.tree
	k.tree = ocfltest.Tree{}
	k.tree.Add("one", root)
	k.tree.Add("two", root)
	k.expectFullRun("")
	k.tree.Remove("two")
	k.tree["two/"] = ""
	k.expectFullRun("E003 E063 RUN013")
	k.tree.Add("two", root)
	k.tree.Remove("two/" + storedPath(0))
	k.expectFullRun("HIS003")
}

func TestGoneOnlyWhereTheRunLooked(t *testing.T) {
	k := newLedgerStore(t, 3)
	k.expectFullRun("")
	k.expectRun(failingAt(lint.Options{}, storedPath(0)[:3]), "RUN001")
	k.expectRun(failingAt(lint.Options{Budget: "1B"}, storedPath(0)), "RUN001")
	k.tree.Remove(storedPath(1))
	k.expectRun(lint.Options{IDs: []string{storedID(0)}}, "")
	k.expectRun(paths(filepath.Join(k.dir, storedPath(0))), "")
	k.expectRun(failingAt(lint.Options{}, storedPath(0)[:3]), "HIS003 RUN001")
}

func TestUnreadableObjectDelaysNoOther(t *testing.T) {
	k := newLedgerStore(t, 3)
	var r result
	for range 3 {
		r = k.run(k.options(failingAt(lint.Options{Budget: "1B"}, storedPath(1)+"/v1/content/a.txt")))
	}
	if r.Ledger.NeverVerified != 1 || r.Ledger.Failed != 0 {
		t.Errorf("the ledger has %+v", r.Ledger)
	}
}

func TestDuplicateOfADeferredObject(t *testing.T) {
	k := newLedgerStore(t, 4)
	k.expectFullRun("")
	k.tree.Add("copy", storedObject(2).Tree())
	k.expectRun(lint.Options{Budget: "1B"}, "E037 E083")
	k.expectRun(lint.Options{Budget: "1B"}, "E037 HIS005")
	k.tree.Remove("copy")
	k.expectRun(lint.Options{Budget: "1B"}, "")
}

func TestLoneObjectWithALedger(t *testing.T) {
	k := newLedgerStore(t, 0)
	k.tree = storedObject(0, ocfltest.Change{"b.txt": "beta"}).Tree()
	k.expectRun(lint.Options{Budget: "1%"}, "")
	k.tree = storedObject(0).Tree()
	k.expectFullRun("HIS002")
}

func TestInterruptedRunRecordsNoFalseResult(t *testing.T) {
	k := newLedgerStore(t, 3)
	k.expectFullRun("")
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	spy := &storetest.Spy{Before: func(c storetest.Call) error {
		if strings.HasSuffix(c.Path, "a.txt") {
			cancel()
		}
		return nil
	}}
	summary, err := lint.Run(ctx, k.options(lint.Options{Jobs: 1}).WithStorage(spy.Wrap), func(f rules.Finding) error {
		t.Errorf("got %+v", f)
		return nil
	})
	if !errors.Is(err, context.Canceled) || summary.Ledger.Objects != 3 || summary.Ledger.Failed != 0 {
		t.Errorf("got %v, %+v", err, summary.Ledger)
	}
}

func TestRemedyIsSafeToPaste(t *testing.T) {
	k := newLedgerStore(t, 1)
	k.tree.Add("odd", ocfltest.NewObject("urn:$(reboot)'s", ocfltest.Change{"a.txt": "x"}).Tree())
	k.expectFullRun("E083")
	k.tree.Remove("odd")
	if hint := k.expectFullRun("HIS003").findings[0].Hint; !strings.HasSuffix(hint, ` -- 'urn:$(reboot)'\''s'`) {
		t.Errorf("the hint is %s", hint)
	}
}
