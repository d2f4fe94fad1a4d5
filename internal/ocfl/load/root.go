package load

import (
	"cmp"

	"github.com/ocfl-lint/ocfl-lint/internal/ext/layout"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
)

// Root loads a storage root's own files. The caller must call Finish on the reader.
func (l *Loader) Root(source ocfl.Source) (*ocfl.Root, *Reader) {
	root := &ocfl.Root{}
	r := l.newReader(source, &root.Tree)
	root.Declarations = r.readDeclarations(ocfl.RootDeclarationPrefix)
	root.Spec = cmp.Or(root.Declared(), ocfl.Latest)
	r.list(root.Top.Child(ocfl.ExtensionsName), 1)
	r.loadExtensions(&root.Extensions, root, nil)
	r.loadLayout(root)
	return root, r
}

func (r *Reader) loadLayout(root *ocfl.Root) {
	root.LayoutFile, _ = r.ReadJSON(&root.Top, ocfl.LayoutFileName)
	name, _ := root.LayoutFile.Value().Get("extension").AsString()
	if root.LayoutName = name; !layout.Known(name) {
		return
	}
	if e := root.Extension(name); e != nil {
		if e.Config.Missing() || e.Config.Value() != nil {
			root.Layout, _ = layout.New(name, e.Config.Value()) // EXT003 reports the faults
		}
		root.MisspeltKey, root.MeantKey = layout.Misspelt(name, e.Config.Value())
		return
	}
	if node, hidden := root.Top.Find(ocfl.ExtensionsName + "/" + name); !hidden && !node.IsSpecial() && !node.IsDir() {
		root.LayoutHasNoDirectory = true
		root.Layout, _ = layout.New(name, nil)
	}
}
