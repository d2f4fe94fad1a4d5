package ledger

import (
	"crypto/sha256"
	"fmt"
	"iter"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/history"
	"github.com/ocfl-lint/ocfl-lint/internal/quantity"
)

// item is an object in a make-believe store.
type item struct {
	id string
	// versions has one letter for each version, which stands for its content.
	versions string
	size     int64
	// rotten content shows only when it is read, and a stray file always.
	rotten, stray bool
	// garbled has an inventory that cannot be trusted, and locked cannot be read.
	garbled, locked bool
}

func (i *item) stamp() string {
	return fmt.Sprintf("%.8x", sha256.Sum256([]byte(i.id+"\n"+i.versions)))
}

func (i *item) record() *history.Record {
	r := &history.Record{ID: i.id}
	for n, content := range []byte(i.versions) {
		r.Versions = append(r.Versions, history.Version{
			Name: fmt.Sprint("v", n+1), Algorithm: "sha512", Shape: history.Hash{1, content}, State: history.Hash{2, content}, Inventory: history.Hash{3, content},
		})
	}
	return r
}

// site drives a ledger as the engine does.
type site struct {
	t     testing.TB
	file  string
	now   time.Time
	store map[string]*item
	// unlisted is the prefix of the paths that cannot be listed, if any.
	unlisted string
}

// newSite has one object for each letter: at path "a" with id "A", and so on.
func newSite(tb testing.TB, paths string) *site {
	tb.Helper()
	s := &site{t: tb, file: filepath.Join(tb.TempDir(), "ledger.db"), now: time.Date(2026, 3, 1, 2, 0, 0, 0, time.UTC), store: map[string]*item{}}
	s.add(paths)
	return s
}

func (s *site) add(paths string) {
	for path := range strings.SplitSeq(paths, "") {
		s.store[path] = &item{id: strings.ToUpper(path), versions: "xy", size: 10}
	}
}

func (s *site) move(from, to string) {
	s.store[to] = s.store[from]
	delete(s.store, from)
}

func (s *site) must(err error) {
	s.t.Helper()
	if err != nil {
		s.t.Fatal(err)
	}
}

func (s *site) budget(text string) Plan {
	s.t.Helper()
	b, err := quantity.ParseBudget(text)
	s.must(err)
	return Plan{Budget: b}
}

func (s *site) begin(plan Plan) (*Ledger, *Run) {
	s.t.Helper()
	l, err := Open(s.file)
	s.must(err)
	if plan.Now == nil {
		plan.Now = func() time.Time { return s.now }
	}
	r, err := l.Begin(plan)
	s.must(err)
	return l, r
}

// SameRoot takes the paths that start with "replica" for another root.
func (s *site) SameRoot(a, b string) bool {
	return strings.HasPrefix(a, "replica") == strings.HasPrefix(b, "replica")
}

func (s *site) Lacks(string) bool { return false }

func (s *site) Unsought(string, string) bool { return false }

func (s *site) IDAt(path string) string { return s.store[path].id }

func (s *site) Covers(path string) bool {
	return s.unlisted == "" || !strings.HasPrefix(path, s.unlisted)
}

// due gives the paths that a run checks.
func (s *site) due(r *Run) iter.Seq2[string, error] {
	paths := slices.DeleteFunc(slices.Sorted(maps.Keys(s.store)), func(path string) bool { return !s.Covers(path) })
	if r.plan.Budget.IsZero() {
		return func(yield func(string, error) bool) {
			_ = slices.ContainsFunc(paths, func(path string) bool { return !yield(path, nil) })
		}
	}
	for _, path := range paths {
		s.must(r.Survey(path, s.store[path].stamp()))
	}
	return r.Due(func(path string) int64 { return s.store[path].size })
}

// night makes a run, and returns the paths that it checked and its findings.
func (s *site) night(plan Plan) (checked, findings string) {
	s.t.Helper()
	l, r := s.begin(plan)
	var found []string
	for path, err := range s.due(r) {
		s.must(err)
		checked += path
		for _, code := range s.check(r, path) {
			found = append(found, path+":"+code)
		}
	}
	for left, err := range r.Leftovers(s) {
		s.must(err)
		found = append(found, left.Path+":"+[...]string{Gone: "gone", Failed: "failed", Overdue: "overdue"}[left.Kind])
	}
	s.must(r.End(Totals{Complete: true, Failed: len(found) > 0}))
	s.must(l.Close())
	return checked, strings.Join(found, " ")
}

func (s *site) check(r *Run, path string) []string {
	i := s.store[path]
	out := Outcome{Path: path, ID: i.id, Stamp: i.stamp(), Bytes: i.size, Complete: !i.locked, ContentRead: !r.plan.NoFixity && !i.garbled}
	if i.garbled {
		out.ID, out.Errors = "", []string{"E033"}
	} else {
		out.Observed = i.record()
		known, err := r.Known(path, i.id)
		s.must(err)
		now := out.Observed.Versions
		if known != nil && !slices.Equal(known.Versions, now[:min(len(now), len(known.Versions))]) {
			out.Contradicts, out.Errors = true, []string{"HIS001"}
		}
	}
	if i.stray {
		out.Errors = append(out.Errors, "E001")
	}
	if i.rotten && out.ContentRead && !i.locked {
		out.Errors, out.ContentFailed = append(out.Errors, "E092"), true
	}
	s.must(r.Record(out))
	return out.Errors
}

func (s *site) wantFindings(plan Plan, want string) {
	s.t.Helper()
	if _, got := s.night(plan); got != want {
		s.t.Fatalf("findings are %q, want %q", got, want)
	}
}

// wantTurns makes one run for each string of paths.
func (s *site) wantTurns(plan Plan, want ...string) {
	s.t.Helper()
	for n, paths := range want {
		if got, _ := s.night(plan); got != paths {
			s.t.Fatalf("night %d checked %q, want %q", n+1, got, paths)
		}
	}
}

func (s *site) accept(names ...string) error {
	l, err := OpenExisting(s.file)
	s.must(err)
	defer l.Close()
	_, err = l.Accept(Decision{Time: s.now, Reason: "Agreed", By: "keeper"}, names...)
	return err
}

func (s *site) status() *Status {
	s.t.Helper()
	l, err := Inspect(s.file)
	s.must(err)
	defer l.Close()
	status, err := l.Status(s.now)
	s.must(err)
	return status
}

func (s *site) history(name string) []Object {
	s.t.Helper()
	l, err := Inspect(s.file)
	s.must(err)
	defer l.Close()
	objects, err := l.History(name)
	s.must(err)
	return objects
}

// wantEvents compares the events of one object, each as its runs and its kind.
func (s *site) wantEvents(name, want string) {
	s.t.Helper()
	var got []string
	for _, o := range s.history(name) {
		for _, e := range o.Events {
			runs := fmt.Sprint(e.Run)
			if e.LastRun != 0 {
				runs += fmt.Sprint("-", e.LastRun)
			}
			got = append(got, runs+" "+e.Kind)
		}
	}
	if got := strings.Join(got, ", "); got != want {
		s.t.Fatalf("events of %s are\n%s, want\n%s", name, got, want)
	}
}

var (
	full     = Plan{}
	noFixity = Plan{NoFixity: true}
)
