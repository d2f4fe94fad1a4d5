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
	// ContentFile is set if an inventory or an extension lists this path.
	ContentFile *ContentFile

	size, stamp int64
	nameStart   int32

	Kind store.Kind
	// Unread is true if listing or reading failed. The Tree's Failures say why.
	Unread     bool
	HardLinked bool
	hasInfo    bool
	hasListing bool
}

// Name returns the last element of the path.
func (n *Node) Name() string { return n.Path[n.nameStart:] }

// IsFile reports whether the node is a regular file.
func (n *Node) IsFile() bool { return n != nil && n.Kind == store.Regular }

// IsDir reports whether the node is a directory.
func (n *Node) IsDir() bool { return n != nil && n.Kind == store.Directory }

// IsSpecial reports whether the node is a link, a pipe, a socket or a device. One
// rule speaks of those, so other checks pass over them.
func (n *Node) IsSpecial() bool { return n != nil && !n.IsFile() && !n.IsDir() }

// IsEmptyDir reports whether the node is a directory that is known to be empty.
func (n *Node) IsEmptyDir() bool { return n.HasListing() && len(n.Children) == 0 }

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
		if n.IsSpecial() || n.IsDir() && !n.hasListing {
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
func (n *Node) HasListing() bool { return n != nil && n.hasListing }

// SetListing sets a directory's Children.
func (n *Node) SetListing(entries []store.Entry) {
	n.hasListing = true
	n.Children = make([]Node, len(entries))
	for i, entry := range entries {
		path := n.Join(entry.Name)
		n.Children[i] = Node{Path: path, nameStart: int32(len(path) - len(entry.Name)), Kind: entry.Kind}
	}
}

// HasInfo reports whether a file's size and links are known.
func (n *Node) HasInfo() bool { return n.hasInfo }

// SameInfo reports whether a file still has the size and the change stamp that SetInfo recorded.
func (n *Node) SameInfo(info store.Info) bool { return info.Size == n.size && info.Stamp == n.stamp }

// SetInfo records what a stat or an open has shown.
func (n *Node) SetInfo(info store.Info) {
	n.size, n.stamp, n.HardLinked, n.hasInfo = info.Size, info.Stamp, info.HardLinked, true
}
