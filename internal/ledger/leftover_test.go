package ledger

import (
	"testing"
	"time"
)

const day = 24 * time.Hour

func TestFailureStandsUntilVerifiedGood(t *testing.T) {
	s := newSite(t, "ab")
	s.store["a"].rotten = true
	s.wantFindings(s.budget("50%"), "a:E092")
	s.wantFindings(s.budget("50%"), "a:failed")
	s.store["a"].rotten = false
	s.wantFindings(noFixity, "a:failed")
	s.store["a"].locked = true
	s.wantFindings(full, "a:failed")
	s.store["a"].locked = false
	s.wantFindings(full, "")
	s.wantEvents("A", "1 first seen, 1 failed, 4 not fully checked, 5 mended, 5 verified")
}

func TestRunWithoutFixityClearsOnlyWhatItSees(t *testing.T) {
	s := newSite(t, "ab")
	s.store["a"].stray, s.store["b"].stray, s.store["b"].rotten = true, true, true
	s.night(full)
	s.wantFindings(noFixity, "a:E001 b:E001 b:failed")
	s.store["a"].stray, s.store["b"].stray = false, false
	s.wantFindings(noFixity, "b:failed")
	if never := s.status().NeverVerified; never != 2 {
		t.Errorf("%d objects were never verified, want 2", never)
	}
}

func TestBrokenInventoryHidesNoContentFailure(t *testing.T) {
	s := newSite(t, "a")
	s.store["a"].rotten = true
	s.night(full)
	s.store["a"].garbled = true
	s.wantFindings(full, "a:E033 a:failed")
	s.store["a"].garbled, s.store["a"].versions = false, "xq"
	s.wantFindings(noFixity, "a:HIS001 a:failed")
}

func TestGoneUntilItReturns(t *testing.T) {
	s := newSite(t, "ab")
	s.night(full)
	a := s.store["a"]
	delete(s.store, "a")
	s.wantFindings(full, "a:gone")
	s.wantFindings(s.budget("1%"), "a:gone")
	s.store["a"] = a
	s.wantFindings(full, "")
	s.wantEvents("A", "1 first seen, 1 verified, 2 gone, 4 returned, 4 verified")
}

func TestNotGoneWhereTheListingFailed(t *testing.T) {
	s := newSite(t, "abc")
	s.night(full)
	s.unlisted = "a"
	delete(s.store, "c")
	s.wantFindings(full, "c:gone")
	s.unlisted = ""
	s.night(full)
	s.wantEvents("A", "1 first seen, 1 verified, 3 verified")
}

func TestMovedObjectKeepsItsHistory(t *testing.T) {
	s := newSite(t, "ab")
	s.night(full)
	s.move("a", "z")
	s.move("b", "y")
	s.store["y"].versions = "qy"
	s.wantFindings(full, "y:HIS001")
	s.wantFindings(full, "y:HIS001")
	s.wantEvents("A", "1 first seen, 1 verified, 2 moved, 2-3 verified")
}

func TestMoveIsFoundWithoutReading(t *testing.T) {
	s := newSite(t, "abc")
	s.store["c"].rotten = true
	s.night(full)
	s.move("a", "x")
	s.move("b", "y")
	s.move("c", "z")
	s.wantFindings(s.budget("1B"), "z:failed")
	s.store["y"].versions = "x"
	s.wantFindings(s.budget("1B"), "y:HIS001 z:failed")
}

func TestObjectMovesBeforeItIsFirstRead(t *testing.T) {
	s := newSite(t, "ab")
	s.night(s.budget("50%"))
	s.move("b", "z")
	s.wantFindings(s.budget("50%"), "")
	s.wantEvents("B", "1 first seen, 2 moved, 2 verified")
}

func TestObjectsSwapPlaces(t *testing.T) {
	for _, budget := range []string{"100%", "50%"} {
		s := newSite(t, "ab")
		s.night(full)
		s.store["a"], s.store["b"] = s.store["b"], s.store["a"]
		s.wantFindings(s.budget(budget), "")
		s.wantFindings(s.budget(budget), "")
		if a := s.history("A"); len(a) != 1 || a[0].Path != "b" || s.status().Objects != 2 {
			t.Errorf("with %s, A is %+v", budget, a)
		}
	}
}

func TestReplacedObjectIsGone(t *testing.T) {
	s := newSite(t, "a")
	s.night(full)
	s.store["a"].id = "Other"
	s.wantFindings(full, "a:gone")
	s.must(s.accept("A"))
	s.wantFindings(full, "")
}

func TestRemovingOneOfTwoCopiesLosesNothing(t *testing.T) {
	s := newSite(t, "a")
	s.store["b"] = &item{id: "A", versions: "x", rotten: true}
	s.wantFindings(full, "b:E092")
	delete(s.store, "b")
	s.wantFindings(full, "")
	s.wantEvents("A", "1 first seen, 1-2 verified, 1 first seen, 1 failed, 2 removed")
}

func TestNamesakeDoesNotMakeUpForALoss(t *testing.T) {
	for path, versions := range map[string]string{"replica": "xy", "forged": "qy", "older": "x"} {
		s := newSite(t, "a")
		s.store[path] = &item{id: "A", versions: versions}
		s.night(full)
		delete(s.store, "a")
		s.wantFindings(full, "a:gone")
	}
}

func TestOverdue(t *testing.T) {
	s := newSite(t, "abcd")
	plan := s.budget("25%")
	plan.MaxAge = 30 * day
	s.store["a"].stray = true
	s.wantFindings(plan, "a:E001")
	s.now = s.now.Add(29 * day)
	s.wantFindings(plan, "a:failed")
	s.now = s.now.Add(2 * day)
	s.wantFindings(plan, "a:failed d:overdue")
	s.now = s.now.Add(29 * day)
	s.wantFindings(Plan{NoFixity: true, MaxAge: plan.MaxAge}, "a:E001 b:overdue d:overdue")
	s.must(s.accept("B"))
	s.wantFindings(plan, "a:failed")
}

func TestNothingOfThisRunIsOverdue(t *testing.T) {
	s := newSite(t, "ab")
	s.now = s.now.Add(time.Second / 2)
	plan := s.budget("50%")
	plan.MaxAge = time.Millisecond
	s.wantFindings(plan, "")
	s.wantFindings(plan, "a:overdue")
}
