package engine

import (
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/policy"
)

// Report delivers faults that a mode found by itself. Call it only on the caller's goroutine.
func (r *Run) Report(at Node, batch *policy.Batch) error {
	o := &Outcome{Node: at, Kind: Reported, Batch: batch}
	r.applyPolicy(o)
	return r.deliver(o)
}

// deliver counts an outcome, emits its findings, and tells the modes.
func (r *Run) deliver(o *Outcome) error {
	if o.complete != nil {
		if err := o.complete(o); err != nil {
			return err
		}
	}
	r.count(o)
	if err := r.tally.Add(o.Result); err != nil {
		return err
	}
	for _, hooks := range r.hooksFor(o.Node) {
		if hooks.Observe == nil {
			continue
		}
		if err := hooks.Observe(o); err != nil {
			return err
		}
	}
	if err := o.notify(); err != nil {
		return err
	}
	for _, follower := range o.followers {
		if err := r.deliver(follower); err != nil {
			return err
		}
	}
	return nil
}

func (o *Outcome) notify() error {
	for _, call := range o.onDelivery {
		if err := call(o); err != nil {
			return err
		}
	}
	return nil
}

func (r *Run) count(o *Outcome) {
	if o.searchedIn != nil {
		o.searchedIn.note(o)
	}
	if o.Unseen && o.Kind != UnopenedArchive || o.IsObject() || o.Kind == RootStart || o.Kind == LoneFiles {
		r.found++
	}
	if o.IsObject() && o.Root != nil {
		passed := o.Kind == CheckedObject && !o.Invalid()
		o.Root.Objects.Count(ocfl.ObjectRef{ID: o.Object.ID, Location: o.Location()}, o.Object.Placed, passed)
	}
	switch o.Kind {
	case Excluded:
		r.excluded = true
	case RootStart:
		o.Start.addRoot(o.Root)
	case LoneFiles:
		r.lone.count(o.Start.File)
	case CheckedObject:
		r.meter.CountObject()
		r.Summary.Objects++
		r.Summary.FilesVerified += o.Object.Files
		r.Summary.BytesVerified += o.Object.Bytes
		if o.Invalid() {
			r.Summary.InvalidObjects++
		}
	default:
	}
}
