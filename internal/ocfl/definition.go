package ocfl

import (
	"github.com/ocfl-lint/ocfl-lint/internal/definition"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
)

// Definition is the Markdown file that defines an extension.
type Definition struct {
	Document
	*definition.Definition
}

// Definition loads the one file that source lists. It returns nil if that cannot be read.
func (l *Loader) Definition(source Source) (*Definition, *Tree) {
	var tree Tree
	r := l.newReader(source, &tree)
	node := &tree.Top.Children[0]
	raw, ok := r.read(node, definition.MaxSize)
	if !ok {
		return nil, &tree
	}
	doc := jsondoc.New(raw)
	return &Definition{Document{Path: node.Path, Node: node, Doc: doc}, definition.Parse(doc.Text)}, &tree
}
