package repair

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/engine"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl/detect"
	"github.com/ocfl-lint/ocfl-lint/internal/repair/plan"
	"github.com/ocfl-lint/ocfl-lint/internal/repair/writer"
	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/store/tree"
)

// Replicas finds things in the other copies of the store. Without any, it finds nothing.
type Replicas interface {
	IsReplica(engine.Node) bool
	// Others returns the objects with that id in the other copies, and OtherRoots the counterparts of a storage root.
	Others(n engine.Node, id string) []engine.Node
	OtherRoots(n engine.Node) []engine.Node
	// LostID returns the id of the object that belongs at a node, going by the other copies.
	LostID(engine.Node) string
	// Missing returns the places at which PATH lacks an object that a replica has.
	Missing(id string) []engine.Node
}

// idOf returns the id of an object, or "". It asks the replicas if the object's own inventories are in doubt.
func (f *fixer) idOf(c *engine.Checked) string {
	o := c.Object
	switch {
	case o == nil:
		return ""
	case o.ID != "" && (o.SidecarCheck.Matches() || o.Current != o.Inventory || o.Draft != nil):
		return o.ID
	case o.ID != "" && c.Root != nil && c.Root.IsLayoutPath(o.ID, c.Location()):
		return o.ID
	default:
		return cmp.Or(f.replicas.LostID(c.Node), o.ID)
	}
}

func (f *fixer) counterparts(c *engine.Checked, id string) []engine.Node {
	switch {
	case c.StorageRoot != nil:
		return f.replicas.OtherRoots(c.Node)
	case id != "":
		return f.replicas.Others(c.Node, id)
	default:
		return nil
	}
}

// restoreLostObjects restores the objects that the user named, and that only a replica has.
func (f *fixer) restoreLostObjects() error {
	for _, id := range slices.Compact(slices.Sorted(slices.Values(f.IDs))) {
		for _, place := range f.replicas.Missing(id) {
			if place.Start.Scope.At(place.Key) == nil || f.run.Config.Excludes(place.Shown()) {
				continue
			}
			if err := f.restoreAt(place, id); err != nil {
				remark := fmt.Sprintf("The object %s is not restored at %s: %v.", id, place.Shown(), err)
				f.record(result{shown: place.Shown(), remark: remark})
			}
		}
	}
	return f.run.Context.Err()
}

func (f *fixer) restoreAt(place engine.Node, id string) error {
	source, err := openFreePlace(place)
	if err != nil {
		return err
	}
	defer source.Close()
	var root *ocfl.Root
	if place.Root != nil {
		root = place.Root.Root
	}
	object, reader := f.run.Loader.Object(source, root, place.Location(), func(*ocfl.Inventory) {})
	reader.Finish()
	c := &engine.Checked{
		Node: place, Source: source, Tree: &object.Tree, Object: object, Batch: place.NewObjectBatch(id),
	}
	subject := f.subject(c, id)
	subject.NoFixity = false
	f.restored[place.Site().Address()], _ = f.planAndCarryOut(c, subject, id)
	return nil
}

var errTaken = errors.New("another object or other files are in that place")

// openFreePlace opens the directory for a lost object, or returns an empty one in memory if there is none.
// It refuses a place that lies in another object, or that holds more than the remains of an object.
func openFreePlace(place engine.Node) (ocfl.Source, error) {
	top, location := "", place.Key
	if place.Root != nil {
		top, location = place.Root.Node.Key, place.Location()
	}
	if first, _, _ := strings.Cut(location, "/"); !slash.LeadsDown(location) || first == ocfl.ExtensionsName {
		return ocfl.Source{}, errTaken
	}
	for _, above := range slash.Ancestors(location)[1:] {
		source, err := ocfl.OpenSource(place.Start.Dir, slash.Join(top, above))
		if err != nil {
			break // the place itself gives the same error
		}
		isObject := detect.IsObject(source)
		if source.Close(); isObject {
			return ocfl.Source{}, errTaken
		}
	}
	source, err := openOrEmpty(place)
	if err == nil && (detect.IsObject(source) || slices.ContainsFunc(source.Entries, isForeign)) {
		source.Close()
		return ocfl.Source{}, errTaken
	}
	return source, err
}

func isForeign(e store.Entry) bool {
	isOwnDir := ocfl.VersionName(e.Name).Valid() || e.Name == ocfl.LogsName || e.Name == ocfl.ExtensionsName
	return !isOwnDir && !plan.IsJunk(e.Name) && !writer.IsTemporary(e.Name)
}

func openOrEmpty(n engine.Node) (ocfl.Source, error) {
	source, err := ocfl.OpenSource(n.Start.Dir, n.Key)
	if errors.Is(err, fs.ErrNotExist) && !errors.Is(err, store.ErrNotDirectory) {
		nothing, _ := tree.Build[struct{}](nil)
		return ocfl.Source{Dir: nothing.Dir(nil)}, nil
	}
	return source, err
}
