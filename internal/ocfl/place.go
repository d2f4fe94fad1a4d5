package ocfl

import (
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// Place is where a fault is: a path, and perhaps an offset in that file.
type Place struct {
	Path string
	// Missing is true if nothing is at Path.
	Missing bool
	// Viewable is true if Path is a file small enough for a code viewer.
	Viewable bool

	doc    *jsondoc.Document
	offset int
	spot   *Spot
}

// Spot is an offset as people read it.
type Spot struct {
	jsondoc.Position
	// Text is the line around it, in which the token runs from Start to End.
	Text       string
	Start, End int
}

// Place returns the place of the file or directory as a whole.
func (n *Node) Place() Place {
	const largestViewable = 1 << 20
	return Place{Path: n.Path, Viewable: n.Kind == store.Regular && n.described && !n.Unread && n.size <= largestViewable}
}

// Lacks returns the place of a name that should be in the directory.
func (n *Node) Lacks(name string) Place { return Place{Path: n.Join(name), Missing: true} }

// Spot works out the line and column, if the place has an offset.
func (p Place) Spot() *Spot {
	if p.doc == nil {
		return p.spot
	}
	spot := &Spot{Position: p.doc.Position(p.offset)}
	spot.Text, spot.Start, spot.End = p.doc.Excerpt(p.offset)
	return spot
}

// Offset orders the places in one file.
func (p Place) Offset() int { return p.offset }

// Detached returns the same place without its hold on the file's text.
func (p Place) Detached() Place {
	p.spot, p.doc = p.Spot(), nil
	return p
}

// LineOf returns the place of a line in a file that is not part of the model.
func LineOf(path string, line int) Place {
	return Place{Path: path, Viewable: true, spot: &Spot{Position: jsondoc.Position{Line: line, Column: 1}}}
}
