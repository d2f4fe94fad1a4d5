// Package definition reads the header and the parameters of an extension
// definition, which is written in Markdown. It judges nothing.
package definition

import (
	"slices"
	"strings"

	"github.com/yuin/goldmark/ast"
)

// The labels of the header's fields.
const (
	ExtensionName     = "Extension Name"
	Authors           = "Authors"
	MinimumVersion    = "Minimum OCFL Version"
	ExtensionsVersion = "OCFL Community Extensions Version"
	Obsoletes         = "Obsoletes"
	ObsoletedBy       = "Obsoleted by"
	RelatedTo         = "Related to"
)

// The labels of a parameter's fields.
const (
	Name        = "Name"
	Description = "Description"
	Type        = "Type"
	Constraints = "Constraints"
	Default     = "Default"
)

var (
	headerLabels    = []string{ExtensionName, Authors, MinimumVersion, ExtensionsVersion, Obsoletes, ObsoletedBy, RelatedTo}
	attributeLabels = []string{Description, Type, Constraints, Default}
)

// Definition is what a Markdown file says of an extension.
type Definition struct {
	// Header holds the fields of the first section that has a header field.
	Header     Fields
	Parameters []Parameter
}

// Parameter is a list item labelled "Name", with the fields that go with it.
type Parameter struct {
	Name   Field
	Fields Fields
}

// Parse reads a definition from UTF-8 text.
func Parse(source []byte) *Definition {
	r := reader{source: source}
	for block := range children(parseMarkdown(source)) {
		r.readBlock(block)
	}
	r.endSection()
	slices.SortStableFunc(r.Parameters, func(a, b Parameter) int { return a.Name.Offset - b.Name.Offset })
	return &r.Definition
}

// reader goes through a document's top-level blocks in order.
type reader struct {
	Definition
	source []byte
	// section holds the fields since the last heading.
	section Fields
	// parametersLevel is the level of the open heading that speaks of parameters, or 0.
	parametersLevel int
}

func (r *reader) readBlock(block ast.Node) {
	switch block := block.(type) {
	case *ast.Heading:
		r.endSection()
		r.beginSection(block)
	case *ast.Paragraph:
		for _, line := range render(block, r.source).lines() {
			if field, ok := line.field(); ok {
				r.section = append(r.section, field)
			}
		}
	case *ast.List:
		r.section = append(r.section, r.readList(block)...)
	}
}

func (r *reader) beginSection(heading *ast.Heading) {
	if heading.Level <= r.parametersLevel {
		r.parametersLevel = 0
	}
	title := strings.ToLower(render(heading, r.source).text)
	if r.parametersLevel == 0 && heading.Level > 1 && strings.Contains(title, "parameter") {
		r.parametersLevel = heading.Level
	}
}

func (r *reader) endSection() {
	if r.Header == nil && r.section.hasAny(headerLabels) {
		r.Header = r.section
	}
	r.section = nil
}

// readList collects the parameters in a list, at any depth, and returns the
// fields of its items.
func (r *reader) readList(list ast.Node) Fields {
	var fields Fields
	var parameters []Parameter
	for item := range children(list) {
		var nested Fields
		for block := range children(item) {
			if block.Kind() == ast.KindList {
				nested = append(nested, r.readList(block)...)
			}
		}
		field, ok := itemField(item, r.source)
		if !ok {
			continue
		}
		fields = append(fields, field)
		if field.is(Name) {
			parameters = append(parameters, Parameter{field, nested})
		} else if last := len(parameters) - 1; last >= 0 {
			// A field that is indented too little still belongs to the name above it.
			parameters[last].Fields = append(parameters[last].Fields, field)
		}
	}
	r.Parameters = append(r.Parameters, slices.DeleteFunc(parameters, r.namesSomethingElse)...)
	return fields
}

// namesSomethingElse tells the name of a person or of an example from that of a parameter.
func (r *reader) namesSomethingElse(p Parameter) bool {
	return r.parametersLevel == 0 && !p.Fields.hasAny(attributeLabels)
}
