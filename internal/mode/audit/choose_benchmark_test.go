package audit

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/config"
	"github.com/ocfl-lint/ocfl-lint/internal/engine"
	"github.com/ocfl-lint/ocfl-lint/internal/history"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/policy"
	"github.com/ocfl-lint/ocfl-lint/internal/quantity"
	"github.com/ocfl-lint/ocfl-lint/internal/suite"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// nthObject returns the path and the survey's view of an object in a large store.
// The paths come in order, as in a walk of a hashed layout.
func nthObject(n int) (path string, look surveyed) {
	hash := fmt.Sprintf("%09x%055x", n*4096, n)
	return hash[:3] + "/" + hash[3:6] + "/" + hash[6:9] + "/" + hash, surveyed{sidecarDigest: hash[32:], top: 1<<62 + 1}
}

// withLedgerRun does the ledger's part of a run, with work in place of the walk.
func withLedgerRun(b *testing.B, dir string, o Options, work func(*storeCopy) error) {
	b.Helper()
	p, err := policy.New(&config.Config{}, policy.Flags{})
	if err != nil {
		b.Fatal(err)
	}
	done := errors.New("done")
	mode := func(run *engine.Run) error {
		r, err := newLedgerRun(o, run)
		if err != nil {
			return err
		}
		return cmp.Or(work(r.copies[0]), r.afterWalk(), r.end(false), r.db.Close(), done)
	}
	settings := engine.Settings{
		Paths: []string{dir}, Config: &config.Config{}, Policy: p, Checks: suite.Of(nil), Volumes: &target.Volumes{},
		Jobs: 1,
	}
	discard := func(rules.Finding) error { return nil }
	_, err = engine.Check(b.Context(), settings, []engine.Mode{engine.OpenPaths, mode}, discard)
	if !errors.Is(err, done) {
		b.Fatal(err)
	}
}

// BenchmarkChoose is all that the ledger does to choose 1% of a million objects.
// Making the ledger takes longer than that. OCFL_LINT_BENCH_DIR names a directory that keeps it.
func BenchmarkChoose(b *testing.B) {
	const objects = 1_000_000
	dir := cmp.Or(os.Getenv("OCFL_LINT_BENCH_DIR"), b.TempDir())
	o := Options{File: filepath.Join(dir, "ledger.db")}
	if _, err := os.Stat(o.File); err != nil {
		withLedgerRun(b, dir, o, func(c *storeCopy) (err error) {
			record := &history.Record{Versions: []history.Version{
				{Name: "v1", Algorithm: "sha512"}, {Name: "v2", Algorithm: "sha512"},
			}}
			for n := 0; n < objects && err == nil; n++ {
				path, look := nthObject(n)
				found := foundAt{path: path, id: fmt.Sprint("urn:example:", uint32(n)*2654435761)}
				u := c.newObject(path).apply(c.r.now(), found, look, compared{observed: record}, reading())
				c.seen.add(u.Number)
				err = c.r.save(u)
			}
			return err
		})
	}
	o.Budget, _ = quantity.ParseBudget("1%")
	for b.Loop() {
		withLedgerRun(b, dir, o, func(c *storeCopy) (err error) {
			for n := 0; n < objects && err == nil; n++ {
				path, look := nthObject(n)
				err = c.survey(c.start.ObjectOutsideRoot(path), ocfl.Source{}, look)()
			}
			err = cmp.Or(err, c.r.giveOut(func(engine.Node) bool { return true }), c.r.Done())
			if deferred := c.r.run.Summary.DeferredObjects; err == nil && deferred != objects*99/100 {
				return fmt.Errorf("%d objects are deferred", deferred)
			}
			return err
		})
	}
	if info, err := os.Stat(o.File); err == nil {
		b.ReportMetric(float64(info.Size())/objects, "file-B/object")
	}
}
