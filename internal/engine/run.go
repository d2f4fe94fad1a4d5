package engine

import (
	"cmp"
	"context"
	"log/slog"

	"github.com/ocfl-lint/ocfl-lint/internal/config"
	"github.com/ocfl-lint/ocfl-lint/internal/debuglog"
	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/ext"
	"github.com/ocfl-lint/ocfl-lint/internal/fixity"
	"github.com/ocfl-lint/ocfl-lint/internal/meter"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl/detect"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl/load"
	"github.com/ocfl-lint/ocfl-lint/internal/policy"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/suite"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
	"github.com/ocfl-lint/ocfl-lint/report"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// Settings are what every kind of run needs.
type Settings struct {
	// Paths are what the user asked to check, and As is what each must be.
	Paths []string
	As    detect.Role

	Config *config.Config
	Policy *policy.Policy
	FailOn rules.Severity
	Checks *suite.All
	// NoFixity leaves content files unread.
	NoFixity   bool
	Extensions ext.Settings

	// Volumes opens the storage. The run closes it.
	Volumes *target.Volumes
	Jobs    int
	// MaxRate is in bytes a second. Zero means no limit.
	MaxRate  int64
	Progress func(objects int, bytes int64)
}

// Run is one run of the engine.
type Run struct {
	Settings
	// Context ends when the run is interrupted or has failed.
	Context context.Context
	Log     *slog.Logger
	Loader  *load.Loader
	// Starts are where the walk begins. The first mode sets them.
	Starts []*Start
	// Summary counts what was delivered so far. Use it only on the caller's goroutine.
	Summary *report.Summary

	cancel   context.CancelFunc
	pool     *digest.Pool
	meter    *meter.Meter
	verifier fixity.Verifier

	hooks       []Hooks
	scheduler   Scheduler
	grouper     Grouper
	merger      Merger
	repair      func(*Checked) Repaired
	incremental bool
	hasSkip     bool

	// Only delivery touches the rest.
	tally Tally
	// found counts the outcomes that were OCFL, or that could not be seen and might have been.
	found int
	// reportedLayers holds the addresses of the layered stores that a search has met.
	reportedLayers []string
	// excluded is true once the config has left something out.
	excluded bool
	lone     loneCounts
}

// Check prepares the modes, walks the stores, and calls emit with each finding.
// The summary is valid also beside an error, and then says that the run is not complete.
func Check(ctx context.Context, s Settings, modes []Mode, emit func(rules.Finding) error) (report.Summary, error) {
	r := newRun(ctx, s, emit)
	defer r.close()
	err := r.check(modes)
	r.summarize(err != nil)
	cutShort := err != nil
	for _, hooks := range r.hooks {
		if hooks.End != nil {
			err = cmp.Or(err, hooks.End(cutShort))
		}
	}
	r.Summary.Complete = r.Summary.Complete && err == nil
	return *r.Summary, err
}

func newRun(ctx context.Context, s Settings, emit func(rules.Finding) error) *Run {
	r := &Run{Settings: s, Log: debuglog.From(ctx)}
	r.Context, r.cancel = context.WithCancel(ctx)
	r.tally = Tally{Summary: report.Summary{Complete: true}, FailOn: s.FailOn, Emit: emit}
	r.Summary = &r.tally.Summary
	r.meter = meter.Start(r.Context, s.MaxRate, s.Progress)
	s.Volumes.Context = r.Context
	if inner := s.Volumes.Wrap; inner != nil {
		s.Volumes.Wrap = func(dir store.Dir) store.Dir { return r.meter.Wrap(inner(dir)) }
	} else {
		s.Volumes.Wrap = r.meter.Wrap
	}
	r.pool = digest.NewPool(r.Context, s.Jobs)
	r.Loader = load.New(r.Context, r.pool, s.Extensions)
	r.verifier = fixity.Verifier{Pool: r.pool, NoFixity: s.NoFixity}
	return r
}

func (r *Run) check(modes []Mode) error {
	for _, prepare := range modes {
		if err := prepare(r); err != nil {
			return err
		}
	}
	if err := r.Walk(r.Starts); err != nil {
		return err
	}
	for _, hooks := range r.hooks {
		if hooks.AfterWalk == nil {
			continue
		}
		if err := hooks.AfterWalk(); err != nil {
			return err
		}
	}
	return r.reportUnmatched()
}

func (r *Run) close() {
	r.cancel()
	CloseStarts(r.Starts)
	r.meter.Wait()
	r.pool.Close()
	r.Volumes.Close()
}

// Locator returns a new locator over the run's storage.
func (r *Run) Locator() *target.Locator { return &target.Locator{Volumes: r.Volumes, As: r.As} }

// debugging guards a log call on a hot path, whose arguments would otherwise be built for nothing.
func (r *Run) debugging() bool { return r.Log.Enabled(r.Context, slog.LevelDebug) }
