package lint

import (
	"fmt"
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

var errKeepsChanging = fmt.Errorf("the object %w, and again on a second try", store.ErrChanged)

// checkObject tries once more if an object has errors and changed while it was read.
func (e *engine) checkObject(n node, source ocfl.Source) *outcome {
	s := &sheet{}
	object := e.inspect(n, source, s)
	if e.isUnsettled(n, source, object, s) {
		again, err := n.open()
		if err != nil {
			return e.unread(n, err)
		}
		defer again.Close()
		s = &sheet{}
		if object = e.inspect(n, again, s); e.isUnsettled(n, again, object, s) {
			s.Faults = nil
			e.checks.tree.run(ocfl.UnreadTree(errKeepsChanging), &s.Reporter)
			object = &ocfl.Object{ID: object.ID, Inventory: &ocfl.Inventory{}}
		}
	}
	return e.conclude(n, object, s)
}

func (e *engine) isUnsettled(n node, source ocfl.Source, object *ocfl.Object, s *sheet) bool {
	return n.start.Volume.Live && e.ctx.Err() == nil &&
		slices.ContainsFunc(s.Faults, func(f *check.Fault) bool { return f.Rule.(*rules.Rule).Severity == rules.Error }) &&
		object.Changed(source.Dir)
}

// inspect loads an object and runs its checks.
func (e *engine) inspect(n node, source ocfl.Source, s *sheet) *ocfl.Object {
	var root *ocfl.Root
	if n.root != nil {
		root = n.root.Root
	}
	r := &s.Reporter
	var said sayings
	object := e.loader.Object(source, root, n.location(), func(inv *ocfl.Inventory) {
		before := len(r.Faults)
		e.checks.inventory.runLarge(isLarge(inv), inv, r)
		r.Faults = append(r.Faults[:before], said.keepNew(inv, r.Faults[before:])...)
	})
	e.checks.tree.run(&object.Tree, r)
	if root != nil {
		e.checks.resident.run(check.Housed{Object: object}, r)
	}
	if object.Draft != nil {
		e.checks.draft.run(check.Drafted{Object: object}, r)
		return object
	}
	e.checks.object.runLarge(isLarge(object.Current), object, r)
	for _, extension := range object.Extensions {
		e.checks.extension.run(extension, r)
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
	saying := func(f *check.Fault) [2]string { return [2]string{f.Rule.String(), f.Message} }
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

// conclude holds an object against what is remembered of it, and applies policy.
func (e *engine) conclude(n node, object *ocfl.Object, s *sheet) *outcome {
	result := &objectOutcome{id: object.ID, checked: true, files: object.Content.FilesRead, bytes: object.Content.BytesRead}
	result.placed = n.root != nil && object.ID != "" && n.root.Holds(object.ID, n.location())
	out := &outcome{node: n, found: true, object: result}
	switch {
	case e.changes != nil:
		result.known = e.compareWithBase(n, object, s)
	case e.night != nil:
		result.forLedger, out.err = e.compareWithLedger(n, object, s)
	}
	if len(s.Faults) > 0 {
		n.describe(s)
		s.isObject, s.id, s.spec, s.anchor = true, object.ID, object.Spec, anchorIn(&object.Tree)
		e.changes.hintUnstaged(n, s)
		out.verdict = e.policy.judge(s)
	}
	if result.forLedger != nil {
		noteVerdict(result.forLedger, s, out.verdict)
	}
	return out
}

func isUnchecked(fault *check.Fault) bool {
	return saysUnchecked(fault.Rule.String())
}
