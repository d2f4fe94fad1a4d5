package layers

import (
	"encoding/binary"
	"slices"
	"sort"

	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/store/tree"
)

// blockLength is the number of records between two that hold a whole path.
const blockLength = 16

// table holds files and empty directories, in the order of [tree.Compare]. It never changes.
//
// A store in layers has millions of long paths, which differ mostly at their ends. So a record
// holds only what its path adds to the one before, and takes a fifth of the memory of a [tree.Item].
type table struct {
	data []byte
	// blocks holds the offsets of the records with a whole path.
	blocks []int
}

// record is one file or empty directory.
type record struct {
	path []byte
	kind store.Kind
	// layer is a place in a list of layers, and entry a place in the entries of that layer's archive.
	layer, entry int
}

// tableBuilder takes records in order.
type tableBuilder struct {
	table
	previous []byte
	count    int
}

func (b *tableBuilder) add(r record) {
	shared := 0
	if b.count%blockLength == 0 {
		b.blocks = append(b.blocks, len(b.data))
	} else {
		for shared < min(len(r.path), len(b.previous)) && r.path[shared] == b.previous[shared] {
			shared++
		}
	}
	for _, number := range [...]int{shared, len(r.path) - shared, int(r.kind), r.layer, r.entry} {
		b.data = binary.AppendUvarint(b.data, uint64(number))
	}
	b.data = append(b.data, r.path[shared:]...)
	b.previous = append(b.previous[:shared], r.path[shared:]...)
	b.count++
}

func (b *tableBuilder) finish() table { return table{slices.Clone(b.data), slices.Clone(b.blocks)} }

// cursor reads records one after the other. The path of its record changes with each step.
type cursor struct {
	record
	rest  []byte
	ended bool
}

func (c *cursor) next() {
	if c.ended = len(c.rest) == 0; c.ended {
		return
	}
	var numbers [5]int
	for i := range numbers {
		number, size := binary.Uvarint(c.rest)
		numbers[i], c.rest = int(number), c.rest[size:]
	}
	shared, added := numbers[0], numbers[1]
	c.record = record{append(c.path[:shared], c.rest[:added]...), store.Kind(numbers[2]), numbers[3], numbers[4]}
	c.rest = c.rest[added:]
}

// within reports whether the cursor is at dir or beneath it.
func (c *cursor) within(dir string) bool {
	if c.ended || len(c.path) < len(dir) || string(c.path[:len(dir)]) != dir {
		return false
	}
	return dir == "" || len(c.path) == len(dir) || c.path[len(dir)] == '/'
}

// blockOf returns the last block that starts at or before path, or else the first.
func (t table) blockOf(path string) int {
	first := cursor{record: record{path: make([]byte, 0, 256)}}
	return max(0, sort.Search(len(t.blocks), func(i int) bool {
		first.rest = t.data[t.blocks[i]:]
		first.next()
		return tree.Compare(first.path, path) > 0
	})-1)
}

// seek moves a cursor to the first record that is not before path.
func (t table) seek(c *cursor, path string) {
	c.rest = nil
	if len(t.blocks) > 0 {
		c.rest = t.data[t.blocks[t.blockOf(path)]:]
	}
	for c.next(); !c.ended && tree.Compare(c.path, path) < 0; {
		c.next()
	}
}

func (t table) at(path string) *cursor {
	c := &cursor{record: record{path: make([]byte, 0, len(path)+64)}}
	t.seek(c, path)
	return c
}

// after returns a path that comes after all that lies in dir, and not after anything that follows.
func after(dir string) string { return dir + "\x00" }

// around returns a part of the table that includes all of dir, and is quicker to search.
func (t table) around(dir string) table {
	if len(t.blocks) > 1 {
		t.blocks = t.blocks[t.blockOf(dir) : t.blockOf(after(dir))+1]
	}
	return t
}

// lookup finds what is at path. For a directory that holds something, only the kind is set.
func (t table) lookup(path string) (record, bool) {
	c := t.at(path)
	if len(c.path) != len(path) {
		c.kind = store.Directory
	}
	return c.record, c.within(path)
}

// list returns the entries of a directory.
func (t table) list(dir string) (entries []store.Entry) {
	start := 0
	if dir != "" {
		start = len(dir) + 1
	}
	for c := t.at(dir); c.within(dir) && len(c.path) > start; {
		if length := slices.Index(c.path[start:], '/'); length >= 0 {
			child := string(c.path[:start+length])
			entries = append(entries, store.Entry{Name: child[start:], Kind: store.Directory})
			t.seek(c, after(child))
		} else {
			entries = append(entries, store.Entry{Name: string(c.path[start:]), Kind: c.kind})
			c.next()
		}
	}
	return entries
}
