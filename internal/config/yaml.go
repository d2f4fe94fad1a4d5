package config

import (
	"bytes"
	"errors"
	"io"
	"regexp"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"
)

// toJSON returns a YAML file as JSON. A file that sets nothing is an empty object.
func toJSON(text []byte) ([]byte, error) {
	root, err := parseYAML(text)
	if root == nil {
		return []byte("{}"), err
	}
	t := transcriber{line: 1}
	err = t.value(root, 1)
	return t.text, err
}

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
			return nil, faultAt(document.Line, "a second YAML document starts here; a config is one")
		default:
			root = document.Content[0]
		}
	}
}

// The library gives the line only inside its message, and not for the first line.
var syntaxMessage = regexp.MustCompile(`^(?:yaml: )?(?:line (\d+): )?(.*)`)

// slips are the usual causes of a syntax error, by the look of their line.
var slips = []struct {
	look   *regexp.Regexp
	advice string
}{
	{regexp.MustCompile(`^[^#'"]*(?:[-:] +|[\[,] *)\*`), "put a glob that starts with * in quotes"},
	{regexp.MustCompile(`^ *\t\s*[^\s#]`), "indent with spaces, not tabs"},
	{regexp.MustCompile(`^[^#'"]*\x{A0}`), "replace the no-break space with a plain one"},
	{regexp.MustCompile("^```"), "remove the Markdown fence"},
}

func syntaxFault(err error, text []byte) error {
	parts := syntaxMessage.FindStringSubmatch(err.Error())
	line, _ := strconv.Atoi(parts[1])
	problem := parts[2]
	// The line given may be off by one, and an unknown anchor has none.
	for i, content := range bytes.Split(text, []byte("\n")) {
		if (i+2 < line || i > line) && !strings.Contains(problem, "unknown anchor") {
			continue
		}
		for _, slip := range slips {
			if slip.look.Match(content) {
				return faultAt(i+1, "not valid YAML: %s; %s", problem, slip.advice)
			}
		}
	}
	return faultAt(max(line, 1), "not valid YAML: %s", problem)
}
