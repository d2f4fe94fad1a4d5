package bagit

import (
	"bytes"
	"fmt"
	"iter"
	"strings"
	"unsafe"

	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
)

// TagFile is what all parsed tag files have in common.
type TagFile struct {
	// Name is the file's path in the bag, and File is its index in the bag's Paths.
	Name string
	File int
	// Doc holds the text in UTF-8, and all offsets point into that. It is nil if the
	// file could not be read.
	Doc   *jsondoc.Document
	Flaws []Flaw
	// Partial is true if the file, or a line of it, could not be read. What it seems
	// to lack may then be there after all.
	Partial bool

	flawsOfKind map[string]int
}

// Flaw is a place where a tag file breaks its format.
type Flaw struct {
	// Offset is -1 for a flaw of the file as a whole.
	Offset int
	// Kind and Subject identify the flaw. They are part of a finding's fingerprint, and must never change.
	Kind, Subject string
	// Message continues a sentence that starts with the name of the file.
	Message, Hint string
	// Tolerated is true for a form that readers may accept, with a warning.
	Tolerated bool
	// More counts the later lines that have a flaw of the same kind, and no Flaw of their own.
	More int
}

// form is a kind of flaw. If a flaw has a subject, the message has one verb for it.
type form struct {
	kind, message, hint string
	tolerated           bool
}

var blankLine = form{"blank", "has an empty line", "some BagIt tools refuse that", true}

// flaw records a flaw. A tool that writes one line wrongly writes them all so, and
// therefore only the first few of a kind are kept.
func (t *TagFile) flaw(f form, offset int, subject string) {
	const mostErrors, mostTolerated = 10, 1
	if t.flawsOfKind == nil {
		t.flawsOfKind = map[string]int{}
	}
	t.flawsOfKind[f.kind]++
	if seen := t.flawsOfKind[f.kind]; seen > mostErrors || f.tolerated && seen > mostTolerated {
		last := len(t.Flaws) - 1
		for t.Flaws[last].Kind != f.kind {
			last--
		}
		t.Flaws[last].More++
		return
	}
	message := f.message
	if strings.Contains(message, "%s") {
		message = fmt.Sprintf(message, jsondoc.Token{Kind: jsondoc.String, Text: subject}.Describe())
	}
	t.Flaws = append(t.Flaws, Flaw{
		Offset: offset, Kind: f.kind, Subject: subject, Message: message, Hint: f.hint, Tolerated: f.tolerated,
	})
}

// setText keeps the decoded text, in which a lone CR is replaced by LF. Both end a line
// in BagIt, but positions count only LF.
func (t *TagFile) setText(text []byte) {
	if bytes.IndexByte(text, '\r') >= 0 && bytes.Count(text, []byte("\r")) > bytes.Count(text, []byte("\r\n")) {
		text = bytes.Clone(text)
		for i, c := range text {
			if c == '\r' && (i+1 == len(text) || text[i+1] != '\n') {
				text[i] = '\n'
			}
		}
	}
	t.Doc = &jsondoc.Document{Text: text}
}

func (t *TagFile) lineCount() int { return bytes.Count(t.Doc.Text, []byte("\n")) + 1 }

// lines yields each line that is not blank with its offset, and without its line ending.
func (t *TagFile) lines() iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		offset := 0
		// A manifest can be very large, so its strings share its memory. The text never changes.
		for whole := range strings.Lines(unsafe.String(unsafe.SliceData(t.Doc.Text), len(t.Doc.Text))) {
			line := strings.TrimSuffix(strings.TrimSuffix(whole, "\n"), "\r")
			if skipSpace(line) == "" {
				t.flaw(blankLine, offset, "")
			} else if !yield(offset, line) {
				return
			}
			offset += len(whole)
		}
	}
}

// space is the "linear whitespace" of the RFC.
const space = " \t"

func isSpace(c byte) bool { return c == ' ' || c == '\t' }

func skipSpace(text string) string {
	for text != "" && isSpace(text[0]) {
		text = text[1:]
	}
	return text
}

// cutField splits a line at its first run of spaces and tabs.
func cutField(line string) (field, rest string) {
	end := strings.IndexByte(line, ' ')
	if end < 0 {
		end = len(line)
	}
	if tab := strings.IndexByte(line[:end], '\t'); tab >= 0 {
		end = tab
	}
	return line[:end], skipSpace(line[end:])
}
