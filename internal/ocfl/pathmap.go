package ocfl

import (
	"cmp"
	"iter"
	"slices"
	"sort"
	"strings"
	"sync"

	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
)

// PathMap is a block that maps digests to arrays of paths: the manifest, a state, or a fixity block.
// A digest that is repeated has an entry each time.
//
// A block can have millions of strings. So it stores only their places in the inventory's text, and makes an Entry
// or a Path when it is asked for one.
type PathMap struct {
	Block jsondoc.Token
	// WrongTypes are the values that are not arrays, and the items that are not strings.
	WrongTypes []WrongType

	text           string
	entries, paths []span
	unescaped      []string

	order    []int32 // of the sorted paths; nil if the file has them in that order
	sortOnce sync.Once
}

// span is a JSON string in the inventory's text.
type span struct {
	offset int32 // of the opening quote
	length int32 // or, for a string with escapes, the complement of its index in PathMap.unescaped
	link   int32 // of a path: its entry; of an entry in a state: the manifest's entry for that digest
}

// Entry is one digest of a PathMap.
type Entry struct {
	Digest string
	Offset int
	Index  int32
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
	// Item is true for an item of the array, and false for a value that should be the array.
	Item bool
}

// Usable reports whether the block is a JSON object.
func (m *PathMap) Usable() bool { return m.Block.Kind == jsondoc.Object }

// WellTyped reports whether the block is a JSON object with nothing of the wrong type.
func (m *PathMap) WellTyped() bool { return m.Usable() && len(m.WrongTypes) == 0 }

// NumEntries returns the number of digests.
func (m *PathMap) NumEntries() int32 { return int32(len(m.entries)) }

// NumPaths returns the number of paths in all entries.
func (m *PathMap) NumPaths() int { return len(m.paths) }

// Entry returns the entry at an index.
func (m *PathMap) Entry(index int32) Entry {
	s := m.entries[index]
	return Entry{Digest: m.textOf(s), Offset: int(s.offset), Index: index}
}

// DigestOf returns the digest of a path's entry.
func (m *PathMap) DigestOf(path Path) string { return m.textOf(m.entries[path.Entry]) }

// Entries yields the entries in the file's order.
func (m *PathMap) Entries() iter.Seq[Entry] {
	return func(yield func(Entry) bool) {
		for i := range m.NumEntries() {
			if !yield(m.Entry(i)) {
				return
			}
		}
	}
}

// Paths yields the paths of all entries, in the file's order.
func (m *PathMap) Paths() iter.Seq[Path] {
	return func(yield func(Path) bool) {
		for _, s := range m.paths {
			if !yield(m.pathOf(s)) {
				return
			}
		}
	}
}

// PathsOf returns the paths of one entry.
func (m *PathMap) PathsOf(entry int32) (paths []Path) {
	at, _ := slices.BinarySearchFunc(m.paths, entry,
		func(s span, entry int32) int { return cmp.Compare(s.link, entry) })
	for ; at < len(m.paths) && m.paths[at].link == entry; at++ {
		paths = append(paths, m.pathOf(m.paths[at]))
	}
	return paths
}

// EmptyEntries returns the entries that have no path.
func (m *PathMap) EmptyEntries() (empty []Entry) {
	rest := m.paths
	for i := range m.NumEntries() {
		if len(rest) == 0 || rest[0].link != i {
			empty = append(empty, m.Entry(i))
		}
		for len(rest) > 0 && rest[0].link == i {
			rest = rest[1:]
		}
	}
	return empty
}

// Sorted yields the paths in the order of their bytes, and equal ones in the file's order.
func (m *PathMap) Sorted() iter.Seq[Path] {
	return func(yield func(Path) bool) {
		m.sortOnce.Do(m.sort)
		for i := range m.paths {
			if !yield(m.pathOf(m.sortedAt(i))) {
				return
			}
		}
	}
}

// ExactPaths returns a block with the same paths, in which different lone surrogates are not equal.
// Doc is the document that the block was parsed from.
func (m *PathMap) ExactPaths(doc *jsondoc.Document) *PathMap {
	if !doc.MayHaveLoneSurrogates() || len(m.unescaped) == 0 {
		return m
	}
	exact := &PathMap{text: m.text, paths: m.paths, unescaped: slices.Clone(m.unescaped)}
	for _, s := range m.paths {
		if s.length < 0 && strings.Contains(m.textOf(s), "\uFFFD") {
			exact.unescaped[^s.length] = doc.Exact(int(s.offset))
		}
	}
	return exact
}

// Find returns the first path with that text.
func (m *PathMap) Find(text string) (Path, bool) {
	if at := m.search(text); m.isAt(at, text) {
		return m.pathOf(m.sortedAt(at)), true
	}
	return Path{}, false
}

// Repeats reports whether more than one path has that text.
func (m *PathMap) Repeats(text string) bool { return m.isAt(m.search(text)+1, text) }

func (m *PathMap) search(text string) int {
	m.sortOnce.Do(m.sort)
	return sort.Search(len(m.paths), func(i int) bool { return m.textOf(m.sortedAt(i)) >= text })
}

func (m *PathMap) isAt(i int, text string) bool {
	return i < len(m.paths) && m.textOf(m.sortedAt(i)) == text
}

func (m *PathMap) sortedAt(i int) span {
	if m.order == nil {
		return m.paths[i]
	}
	return m.paths[m.order[i]]
}

func (m *PathMap) sort() {
	byText := func(a, b span) int { return strings.Compare(m.textOf(a), m.textOf(b)) }
	if slices.IsSortedFunc(m.paths, byText) {
		return
	}
	m.order = make([]int32, len(m.paths))
	for i := range m.order {
		m.order[i] = int32(i)
	}
	slices.SortFunc(m.order, func(a, b int32) int {
		if order := byText(m.paths[a], m.paths[b]); order != 0 {
			return order
		}
		return int(a - b)
	})
}

func (m *PathMap) pathOf(s span) Path {
	return Path{Text: m.textOf(s), Offset: int(s.offset), Entry: s.link}
}

func (m *PathMap) textOf(s span) string {
	if s.length < 0 {
		return m.unescaped[^s.length]
	}
	return m.text[s.offset+1:][:s.length]
}

func (m *PathMap) spanOf(token jsondoc.Token, link int32) span {
	s := span{offset: int32(token.Offset), length: int32(len(token.Text)), link: link}
	if token.Escaped {
		s.length, m.unescaped = ^int32(len(m.unescaped)), append(m.unescaped, token.Text)
	}
	return s
}
