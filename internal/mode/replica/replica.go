package replica

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"sync"

	"github.com/ocfl-lint/ocfl-lint/internal/engine"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
)

// Set is the copies of one store. Set its exported fields, and give Prepare to the engine as a mode.
type Set struct {
	// Addresses name the replicas. The first copy is the run's own path.
	Addresses []string
	// IDs are those that the user named with --id.
	IDs []string

	run     *engine.Run
	copies  []*storeCopy
	rootsMu sync.Mutex
	// counted is the part of the run's summary that is already added to some copy's.
	counted counts
}

// Prepare opens the replicas, and adds them to the run's starts.
func (s *Set) Prepare(run *engine.Run) error {
	s.run = run
	switch {
	case len(run.Starts) == 0:
		return nil // nothing has changed in git
	case len(run.Starts) > 1 || run.Starts[0].File != "":
		return errors.New("--replica: a replica is a copy of one store, so name one storage root as PATH, " +
			"or one directory that holds them all")
	}
	first, err := s.add(run.Starts[0], run.Starts[0].Shown)
	if err != nil {
		return err
	}
	isPart := run.Summary.Partial || first.start.Err == nil && (!first.start.Scope.Whole() || first.isObject)
	for _, address := range s.Addresses {
		replica, err := s.open(address)
		if err != nil {
			return fmt.Errorf("--replica: %w", err)
		}
		if start := replica.start; isPart && replica.failure == nil && start.Scope.Whole() && !replica.isObject {
			start.Scope = &target.Scope{Role: start.Scope.Role} // only groups reach its objects
		}
	}
	if err := s.nameRoots(); err != nil {
		return fmt.Errorf("--replica: %w", err)
	}
	run.Attach(engine.Hooks{
		Selector: engine.Selector{EnterRoot: s.compareRoots, Grouper: s},
		Observe:  s.count, AfterWalk: s.reportUncompared,
	})
	return nil
}

func (s *Set) open(address string) (*storeCopy, error) {
	found, err := s.run.Locator().Locate(s.run.Context, address)
	switch {
	case errors.Is(err, fs.ErrNotExist): // a lost mount must not keep the other copies from being checked
		found = &target.Target{Site: target.Site{Shown: target.Tidy(address)}, Err: fs.ErrNotExist}
	case err != nil:
		return nil, err
	case found.File != "":
		return nil, fmt.Errorf("%s is a file, and not a copy of a store", address)
	}
	return s.add(s.run.AddStart(found), found.Shown)
}

func (s *Set) add(start *engine.Start, shown string) (*storeCopy, error) {
	added := &storeCopy{run: s.run, namedIDs: s.IDs, index: len(s.copies), start: start}
	if err := added.findRoots(); err != nil {
		return nil, err
	}
	for _, earlier := range s.copies {
		if overlap(earlier, added) {
			return nil, fmt.Errorf("%s is no separate copy: it is the same store as %s, or one holds the other",
				shown, earlier.start.Shown)
		}
	}
	s.copies = append(s.copies, added)
	s.run.Summary.Copies = append(s.run.Summary.Copies, newSummary(shown))
	return added, nil
}

// overlap reports whether two copies share a directory, under any spelling.
func overlap(a, b *storeCopy) bool {
	if a.start.Err != nil || b.start.Err != nil {
		return false
	}
	holds := func(outer, inner *engine.Start) bool {
		return inner.Volume.Live && target.Contains(outer.Shown, inner.Shown) // an archive is a store of its own
	}
	ofA := a.identities()
	return holds(a.start, b.start) || holds(b.start, a.start) ||
		slices.ContainsFunc(b.identities(), func(identity string) bool { return slices.Contains(ofA, identity) })
}

// copyOf returns nil for a node that lies in none of the copies.
func (s *Set) copyOf(n engine.Node) *storeCopy {
	for _, c := range s.copies {
		if c.start == n.Start {
			return c
		}
	}
	return nil
}

// IsReplica reports whether a node lies in one of the replicas.
func (s *Set) IsReplica(n engine.Node) bool {
	c := s.copyOf(n)
	return c != nil && c.index > 0
}
