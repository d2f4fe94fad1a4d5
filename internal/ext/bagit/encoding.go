package bagit

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
)

const utf8Name = "UTF-8"

// utf32Encodings are registered with IANA, but package ianaindex has no decoder for them.
var utf32Encodings = map[string]encoding.Encoding{
	"UTF-32":   utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
	"UTF-32BE": utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM),
	"UTF-32LE": utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM),
}

// charset is the encoding of a bag's tag files. The zero value is UTF-8.
type charset struct {
	name     string
	encoding encoding.Encoding
	// unsupported is true for a registered encoding that has no decoder.
	unsupported bool
}

// lookupCharset returns UTF-8, and false, for a name that IANA has not registered.
func lookupCharset(name string) (_ charset, registered bool) {
	if strings.EqualFold(name, utf8Name) {
		return charset{}, true
	}
	found, err := ianaindex.IANA.Encoding(name)
	if err != nil {
		return charset{}, false
	}
	if found == nil {
		found = utf32Encodings[strings.ToUpper(name)]
	}
	return charset{name: name, encoding: found, unsupported: found == nil}, true
}

var (
	byteOrderMark = form{
		kind: "bom", message: "starts with a byte-order mark (BOM), which its encoding does not allow",
		hint: "some Windows editors add it",
	}
	wrongEncoding = form{
		kind: "encoding", message: "is not in the encoding %s",
		hint: "bagit.txt must be in UTF-8, and the other tag files in the encoding that it names",
	}
)

func (c charset) decode(t *TagFile, raw []byte) {
	if c.encoding == nil {
		decodeUTF8(t, raw)
		return
	}
	text, _ := c.encoding.NewDecoder().Bytes(raw) // a decoder replaces what it cannot read
	text, marked := bytes.CutPrefix(text, []byte("\uFEFF"))
	t.setText(text)
	if marked {
		t.flaw(byteOrderMark, 0, "")
	}
	if at := bytes.IndexRune(text, utf8.RuneError); at >= 0 && !c.encodes(text, raw) {
		t.flaw(wrongEncoding, at, c.name)
	}
}

// encodes reports whether raw really holds the replacement characters in text.
func (c charset) encodes(text, raw []byte) bool {
	again, err := c.encoding.NewEncoder().Bytes(text)
	return err == nil && bytes.Equal(again, raw)
}

func decodeUTF8(t *TagFile, raw []byte) {
	text, saved := jsondoc.Decode(raw)
	t.setText(text)
	switch saved {
	case jsondoc.UTF8:
	case jsondoc.UTF8WithBOM:
		t.flaw(byteOrderMark, 0, "")
	default:
		same := 0
		for same < min(len(raw), len(text)) && raw[same] == text[same] {
			same++
		}
		t.flaw(wrongEncoding, same, utf8Name)
	}
}
