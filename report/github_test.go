package report_test

import (
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/report"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

func TestAnnotationPlaces(t *testing.T) {
	enterWorkspace(t)
	for path, want := range map[string]string{
		"a, 100% é": "::error file=sub/a%2C 100%25 é,line=1,title=E092%3A A content file does not match its " +
			"digest::a, 100%25 é: E092: ",
		"../a":          "::error file=a,line=1,",
		"../../a":       "::error title=",
		"s3://bucket/a": "::error title=",
		"a\nb":          "::error title=",
	} {
		wantAll(t, render(t, "github", sampleOptions, at(path), failed), want)
	}
}

func TestCaveatsAreAmongTheAnnotationsThatTheRunnerKeeps(t *testing.T) {
	summary := report.Summary{NoFixity: true, HistoryGaps: []string{"No base."}}
	var findings []rules.Finding
	for _, severity := range []rules.Severity{rules.Error, rules.Warning, rules.Note} {
		for _, f := range faults(12, 1, "E092") {
			f.Severity = severity
			findings = append(findings, f)
		}
		log := render(t, "github", report.Options{Verbose: true}, findings, summary)
		kept, counts := "", map[string]int{}
		for line := range strings.Lines(log) {
			kind, _, _ := strings.Cut(line, " ")
			if counts[kind]++; strings.HasPrefix(kind, "::") && counts[kind] <= 10 {
				kept += line
			}
		}
		wantAll(t, kept, "Incomplete:", "No base.", "--no-fixity")
		if got := strings.Count(log, "is at fault"); got != len(findings) {
			t.Errorf("the log has %d of %d findings", got, len(findings))
		}
	}
}
