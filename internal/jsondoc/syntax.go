package jsondoc

import (
	"bytes"
	"errors"
	"io"
	"regexp"
	"strings"
)

// syntaxFlaw puts the tokeniser's error into a keeper's words.
func syntaxFlaw(text []byte, offset int, err error) *Flaw {
	switch content := bytes.TrimRight(text, whitespace); {
	case len(content) == 0:
		return &Flaw{Message: "is empty, and so is not JSON"}
	case errors.Is(err, io.ErrUnexpectedEOF), errors.Is(err, io.EOF):
		return &Flaw{len(content), "ends in the middle of its JSON", "it was cut short, as by a full disk or a broken transfer, or a closing bracket is missing"}
	case danglingComma.Match(text[offset:]):
		return &Flaw{offset, "is not well-formed JSON: a comma has nothing after it", "JSON allows no comma before a closing bracket"}
	default:
		return &Flaw{offset, "is not well-formed JSON: " + plainWords.Replace(err.Error()), syntaxHint(text[offset:])}
	}
}

func trailingText(text []byte, offset int) *Flaw {
	return &Flaw{offset, "has more text after the end of its JSON", syntaxHint(text[offset:])}
}

var plainWords = strings.NewReplacer(
	"invalid character", "it has",
	"after object name (expecting ':')", "where a colon must follow the key",
	"after object value (expecting ',' or '}')", "where a comma or a closing brace must follow the value",
	"after array element (expecting ',' or ']')", "where a comma or a closing bracket must follow the item",
	"at start of value", "where a key or a value must start",
)

var danglingComma = regexp.MustCompile(`^,\s*[}\]]`)

// syntaxHints are tried on the text from the place of the fault.
var syntaxHints = []struct {
	pattern *regexp.Regexp
	hint    string
}{
	{regexp.MustCompile(`^(<{7}|={7}|>{7})`), "this is the marker of a merge conflict"},
	{regexp.MustCompile(`^(//|/\*|#)`), "JSON allows no comments"},
	{regexp.MustCompile(`^['‘’“”]`), `JSON needs plain double quotes (")`},
	{regexp.MustCompile(`^\x00\x00`), "the file holds zero bytes here, as after a crash during a write"},
	{regexp.MustCompile(`^\\`), `a backslash in a JSON string is written \\`},
	{regexp.MustCompile(`^"`), "a comma or a colon may be missing before this"},
}

func syntaxHint(rest []byte) string {
	for _, candidate := range syntaxHints {
		if candidate.pattern.Match(rest) {
			return candidate.hint
		}
	}
	return ""
}
