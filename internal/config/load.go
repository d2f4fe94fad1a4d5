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

var shape = jsondoc.EmbeddedSchema("config.schema.json")

// Load reads a config file. An error is one line, and starts
// with the file and, if it has one, the line of the fault.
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
	if text, err = toJSON(text); err != nil {
		return nil, err
	}
	origin, err := newOrigin(file)
	if err != nil {
		return nil, err
	}
	r := reader{doc: jsondoc.Parse(text), origin: origin}
	for _, v := range shape().Validate(r.doc.Root) {
		r.refuse(v.Offset, "%s", strings.TrimSuffix(v.Message+"; "+v.Hint, "; "))
	}
	if r.err != nil {
		return nil, r.err
	}
	config := r.config()
	config.File, config.Dir = file, origin.configs[0]
	return config, r.err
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
		// To guess the code page could turn a glob or an id into another.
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
