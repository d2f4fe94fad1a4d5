package ruletest

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/rules"
)

// Expect fails the test unless each finding matches one of the patterns, and each pattern one finding.
func Expect(tb testing.TB, findings []rules.Finding, patterns ...string) {
	tb.Helper()
	var lines []string
	for _, finding := range findings {
		lines = append(lines, format(finding))
	}
	if !slices.EqualFunc(sortedByCode(lines), sortedByCode(patterns), matches) {
		tb.Errorf("got %d findings:\n%s\nwant %d:\n%s",
			len(lines), strings.Join(lines, "\n"), len(patterns), strings.Join(patterns, "\n"))
	}
}

func format(f rules.Finding) string {
	line := f.Code + " " + f.Path
	if f.Line > 0 {
		line += fmt.Sprintf(":%d:%d", f.Line, f.Column)
	}
	line += ": " + f.Message
	if f.Hint != "" {
		line += "; hint: " + f.Hint
	}
	return line
}

func code(line string) string {
	first, _, _ := strings.Cut(line, " ")
	return first
}

func sortedByCode(lines []string) []string {
	return slices.SortedStableFunc(slices.Values(lines), func(a, b string) int {
		return strings.Compare(code(a), code(b))
	})
}

func matches(line, pattern string) bool {
	parts := strings.Split(pattern, "...")
	rest, found := strings.CutPrefix(line, parts[0])
	for _, part := range parts[1:] {
		if found {
			_, rest, found = strings.Cut(rest, part)
		}
	}
	return found && code(line) == code(pattern)
}
