package replica

import (
	"cmp"
	"errors"

	"github.com/ocfl-lint/ocfl-lint/internal/engine"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
)

// idIndex has the objects of a copy that no layout can find.
type idIndex struct {
	// objects has the first object with each id.
	objects map[objectRef]place
	// repeated has the ids that several objects outside a root have.
	repeated map[string]bool
	// withoutID has the keys of the objects whose inventories give no id.
	withoutID map[string]bool
	// failure says why some objects may be absent from the index.
	failure error
}

// place is a node in less memory.
type place struct {
	root *engine.Root
	key  string
}

func (p place) node(start *engine.Start) engine.Node {
	n := start.ObjectOutsideRoot(p.key)
	n.Root = p.root
	return n
}

// scanIDs calls found with each object of the copy and its id, in order. It returns why it may have missed some.
func (c *storeCopy) scanIDs(found func(n engine.Node, id string)) (failure error) {
	c.run.Log.Debug("reading all ids of a copy, to find an object that no layout finds", "path", c.start.Shown)
	err := c.run.Scan([]engine.Node{c.start.Whole()}, engine.Scan{
		Object: func(n engine.Node, source ocfl.Source) func() error {
			id, tree := c.run.Loader.ID(source)
			if id == "" {
				id = trustedID(n, c.run.Loader.Inventories(source))
			}
			return func() error {
				if id == "" && len(tree.Failures) > 0 {
					failure = cmp.Or(failure, tree.Failures[0].Err)
				}
				found(n, id)
				return nil
			}
		},
		Observe: func(o *engine.Outcome) error {
			switch {
			case o.Kind == engine.Excluded:
				failure = cmp.Or(failure, errExcluded)
			case o.Unseen && o.ReadFailure() != nil:
				failure = errors.New(o.ReadFailure().Message)
			}
			return nil
		},
	})
	return cmp.Or(err, failure)
}

// unplacedIDs reads all ids of the copy when it is first called.
func (c *storeCopy) unplacedIDs() *idIndex {
	c.unplacedOnce.Do(func() {
		index := idIndex{objects: map[objectRef]place{}, repeated: map[string]bool{}, withoutID: map[string]bool{}}
		index.failure = c.scanIDs(func(n engine.Node, id string) {
			ref := objectRef{rootName: c.rootNameOf(n), id: id}
			switch _, isKnown := index.objects[ref]; {
			case isKnown && n.Root == nil:
				index.repeated[id] = true
			case isKnown || isPlaced(n, id):
			case id == "":
				index.withoutID[n.Key] = true
			default:
				index.objects[ref] = place{n.Root, n.Key}
			}
		})
		c.unplaced = index
	})
	return &c.unplaced
}

// LostID returns the id of an object whose inventories give none, or "".
// That is the id of the object in another copy which belongs at this node.
func (s *Set) LostID(n engine.Node) string {
	own := s.copyOf(n)
	if own == nil {
		return ""
	}
	hasLayout := n.Root != nil && n.Root.Layout != nil
	for _, c := range s.copies {
		if c == own || c.failure != nil {
			continue
		}
		if id, _ := c.idAt(c.samePlace(own.rootNameOf(n), n)); id != "" && (!hasLayout || isPlaced(n, id)) {
			return id
		}
	}
	if !hasLayout {
		return ""
	}
	own.lostOnce.Do(func() { own.lost = s.findLostIDs(own) })
	return own.lost[n.Key]
}

// findLostIDs tries every id of the other copies on this copy's layout, which cannot be computed backwards.
func (s *Set) findLostIDs(own *storeCopy) map[string]string {
	withoutID, lost := own.unplacedIDs().withoutID, map[string]string{}
	for _, c := range s.copies {
		if c == own || c.failure != nil || len(lost) == len(withoutID) {
			continue
		}
		// The walk of that copy reports what cannot be read there.
		_ = c.scanIDs(func(n engine.Node, id string) {
			at, found := own.layoutPlace(objectRef{rootName: c.rootNameOf(n), id: id})
			if found && id != "" && withoutID[at.Key] {
				lost[at.Key] = id
			}
		})
	}
	return lost
}
