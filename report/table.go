package report

import (
	"slices"
	"strings"

	"github.com/rivo/uniseg"

	"github.com/ocfl-lint/ocfl-lint/internal/escape"
)

// table is a part of a summary that the text, Markdown and HTML formats each lay out in their own way.
// The first row holds the headings.
type table [][]cell

type cell struct {
	Text    string
	Numeric bool
	Tone    tone
}

func numberCell(n int, ifAny tone) cell {
	if n == 0 {
		ifAny = neutral
	}
	return cell{Text: number(n), Numeric: true, Tone: ifAny}
}

// headed puts headings above rows, of which there is at least one.
func headed(rows table, headings ...string) table {
	head := make([]cell, len(rows[0]))
	for i := range head {
		head[i] = cell{Text: headings[i], Numeric: rows[0][i].Numeric}
	}
	return slices.Insert(rows, 0, head)
}

// copiesTable has a row for each copy of the store. It is nil for a run without replicas.
func (s Summary) copiesTable() table {
	if len(s.Copies) == 0 {
		return nil
	}
	var rows table
	for _, c := range s.Copies {
		complete := cell{Text: "yes"}
		if !c.Complete {
			complete = cell{Text: "no", Tone: bad}
		}
		row := []cell{
			{Text: clip(escape.Text(c.Path), longestName)},
			numberCell(c.Objects, neutral), numberCell(c.InvalidObjects, bad), numberCell(c.MissingObjects, bad),
			numberCell(c.BehindObjects, bad), numberCell(c.DifferingObjects, bad),
			{Text: count(c.FilesVerified, "file") + " (" + size(c.BytesVerified) + ")", Numeric: true},
			complete,
		}
		if s.Ledger != nil { // first, since the numbers cover only what this run checked
			row = slices.Insert(row, 1, openProblemsCell(c.Ledger))
		}
		rows = append(rows, row)
	}
	headings := []string{"Copy", "Checked", "Invalid", "Missing", "Behind", "Differing", "Verified", "Complete"}
	if s.Ledger != nil {
		headings = slices.Insert(headings, 1, "Open problems")
	}
	return headed(rows, headings...)
}

func openProblemsCell(l *Ledger) cell {
	if problems := l.openProblems(); problems != "" {
		return cell{Text: problems, Tone: bad}
	}
	return cell{Text: "none"}
}

// conditionsTable has a row for each condition, and one for duplicate ids. It is nil for a run without a ledger.
func (s Summary) conditionsTable() table {
	if s.Ledger == nil {
		return nil
	}
	var rows table
	duplicates := condition{"duplicate ids", "Ids that several objects have", s.Ledger.DuplicateIDs, bad}
	for _, c := range slices.Insert(s.Ledger.conditions(), 3, duplicates) {
		rows = append(rows, []cell{{Text: c.Name}, numberCell(c.Objects, c.Tone), {Text: c.Meaning}})
	}
	return headed(rows, "Condition", "Count", "Meaning")
}

// text lays the table out in columns.
func (t table) text(p palette) string {
	widths := make([]int, len(t[0]))
	for _, row := range t {
		for i, c := range row {
			widths[i] = max(widths[i], uniseg.StringWidth(c.Text))
		}
	}
	lines := make([]string, len(t))
	for n, row := range t {
		for i, c := range row {
			text, padding := p.tone(c.Tone)(c.Text), strings.Repeat(" ", widths[i]-uniseg.StringWidth(c.Text))
			if c.Numeric {
				lines[n] += "  " + padding + text
			} else {
				lines[n] += "  " + text + padding
			}
		}
		lines[n] = strings.TrimRight(lines[n], " ")
	}
	return strings.Join(lines, "\n")
}

func (t table) markdown() string {
	var text, rule strings.Builder
	for _, c := range t[0] {
		if c.Numeric {
			rule.WriteString("| ---: ")
		} else {
			rule.WriteString("| --- ")
		}
	}
	for n, row := range t {
		for _, c := range row {
			if c.Tone == bad {
				text.WriteString("| **" + markdownText(c.Text) + "** ")
			} else {
				text.WriteString("| " + markdownText(c.Text) + " ")
			}
		}
		text.WriteString("|\n")
		if n == 0 {
			text.WriteString(rule.String() + "|\n")
		}
	}
	return text.String()
}
