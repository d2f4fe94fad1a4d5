package properties

import (
	"bufio"
	"fmt"
	"io"
	"iter"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/escape"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
)

// Writer prints rows in one format.
type Writer interface {
	// Expect names a property that rows may have, with dots for a member of an object.
	Expect(name string)
	Write(Row) error
	// Close ends the output. If the answer is not complete, it does not write what would make it look so.
	Close(complete bool) error
}

// NewWriter returns the writer of the format text, json or csv.
func NewWriter(format string, out io.Writer) (Writer, error) {
	switch strings.ToLower(format) {
	case "text":
		return textWriter{bufio.NewWriter(out)}, nil
	case "json":
		return &jsonWriter{out: bufio.NewWriter(out)}, nil
	case "csv":
		return &csvWriter{out: out, columns: map[string]int{}}, nil
	default:
		return nil, fmt.Errorf("--format: %q is not text, json or csv", format)
	}
}

// textWriter prints one line for each row, with tabs between its fields.
type textWriter struct{ out *bufio.Writer }

func (textWriter) Expect(string) {}

func (w textWriter) Write(row Row) error {
	fields := []string{escape.Text(row.Object), string(row.Version)}
	for name, value := range leaves(row.Properties) {
		fields = append(fields, escape.Text(name+"="+plainText(value)))
	}
	_, err := w.out.WriteString(strings.Join(fields, "\t") + "\n")
	return err
}

func (w textWriter) Close(bool) error { return w.out.Flush() }

// jsonWriter prints an array with one line for each row.
type jsonWriter struct {
	out     *bufio.Writer
	started bool
}

func (*jsonWriter) Expect(string) {}

func (w *jsonWriter) Write(row Row) error {
	before := ",\n  "
	if !w.started {
		before, w.started = "[\n  ", true
	}
	line := fmt.Appendf(nil, `{"object":%s,"version":"%s","properties":`, appendString(nil, row.Object), row.Version)
	_, err := w.out.WriteString(before + escape.JSON(string(appendJSON(line, row.Properties))) + "}")
	return err
}

func (w *jsonWriter) Close(complete bool) error {
	switch {
	case complete && w.started:
		_, _ = w.out.WriteString("\n]\n") // Flush returns any error
	case complete:
		_, _ = w.out.WriteString("[]\n")
	}
	return w.out.Flush()
}

// leaves yields the values in an object that have no members of their own, under their names with dots.
func leaves(object *jsondoc.Value) iter.Seq2[string, *jsondoc.Value] {
	return func(yield func(string, *jsondoc.Value) bool) { yieldLeaves("", object, yield) }
}

func yieldLeaves(prefix string, object *jsondoc.Value, yield func(string, *jsondoc.Value) bool) bool {
	for _, member := range object.Members {
		name := prefix + member.Key
		if len(member.Value.Members) > 0 && !yieldLeaves(name+".", member.Value, yield) ||
			len(member.Value.Members) == 0 && !yield(name, member.Value) {
			return false
		}
	}
	return true
}

// plainText returns a string without its quotes, and anything else as JSON.
func plainText(value *jsondoc.Value) string {
	if value.Is(jsondoc.String) {
		return value.Text
	}
	return string(appendJSON(nil, value))
}
