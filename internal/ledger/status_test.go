package ledger

import (
	"reflect"
	"testing"
)

func TestStatus(t *testing.T) {
	s := newSite(t, "abcdefgh")
	first := s.now
	s.store["c"].rotten, s.store["d"].locked = true, true
	plan := s.budget("25%")
	plan.MaxAge, plan.ShardIndex, plan.ShardCount = 35*day, 1, 4
	for range 3 {
		s.night(plan)
		s.now = s.now.Add(20 * day)
		delete(s.store, "b")
	}
	got := s.status()
	want := Coverage{
		Objects: 7, NeverVerified: 4, Failed: 1, Bytes: 40, OldestVerified: first,
		Ages: []AgeBand{{1, 0}, {7, 0}, {30, 2}, {90, 1}, {180, 0}, {365, 0}, {0, 0}},
	}
	if !reflect.DeepEqual(got.Coverage, want) {
		t.Errorf("coverage is %+v, want %+v", got.Coverage, want)
	}
	if got.Shard != "1/4" || got.Gone != 1 || got.Overdue != 4 || got.NightsToCycle != 4 || len(got.Runs) != 3 {
		t.Errorf("status is %+v", got)
	}
	var problems string
	for _, o := range got.Problems {
		problems += o.ID + ":" + o.Condition + " "
	}
	if problems != "B:gone C:failed D:incomplete " {
		t.Errorf("problems are %q", problems)
	}
}

func TestNightsToCycleGoesByTheLatestBudget(t *testing.T) {
	runs := []LoggedRun{
		{Checked: 100}, {Budget: "6h", Checked: 8}, {Budget: "6h", Checked: 12},
		{Budget: "6h", Checked: 1, Result: "interrupted"}, {Partial: true, Checked: 1}, {NoFixity: true, Checked: 100},
	}
	for n, want := range []int{0, 1, 13, 10, 10, 10, 10} {
		if got := nightsToCycle(100, runs[:n]); got != want {
			t.Errorf("after %d runs: %d nights, want %d", n, got, want)
		}
	}
}

func TestQuietNightsAddNoEvents(t *testing.T) {
	s := newSite(t, "ab")
	s.store["b"].rotten = true
	for n := range 6 {
		if n == 3 {
			s.store["a"].versions += "z"
		}
		s.night(full)
	}
	s.wantEvents("A", "1 first seen, 1-3 verified, 4 new version, 4-6 verified")
	s.wantEvents("B", "1 first seen, 1 failed")
}

func TestPassesKeepTheFirstAndTheLatest(t *testing.T) {
	var passes string
	for run := int64(2); run <= 1000; run += 2 {
		passes = withPass(passes, run)
	}
	spans := parseSpans(withPass(passes, 1001))
	if len(spans) != maxSpans || spans[0] != (span{2, 2}) || spans[1] != (span{804, 804}) || spans[maxSpans-1] != (span{1000, 1001}) {
		t.Errorf("spans are %v", spans)
	}
}
