package engine

import (
	"errors"
	"fmt"
	"io/fs"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/policy"
	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/store/archive"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
)

// Node is a directory to visit.
type Node struct {
	Start *Start
	// Key is the directory's path from its start.
	Key string
	// Wanted is the part of it that the user's paths name, and Selected the part that a mode chose.
	// The walk visits what is in both.
	Wanted, Selected *target.Scope
	// Root is the storage root that it lies in, or nil.
	Root *Root

	depth int
	// searchedIn is its parent, outside a root.
	searchedIn *searchedDir
	// isArchive is true for an archive file that a search has met.
	isArchive bool
}

func (n Node) child(name string) Node {
	return Node{
		Start: n.Start, Key: slash.Join(n.Key, name), depth: n.depth + 1, Root: n.Root,
		Wanted: n.Wanted.Part(name), Selected: n.Selected.Part(name),
	}
}

// Shown returns the directory as the user would type it.
func (n Node) Shown() string { return n.Start.shorten(target.Show(n.Start.Shown, n.Key)) }

// Path returns the directory's path from the top of its volume.
func (n Node) Path() string { return slash.Join(n.Start.Path, n.Key) }

// Site returns the directory as a place on its volume.
func (n Node) Site() target.Site {
	return target.Site{Volume: n.Start.Volume, Path: n.Path(), Shown: n.Shown()}
}

// Location returns the directory's path in its root, or "" outside one.
func (n Node) Location() string {
	if n.Root == nil {
		return ""
	}
	return slash.Rel(n.Root.Node.Key, n.Key)
}

// ErrVanished says that a node is no longer there.
var ErrVanished = fmt.Errorf("the store %w, and this was removed or renamed", store.ErrChanged)

// Open opens and lists the directory. The caller closes the source.
func (n Node) Open() (ocfl.Source, error) {
	if n.Start.Err != nil {
		return ocfl.Source{}, n.Start.Err
	}
	if n.depth > ocfl.MaxDirectoryDepth {
		return ocfl.Source{}, ocfl.ErrTooDeep
	}
	source, err := ocfl.OpenSource(n.Start.Dir, n.Key)
	switch {
	case n.Key == "":
		source.Name, source.WorkTreeTop = n.Start.Name(), n.Start.Volume.WorkTree && n.Start.Path == ""
		source.VolumeTop = n.Start.Path == "" && !source.WorkTreeTop
	case errors.Is(err, fs.ErrNotExist):
		err = ErrVanished
	case archive.Is(source.Name) && n.Site().InArchive():
		source.Name = archive.Stem(source.Name)
	}
	return source, err
}

// NewBatch returns an empty batch for the faults of the directory.
func (n Node) NewBatch() *policy.Batch {
	batch := &policy.Batch{}
	n.describe(batch)
	return batch
}

// NewObjectBatch returns an empty batch for the faults of the object with that id.
func (n Node) NewObjectBatch(id string) *policy.Batch {
	batch := n.NewBatch()
	batch.IsObject, batch.ID = true, id
	return batch
}

func (n Node) describe(batch *policy.Batch) {
	batch.Shown, batch.Location = n.Shown(), n.Location()
	batch.ShowInLayer = func(path string) (string, bool) { return n.Start.ShowInLayer(slash.Join(n.Key, path)) }
	if n.Root != nil {
		batch.Fallback = n.Root.Objects.Anchor
	}
}

// anchorIn returns the file to which findings on a whole directory are pinned: its inventory, or else its first file.
func anchorIn(tree *ocfl.Tree) (anchor string) {
	for node := range tree.Top.Entries() {
		isSmallInventory := node.Name() == ocfl.InventoryName && node.Size() <= 16*ocfl.LargeInventory
		if node.IsFile() && (anchor == "" || isSmallInventory) {
			anchor = node.Path
		}
	}
	return anchor
}
