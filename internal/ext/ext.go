// Package ext has the table of known extensions. The packages beneath it know what each extension's files mean.
//
// To add an extension, write a function that reads its directory, and give it one entry in NewTable. The function
// puts what it reads in the ocfl.Extension: a JSON file with a sidecar in Index, files with digests in Content, and
// anything else in Data. Storage layouts need no entry, because the table takes them from package layout.
package ext

import (
	"maps"
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/ext/dans"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/layout"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/mutablehead"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/schemaregistry"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
)

// Initial is the name of the extension that says which other extension is applied first.
const Initial = "initial"

// Settings are the user's choices for how extensions are read.
type Settings struct {
	DANS dans.Settings
}

// Table has an entry for the name of each known extension.
type Table map[string]entry

type entry struct {
	placement ocfl.Placement
	// alsoInObject is true for a root's extension that objects may have too.
	alsoInObject bool
	// load reads the files other than config.json. It is nil if there are none.
	load func(ocfl.ExtensionReader, *ocfl.Extension)
	// affectsObjects is true for a root's extension that the checks of its objects depend on.
	affectsObjects bool
}

// NewTable returns the registered extensions, and the three of DANS.
func NewTable(settings Settings) Table {
	dansLoader := dans.NewLoader(settings.DANS)
	table := Table{
		Initial:                      {},
		"0001-digest-algorithms":     {},
		"0009-digest-algorithms":     {},
		mutablehead.Name:             {placement: ocfl.InObject, load: mutablehead.Load},
		schemaregistry.Name:          {placement: ocfl.InRoot, load: schemaregistry.Load},
		dans.PropertyRegistry:        {placement: ocfl.InRoot, load: dansLoader.PropertyRegistry, affectsObjects: true},
		dans.PackagingFormatRegistry: {placement: ocfl.InRoot, load: dansLoader.FormatRegistry, affectsObjects: true},
		dans.VersionProperties:       {placement: ocfl.InObject, load: dansLoader.VersionProperties},
	}
	for _, name := range layout.Names() {
		// Extension 0011 also maps logical paths to content paths, and gocfl puts it in every object.
		alsoInObject := strings.HasPrefix(name, "0011-")
		table[name] = entry{placement: ocfl.InRoot, affectsObjects: true, alsoInObject: alsoInObject}
	}
	return table
}

// Load reads the files of an extension directory.
func (t Table) Load(r ocfl.ExtensionReader, e *ocfl.Extension) {
	e.Config, _ = r.ReadJSON(e.Dir, ocfl.ConfigName)
	known, found := t[e.Name]
	if found || layout.Known(e.Name) {
		r.LimitForSchema(e.Config)
	}
	if !found {
		return
	}
	e.Misplaced = known.placement != ocfl.Anywhere && e.Placement != ocfl.Anywhere &&
		known.placement != e.Placement && !known.alsoInObject
	if known.load != nil && !e.Misplaced {
		known.load(r, e)
	}
}

// defaults answers the questions that do not depend on settings.
var defaults = NewTable(Settings{})

// PlacementOf returns where an extension belongs, and whether it is known.
func PlacementOf(name string) (placement ocfl.Placement, known bool) {
	found, known := defaults[name]
	return found.placement, known
}

// Names returns the names of the known extensions, sorted.
func Names() []string { return slices.Sorted(maps.Keys(defaults)) }

// AffectsObjects reports whether the checks of a root's objects depend on one of the root's own files.
// Name is the entry in the root. If that is "extensions", then extension is the name beneath it.
func AffectsObjects(name, extension string) bool {
	if name == ocfl.ExtensionsName {
		return defaults[extension].affectsObjects || slices.Contains(layout.GocflExtensions, extension)
	}
	return name == ocfl.LayoutFileName || name == dans.PropertyRegistryDocument || strings.HasPrefix(name, "0=")
}
