package ocfl

import (
	"iter"
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// Node is a file or a directory. Its methods take nil as absent. It is kept small, because there can be millions.
type Node struct {
	Path     string
	children *[]Node // nil unless the directory was listed
	// ContentFile is set if an inventory or an extension lists this path.
	ContentFile *ContentFile

	size, stamp int64
	nameStart   int32

	Kind store.Kind
	// Unread is true if listing or reading failed. The Tree's Failures say why.
	Unread     bool
	HardLinked bool
	hasInfo    bool
}

// Name returns the last element of the path.
func (n *Node) Name() string { return n.Path[n.nameStart:] }

// IsFile reports whether the node is a regular file.
func (n *Node) IsFile() bool { return n != nil && n.Kind == store.Regular }

// IsDir reports whether the node is a directory.
func (n *Node) IsDir() bool { return n != nil && n.Kind == store.Directory }

// IsSpecial reports whether the node is a link, a pipe, a socket or a device. E089 and E090 report those, so other
// checks skip them.
func (n *Node) IsSpecial() bool { return n != nil && !n.IsFile() && !n.IsDir() }

// IsEmptyDir reports whether the node is a directory that is known to be empty.
func (n *Node) IsEmptyDir() bool { return n.HasListing() && len(n.Children()) == 0 }

// Size returns the length of a regular file.
func (n *Node) Size() int64 { return n.size }

// Children returns a directory's entries, sorted by name.
func (n *Node) Children() []Node {
	if !n.HasListing() {
		return nil
	}
	return *n.children
}

// Child returns the entry of that name, or nil.
func (n *Node) Child(name string) *Node {
	children := n.Children()
	low, high := 0, len(children)
	for low < high {
		middle := (low + high) / 2
		switch order := strings.Compare(children[middle].Name(), name); {
		case order == 0:
			return &children[middle]
		case order < 0:
			low = middle + 1
		default:
			high = middle
		}
	}
	return nil
}

// Find returns the node at a path. If there is none, hidden says whether an
// unreadable directory or a link is in the way, so that the path may exist.
func (n *Node) Find(path string) (found *Node, hidden bool) {
	for name := range strings.SplitSeq(path, "/") {
		if n.IsSpecial() || n.IsDir() && !n.HasListing() {
			return nil, true
		}
		if n = n.Child(name); n == nil {
			return nil, false
		}
	}
	return n, false
}

// Entries yields the children.
func (n *Node) Entries() iter.Seq[*Node] {
	return func(yield func(*Node) bool) {
		children := n.Children()
		for i := range children {
			if !yield(&children[i]) {
				return
			}
		}
	}
}

// Descendants yields all that is beneath the node, depth first.
func (n *Node) Descendants() iter.Seq[*Node] {
	return func(yield func(*Node) bool) {
		if n != nil {
			n.walk(yield)
		}
	}
}

func (n *Node) walk(yield func(*Node) bool) bool {
	children := n.Children()
	for i := range children {
		if child := &children[i]; !yield(child) || !child.walk(yield) {
			return false
		}
	}
	return true
}

// HasContentFile reports whether the node is a listed file, or has one beneath it.
func (n *Node) HasContentFile() bool {
	for node := range n.Descendants() {
		if node.ContentFile != nil {
			return true
		}
	}
	return n.ContentFile != nil
}

// Join returns the path of a name in the directory.
func (n *Node) Join(name string) string { return slash.Join(n.Path, name) }

// HasListing reports whether the node is a directory whose Children are known.
func (n *Node) HasListing() bool { return n != nil && n.children != nil }

// SetListing sets a directory's Children.
func (n *Node) SetListing(entries []store.Entry) {
	children := make([]Node, len(entries))
	n.children = &children
	if n.Path == "" {
		for i, entry := range entries {
			children[i] = Node{Path: entry.Name, Kind: entry.Kind}
		}
		return
	}
	// All the paths share one allocation.
	nameStart, size := len(n.Path)+1, 0
	for _, entry := range entries {
		size += nameStart + len(entry.Name)
	}
	var paths strings.Builder
	paths.Grow(size)
	for i, entry := range entries {
		start := paths.Len()
		paths.WriteString(n.Path)
		paths.WriteByte('/')
		paths.WriteString(entry.Name)
		children[i] = Node{Path: paths.String()[start:], nameStart: int32(nameStart), Kind: entry.Kind}
	}
}

// RemoveChildren takes entries out of a listing. Pointers to the other entries are no longer valid.
func (n *Node) RemoveChildren(remove func(Node) bool) {
	*n.children = slices.DeleteFunc(*n.children, remove)
}

// HasInfo reports whether a file's size and links are known.
func (n *Node) HasInfo() bool { return n.hasInfo }

// SameInfo reports whether a file still has the size and the change stamp that SetInfo recorded.
func (n *Node) SameInfo(info store.Info) bool { return info.Size == n.size && info.Stamp == n.stamp }

// SetInfo records what a stat or an open has shown.
func (n *Node) SetInfo(info store.Info) {
	n.size, n.stamp, n.HardLinked, n.hasInfo = info.Size, info.Stamp, info.HardLinked, true
}
