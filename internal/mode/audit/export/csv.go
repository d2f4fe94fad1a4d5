// Package export writes a ledger's audit trail as CSV or as PREMIS. Both are streamed.
package export

import (
	"encoding/csv"
	"io"
	"strconv"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/escape"
	"github.com/ocfl-lint/ocfl-lint/internal/mode/audit"
)

// CSV writes a header, and then a row for each entry.
func CSV(w io.Writer, trail *audit.Trail) error {
	out := csv.NewWriter(w)
	if err := out.Write([]string{"time", "object", "event", "outcome", "detail", "copy", "path", "run"}); err != nil {
		return err
	}
	err := trail.Walk(func(s audit.Subject, entries []audit.Entry) error {
		for _, e := range entries {
			if err := out.Write([]string{
				e.Time.Format(time.RFC3339), cell(s.ID), e.Event, e.Outcome, cell(e.Detail), cell(s.Copy), cell(s.Path),
				strconv.FormatInt(e.Run, 10),
			}); err != nil {
				return err
			}
		}
		return nil
	})
	if out.Flush(); err != nil {
		return err
	}
	return out.Error()
}

// cell keeps a spreadsheet from running text from the store as a formula.
func cell(text string) string { return escape.Cell(escape.Text(text)) }
