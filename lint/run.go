package lint

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/config"
	"github.com/ocfl-lint/ocfl-lint/internal/dans"
	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/store/s3"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
	"github.com/ocfl-lint/ocfl-lint/report"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// Run checks what the options name, and calls emit with each finding. The same
// input gives the same findings in the same order, for any number of jobs. Emit
// is called on the caller's goroutine.
//
// Damage and unreadable files are findings, not errors. An error means that the
// run could not start, or that emit or the ledger failed. If ctx ends first, Run
// returns its error with the summary so far, marked as interrupted.
func Run(ctx context.Context, options Options, emit func(rules.Finding) error) (report.Summary, error) {
	started := time.Now()
	e, err := newEngine(ctx, options, emit)
	if err != nil {
		return report.Summary{}, err
	}
	defer e.close()

	err = e.run()
	summary := e.summarize()
	summary.Started, summary.Elapsed = started, time.Since(started)
	if err != nil {
		summary.Complete = false
		if summary.Interrupted = ctx.Err() != nil; summary.Interrupted {
			err = ctx.Err()
		}
	}
	return summary, err
}

// engine is one run.
type engine struct {
	ctx     context.Context
	stop    context.CancelFunc
	options Options
	settings
	jobs int

	checks  *suites
	policy  *policy
	volumes *target.Volumes
	pool    *digest.Pool
	loader  *ocfl.Loader
	meter   *meter
	tally   *tally

	// Each of these is nil unless the run uses it.
	seeking *seeking
	changes *changes
	night   *night
	sharing *shardState
}

func newEngine(ctx context.Context, options Options, emit func(rules.Finding) error) (*engine, error) {
	cfg, err := options.applyConfig()
	if err != nil {
		return nil, err
	}
	e := &engine{options: options, jobs: options.jobs(), checks: newSuites(slices.Concat(allChecks, options.extraChecks))}
	if e.settings, err = options.parse(); err != nil {
		return nil, err
	}
	if e.policy, err = newPolicy(&options, cfg); err != nil {
		return nil, err
	}
	e.ctx, e.stop = context.WithCancel(ctx)
	e.tally = newTally(e.failOn, emit)
	e.meter = startMeter(e.ctx, e.maxRate, options.Progress)
	e.volumes = &target.Volumes{
		S3:   s3.Options{Endpoint: options.S3Endpoint, PathStyle: options.S3PathStyle, Anonymous: options.S3Anonymous, Connections: e.jobs},
		Wrap: e.meter.wrapping(options.wrapStorage),
	}
	e.pool = digest.NewPool(e.ctx, e.jobs)
	e.loader = ocfl.NewLoader(e.ctx, e.pool, ocfl.Settings{
		NoFixity: options.NoFixity || !e.policy.wantsAny(contentCodes, "", ""),
		DANS:     dans.Settings{Revision: e.revision, PerVersion: cfg.PerVersionProperties, PropertySchemas: cfg.PropertySchemas},
	})
	return e, nil
}

// applyConfig fills in from the config file what the options leave open.
func (o *Options) applyConfig() (cfg *config.Config, err error) {
	cfg = &config.Config{}
	if o.Config != "" {
		if cfg, err = config.Load(o.Config, checkKnown); err != nil {
			return nil, err
		}
	}
	o.FailOn, o.DANSRevision = cmp.Or(o.FailOn, cfg.FailOn), cmp.Or(o.DANSRevision, cfg.DANSRevision)
	if len(o.Paths) == 0 {
		if o.Paths, err = cfg.Targets(); err != nil {
			return nil, err
		}
	}
	if len(o.Paths) == 0 {
		o.Paths = []string{"."}
	}
	return cfg, nil
}

func (e *engine) close() {
	e.stop()
	e.meter.wait()
	e.pool.Close()
	e.volumes.Close()
	if e.changes != nil {
		_ = e.changes.repo.Close() // it only ends processes that have done their work
	}
}

func (e *engine) run() error {
	starts, err := e.findStarts()
	defer closeStarts(starts)
	if err != nil {
		return err
	}
	if len(e.options.IDs) > 0 {
		if err := e.narrowToIDs(starts); err != nil {
			return err
		}
	}
	if e.shard.count > 0 {
		e.sharing = e.newShardState()
	}
	switch {
	case e.changes != nil:
		err = e.checkChanges(starts)
	case e.options.Ledger != "":
		err = e.checkWithLedger(starts)
	default:
		err = e.walk(starts, e.checkObject, e.deliver)
	}
	if err != nil || !e.sawEverything(starts) {
		return err
	}
	return e.deliverUnmatched()
}

// sawEverything reports whether every finding that the run's shard could give was looked for.
func (e *engine) sawEverything(starts []*start) bool {
	return e.tally.Complete && e.tally.DeferredObjects == 0 && !e.options.NoFixity && !e.options.usesGit() && e.coversConfig() &&
		!slices.ContainsFunc(starts, func(s *start) bool { return !s.Scope.Whole() || s.File != "" })
}

// coversConfig reports whether the run's paths take in all of the config's, which its entries are for.
func (e *engine) coversConfig() bool {
	configured, err := e.policy.config.Targets()
	return err == nil && !slices.ContainsFunc(configured, func(store string) bool {
		return !slices.ContainsFunc(e.options.Paths, func(path string) bool { return target.Contains(path, store) })
	})
}

func (e *engine) deliverUnmatched() error {
	unmatched := e.policy.unmatched()
	if e.sharing != nil {
		e.sharing.Full, e.sharing.Unmatched = true, unmatched.findings
		return nil
	}
	return e.tally.add(unmatched)
}

func (e *engine) summarize() report.Summary {
	summary := e.tally.Summary
	summary.NoFixity, summary.Requests = e.loader.NoFixity, e.volumes.Requests()
	summary.Partial = len(e.options.IDs) > 0 || e.shard.count > 1 || summary.DeferredObjects > 0 || e.changes.partial()
	for _, path := range e.options.Paths {
		summary.Paths = append(summary.Paths, target.Tidy(path))
	}
	if e.sharing != nil {
		summary.Shard = e.sharing.sealed(e.shard)
	}
	return summary
}
