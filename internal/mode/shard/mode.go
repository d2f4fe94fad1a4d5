package shard

import (
	"encoding/json"

	"github.com/ocfl-lint/ocfl-lint/internal/engine"
	"github.com/ocfl-lint/ocfl-lint/report"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// Mode limits a run to the objects of one shard, and puts what a merge needs into its summary.
// job describes the run's options, which all shards must share. byID says that the run is for some ids only.
func Mode(shard Shard, job string, byID bool) engine.Mode {
	return func(run *engine.Run) error {
		r := &recorder{run, shard, state{Job: run.Policy.Digest(job), FailOn: run.FailOn, ByID: byID}}
		run.Summary.Partial = run.Summary.Partial || shard.Count > 1
		run.Attach(engine.Hooks{
			Selector: engine.Selector{Skip: func(n engine.Node) bool { return !shard.Owns(n.Key) }},
			Observe:  r.observe, Merger: r, End: r.end,
		})
		return nil
	}
}

// recorder gathers the state of one shard, in the order of delivery.
type recorder struct {
	run   *engine.Run
	shard Shard
	state state
}

func (r *recorder) observe(o *engine.Outcome) error {
	at := positionOf(o)
	if len(o.Findings) > 0 {
		r.state.Order = append(r.state.Order, findingGroup{at.rank(), len(o.Findings)})
	}
	if o.IsObject() {
		r.state.addToSample(o.Key)
	} else if !at.Late && r.shard.Index != 0 {
		r.run.Summary.Suppressed -= o.Suppressed // every shard sees it, and one counts it
	}
	return nil
}

func positionOf(o *engine.Outcome) Position {
	return Position{
		Start: o.Start.Index, Key: o.Key,
		Last: o.Kind == engine.RootEnd || o.Kind == engine.SearchEnd, Late: o.Kind == engine.Reported && o.Batch.IsObject,
	}
}

// DeferUnmatched is called only if the shard looked for everything.
func (r *recorder) DeferUnmatched(findings []rules.Finding) {
	r.state.Full, r.state.Unmatched = true, findings
}

func (r *recorder) end(bool) error {
	text, err := json.Marshal(r.state)
	r.run.Summary.Shard = &report.Shard{Index: r.shard.Index, Count: r.shard.Count, State: text}
	return err
}
