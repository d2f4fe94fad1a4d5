package engine

import (
	"fmt"
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/check/trait"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl/load"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// Inspection is the check of one object, while its model is in memory. Hooks must not keep it.
type Inspection struct {
	Node
	Source ocfl.Source
	Object *ocfl.Object
	// Reader reads the object's files. It is for AfterLoad hooks.
	Reader *load.Reader
	// Reporter holds the object's faults so far.
	Reporter check.Reporter

	then       []func()
	onDelivery []func(*Outcome) error
}

// Then lets an AfterLoad hook continue once the object's content is read and its checks have run.
func (i *Inspection) Then(next func()) { i.then = append(i.then, next) }

// OnDelivery asks for a call on the caller's goroutine when the object's outcome has been delivered.
// So a hook can hand what it has learnt to the rest of its mode, in order and without a lock.
func (i *Inspection) OnDelivery(call func(*Outcome) error) { i.onDelivery = append(i.onDelivery, call) }

func (i *Inspection) call(hook func(*Inspection)) {
	if hook != nil {
		hook(i)
	}
}

var errKeepsChanging = fmt.Errorf("the object %w, and again on a second try", store.ErrChanged)

// checkObject tries once more if an object has errors and changed while it was read. It checks it again after a repair.
func (r *Run) checkObject(n Node, source ocfl.Source, extra Hooks) *Outcome {
	i := r.inspect(n, source, extra.AfterLoad)
	if r.changedWhileRead(i) {
		r.Log.Debug("checking an object again, because it changed while it was read", "path", n.Shown())
		again, err := n.Open()
		if err != nil {
			return r.unread(n, err)
		}
		defer again.Close()
		i = r.inspectAgain(n, again, extra.AfterLoad)
	}
	var repaired Repaired
	if r.repair != nil {
		repaired = r.repairObject(i)
	}
	if repaired.Stale {
		again, err := n.Open()
		if err != nil {
			return addRepairs(r.unread(n, err), n, repaired)
		}
		defer again.Close()
		i = r.inspectAgain(n, again, extra.AfterLoad)
	}
	i.call(extra.AfterCheck)
	for _, hooks := range r.hooksFor(n) {
		i.call(hooks.AfterCheck)
	}
	return addRepairs(r.conclude(i), n, repaired)
}

// inspectAgain gives up on an object that has errors and changes during this reading too.
func (r *Run) inspectAgain(n Node, source ocfl.Source, afterLoad func(*Inspection)) *Inspection {
	i := r.inspect(n, source, afterLoad)
	if r.changedWhileRead(i) {
		i = &Inspection{Node: n, Source: source, Object: &ocfl.Object{ID: i.Object.ID, Inventory: &ocfl.Inventory{}}}
		r.Checks.Tree.Run(ocfl.UnreadTree(errKeepsChanging), &i.Reporter)
	}
	return i
}

func (r *Run) changedWhileRead(i *Inspection) bool {
	isError := func(f *check.Fault) bool { return f.Rule.Severity == rules.Error }
	return i.Start.Volume.Live && r.Context.Err() == nil && slices.ContainsFunc(i.Reporter.Faults, isError) &&
		load.Changed(i.Source.Dir, &i.Object.Tree)
}

// inspect loads an object and runs its checks.
func (r *Run) inspect(n Node, source ocfl.Source, afterLoad func(*Inspection)) *Inspection {
	i := &Inspection{Node: n, Source: source}
	var root *ocfl.Root
	if n.Root != nil {
		root = n.Root.Root
	}
	reporter := &i.Reporter
	var seen seenMessages
	i.Object, i.Reader = r.Loader.Object(source, root, n.Location(), func(inv *ocfl.Inventory) {
		before := len(reporter.Faults)
		r.Checks.Inventory.RunLarge(isLarge(inv), inv, reporter)
		reporter.Faults = append(reporter.Faults[:before], seen.keepNew(inv, reporter.Faults[before:])...)
	})
	defer i.Reader.Finish() // after a panic
	i.call(afterLoad)
	for _, hooks := range r.hooksFor(n) {
		i.call(hooks.AfterLoad)
	}
	r.verifier.Object(i.Reader, i.Object)
	i.Reader.Finish()
	r.runObjectChecks(i.Object, reporter)
	for _, next := range i.then {
		next()
	}
	return i
}

func (r *Run) runObjectChecks(object *ocfl.Object, reporter *check.Reporter) {
	r.Checks.Tree.Run(&object.Tree, reporter)
	if object.Root != nil {
		r.Checks.InRoot.Run(check.ObjectInRoot{Object: object}, reporter)
	}
	if object.Draft != nil {
		r.Checks.Draft.Run(check.DraftObject{Object: object}, reporter)
		return
	}
	r.Checks.Object.RunLarge(isLarge(object.Current), object, reporter)
	for _, extension := range object.Extensions {
		r.Checks.Extension.Run(extension, reporter)
	}
}

// conclude returns the outcome of an inspection, which no longer holds the object's model.
func (r *Run) conclude(i *Inspection) *Outcome {
	object := i.Object
	o := &Outcome{Node: i.Node, Kind: CheckedObject, onDelivery: i.onDelivery, Object: ObjectResult{
		ID: object.ID, Files: object.Content.FilesRead, Bytes: object.Content.BytesRead,
		Placed: i.Root != nil && object.ID != "" && i.Root.IsLayoutPath(object.ID, i.Location()),
	}}
	if len(i.Reporter.Faults) > 0 {
		o.Batch = i.NewObjectBatch(object.ID)
		o.Batch.Reporter, o.Batch.Spec, o.Batch.Anchor = i.Reporter, object.Spec, anchorIn(&object.Tree)
	}
	if r.debugging() {
		r.Log.Debug("checked an object", "path", i.Shown(), "id", object.ID, "version", object.Spec,
			"files", o.Object.Files, "bytes", o.Object.Bytes, "faults", len(o.Faults()))
	}
	return o
}

// isLarge goes by the number of paths, since most bytes of a long history are never parsed.
func isLarge(inv *ocfl.Inventory) bool {
	const manyPaths = 5000
	return inv.Manifest.NumPaths() > manyPaths
}

// IsUnchecked reports whether a fault says "not checked", and not "damaged".
func IsUnchecked(fault *check.Fault) bool { return trait.Has(fault.Rule, trait.NotChecked) }
