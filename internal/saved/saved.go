// Package saved reads the JSON reports of earlier runs.
package saved

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/report"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// Read is [report.ReadJSON] for a file. Its error starts with the file's name.
func Read(name string, each func(rules.Finding) error) (summary report.Summary, err error) {
	file, err := os.Open(name)
	if err == nil {
		defer file.Close()
		if summary, err = report.ReadJSON(file, each); err != nil {
			if line, cause := syntaxError(file); cause != "" {
				return summary, fmt.Errorf("%s:%d: the report %s", name, line, cause)
			}
		}
	}
	if err != nil {
		return summary, fmt.Errorf("%s: %w", name, store.WithoutPath(err))
	}
	return summary, nil
}

// syntaxError reads a file again to find a mistake of the kind that an edit or a merge leaves in a baseline.
// The cause is "" if it finds none, as in a file that is cut short, is very large or is no JSON at all.
func syntaxError(file *os.File) (line int, cause string) {
	const largest = 64 << 20
	raw, err := io.ReadAll(io.NewSectionReader(file, 0, largest))
	if err != nil {
		return 0, ""
	}
	doc := jsondoc.New(raw)
	doc.Scan(func(s *jsondoc.Scanner) { s.Leave(s.Next()) })
	flaw := doc.Malformed
	if flaw == nil || !bytes.HasPrefix(doc.Text, []byte("{")) || len(bytes.TrimSpace(doc.Text[flaw.Offset:])) == 0 {
		return 0, ""
	}
	return doc.Position(flaw.Offset).Line, strings.TrimSuffix(flaw.Message+"; "+flaw.Hint, "; ")
}
