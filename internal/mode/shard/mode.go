package shard

import (
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/engine"
	"github.com/ocfl-lint/ocfl-lint/internal/policy"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
	"github.com/ocfl-lint/ocfl-lint/report"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// Options describe one shard's run.
type Options struct {
	Shard
	RunID string
	// Job describes the other options of the run, which all shards must share.
	Job string
	// ByID says that the run is for some ids only.
	ByID bool
}

// Mode limits a run to the objects of one shard, and puts what a merge needs into its summary.
func Mode(o Options) engine.Mode {
	return func(run *engine.Run) error {
		r := &recorder{Options: o, run: run}
		r.state = state{Job: run.Policy.Digest(o.Job), FailOn: run.FailOn, ByID: o.ByID, Started: time.Now().UTC()}
		r.state.StalePolicy = run.Policy.Extract(staleFault(run.ShownPaths(), ""))
		for _, start := range run.Starts {
			r.scopes = append(r.scopes, start.Scope)
		}
		run.Summary.Partial = run.Summary.Partial || o.Count > 1
		run.Attach(engine.Hooks{
			Selector: engine.Selector{Skip: func(n engine.Node) bool { return !o.Owns(n.Key) }},
			Observe:  r.observe, Merger: r, End: r.end,
		})
		return nil
	}
}

// recorder gathers the state of one shard, in the order of delivery.
type recorder struct {
	Options
	run   *engine.Run
	state state
	// scopes are those of the starts, before a later mode could narrow them.
	scopes []*target.Scope
}

func (r *recorder) observe(o *engine.Outcome) error {
	if len(o.Findings) > 0 {
		r.state.Order = append(r.state.Order, findingGroup{rankOf(o), len(o.Findings)})
	}
	if o.IsObject() {
		r.state.addToSample(o.Key)
	} else if o.Batch != nil && !o.Batch.IsObject && r.Index != 0 {
		r.run.Summary.Suppressed -= o.Suppressed // every shard sees this directory, and the first one counts it
	}
	return nil
}

// DeferUnmatched is called only if the shard looked for everything.
func (r *recorder) DeferUnmatched(unused []policy.UnusedEntry) {
	if r.Index != 0 {
		for i, u := range unused {
			// The merge takes the notes from the first shard.
			unused[i] = policy.UnusedEntry{Finding: rules.Finding{Fingerprint: u.Fingerprint}, Entry: u.Entry}
		}
	}
	r.state.Full, r.state.Unused = true, unused
}

func (r *recorder) DeferConfigUse(use engine.ConfigUse) { r.state.ConfigUse = use }

func (r *recorder) end(bool) error {
	for i, scope := range r.scopes {
		r.state.Narrowed = r.state.Narrowed || r.run.Starts[i].Scope != scope
	}
	r.state.Ended = time.Now().UTC()
	text, err := marshal(r.state)
	r.run.Summary.Shard = &report.Shard{Index: r.Index, Count: r.Count, RunID: r.RunID, State: text}
	return err
}
