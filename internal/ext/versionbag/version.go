// Package versionbag presents the versions of an OCFL object as bags.
//
// A version's logical state is a bag if bagit.txt is at its top, or in its only top-level folder. [Find] links the
// logical paths of each version to the object's content files, and looks up what its packaging format claims.
// This package reads nothing from storage: package mode/bags does that.
package versionbag

import (
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/ext/bagit"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/dans"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
)

// Version is a version that is a bag, or that should be one.
type Version struct {
	Name ocfl.VersionName
	// Place is that of the version's block in the inventory.
	Place ocfl.Place
	State *ocfl.PathMap

	// Format is the name/version of its packaging format, or "". Profiles are those of that format.
	Format   string
	Profiles []*dans.Profile

	// Paths lead from the bag's base directory, and are sorted. They are nil if the version is not a bag.
	Paths []string
	// Files has the content file of each of Paths, or nil where the inventory is broken.
	Files []*ocfl.ContentFile

	// The rest is set once the content is verified, and only while this version is checked.

	// Bag is nil if the version is not a bag.
	Bag        *bagit.Bag
	Mismatches []Mismatch
	// LargeObjects are the files beside the root that this run checks for the version, or nil.
	LargeObjects *dans.LargeObjects
}

// Find returns the versions of an object that are bags or should be. Complete is false if
// a broken inventory hides the state of some version.
func Find(o *ocfl.Object) (versions []*Version, complete bool) {
	complete = o.Current.Usable() && o.Current.Latest() != ""
	inventories := []*ocfl.Inventory{o.Current}
	if o.MutableHead != nil {
		inventories = append(inventories, o.MutableHead.Inventory)
	}
	for _, inv := range inventories {
		if !inv.Usable() {
			complete = false
			continue
		}
		content := contentFinder{object: o, inventory: inv}
		for i := range inv.Versions {
			switch version := &inv.Versions[i]; {
			case !version.Name.Valid() || inv != o.Current && o.Current.Version(version.Name) != nil:
			case !version.State.WellTyped():
				complete = false
			default:
				if v := newVersion(&content, version); v.Paths != nil || v.MustBeBag() {
					versions = append(versions, v)
				}
			}
		}
	}
	return versions, complete
}

func newVersion(content *contentFinder, version *ocfl.Version) *Version {
	v := &Version{Name: version.Name, Place: content.inventory.At(version.Offset), State: &version.State}
	v.readClaim(content.object)
	base, isBag := baseDirectory(&version.State)
	if !isBag {
		return v
	}
	v.Paths, v.Files = make([]string, 0, v.State.NumPaths()), make([]*ocfl.ContentFile, 0, v.State.NumPaths())
	for logical := range v.State.Sorted() {
		path, inside := strings.CutPrefix(logical.Text, base)
		if isRepeated := len(v.Paths) > 0 && v.Paths[len(v.Paths)-1] == path; inside && !isRepeated {
			v.Paths, v.Files = append(v.Paths, path), append(v.Files, content.of(version, logical))
		}
	}
	return v
}

// baseDirectory returns "", or the name of a folder with its slash.
func baseDirectory(state *ocfl.PathMap) (base string, isBag bool) {
	if _, found := state.Find(bagit.DeclarationName); found {
		return "", true
	}
	for logical := range state.Paths() {
		if base != "" && strings.HasPrefix(logical.Text, base) {
			continue
		}
		if slash := strings.IndexByte(logical.Text, '/'); slash >= 0 && base != "" {
			return "", false
		} else if slash >= 0 {
			base = logical.Text[:slash+1]
		}
	}
	_, isBag = state.Find(base + bagit.DeclarationName)
	return base, isBag
}

func (v *Version) readClaim(o *ocfl.Object) {
	properties := o.Extension(dans.VersionProperties)
	if properties == nil {
		return
	}
	entry := properties.Index.Value().Get(string(v.Name))
	for _, key := range dans.FormatKeys {
		if value := entry.Get(key); value.Is(jsondoc.String) && v.Format == "" {
			v.Format = value.Text
		}
	}
	for _, profile := range dans.RegistriesOf(properties).Profiles {
		if profile.Format == v.Format {
			v.Profiles = append(v.Profiles, profile)
		}
	}
}

// FormatParts returns the name and the version of the packaging format.
func (v *Version) FormatParts() (name, version string) {
	if at := strings.LastIndexByte(v.Format, '/'); at >= 0 {
		return v.Format[:at], v.Format[at+1:]
	}
	return v.Format, ""
}

// MustBeBag reports whether the packaging format is a kind of bag.
func (v *Version) MustBeBag() bool {
	name, _ := v.FormatParts()
	return len(v.Profiles) > 0 || strings.Contains(strings.ToLower(name), "bag")
}

// At returns the place of an offset in a tag file. A negative offset means the whole file.
func (v *Version) At(file *bagit.TagFile, offset int) ocfl.Place {
	content := v.Files[file.File]
	if content == nil || content.Node == nil {
		return v.Place
	}
	document := ocfl.Document{Path: content.Path(), Node: content.Node, Doc: file.Doc}
	return document.At(offset)
}

// contentFinder finds the content file behind a logical path. It looks each digest up only once.
type contentFinder struct {
	object    *ocfl.Object
	inventory *ocfl.Inventory
	// byEntry has a file for each entry of the manifest that was asked for.
	byEntry []*ocfl.ContentFile
}

func (c *contentFinder) of(version *ocfl.Version, logical ocfl.Path) *ocfl.ContentFile {
	entry := c.inventory.ManifestEntry(version, logical.Entry)
	if entry == ocfl.NoEntry {
		return nil
	}
	if c.byEntry == nil {
		c.byEntry = make([]*ocfl.ContentFile, c.inventory.Manifest.NumEntries())
	}
	if c.byEntry[entry] == nil {
		c.byEntry[entry] = c.find(c.inventory.Manifest.PathsOf(entry))
	}
	return c.byEntry[entry]
}

// find prefers a content path at which there is a file.
func (c *contentFinder) find(paths []ocfl.Path) (absent *ocfl.ContentFile) {
	for _, path := range paths {
		if node, _ := c.object.Top.Find(path.Text); node.IsFile() {
			return node.ContentFile
		} else if node != nil {
			absent = node.ContentFile
		} else {
			absent = c.object.Content.Absent[path.Text]
		}
	}
	return absent
}
