package saved_test

import (
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/internal/saved"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

func TestAnEditedReportGetsItsLineAndCause(t *testing.T) {
	const start = "{\"formatVersion\": 1,\n\"findings\": [\n"
	for text, want := range map[string]string{
		start + `{"code": "E092", "severity": "error"},]}`: "b.json:3: the report is not well-formed JSON: a comma",
		start + "<<<<<<< ours\n]}":                         "merge conflict",
		start:                                              "cut short",
		"store: error E092":                                "not a JSON report",
	} {
		t.Chdir(ocfltest.Tree{"b.json": text}.TempDir(t))
		_, err := saved.Read("b.json", func(rules.Finding) error { return nil })
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %q", text, err, want)
		}
	}
}
