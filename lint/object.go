package lint

import (
	"fmt"
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/check/trait"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/policy"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

var errKeepsChanging = fmt.Errorf("the object %w, and again on a second try", store.ErrChanged)

// A witness holds an object against what it remembers of it, before policy is
// applied. It is called from many goroutines.
type witness func(*outcome, *ocfl.Object, *policy.Sheet)

// checking returns the visitor that checks objects. The witness may be nil.
func (e *engine) checking(recall witness) objectVisitor {
	return func(n node, source ocfl.Source) *outcome { return e.checkObject(n, source, recall) }
}

// checkObject tries once more if an object has errors and changed while it was read.
func (e *engine) checkObject(n node, source ocfl.Source, recall witness) *outcome {
	s := &policy.Sheet{}
	object := e.inspect(n, source, s)
	if e.isUnsettled(n, source, object, s) {
		again, err := n.open()
		if err != nil {
			return e.unread(n, err)
		}
		defer again.Close()
		s = &policy.Sheet{}
		if object = e.inspect(n, again, s); e.isUnsettled(n, again, object, s) {
			s.Faults = nil
			e.checks.Tree.Run(ocfl.UnreadTree(errKeepsChanging), &s.Reporter)
			object = &ocfl.Object{ID: object.ID, Inventory: &ocfl.Inventory{}}
		}
	}
	return e.conclude(n, object, s, recall)
}

func (e *engine) isUnsettled(n node, source ocfl.Source, object *ocfl.Object, s *policy.Sheet) bool {
	return n.start.Volume.Live && e.ctx.Err() == nil &&
		slices.ContainsFunc(s.Faults, func(f *check.Fault) bool { return f.Rule.Severity == rules.Error }) &&
		object.Changed(source.Dir)
}

// inspect loads an object and runs its checks.
func (e *engine) inspect(n node, source ocfl.Source, s *policy.Sheet) *ocfl.Object {
	var root *ocfl.Root
	if n.root != nil {
		root = n.root.Root
	}
	r := &s.Reporter
	var said sayings
	object := e.loader.Object(source, root, n.location(), func(inv *ocfl.Inventory) {
		before := len(r.Faults)
		e.checks.Inventory.RunLarge(isLarge(inv), inv, r)
		r.Faults = append(r.Faults[:before], said.keepNew(inv, r.Faults[before:])...)
	})
	e.checks.Tree.Run(&object.Tree, r)
	if root != nil {
		e.checks.Resident.Run(check.ObjectInRoot{Object: object}, r)
	}
	if object.Draft != nil {
		e.checks.Draft.Run(check.DraftObject{Object: object}, r)
		return object
	}
	e.checks.Object.RunLarge(isLarge(object.Current), object, r)
	for _, extension := range object.Extensions {
		e.checks.Extension.Run(extension, r)
	}
	return object
}

// isLarge goes by the paths, since most of a long history's bytes are never parsed.
func isLarge(inv *ocfl.Inventory) bool {
	const manyPaths = 5000
	return len(inv.Manifest.Paths) > manyPaths
}

// sayings are the faults that an object's inventories have had so far.
type sayings map[[2]string]bool

// keepNew drops the faults that an earlier inventory shares, and frees the rest
// from the text of an inventory that will not stay in memory.
func (said *sayings) keepNew(inv *ocfl.Inventory, faults []*check.Fault) []*check.Fault {
	saying := func(f *check.Fault) [2]string { return [2]string{f.Rule.Code, f.Message} }
	if inv.Usable() { // each file that is broken as a whole is a fault of its own
		faults = slices.DeleteFunc(faults, func(f *check.Fault) bool { return (*said)[saying(f)] })
	}
	for _, fault := range faults {
		if *said == nil {
			*said = sayings{}
		}
		(*said)[saying(fault)] = true
		if inv.Dir != nil && inv != inv.Object.Current {
			fault.Place = fault.Place.Detached()
		}
	}
	return faults
}

func (e *engine) conclude(n node, object *ocfl.Object, s *policy.Sheet, recall witness) *outcome {
	result := &objectOutcome{id: object.ID, checked: true, files: object.Content.FilesRead, bytes: object.Content.BytesRead}
	result.placed = n.root != nil && object.ID != "" && n.root.Holds(object.ID, n.location())
	out := &outcome{node: n, found: true, object: result}
	if recall != nil {
		recall(out, object, s)
	}
	if len(s.Faults) > 0 {
		n.describe(s)
		s.IsObject, s.ID, s.Spec, s.Anchor = true, object.ID, object.Spec, anchorIn(&object.Tree)
		out.Verdict = e.policy.Judge(s)
	}
	return out
}

func isUnchecked(fault *check.Fault) bool {
	return trait.Has(fault.Rule, trait.NotChecked)
}
