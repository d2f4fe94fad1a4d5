package ocfl

import (
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/digest"
)

// ContentIndex has the files that an object's inventories, or an extension, list with digests.
type ContentIndex struct {
	// Files are in the order in which they were first listed.
	Files []*ContentFile
	// Absent has, by path, those of Files that have no Node.
	Absent map[string]*ContentFile
	// FilesRead and BytesRead count the files that were hashed to their end.
	FilesRead, BytesRead int64

	spare []ContentFile
}

// Expect records a digest for the file at a path under top. It returns false if the path is not safe to follow.
func (x *ContentIndex) Expect(top *Node, path string, expected ExpectedDigest) bool {
	file := x.at(top, path)
	file.expect(expected, false)
	return file != nil
}

// Has reports whether a file is one of Files.
func (x *ContentIndex) Has(file *ContentFile) bool {
	return file != nil && file.index < len(x.Files) && x.Files[file.index] == file
}

// AddInventory records the digests in the manifest and the fixity blocks of one of the object's inventories.
// Only the Current inventory has to stay in memory afterwards.
func (o *Object) AddInventory(inv *Inventory) {
	x := &o.Content
	if x.Files == nil {
		x.reserve(len(inv.Manifest.Paths))
	}
	expect := func(m *PathMap, path Path, algorithm digest.Algorithm, fixity bool) *ContentFile {
		file := x.present(&o.Top, path.Text)
		if file == nil {
			file = x.at(&o.Top, inv.meant(m, path))
		}
		expected := inv.Expects(algorithm, m.DigestOf(path), path.Offset)
		expected.Fixity = fixity
		file.expect(expected, inv != o.Current)
		return file
	}
	inv.lists = make([]bool, len(x.Files)+len(inv.Manifest.Paths))
	for _, path := range inv.Manifest.Paths {
		if file := expect(&inv.Manifest, path, inv.Algorithm, false); file != nil {
			inv.lists[file.index] = true
		}
	}
	for _, fixity := range inv.Fixity {
		for _, path := range fixity.Paths {
			expect(&fixity.PathMap, path, fixity.Algorithm, true)
		}
	}
}

// present returns nil if nothing is at the path.
func (x *ContentIndex) present(top *Node, path string) *ContentFile {
	node, _ := top.Find(path)
	if node == nil {
		return nil
	}
	if node.ContentFile == nil {
		node.ContentFile = x.add(ContentFile{Path: node.Path, Node: node})
	}
	return node.ContentFile
}

// at returns nil if the path is not safe to follow.
func (x *ContentIndex) at(top *Node, path string) *ContentFile {
	if file := x.present(top, path); file != nil {
		return file
	}
	if PathFaultOf(path) != (PathFault{}) {
		return nil
	}
	if x.Absent[path] == nil {
		if x.Absent == nil {
			x.Absent = map[string]*ContentFile{}
		}
		_, hidden := top.Find(path)
		path = strings.Clone(path)
		x.Absent[path] = x.add(ContentFile{Path: path, Hidden: hidden})
	}
	return x.Absent[path]
}

// reserve makes room for n files in two allocations.
func (x *ContentIndex) reserve(n int) {
	x.spare, x.Files = make([]ContentFile, n), make([]*ContentFile, 0, n)
}

func (x *ContentIndex) add(file ContentFile) *ContentFile {
	if len(x.spare) == 0 {
		x.spare = make([]ContentFile, 1)
	}
	added := &x.spare[0]
	x.spare = x.spare[1:]
	*added = file
	added.index, added.Expected = len(x.Files), added.firstExpected[:0]
	x.Files = append(x.Files, added)
	return added
}
