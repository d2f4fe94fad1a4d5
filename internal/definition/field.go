package definition

import (
	"slices"
	"strings"
	"unicode"

	"github.com/yuin/goldmark/ast"
)

// Field is a line of the form "Label: value", without its markup.
type Field struct {
	Label string
	// Value has no backticks and no final full stop.
	Value string
	// Offset is that of the label. So is ValueOffset, if there is no value.
	Offset, ValueOffset int
}

func (f Field) is(label string) bool { return strings.EqualFold(f.Label, label) }

// Fields are in the order of the file.
type Fields []Field

// Get returns the first field with that label, in any letter case.
func (fields Fields) Get(label string) (Field, bool) {
	if i := slices.IndexFunc(fields, func(f Field) bool { return f.is(label) }); i >= 0 {
		return fields[i], true
	}
	return Field{}, false
}

// UnknownLabels returns the labels that mean nothing in a header or a parameter.
func (fields Fields) UnknownLabels() []string {
	var labels []string
	for _, field := range fields {
		if !slices.ContainsFunc(headerLabels, field.is) && !slices.ContainsFunc(attributeLabels, field.is) {
			labels = append(labels, field.Label)
		}
	}
	return labels
}

func (fields Fields) hasAny(labels []string) bool {
	return slices.ContainsFunc(fields, func(f Field) bool { return slices.ContainsFunc(labels, f.is) })
}

// itemField reads a list item as a field. If nothing follows the label, the
// value is the start of what stands beneath it, such as a list of authors.
func itemField(item ast.Node, source []byte) (Field, bool) {
	first := item.FirstChild()
	if first == nil {
		return Field{}, false
	}
	field, ok := render(first, source).field()
	if ok && field.Value == "" && !field.is(Name) {
		beneath := first.NextSibling()
		for beneath != nil && beneath.HasChildren() && beneath.FirstChild().Type() == ast.TypeBlock {
			beneath = beneath.FirstChild()
		}
		if beneath != nil {
			field.setValue(render(beneath, source))
		}
	}
	return field, ok
}

func (p prose) field() (Field, bool) {
	p = p.trimmed()
	colon := strings.IndexByte(p.text, ':')
	if colon <= 0 {
		return Field{}, false
	}
	field := Field{Label: singleSpaced(p.text[:colon]), Offset: p.offsets[0], ValueOffset: p.offsets[0]}
	field.setValue(p.slice(colon+1, len(p.text)))
	return field, true
}

func (f *Field) setValue(p prose) {
	p = p.trimmed()
	value := singleSpaced(strings.ReplaceAll(p.text, "`", ""))
	if f.Value = strings.TrimSpace(strings.TrimSuffix(value, ".")); f.Value != "" {
		f.ValueOffset = p.offsets[0]
	}
}

func (p prose) trimmed() prose {
	return p.slice(len(p.text)-len(strings.TrimLeftFunc(p.text, unicode.IsSpace)), len(p.text))
}

func singleSpaced(s string) string { return strings.Join(strings.Fields(s), " ") }
