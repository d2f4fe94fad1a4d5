package ocfl

import (
	"cmp"
	"encoding/binary"
	"slices"
	"strings"
	"sync"

	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/slash"
)

// PathMap is a block that maps digests to arrays of paths: the manifest, a
// state, or a fixity block. A digest that is repeated has an entry each time.
type PathMap struct {
	Block   jsondoc.Token
	Entries []Entry
	// Paths holds the paths of all entries, in the file's order.
	Paths []Path
	// WrongTypes are the values that are not arrays, and the items that are not strings.
	WrongTypes []WrongType

	sorted   []Path
	sortOnce sync.Once
}

// Entry is one digest of a PathMap.
type Entry struct {
	Digest string
	Offset int

	first, count int32
	manifest     int32 // in a state: the entry of this digest in the manifest
}

// Path is one string in an entry's array.
type Path struct {
	Text   string
	Offset int
	// Entry is the index of its entry.
	Entry int32
}

// WrongType is a value of the wrong type in a PathMap.
type WrongType struct {
	jsondoc.Token
	Entry int32
	// Item is true for an item of the array, and false for what stands in its place.
	Item bool
}

// Usable reports whether the block is a JSON object.
func (m *PathMap) Usable() bool { return m.Block.Kind == jsondoc.Object }

// WellTyped reports whether the block is a JSON object with nothing of the wrong type.
func (m *PathMap) WellTyped() bool { return m.Usable() && len(m.WrongTypes) == 0 }

// PathsOf returns the paths of an entry.
func (m *PathMap) PathsOf(entry int32) []Path {
	e := &m.Entries[entry]
	return m.Paths[e.first : e.first+e.count]
}

// DigestOf returns the digest that a path stands under.
func (m *PathMap) DigestOf(path Path) string { return m.Entries[path.Entry].Digest }

// Sorted returns the paths in the order of their bytes, equal ones in the file's order.
func (m *PathMap) Sorted() []Path {
	m.sortOnce.Do(func() {
		m.sorted = m.Paths
		if !slices.IsSortedFunc(m.Paths, orderPaths) {
			m.sorted = slices.Clone(m.Paths)
			slices.SortFunc(m.sorted, orderPaths)
		}
	})
	return m.sorted
}

// SortedExactly is Sorted with lone surrogates kept apart, for a block that was parsed from doc.
func (m *PathMap) SortedExactly(doc *jsondoc.Document) []Path {
	isInexact := func(p Path) bool { return strings.Contains(p.Text, "\uFFFD") }
	if !doc.MayHaveLoneSurrogates() || !slices.ContainsFunc(m.Paths, isInexact) {
		return m.Sorted()
	}
	paths := slices.Clone(m.Paths)
	for i, path := range paths {
		if isInexact(path) {
			paths[i].Text = doc.Exact(path.Offset)
		}
	}
	slices.SortFunc(paths, orderPaths)
	return paths
}

func orderPaths(a, b Path) int {
	if order := strings.Compare(a.Text, b.Text); order != 0 {
		return order
	}
	return cmp.Compare(a.Offset, b.Offset)
}

// Find returns the first path with that text.
func (m *PathMap) Find(text string) (Path, bool) {
	sorted := m.Sorted()
	at, found := slices.BinarySearchFunc(sorted, text, func(p Path, text string) int { return strings.Compare(p.Text, text) })
	if !found {
		return Path{}, false
	}
	return sorted[at], true
}

// PathFault says how a logical or content path breaks the rules that both share.
type PathFault struct {
	// OuterSlash is true if it begins or ends with "/".
	OuterSlash bool
	// BadElement is true if an element is ".", ".." or empty.
	BadElement bool
}

// PathFaultOf returns the faults of a path. The zero value means that it is safe to follow.
func PathFaultOf(path string) (fault PathFault) {
	inner := strings.TrimSuffix(strings.TrimPrefix(path, "/"), "/")
	fault.OuterSlash = len(inner) < len(path)
	if inner == "" && fault.OuterSlash {
		return fault
	}
	fault.BadElement = !slash.LeadsDown(inner)
	return fault
}

// LowerDigest returns a digest in lower case. It is quick on one that already is.
func LowerDigest(value string) string {
	if hasCapitals(value) {
		return strings.ToLower(value)
	}
	return value
}

// hasCapitals may also be true for other bytes that have bit 6 and lack bit 5.
func hasCapitals(text string) bool {
	var found uint64
	for ; len(text) >= 8; text = text[8:] {
		word := binary.LittleEndian.Uint64([]byte(text[:8]))
		found |= word &^ (word << 1)
	}
	for i := range len(text) {
		found |= uint64(text[i] &^ (text[i] << 1))
	}
	return found&0x4040404040404040 != 0
}
