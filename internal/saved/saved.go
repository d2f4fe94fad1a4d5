// Package saved reads the JSON reports of earlier runs.
package saved

import (
	"fmt"
	"os"

	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/report"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// Read is [report.ReadJSON] for a file. Its error starts with the file's name.
func Read(name string, each func(rules.Finding) error) (summary report.Summary, err error) {
	file, err := os.Open(name)
	if err == nil {
		defer file.Close()
		summary, err = report.ReadJSON(file, each)
	}
	if err != nil {
		return summary, fmt.Errorf("%s: %w", name, store.WithoutPath(err))
	}
	return summary, nil
}
