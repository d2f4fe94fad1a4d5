package target

import (
	"context"
	"path"
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl/detect"
	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/store/archive"
	"github.com/ocfl-lint/ocfl-lint/internal/store/layers"
)

// maxSiblings bounds the search for the other directory of layers.
const maxSiblings = 32

// layerDirectory is a directory with entries that are named like layers.
type layerDirectory struct {
	Site
	names []layers.Name
}

func layersAt(site Site, entries []store.Entry) layerDirectory {
	found := layerDirectory{Site: site}
	for _, entry := range entries {
		if name, isLayer := layers.ParseName(entry); isLayer {
			found.names = append(found.names, name)
		}
	}
	return found
}

// FindLayers returns the address to use if a directory holds layers of a store, and otherwise "".
// Names alone prove little, because objects, deliveries and backups are also named by long numbers.
func FindLayers(ctx context.Context, site Site, entries []store.Entry) (address string) {
	here := layersAt(site, entries)
	if len(here.names) == 0 {
		return ""
	}
	var all []possibleLayer
	var shown []string
	for _, directory := range withPartner(here) {
		shown = append(shown, directory.Shown)
		for _, name := range directory.names {
			all = append(all, possibleLayer{directory.Down(name.Path()), name})
		}
	}
	slices.SortStableFunc(all, func(a, b possibleLayer) int { return layers.Compare(a.name, b.name) })
	if !areLayers(ctx, all) {
		return ""
	}
	return store.LayersAddress(shown...)
}

// layersAround returns the address to use if a site is itself a layer other than the first, and otherwise "".
func layersAround(ctx context.Context, site Site, kind store.Kind) (address string) {
	name, isLayer := layers.ParseName(store.Entry{Name: path.Base(site.Path), Kind: kind})
	if !isLayer {
		return ""
	}
	parent := site.up()
	entries, _ := ocfl.List(site.Volume.Top, parent.Path) // what cannot be listed gives no reason to refuse
	if address = FindLayers(ctx, parent, entries); address != "" {
		if isRoot, _ := (possibleLayer{site, name}).declaresRoot(ctx); isRoot {
			return ""
		}
	}
	return address
}

func (s Site) up() Site {
	return Site{Volume: s.Volume, Path: slash.Parent(s.Path), Shown: showAbove(s, path.Base(s.Path))}
}

// withPartner adds the other directory of a vault. DANS keep the open layers in one directory, and
// the archived layers in another beside it. The open ones come first.
func withPartner(here layerDirectory) []layerDirectory {
	alone := []layerDirectory{here}
	if here.Path == "" {
		return alone
	}
	parent := here.up()
	entries, _ := ocfl.List(here.Volume.Top, parent.Path) // what cannot be listed is no partner
	if len(entries) > maxSiblings {
		return alone
	}
	var partners []layerDirectory
	for _, entry := range entries {
		if site := parent.Down(entry.Name); entry.Kind == store.Directory && site.Path != here.Path {
			inside, _ := ocfl.List(here.Volume.Top, site.Path)
			other := layersAt(site, inside)
			isEmptyHalf := len(inside) == 0 && (entry.Name == "staging" || entry.Name == "archive")
			if isEmptyHalf || len(other.names) > 0 && other.names[0].IsArchive() != here.names[0].IsArchive() {
				partners = append(partners, other)
			}
		}
	}
	switch {
	case len(partners) != 1:
		return alone
	case here.names[0].IsArchive():
		return []layerDirectory{partners[0], here}
	default:
		return []layerDirectory{here, partners[0]}
	}
}

type possibleLayer struct {
	Site
	name layers.Name
}

// areLayers gets its candidates from the oldest to the newest.
func areLayers(ctx context.Context, all []possibleLayer) bool {
	if slices.ContainsFunc(all, func(l possibleLayer) bool { return l.name.IsUnmistakable() }) {
		return true
	}
	// A complete root that a search would check is a backup, or the only layer so far.
	needsOthers := func(l possibleLayer) bool {
		if l.name.IsArchive() && !l.CanOpenArchives() {
			return true
		}
		isRoot, _ := l.declaresRoot(ctx)
		return !isRoot
	}
	// In Unix milliseconds, the years 2001 to 2065. That leaves out ISBNs, and dates with a time.
	if id := all[0].name.ID; len(id) == 13 && (id[0] == '1' || id[0] == '2') {
		if isRoot, err := all[0].declaresRoot(ctx); (isRoot || err != nil) && slices.ContainsFunc(all, needsOthers) {
			return true
		}
	}
	return slices.ContainsFunc(all, func(l possibleLayer) bool {
		return !l.name.IsArchive() && holdsLaterVersions(l.Volume.Top, l.Path, 0)
	})
}

func (l possibleLayer) declaresRoot(ctx context.Context) (bool, error) {
	top, at := l.Volume.Top, l.Path
	if l.name.IsArchive() {
		opened, err := archive.Open(ctx, l.Volume.unwrapped, l.Path, l.Path)
		if err != nil {
			return false, err
		}
		defer opened.Close()
		top, at = opened, ""
	}
	entries, err := ocfl.List(top, at)
	return slices.ContainsFunc(entries, func(e store.Entry) bool { return strings.HasPrefix(e.Name, "0=ocfl_1") }), err
}

// holdsLaterVersions looks for what a layer holds of an older object: no declaration and no first version.
func holdsLaterVersions(top store.Dir, at string, depth int) bool {
	source, err := ocfl.OpenSource(top, at)
	if err != nil || depth > ocfl.MaxDirectoryDepth {
		source.Close()
		return false // the search will report it
	}
	isObject := detect.IsObject(source)
	source.Close()
	if isObject {
		return depth > 0 && !slices.ContainsFunc(source.Entries, func(entry store.Entry) bool {
			return strings.HasPrefix(entry.Name, "0=") || strings.TrimLeft(entry.Name, "v0") == "1"
		})
	}
	return slices.ContainsFunc(source.Entries, func(entry store.Entry) bool {
		return entry.Kind == store.Directory && holdsLaterVersions(top, slash.Join(at, entry.Name), depth+1)
	})
}
