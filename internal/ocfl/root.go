package ocfl

import (
	"cmp"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/ext/dans"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/layout"
)

// Root is a storage root's own files: its hierarchy and objects are not loaded with it.
type Root struct {
	Tree
	Declarations []Declaration
	// Spec is the version whose codes apply. It is never empty.
	Spec Spec

	LayoutFile Document
	// LayoutName is the extension that LayoutFile names, or "".
	LayoutName string
	// Layout is nil unless objects' places can be computed.
	Layout layout.Layout
	// MisspeltKey is a key of its config that was probably meant as the parameter MeantKey.
	MisspeltKey, MeantKey string
	// LayoutFaults are those of a named layout that has no directory, and so no
	// Extension to carry them.
	LayoutFaults []layout.Fault

	Extensions []*Extension
	Registries *Registries
}

// Declared returns the version that the root declares, or "".
func (root *Root) Declared() Spec { return declaredSpec(root.Declarations, "") }

// Root loads a storage root.
func (l *Loader) Root(source Source) *Root {
	root := &Root{}
	r := l.newReader(source, &root.Tree)
	defer r.finish()
	root.Declarations = r.readDeclarations(RootDeclarationPrefix)
	root.Spec = cmp.Or(root.Declared(), Latest)

	dir := root.Top.Child(ExtensionsName)
	r.list(dir, 1)
	root.Extensions = r.loadExtensions(dir, InRoot, nil)
	root.Registries = l.registries(root.Extensions, r.documentedRevision(root))
	r.loadLayout(root)
	return root
}

func (r *reader) loadLayout(root *Root) {
	root.LayoutFile, _ = r.readJSON(&root.Top, LayoutFileName)
	root.LayoutName, _ = root.LayoutFile.Value().Get("extension").AsString()
	if !layout.Known(root.LayoutName) {
		return
	}
	if extension := extensionNamed(root.Extensions, root.LayoutName); extension != nil {
		root.Layout = extension.Layout
		root.MisspeltKey, root.MeantKey = layout.Misspelt(root.LayoutName, extension.Config.Value())
	} else if node, hidden := root.Top.Find(ExtensionsName + "/" + root.LayoutName); !hidden && !node.IsOdd() && !node.IsDir() {
		root.Layout, root.LayoutFaults = layout.New(root.LayoutName, nil)
	}
}

// Branch is a directory of a root's hierarchy that is not an object.
type Branch struct {
	*Tree
	Root *Root
	// Location is the directory's path in the root.
	Location string
}

// BindsObjects reports whether the checks of a root's objects depend on a file
// of the root, given as the name in the root and, for extensions, the name beneath that.
func BindsObjects(name, extension string) bool {
	if name == ExtensionsName {
		return layout.Known(extension) || extension == dans.PropertyRegistry || extension == dans.PackagingFormatRegistry
	}
	return name == LayoutFileName || name == dans.PropertyRegistryDocument || strings.HasPrefix(name, "0=")
}
