package jsondoc

import (
	"regexp"
	"strconv"
	"unicode/utf16"
)

var (
	stringStart = regexp.MustCompile(`^"(?:[^"\\]|\\.)*"`)
	// escape takes a surrogate pair whole.
	escape = regexp.MustCompile(`(?i)\\ud[89ab]..\\ud[c-f]..|\\u....|\\.`)
)

// MayHaveLoneSurrogates is false if the document surely has no escape such as \udce9 without its pair.
func (d *Document) MayHaveLoneSurrogates() bool { return !d.presumed }

// Exact returns the string at an offset, with each lone surrogate as its three bytes in WTF-8. In the text of a Token
// they all become U+FFFD, so different strings can seem equal. Python writes them for file names that are not UTF-8.
func (d *Document) Exact(offset int) string {
	quoted := string(stringStart.Find(d.Text[offset:]))
	return escape.ReplaceAllStringFunc(quoted[1:len(quoted)-1], func(escaped string) string {
		if unit, err := strconv.ParseUint(escaped[2:], 16, 16); err == nil && utf16.IsSurrogate(rune(unit)) {
			return string([]byte{0xED, 0x80 | byte(unit>>6)&0x3F, 0x80 | byte(unit)&0x3F})
		}
		return string(unquote([]byte(`"` + escaped + `"`)))
	})
}
