package engine

import (
	"iter"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/policy"
)

// A Mode prepares one kind of run. It may set or narrow the run's Starts, and attach hooks.
// Modes are prepared one after the other, and their hooks are called in that order.
type Mode func(*Run) error

// Hooks are the places where a mode takes part in a run. Each is optional.
type Hooks struct {
	Selector

	// AfterLoad gets an object whose inventories and extensions are loaded, before its content is read. It may call
	// fixity.Request and load.Reader.ReadContent. It runs on a worker. If the object changes while it is read,
	// the inspection is thrown away and AfterLoad gets a new one.
	AfterLoad func(*Inspection)
	// Repair gets each object, storage root, directory of a hierarchy and lone extension after its checks, and may
	// write to it. All later hooks see only the result. It runs on a worker. Only one mode of a run can have it.
	Repair func(*Checked) Repaired
	// AfterCheck gets an object after its checks and before policy, and may add faults. It runs on a worker.
	AfterCheck func(*Inspection)

	// The remaining hooks run on the caller's goroutine. An error from one ends the run.

	// Observe is told each outcome, in order, after its findings were emitted.
	Observe func(*Outcome) error
	// LeaveRoot is called after the last object of a root, before the checks that need all its objects.
	LeaveRoot func(*Root) error
	// AfterWalk is called if the walk reached its end. It may report more with [Run.Report].
	AfterWalk func() error
	// End is always called, last. It adds the mode's part to the summary, and releases what the mode holds.
	// cutShort is true if the run did not reach its end.
	End func(cutShort bool) error

	// Merger is set if the run is one of several whose reports are merged later.
	Merger Merger
}

// A Selector says which objects are checked, and in which order.
type Selector struct {
	// Skip leaves an object unread. It runs on a worker.
	Skip func(Node) bool
	// EnterRoot may change which part of a root is visited, and the root's own faults. It runs on a worker.
	EnterRoot func(*Node, *policy.Batch)
	// Scheduler replaces the order of the walk. Only one mode of a run can have one.
	Scheduler Scheduler
	// Grouper has objects checked together. Only one mode of a run can have one.
	Grouper Grouper
	// Incremental says that only what has changed is selected. Then it is no fault to find nothing,
	// and unused ignore entries are not reported.
	Incremental bool
}

// A Scheduler chooses among all objects. The run first checks everything but the objects, which it only shows to
// Survey. Then it checks those that Due yields.
type Scheduler interface {
	// Survey is an [ObjectVisitor].
	Survey(Node, ocfl.Source) (inOrder func() error)
	// Due is asked for the next object only when a worker is free. Make the nodes with [Start.ObjectAt].
	Due() iter.Seq2[Node, error]
	// Done is called when all due objects are delivered, and before the roots are left.
	Done() error
}

// An ObjectVisitor looks at an object on a worker, without checking it. It must not keep the source.
// The function that it returns, if not nil, is called on the caller's goroutine in the order of the walk.
type ObjectVisitor func(Node, ocfl.Source) (inOrder func() error)

// A Merger takes over what cannot be decided until the reports of several runs are merged.
type Merger interface {
	// DeferRoot takes the place of the checks that need all objects of a root.
	DeferRoot(*Outcome)
	// DeferUnmatched takes the notes on ignore and baseline entries that matched nothing in this run.
	DeferUnmatched([]policy.UnusedEntry)
	// DeferConfigUse takes the place of the remarks on the config.
	DeferConfigUse(ConfigUse)
}

// Attach adds a mode's hooks to the run.
func (r *Run) Attach(hooks Hooks) {
	r.hooks = append(r.hooks, hooks)
	r.incremental = r.incremental || hooks.Incremental
	if hooks.Scheduler != nil {
		r.scheduler = hooks.Scheduler
	}
	if hooks.Grouper != nil {
		r.grouper = hooks.Grouper
	}
	r.hasSkip = r.hasSkip || hooks.Skip != nil
	if hooks.Repair != nil {
		r.repair = hooks.Repair
	}
	if hooks.Merger != nil {
		r.merger = hooks.Merger
	}
}

// hooksFor returns the hooks of the modes that know a node's start. See [Run.AddStart].
func (r *Run) hooksFor(n Node) []Hooks {
	if n.Start == nil {
		return r.hooks
	}
	return r.hooks[n.Start.firstHooks:]
}
