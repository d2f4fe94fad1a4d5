package ocfl

import (
	"path"
	"slices"
	"strings"
)

// A misspelt content path is one fault. It is read as it was meant, so that its
// file is still verified, and does not also seem missing and unlisted.

// HasWindowsSeparators reports whether a content path is separated by
// backslashes. Past the version directory a backslash may be part of a name, so
// there only the files can tell.
func (inv *Inventory) HasWindowsSeparators(contentPath string) bool {
	version, _, found := strings.Cut(contentPath, `\`)
	if !found || inv.Object == nil || VersionName(version).Valid() {
		return found && VersionName(version).Valid()
	}
	literal, _ := inv.Object.Top.Find(contentPath)
	meant, _ := inv.Object.Top.Find(strings.ReplaceAll(contentPath, `\`, "/"))
	return literal == nil && meant.IsFile()
}

// WithSlashes returns a content path with Windows separators put right.
func (inv *Inventory) WithSlashes(contentPath string) string {
	if inv.HasWindowsSeparators(contentPath) {
		return strings.ReplaceAll(contentPath, `\`, "/")
	}
	return contentPath
}

// IsMisspelt reports whether a content path of an object's inventory is read as another.
func (inv *Inventory) IsMisspelt(contentPath string) bool {
	return inv.meant(contentPath) != contentPath
}

// meant returns the path of the file that a content path with nothing at it stands for.
func (inv *Inventory) meant(contentPath string) string {
	o, spelt := inv.Object, inv.WithSlashes(contentPath)
	if PathFaultOf(spelt) != (PathFault{}) && !slices.Contains(strings.Split(spelt, "/"), "..") {
		tidied := path.Clean("/" + spelt)[1:]
		if node, _ := o.Top.Find(tidied); node.IsFile() {
			return tidied
		}
	}
	version, rest, _ := strings.Cut(spelt, "/")
	if name := VersionName(version); name.Valid() && o.Top.Child(version) == nil {
		at, found := slices.BinarySearchFunc(o.Versions, name, func(d *VersionDir, name VersionName) int { return d.Version.Compare(name) })
		if found {
			return o.Versions[at].Join(rest)
		}
	}
	return spelt
}
