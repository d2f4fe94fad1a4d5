package ledger

import (
	"fmt"
	"reflect"
	"sync"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/history"
)

func TestUnknownPrintKeepsTheKnownOne(t *testing.T) {
	s := newSite(t, "a")
	s.night(full)
	l, r := s.begin(full)
	observed := (&item{id: "A", versions: "xyz"}).record()
	observed.Versions[0].Inventory = history.Hash{}
	s.must(r.Record(Outcome{Path: "a", ID: "A", Observed: observed}))
	s.must(l.Close())
	s.store["a"].versions = "xyz"
	s.wantFindings(full, "")
}

func TestAwkwardNamesSurvive(t *testing.T) {
	s := newSite(t, "")
	for _, name := range []string{".", "a\xff/b", "'; --", "nul\x00a", "nul\x00b", "007"} {
		s.store[name] = &item{id: name, versions: "x"}
	}
	s.night(full)
	s.wantFindings(s.budget("100%"), "")
	for name := range s.store {
		if got := s.history(name); len(got) != 1 || got[0].ID != name || got[0].Path != name || got[0].Verifications != 2 {
			t.Errorf("%q is %+v", name, got)
		}
	}
}

// Each worker walks all of a store of several pages, in which the order of a walk
// is not that of the bytes.
func TestKnownFromManyWorkers(t *testing.T) {
	s := newSite(t, "")
	var paths []string
	for _, dir := range []string{"a", "a-b", "b"} {
		for n := range page + 100 {
			path := fmt.Sprintf("%s/%04d", dir, n)
			paths = append(paths, path)
			s.store[path] = &item{id: "id:" + path, versions: "xy"[:1+n%2]}
		}
	}
	s.night(full)
	l, r := s.begin(full)
	defer l.Close()
	var workers sync.WaitGroup
	for range 4 {
		workers.Go(func() {
			for _, path := range paths {
				want := s.store[path].record()
				if got, err := r.Known(path, want.ID); err != nil || !reflect.DeepEqual(got, want) {
					t.Errorf("%s: got %v, %v", path, got, err)
				}
			}
		})
	}
	workers.Wait()
	for _, path := range paths {
		s.check(r, path)
	}
	s.must(r.End(Totals{}))
	if objects := s.status().Objects; objects != len(paths) {
		t.Errorf("the ledger holds %d objects of %d", objects, len(paths))
	}
}

func TestKnownIgnoresWhatThisRunLearned(t *testing.T) {
	s := newSite(t, "z")
	s.night(full)
	s.add("a")
	l, r := s.begin(full)
	defer l.Close()
	s.check(r, "a")
	s.must(r.writer.flush())
	if known, err := r.Known("b", "A"); known != nil || err != nil {
		t.Errorf("got %v, %v", known, err)
	}
}
