package replica

import (
	"errors"
	"io/fs"
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/engine"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl/detect"
	"github.com/ocfl-lint/ocfl-lint/internal/slash"
)

// objectRef names an object in all copies.
type objectRef struct {
	// rootName is that of the root which holds it.
	rootName, id string
	// byPath is true if the id is not enough, so that the copies of the object must have the same path too.
	byPath bool
}

// refOf names the object at a node. Outside a root, several objects may have the same id.
func (s *Set) refOf(own *storeCopy, n engine.Node, id string) objectRef {
	ref := objectRef{rootName: own.rootNameOf(n), id: id}
	repeats := func(c *storeCopy) bool { return c.hasLooseObjects && c.unplacedIDs().repeated[id] }
	ref.byPath = n.Root == nil && n.Key != "" && slices.ContainsFunc(s.copies, repeats)
	return ref
}

// A lookup fails with errAbsent if the copy is known to lack the object. Any other error means that it may have it.
var (
	errAbsent   = errors.New("no such object")
	errExcluded = errors.New("the config excludes the object")
)

// layoutPlace returns where the copy's layout puts an object. It returns false if no layout says so.
func (c *storeCopy) layoutPlace(ref objectRef) (engine.Node, bool) {
	root := c.rootNamed(ref.rootName)
	if root == nil || root.Layout == nil || ref.byPath {
		return engine.Node{}, false
	}
	location, err := root.Layout.Path(ref.id)
	return root.ObjectAt(location), err == nil && slash.LeadsDown(location)
}

// likelyPlace returns where an object should be, given a copy of it: by the layout, or else at the same location.
func (c *storeCopy) likelyPlace(ref objectRef, known engine.Node) engine.Node {
	if at, found := c.layoutPlace(ref); found {
		return at
	}
	return c.samePlace(ref.rootName, known)
}

// samePlace returns the node that has the same location in this copy as known has in its own.
func (c *storeCopy) samePlace(rootName string, known engine.Node) engine.Node {
	location := known.Key
	if known.Root != nil {
		location = known.Location()
	}
	if root := c.rootNamed(rootName); root != nil && location != "" {
		return root.ObjectAt(location)
	}
	return c.start.ObjectOutsideRoot(slash.Join(strings.TrimPrefix(rootName, "/"), location))
}

// open opens the object at a node, whatever its id. The caller closes the source.
func (c *storeCopy) open(n engine.Node) (ocfl.Source, error) {
	if c.run.Excludes(n) {
		return ocfl.Source{}, errExcluded
	}
	source, err := n.Open()
	switch {
	case errors.Is(err, fs.ErrNotExist), errors.Is(err, engine.ErrVanished):
		return source, errAbsent
	case err == nil && !detect.IsObject(source):
		source.Close()
		return ocfl.Source{}, errAbsent
	default:
		return source, err
	}
}

// idAt returns the id of the object at a node, or "" if its inventories give none that can be trusted.
func (c *storeCopy) idAt(n engine.Node) (string, error) {
	source, err := c.open(n)
	if err != nil {
		return "", err
	}
	defer source.Close()
	return idIn(c.run, n, source), nil
}

func idIn(run *engine.Run, n engine.Node, source ocfl.Source) string {
	if id, _ := run.Loader.ID(source); isPlaced(n, id) {
		return id
	}
	return trustedID(n, run.Loader.Inventories(source))
}

// trustedID does not trust an inventory that fails its sidecar, unless the layout confirms the id.
func trustedID(n engine.Node, o *ocfl.Object) string {
	if isPlaced(n, o.ID) {
		return o.ID
	}
	if o.SidecarCheck.Wait(); o.Current == o.Inventory && o.SidecarCheck.Mismatches() {
		return ""
	}
	return o.ID
}

func isPlaced(n engine.Node, id string) bool {
	return id != "" && n.Root != nil && n.Root.IsLayoutPath(id, n.Location())
}

// holds returns nil if the object at a node has the id, or has lost its own.
func (c *storeCopy) holds(n engine.Node, id string) error {
	found, err := c.idAt(n)
	if err == nil && found != "" && found != id {
		return errAbsent
	}
	return err
}

// find returns the object of a copy. Known is the same object in some copy.
func (c *storeCopy) find(ref objectRef, known engine.Node) (engine.Node, error) {
	if c.failure != nil {
		return engine.Node{}, c.failure
	}
	if at, found := c.layoutPlace(ref); found {
		if err := c.holds(at, ref.id); !errors.Is(err, errAbsent) {
			return at, err
		}
	}
	return c.findUnplaced(ref, known)
}

// findUnplaced is find for an object that is not where a layout puts it.
func (c *storeCopy) findUnplaced(ref objectRef, known engine.Node) (engine.Node, error) {
	index := c.unplacedIDs()
	if at, found := index.objects[ref]; found {
		return at.node(c.start), nil
	}
	if _, hasLayout := c.layoutPlace(ref); hasLayout {
		return engine.Node{}, errAbsent
	}
	// The index does not know an object whose id is damaged, or one that is matched by its path.
	if known.Start != nil {
		at := c.samePlace(ref.rootName, known)
		if err := c.holds(at, ref.id); !errors.Is(err, errAbsent) {
			return at, err
		}
	}
	if index.failure != nil {
		return engine.Node{}, index.failure
	}
	return engine.Node{}, errAbsent
}

// Others returns, for the object at a node, the objects with its id in the other copies. The node need not exist.
func (s *Set) Others(n engine.Node, id string) (others []engine.Node) {
	own := s.copyOf(n)
	if own == nil {
		return nil
	}
	for _, c := range s.copies {
		if c == own {
			continue
		}
		if at, err := c.find(s.refOf(own, n, id), n); err == nil {
			others = append(others, at)
		}
	}
	return others
}

// Missing returns the places at which the first copy lacks an object with this id that a replica has.
func (s *Set) Missing(id string) (places []engine.Node) {
	if len(s.copies) == 0 {
		return nil
	}
	first := s.copies[0]
	var tops []engine.Node
	for _, root := range first.roots {
		tops = append(tops, root.ObjectAt(""))
	}
	if len(tops) == 0 && !first.isObject {
		tops = append(tops, first.start.ObjectOutsideRoot(""))
	}
	for _, top := range tops {
		ref := objectRef{rootName: first.rootNameOf(top), id: id}
		others := s.Others(top, id)
		if len(others) == 0 {
			continue
		}
		if _, err := first.find(ref, others[0]); errors.Is(err, errAbsent) {
			places = append(places, first.likelyPlace(ref, others[0]))
		}
	}
	return places
}
