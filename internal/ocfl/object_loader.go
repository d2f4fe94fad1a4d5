package ocfl

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/dans"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// Object loads an object. The root may be nil. It calls visit with each inventory
// that was read, the root's first, one at a time and while the rest is still being loaded.
func (l *Loader) Object(source Source, root *Root, location string, visit func(*Inventory)) *Object {
	o := &Object{Root: root, Location: location}
	r := l.startObject(source, o)
	defer r.leave()
	defer r.finish()
	if isDraft(&o.Top) {
		r.loadDraft(o)
		return o
	}
	passage := r.openInventories(o, visit)
	defer passage.finish()
	passage.run()
	r.verify(&o.Content, o.renameCandidates)
	o.Extensions = r.loadExtensions(o.Top.Child(ExtensionsName), InObject, o)
	return o
}

// Inventories loads an object's inventories and their sidecars, and nothing of its content.
func (l *Loader) Inventories(source Source) *Object {
	o := &Object{}
	r := l.startObject(source, o)
	r.shallow = true
	defer r.leave()
	if isDraft(&o.Top) {
		r.readDraftInventory(o)
		return o
	}
	passage := r.openInventories(o, func(*Inventory) {})
	defer passage.finish()
	passage.run()
	return o
}

func (l *Loader) startObject(source Source, o *Object) *reader {
	o.Name, o.Spec, o.Inventory = source.Name, Latest, &Inventory{}
	o.Current = o.Inventory
	if o.Root != nil {
		o.Registries = o.Root.Registries
	} else {
		o.Registries = l.registries(nil, dans.Draft)
	}
	r := l.newReader(source, &o.Tree)
	r.inObject = true
	o.Declarations = r.readDeclarations(ObjectDeclarationPrefix)
	return r
}

func (r *reader) openInventories(o *Object, visit func(*Inventory)) *inventoryPassage {
	raw := r.listAndReadInventory(o)
	o.settleSpec()
	o.findVersions()
	o.MutableHead = r.loadMutableHead(o)
	return &inventoryPassage{reader: r, object: o, rootBytes: raw, visit: visit}
}

// LargeInventory is the size from which an object is worth more than one goroutine.
const LargeInventory = 1 << 20

// listAndReadInventory does those two side by side where the inventory is large.
func (r *reader) listAndReadInventory(o *Object) []byte {
	var listing sync.WaitGroup
	defer listing.Wait()
	file := documentIn(&o.Top, InventoryName)
	raw, ok := r.readWith(file.Node, MaxInventorySize, func(opened store.File) ([]byte, error) {
		if r.admit(opened); r.admitted {
			listing.Go(func() {
				defer r.survive(&o.Top)
				r.list(&o.Top, 0)
			})
		}
		return r.readWhole(opened)
	})
	if !r.admitted {
		r.list(&o.Top, 0)
	}
	o.Inventory.Document = file
	if ok {
		o.Inventory = r.parseInventory(file, raw, nil)
	}
	return raw
}

func (r *reader) parseInventory(file Document, raw []byte, base *Inventory) *Inventory {
	inv := ParseInventory(file, raw, base)
	r.failIfExcessive(inv.Document)
	return inv
}

func (o *Object) settleSpec() {
	var roots Spec
	if o.Root != nil {
		roots = o.Root.Spec
	}
	typed := cmp.Or(o.Inventory.TypeSpec(), o.Current.TypeSpec())
	o.Spec = cmp.Or(declaredSpec(o.Declarations, typed), typed, roots, Latest)
}

func (o *Object) findVersions() {
	for node := range o.Top.Entries() {
		if name := VersionName(node.Name()); node.IsDir() && name.Valid() {
			o.Versions = append(o.Versions, &VersionDir{Node: node, Version: name, Inventory: documentIn(node, InventoryName)})
		}
	}
	slices.SortFunc(o.Versions, func(a, b *VersionDir) int { return orderNames(a.Version, b.Version) })
}

// learnFrom takes from an inventory what no earlier call has settled.
func (o *Object) learnFrom(inv *Inventory) {
	if !inv.Usable() {
		return
	}
	if o.ID == "" {
		o.ID = strings.Clone(inv.ObjectID())
	}
	if o.Algorithm == digest.Unknown && !o.Current.Usable() || inv == o.Current {
		o.Algorithm, o.ContentName = inv.Algorithm, strings.Clone(inv.ContentName())
	}
	if dir := inv.Dir; dir != nil {
		dir.Spec, dir.NamesContent = inv.TypeSpec(), inv.ContentDirectory.Text == DefaultContentDirectory
		if dir.TypePlace = dir.Inventory.Place(); dir.Spec != o.Spec {
			dir.TypePlace = inv.At(inv.Type.Offset).Detached()
		}
		if head := VersionName(inv.Head.Text); dir.Mutable && inv.Head.Kind == jsondoc.String && head.Valid() {
			dir.Version = VersionName(strings.Clone(inv.Head.Text))
		}
	}
}

// renameCandidates yields what lies in the version directories, but for their inventories.
func (o *Object) renameCandidates(yield func(*Node) bool) {
	for dir := range o.AllVersionDirs() {
		for node := range dir.Descendants() {
			if node != dir.Inventory.Node && node != dir.Seal.Sidecar.Node && !yield(node) {
				return
			}
		}
	}
}

// LoneInventory loads an inventory that belongs to no object. It is not Usable if it cannot be read.
func (l *Loader) LoneInventory(source Source) (*Inventory, *Tree) {
	var tree Tree
	r := l.newReader(source, &tree)
	inv := &Inventory{Document: documentIn(&tree.Top, InventoryName)}
	if raw, ok := r.read(inv.Node, MaxInventorySize); ok {
		inv = r.parseInventory(inv.Document, raw, nil)
	}
	inv.Spec = cmp.Or(inv.TypeSpec(), Latest)
	return inv, &tree
}
