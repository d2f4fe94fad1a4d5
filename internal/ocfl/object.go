package ocfl

import (
	"cmp"
	"iter"
	"slices"
	"strings"
	"sync"

	"github.com/ocfl-lint/ocfl-lint/internal/dans"
	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
)

// Object is an OCFL object, or a directory that should be one.
type Object struct {
	Tree
	// Root is the storage root that holds the object, or nil.
	Root *Root
	// Location is the object's path in that root.
	Location string
	// Name is that of the object's directory.
	Name string

	Declarations []Declaration
	// Spec is the version whose codes apply. It is never empty.
	Spec Spec
	// ID, Algorithm and ContentName come from the root inventory or, failing
	// that, from the latest other one that has them.
	ID          string
	Algorithm   digest.Algorithm
	ContentName string

	// Inventory is the root inventory. It is never nil, but may not be Usable.
	Inventory *Inventory
	Seal      Seal
	// Versions are the version directories, in the order of their numbers.
	Versions   []*VersionDir
	Content    Holdings
	Extensions []*Extension
	// MutableHead is set if the object has that extension.
	MutableHead *MutableHead
	// Draft is set, and the fields of OCFL 1.x are empty, for an early-draft object.
	Draft *Draft
	// Registries are the root's, and hold the user's settings also without one.
	Registries *Registries
}

// VersionDir is a version directory, or the mutable head's likeness of one.
type VersionDir struct {
	*Node
	// Version is the directory's name. For the mutable head it is the version
	// that its inventory names as head, or "".
	Version VersionName
	Mutable bool
	// Inventory says whether there is one; its text is not kept.
	Inventory Document
	Seal      Seal
	// SameAsRoot is true if this is the head, and its inventory has the root inventory's bytes.
	SameAsRoot bool
	// Spec is what the inventory's type names, and TypePlace is where.
	Spec      Spec
	TypePlace Place
}

// Declared returns the version that the object declares, or "".
func (o *Object) Declared() Spec { return declaredSpec(o.Declarations, o.Spec) }

// Extension returns the extension of that name, or nil.
func (o *Object) Extension(name string) *Extension { return extensionNamed(o.Extensions, name) }

// VersionDir returns the directory of exactly that name, or nil.
func (o *Object) VersionDir(name VersionName) *VersionDir {
	at, found := slices.BinarySearchFunc(o.Versions, name, func(d *VersionDir, name VersionName) int { return orderNames(d.Version, name) })
	if !found {
		return nil
	}
	return o.Versions[at]
}

// HeadDir returns the directory whose inventory must equal the root's, or nil.
func (o *Object) HeadDir() *VersionDir {
	if latest := o.Inventory.Latest(); latest != "" {
		return o.VersionDir(latest)
	}
	if len(o.Versions) == 0 {
		return nil
	}
	return o.Versions[len(o.Versions)-1]
}

// AllVersionDirs yields the version directories and then the mutable head's.
func (o *Object) AllVersionDirs() iter.Seq[*VersionDir] {
	return func(yield func(*VersionDir) bool) {
		for _, dir := range o.Versions {
			if !yield(dir) {
				return
			}
		}
		if o.MutableHead != nil && o.MutableHead.Dir != nil {
			yield(o.MutableHead.Dir)
		}
	}
}

// ContentDir returns a version's content directory, or nil.
func (o *Object) ContentDir(version *VersionDir) *Node {
	if content := version.Child(o.ContentName); content.IsDir() {
		return content
	}
	return nil
}

// Object loads an object. The root may be nil. It calls visit with each inventory
// that was read, the root's first, one at a time and while the rest is still being loaded.
func (l *Loader) Object(source Source, root *Root, location string, visit func(*Inventory)) *Object {
	o := &Object{Root: root, Location: location, Name: source.Name, Spec: Latest, Inventory: &Inventory{}}
	if root != nil {
		o.Registries = root.Registries
	} else {
		o.Registries = l.registries(nil, dans.Draft)
	}
	r := l.newReader(source, &o.Tree)
	defer r.finish()
	o.Declarations = r.readDeclarations(ObjectDeclarationPrefix)
	if isDraft(&o.Top) {
		r.loadDraft(o)
		return o
	}

	raw := r.listAndReadInventory(o)
	o.settleSpec()
	o.findVersions()
	o.MutableHead = r.loadMutableHead(o)
	passage := inventoryPassage{reader: r, object: o, rootBytes: raw, visit: visit}
	defer passage.finish()
	passage.run()
	r.verify(&o.Content, o.renameCandidates)
	o.Extensions = r.loadExtensions(o.Top.Child(ExtensionsName), InObject, o)
	return o
}

// listAndReadInventory does those two side by side where the inventory is large.
func (r *reader) listAndReadInventory(o *Object) []byte {
	const large = 1 << 20
	file := documentIn(&o.Top, InventoryName)
	raw, ok := r.read(file.Node, MaxInventorySize)
	var listing sync.WaitGroup
	defer listing.Wait()
	if len(raw) > large {
		listing.Go(func() { r.list(&o.Top, 0) })
	} else {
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
	if inv.Doc.TooDeep {
		r.fail(file.Node, errJSONTooDeep)
	}
	return inv
}

func (o *Object) settleSpec() {
	var roots Spec
	if o.Root != nil {
		roots = o.Root.Spec
	}
	typed := o.Inventory.TypeSpec()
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
	if o.Algorithm == digest.Unknown && !o.Inventory.Usable() || inv == o.Inventory {
		o.Algorithm, o.ContentName = inv.Algorithm, strings.Clone(inv.ContentName())
	}
	if dir := inv.Dir; dir != nil {
		dir.Spec = inv.TypeSpec()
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

// Stamp returns the digest that the root inventory's sidecar states. It costs one
// small read, and changes whenever the object is updated.
func (l *Loader) Stamp(source Source) string {
	var tree Tree
	return l.newReader(source, &tree).readSidecar(&tree.Top, InventoryName, digest.Unknown).Digest
}
