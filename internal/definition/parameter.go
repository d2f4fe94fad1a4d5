package definition

import (
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/suggest"
)

// Parameter is one parameter of the extension.
type Parameter struct {
	// Name has the label [Name] unless the definition leaves that out. Its value is empty if nothing gives a name.
	Name   Field
	Fields Fields

	// fromTemplate is true if the parameter is an item labelled "Name".
	fromTemplate bool
}

func (s *section) parameters() []Parameter {
	items := s.items
	if s.title.field.is(Name) {
		items = slices.Concat([]item{s.title}, items)
	}
	found := readParameters(items, s.aboutParameters)
	if len(found) == 1 && found[0].Name.Label == "" && found[0].Name.Value == "" && s.titleIsAName() {
		found[0].Name = s.title.asName()
		found[0].Name.Label = Name
	}
	for _, t := range s.tables {
		found = append(found, t.parameters(s.aboutParameters)...)
	}
	if s.aboutParameters {
		return found
	}
	// Elsewhere, a name with none of a parameter's fields is that of a person or of an example.
	return slices.DeleteFunc(found, func(p Parameter) bool { return !p.Fields.hasAny(attributeLabels) })
}

func (s *section) titleIsAName() bool {
	title := suggest.Bare(s.title.whole.Value)
	return title != "summary" && title != "details" && title != "parameter" && !strings.HasSuffix(title, "parameters")
}

// readParameters finds the items labelled "Name", at any depth. With lenient, it also finds the parameters that lack
// such an item, but not among the members of another parameter.
func readParameters(items []item, lenient bool) (found []Parameter) {
	var inner []Parameter
	addField := func(field Field) {
		last := len(found) - 1
		repeats := last >= 0 && field.isAny([]string{Description, Type}) &&
			found[last].Fields.hasAny([]string{field.Label})
		if lenient && (repeats || last < 0 && field.isAny(attributeLabels)) {
			found = append(found, Parameter{Name: Field{Offset: field.Offset, ValueOffset: field.Offset}})
		}
		if last = len(found) - 1; last >= 0 {
			found[last].Fields = append(found[last].Fields, field)
		}
	}
	continuesList := false // of parameters, with no paragraph between
	for _, it := range items {
		fields := fieldsOf(it.nested)
		isAttribute := it.field.isAny(attributeLabels)
		describesParameter := fields.hasAny(attributeLabels) && !fields.hasAny([]string{Name})
		switch {
		case it.field.is(Name):
			it.field.Label = Name
			found = append(found, Parameter{Name: it.field, fromTemplate: true})
			continuesList = it.inList
		case lenient && !isAttribute && (describesParameter || continuesList && it.startsWithCode):
			found = append(found, Parameter{Name: it.asName()})
		default: // a field that is indented too little still belongs to the name above it
			fields = fieldsOf([]item{it})
			continuesList = continuesList && it.inList
		}
		for _, field := range fields {
			addField(field)
		}
		inner = append(inner, readParameters(it.nested, false)...)
	}
	return append(found, inner...)
}

// asName takes the name from text such as "width", "width: the number of digits" or "Parameter: width".
func (it item) asName() Field {
	name := it.whole
	if _, isNameLabel := suggest.Nearest(it.field.Label, []string{Name, "Parameter", "Parameter name"}); isNameLabel {
		name.Value, name.ValueOffset = it.field.Value, it.field.ValueOffset
	} else if it.field.Label != "" {
		name.Value = strings.ReplaceAll(it.field.Label, "`", "")
	}
	return name
}

// withoutSummaries drops the tables and headings that only say more about a parameter which is defined in full.
func withoutSummaries(parameters []Parameter) []Parameter {
	defined := map[string]bool{}
	for _, p := range parameters {
		defined[p.Name.Value] = defined[p.Name.Value] || p.fromTemplate
	}
	return slices.DeleteFunc(parameters, func(p Parameter) bool { return !p.fromTemplate && defined[p.Name.Value] })
}
