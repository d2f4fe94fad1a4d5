package policy

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/rules"
)

const never rules.Severity = "never"

// ParseFailOn reads the least severity that fails a run.
func ParseFailOn(text string) (rules.Severity, error) {
	threshold := rules.Severity(strings.ToLower(text))
	if !slices.Contains([]rules.Severity{rules.Error, rules.Warning, rules.Note, never}, threshold) {
		return "", fmt.Errorf("%q is not error, warning, note or never", text)
	}
	return threshold, nil
}
