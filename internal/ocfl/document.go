package ocfl

import "github.com/ocfl-lint/ocfl-lint/internal/jsondoc"

// Document is a text file that may or may not be there.
type Document struct {
	// Path is where the file is, or would be.
	Path string
	// Node is nil if nothing is there. It may be a directory or a link.
	Node *Node
	// Doc is nil unless the file was read.
	Doc *jsondoc.Document
}

// Missing reports whether the file is known not to be there.
func (d *Document) Missing() bool { return d.Node == nil || d.Node.IsDir() }

// Value returns the parsed JSON, or nil if there is none.
func (d *Document) Value() *jsondoc.Value {
	if d.Doc == nil {
		return nil
	}
	return d.Doc.Root
}

// Place returns the place of the file as a whole.
func (d *Document) Place() Place {
	if d.Node == nil {
		return Place{Path: d.Path, Missing: true}
	}
	return d.Node.Place()
}

// At returns the place of an offset in the file. A negative one means the whole file.
func (d *Document) At(offset int) Place {
	if d.Doc == nil || offset < 0 {
		return d.Place()
	}
	return Place{Path: d.Path, Viewable: true, doc: d.Doc, offset: offset}
}

// Document returns the file of that name in the directory, without reading it.
func (n *Node) Document(name string) Document {
	if node := n.Child(name); node != nil {
		return Document{Path: node.Path, Node: node}
	}
	return Document{Path: n.Join(name)}
}

// ShortFile is a file that should have one line, such as a declaration.
type ShortFile struct {
	*Node
	// Text is the start of the file. It is the whole file, unless that is far too long.
	Text []byte
	// Read is false if the file is unreadable, or is not a regular file.
	Read bool
}
