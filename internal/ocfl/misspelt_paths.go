package ocfl

import (
	"path"
	"slices"
	"strings"
)

// A misspelt content path is one fault. It is read as it was meant, so that its file is still verified,
// and is not also reported as missing and as unlisted.

// HasWindowsSeparators reports whether a content path is separated by backslashes.
// After the version directory a backslash may be part of a name, so there it looks at which file exists.
func (inv *Inventory) HasWindowsSeparators(contentPath string) bool {
	version, _, found := strings.Cut(contentPath, `\`)
	if !found || inv.Object == nil || VersionName(version).Valid() {
		return found && VersionName(version).Valid()
	}
	literal, _ := inv.Object.Top.Find(contentPath)
	meant, _ := inv.Object.Top.Find(strings.ReplaceAll(contentPath, `\`, "/"))
	return literal == nil && meant.IsFile()
}

// WithSlashes returns a content path with slashes in place of Windows separators.
func (inv *Inventory) WithSlashes(contentPath string) string {
	if inv.HasWindowsSeparators(contentPath) {
		return strings.ReplaceAll(contentPath, `\`, "/")
	}
	return contentPath
}

// IsMisspelt reports whether a path in the manifest of an object's inventory is read as another.
func (inv *Inventory) IsMisspelt(listed Path) bool {
	return inv.meant(&inv.Manifest, listed) != listed.Text
}

// meant returns the path that is read for a content path at which there is nothing.
func (inv *Inventory) meant(block *PathMap, listed Path) string {
	o, spelt := inv.Object, inv.WithSlashes(listed.Text)
	if PathFaultOf(spelt) != (PathFault{}) && !slices.Contains(strings.Split(spelt, "/"), "..") {
		tidied := path.Clean("/" + spelt)[1:]
		if node, _ := o.Top.Find(tidied); node.IsFile() {
			return tidied
		}
	}
	inManifest := block == &inv.Manifest
	if !inManifest {
		listed, inManifest = inv.Manifest.Find(listed.Text)
	}
	if inManifest {
		if file := inv.FileInContentDir(listed); file != nil {
			return file.Path
		}
	}
	version, rest, _ := strings.Cut(spelt, "/")
	if dir := o.versionDirNumbered(VersionName(version)); dir != nil && o.Top.Child(version) == nil {
		return dir.Join(rest)
	}
	return spelt
}

// FileInContentDir returns the file that a path in the manifest means, if the path has a wrong start. For example,
// "v1/a", "content/a", "a" and "object/v1/content/a" can all mean "v1/content/a". It returns nil if the path starts
// correctly, if something is at the path itself, or if there is no such file.
func (inv *Inventory) FileInContentDir(listed Path) *Node {
	o, content, text := inv.Object, inv.ContentName(), inv.WithSlashes(listed.Text)
	if o == nil || content == "" || inv.Latest() == "" || PathFaultOf(text) != (PathFault{}) {
		return nil
	}
	if node, hidden := o.Top.Find(text); node != nil || hidden {
		return nil
	}
	first, rest, _ := strings.Cut(text, "/")
	version, inContent := VersionName(first), rest
	if inv.Version(version) == nil {
		version, inContent = inv.firstVersionWith(listed.Entry), text
		if before, after, found := strings.Cut("/"+text, "/"+content+"/"); found {
			inContent = after
			if named := inv.VersionNumbered(VersionName(path.Base(before))); named != nil {
				version = named.Name
			}
		}
	} else if strings.HasPrefix(rest, content+"/") {
		return nil
	}
	file, _ := o.Top.Child(string(version)).Child(content).Find(inContent)
	if !file.IsFile() {
		return nil
	}
	if _, taken := inv.Manifest.Find(file.Path); taken {
		return nil
	}
	return file
}

// firstVersionWith returns the earliest version whose state has a manifest entry's digest, or "".
func (inv *Inventory) firstVersionWith(entry int32) VersionName {
	inv.firstVersionsOnce.Do(func() {
		inv.firstVersions = make([]VersionName, inv.Manifest.NumEntries())
		for v := range slices.Backward(inv.Versions) {
			version := &inv.Versions[v]
			for i := range version.State.NumEntries() {
				if listed := inv.ManifestEntry(version, i); listed != NoEntry {
					inv.firstVersions[listed] = version.Name
				}
			}
		}
	})
	return inv.firstVersions[entry]
}

// versionDirNumbered returns the directory with the number of name, however it is padded, or nil.
func (o *Object) versionDirNumbered(name VersionName) *VersionDir {
	if !name.Valid() {
		return nil
	}
	byNumber := func(dir *VersionDir, name VersionName) int { return dir.Version.Compare(name) }
	if at, found := slices.BinarySearchFunc(o.Versions, name, byNumber); found {
		return o.Versions[at]
	}
	return nil
}
