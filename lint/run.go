package lint

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/mode/shard"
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

func (e *engine) run() error {
	if e.options.usesGit() {
		return e.checkChanges()
	}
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
	if e.shard.Count > 0 {
		job := fmt.Sprintf("%q %q %q %v %v %v", e.shownPaths(), e.options.IDs, e.options.As, e.loader.NoFixity, e.revision, e.options.Ledger != "")
		e.forMerge = shard.NewRecorder(e.shard, e.policy.Digest(job), e.failOn, len(e.options.IDs) > 0)
	}
	if e.options.Ledger != "" {
		err = e.checkWithLedger(starts)
	} else {
		err = e.walk(topsOf(starts), pass{object: e.owned(e.checking(nil)), deliver: e.deliver})
	}
	if err != nil || !e.sawEverything(starts) {
		return err
	}
	return e.deliverUnmatched()
}

// sawEverything reports whether every finding that the run's shard could give was looked for.
func (e *engine) sawEverything(starts []*start) bool {
	return e.tally.Complete && e.tally.DeferredObjects == 0 && !e.options.NoFixity && e.coversConfig() &&
		!slices.ContainsFunc(starts, func(s *start) bool { return !s.Scope.Whole() || s.File != "" })
}

// coversConfig reports whether the run's paths take in all of the config's, which its entries are for.
func (e *engine) coversConfig() bool {
	configured, err := e.config.Targets()
	return err == nil && !slices.ContainsFunc(configured, func(store string) bool {
		return !slices.ContainsFunc(e.options.Paths, func(path string) bool { return target.Contains(path, store) })
	})
}

func (e *engine) deliverUnmatched() error {
	unmatched := e.policy.Unmatched()
	if e.forMerge != nil {
		e.forMerge.SetUnmatched(unmatched.Findings)
		return nil
	}
	return e.tally.add(unmatched)
}

func (e *engine) summarize() report.Summary {
	summary := e.tally.Summary
	summary.Paths, summary.NoFixity, summary.Requests = e.shownPaths(), e.loader.NoFixity, e.volumes.Requests()
	summary.Partial = summary.Partial || len(e.options.IDs) > 0 || e.shard.Count > 1 || summary.DeferredObjects > 0
	if e.excluded && summary.Objects == 0 && !summary.Partial {
		summary.Remarks = append(summary.Remarks, "The config's exclude left no object to check.")
	}
	for _, slip := range e.loader.DANS.PropertySchemas.Slips() {
		summary.Remarks = append(summary.Remarks, fmt.Sprintf("The config's schema for %q checked nothing, and objects have the property %q.", slip.Schema, slip.Property))
	}
	if e.forMerge != nil {
		summary.Shard = e.forMerge.Finish()
	}
	return summary
}

func (e *engine) shownPaths() (paths []string) {
	for _, path := range e.options.Paths {
		paths = append(paths, target.Tidy(path))
	}
	return paths
}
