package report

import (
	"io"
	"slices"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"
	jsonv1 "github.com/go-json-experiment/json/v1"

	"github.com/ocfl-lint/ocfl-lint/internal/escape"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// formatVersion rises only if the meaning of a field changes.
const formatVersion = 1

type tool struct {
	Name    string `json:"name"`
	Version string `json:"version"`
}

// jsonOptions gives the struct tags the meaning that they have for encoding/json.
var jsonOptions = json.JoinOptions(
	jsonv1.OmitEmptyWithLegacySemantics(true), jsontext.SpaceAfterColon(true), jsontext.SpaceAfterComma(true),
)

// jsonWriter streams the report, with one finding to a line.
type jsonWriter struct {
	out     io.Writer
	version string
	started bool
}

func newJSON(w io.Writer, s settings) Writer { return &jsonWriter{out: w, version: s.Version} }

func (w *jsonWriter) Write(f rules.Finding) error {
	separator := ",\n    "
	if !w.started {
		separator = "\n    "
	}
	return w.write(separator, convertFinding(f, escape.SpellBytes), "")
}

func (w *jsonWriter) Finish(s Summary) error {
	closing := "],\n  "
	if w.started {
		closing = "\n  " + closing
	}
	if s.Repairs != nil {
		var err error
		if closing, err = w.writeRepairs(s.Repairs, closing); err != nil {
			return err
		}
	}
	return w.write(closing+`"summary": `, convertSummary(s, escape.SpellBytes), "\n}\n")
}

// write sends a value and the punctuation around it, and before the first value, the start of the report.
func (w *jsonWriter) write(before string, value any, after string) error {
	if !w.started {
		w.started = true
		if err := w.write("{\n  \"formatVersion\": ", formatVersion, ",\n"); err != nil {
			return err
		}
		if err := w.write(`  "tool": `, tool{toolName, w.version}, ",\n  \"findings\": ["); err != nil {
			return err
		}
	}
	text, err := json.Marshal(value, jsonOptions)
	if err != nil {
		return err
	}
	_, err = io.WriteString(w.out, before+escape.JSON(string(text))+after)
	return err
}

// convertFinding applies convert to each field that can hold a store's text.
func convertFinding(f rules.Finding, convert func(string) string) rules.Finding {
	fields := []*string{&f.Message, &f.Hint, &f.Object, &f.Path, &f.ObjectPath, &f.Anchor, &f.Excerpt.Text}
	for _, field := range fields {
		*field = convert(*field)
	}
	return f
}

func convertSummary(s Summary, convert func(string) string) Summary {
	for _, field := range []*[]string{&s.Paths, &s.Remarks, &s.HistoryGaps} {
		var converted []string
		for _, text := range *field {
			converted = append(converted, convert(text))
		}
		*field = converted
	}
	s.Aborted = convert(s.Aborted)
	s.Copies = slices.Clone(s.Copies)
	for i := range s.Copies {
		s.Copies[i].Path = convert(s.Copies[i].Path)
	}
	if s.Shard != nil {
		s.Shard = new(*s.Shard)
		s.Shard.RunID = convert(s.Shard.RunID)
	}
	return s
}
