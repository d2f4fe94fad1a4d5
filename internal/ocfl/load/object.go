package load

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/mutablehead"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// Object loads an object, except for its content. The root may be nil. The caller must call Finish on the reader,
// also after a panic: defer it.
//
// Visit is called with each inventory that was read, one at a time, while the rest is still being loaded.
// The root inventory comes first.
func (l *Loader) Object(
	source ocfl.Source, root *ocfl.Root, location string, visit func(*ocfl.Inventory),
) (*ocfl.Object, *Reader) {
	o := &ocfl.Object{Root: root, Location: location}
	r := l.startObject(source, o)
	loaded := false
	defer func() {
		if !loaded { // after a panic, the caller gets no reader to finish
			r.Finish()
		}
	}()
	if r.isDraft(o) {
		l.log.Debug("loading an object as an early draft, because it has no inventory.json", "directory", source.Name)
		r.loadDraft(o)
	} else {
		r.loadInventories(o, visit)
		r.loadExtensions(&o.Extensions, nil, o)
	}
	loaded = true
	return o, r
}

// Inventories loads only an object's inventories and their sidecars. It does not list content directories.
func (l *Loader) Inventories(source ocfl.Source) *ocfl.Object {
	o := &ocfl.Object{}
	r := l.startObject(source, o)
	r.shallow = true
	defer r.releaseSlot()
	defer r.WaitForSidecars()
	if r.isDraft(o) {
		r.readDraftInventory(o)
	} else {
		r.loadInventories(o, func(*ocfl.Inventory) {})
	}
	return o
}

func (l *Loader) startObject(source ocfl.Source, o *ocfl.Object) *Reader {
	if !source.VolumeTop {
		o.Name = source.Name
	}
	o.Spec, o.Inventory = ocfl.Latest, &ocfl.Inventory{}
	o.Current = o.Inventory
	r := l.newReader(source, &o.Tree)
	r.inObject = true
	o.Declarations = r.readDeclarations(ocfl.ObjectDeclarationPrefix)
	return r
}

func (r *Reader) loadInventories(o *ocfl.Object, visit func(*ocfl.Inventory)) {
	raw := r.listAndReadInventory(o)
	chooseSpec(o)
	findVersions(o)
	o.MutableHead = mutablehead.Find(o)
	r.inventories = inventoryLoader{Reader: r, object: o, rootBytes: raw}
	r.inventories.run(visit)
}

// listAndReadInventory does both at the same time if the inventory is large.
func (r *Reader) listAndReadInventory(o *ocfl.Object) []byte {
	var listing sync.WaitGroup
	defer listing.Wait()
	file := o.Top.Document(ocfl.InventoryName)
	raw, ok := r.readWith(file.Node, ocfl.MaxInventorySize, func(opened store.File) ([]byte, error) {
		if r.takeSlot(opened); r.hasSlot {
			listing.Go(func() {
				defer r.RecoverPanic(&o.Top)
				r.list(&o.Top, 0)
			})
		}
		return r.readWhole(opened)
	})
	if !r.hasSlot {
		r.list(&o.Top, 0)
	}
	o.Inventory.Document = file
	if ok {
		o.Inventory = r.parseInventory(file, raw, nil)
	}
	return raw
}

// chooseSpec takes the first that is known of: the declaration, the inventory's type, the root's version.
func chooseSpec(o *ocfl.Object) {
	var ofRoot ocfl.Spec
	if o.Root != nil {
		ofRoot = o.Root.Spec
	}
	ofType := cmp.Or(o.Inventory.TypeSpec(), o.Current.TypeSpec())
	o.Spec = cmp.Or(ocfl.DeclaredSpec(o.Declarations, ofType), ofType, ofRoot, ocfl.Latest)
}

func findVersions(o *ocfl.Object) {
	o.Versions = make([]*ocfl.VersionDir, 0, len(o.Top.Children()))
	for node := range o.Top.Entries() {
		if name := ocfl.VersionName(node.Name()); node.IsDir() && name.Valid() {
			dir := &ocfl.VersionDir{Node: node, Version: name, Inventory: node.Document(ocfl.InventoryName)}
			o.Versions = append(o.Versions, dir)
		}
	}
	slices.SortFunc(o.Versions, func(a, b *ocfl.VersionDir) int {
		return ocfl.CompareVersionNames(a.Version,
			b.Version)
	})
}

// copyFacts copies from an inventory what the object and the version directory do not know yet.
func copyFacts(o *ocfl.Object, inv *ocfl.Inventory) {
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
		dir.Spec, dir.NamesContent = inv.TypeSpec(), inv.ContentDirectory.Text == ocfl.DefaultContentDirectory
		if dir.TypePlace = dir.Inventory.Place(); dir.Spec != o.Spec {
			dir.TypePlace = inv.At(inv.Type.Offset).Detached()
		}
		if dir.Mutable && inv.Head.Kind == jsondoc.String && ocfl.VersionName(inv.Head.Text).Valid() {
			dir.Version = ocfl.VersionName(strings.Clone(inv.Head.Text))
		}
	}
}
