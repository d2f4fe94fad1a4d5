package replica

import (
	"fmt"
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/copies"
	"github.com/ocfl-lint/ocfl-lint/internal/engine"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/dans"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/schemaregistry"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/policy"
)

// registries are the extensions of a root that its copies should share. Their layouts may differ.
var registries = []string{schemaregistry.Name, dans.PackagingFormatRegistry, dans.PropertyRegistry}

// copyRoot is a storage root in a copy.
type copyRoot struct {
	*engine.Root
	// name is the same for the roots that are copies of each other.
	name   string
	faults []*check.Fault

	state    *copies.State
	failures []ocfl.Failure
}

// nameRoots matches the roots of the copies. If no copy has more than one, it does not matter where they lie.
// Otherwise they must have the same path in each copy.
func (s *Set) nameRoots() error {
	several := slices.IndexFunc(s.copies, func(c *storeCopy) bool { return len(c.roots) > 1 })
	if several < 0 {
		return nil
	}
	for _, c := range s.copies {
		for _, root := range c.roots {
			if root.Node.Key == "" {
				return fmt.Errorf("%s is one storage root, but %s holds several: name the one that is its copy",
					c.start.Shown, s.copies[several].start.Shown)
			}
			root.name = "/" + root.Node.Key
		}
	}
	return nil
}

// OtherRoots returns the copies of a root in the other copies of the store.
func (s *Set) OtherRoots(root engine.Node) (others []engine.Node) {
	own := s.copyOf(root)
	if own == nil {
		return nil
	}
	name := own.rootNameOf(engine.Node{Root: &engine.Root{Node: root}})
	for _, c := range s.copies {
		if other := c.rootNamed(name); other != nil && c != own {
			others = append(others, other.Node)
		}
	}
	return others
}

// compareRoots adds to a root's faults how its registries differ from those of its copies.
func (s *Set) compareRoots(n *engine.Node, batch *policy.Batch) {
	own := s.copyOf(*n)
	if own == nil || n.Wanted.Part(ocfl.ExtensionsName) == nil || n.Selected.Part(ocfl.ExtensionsName) == nil {
		return
	}
	s.rootsMu.Lock() // the states are shared, and a hint may sort them
	defer s.rootsMu.Unlock()
	var comparison copies.Comparison
	for _, c := range s.copies {
		root := c.rootNamed(own.rootNameOf(*n))
		if root == nil {
			comparison.All = append(comparison.All, &copies.State{Unknown: true})
			continue
		}
		if root.state == nil && c == own { // a repair may have changed it since it was first loaded
			root.read(c, n.Root, batch.Faults)
		} else if root.state == nil {
			root.read(c, root.Root, root.faults)
		}
		comparison.All = append(comparison.All, root.state)
		if c == own {
			comparison.This = root.state
			reportFailures(s.run, root.failures, &batch.Reporter)
		}
	}
	if comparison.This != nil {
		hintIntactCopies(comparison.This, comparison.All, batch.Faults)
		s.run.Checks.Copies.Run(&comparison, &batch.Reporter)
	}
}

func (r *copyRoot) read(c *storeCopy, model *engine.Root, faults []*check.Fault) {
	r.state = c.newState(r.Node)
	noteErrors(r.state, faults)
	r.state.NoteExtensions(model.Extensions)
	source, err := r.Node.Open()
	if err != nil {
		c.noteLookupFailure(err)
		r.state.Unknown = true
		return
	}
	defer source.Close()
	var directories []*ocfl.Node
	for _, name := range registries {
		if dir := model.Top.Child(ocfl.ExtensionsName).Child(name); dir != nil {
			directories = append(directories, dir)
		}
	}
	r.failures = r.state.ReadExtensions(source.Dir, directories)
}

// reportFailures reports the files that could not be read for the comparison.
func reportFailures(run *engine.Run, failures []ocfl.Failure, reporter *check.Reporter) {
	if len(failures) > 0 {
		run.Checks.Tree.Run(&ocfl.Tree{Failures: failures}, reporter)
	}
}
