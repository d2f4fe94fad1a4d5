package lint_test

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/ledger"
	"github.com/ocfl-lint/ocfl-lint/internal/mode/audit"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/store/storetest"
	"github.com/ocfl-lint/ocfl-lint/lint"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

func (k *ledgerStore) status() *audit.Status {
	k.t.Helper()
	db, err := ledger.Inspect(k.ledger)
	succeeds(k.t, err)
	defer db.Close()
	status, err := audit.StatusOf(db, time.Now())
	succeeds(k.t, err)
	return status
}

func (k *ledgerStore) history(name string) []audit.Object {
	k.t.Helper()
	db, err := ledger.Inspect(k.ledger)
	succeeds(k.t, err)
	defer db.Close()
	objects, err := audit.History(db, name, time.Now())
	succeeds(k.t, err)
	return objects
}

func (k *ledgerStore) wantCondition(n int, want ledger.Condition) {
	k.t.Helper()
	if got := k.history(storedID(n))[0].Condition; got != want {
		k.t.Errorf("object %d is %s, want %s", n, got, want)
	}
}

// wantEvents compares the events of an object, each as its runs and its kind.
func (k *ledgerStore) wantEvents(n int, want string) {
	k.t.Helper()
	var got []string
	for _, o := range k.history(storedID(n)) {
		for _, e := range o.Events {
			got = append(got, strings.TrimSuffix(fmt.Sprint(e.Run, "-", e.LastRun), "-0")+" "+e.Kind)
		}
	}
	if got := strings.Join(got, ", "); got != want {
		k.t.Errorf("the events of object %d are\n%s, want\n%s", n, got, want)
	}
}

// wantTurns makes a run for each entry of want, which lists the objects that the run must check.
func (k *ledgerStore) wantTurns(o lint.Options, want ...string) {
	k.t.Helper()
	for night, objects := range want {
		k.run(k.options(o))
		got, latest := "", int64(len(k.status().Runs))
		for n := range 10 {
			_, exists := k.tree[storedPath(n)+"/0=ocfl_object_1.1"]
			if exists && k.history(storedPath(n))[0].CheckedRun == latest {
				got += fmt.Sprint(n)
			}
		}
		if got != objects {
			k.t.Fatalf("night %d checked %q, want %q", night+1, got, objects)
		}
	}
}

func (k *ledgerStore) edit(statement string, args ...any) {
	k.t.Helper()
	db, err := sql.Open("sqlite", k.ledger)
	succeeds(k.t, err)
	_, err = db.Exec(statement, args...)
	succeeds(k.t, errors.Join(err, db.Close()))
}

// walkOrder returns the objects 0 to count-1 in the order of their paths.
func walkOrder(count int) (order []int) {
	for n := range count {
		order = append(order, n)
	}
	slices.SortFunc(order, func(a, b int) int { return strings.Compare(storedPath(a), storedPath(b)) })
	return order
}

func lastOf(count int) int { return walkOrder(count)[count-1] }

func with(o lint.Options, edit func(*lint.Options)) lint.Options {
	edit(&o)
	return o
}

var (
	forgedFirst   = ocfltest.Change{"a.txt": "forged"}
	secondVersion = ocfltest.Change{"b.txt": "beta"}
)

func TestPolicyAppliesWhenFaultsAreReported(t *testing.T) {
	t.Parallel()
	k, n := newLedgerStore(t, 4), lastOf(4)
	k.corrupt(n)
	ignoreDamage := lint.Options{Ignore: []string{"E092"}}
	if got := k.expectRun(ignoreDamage, "").Ledger; got.Waived != 1 || got.NeverVerified != 1 {
		t.Errorf("the ledger has %+v", got)
	}
	k.wantCondition(n, ledger.Waived)
	k.expectRun(oneObject, "HIS005").expectText(t, "E092 in v1/content/a.txt", "--recheck")
	k.wantCondition(n, ledger.Failed)
	k.expectRun(with(oneObject, func(o *lint.Options) { o.Select = []string{"E092"} }), "HIS005")
	k.expectRun(with(oneObject, func(o *lint.Options) { o.Select = []string{"E001"} }), "")
	k.wantCondition(n, ledger.Waived)
}

func TestAnIgnoreEntryHidesOnlyItsOwnFile(t *testing.T) {
	t.Parallel()
	k, n := newLedgerStore(t, 4), lastOf(4)
	k.put(n, storedObject(n, secondVersion))
	k.corrupt(n)
	k.tree[storedPath(n)+"/v2/content/b.txt"] = "BETA"
	k.expectFullRun("E092 E092")
	config := filepath.Join(filepath.Dir(k.dir), "config.yaml")
	succeeds(t, os.WriteFile(config, []byte(`ignore: [{code: E092, path: "**/a.txt", reason: Known}]`), 0o600))
	k.expectRun(lint.Options{Budget: "1%", Config: config}, "HIS005").expectText(t, "in v2/content/b.txt when")
}

func TestAWarningStaysOpenWhereItFailsTheRun(t *testing.T) {
	t.Parallel()
	k, n := newLedgerStore(t, 4), lastOf(4)
	k.put(n, ocfltest.Object{ID: storedID(n), Algorithm: "sha256", Versions: []ocfltest.Change{secondVersion}})
	k.expectFullRun("W004")
	k.expectRun(oneObject, "")
	k.wantCondition(n, ledger.Verified)
	strict := with(oneObject, func(o *lint.Options) { o.FailOn = "warning" })
	k.expectRun(strict, "W004") // it has a problem now, and no listing to show that it is unchanged
	k.expectRun(strict, "HIS005")
	k.expectRun(oneObject, "")
}

func TestAHiddenFaultThatStopsChecksStaysUnchecked(t *testing.T) {
	t.Parallel()
	k, n := newLedgerStore(t, 4), lastOf(4)
	k.tree.Remove(storedPath(n)+"/inventory.json", storedPath(n)+"/v1/inventory.json")
	ignoring := lint.Options{Ignore: []string{"E063", "W010", "E015", "E001"}}
	k.expectRun(ignoring, "RUN005")
	ignoring.Budget = "1%"
	k.expectRun(ignoring, "RUN008")
}

func TestAnUnreadFileIsTriedAgainOnceItOpens(t *testing.T) {
	t.Parallel()
	k, n := newLedgerStore(t, 4), lastOf(4)
	file := storedPath(n) + "/v1/content/a.txt"
	k.expectRun(failingAt(lint.Options{}, file), "RUN001")
	if r := k.expectRun(failingAt(oneObject, file), "RUN008"); r.Complete || r.Failed || r.Ledger.Unread != 1 {
		t.Errorf("got %+v, %+v", r.Summary, r.Ledger)
	}
	k.expectRun(failingAt(lint.Options{NoFixity: true}, file+"x"), "RUN008").expectText(t, "v1/content/a.txt")
	k.expectRun(oneObject, "")
	k.wantCondition(n, ledger.Verified)
}

func TestContentThatIsOffline(t *testing.T) {
	t.Parallel()
	k, n := newLedgerStore(t, 4), lastOf(4)
	cold := func(o lint.Options, ignore ...string) lint.Options {
		o.Ignore = ignore
		return o.WithStorage((&storetest.Spy{Before: func(c storetest.Call) error {
			if c.Op == storetest.Open && strings.HasSuffix(c.Path, storedPath(n)+"/v1/content/a.txt") {
				return store.ErrOffline
			}
			return nil
		}}).Wrap)
	}
	k.tree[storedPath(n)+"/stray"] = ""
	k.expectRun(cold(lint.Options{}, "RUN003"), "E001")
	k.tree.Remove(storedPath(n) + "/stray")
	k.expectRun(cold(oneObject, "RUN003"), "")
	k.wantCondition(n, ledger.Unverified)
	k.expectRun(cold(oneObject), "RUN008")
}

func TestTheSurveyTakesDamageAndRepairsFirst(t *testing.T) {
	t.Parallel()
	k, n := newLedgerStore(t, 4), lastOf(4)
	k.expectFullRun("")
	for _, other := range walkOrder(4)[:3] {
		k.put(other, storedObject(other, secondVersion))
	}
	k.tree[storedPath(n)+"/stray"] = ""
	k.expectRun(oneObject, "E001")
	k.expectRun(oneObject, "HIS005")
	k.tree.Remove(storedPath(n) + "/stray")
	k.tree.Move(storedPath(n)+"/v1/content/a.txt", storedPath(n)+"/v1/content/b.txt")
	k.expectRun(oneObject, "E023 E092")
	k.put(n, storedObject(n))
	k.expectRun(lint.Options{NoFixity: true}, "HIS005")
	k.expectRun(oneObject, "")
	k.wantEvents(n, "1 first seen, 1 verified, 2 failed, 4 failed, 5 failed, 6 mended, 6 verified")
}

func TestARewriteOrARollbackComesBeforeNewVersions(t *testing.T) {
	t.Parallel()
	n := lastOf(3)
	for code, object := range map[string]ocfltest.Object{
		"HIS001": storedObject(n, forgedFirst), "HIS002": storedObject(n),
	} {
		k := newLedgerStore(t, 3)
		k.put(n, storedObject(n, secondVersion))
		k.expectFullRun("")
		for _, other := range walkOrder(3)[:2] {
			k.put(other, storedObject(other, secondVersion))
		}
		k.put(n, object)
		k.expectRun(oneObject, code)
	}
}

func TestOrderOfTheQueue(t *testing.T) {
	t.Parallel()
	o := walkOrder(5)
	only := func(places ...int) string {
		var objects []string
		for _, place := range places {
			objects = append(objects, fmt.Sprint(o[place]))
		}
		slices.Sort(objects)
		return strings.Join(objects, "")
	}
	t.Run("a share is rounded up, and failures keep nothing waiting", func(t *testing.T) {
		k := newLedgerStore(t, 5)
		k.corrupt(o[0])
		k.tree[storedPath(o[1])+"/inventory.json"] = "{"
		k.wantTurns(lint.Options{Budget: "25%"}, only(0, 1), only(2, 3), only(4, 0), only(1, 2))
	})
	t.Run("changed, then new, then the rest", func(t *testing.T) {
		k := newLedgerStore(t, 5)
		k.tree.Remove(storedPath(o[1])[:3])
		k.expectFullRun("")
		k.put(o[1], storedObject(o[1]))
		k.put(o[3], storedObject(o[3], secondVersion))
		k.wantTurns(oneObject, only(3), only(1), only(0), only(2))
	})
	t.Run("a large object is turned away once", func(t *testing.T) {
		k := newLedgerStore(t, 5)
		k.put(o[1], storedObject(o[1], ocfltest.Change{"large": strings.Repeat("l", 300_000)}))
		k.wantTurns(lint.Options{Budget: "250kB"}, only(0), only(1), only(2, 3), only(4, 0), only(1))
	})
	t.Run("runs without fixity have their own queue", func(t *testing.T) {
		k := newLedgerStore(t, 5)
		k.expectFullRun("")
		k.wantTurns(lint.Options{Budget: "40%", NoFixity: true}, only(0, 1), only(2, 3))
		k.wantTurns(lint.Options{Budget: "40%"}, only(0, 1))
	})
}

func TestAnObjectThatOutlastsEveryRunGoesToTheBack(t *testing.T) {
	t.Parallel()
	k := newLedgerStore(t, 2)
	for range 2 {
		ctx, cancel := context.WithCancel(t.Context())
		spy := &storetest.Spy{Before: func(c storetest.Call) error {
			if strings.HasSuffix(c.Path, "a.txt") {
				cancel()
			}
			return nil
		}}
		_, err := lint.Run(ctx, k.options(oneObject).WithStorage(spy.Wrap), func(rules.Finding) error { return nil })
		if !errors.Is(err, context.Canceled) {
			t.Fatal(err)
		}
	}
	k.expectRun(oneObject, "RUN008").expectText(t, "two runs in a row were stopped")
	k.wantCondition(lastOf(2), ledger.Verified)
	k.expectRun(oneObject, "")
}

func TestRecheck(t *testing.T) {
	t.Parallel()
	k := newLedgerStore(t, 5)
	recheck := lint.Options{Recheck: true}
	if _, err := tryRun(t, k.options(recheck)); err == nil || !strings.Contains(err.Error(), "does not exist") {
		t.Errorf("without a ledger: %v", err)
	}
	k.expectFullRun("")
	k.expectRun(recheck, "").expectObjects(t, 0)
	k.corrupt(0)
	k.corrupt(1)
	k.expectFullRun("E092 E092")
	k.put(0, storedObject(0))
	spy := &storetest.Spy{}
	spied := recheck.WithStorage(spy.Wrap)
	if r := k.expectRun(spied, "E092").expectObjects(t, 2); r.DeferredObjects != 0 || !r.Partial {
		t.Errorf("got %+v", r.Summary)
	}
	walked := 0
	for n := 2; n < 5; n++ {
		isInside := func(c storetest.Call) bool { return strings.Contains(c.Path, storedPath(n)) }
		if slices.ContainsFunc(spy.Calls(), isInside) {
			walked++
		}
	}
	if walked == 3 {
		t.Error("it walked the whole store")
	}
	k.tree.Remove(storedPath(1)[:3])
	k.expectRun(recheck, "HIS003")
	k.put(1, storedObject(1))
	k.expectRun(recheck, "").expectObjects(t, 1)
	k.tree = ocfltest.Tree{}
	k.expectRun(recheck, "E003 E063")
}

func TestRecheckReadsAnObjectThatHasReturned(t *testing.T) {
	t.Parallel()
	k := newLedgerStore(t, 2)
	k.expectFullRun("")
	k.tree.Remove(storedPath(1)[:3])
	k.expectFullRun("HIS003")
	k.put(1, storedObject(1))
	k.corrupt(1)
	k.expectRun(lint.Options{Recheck: true}, "E092")
	k.wantEvents(1, "1 first seen, 1 verified, 2 gone, 3 returned, 3 failed")
}

func TestANewLedgerIsNoticed(t *testing.T) {
	t.Parallel()
	k := newLedgerStore(t, 1)
	required := lint.Options{RequireLedger: true}
	for _, want := range []string{"does not exist", "it is empty"} {
		if _, err := tryRun(t, k.options(required)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
		succeeds(t, os.WriteFile(k.ledger, nil, 0o600))
	}
	run(t, k.options(lint.Options{})).expect(t, "RUN009")
	run(t, k.options(required)).expect(t, "")
}

func TestAForgeryBehindANewAlgorithm(t *testing.T) {
	t.Parallel()
	for first, want := range map[string]string{"alpha": "", "forged": "HIS001"} {
		k := newLedgerStore(t, 1)
		put := func(algorithm string, versions ...ocfltest.Change) {
			k.put(0, ocfltest.Object{ID: storedID(0), Algorithm: algorithm, Versions: versions})
			k.tree.Remove(storedPath(0)+"/v1/inventory.json", storedPath(0)+"/v1/inventory.json."+algorithm)
		}
		o := lint.Options{Ignore: []string{"W"}}
		noFixity := with(o, func(o *lint.Options) { o.NoFixity = true })
		put("sha512", ocfltest.Change{"a.txt": "alpha"})
		k.expectRun(o, "")
		put("sha256", ocfltest.Change{"a.txt": first}, secondVersion)
		k.expectRun(noFixity, "")
		k.expectRun(o, want)
		k.expectRun(noFixity, strings.Replace(want, "HIS001", "HIS005", 1))
	}
}

func TestAcceptOneCode(t *testing.T) {
	t.Parallel()
	for code, left := range map[string]string{"HIS001": "E092 HIS002", "HIS002": "E092 HIS001", "HIS": "E092"} {
		k := newLedgerStore(t, 1)
		k.put(0, storedObject(0, secondVersion))
		k.expectFullRun("")
		k.put(0, ocfltest.NewObject(storedID(0), forgedFirst))
		k.corrupt(0)
		k.expectFullRun("E092 HIS001 HIS002")
		k.accept(0, code)
		if got := strings.Join(k.history(storedID(0))[0].Errors, " "); got != left {
			t.Errorf("after accepting %s, %s stand", code, got)
		}
		k.expectFullRun(left)
	}
}

func TestAcceptSettlesOnlyWhatWasReported(t *testing.T) {
	t.Parallel()
	k, n := newLedgerStore(t, 4), lastOf(4)
	k.corrupt(n)
	k.tree[storedPath(n)+"/stray"] = ""
	k.expectRun(lint.Options{Ignore: []string{"E092"}}, "E001")
	k.accept(n)
	k.expectRun(oneObject, "HIS005").expectText(t, "failed with E092 in")
	k.accept(n)
	k.expectRun(oneObject, "")
	k.wantCondition(n, ledger.Unverified)
}

func TestAcceptRefuses(t *testing.T) {
	t.Parallel()
	k := newLedgerStore(t, 3)
	k.corrupt(2)
	k.expectRun(failingAt(lint.Options{}, storedPath(1)+"/v1/content/a.txt"), "E092 RUN001")
	db, err := ledger.OpenExisting(k.ledger)
	succeeds(t, err)
	defer db.Close()
	for _, tt := range []struct{ id, code, want string }{
		{storedID(0), "", "has no open problem"},
		{storedID(1), "", "cannot be accepted"},
		{storedID(1), "RUN008", "cannot be accepted"},
		{storedID(2), "E001", "it has E092"},
		{storedID(2), "E9999", "--code"},
		{"urn:typo", "", "no object has the id"},
	} {
		_, err := audit.Accept(db, audit.Decision{Codes: strings.Fields(tt.code)}, storedID(2), tt.id)
		if err == nil || !strings.Contains(err.Error(), tt.want) {
			t.Errorf("%s %s: got %v, want %q", tt.id, tt.code, err, tt.want)
		}
	}
	k.wantCondition(2, ledger.Failed)
}

func TestAWithdrawnIDStartsAgain(t *testing.T) {
	t.Parallel()
	k := newLedgerStore(t, 2)
	k.expectFullRun("")
	k.tree.Remove(storedPath(0)[:3])
	k.expectFullRun("HIS003")
	k.accept(0, "HIS003")
	k.put(0, ocfltest.NewObject(storedID(0), forgedFirst))
	k.expectFullRun("")
	k.wantEvents(0, "1 first seen, 1 verified, 2 gone, 2 accepted, 3 first seen, 3 verified")
}

func TestAgeOfAVerification(t *testing.T) {
	t.Parallel()
	const day = 24 * 60 * 60
	k, n := newLedgerStore(t, 4), lastOf(4)
	k.corrupt(n)
	o := lint.Options{Ignore: []string{"E092"}, MaxAge: "30d"}
	k.expectRun(o, "")
	o.NoFixity = true
	k.expectRun(o, "") // a waived object counts from its reading
	shift := func(n, days int) {
		k.edit("UPDATE objects SET verified = verified + ?1, age_from = age_from + ?1 WHERE id = ?2", days*day,
			storedID(n))
	}
	old, future := walkOrder(4)[0], walkOrder(4)[1]
	shift(old, -31)
	shift(future, 400)
	r := k.expectRun(o, "HIS004 HIS004")
	r.expectText(t, "was last verified on", "is in the future")
	if got := r.Ledger; got.Overdue != 2 || got.Verified != 2 || got.Ages[0].Objects != 1 {
		t.Errorf("the ledger has %+v", got)
	}
	k.wantCondition(future, ledger.Unverified)
	k.accept(old)
	k.expectRun(o, "HIS004")
}

func TestStatusShowsFilesAndDuplicates(t *testing.T) {
	t.Parallel()
	k := newLedgerStore(t, 0)
	k.tree = ocfltest.Tree{"one/0=ocfl_1.1": "ocfl_1.1\n", "two/0=ocfl_1.1": "ocfl_1.1\n"}
	for path, n := range map[string]int{"one/a": 0, "one/b": 0, "one/c": 1, "two/a": 0, "two/c": 1} {
		k.tree.Add(path, storedObject(n).Tree())
	}
	k.tree["two/c/v1/content/a.txt"] = "rot"
	k.expectRun(oneObject, "E037") // the survey has read the ids
	k.expectFullRun("E037 E092")
	s := k.status()
	if got := fmt.Sprint(s.DuplicateIDs, s.Duplicates); got != "1 [{urn:example:0 [one/a one/b]}]" {
		t.Errorf("the duplicates are %s", got)
	}
	if len(s.Problems) != 1 || s.Problems[0].Faults[0].File != "v1/content/a.txt" || s.Verified != 4 {
		t.Errorf("the status is %+v", s)
	}
}

func TestAnUnreadObjectThatThenLosesItsFilesWaitsForItsTurn(t *testing.T) {
	t.Parallel()
	k := newLedgerStore(t, 2)
	k.expectRun(failingAt(lint.Options{}, storedPath(0)+"/v1/content/a.txt"), "RUN001")
	k.tree.Remove(storedPath(0)+"/v1", storedPath(0)+"/inventory.json")
	o := k.options(oneObject)
	if first, second := k.run(o), k.run(o); first.InvalidObjects != 1 || second.FilesVerified != 1 {
		t.Errorf("want the damaged object and then the other one, got:\n%s\n%s", first, second)
	}
}
