package report_test

import (
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/report"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

func TestOpenProblemsComeBeforeTheTotalsOfTheRun(t *testing.T) {
	for problem, ledger := range map[string]report.Ledger{
		"1 object failed":  {Objects: 9, Verified: 8, Failed: 1},
		"2 objects unread": {Objects: 9, Verified: 7, Unread: 2},
		"3 objects gone":   {Objects: 9, Verified: 9, Gone: 3},
		"1 duplicate id":   {Objects: 9, Verified: 9, DuplicateIDs: 1},
	} {
		summary := passed
		summary.Ledger = &ledger
		for _, format := range []string{"text", "markdown", "html"} {
			text := render(t, format, sampleOptions, nil, summary)
			before, _, _ := strings.Cut(text, "3 objects checked in this run")
			wantAll(t, before, "Open problems: "+problem+".")
			wantNone(t, text, "0 invalid", "Invalid objects", "Passed<", "Passed\n")
		}
	}
}

func TestWaivedAndUnverifiedObjectsAreNoOpenProblem(t *testing.T) {
	summary := passed
	summary.Ledger = &report.Ledger{Objects: 9, Verified: 4, Waived: 2, Unverified: 3}
	for _, format := range []string{"text", "markdown", "html"} {
		text := render(t, format, sampleOptions, nil, summary)
		wantAll(t, text, "waived", "unverified", "0 invalid")
		wantNone(t, text, "Open problems")
	}
}

func TestObjectsLostTogetherAreOneFinding(t *testing.T) {
	for _, tt := range []struct {
		name     string
		findings []rules.Finding
		verbose  bool
		lines    int
		want     string
	}{
		{"a few", faults(3, 1, "HIS003"), false, 3, "urn:example:000002\n"},
		{"more", faults(4, 1, "HIS003"), false, 1, "store: error HIS003: 4 known objects are gone from this directory"},
		{"many", faults(5000, 1, "HIS003"), false, 1, "urn:example:000004 and 4,995 more\n"},
		{"verbose", faults(9, 1, "HIS003"), true, 9, "urn:example:000008\n"},
		{
			"before other findings", append(faults(4, 1, "HIS003"), fault("E092", 7, 0)), false, 1,
			"object\n\nurn:example:000007",
		},
	} {
		t.Run(tt.name, func(t *testing.T) {
			text := render(t, "text", report.Options{Verbose: tt.verbose}, tt.findings, failed)
			wantAll(t, text, tt.want)
			if got := strings.Count(text, "error HIS003:"); got != tt.lines {
				t.Errorf("got %d lines, want %d:\n%s", got, tt.lines, text)
			}
		})
	}
}

// An empty mount point is an error of no object, and the ledger cannot tell what became of those beneath it.
func TestErrorsOutsideObjectsDoNotReadAsNoInvalidObjects(t *testing.T) {
	summary := report.Summary{Objects: 2, Errors: 2, Failed: true, Ledger: &report.Ledger{Objects: 9, Verified: 9}}
	wantAll(t, render(t, "html", sampleOptions, nil, summary), "2 objects checked in this run: 2 errors")
}
