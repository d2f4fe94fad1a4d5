package config

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"unicode/utf8"

	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
)

// maxSize is the size of the largest config file that is read.
const maxSize = 4 << 20

var schema = jsondoc.EmbeddedSchema("config.schema.json")

// Load reads a config file. An error is one line of text, which starts with the file and, if known, the line.
func Load(file string) (*Config, error) {
	config, err := load(file)
	if placed, ok := errors.AsType[*fault](err); ok {
		return nil, fmt.Errorf("%s:%d: %s", file, placed.line, placed.message)
	} else if unread, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, fmt.Errorf("%s: cannot read the config: %w", file, unread.Err)
	} else if err != nil {
		return nil, fmt.Errorf("%s: %w", file, err)
	}
	return config, nil
}

func load(file string) (*Config, error) {
	text, err := readText(file)
	if err != nil {
		return nil, err
	}
	text, mistakes, err := toJSON(text)
	if err != nil {
		return nil, err
	}
	config, err := read(file, text)
	refusal, isRefused := errors.AsType[*fault](err)
	for _, mistake := range mistakes {
		switch {
		case isRefused && refusal.line == mistake.line:
			return nil, mistake // it is the cause
		case err == nil:
			config.Remarks = append(config.Remarks, fmt.Sprintf("In %s, line %d: %s.", file, mistake.line, mistake))
		}
	}
	return config, err
}

// read takes the file's text as JSON.
func read(file string, text []byte) (*Config, error) {
	origin, err := newOrigin(file)
	if err != nil {
		return nil, err
	}
	r := reader{doc: jsondoc.Parse(text), origin: origin}
	for _, v := range schema().Validate(r.doc.Root) {
		r.refuse(v.Offset, "%s", strings.TrimSuffix(v.Message+"; "+hintFor(v), "; "))
	}
	if r.err != nil {
		return nil, r.err
	}
	config := r.config()
	config.File, config.Dir = file, origin.configs[0]
	return config, r.err
}

// hintFor gives the right form where the general hint would lead to a second error.
func hintFor(v jsondoc.Violation) string {
	switch {
	case v.Kind != jsondoc.WrongType:
		return v.Hint
	case len(v.Path) == 0:
		return "write each setting as a key, a colon, a space and the value"
	case v.Path[0] == "ignore" && len(v.Path) <= 2:
		return `write each entry as "- {code: W005, reason: why it is accepted}"`
	case v.Path[0] == "severity":
		return `write it as "severity: {W005: note}"`
	case v.Path[0] == schemasKey:
		return `write it as "property-schemas: {NAME: {type: string}}"`
	case v.Value.Is(jsondoc.String) && strings.HasPrefix(v.Value.Text, "-"):
		return "put a space after the - of each item"
	case v.Value.Is(jsondoc.Null) && v.Path[0] == "per-version-properties":
		return "write [] for none"
	default:
		return v.Hint
	}
}

func readText(file string) ([]byte, error) {
	f, err := os.Open(file)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	raw, err := io.ReadAll(io.LimitReader(f, maxSize+1))
	if err != nil {
		return nil, err
	}
	if len(raw) > maxSize {
		return nil, fmt.Errorf("it is larger than %d MiB, the limit for a config", maxSize>>20)
	}
	text, encoding := jsondoc.Decode(raw)
	for i, line := range bytes.Split(raw, []byte("\n")) {
		// A wrong guess at the code page would change a glob or an id.
		if encoding == jsondoc.Legacy && !utf8.Valid(line) {
			return nil, faultAt(i+1, "this line is in a legacy code page, or is damaged; save the file as UTF-8")
		}
	}
	return text, nil
}

// fault is an error at a line of the file.
type fault struct {
	line    int
	message string
}

func (f *fault) Error() string { return f.message }

func faultAt(line int, format string, args ...any) error {
	return &fault{line, fmt.Sprintf(format, args...)}
}
