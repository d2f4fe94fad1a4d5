package jsondoc

import (
	"bytes"
	"errors"
	"io"
	"regexp"
	"strings"
	"sync"
)

// syntaxFlaw explains the tokenizer's error in plain words.
func syntaxFlaw(text []byte, offset int, err error) *Flaw {
	switch content := bytes.TrimRight(text, whitespace); {
	case len(content) == 0:
		return &Flaw{Message: "is empty, and so is not JSON"}
	case errors.Is(err, io.ErrUnexpectedEOF), errors.Is(err, io.EOF):
		return &Flaw{
			len(content), "ends in the middle of its JSON",
			"it was cut short, as by a full disk or a broken transfer, or a closing bracket is missing",
		}
	case danglingComma.Match(text[offset:]):
		return &Flaw{
			offset, "is not well-formed JSON: a comma has nothing after it",
			"JSON allows no comma before a closing bracket",
		}
	default:
		return &Flaw{offset, "is not well-formed JSON: " + plainWords.Replace(err.Error()), syntaxHint(text, offset)}
	}
}

func trailingText(text []byte, offset int) *Flaw {
	return &Flaw{offset, "has more text after the end of its JSON", syntaxHint(text, offset)}
}

var plainWords = strings.NewReplacer(
	"invalid character", "it has",
	"after object name (expecting ':')", "where a colon must follow the key",
	"after object value (expecting ',' or '}')", "where a comma or a closing brace must follow the value",
	"after array element (expecting ',' or ']')", "where a comma or a closing bracket must follow the item",
	"at start of value", "where a key or a value must start",
	"object member name must be a string", "a key must be a string in double quotes",
	" (expecting non-control character)", "",
)

var danglingComma = regexp.MustCompile(`^,\s*[}\]]`)

type syntaxCause struct {
	pattern *regexp.Regexp
	hint    string
}

// syntaxCauses are tried in order. In a pattern, "^" is the start of the word that holds the fault, and "§" is the
// fault itself.
var syntaxCauses = sync.OnceValue(func() (causes []syntaxCause) {
	for _, c := range [][2]string{
		{`^(<{7}|={7}|>{7})`, "this is the marker of a merge conflict"},
		{`^\x00\x00`, "the file holds zero bytes here, as after a crash during a write"},
		{`^(//|/\*|#)`, "JSON allows no comments"},
		{"^```", "remove the Markdown fence"},
		{`^['‘’“”„]|[”“],?\s*§|[”“][^"§]*"§`, `JSON needs straight double quotes (")`},
		{`§[\x{A0}\x{202F}\x{200B}\x{FEFF}]`, "this is a no-break or invisible space; replace it with a plain one"},
		{`§\\`, `write a backslash in a JSON string as \\`},
		{`§[\r\n\t]`, `a closing quote is missing, or a line break or tab in a string must be written as \n or \t`},
		{`^(?i:true|yes)\b`, "write true, in lower case and with no quotes"},
		{`^(?i:false|no)\b`, "write false, in lower case and with no quotes"},
		{`^(?i:none|null|nil|undefined)\b`, "write null, in lower case, or leave the key out"},
		{`^-?(?i:nan|inf|infinity)\b`, "JSON has no such number"},
		{`\d,§\d|\d,\d[\d.]*§|\d §\d{3}\b`, "write a number with a decimal point and no thousands separator: 1234.5"},
		{`^\d+([-/:]\d|\.\d+\.\d)`, "put a date or a version in double quotes"},
		{`^-?0\d`, "a number cannot start with 0; remove the 0, or put the value in double quotes"},
		{`^(\+\d|-?\.\d|-?\d+\.\W)`, "a number has no + before it, and has digits on both sides of its point"},
		{`"§[\pL\pN]`, `write a double quote inside a string as \"`},
		{`^[\pL_$]`, "put keys and text in double quotes"},
		{`^"`, "a comma or a colon may be missing before this"},
	} {
		causes = append(causes, syntaxCause{regexp.MustCompile(c[0]), c[1]})
	}
	return causes
})

func syntaxHint(text []byte, offset int) string {
	const reach = 64
	before, after := string(text[max(offset-reach, 0):offset]), string(text[offset:min(offset+reach, len(text))])
	before, after = strings.ReplaceAll(before, "§", ""), strings.ReplaceAll(after, "§", "")
	fromWord := before[strings.LastIndexAny(before, whitespace+`"{}[],:`)+1:] + after
	around := " " + before + "§" + after
	for _, cause := range syntaxCauses() {
		if cause.pattern.MatchString(fromWord) || cause.pattern.MatchString(around) {
			return cause.hint
		}
	}
	return ""
}
