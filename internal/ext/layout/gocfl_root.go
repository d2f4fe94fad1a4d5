package layout

import (
	"iter"
	"maps"
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
)

// gocflManagerName is the extension whose config says which of several layouts gocfl applies.
const gocflManagerName = "NNNN-gocfl-extension-manager"

// GocflExtensions are the unregistered extensions that decide where gocfl puts an object.
var GocflExtensions = []string{gocflCleanPathName, gocflDirectPathName, gocflPairtreeName, gocflManagerName}

// Root is what OfGocfl needs to know of a storage root.
type Root struct {
	// Declared is the layout that ocfl_layout.json names.
	Declared string
	// Configs has an entry for each extension directory. It is nil if there is no config.json,
	// and a value that is not an object if that file is broken.
	Configs map[string]*jsondoc.Value
	// Branches are the names of the directories that hold the objects.
	Branches iter.Seq[string]
}

// gocflDeclares gives the name that gocfl writes into ocfl_layout.json, where that is not the layout's own.
var gocflDeclares = map[string]string{
	gocflCleanPathName: gocflDirectPathName, cleanPathName: gocflDirectPathName,
	gocflDirectPathName: flatDirectName, gocflPairtreeName: flatDirectName,
}

// OfGocfl returns the layout that gocfl applied, if the root has the extensions with which gocfl declares another
// one. Otherwise the name is empty. If a config is broken, the layout is nil and the name is that extension's.
func OfGocfl(root Root) (name string, layout Layout) {
	names := root.applied()
	if len(names) == 0 {
		return "", nil
	}
	if declared, differs := gocflDeclares[names[len(names)-1]]; !differs || declared != root.Declared {
		return "", nil
	}
	var all chain
	for _, name = range names {
		if layout = root.build(name); layout == nil {
			return name, nil
		}
		all = append(all, layout)
	}
	return name, all
}

// Misleads reports whether a client that believes ocfl_layout.json finds none of the objects.
func Misleads(declared, applied string) bool {
	return declared == flatDirectName && applied == gocflPairtreeName
}

// applied returns the layouts that gocfl applies to an id, one after the other.
func (root Root) applied() []string {
	manager := root.Configs[gocflManagerName]
	if manager == nil {
		manager = root.Configs["initial"] // early releases kept the manager's config there
	}
	const key = "StorageRootPath"
	names := slices.DeleteFunc(slices.Sorted(maps.Keys(root.Configs)), func(name string) bool { return !Known(name) })
	if groups := manager.Get("exclusion").Get(key); groups != nil {
		for _, group := range groups.Items { // of each group, only the first that is there applies
			sortLike(names, group)
			found := 0
			names = slices.DeleteFunc(names, func(name string) bool {
				if indexIn(group, name) < 0 {
					return false
				}
				found++
				return found > 1
			})
		}
	}
	if order := manager.Get("sort").Get(key); order != nil {
		sortLike(names, order)
	}
	return names
}

// sortLike puts names in the order of a JSON array. A name that is not in it counts as the first.
func sortLike(names []string, array *jsondoc.Value) {
	rank := func(name string) int { return max(indexIn(array, name), 0) }
	slices.SortStableFunc(names, func(a, b string) int { return rank(a) - rank(b) })
}

func indexIn(array *jsondoc.Value, name string) int {
	return slices.IndexFunc(array.Items, func(item *jsondoc.Value) bool { return item.Text == name })
}

func (root Root) build(name string) Layout {
	config := root.Configs[name]
	if name == cleanPathName {
		name = gocflCleanPathName
	}
	layout, _ := New(name, config) // EXT003 reports the faults
	if layout != nil && name == gocflPairtreeName && config.Get(shortyLengthKey) == nil {
		return pairtree(root.shortyLength())
	}
	return layout
}

// shortyLength goes by the names of the branches, because gocfl does not write this parameter into the config.
func (root Root) shortyLength() int {
	count := map[int]int{}
	for name := range root.Branches {
		count[len(name)]++
	}
	commonest := defaultShortyLength
	for _, length := range slices.Sorted(maps.Keys(count)) {
		if count[length] > count[commonest] {
			commonest = length
		}
	}
	return commonest
}

// chain applies each layout to the result of the one before.
type chain []Layout

func (c chain) Path(id string) (path string, err error) {
	path = id
	for _, layout := range c {
		if path, err = layout.Path(path); err != nil {
			break
		}
	}
	return path, err
}
