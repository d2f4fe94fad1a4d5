package config

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"go.yaml.in/yaml/v3"
)

// parseYAML returns the one document in text, or nil if there is none.
func parseYAML(text []byte) (*yaml.Node, error) {
	var root *yaml.Node
	decoder := yaml.NewDecoder(bytes.NewReader(text))
	for {
		var document yaml.Node
		switch err := decoder.Decode(&document); {
		case errors.Is(err, io.EOF):
			return root, nil
		case err != nil:
			return nil, syntaxFault(err, text)
		case document.Content[0].ShortTag() == "!!null":
		case root != nil:
			return nil, faultAt(document.Line, "a second YAML document starts here; a config has only one")
		default:
			root = document.Content[0]
		}
	}
}

// The library gives the line only inside its message, and not for the first line.
var syntaxMessage = regexp.MustCompile(`^(?:yaml: )?(?:line (\d+): )?(.*)`)

// syntaxCauses are the usual causes of a syntax error. Each has words from the library's message, or "" for any
// message, and a pattern for the line.
var syntaxCauses = []struct {
	problem string
	line    *regexp.Regexp
	advice  string
}{
	{"", regexp.MustCompile(`^[^#'"]*(?:[-:] +|[\[,] *)\*`), "put a glob that starts with * in quotes"},
	{"", regexp.MustCompile(`^ *\t\s*[^\s#]`), "indent with spaces, not tabs"},
	{"", regexp.MustCompile(`^[^#'"]*\x{A0}`), "replace the no-break space with a plain one"},
	{"", regexp.MustCompile("^```"), "remove the Markdown fence"},
	{"", regexp.MustCompile(`^(<{7}|={7}|>{7})`), "this is the marker of a merge conflict"},
	{"", regexp.MustCompile(`^[^#"]*"[^"]*[”“][^"]*$|^[^#']*[ \[]'[^']*’[^']*$`), curlyQuotesAdvice},
	{"escape", regexp.MustCompile(`".*\\`), backslashAdvice},
	{"hexdecimal", regexp.MustCompile(`".*\\`), backslashAdvice},
	{"mapping values", regexp.MustCompile(`^[^#'"]*: [^#]*:( |$)`), "put text that contains a colon in quotes"},
	{"", regexp.MustCompile(`\bpattern: +([^\s'"][^,}]*)?[\[{]`), "put the pattern in single quotes"},
	{"cannot start", regexp.MustCompile("[-:\\[,] *[`@%]"), "put text that starts with `, @ or % in quotes"},
	{"", regexp.MustCompile(`: +'[^']*'[\pL]`), "in single quotes, write an apostrophe twice"},
	{"", regexp.MustCompile(`^[ -]*[\w-]+(:[^\s/]| *=)`), "write a colon and a space after the key"},
}

const (
	curlyQuotesAdvice = `use straight quotes (" or ') in place of curly ones`
	backslashAdvice   = "in double quotes a backslash starts an escape, " +
		`so use single quotes for a pattern ('^\d+$'), and / in a path`
)

var lineEnd = regexp.MustCompile(`\r\n?|\n`)

func syntaxFault(err error, text []byte) error {
	parts := syntaxMessage.FindStringSubmatch(err.Error())
	line, _ := strconv.Atoi(parts[1])
	line, problem := max(line, 1), parts[2]
	lines := lineEnd.Split(string(text), -1)
	// The library may be one line off, may give the start of the block, or may give no line at all.
	candidates := []int{line, line + 1, line - 1}
	for number := line + 2; number <= len(lines) && !strings.Contains(problem, "escape"); number++ {
		candidates = append(candidates, number)
	}
	for _, number := range candidates {
		for _, cause := range syntaxCauses {
			exists := number >= 1 && number <= len(lines)
			if exists && strings.Contains(problem, cause.problem) && cause.line.MatchString(lines[number-1]) {
				return faultAt(number, "not valid YAML: %s; %s", problem, cause.advice)
			}
		}
	}
	return faultAt(line, "not valid YAML: %s; check the indentation and the quotes from this line on", problem)
}

// proseKeys have values that only people read.
var proseKeys = []string{"reason", "description", "title", "$comment"}

var (
	curlyQuoted    = regexp.MustCompile(`^[“”„]|^‘.*’$|^‘[^’]*$`)
	invisibleAtEnd = regexp.MustCompile(`^[\x{A0}\x{202F}\x{200B}\x{FEFF}]|[\x{A0}\x{202F}\x{200B}\x{FEFF}]$`)
)

// likelyMistake describes text that is valid but is hardly what the user meant, or returns nil. Such a glob, id or
// pattern matches nothing. It is not refused, since a config that an earlier release read must still open.
func likelyMistake(n *yaml.Node, path []string) *fault {
	isPlain := n.Style == 0
	isEscape := func(r rune) bool {
		inSchema := len(path) > 0 && path[0] == schemasKey // there, a tab or a line break can be meant
		return (unicode.IsControl(r) || r == '\u2028' || r == '\u2029') &&
			(!inSchema || !strings.ContainsRune("\t\r\n", r))
	}
	switch {
	case len(path) > 0 && slices.Contains(proseKeys, path[len(path)-1]):
	case isPlain && curlyQuoted.MatchString(n.Value):
		return &fault{n.Line, "YAML reads the curly quotes in " + n.Value + " as part of the text; " +
			curlyQuotesAdvice}
	case isPlain && invisibleAtEnd.MatchString(n.Value):
		return &fault{n.Line, fmt.Sprintf("%+q starts or ends with a no-break or invisible space; remove it", n.Value)}
	case len(path) > 2 && path[len(path)-1] == "pattern" && strings.HasPrefix(n.Value, "/^"):
		return &fault{n.Line, fmt.Sprintf("the pattern %s matches nothing; remove the slashes around it", n.Value)}
	case len(path) > 0 && path[0] == "ignore": // it may name a real control character, and RUN007 reports a mistake
	case n.Style == yaml.DoubleQuotedStyle && strings.ContainsFunc(n.Value, isEscape):
		return &fault{n.Line, fmt.Sprintf("%q holds a control character; %s", n.Value, backslashAdvice)}
	}
	return nil
}
