package audit

import (
	"slices"
	"sync"

	"github.com/ocfl-lint/ocfl-lint/internal/engine"
	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
)

// scanCoverage says where the walk of a copy has looked.
type scanCoverage struct {
	// unseen has the keys beneath which the listing was not complete.
	// passedOver has those of them for which the run has no error, such as an archive that it was not asked to open.
	unseen, passedOver target.Scope
	// empty has the empty directories outside any root. A store may not be mounted there.
	empty []engine.Node
	// hidesObjects says of each empty directory's key whether the ledger knows objects beneath it.
	hidesObjects map[string]bool
	// newRoots has the roots in which the ledger knew no object.
	newRoots []*engine.Root

	// rootHashes is the only field that workers use.
	rootHashes map[*engine.Root]uint64
	mu         sync.Mutex
}

func (s *scanCoverage) addUnseen(o *engine.Outcome) {
	keys := []string{o.Key}
	if o.Kind == engine.Directory && o.Root != nil && o.ReadFailure() == nil {
		// A directory of the hierarchy has a link. That hides only what would lie behind the link.
		keys = nil
		for _, f := range o.Faults() {
			keys = append(keys, slash.Join(o.Key, f.Place.Path))
		}
	}
	for _, key := range keys {
		if s.unseen.Add(key); o.Kind != engine.Excluded && !o.Invalid() && o.Unchecked() == nil {
			s.passedOver.Add(key)
		}
	}
}

func (s *scanCoverage) addEmpty(n engine.Node) {
	if s.hidesObjects == nil {
		s.hidesObjects = map[string]bool{}
	}
	s.empty, s.hidesObjects[n.Key] = append(s.empty, n), false
}

func (s *scanCoverage) hashRoot(root *engine.Root) uint64 {
	s.mu.Lock()
	defer s.mu.Unlock()
	if _, known := s.rootHashes[root]; !known {
		if s.rootHashes == nil {
			s.rootHashes = map[*engine.Root]uint64{}
		}
		s.rootHashes[root] = hashRootFiles(root)
	}
	return s.rootHashes[root]
}

func (c *storeCopy) noteRoot(root *engine.Root) error {
	key := root.Node.Key
	if c.r.wasEmpty || key == "" {
		return nil
	}
	paths, err := c.r.db.Sample(c.Number, key+"/")
	if !slices.ContainsFunc(paths, func(path string) bool { return slash.Within(key, path) }) {
		c.scan.newRoots = append(c.scan.newRoots, root)
	}
	return err
}

// passesOver reports whether the run was asked for a path, has not looked there, and could pass all the same.
func (c *storeCopy) passesOver(path string) bool {
	key := keyOf(path)
	return c.scan.passedOver.At(key).Whole() && c.start.Scope.At(key).Whole() && !c.r.run.Excludes(c.nodeAt(path))
}

// covers reports whether the walk would have found an object at a path. It is false in a store that is not mounted,
// which is one fault and not many losses.
func (c *storeCopy) covers(path string) bool {
	n := c.nodeAt(path)
	if !c.start.Scope.At(n.Key).Whole() || c.scan.unseen.At(n.Key).Whole() || c.r.run.Excludes(n) {
		return false
	}
	for key := n.Key; key != ""; {
		key = slash.Parent(key)
		if _, isEmpty := c.scan.hidesObjects[key]; isEmpty {
			c.scan.hidesObjects[key] = true
			return false
		}
	}
	root := n.Root
	return root == nil || root.Declared() != "" || root.Objects.TopLevel != "" || root.Objects.Nested != ""
}
