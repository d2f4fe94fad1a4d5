package lint

import (
	"context"
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/catalog"
	"github.com/ocfl-lint/ocfl-lint/internal/config"
	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/dans"
	"github.com/ocfl-lint/ocfl-lint/internal/meter"
	"github.com/ocfl-lint/ocfl-lint/internal/mode/shard"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/policy"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/store/s3"
	"github.com/ocfl-lint/ocfl-lint/internal/suite"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
	"github.com/ocfl-lint/ocfl-lint/report"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// engine is one run.
type engine struct {
	ctx     context.Context
	stop    context.CancelFunc
	options Options
	settings
	jobs int

	config  *config.Config
	policy  *policy.Policy
	checks  *suite.All
	volumes *target.Volumes
	pool    *digest.Pool
	loader  *ocfl.Loader
	meter   *meter.Meter

	// The rest is touched only on delivery.
	tally tally
	// found counts what was OCFL, or might have been.
	found int
	// excluded is true once the config has left something out.
	excluded bool
	// forMerge is nil unless the run is a shard.
	forMerge *shard.Recorder
}

func newEngine(ctx context.Context, options Options, emit func(rules.Finding) error) (_ *engine, err error) {
	if options, err = options.ApplyConfig(); err != nil {
		return nil, err
	}
	e := &engine{options: options, jobs: options.jobs(), config: options.config, checks: suite.Of(slices.Concat(catalog.Checks, options.extraChecks))}
	if e.settings, err = options.parse(); err != nil {
		return nil, err
	}
	if e.policy, err = policy.New(e.config, policy.Flags{Select: options.Select, Ignore: options.Ignore, Baseline: options.Baseline, Paths: options.Paths}); err != nil {
		return nil, err
	}
	e.ctx, e.stop = context.WithCancel(ctx)
	e.tally = tally{Summary: report.Summary{Complete: true}, failOn: e.failOn, emit: emit}
	e.openStorage()
	e.pool = digest.NewPool(e.ctx, e.jobs)
	e.loader = ocfl.NewLoader(e.ctx, e.pool, ocfl.Settings{
		NoFixity: options.NoFixity || !e.policy.WantsContent(),
		DANS:     dans.Settings{Revision: e.revision, PerVersion: e.config.PerVersionProperties, PropertySchemas: dans.NewPropertySchemas(e.config.PropertySchemas)},
	})
	return e, nil
}

func (e *engine) openStorage() {
	o := &e.options
	var progress func(int, int64)
	if o.Progress != nil {
		progress = func(objects int, bytes int64) { o.Progress(Progress{Objects: objects, BytesRead: bytes}) }
	}
	e.meter = meter.Start(e.ctx, e.maxRate, progress)
	e.volumes = &target.Volumes{
		S3:   s3.Options{Endpoint: o.S3Endpoint, PathStyle: o.S3PathStyle, Anonymous: o.S3Anonymous, Connections: e.jobs},
		Wrap: e.meter.Wrap,
	}
	if o.wrapStorage != nil {
		e.volumes.Wrap = func(dir store.Dir) store.Dir { return e.meter.Wrap(o.wrapStorage(dir)) }
	}
}

func (e *engine) close() {
	e.stop()
	e.meter.Wait()
	e.pool.Close()
	e.volumes.Close()
}

func (e *engine) locator() *target.Locator { return &target.Locator{Volumes: e.volumes, As: e.as} }
