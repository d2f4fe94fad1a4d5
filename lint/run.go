package lint

import (
	"context"
	"slices"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/catalog"
	"github.com/ocfl-lint/ocfl-lint/internal/debuglog"
	"github.com/ocfl-lint/ocfl-lint/internal/engine"
	"github.com/ocfl-lint/ocfl-lint/internal/ext"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/dans"
	"github.com/ocfl-lint/ocfl-lint/internal/mode/replica"
	"github.com/ocfl-lint/ocfl-lint/internal/policy"
	"github.com/ocfl-lint/ocfl-lint/internal/store/disk"
	"github.com/ocfl-lint/ocfl-lint/internal/store/s3"
	"github.com/ocfl-lint/ocfl-lint/internal/suite"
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
	j, err := prepare(options)
	if err != nil {
		return report.Summary{}, err
	}
	summary, err := engine.Check(debuglog.With(ctx, j.Logger), j.settings, j.modes(), emit)
	summary.Started, summary.Elapsed = started, time.Since(started)
	if err != nil && ctx.Err() != nil {
		summary.Interrupted, err = true, ctx.Err()
	}
	return summary, err
}

// job is a run's options after they are parsed and checked.
type job struct {
	Options
	parsed
	settings engine.Settings
	// replicas has no copies until its mode is prepared.
	replicas *replica.Set
}

func prepare(o Options) (j *job, err error) {
	if o, err = o.ApplyConfig(); err != nil {
		return nil, err
	}
	j = &job{Options: o}
	if j.parsed, err = o.parse(); err != nil {
		return nil, err
	}
	j.replicas = &replica.Set{Addresses: o.Replicas, IDs: o.IDs}
	p, err := policy.New(o.config, policy.Flags{
		Select: o.Select, Ignore: o.Ignore, Baseline: o.Baseline, Paths: o.addresses(), Off: o.rulesOff(),
		Grace: j.grace,
	})
	if err != nil {
		return nil, err
	}
	j.settings = engine.Settings{
		Paths: o.Paths, As: j.as, Config: o.config, Policy: p, FailOn: j.failOn, Jobs: o.jobs(), MaxRate: j.maxRate,
		Checks:   suite.Of(slices.Concat(catalog.Checks, o.extraChecks)),
		NoFixity: o.NoFixity || !p.WantsContent(),
		Extensions: ext.Settings{DANS: dans.Settings{
			Revision: j.revision, PerVersion: o.config.PerVersionProperties, Bags: o.Bags,
			PropertySchemas: dans.NewPropertySchemas(o.config.PropertySchemas),
		}},
		Volumes: j.volumes(),
	}
	if o.Progress != nil {
		j.settings.Progress = func(objects int, bytes int64) {
			o.Progress(Progress{Objects: objects, BytesRead: bytes})
		}
	}
	return j, nil
}

func (j *job) volumes() *target.Volumes {
	volumes := &target.Volumes{Archives: j.Archives, Wrap: j.wrapStorage, S3: s3.Options{
		Endpoint: j.S3Endpoint, PathStyle: j.S3PathStyle, Anonymous: j.S3Anonymous,
		RequesterPays: j.S3RequesterPays, Timeout: j.s3Timeout, Connections: j.jobs(),
	}}
	if j.NoCache {
		volumes.NoCache = &disk.NoCache{}
	}
	return volumes
}
