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

func (k *keptStore) status() *audit.Status {
	k.t.Helper()
	db, err := ledger.Inspect(k.ledger)
	succeeds(k.t, err)
	defer db.Close()
	status, err := audit.StatusOf(db, time.Now())
	succeeds(k.t, err)
	return status
}

func (k *keptStore) history(name string) []audit.Object {
	k.t.Helper()
	db, err := ledger.Inspect(k.ledger)
	succeeds(k.t, err)
	defer db.Close()
	objects, err := audit.History(db, name, time.Now())
	succeeds(k.t, err)
	return objects
}

func (k *keptStore) wantCondition(n int, want ledger.Condition) {
	k.t.Helper()
	if got := k.history(keptID(n))[0].Condition; got != want {
		k.t.Errorf("object %d is %s, want %s", n, got, want)
	}
}

// wantEvents compares the events of an object, each as its runs and its kind.
func (k *keptStore) wantEvents(n int, want string) {
	k.t.Helper()
	var got []string
	for _, o := range k.history(keptID(n)) {
		for _, e := range o.Events {
			got = append(got, strings.TrimSuffix(fmt.Sprint(e.Run, "-", e.LastRun), "-0")+" "+e.Kind)
		}
	}
	if got := strings.Join(got, ", "); got != want {
		k.t.Errorf("the events of object %d are\n%s, want\n%s", n, got, want)
	}
}

// wantTurns makes a run for each entry of want, which lists the objects that the run must check.
func (k *keptStore) wantTurns(o lint.Options, want ...string) {
	k.t.Helper()
	for night, objects := range want {
		k.run(k.options(o))
		got, latest := "", int64(len(k.status().Runs))
		for n := range 10 {
			_, exists := k.tree[keptPath(n)+"/0=ocfl_object_1.1"]
			if exists && k.history(keptPath(n))[0].CheckedRun == latest {
				got += fmt.Sprint(n)
			}
		}
		if got != objects {
			k.t.Fatalf("night %d checked %q, want %q", night+1, got, objects)
		}
	}
}

func (k *keptStore) edit(statement string, args ...any) {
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
	slices.SortFunc(order, func(a, b int) int { return strings.Compare(keptPath(a), keptPath(b)) })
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
	k, n := keep(t, 4), lastOf(4)
	k.rot(n)
	if got := k.night(lint.Options{Ignore: []string{"E092"}}, "").Ledger; got.Waived != 1 || got.NeverVerified != 1 {
		t.Errorf("the ledger has %+v", got)
	}
	k.wantCondition(n, ledger.Waived)
	k.night(oneObject, "HIS005").saying(t, "E092 in v1/content/a.txt", "--recheck")
	k.wantCondition(n, ledger.Failed)
	k.night(with(oneObject, func(o *lint.Options) { o.Select = []string{"E092"} }), "HIS005")
	k.night(with(oneObject, func(o *lint.Options) { o.Select = []string{"E001"} }), "")
	k.wantCondition(n, ledger.Waived)
}

func TestAnIgnoreEntryHidesOnlyItsOwnFile(t *testing.T) {
	t.Parallel()
	k, n := keep(t, 4), lastOf(4)
	k.put(n, keptObject(n, secondVersion))
	k.rot(n)
	k.tree[keptPath(n)+"/v2/content/b.txt"] = "BETA"
	k.whole("E092 E092")
	config := filepath.Join(filepath.Dir(k.dir), "config.yaml")
	succeeds(t, os.WriteFile(config, []byte(`ignore: [{code: E092, path: "**/a.txt", reason: Known}]`), 0o600))
	k.night(lint.Options{Budget: "1%", Config: config}, "HIS005").saying(t, "in v2/content/b.txt when")
}

func TestAWarningStandsWhereItFailsTheRun(t *testing.T) {
	t.Parallel()
	k, n := keep(t, 4), lastOf(4)
	k.put(n, ocfltest.Object{ID: keptID(n), Algorithm: "sha256", Versions: []ocfltest.Change{secondVersion}})
	k.whole("W004")
	k.night(oneObject, "")
	k.wantCondition(n, ledger.Verified)
	strict := with(oneObject, func(o *lint.Options) { o.FailOn = "warning" })
	k.night(strict, "W004") // it has a problem now, and no listing to show that it is unchanged
	k.night(strict, "HIS005")
	k.night(oneObject, "")
}

func TestAHiddenFaultThatStopsChecksStaysUnchecked(t *testing.T) {
	t.Parallel()
	k, n := keep(t, 4), lastOf(4)
	k.tree.Remove(keptPath(n)+"/inventory.json", keptPath(n)+"/v1/inventory.json")
	ignoring := lint.Options{Ignore: []string{"E063", "W010", "E015", "E001"}}
	k.night(ignoring, "RUN005")
	ignoring.Budget = "1%"
	k.night(ignoring, "RUN008")
}

func TestAnUnreadFileIsTriedAgainOnceItOpens(t *testing.T) {
	t.Parallel()
	k, n := keep(t, 4), lastOf(4)
	file := keptPath(n) + "/v1/content/a.txt"
	k.night(failingAt(lint.Options{}, file), "RUN001")
	if r := k.night(failingAt(oneObject, file), "RUN008"); r.Complete || r.Failed || r.Ledger.Unread != 1 {
		t.Errorf("got %+v, %+v", r.Summary, r.Ledger)
	}
	k.night(failingAt(lint.Options{NoFixity: true}, file+"x"), "RUN008").saying(t, "v1/content/a.txt")
	k.night(oneObject, "")
	k.wantCondition(n, ledger.Verified)
}

func TestContentThatIsNotAtHand(t *testing.T) {
	t.Parallel()
	k, n := keep(t, 4), lastOf(4)
	cold := func(o lint.Options, ignore ...string) lint.Options {
		o.Ignore = ignore
		return o.WithStorage((&storetest.Spy{Before: func(c storetest.Call) error {
			if c.Op == storetest.Open && strings.HasSuffix(c.Path, keptPath(n)+"/v1/content/a.txt") {
				return store.ErrOffline
			}
			return nil
		}}).Wrap)
	}
	k.tree[keptPath(n)+"/stray"] = ""
	k.night(cold(lint.Options{}, "RUN003"), "E001")
	k.tree.Remove(keptPath(n) + "/stray")
	k.night(cold(oneObject, "RUN003"), "")
	k.wantCondition(n, ledger.Unverified)
	k.night(cold(oneObject), "RUN008")
}

func TestTheSurveyTakesDamageAndRepairsFirst(t *testing.T) {
	t.Parallel()
	k, n := keep(t, 4), lastOf(4)
	k.whole("")
	for _, other := range walkOrder(4)[:3] {
		k.put(other, keptObject(other, secondVersion))
	}
	k.tree[keptPath(n)+"/stray"] = ""
	k.night(oneObject, "E001")
	k.night(oneObject, "HIS005")
	k.tree.Remove(keptPath(n) + "/stray")
	k.tree.Move(keptPath(n)+"/v1/content/a.txt", keptPath(n)+"/v1/content/b.txt")
	k.night(oneObject, "E023 E092")
	k.put(n, keptObject(n))
	k.night(lint.Options{NoFixity: true}, "HIS005")
	k.night(oneObject, "")
	k.wantEvents(n, "1 first seen, 1 verified, 2 failed, 4 failed, 5 failed, 6 mended, 6 verified")
}

func TestARewriteOrARollbackComesBeforeNewVersions(t *testing.T) {
	t.Parallel()
	n := lastOf(3)
	for code, object := range map[string]ocfltest.Object{
		"HIS001": keptObject(n, forgedFirst), "HIS002": keptObject(n),
	} {
		k := keep(t, 3)
		k.put(n, keptObject(n, secondVersion))
		k.whole("")
		for _, other := range walkOrder(3)[:2] {
			k.put(other, keptObject(other, secondVersion))
		}
		k.put(n, object)
		k.night(oneObject, code)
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
		k := keep(t, 5)
		k.rot(o[0])
		k.tree[keptPath(o[1])+"/inventory.json"] = "{"
		k.wantTurns(lint.Options{Budget: "25%"}, only(0, 1), only(2, 3), only(4, 0), only(1, 2))
	})
	t.Run("changed, then new, then the rest", func(t *testing.T) {
		k := keep(t, 5)
		k.tree.Remove(keptPath(o[1])[:3])
		k.whole("")
		k.put(o[1], keptObject(o[1]))
		k.put(o[3], keptObject(o[3], secondVersion))
		k.wantTurns(oneObject, only(3), only(1), only(0), only(2))
	})
	t.Run("a large object is turned away once", func(t *testing.T) {
		k := keep(t, 5)
		k.put(o[1], keptObject(o[1], ocfltest.Change{"large": strings.Repeat("l", 300_000)}))
		k.wantTurns(lint.Options{Budget: "250kB"}, only(0), only(1), only(2, 3), only(4, 0), only(1))
	})
	t.Run("runs without fixity have their own queue", func(t *testing.T) {
		k := keep(t, 5)
		k.whole("")
		k.wantTurns(lint.Options{Budget: "40%", NoFixity: true}, only(0, 1), only(2, 3))
		k.wantTurns(lint.Options{Budget: "40%"}, only(0, 1))
	})
}

func TestAnObjectThatOutlastsEveryRunGoesToTheBack(t *testing.T) {
	t.Parallel()
	k := keep(t, 2)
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
	k.night(oneObject, "RUN008").saying(t, "two runs in a row were stopped")
	k.wantCondition(lastOf(2), ledger.Verified)
	k.night(oneObject, "")
}

func TestRecheck(t *testing.T) {
	t.Parallel()
	k := keep(t, 5)
	recheck := lint.Options{Recheck: true}
	if _, err := tryRun(t, k.options(recheck)); err == nil || !strings.Contains(err.Error(), "does not exist") {
		t.Errorf("without a ledger: %v", err)
	}
	k.whole("")
	k.night(recheck, "").ofObjects(t, 0)
	k.rot(0)
	k.rot(1)
	k.whole("E092 E092")
	k.put(0, keptObject(0))
	spy := &storetest.Spy{}
	if r := k.night(recheck.WithStorage(spy.Wrap), "E092").ofObjects(t, 2); r.DeferredObjects != 0 || !r.Partial {
		t.Errorf("got %+v", r.Summary)
	}
	walked := 0
	for n := 2; n < 5; n++ {
		isInside := func(c storetest.Call) bool { return strings.Contains(c.Path, keptPath(n)) }
		if slices.ContainsFunc(spy.Calls(), isInside) {
			walked++
		}
	}
	if walked == 3 {
		t.Error("it walked the whole store")
	}
	k.tree.Remove(keptPath(1)[:3])
	k.night(recheck, "HIS003")
	k.put(1, keptObject(1))
	k.night(recheck, "").ofObjects(t, 1)
	k.tree = ocfltest.Tree{}
	k.night(recheck, "E003 E063")
}

func TestRecheckReadsAnObjectThatHasReturned(t *testing.T) {
	t.Parallel()
	k := keep(t, 2)
	k.whole("")
	k.tree.Remove(keptPath(1)[:3])
	k.whole("HIS003")
	k.put(1, keptObject(1))
	k.rot(1)
	k.night(lint.Options{Recheck: true}, "E092")
	k.wantEvents(1, "1 first seen, 1 verified, 2 gone, 3 returned, 3 failed")
}

func TestANewLedgerIsNoticed(t *testing.T) {
	t.Parallel()
	k := keep(t, 1)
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
		k := keep(t, 1)
		put := func(algorithm string, versions ...ocfltest.Change) {
			k.put(0, ocfltest.Object{ID: keptID(0), Algorithm: algorithm, Versions: versions})
			k.tree.Remove(keptPath(0)+"/v1/inventory.json", keptPath(0)+"/v1/inventory.json."+algorithm)
		}
		o := lint.Options{Ignore: []string{"W"}}
		noFixity := with(o, func(o *lint.Options) { o.NoFixity = true })
		put("sha512", ocfltest.Change{"a.txt": "alpha"})
		k.night(o, "")
		put("sha256", ocfltest.Change{"a.txt": first}, secondVersion)
		k.night(noFixity, "")
		k.night(o, want)
		k.night(noFixity, strings.Replace(want, "HIS001", "HIS005", 1))
	}
}

func TestAcceptOneCode(t *testing.T) {
	t.Parallel()
	for code, left := range map[string]string{"HIS001": "E092 HIS002", "HIS002": "E092 HIS001", "HIS": "E092"} {
		k := keep(t, 1)
		k.put(0, keptObject(0, secondVersion))
		k.whole("")
		k.put(0, ocfltest.NewObject(keptID(0), forgedFirst))
		k.rot(0)
		k.whole("E092 HIS001 HIS002")
		k.accept(0, code)
		if got := strings.Join(k.history(keptID(0))[0].Errors, " "); got != left {
			t.Errorf("after accepting %s, %s stand", code, got)
		}
		k.whole(left)
	}
}

func TestAcceptSettlesOnlyWhatWasReported(t *testing.T) {
	t.Parallel()
	k, n := keep(t, 4), lastOf(4)
	k.rot(n)
	k.tree[keptPath(n)+"/stray"] = ""
	k.night(lint.Options{Ignore: []string{"E092"}}, "E001")
	k.accept(n)
	k.night(oneObject, "HIS005").saying(t, "failed with E092 in")
	k.accept(n)
	k.night(oneObject, "")
	k.wantCondition(n, ledger.Unverified)
}

func TestAcceptRefuses(t *testing.T) {
	t.Parallel()
	k := keep(t, 3)
	k.rot(2)
	k.night(failingAt(lint.Options{}, keptPath(1)+"/v1/content/a.txt"), "E092 RUN001")
	db, err := ledger.OpenExisting(k.ledger)
	succeeds(t, err)
	defer db.Close()
	for _, tt := range []struct{ id, code, want string }{
		{keptID(0), "", "has no open problem"},
		{keptID(1), "", "cannot be accepted"},
		{keptID(1), "RUN008", "cannot be accepted"},
		{keptID(2), "E001", "it has E092"},
		{keptID(2), "E9999", "--code"},
		{"urn:typo", "", "no object has the id"},
	} {
		_, err := audit.Accept(db, audit.Decision{Codes: strings.Fields(tt.code)}, keptID(2), tt.id)
		if err == nil || !strings.Contains(err.Error(), tt.want) {
			t.Errorf("%s %s: got %v, want %q", tt.id, tt.code, err, tt.want)
		}
	}
	k.wantCondition(2, ledger.Failed)
}

func TestAWithdrawnIDStartsAgain(t *testing.T) {
	t.Parallel()
	k := keep(t, 2)
	k.whole("")
	k.tree.Remove(keptPath(0)[:3])
	k.whole("HIS003")
	k.accept(0, "HIS003")
	k.put(0, ocfltest.NewObject(keptID(0), forgedFirst))
	k.whole("")
	k.wantEvents(0, "1 first seen, 1 verified, 2 gone, 2 accepted, 3 first seen, 3 verified")
}

func TestAgeOfAVerification(t *testing.T) {
	t.Parallel()
	const day = 24 * 60 * 60
	k, n := keep(t, 4), lastOf(4)
	k.rot(n)
	o := lint.Options{Ignore: []string{"E092"}, MaxAge: "30d"}
	k.night(o, "")
	o.NoFixity = true
	k.night(o, "") // a waived object counts from its reading
	shift := func(n, days int) {
		k.edit("UPDATE objects SET verified = verified + ?1, age_from = age_from + ?1 WHERE id = ?2", days*day,
			keptID(n))
	}
	old, future := walkOrder(4)[0], walkOrder(4)[1]
	shift(old, -31)
	shift(future, 400)
	r := k.night(o, "HIS004 HIS004")
	r.saying(t, "was last verified on", "is in the future")
	if got := r.Ledger; got.Overdue != 2 || got.Verified != 2 || got.Ages[0].Objects != 1 {
		t.Errorf("the ledger has %+v", got)
	}
	k.wantCondition(future, ledger.Unverified)
	k.accept(old)
	k.night(o, "HIS004")
}

func TestStatusShowsFilesAndDuplicates(t *testing.T) {
	t.Parallel()
	k := keep(t, 0)
	k.tree = ocfltest.Tree{"one/0=ocfl_1.1": "ocfl_1.1\n", "two/0=ocfl_1.1": "ocfl_1.1\n"}
	for path, n := range map[string]int{"one/a": 0, "one/b": 0, "one/c": 1, "two/a": 0, "two/c": 1} {
		k.tree.Add(path, keptObject(n).Tree())
	}
	k.tree["two/c/v1/content/a.txt"] = "rot"
	k.night(oneObject, "E037") // the survey has read the ids
	k.whole("E037 E092")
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
	k := keep(t, 2)
	k.night(failingAt(lint.Options{}, keptPath(0)+"/v1/content/a.txt"), "RUN001")
	k.tree.Remove(keptPath(0)+"/v1", keptPath(0)+"/inventory.json")
	o := k.options(oneObject)
	if first, second := k.run(o), k.run(o); first.InvalidObjects != 1 || second.FilesVerified != 1 {
		t.Errorf("want the damaged object and then the other one, got:\n%s\n%s", first, second)
	}
}
