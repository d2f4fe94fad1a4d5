package load

import (
	"cmp"

	"github.com/ocfl-lint/ocfl-lint/internal/debuglog"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/layout"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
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
	facts := layoutFacts(root)
	if applied, ofGocfl := layout.OfGocfl(facts); applied != "" {
		debuglog.From(r.Context()).Debug("using the layout that gocfl applied", "layout", applied, "declared", name)
		root.LayoutName, root.Layout = applied, ofGocfl
		return
	}
	if config, hasDirectory := facts.Configs[name]; hasDirectory {
		root.Layout, _ = layout.New(name, config) // EXT003 reports the faults
		root.MisspeltKey, root.MeantKey = layout.Misspelt(name, config)
		return
	}
	if node, hidden := root.Top.Find(ocfl.ExtensionsName + "/" + name); !hidden && !node.IsSpecial() && !node.IsDir() {
		root.LayoutHasNoDirectory = true
		root.Layout, _ = layout.New(name, nil)
	}
}

func layoutFacts(root *ocfl.Root) layout.Root {
	facts := layout.Root{Declared: root.LayoutName, Configs: map[string]*jsondoc.Value{}}
	for _, e := range root.Extensions {
		if facts.Configs[e.Name] = e.Config.Value(); e.Config.Value() == nil && !e.Config.Missing() {
			facts.Configs[e.Name] = &jsondoc.Value{}
		}
	}
	facts.Branches = func(yield func(string) bool) {
		for node := range root.Top.Entries() {
			if node.IsDir() && node.Name() != ocfl.ExtensionsName && !yield(node.Name()) {
				return
			}
		}
	}
	return facts
}
