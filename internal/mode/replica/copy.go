package replica

import (
	"cmp"
	"errors"
	"slices"
	"sync"

	"github.com/ocfl-lint/ocfl-lint/internal/engine"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/policy"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
)

// storeCopy is one copy of the store.
type storeCopy struct {
	run   *engine.Run
	index int
	start *engine.Start
	roots []*copyRoot
	// namedIDs is [Set.IDs].
	namedIDs []string
	// isObject is true if the whole copy is one object, and isEmpty if it is an empty directory.
	isObject, isEmpty bool
	// hasLooseObjects is true if the copy is a directory that has objects outside any root.
	hasLooseObjects bool
	// failure says why nothing can be looked up in the copy. It is nil if something can.
	failure error

	unplacedOnce, lostOnce sync.Once
	unplaced               idIndex
	// lost has, by their keys, the ids of the objects whose inventories give none.
	lost map[string]string

	mu sync.Mutex
	// checked has the hashed keys of the objects that a group has taken.
	checked map[ocfl.IDHash]struct{}
	// lookupFailure is the first reason why an id could not be looked up.
	lookupFailure error
}

var errNoStore = errors.New("it holds no storage root and no object")

// findRoots loads the copy's storage roots, without entering their hierarchies.
func (c *storeCopy) findRoots() error {
	hasObjects := false
	var unread error
	err := c.run.Scan([]engine.Node{c.start.Whole()}, engine.Scan{
		EnterRoot: func(n *engine.Node, _ *policy.Batch) { n.Wanted = &target.Scope{} },
		Object:    func(engine.Node, ocfl.Source) func() error { return nil },
		Observe: func(o *engine.Outcome) error {
			switch {
			case o.Kind == engine.RootStart:
				c.roots = append(c.roots, &copyRoot{Root: o.Root, faults: o.Faults()})
			case o.IsObject():
				hasObjects, c.isObject = true, o.Key == ""
			case o.Kind == engine.EmptyDirectory && o.Key == "":
				c.isEmpty = true
			case o.Kind == engine.Excluded:
				unread = cmp.Or(unread, errExcluded)
			case o.Unseen && o.ReadFailure() != nil:
				unread = cmp.Or(unread, errors.New(o.ReadFailure().Message))
			}
			return nil
		},
	})
	for _, root := range c.roots {
		c.start.KeepRoot(root.Root)
	}
	c.hasLooseObjects = hasObjects && !c.isObject
	if len(c.roots) == 0 && !hasObjects {
		c.failure = cmp.Or(unread, errNoStore)
	}
	if errors.Is(c.failure, errNoStore) {
		c.start.Scope.Required = false // the mode reports it, also where the walk does not come
	}
	c.run.Log.Debug("opened a copy", "path", c.start.Shown, "roots", len(c.roots), "error", c.failure)
	return err
}

// isPlainDirectory reports whether the copy is a directory of objects that has no root.
func (c *storeCopy) isPlainDirectory() bool { return c.hasLooseObjects && len(c.roots) == 0 }

// identities returns those of the copy's own directory and of its roots.
func (c *storeCopy) identities() []string {
	all := []string{c.start.Identity()}
	for _, root := range c.roots {
		all = append(all, c.start.Down(root.Node.Key).Identity())
	}
	return all
}

// rootNamed returns nil if the copy has no such root.
func (c *storeCopy) rootNamed(name string) *copyRoot {
	if at := slices.IndexFunc(c.roots, func(r *copyRoot) bool { return r.name == name }); at >= 0 {
		return c.roots[at]
	}
	return nil
}

// rootNameOf returns the name of the root that a node lies in, or "" outside one.
func (c *storeCopy) rootNameOf(n engine.Node) string {
	for _, root := range c.roots {
		if n.Root != nil && root.Node.Key == n.Root.Node.Key {
			return root.name
		}
	}
	return ""
}

// take marks an object as checked. It returns false if it was marked before.
func (c *storeCopy) take(n engine.Node) bool {
	key := ocfl.HashID(n.Key)
	c.mu.Lock()
	defer c.mu.Unlock()
	if _, taken := c.checked[key]; taken {
		return false
	}
	if c.checked == nil {
		c.checked = map[ocfl.IDHash]struct{}{}
	}
	c.checked[key] = struct{}{}
	return true
}

func (c *storeCopy) isTaken(n engine.Node) bool {
	key := ocfl.HashID(n.Key)
	c.mu.Lock()
	defer c.mu.Unlock()
	_, taken := c.checked[key]
	return taken
}

func (c *storeCopy) noteLookupFailure(err error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.lookupFailure = cmp.Or(c.lookupFailure, err)
}
