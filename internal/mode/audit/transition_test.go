package audit

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ledger"
)

var (
	altered    = fault{code: "E092", path: "v1/content/a", flags: needsContent}
	stray      = fault{code: "E001", path: "stray"}
	unreadable = fault{code: "RUN001", path: "v1/content/b", flags: needsContent}
)

func reading(found ...fault) checked {
	return checked{after: found, wantsContent: true, complete: true}
}

func TestConditions(t *testing.T) {
	t.Parallel()
	fails, passes := policyStatus{errors: "E092"}, policyStatus{}
	partial := checked{after: faults{unreadable}, wantsContent: true}
	for name, tt := range map[string]struct {
		// runs has the changes of each run.
		runs          [][]change
		want          ledger.Condition
		verifications int64
	}{
		"new":                   {[][]change{{surveyed{sidecarDigest: "a"}}}, ledger.Unverified, 0},
		"read":                  {[][]change{{surveyed{sidecarDigest: "a"}, reading()}}, ledger.Verified, 1},
		"with a warning":        {[][]change{{reading(fault{code: "W004"})}}, ledger.Verified, 1},
		"behind another copy":   {[][]change{{reading(fault{code: "REP002"})}}, ledger.Verified, 1},
		"checked, but not read": {[][]change{{checked{}}}, ledger.Unverified, 0},
		"new version": {
			[][]change{{reading()}, {surveyed{sidecarDigest: "b"}}, {checked{}}}, ledger.Changed, 1,
		},
		"moved":                  {[][]change{{reading()}, {foundAt{path: "b"}}}, ledger.Changed, 1},
		"damaged":                {[][]change{{reading()}, {reading(altered), fails}}, ledger.Failed, 1},
		"hidden":                 {[][]change{{reading(altered), fails}, {passes}}, ledger.Waived, 0},
		"shown again":            {[][]change{{reading(altered), passes}, {fails}}, ledger.Failed, 0},
		"repaired":               {[][]change{{reading(altered), fails}, {reading(), passes}}, ledger.Verified, 1},
		"repaired, but not read": {[][]change{{reading()}, {reading(stray)}, {checked{}}}, ledger.Unverified, 1},
		"accepted":               {[][]change{{reading(altered), fails}, {accepted{}}}, ledger.Unverified, 0},
		"unread": {
			[][]change{{reading()}, {partial, policyStatus{incomplete: true}}}, ledger.Unread, 1,
		},
		"unread, and hidden": {[][]change{{reading()}, {partial, passes}}, ledger.Unverified, 1},
		"gone":               {[][]change{{reading()}, {departed{state: ledger.Gone}}}, "gone", 1},
	} {
		o := ledger.Object{Facts: ledger.Facts{State: ledger.Present}}
		for i, changes := range tt.runs {
			o, _ = transition(o, moment{run: int64(i + 1), time: 100}, changes...)
		}
		if o.Condition != tt.want || o.PassCount != tt.verifications {
			t.Errorf("%s: it is %s with %d verifications", name, o.Condition, o.PassCount)
		}
	}
}

func TestWhatACheckClears(t *testing.T) {
	t.Parallel()
	stored := faults{stray, altered, unreadable, {code: "HIS001"}, {code: "REP002"}}
	for want, narrow := range map[string]func(*reach){
		"":            func(*reach) {},
		"E092 RUN001": func(r *reach) { r.content = false },
		"E092":        func(r *reach) { r.unreadContent = map[string]bool{altered.path: true} },
		"HIS001":      func(r *reach) { r.history = false },
		"REP002":      func(r *reach) { r.skipped = func(code string) bool { return code == "REP002" } },

		"E001 E092 HIS001 REP002 RUN001": func(r *reach) { r.unreadOther = true },
	} {
		r := reach{content: true, history: true, skipped: func(string) bool { return false }}
		narrow(&r)
		if got := strings.Join(merge(stored, nil, &r).codes(), " "); got != want {
			t.Errorf("%q stand, want %q", got, want)
		}
	}
}

func TestStoredFaults(t *testing.T) {
	t.Parallel()
	all := faults{{"E033", "a\xff", "key\n", "text", "E OVP", "E060", "E092", "2030-01-01T00:00:00Z", carried}, stray}
	var o ledger.Object
	all.storeIn(&o)
	if got, err := storedFaults(&o); err != nil || !reflect.DeepEqual(got, all) || o.Codes != "E001 E033" {
		t.Errorf("got %+v, %v", got, err)
	}
	o.Faults = o.Faults[:len(o.Faults)-1]
	if _, err := storedFaults(&o); err == nil {
		t.Error("faults that were cut short passed")
	}
}

func TestNoVerificationIsForgotten(t *testing.T) {
	t.Parallel()
	var (
		o      ledger.Object
		events []ledger.Event
		want   []int64
	)
	for run := int64(1); run < 400; run++ {
		if run%3 != 0 {
			next, more := transition(o, moment{run: run}, reading())
			o, events, want = next, append(events, more...), append(want, run)
		}
	}
	got := runsIn(logOf(&o, events).passes)
	if fmt.Sprint(got) != fmt.Sprint(want) || len(parseSpans(o.Passes)) > maxSpans {
		t.Errorf("the passes are %v, and the row has %s", got, o.Passes)
	}
}

func TestNightsToCycleGoesByTheLatestBudget(t *testing.T) {
	t.Parallel()
	runs := []ledger.Run{
		{Checked: 100}, {Budget: "6h", Checked: 8}, {Budget: "6h", Checked: 12},
		{Budget: "6h", Checked: 1, Result: "interrupted"}, {Partial: true, Checked: 1}, {NoFixity: true, Checked: 100},
	}
	for n, want := range []int{0, 1, 13, 10, 10, 10, 10} {
		if got := nightsToCycle(100, runs[:n]); got != want {
			t.Errorf("after %d runs: %d nights, want %d", n, got, want)
		}
	}
}
