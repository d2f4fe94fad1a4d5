package ledger

import (
	"cmp"
	"fmt"
	"iter"
	"os"
	"slices"
	"testing"
)

// crowd is the nth object of a large store. Paths come in order, as in a walk of
// a hashed layout, and ids do not.
func crowd(n int) (path string, i *item) {
	hash := fmt.Sprintf("%09x%055x", n*4096, n)
	return hash[:3] + "/" + hash[3:6] + "/" + hash[6:9] + "/" + hash,
		&item{id: fmt.Sprint("urn:example:", uint32(n)*2654435761), versions: "xy", size: 1e7}
}

func outcomes(objects int) iter.Seq[Outcome] {
	return func(yield func(Outcome) bool) {
		for n := range objects {
			path, i := crowd(n)
			if !yield(Outcome{Path: path, ID: i.id, Observed: i.record(), Stamp: i.stamp(), ContentRead: true, Bytes: i.size, Complete: true}) {
				return
			}
		}
	}
}

// finish does all that a run does after its last check.
func (s *site) finish(l *Ledger, r *Run) {
	for left, err := range r.Leftovers(s) {
		s.t.Fatal(left, err)
	}
	s.must(r.End(Totals{}))
	_, err := l.Coverage(s.now)
	s.must(err)
	s.must(l.Close())
}

func (s *site) replay(all iter.Seq[Outcome]) {
	l, r := s.begin(full)
	for out := range all {
		_, err := r.Known(out.Path, out.ID)
		s.must(err)
		s.must(r.Record(out))
	}
	s.finish(l, r)
}

// BenchmarkNight is all that the ledger does in a run without a budget.
func BenchmarkNight(b *testing.B) {
	const objects = 20_000
	all := slices.Values(slices.Collect(outcomes(objects)))
	for _, night := range []string{"first", "later"} {
		b.Run(night, func(b *testing.B) {
			s := newSite(b, "")
			s.replay(all)
			for b.Loop() {
				if night == "first" {
					s.must(os.Remove(s.file))
				}
				s.replay(all)
			}
			b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(b.N*objects), "µs/object")
		})
	}
}

// BenchmarkChoose is all that the ledger does to choose 1% of a million objects.
// Making the ledger takes longer than that; OCFL_LINT_BENCH_LEDGER keeps it in a file.
func BenchmarkChoose(b *testing.B) {
	const objects = 1_000_000
	s := newSite(b, "")
	s.file = cmp.Or(os.Getenv("OCFL_LINT_BENCH_LEDGER"), s.file)
	if _, err := os.Stat(s.file); err != nil {
		s.replay(outcomes(objects))
	}
	for b.Loop() {
		l, r := s.begin(s.budget("1%"))
		for n := range objects {
			path, i := crowd(n)
			s.must(r.Survey(path, i.stamp()))
		}
		for _, err := range r.Due(nil) {
			s.must(err)
		}
		deferred := 0
		s.must(r.DeferredObjects(func(_, _ string, _ bool) { deferred++ }))
		if deferred != objects*99/100 {
			b.Fatalf("%d are deferred", deferred)
		}
		s.finish(l, r)
	}
	info, err := os.Stat(s.file)
	s.must(err)
	b.ReportMetric(float64(info.Size())/objects, "file-B/object")
}
