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

	current *Inventory  // which plain files refer to
	plain   fileDetails // which plain files share
	spare   []ContentFile
}

// Expect records a digest for the file at a path under top. It returns false if the path is not safe to follow.
func (x *ContentIndex) Expect(top *Node, path string, expected ExpectedDigest) bool {
	file := x.at(top, path)
	file.expect(expected, false)
	return file != nil
}

// Has reports whether a file is one of Files.
func (x *ContentIndex) Has(file *ContentFile) bool { return file != nil && file.details.index == x }

// AddInventory records the digests in the manifest and the fixity blocks of one of the object's inventories.
// Only the Current inventory has to stay in memory afterwards.
func (o *Object) AddInventory(inv *Inventory) {
	x, isCurrent := &o.Content, inv == o.Current
	if x.Files == nil {
		count := inv.Manifest.NumPaths()
		x.spare, x.Files = make([]ContentFile, count), make([]*ContentFile, 0, count)
	}
	if isCurrent {
		x.current, x.plain.index = inv, x
	}
	for _, file := range x.Files {
		file.inLastAdded = false
	}
	// A path that shares the inventory's text keeps all of it in memory. That is worth it only with very many files.
	const manyPaths = 50_000
	sharePaths := inv.Manifest.NumPaths() > manyPaths
	var finder nodeFinder
	expect := func(m *PathMap, path Path, node *Node, algorithm digest.Algorithm) *ContentFile {
		file := x.of(node)
		if file == nil {
			file = x.at(&o.Top, inv.meant(m, path))
		}
		expected := inv.Expects(algorithm, m.DigestOf(path), path.Offset)
		expected.Fixity = m != &inv.Manifest
		file.expect(expected, !isCurrent)
		return file
	}
	for position, s := range inv.Manifest.paths {
		var file *ContentFile
		path := inv.Manifest.pathOf(s)
		node := finder.find(&o.Top, path.Text)
		if isCurrent && inv.Algorithm.IsHash() && node != nil && node.ContentFile == nil {
			file = x.add(ContentFile{Node: node, details: &x.plain, position: int32(position)})
			if sharePaths {
				node.Path = path.Text // the same text, so that the listing's copy can be freed
			}
		} else if file = expect(&inv.Manifest, path, node, inv.Algorithm); file == nil {
			continue
		}
		file.inCurrent, file.inLastAdded = file.inCurrent || isCurrent, true
	}
	for _, fixity := range inv.Fixity {
		for path := range fixity.Paths() {
			expect(&fixity.PathMap, path, finder.find(&o.Top, path.Text), fixity.Algorithm)
		}
	}
}

// Lists reports whether the manifest has a file's path. Ask only the Current inventory, or one that is being visited.
func (inv *Inventory) Lists(node *Node) bool {
	file := node.ContentFile
	return inv.Object != nil && inv.Object.Content.Has(file) &&
		(inv == inv.Object.Current && file.inCurrent || inv != inv.Object.Current && file.inLastAdded)
}

// nodeFinder remembers the last directory, because the next path is often in the same one.
type nodeFinder struct {
	prefix string
	dir    *Node
}

func (f *nodeFinder) find(top *Node, path string) *Node {
	nameStart := strings.LastIndexByte(path, '/') + 1
	if nameStart == 0 {
		return top.Child(path)
	}
	if prefix := path[:nameStart]; prefix != f.prefix {
		f.prefix = prefix
		f.dir, _ = top.Find(path[:nameStart-1])
	}
	return f.dir.Child(path[nameStart:])
}

// of returns the file at a node, or nil if node is nil.
func (x *ContentIndex) of(node *Node) *ContentFile {
	if node == nil {
		return nil
	}
	if node.ContentFile == nil {
		x.add(ContentFile{Node: node, details: &fileDetails{index: x}, position: notPlain})
	}
	return node.ContentFile
}

// at returns nil if the path is not safe to follow.
func (x *ContentIndex) at(top *Node, path string) *ContentFile {
	node, hidden := top.Find(path)
	if node != nil {
		return x.of(node)
	}
	if PathFaultOf(path) != (PathFault{}) {
		return nil
	}
	if x.Absent[path] == nil {
		if x.Absent == nil {
			x.Absent = map[string]*ContentFile{}
		}
		details := &fileDetails{index: x, path: strings.Clone(path), hidden: hidden}
		x.Absent[details.path] = x.add(ContentFile{details: details, position: notPlain})
	}
	return x.Absent[path]
}

func (x *ContentIndex) add(file ContentFile) *ContentFile {
	if len(x.spare) == 0 {
		x.spare = make([]ContentFile, 1)
	}
	added := &x.spare[0]
	*added, x.spare = file, x.spare[1:]
	x.Files = append(x.Files, added)
	if file.Node != nil {
		file.Node.ContentFile = added
	}
	return added
}
