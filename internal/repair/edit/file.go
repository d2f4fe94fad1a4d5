// Package edit corrects the JSON files of the DANS extensions, for "fix --edits". It works on text in memory.
//
// People keep these files in git, so an edit changes only the bytes that it must. Indentation, line endings, the
// order of keys and the spelling of values all stay, and new lines take the layout of their neighbours.
package edit

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
)

// File is a JSON file that is being edited.
type File struct {
	// Doc is the file as it is now.
	Doc *jsondoc.Document
	// Changes says what was done, each in a phrase such as `rename "constraint" to "constraints"`.
	Changes []string
}

// Open returns nil unless the bytes are a well-formed JSON object in plain UTF-8, with no key twice.
func Open(raw []byte) *File {
	doc := jsondoc.Parse(raw)
	if !isEditable(doc) {
		return nil
	}
	return &File{Doc: doc}
}

func isEditable(doc *jsondoc.Document) bool {
	return doc.Encoding == jsondoc.UTF8 && doc.Root.Is(jsondoc.Object) && len(doc.Duplicates) == 0
}

// splice puts text in place of the bytes from start to end.
type splice struct {
	start, end int
	text       string
}

// apply makes splices that do not overlap. It refuses them all if the result would have a key twice.
func (f *File) apply(splices []splice, format string, args ...any) bool {
	if len(splices) == 0 {
		return false
	}
	doc := jsondoc.Parse([]byte(f.spliced(0, len(f.Doc.Text), splices...)))
	if !isEditable(doc) {
		return false
	}
	f.Doc = doc
	if change := fmt.Sprintf(format, args...); !slices.Contains(f.Changes, change) {
		f.Changes = append(f.Changes, change)
	}
	return true
}

// spliced returns the text from start to end, as it is with the splices.
func (f *File) spliced(start, end int, splices ...splice) string {
	slices.SortStableFunc(splices, func(a, b splice) int { return cmp.Compare(a.start, b.start) })
	var text strings.Builder
	for _, s := range splices {
		text.Write(f.Doc.Text[start:s.start])
		text.WriteString(s.text)
		start = s.end
	}
	text.Write(f.Doc.Text[start:end])
	return text.String()
}

// end returns the offset after the key or value that starts at an offset.
func (f *File) end(offset int) int {
	decoder := jsontext.NewDecoder(bytes.NewBuffer(f.Doc.Text[offset:]), jsontext.AllowInvalidUTF8(true))
	_ = decoder.SkipValue() // the text was parsed before
	return offset + int(decoder.InputOffset())
}

// spaceBefore returns the white space before an offset.
func (f *File) spaceBefore(offset int) string {
	text := f.Doc.Text[:offset]
	return string(text[len(bytes.TrimRight(text, " \t\r\n")):])
}

// colonOf returns what stands between a member's key and its value.
func (f *File) colonOf(member jsondoc.Member) string {
	return f.spliced(f.end(member.Offset), member.Value.Offset)
}

func (f *File) rename(member *jsondoc.Member, key string) splice {
	return splice{member.Offset, f.end(member.Offset), `"` + key + `"`}
}

// remove takes members out of an object, with their commas.
func (f *File) remove(object *jsondoc.Value, unwanted func(key string) bool) (splices []splice) {
	members := object.Members
	first := slices.IndexFunc(members, func(m jsondoc.Member) bool { return !unwanted(m.Key) })
	if first < 0 {
		return []splice{{object.Offset, f.end(object.Offset), "{}"}}
	}
	splices = []splice{{members[0].Offset, members[first].Offset, ""}}
	for i := first + 1; i < len(members); i++ {
		if unwanted(members[i].Key) {
			splices = append(splices, splice{f.end(members[i-1].Value.Offset), f.end(members[i].Value.Offset), ""})
		}
	}
	return splices
}

// insertAfter adds the text of a member after another member, with the same space before it.
func (f *File) insertAfter(member jsondoc.Member, text string) splice {
	at := f.end(member.Value.Offset)
	return splice{at, at, "," + f.spaceBefore(member.Offset) + text}
}

// reindent moves the lines of a text from one indentation to another. Each is given as the space before a member.
// A JSON string holds no line break, so no value changes.
func reindent(text, from, to string) string {
	fromAt, toAt := strings.LastIndexByte(from, '\n'), strings.LastIndexByte(to, '\n')
	if fromAt < 0 || toAt < 0 {
		return text
	}
	return strings.ReplaceAll(text, from[fromAt:], to[toAt:])
}
