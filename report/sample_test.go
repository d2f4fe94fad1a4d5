package report_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/ocfl-lint/ocfl-lint/report"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

var sampleOptions = report.Options{Version: "1.2.3", Rules: []rules.Rule{
	{
		Code: "E092", Severity: rules.Error, Title: "A content file does not match its digest",
		Explanation: "Each content path in the manifest must name a file with that digest.",
		Remedy:      "Restore the file from an intact copy.",
		Citation:    rules.Citation{Text: "OCFL 1.1, Manifest", URL: "https://ocfl.io/1.1/spec/#E092"},
	},
	{
		Code: "OVP010", Severity: rules.Error, Title: "A property is not declared",
		Remedy: "Correct its name, or declare it.",
	},
	{Code: "E084", Severity: rules.Error, Title: "A file lies in the hierarchy", Remedy: "Move it out of the store."},
	{Code: "W005", Severity: rules.Warning, Title: "An id is not a URI", Remedy: "Give new objects a URI."},
	{
		Code: "RUN001", Severity: rules.Error, Title: "Something could not be read",
		Remedy: "Repair the storage, and run again.",
	},
	{Code: "GIT003", Severity: rules.Note, Title: "Git's own directories were skipped"},
}}

var sampleFindings = []rules.Finding{
	{
		Code: "GIT003", Severity: rules.Note, Message: "skipped .git", Path: "store/.git", Anchor: "store/0=ocfl_1.1",
		Fingerprint: "f0",
	},
	{
		Code: "OVP010", Severity: rules.Error, Object: "urn:example:letters", ObjectPath: "store/letters",
		Fingerprint: "f1",
		Path:        "store/letters/extensions/object-version-properties/object_version_properties.json",
		Line:        7, Column: 5,
		Message: `v2 has the property "packaging-format", which the property registry does not declare`,
		Hint:    `the registry declares "packagingFormat"`,
		Excerpt: rules.Excerpt{Text: `    "packaging-format": "BagIt/v1.0",`, Start: 4, End: 22},
	},
	{
		Code: "E092", Severity: rules.Error, Object: "urn:example:letters", ObjectPath: "store/letters",
		Fingerprint: "f2",
		Path:        "store/letters/v1/content/1901, May.txt", Anchor: "store/letters/inventory.json",
		Cause: "line-endings",
		Message: "the file's sha512 is " + strings.Repeat("4f1c", 32) + ", but the manifest has " +
			strings.Repeat("a90e", 32),
		Hint: "its line endings were converted from LF to CRLF",
	},
	{
		Code: "E084", Severity: rules.Error, Message: "a file lies between objects", Path: "store/m/.DS_Store",
		Fingerprint: "f3",
	},
	{
		Code: "W005", Severity: rules.Warning, Object: "maps", ObjectPath: "store/m/maps", Fingerprint: "f4",
		Path: "store/m/maps/inventory.json", Line: 2, Column: 9, Message: `the id "maps" is not a URI`,
		Excerpt: rules.Excerpt{Text: `  "id": "maps",`, Start: 8, End: 14},
	},
	{
		Code: "RUN001", Severity: rules.Error, ObjectPath: "store/p", Path: "store/p/inventory.json",
		Message: "permission denied", Fingerprint: "f5",
	},
}

var sampleSummary = report.Summary{
	Objects: 3, InvalidObjects: 1, DeferredObjects: 1200, Errors: 4, Warnings: 1, Notes: 1, Suppressed: 2,
	FilesVerified: 14, BytesVerified: 2254857830, Failed: true, Partial: true, Requests: 31,
	Paths: []string{"store"}, Remarks: []string{"The base is not in this clone, so everything was checked."},
	Shard: &report.Shard{Index: 1, Count: 4, RunID: "2026-12-01", State: []byte(`{"ids": ["a"]}`)},
	Ledger: &report.Ledger{
		Gone: 3, Overdue: 5, DuplicateIDs: 2,
		Objects: 1203, Verified: 1160, Unverified: 39, Waived: 2, Failed: 1, Unread: 1,
		NeverVerified: 40, OldestVerified: time.Date(2026, 8, 2, 3, 0, 0, 0, time.UTC),
		Ages: []report.AgeBand{{MaxDays: 7, Objects: 700}, {MaxDays: 30, Objects: 462}, {Objects: 1}},
	},
	Copies: []report.Copy{
		{
			Path: "store", Objects: 2, InvalidObjects: 1, DifferingObjects: 1, FilesVerified: 10,
			BytesVerified: 2254857000,
			Complete:      true, Ledger: &report.Ledger{Objects: 602, Verified: 601, Failed: 1,
				OldestVerified: time.Unix(18e8, 0).UTC()},
		},
		{
			Path: "s3://vault/store", Objects: 1, MissingObjects: 3, BehindObjects: 2, DifferingObjects: 1,
			FilesVerified: 4, BytesVerified: 830, Ledger: &report.Ledger{Objects: 601, Verified: 601},
		},
	},
	Started: time.Date(2026, 12, 1, 3, 0, 0, 0, time.UTC), Elapsed: 600 * time.Millisecond,
}

var (
	passed = report.Summary{Objects: 3, FilesVerified: 14, BytesVerified: 900, Complete: true}
	failed = report.Summary{Objects: 3, InvalidObjects: 1, Errors: 1, FilesVerified: 14, Complete: true, Failed: true}
)

func render(tb testing.TB, format string, options report.Options, findings []rules.Finding,
	summary report.Summary) string {
	tb.Helper()
	var out strings.Builder
	w, err := report.NewWriter(format, &out, options)
	if err != nil {
		tb.Fatal(err)
	}
	for _, f := range findings {
		if err := w.Write(f); err != nil {
			tb.Fatal(err)
		}
	}
	if err := w.Finish(summary); err != nil {
		tb.Fatal(err)
	}
	return out.String()
}

// fault makes a finding at one file of one object. A code with W is a warning.
func fault(code string, object, file int) rules.Finding {
	f := rules.Finding{
		Code: code, Severity: rules.Error, Message: fmt.Sprintf("file %d is at fault", file),
		Object: fmt.Sprintf("urn:example:%06d", object), ObjectPath: fmt.Sprintf("store/%06d", object),
		Path:        fmt.Sprintf("store/%06d/v1/content/%06d.tif", object, file),
		Fingerprint: fmt.Sprintf("%s-%d-%d", code, object, file),
	}
	if code[0] == 'W' {
		f.Severity = rules.Warning
	}
	return f
}

// faults gives each code for each file of each object.
func faults(objects, files int, codes ...string) []rules.Finding {
	var findings []rules.Finding
	for object := range objects {
		for file := range files {
			for _, code := range codes {
				findings = append(findings, fault(code, object, file))
			}
		}
	}
	return findings
}

// named makes a finding with name in each field that can hold a store's text.
func named(name string) rules.Finding {
	return rules.Finding{
		Code: "E001", Severity: rules.Error, Message: name, Hint: name, Object: name, ObjectPath: name, Path: name,
		Line: 1, Column: 1, Fingerprint: "f", Excerpt: rules.Excerpt{Text: name, Start: len(name) / 2,
			End: len(name)/2 + 1},
	}
}

func wantAll(tb testing.TB, text string, parts ...string) {
	tb.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			tb.Errorf("want %q in:\n%.3000s", part, text)
		}
	}
}

func wantNone(tb testing.TB, text string, parts ...string) {
	tb.Helper()
	for _, part := range parts {
		if strings.Contains(text, part) {
			tb.Errorf("want no %q in:\n%.3000s", part, text)
		}
	}
}
