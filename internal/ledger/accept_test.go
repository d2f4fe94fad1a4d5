package ledger

import (
	"strings"
	"testing"
)

func TestAcceptAdoptsWhatWasSeenAndNoMore(t *testing.T) {
	s := newSite(t, "a")
	s.night(full)
	s.store["a"].versions = "qy"
	s.wantFindings(full, "a:HIS001")
	s.wantFindings(full, "a:HIS001")
	s.must(s.accept("A"))
	s.wantFindings(full, "")
	s.store["a"].versions = "xy"
	s.wantFindings(full, "a:HIS001")
	s.wantEvents("A", "1 first seen, 1 verified, 2 history changed, 2 failed, 3 accepted, 4 verified, 5 history changed, 5 failed")
}

func TestMendedHistoryLeavesNothingToAccept(t *testing.T) {
	s := newSite(t, "a")
	s.night(full)
	s.store["a"].versions = "x"
	s.wantFindings(full, "a:HIS001")
	s.store["a"].versions = "xy"
	s.wantFindings(full, "")
	if err := s.accept("A"); err == nil || !strings.Contains(err.Error(), "nothing stands against") {
		t.Errorf("got %v", err)
	}
}

func TestAcceptedFailureIsNoVerification(t *testing.T) {
	s := newSite(t, "ab")
	s.store["a"].rotten = true
	s.night(s.budget("50%"))
	s.must(s.accept("A"))
	s.wantFindings(s.budget("50%"), "")
	if got := s.history("A")[0].Condition; got != "unverified" {
		t.Errorf("its condition is %s", got)
	}
	s.wantFindings(s.budget("50%"), "a:E092")
}

func TestAcceptByPath(t *testing.T) {
	s := newSite(t, "a")
	s.store["a"].garbled = true
	s.night(full)
	delete(s.store, "a")
	s.wantFindings(full, "a:gone")
	s.must(s.accept("a"))
	s.wantFindings(full, "")
}

func TestWithdrawnIDStartsAfresh(t *testing.T) {
	s := newSite(t, "a")
	s.night(full)
	delete(s.store, "a")
	s.night(full)
	s.must(s.accept("A"))
	s.store["a"] = &item{id: "A", versions: "q"}
	s.wantFindings(full, "")
	s.wantEvents("A", "1 first seen, 1 verified, 2 gone, 2 accepted, 3 first seen, 3 verified")
}

func TestAcceptIsAllOrNothing(t *testing.T) {
	s := newSite(t, "ab")
	s.night(full)
	clear(s.store)
	s.night(full)
	if err := s.accept("A", "Typo"); err == nil || !strings.Contains(err.Error(), `no object has the id "Typo"`) {
		t.Errorf("got %v", err)
	}
	s.wantFindings(full, "a:gone b:gone")
	s.must(s.accept("A", "B"))
	s.wantFindings(full, "")
}
