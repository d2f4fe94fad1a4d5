package definition

import "github.com/yuin/goldmark/ast"

// item is a list item, a line of a paragraph, or a heading.
type item struct {
	// field has no label if the text is not of the form "Label: value".
	field Field
	// whole has all the text as its value, and no label.
	whole                  Field
	inList, startsWithCode bool
	nested                 []item
}

func newItem(text plainText) item { return item{field: text.field(), whole: text.asValue("")} }

func itemsOf(block ast.Node, source []byte) (items []item) {
	switch block.Kind() {
	case ast.KindParagraph:
		for _, line := range render(block, source).lines() {
			items = append(items, newItem(line))
		}
	case ast.KindList:
		for node := range children(block) {
			if node.HasChildren() {
				items = append(items, listItem(node, source))
			}
		}
	}
	return items
}

func listItem(node ast.Node, source []byte) item {
	first := node.FirstChild()
	it := newItem(render(first, source))
	it.inList, it.startsWithCode = true, startsWithCode(first)
	// If nothing follows the label, the value is the start of what is beneath it, such as a list of authors.
	if it.field.Label != "" && it.field.Value == "" && !it.field.is(Name) {
		beneath := first.NextSibling()
		for beneath != nil && beneath.HasChildren() && beneath.FirstChild().Type() == ast.TypeBlock {
			beneath = beneath.FirstChild()
		}
		if beneath != nil {
			it.field.setValue(render(beneath, source))
		}
	}
	for block := range children(node) {
		if block.Kind() == ast.KindList {
			it.nested = append(it.nested, itemsOf(block, source)...)
		}
	}
	return it
}

func startsWithCode(node ast.Node) bool {
	for node != nil && node.Kind() != ast.KindCodeSpan {
		node = node.FirstChild()
	}
	return node != nil
}

func fieldsOf(items []item) (fields Fields) {
	for _, it := range items {
		if it.field.Label != "" {
			fields = append(fields, it.field)
		}
	}
	return fields
}
