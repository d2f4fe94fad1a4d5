package load

import (
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
)

// OneExtension loads only an object's root inventory, its sidecar, and the extension of that name.
// It does not look into the version directories. The root may be nil.
func (l *Loader) OneExtension(source ocfl.Source, root *ocfl.Root, name string) *ocfl.Object {
	o := &ocfl.Object{Root: root}
	r := l.newReader(source, &o.Tree)
	r.inObject = true
	defer r.releaseSlot()

	o.Inventory = &ocfl.Inventory{Document: o.Top.Document(ocfl.InventoryName)}
	if raw, ok := r.ReadFile(o.Inventory.Node, ocfl.MaxInventorySize); ok {
		o.Inventory = r.parseInventory(o.Inventory.Document, raw, nil)
		o.SidecarCheck = r.newSidecarCheck(&o.Top, o.Inventory.Node, o.Inventory.Algorithm)
		r.CheckSidecar(&o.SidecarCheck, raw)
	}
	o.Current = o.Inventory
	copyFacts(o, o.Inventory)

	extensions := o.Top.Child(ocfl.ExtensionsName)
	if !extensions.IsDir() {
		return o
	}
	entries, err := ocfl.List(r.dir, extensions.Path)
	if err != nil {
		r.Fail(extensions, err)
		return o
	}
	extensions.SetListing(entries)
	r.list(extensions.Child(name), 0)
	r.loadExtensions(&o.Extensions, nil, o) // it takes only the directories that are listed
	return o
}
