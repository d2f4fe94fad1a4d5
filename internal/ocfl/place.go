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

	doc     *jsondoc.Document
	offset  int
	excerpt *Excerpt
}

// Excerpt is an offset as a line and a column, with the text around it.
type Excerpt struct {
	jsondoc.Position
	// Text is the line around it, in which the token runs from Start to End.
	Text       string
	Start, End int
}

// Place returns the place of the file or directory as a whole.
func (n *Node) Place() Place {
	const largestViewable = 1 << 20
	return Place{Path: n.Path, Viewable: n.Kind == store.Regular && n.hasInfo && !n.Unread && n.size <= largestViewable}
}

// PlaceOfMissing returns the place of a name that should be in the directory.
func (n *Node) PlaceOfMissing(name string) Place { return Place{Path: n.Join(name), Missing: true} }

// Excerpt computes the line and column, if the place has an offset.
func (p Place) Excerpt() *Excerpt {
	if p.doc == nil {
		return p.excerpt
	}
	excerpt := &Excerpt{Position: p.doc.Position(p.offset)}
	excerpt.Text, excerpt.Start, excerpt.End = p.doc.Excerpt(p.offset)
	return excerpt
}

// Offset orders the places in one file.
func (p Place) Offset() int { return p.offset }

// Detached returns the same place without a reference to the file's text, so that the text can be freed.
func (p Place) Detached() Place {
	p.excerpt, p.doc = p.Excerpt(), nil
	return p
}

// LineOf returns the place of a line in a file that is not part of the model.
func LineOf(path string, line int) Place {
	return Place{Path: path, Viewable: true, excerpt: &Excerpt{Position: jsondoc.Position{Line: line, Column: 1}}}
}
