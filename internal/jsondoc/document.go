// Package jsondoc reads JSON leniently and with byte offsets. It keeps duplicate
// keys, names the encoding that a file was saved in, and turns offsets into
// lines and columns only on demand.
package jsondoc

import (
	"bytes"
	"fmt"
	"sync"
)

const (
	// MaxDepth is the deepest nesting of objects and arrays that is read.
	MaxDepth = 200
	// MaxValues is the most values that Parse puts in a tree, where each costs far more than its text.
	MaxValues = 1_000_000
)

// Document is the text of one file.
type Document struct {
	// Text is UTF-8 whatever the file was saved in. All offsets point into it.
	Text     []byte
	Encoding Encoding
	// Malformed is set when the text is not JSON.
	Malformed *Flaw
	// Excess says which limit kept the text from being read, as in "nests more than 200 levels deep".
	Excess string
	// Root is nil unless Parse read the whole text.
	Root *Value
	// Duplicates are the members whose key occurred earlier in their object.
	Duplicates []Member

	values      int
	presumed    bool
	strayOffset int
	stray       byte
	lineEnd     byte
	marks       []mark
	marked      sync.Once
}

// Flaw is something that keeps a file from being well-formed JSON.
type Flaw struct {
	Offset int
	// Message follows the file's name, as in "is empty".
	Message string
	Hint    string
}

// New decodes a file's bytes without parsing them.
func New(raw []byte) *Document {
	d := &Document{}
	d.Text, d.Encoding = Decode(raw)
	if d.Encoding == Legacy {
		raw = bytes.TrimPrefix(raw, byteOrderMark)
		d.strayOffset = firstStrayByte(raw)
		d.stray = raw[d.strayOffset]
	}
	return d
}

// Presume assumes that raw is plain UTF-8, which saves a pass over all its bytes. If its Scan fails, start again with
// New.
func Presume(raw []byte) *Document { return &Document{Text: raw, presumed: true} }

// Flaws returns the faults of encoding and of syntax. Duplicate keys are left
// to the caller, because their code depends on where they are.
func (d *Document) Flaws() []Flaw {
	const resave = "save it as UTF-8 without a byte-order mark"
	var flaws []Flaw
	switch d.Encoding {
	case UTF8:
	case UTF8WithBOM:
		flaws = append(flaws, Flaw{0, "starts with a byte-order mark (BOM), which JSON does not allow",
			"some Windows editors add it; " + resave})
	case UTF16:
		flaws = append(flaws, Flaw{0, "is saved as UTF-16, not as UTF-8",
			"Notepad's \"Unicode\" and redirection in Windows PowerShell do that; " + resave})
	case UTF32:
		flaws = append(flaws, Flaw{0, "is saved as UTF-32, not as UTF-8", resave})
	case Legacy:
		flaws = append(flaws, Flaw{
			d.strayOffset, fmt.Sprintf("is not UTF-8: it has the stray byte 0x%02X", d.stray),
			"it was saved in a legacy code page such as Windows-1252 or Latin-1, or that byte is damaged; " + resave,
		})
	}
	if d.Malformed != nil {
		flaws = append(flaws, *d.Malformed)
	}
	return flaws
}
