package engine

import (
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/policy"
	"github.com/ocfl-lint/ocfl-lint/report"
)

// Kind says what an outcome is about.
type Kind uint8

// The kinds of outcome.
const (
	// Directory is a directory of a root's hierarchy, a directory outside any store, or one that cannot be read.
	Directory Kind = iota
	// EmptyDirectory lies outside any store and holds no data, like a mount point with nothing mounted.
	EmptyDirectory
	// Excluded is left out by the config.
	Excluded
	// LoneFiles is an inventory, a definition or an extension outside any store.
	LoneFiles
	// RootStart holds the faults of a root's own files.
	RootStart
	// RootEnd follows the last object of a root, and holds the faults between its objects.
	RootEnd
	// SearchEnd follows all that lies beneath a directory that was searched for stores.
	SearchEnd
	// UnopenedArchive is an archive that a search has met, and could not enter.
	UnopenedArchive
	// CheckedObject is an object that was checked.
	CheckedObject
	// SeenObject is an object that was skipped or only surveyed.
	SeenObject
	// MissingObject stands for an object that the rest of its group has, and that is not at this node.
	MissingObject
	// Reported was given to [Run.Report] by a mode.
	Reported
)

// Outcome is what the visit of a node gave.
type Outcome struct {
	Node
	Kind Kind
	// Batch holds the faults before policy, without their lines. It is nil if there are none.
	Batch *policy.Batch
	// Result is what policy made of them. It stays empty in a scan.
	policy.Result
	// Unseen is true if there may be objects at or beneath the node that the walk did not see.
	Unseen bool
	// Object is set for a CheckedObject. A MissingObject has only its ID.
	Object ObjectResult
	// Repairs are what a Repair hook planned or did here. The faults are those that remain.
	Repairs []report.Repair

	// followers are the rest of this object's group, which are delivered after it. Each has this node as leader.
	followers []*Outcome
	leader    *Node
	// complete, if set, fills in the outcome once all earlier ones are delivered.
	complete func(*Outcome) error
	// onDelivery is what modes have asked to be called in order.
	onDelivery []func(*Outcome) error
}

// ObjectResult is what is kept of an object after its model is released.
type ObjectResult struct {
	ID string
	// Placed is true if the object is where its root's layout puts it.
	Placed bool
	// Files and Bytes count the content that was read.
	Files, Bytes int64
}

// IsObject reports whether the outcome is about an object, checked or not.
func (o *Outcome) IsObject() bool { return o.Kind == CheckedObject || o.Kind == SeenObject }

// Faults returns the faults before policy.
func (o *Outcome) Faults() []*check.Fault {
	if o.Batch == nil {
		return nil
	}
	return o.Batch.Faults
}

// AddFaults adds faults to the outcome of an object, before policy.
func (o *Outcome) AddFaults(faults []*check.Fault) {
	if len(faults) == 0 {
		return
	}
	if o.Batch == nil {
		o.Batch = o.NewObjectBatch(o.Object.ID)
	}
	o.Batch.Faults = append(o.Batch.Faults, faults...)
}

// Visited returns the node at whose place in the walk the outcome is delivered.
func (o *Outcome) Visited() Node {
	if o.leader != nil {
		return *o.leader
	}
	return o.Node
}

// ReadFailure returns the first fault that says "not checked", or nil.
func (o *Outcome) ReadFailure() *check.Fault {
	for _, fault := range o.Faults() {
		if IsUnchecked(fault) {
			return fault
		}
	}
	return nil
}

// applyPolicy is the one place where a run's faults become findings. It then lets go of the text that the faults
// point into, since an outcome may wait long for its delivery.
func (r *Run) applyPolicy(o *Outcome) {
	for _, follower := range o.followers {
		r.applyPolicy(follower)
	}
	if o.Batch == nil {
		return
	}
	o.Result = r.Policy.Apply(o.Batch)
	for _, fault := range o.Batch.Faults {
		at := fault.Place
		fault.Place = ocfl.Place{Path: strings.Clone(at.Path), Missing: at.Missing, Viewable: at.Viewable}
	}
}
