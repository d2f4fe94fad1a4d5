package load

import (
	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// LoneExtension loads a directory that is itself an extension directory. Siblings is the listing of its parent,
// if that is being checked too. The caller must call Finish on the reader.
func (l *Loader) LoneExtension(source ocfl.Source, siblings []store.Entry) (*ocfl.Extension, *ocfl.Tree, *Reader) {
	tree := &ocfl.Tree{}
	r := l.newReader(source, tree)
	r.list(&tree.Top, 0)
	extension := &ocfl.Extension{Dir: &tree.Top, Name: source.Name}
	if siblings != nil {
		extension.Parent = &ocfl.TreeOf(siblings).Top
	}
	l.extensions.Load(r, extension)
	return extension, tree, r
}

// loadExtensions appends the extensions of either a root or an object to a list. It appends each one before it
// loads the next, so that an extension can find those before it.
func (r *Reader) loadExtensions(list *[]*ocfl.Extension, root *ocfl.Root, object *ocfl.Object) {
	parent, placement := r.Top().Child(ocfl.ExtensionsName), ocfl.InObject
	if root != nil {
		placement = ocfl.InRoot
	}
	for dir := range parent.Entries() {
		if dir.HasListing() {
			e := &ocfl.Extension{Dir: dir, Name: dir.Name(), Placement: placement, Parent: parent, Root: root,
				Object: object}
			r.loader.extensions.Load(r, e)
			*list = append(*list, e)
		}
	}
}

// ReadIndex sets an extension's Index and SidecarCheck from the file of that name.
func (r *Reader) ReadIndex(e *ocfl.Extension, name string, wanted digest.Algorithm) {
	var raw []byte
	if e.Index, raw = r.ReadJSON(e.Dir, name); e.Index.Doc != nil {
		e.SidecarCheck = r.newSidecarCheck(e.Dir, e.Index.Node, wanted)
		r.CheckSidecar(&e.SidecarCheck, raw)
	}
}
