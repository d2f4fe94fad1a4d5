package report_test

import (
	"encoding/json"
	"fmt"
	"slices"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/report"
)

var sampleRepairs = []report.Repair{
	{
		Action: "replace", Path: "store/a/v1/content/x", Source: "copy/x", Status: report.RepairDone, Object: "urn:a",
		ObjectPath: "store/a", Problem: "has changed", Remedy: "copy it", Proof: "a digest", Backup: "backup/x",
	},
	{
		Action: "create", Path: "store/\x1b[2J", Status: report.RepairFailed, Problem: "is missing", Remedy: "write it",
		Error: "no space", Output: "upload/x",
	},
}

func TestRepairsInText(t *testing.T) {
	got := render(t, "text", report.Options{Quiet: true}, nil, report.Summary{Complete: true, Repairs: sampleRepairs})
	wantAll(t, got, `Repairs
  urn:a  store/a
    v1/content/x has changed
      done:   copy it
      proof:  a digest
      backup: backup/x
`, "    plan:   write it\n    proof:  none;", "FAILED: no space")
	wantNone(t, got, "\x1b")
}

func TestManyRepairsAreFoldedButANewErrorIsShown(t *testing.T) {
	repairs := slices.Repeat(sampleRepairs[:1], 30)
	for i := range repairs {
		repairs[i].Path = fmt.Sprint("store/a/file", i)
	}
	repairs[28].Error, repairs[29].Error = "no space", "no space"
	summary := report.Summary{Repairs: repairs}
	got := render(t, "text", report.Options{}, nil, summary)
	wantAll(t, got, "file19 ", "file28 ", "and 9 more")
	wantNone(t, got, "file20 ", "file29 ")
	wantAll(t, render(t, "text", report.Options{Verbose: true}, nil, summary), "file20 ", "file29 ")
}

func TestRepairsInJSON(t *testing.T) {
	for _, repairs := range [][]report.Repair{nil, {}, sampleRepairs} {
		for findings := range 2 {
			text := render(t, "json", report.Options{}, faults(findings, 1, "E092"), report.Summary{Repairs: repairs})
			var got struct{ Repairs []report.Repair }
			if err := json.Unmarshal([]byte(text), &got); err != nil {
				t.Fatalf("%v in\n%s", err, text)
			}
			if !slices.Equal(got.Repairs, repairs) || (got.Repairs == nil) != (repairs == nil) {
				t.Errorf("got %+v, want %+v", got.Repairs, repairs)
			}
			if _, _, err := readJSON(text); err != nil {
				t.Errorf("the report cannot be a baseline: %v", err)
			}
		}
	}
}
