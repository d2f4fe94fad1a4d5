package ocfl

import (
	"errors"
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/ext/dans"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/layout"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// Home is where an extension directory is, or belongs.
type Home uint8

// The homes.
const (
	// Anywhere is that of a lone directory, and of an extension that may be in either.
	Anywhere Home = iota
	InRoot
	InObject
)

// Names of registered extensions that have files of their own.
const (
	InitialName        = "initial"
	MutableHeadName    = "0005-mutable-head"
	SchemaRegistryName = "0008-schema-registry"
)

// otherExtensions are the known extensions that are not layouts.
var otherExtensions = map[string]Home{
	InitialName:                  Anywhere,
	"0001-digest-algorithms":     Anywhere,
	"0009-digest-algorithms":     Anywhere,
	MutableHeadName:              InObject,
	SchemaRegistryName:           InRoot,
	dans.PropertyRegistry:        InRoot,
	dans.PackagingFormatRegistry: InRoot,
	dans.VersionProperties:       InObject,
}

// HomeOf returns where an extension belongs, and whether it is a registered one
// or one of the three of DANS.
func HomeOf(name string) (home Home, known bool) {
	if layout.Known(name) {
		return InRoot, true
	}
	home, known = otherExtensions[name]
	return home, known
}

// KnownExtensions returns the names that HomeOf knows, in order.
func KnownExtensions() []string {
	names := layout.Names()
	for name := range otherExtensions {
		names = append(names, name)
	}
	slices.Sort(names)
	return names
}

// Extension is an extension directory whose listing could be had.
type Extension struct {
	Dir *Node
	// Name is that of the directory.
	Name string
	Home Home
	// Parent holds it and its siblings. It is nil for a lone directory that is checked by itself.
	Parent *Node
	// Object is set if Home is InObject.
	Object     *Object
	Registries *Registries

	Config Document
	// Index is the sealed JSON file of the extensions that have one: the version
	// properties, the packaging format inventory, or the schema inventory.
	Index Document
	Seal  Seal

	// Layout and LayoutFaults are set for a layout.
	Layout       layout.Layout
	LayoutFaults []layout.Fault
	// Schemas are the files that a schema registry lists.
	Schemas Holdings
}

// Misplaced reports whether a root extension is in an object, or the reverse.
// Only its config is loaded then.
func (e *Extension) Misplaced() bool {
	home, _ := HomeOf(e.Name)
	return home != Anywhere && e.Home != Anywhere && home != e.Home
}

func extensionNamed(extensions []*Extension, name string) *Extension {
	for _, extension := range extensions {
		if extension.Name == name {
			return extension
		}
	}
	return nil
}

func (r *reader) loadExtensions(parent *Node, home Home, o *Object) []*Extension {
	var extensions []*Extension
	for dir := range parent.Entries() {
		if dir.IsDir() && dir.entered {
			extension := &Extension{Dir: dir, Name: dir.Name(), Home: home, Parent: parent, Object: o}
			r.loadExtension(extension)
			extensions = append(extensions, extension)
		}
	}
	return extensions
}

func (r *reader) loadExtension(e *Extension) {
	e.Config, _ = r.readJSON(e.Dir, ConfigName)
	if _, known := HomeOf(e.Name); known {
		r.limitForSchema(e.Config)
	}
	if e.Object != nil {
		e.Registries = e.Object.Registries
	}
	switch {
	case e.Misplaced():
	case e.Name == dans.VersionProperties:
		r.loadVersionProperties(e)
	case e.Name == dans.PackagingFormatRegistry:
		r.loadFormatRegistry(e)
	case e.Name == SchemaRegistryName:
		r.loadSchemaRegistry(e)
	case e.Config.Missing() || e.Config.Value() != nil:
		e.Layout, e.LayoutFaults = layout.New(e.Name, e.Config.Value())
	}
}

// LoneExtension loads a directory that is itself an extension's. Siblings is the
// listing of its parent, if that is being checked too.
func (l *Loader) LoneExtension(source Source, siblings []store.Entry) (*Extension, *Tree) {
	lone := &Tree{}
	r := l.newReader(source, lone)
	defer r.finish()
	r.list(&lone.Top, 0)
	extension := &Extension{Dir: &lone.Top, Name: source.Name}
	if siblings != nil {
		extension.Parent = &ListedTree(siblings).Top
	}
	if head := lone.Top.Child(MutableHeadDirName); head != nil && extension.Name == MutableHeadName {
		r.fail(head, errors.New("a mutable head can be checked only within its object"))
	}
	r.loadExtension(extension)
	l.registries([]*Extension{extension}, dans.Draft)
	return extension, lone
}
