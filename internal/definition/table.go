package definition

import (
	"cmp"
	"slices"
	"strings"

	"github.com/yuin/goldmark/ast"
	gfm "github.com/yuin/goldmark/extension/ast"
)

// table holds the cells of each row, as fields with no label. The first row is the heading. All rows are equally long.
type table []Fields

func readTable(block ast.Node, source []byte) (t table, isTable bool) {
	if block.Kind() != gfm.KindTable {
		return nil, false
	}
	for node := range children(block) {
		var row Fields
		offset := 0 // an empty cell has no position of its own
		for cell := range children(node) {
			field := render(cell, source).asValue("")
			offset = cmp.Or(field.Offset, offset)
			field.Offset, field.ValueOffset = offset, offset
			row = append(row, field)
		}
		t = append(t, row)
	}
	width := len(t[0])
	return slices.DeleteFunc(t, func(row Fields) bool { return len(row) != width }), true
}

// parameters reads one parameter from each row. If the labels are in the first column, it reads one from each column.
func (t table) parameters(aboutParameters bool) (found []Parameter) {
	labels := columnLabels(t[0])
	if !labels.hasAny(attributeLabels) && t[0][0].Value != "" {
		t = t.transposed()
		labels = columnLabels(t[0])
	}
	nameColumn := max(slices.IndexFunc(labels, func(f Field) bool { return f.is(Name) }), 0)
	if !labels.hasAny(attributeLabels) || !aboutParameters && !mentionsParameters(t[0][nameColumn].Value) {
		return nil
	}
	for _, row := range t[1:] {
		p := Parameter{Name: row[nameColumn]}
		p.Name.Label = Name
		for i, cell := range row {
			if cell.Label = labels[i].Label; i != nameColumn && cell.Label != "" {
				p.Fields = append(p.Fields, cell)
			}
		}
		found = append(found, p)
	}
	return found
}

// columnLabels reads headings such as "JSON type" or "Default value" as the labels that they contain.
func columnLabels(headings Fields) Fields {
	labels := make(Fields, len(headings))
	for i, heading := range headings {
		labels[i].Label = heading.Value
		words := strings.Fields(strings.ToLower(strings.TrimSuffix(heading.Value, ":")))
		if slices.Contains(words, "parameter") {
			labels[i].Label = Name
		}
		for _, label := range append([]string{Name}, attributeLabels...) {
			if len(words) <= 2 && slices.Contains(words, strings.ToLower(label)) {
				labels[i].Label = label
			}
		}
	}
	return labels
}

func (t table) transposed() table {
	columns := make(table, len(t[0]))
	for _, row := range t {
		for i, cell := range row {
			columns[i] = append(columns[i], cell)
		}
	}
	return columns
}
