package definition

import (
	"slices"
	"strings"
	"unicode"
)

// Field is a line of the form "Label: value", without its markup.
type Field struct {
	Label string
	// Value has no backticks and no final full stop.
	Value string
	// Offset is the position of the label. ValueOffset is the same if there is no value.
	Offset, ValueOffset int
}

func (f Field) is(label string) bool { return strings.EqualFold(f.Label, label) }

func (f Field) isAny(labels []string) bool { return slices.ContainsFunc(labels, f.is) }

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
		if !field.isAny(headerLabels) && !field.isAny(attributeLabels) {
			labels = append(labels, field.Label)
		}
	}
	return labels
}

func (fields Fields) hasAny(labels []string) bool {
	return slices.ContainsFunc(fields, func(f Field) bool { return f.isAny(labels) })
}

// field splits the text at its first colon. It returns the zero Field if no label comes before one.
func (p plainText) field() Field {
	p = p.trimmed()
	colon := strings.IndexByte(p.text, ':')
	if colon <= 0 {
		return Field{}
	}
	field := Field{Label: singleSpaced(p.text[:colon]), Offset: p.offsets[0], ValueOffset: p.offsets[0]}
	field.setValue(p.slice(colon+1, len(p.text)))
	return field
}

// asValue returns the whole text as the value of a field.
func (p plainText) asValue(label string) Field {
	field := Field{Label: label}
	field.setValue(p)
	field.Offset = field.ValueOffset
	return field
}

func (f *Field) setValue(p plainText) {
	p = p.trimmed()
	value := singleSpaced(strings.ReplaceAll(p.text, "`", ""))
	if f.Value = strings.TrimSpace(strings.TrimSuffix(value, ".")); f.Value != "" {
		f.ValueOffset = p.offsets[0]
	}
}

func (p plainText) trimmed() plainText {
	return p.slice(len(p.text)-len(strings.TrimLeftFunc(p.text, unicode.IsSpace)), len(p.text))
}

func singleSpaced(s string) string { return strings.Join(strings.Fields(s), " ") }
