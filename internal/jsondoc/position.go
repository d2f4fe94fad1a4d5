package jsondoc

import (
	"bytes"
	"unicode/utf8"
)

// Position is a place in a text. Both count from 1, columns in code points.
type Position struct{ Line, Column int }

// mark is the position at a multiple of markEvery. Marks keep a look-up cheap
// when a whole inventory is one line.
type mark = Position

const markEvery = 512

// Position returns the line and column of an offset.
func (d *Document) Position(offset int) Position {
	offset = min(max(offset, 0), len(d.Text))
	d.marked.Do(d.setMarks)
	return d.advance(d.marks[offset/markEvery], d.Text[offset/markEvery*markEvery:offset])
}

func (d *Document) setMarks() {
	d.lineEnd = '\n'
	if bytes.Count(d.Text, []byte{'\r'}) > 2*bytes.Count(d.Text, []byte{'\n'}) {
		d.lineEnd = '\r' // as classic Mac OS saves text
	}
	d.marks = make([]mark, 1, len(d.Text)/markEvery+1)
	d.marks[0] = Position{1, 1}
	for end := markEvery; end <= len(d.Text); end += markEvery {
		d.marks = append(d.marks, d.advance(d.marks[len(d.marks)-1], d.Text[end-markEvery:end]))
	}
}

func (d *Document) advance(from Position, text []byte) Position {
	if last := bytes.LastIndexByte(text, d.lineEnd); last >= 0 {
		from = Position{from.Line + bytes.Count(text, []byte{d.lineEnd}), 1}
		text = text[last+1:]
	}
	for _, b := range text {
		if utf8.RuneStart(b) {
			from.Column++
		}
	}
	return from
}

// How much of a long line an excerpt keeps, in bytes.
const (
	excerptBefore = 60
	excerptAfter  = 180
	ellipsis      = "…"
)

// Excerpt returns the line at offset, shortened if it is long, and where in that
// the token at offset starts and ends.
func (d *Document) Excerpt(offset int) (line string, start, end int) {
	offset = min(max(offset, 0), len(d.Text))
	from, lead := d.runeStart(max(offset-excerptBefore-excerptAfter, 0)), ""
	if at := bytes.LastIndexAny(d.Text[from:offset], "\r\n"); at >= 0 {
		from += at + 1
	} else if from > 0 {
		from, lead = d.runeStart(offset-excerptBefore), ellipsis
	}
	to, tail := d.runeStart(min(offset+excerptAfter, len(d.Text))), ""
	if at := bytes.IndexAny(d.Text[offset:max(to, offset)], "\r\n"); at >= 0 {
		to = offset + at
	} else if to < len(d.Text) {
		tail = ellipsis
	}
	to = max(to, offset)
	start = len(lead) + offset - from
	return lead + string(d.Text[from:to]) + tail, start, start + tokenLen(d.Text[offset:to])
}

func (d *Document) runeStart(offset int) int {
	for offset > 0 && offset < len(d.Text) && !utf8.RuneStart(d.Text[offset]) {
		offset--
	}
	return offset
}

// tokenLen measures the string, word or single character that text starts with.
func tokenLen(text []byte) int {
	if len(text) == 0 {
		return 0
	}
	if text[0] == '"' {
		for i := 1; i < len(text); i++ {
			if text[i] == '"' {
				return i + 1
			}
			if text[i] == '\\' {
				i++
			}
		}
		return len(text)
	}
	if end := bytes.IndexAny(text, "{}[],: \t\""); end >= 0 {
		return max(end, 1)
	}
	return len(text)
}
