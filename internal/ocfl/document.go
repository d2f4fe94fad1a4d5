package ocfl

import (
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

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

func documentIn(dir *Node, name string) Document {
	if node := dir.Child(name); node != nil {
		return Document{Path: node.Path, Node: node}
	}
	return Document{Path: dir.Join(name)}
}

// failIfExcessive records a document that the parser gave up on.
func (r *reader) failIfExcessive(file Document) {
	if file.Doc.Excess != "" {
		r.fail(file.Node, store.Because(store.ErrLimit, "its JSON "+file.Doc.Excess))
	}
}

// limitForSchema is for a file that was just read, and that a schema will be applied to.
func (r *reader) limitForSchema(file Document) {
	if file.Value() != nil {
		file.Doc.LimitForSchema()
		r.failIfExcessive(file)
	}
}

// readJSON returns a file as a tree, and its bytes as they were read.
func (r *reader) readJSON(dir *Node, name string) (Document, []byte) {
	document := documentIn(dir, name)
	raw, ok := r.read(document.Node, MaxDocumentSize)
	if ok {
		document.Doc = jsondoc.Parse(raw)
		r.failIfExcessive(document)
	}
	return document, raw
}
