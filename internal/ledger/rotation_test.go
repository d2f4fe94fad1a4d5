package ledger

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"
)

// The clock stands still in most of these tests, since the order must not need it.

func TestShareRoundsUpAndRotates(t *testing.T) {
	s := newSite(t, "abcde")
	s.wantTurns(s.budget("25%"), "ab", "cd", "ea", "bc", "da")
	s.wantTurns(s.budget("0.001%"), "e")
}

func TestShareIsExact(t *testing.T) {
	s := newSite(t, "")
	for n := range 100 {
		s.add(string(rune('一' + n)))
	}
	s.night(s.budget("7%"))
	if run := s.status().Runs[0]; run.Checked != 7 || run.Deferred != 93 {
		t.Errorf("checked %d and deferred %d", run.Checked, run.Deferred)
	}
}

func TestNewAndChangedComeFirst(t *testing.T) {
	s := newSite(t, "abcd")
	s.night(full)
	s.add("e")
	s.store["c"].versions += "z"
	s.wantTurns(s.budget("20%"), "c", "e", "a", "b", "d")
}

func TestArrivalsDoNotOvertakeThoseWaiting(t *testing.T) {
	s := newSite(t, "xyz")
	s.wantTurns(s.budget("1B"), "x")
	s.add("a")
	s.wantTurns(s.budget("1B"), "y", "z", "a", "x")
}

func TestFaultyObjectsStarveNoOther(t *testing.T) {
	s := newSite(t, "abcd")
	s.store["a"].rotten, s.store["b"].locked, s.store["c"].garbled = true, true, true
	s.wantTurns(s.budget("25%"), "a", "b", "c", "d", "a", "b", "c", "d")
}

func TestSizeBudget(t *testing.T) {
	s := newSite(t, "abcde")
	s.store["c"].size = 1000
	s.wantTurns(s.budget("25B"), "ab", "c", "de", "ab", "c")
}

func TestArrivalsDoNotKeepALargeObjectWaiting(t *testing.T) {
	s := newSite(t, "ab")
	s.store["a"].size = 1000
	s.night(full)
	s.add("c")
	s.wantTurns(s.budget("25B"), "c")
	s.add("d")
	s.wantTurns(s.budget("25B"), "da", "bc")
}

func TestSizeIsAskedOnlyWhereUnknown(t *testing.T) {
	s := newSite(t, "abc")
	s.night(full)
	s.store["b"].versions += "z"
	l, r := s.begin(s.budget("1GB"))
	defer l.Close()
	s.due(r)
	var asked string
	for _, err := range r.Due(func(path string) int64 { asked += path; return 1 }) {
		s.must(err)
	}
	if asked != "b" {
		t.Errorf("asked for the sizes of %q", asked)
	}
}

func TestTimeBudget(t *testing.T) {
	for _, tt := range []struct {
		survey, each time.Duration
		want         string
	}{{0, 25 * time.Minute, "abc"}, {2 * time.Hour, 0, "a"}} {
		s := newSite(t, "abcde")
		l, r := s.begin(s.budget("1h"))
		s.now = s.now.Add(tt.survey)
		var got string
		for path, err := range s.due(r) {
			s.must(err)
			got += path
			s.now = s.now.Add(tt.each)
		}
		s.must(l.Close())
		if got != tt.want {
			t.Errorf("checked %q, want %q", got, tt.want)
		}
	}
}

func TestRunsWithoutFixityTakeTheirOwnTurns(t *testing.T) {
	s := newSite(t, "abcd")
	s.night(full)
	s.store["d"].versions += "z"
	quick := s.budget("50%")
	quick.NoFixity = true
	s.wantTurns(quick, "da", "bc", "ad")
	s.wantTurns(s.budget("50%"), "da", "bc")
}

func TestObjectThatOutlastsEveryRunGoesToTheBack(t *testing.T) {
	s := newSite(t, "abc")
	for range 2 {
		l, r := s.begin(s.budget("1B"))
		for path, err := range s.due(r) {
			s.must(err)
			if path != "a" {
				t.Fatalf("a stopped run lost its place to %q", path)
			}
		}
		s.must(l.Close())
	}
	s.wantTurns(s.budget("1B"), "b", "c", "a")
	s.wantEvents("A", "1 first seen, 3 not fully checked, 5 verified")
}

func TestDeferredObjects(t *testing.T) {
	s := newSite(t, "abcd")
	s.night(full)
	s.add("e")
	s.store["a"].versions, s.store["b"].versions = "xyz", "xyz"
	l, r := s.begin(s.budget("1B"))
	defer l.Close()
	for path, err := range s.due(r) {
		s.must(err)
		s.check(r, path)
	}
	var got string
	s.must(r.DeferredObjects(func(path, id string, changed bool) { got += fmt.Sprint(path, id, changed) }))
	if got != "bBtruecCfalsedDfalse" || r.Deferred() != 4 {
		t.Errorf("%d are deferred, among them %q", r.Deferred(), got)
	}
}

// Whatever has happened before, an object is reported just while its last full
// check has failed, and one cycle of quiet nights reaches every object.
func TestEventfulYear(t *testing.T) {
	s := newSite(t, "abcd")
	half, failed := s.budget("50%").Budget, map[*item]bool{}
	night := func(noFixity bool) string {
		checked, findings := s.night(Plan{Budget: half, NoFixity: noFixity})
		for path, i := range s.store {
			if strings.Contains(checked, path) && !noFixity {
				failed[i] = i.rotten
			}
			if failed[i] != strings.Contains(findings, path+":") || strings.Contains(findings, "gone") {
				t.Fatalf("%s: failed is %v, and the findings are %q", path, failed[i], findings)
			}
		}
		return checked
	}
	paths, random := []string{"a", "b", "c", "d"}, rand.New(rand.NewPCG(1, 2))
	for step := range 120 {
		n := random.IntN(len(paths))
		switch i := s.store[paths[n]]; random.IntN(3) {
		case 0:
			i.rotten = !i.rotten
		case 1:
			i.versions += "z"
		case 2:
			to := string(rune('一' + step))
			s.move(paths[n], to)
			paths[n] = to
		}
		night(random.IntN(2) == 0)
		if step%10 != 0 {
			continue
		}
		reached := night(false) + night(false)
		if slices.ContainsFunc(paths, func(path string) bool { return !strings.Contains(reached, path) }) {
			t.Fatalf("a cycle reached %q of %q", reached, paths)
		}
	}
}
