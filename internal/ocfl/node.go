package ocfl

import (
	"iter"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// Node is a file or a directory. Its methods take nil as absent.
type Node struct {
	Path string
	// Children are sorted by name.
	Children []Node
	// Listed is set on a file that an inventory or a registry lists.
	Listed *Listed

	size, stamp int64
	nameStart   int32

	Kind store.Kind
	// Unread is true if listing or reading failed. The Tree's Failures say why.
	Unread     bool
	HardLinked bool
	described  bool
	entered    bool // a directory whose Children are known
}

// Name returns the last element of the path.
func (n *Node) Name() string { return n.Path[n.nameStart:] }

// IsFile reports whether the node is a regular file.
func (n *Node) IsFile() bool { return n != nil && n.Kind == store.Regular }

// IsDir reports whether the node is a directory.
func (n *Node) IsDir() bool { return n != nil && n.Kind == store.Directory }

// IsOdd reports whether the node is a link, a pipe, a socket or a device. One
// rule speaks of those, so other checks pass over them.
func (n *Node) IsOdd() bool { return n != nil && !n.IsFile() && !n.IsDir() }

// IsEmptyDir reports whether the node is a directory that is known to be empty.
func (n *Node) IsEmptyDir() bool { return n.IsDir() && n.entered && len(n.Children) == 0 }

// Size returns the length of a regular file.
func (n *Node) Size() int64 { return n.size }

// Child returns the entry of that name, or nil.
func (n *Node) Child(name string) *Node {
	if n == nil {
		return nil
	}
	low, high := 0, len(n.Children)
	for low < high {
		middle := (low + high) / 2
		switch order := strings.Compare(n.Children[middle].Name(), name); {
		case order == 0:
			return &n.Children[middle]
		case order < 0:
			low = middle + 1
		default:
			high = middle
		}
	}
	return nil
}

// Find returns the node at a path. If there is none, hidden says whether an
// unreadable directory or a link stands in the way, so that it may yet exist.
func (n *Node) Find(path string) (found *Node, hidden bool) {
	for name := range strings.SplitSeq(path, "/") {
		if n.IsOdd() || n.IsDir() && !n.entered {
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
		for i := 0; n != nil && i < len(n.Children); i++ {
			if !yield(&n.Children[i]) {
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
	for i := range n.Children {
		if child := &n.Children[i]; !yield(child) || !child.walk(yield) {
			return false
		}
	}
	return true
}

// Join returns the path of a name in the directory.
func (n *Node) Join(name string) string { return slash.Join(n.Path, name) }

func (n *Node) setChildren(entries []store.Entry) {
	n.entered = true
	n.Children = make([]Node, len(entries))
	for i, entry := range entries {
		path := n.Join(entry.Name)
		n.Children[i] = Node{Path: path, nameStart: int32(len(path) - len(entry.Name)), Kind: entry.Kind}
	}
}

func (n *Node) describe(info store.Info) {
	n.size, n.stamp, n.HardLinked, n.described = info.Size, info.Stamp, info.HardLinked, true
}
